/* How feasible-newton evaluates a point, and measures its distance from a solution. */
#ifndef VIB_ALGORITHMS_NEWTON_MERIT_H
#define VIB_ALGORITHMS_NEWTON_MERIT_H

#include <vibench/kkt.h>

/* Like vib_point_evaluate, but it fits the bounds' multipliers and leaves the bounds out of `c`,
 * and `residual` receives G = F + ∇c λ of linear_mcp.h. Given the typical size of F′ as
 * `refit_unit`, and not 0, it also lowers ‖G‖ through the multipliers of the active constraints. */
bool vib_newton_evaluate(vib_point *point, const vib_problem *problem, double refit_unit);

/* Ψ of the problem with F divided by `unit`, at a point evaluated as above. */
double vib_merit(const vib_point *point, const vib_problem *problem, double unit);

#endif
