#include "core/kkt/residuals.h"

#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <float.h>
#include <math.h>

#define ROUNDING (4 * DBL_EPSILON)

/* Clamping F, where x − P(x − F) would lose a small F beside a large x. */
static double box_residual(const vib_problem *problem, const double *x, const double *f, double *r)
{
    for (int i = 0; i < problem->n; i++) {
        r[i] = vib_clamp(f[i], x[i] - problem->upper[i], x[i] - problem->lower[i]);
    }
    return vib_norm(problem->n, r);
}

/* The distance to the farthest violated linear constraint. A projection cannot resolve one that is
 * below the rounding of x, but these sums can. */
static double linear_violation(const vib_problem *problem, const double *x)
{
    double *c = problem->parts->constraints;
    double farthest = 0;
    const int rows = vib_problem_constraints(problem, x, c) ? problem->p + problem->m : 0;
    for (int i = 0; i < rows; i++) {
        const double excess = i < problem->p ? fabs(c[i]) : c[i];
        if (problem->linear[i] && excess > 0) {
            farthest =
                fmax(farthest, excess / sqrt(vib_sparse_column_square(&problem->gradients, i)));
        }
    }
    return farthest;
}

double vib_natural_residual(const vib_problem *problem, vib_projector *projector, const double *x,
                            const double *f, double *scratch)
{
    if (problem->parts->model->set_count == 0 && !vib_problem_has_prox(problem)) {
        return box_residual(problem, x, f, scratch);
    }
    double lost = 0; /* of F, in x − F: no smaller residual can be vouched for */
    for (int i = 0; i < problem->n; i++) {
        scratch[i] = x[i] - f[i];
        lost = vib_larger(lost, fabs((x[i] - scratch[i]) - f[i]));
    }
    if (!vib_prox_x(projector, 1, scratch)) {
        return NAN;
    }
    vib_axpy(problem->n, -1, x, scratch);
    const double residual = vib_norm(problem->n, scratch);
    if (residual < ROUNDING * vib_norm(problem->n, x)) {
        lost = fmax(lost, linear_violation(problem, x));
    }
    return residual < lost ? lost : residual;
}

static bool minimise(const vib_problem *problem, const double *f, double *u)
{
    const vib_model *model = problem->parts->model;
    for (int i = 0; i < problem->n; i++) {
        const bool bounded = isfinite(problem->lower[i]) && isfinite(problem->upper[i]);
        u[i] = !bounded ? (double)NAN : f[i] > 0 ? problem->lower[i] : problem->upper[i];
    }
    for (int s = 0; s < model->set_count; s++) {
        const int first = model->sets[s].first;
        vib_fill(model->sets[s].size, NAN, u + first);
        if (!model->minimisers[s] ||
            !model->minimisers[s](model->sets[s].data, problem->lower + first,
                                  problem->upper + first, f + first, u + first)) {
            return false;
        }
    }
    return vib_all_finite(problem->n, u);
}

double vib_gap(const vib_problem *problem, const double *x, const double *f, double *scratch)
{
    const int n = problem->n;
    if (!problem->exact_projection || vib_problem_has_prox(problem) ||
        !minimise(problem, f, scratch)) {
        return NAN;
    }
    vib_add_scaled(n, x, -1, scratch, scratch);
    const double gap = vib_dot(n, f, scratch);
    if (vib_problem_contains(problem, x)) {
        return gap < 0 ? 0 : gap;
    }
    /* Outside X the formula may be 0 or less far from any solution. */
    vib_copy(n, x, scratch);
    return vib_problem_project_simple(problem, scratch)
               ? fmax(gap, fmax(1, vib_norm(n, f)) * vib_distance(n, x, scratch))
               : (double)NAN;
}

double vib_solution_distance(const vib_problem *problem, const double *x)
{
    const vib_model *model = problem->parts->model;
    double nearest = NAN;
    for (int k = 0; k < model->solution_count; k++) {
        nearest =
            fmin(nearest, vib_distance(model->n, x, model->solutions + (int64_t)k * model->n));
    }
    return nearest;
}
