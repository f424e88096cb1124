/* The weights and the shift of a linearised system, which make the method indifferent to units. */
#ifndef VIB_ALGORITHMS_NEWTON_SCALING_H
#define VIB_ALGORITHMS_NEWTON_SCALING_H

#include "algorithms/newton/linear_mcp.h"

/* For x, K's diagonal, or the largest entry in a column of F′ where that is not positive. For λ,
 * the diagonal of the Schur complement that those weights give. It also sets `unit`. */
void vib_weigh_by_diagonal(vib_linear_mcp *mcp, const vib_point *point);

/* Fills `rows` with the largest term K_ij·max(1, |u_j|) in each row, at the point w. */
void vib_weigh_rows(const vib_linear_mcp *mcp, const double *w);

/* Weighs by Ruiz's equilibration, which costs several passes over K. */
void vib_equilibrate(vib_linear_mcp *mcp, const vib_point *point);

/* Relative to the weights. It makes a singular, monotone K invertible. */
#define VIB_LEAST_SHIFT (1 / VIB_RANGE)

/* Sets the shift to the least, and for x to `proximal` more. */
void vib_shift_by_weights(const vib_linear_mcp *mcp, double proximal);

/* The least shift, but for variables that a curved constraint has left without curvature. */
void vib_shift_for_newton(const vib_linear_mcp *mcp, const double *x);

#endif
