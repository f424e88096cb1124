/* Multipliers for a point that has none of its own. */
#ifndef VIB_CORE_KKT_MULTIPLIERS_H
#define VIB_CORE_KKT_MULTIPLIERS_H

#include "core/kkt/qp/quadratic.h"

#include <vibench/kkt.h>

/* Sets the bounds' multipliers in w to take up what they can of `force`, the rest of L. */
void vib_balance_by_bounds(const vib_problem *problem, const double *force, double *w);

/* For a point that has F, the constraints and their gradients: sets y and z so that ‖H‖ is of the
 * order of the natural residual, or to 0 where that fails, and updates the point. `qp` keeps the
 * last answer as its next guess, and may be NULL for a box. */
bool vib_point_fit_multipliers(vib_point *point, const vib_problem *problem, vib_qp *qp);

#endif
