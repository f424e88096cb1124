/* A problem as an algorithm sees it: F, and X = {h = 0, g ≤ 0}, with derivatives.
 * An evaluation returns false where the problem is undefined or an entry is not finite. */
#ifndef VIBENCH_PROBLEM_H
#define VIBENCH_PROBLEM_H

#include <vibench/random.h>
#include <vibench/sparse.h>

VIB_BEGIN_DECLS

typedef struct vib_problem {
    int n, p, m; /* lengths of x, of h and y, and of g and z */
    int size;    /* of w = (x, y, z) */

    /* g starts with the finite bounds: lower_count of lower − x, then the rest, x − upper. */
    const double *lower, *upper; /* n each, ∓INFINITY where there is none */
    int bound_count, lower_count;
    const int *bound_variable; /* bound_count */

    /* Fixed patterns; vib_sparse_like makes a matrix to evaluate into. Where a matrix is
     * constant, the values here are the right ones. A method must not change them. */
    vib_sparse jacobian;  /* F′, n × n; constant if `affine` */
    vib_sparse gradients; /* (∇h ∇g), n × (p + m), a column each; constant if `polyhedral` */
    vib_sparse hessian;   /* Σ y_j h_j″ + Σ z_i g_i″, n × n, both triangles */

    bool affine;           /* F is */
    bool polyhedral;       /* every constraint is linear */
    bool exact_projection; /* vib_problem_project_simple projects onto all of X */
    bool implicit;         /* a set has its projection alone, or there is a prox: no g, H or Ψ */
    const bool *linear;    /* p + m: this constraint is declared linear */
    const bool *simple;    /* p + m: vib_problem_project_simple keeps this constraint */

    struct vib_parts *parts; /* private */
    void *reserved;
} vib_problem;

/* f = F(x). Counts as `nf`, and as `outside` if x is not in X. */
bool vib_problem_function(const vib_problem *problem, const double *x, double *f);

/* The values of F′(x). Counts as `nj`; finite differences count their evaluations of F too. */
bool vib_problem_jacobian(const vib_problem *problem, const double *x, double *values);

/* The q of an `affine` F(x) = F′x + q; else false. Counts as `nf`, but never as `outside`. */
bool vib_problem_offset(const vib_problem *problem, double *q);

/* The Lipschitz constant of F that the problem states, or else ‖F′‖₂ of an affine F, which is
 * found off the clock. NaN if there is neither. */
double vib_problem_lipschitz(const vib_problem *problem);

/* The number N of components whose mean is F, or 0; and component i, from 0. It counts as one of
 * `samples`, and as 1/N of `epochs`. */
int vib_problem_components(const vib_problem *problem);
bool vib_problem_component(const vib_problem *problem, int i, const double *x, double *f);

/* An unbiased estimate of F(x), counted likewise: the problem's own, or a component at random. */
bool vib_problem_can_sample(const vib_problem *problem);
bool vib_problem_sample(const vib_problem *problem, vib_rng *rng, const double *x, double *f);

/* Whether the problem has a convex term, which vib_prox_x of kkt.h applies. */
bool vib_problem_has_prox(const vib_problem *problem);

/* c = (h(x), g(x)), of length p + m. False if X is `implicit`; the run is then `unsupported`. */
bool vib_problem_constraints(const vib_problem *problem, const double *x, double *c);

/* The values of `gradients`, and of `hessian` for multipliers (y, z). */
bool vib_problem_gradients(const vib_problem *problem, const double *x, double *values);
bool vib_problem_hessian(const vib_problem *problem, const double *x, const double *multipliers,
                         double *values);

/* Projects x, in place, onto the bounds and the sets that have an exact projection and do not
 * overlap. False if that set is empty. Counts as `projections`. kkt.h projects onto any convex X.
 */
bool vib_problem_project_simple(const vib_problem *problem, double *x);

/* The largest of |h_j|, g_i and 0, given c = (h, g). */
double vib_problem_violation(const vib_problem *problem, const double *c);

/* The test behind `outside`: bounds hold exactly, the other constraints to
 * 1e-9·max(1, ‖x‖∞). */
bool vib_problem_contains(const vib_problem *problem, const double *x);

VIB_END_DECLS
#endif
