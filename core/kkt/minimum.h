/* Problems whose F is the gradient of a function f to minimise. */
#ifndef VIB_CORE_KKT_MINIMUM_H
#define VIB_CORE_KKT_MINIMUM_H

#include <vibench/kkt.h>

#define VIB_FEASIBLE 1e-6 /* a violation that is none */

/* A method's note where f has diverged, if it has also met a point of X without the help of
 * rounding. */
#define VIB_UNBOUNDED "the objective improves without limit"

/* 1 if f is the model's objective, −1 if it is its negative, and 0 if F is the gradient of neither
 * or the objective is constant. A model does not say, so F is compared with differences near x. */
double vib_objective_sense(const vib_problem *problem, const double *x);

/* f(x), which is 0 without a sense. NaN where undefined. */
double vib_minimised(const vib_problem *problem, double sense, const double *x);

/* Whether F = 0 everywhere, so that any point of X is a solution. `f` is F at some point. */
bool vib_seeks_feasibility(const vib_problem *problem, const double *f);

/* Σ_j |∂c_i/∂x_j · x_j| at an evaluated point: the size of constraint i's terms. */
double vib_constraint_terms(const vib_point *point, int i);

/* Whether an evaluated point is in X, but for what a solver's tolerance and rounding leave. */
bool vib_point_is_feasible(const vib_point *point, const vib_problem *problem);

/* Whether f has fallen so far at x that no minimum is to be expected. */
bool vib_has_diverged(int n, const double *x, double f);

/* Looks for a feasible arc from a solution of the VI along which f curves down. Returns how far f
 * falls, with the point in `lower`, which may be NULL. Returns 0 if it finds none, as always where
 * f and the constraints are convex, or if the problem's time is up. */
double vib_find_lower_point(const vib_problem *problem, const vib_point *point, double *lower);

#endif
