/* One step of Mehrotra's predictor–corrector method, which follows the solutions of
 *
 *     L(x, y, z) = 0,   h(x) = 0,   g(x) + s = 0,   s_i z_i = μ,   with s, z > 0,
 *
 * as μ falls to 0. The floors of the saddle-point factors act as proximal terms on x and on the
 * multipliers, so rows may be dependent and solutions not unique. Directions are refined only
 * where those terms would hold the residuals back. */
#ifndef VIB_CORE_KKT_QP_MEHROTRA_H
#define VIB_CORE_KKT_QP_MEHROTRA_H

#include "core/kkt/saddle.h"

/* A fixed variable has no interior: its lower bound acts as an equality, and its upper is idle. */
typedef enum vib_row_role { VIB_ROW_EQUALITY, VIB_ROW_INEQUALITY, VIB_ROW_IDLE } vib_row_role;

typedef struct vib_lengths {
    double primal, dual;
} vib_lengths;

typedef struct vib_mehrotra_rules {
    double to_boundary;      /* the share of the way to s = 0 or z = 0 that a step may go */
    double power, sigma_min; /* σ is the predictor's share of μ to this power, or this if larger */
    double corrector;        /* the weight of the second-order term */
    double dual_reg;         /* a proximal weight that refinement leaves in, per squared gradient */
    bool common_length;
} vib_mehrotra_rules;

extern const vib_mehrotra_rules vib_mehrotra_usual_rules;

typedef struct vib_mehrotra {
    const vib_problem *problem;
    vib_saddle *saddle; /* the caller fills in A and G, and equilibrates */
    vib_row_role *role; /* p + m */
    int pairs;          /* rows that are inequalities */

    /* The point, which the caller sets and moves. Only the slacks are stored here. */
    const double *x, *lagrangian; /* n: x and L */
    const double *z, *c;          /* p + m: (y, z) and (h, g) */
    double *s;                    /* p + m */

    double *dw, *ds; /* the direction: n + p + m, and p + m */
    vib_lengths lengths;

    double *target;                 /* p + m: what the direction aims at for s_i z_i */
    double *right_side, *tolerance; /* n + p + m each */
} vib_mehrotra;

/* False without memory. */
bool vib_mehrotra_init(vib_mehrotra *method, const vib_problem *problem, vib_saddle *saddle,
                       vib_arena *arena);

/* Fills in the direction and its step lengths. False if the Newton system is singular. */
bool vib_mehrotra_aim(vib_mehrotra *method, const vib_mehrotra_rules *rules);

/* The longest steps, up to 1, that go this share of the way to s = 0 and z = 0. */
vib_lengths vib_mehrotra_lengths(const vib_mehrotra *method, double share, bool common);

/* The saddle's weight for row i if it is no inequality, apart from any proximal term. */
double vib_mehrotra_fixed_weight(const vib_mehrotra *method, int i);

/* Turns each fixed variable's one free multiplier in (y, z) into two that are not negative. */
void vib_mehrotra_split_fixed(const vib_mehrotra *method, double *multipliers);

#endif
