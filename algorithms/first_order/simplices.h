/* X as a product of simplices {x_b ≥ 0, Σx_b = t_b}, with the geometry of the entropy Σ x log x. */
#ifndef VIB_ALGORITHMS_FIRST_ORDER_SIMPLICES_H
#define VIB_ALGORITHMS_FIRST_ORDER_SIMPLICES_H

#include "algorithms/first_order/driver.h"

typedef struct vib_simplices {
    int count;
    int *start;    /* count + 1: simplex b is variable[start[b]] to variable[start[b + 1] − 1] */
    int *variable; /* n */
    double *total; /* count */
} vib_simplices;

/* Reads them off the constraints. Returns NULL, or why X is no such product. The caller checks the
 * arena first. */
const char *vib_simplices_find(vib_simplices *simplices, const vib_problem *problem,
                               vib_arena *arena);

/* Makes every entry of x positive, and scales each part to its total. */
void vib_simplices_enter(const vib_simplices *simplices, double *x);

/* x_j ∝ from_j·exp(−step·direction_j) on each simplex. `from` may be x. False on overflow. */
bool vib_simplices_step(const vib_simplices *simplices, const double *from, double step,
                        const double *direction, double *x);

/* F's slope in the norm ‖x‖² = Σ ‖x_b‖₁²/t_b, for which the entropy is strongly convex with
 * modulus 1, and in its dual ‖F‖² = Σ t_b‖F_b‖∞². It is 0 where the points are the same. */
double vib_simplices_slope(const vib_simplices *simplices, const vib_sample *u,
                           const vib_sample *v);

#endif
