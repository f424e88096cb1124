/* The Newton system of the barrier problem, and of restoration. */
#include "algorithms/interior/filter.h"

#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <math.h>

/* In the unit of f. A shift starts at the first, or at a third of the last that was needed. */
#define FIRST_SHIFT 1e-4
#define LEAST_SHIFT 1e-20
#define LARGEST_SHIFT 1e150
#define SHIFT_GROWTH 8
#define LINEAR_SHARE 1e-6 /* of the shift, for a variable that has no curvature to mend */
#define LARGEST_ESTIMATE 1e6
#define TO_BOUNDARY 0.99

/* Restoration is the same system without f, and with a weight that makes the multipliers the
 * violations. Its shift is Levenberg and Marquardt's. */
static double penalty_weight(const vib_filter *filter, int i)
{
    const double scale = filter->row_scale[i];
    return filter->restoring_mu > 0 && scale > 0 ? 1 / (scale * scale) : 0;
}

static bool factorise(const vib_filter *filter, double shift)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_mehrotra *path = &filter->barrier->path;
    const double *w = filter->barrier->point->w;
    const int n = problem->n;
    const bool restoring = filter->restoring_mu > 0;
    for (int j = 0; j < n; j++) {
        const double square = fmax(1, w[j] * w[j]);
        path->saddle->shift[j] =
            (vib_is_linear_in(problem, j) ? LINEAR_SHARE / square : 1) * shift +
            filter->restoring_mu / square;
    }
    const double force = restoring ? 0 : vib_norm_max(n, filter->barrier->point->f);
    vib_saddle_equilibrate(path->saddle, force / fmax(1, vib_norm_max(n, w)));
    for (int i = 0; i < problem->p + problem->m; i++) {
        path->saddle->weight[i] =
            penalty_weight(filter, i) + (vib_filter_has_slack(filter, i)
                                             ? path->s[i] / w[n + i]
                                             : vib_mehrotra_fixed_weight(path, i));
    }
    return vib_saddle_factorise_convex(path->saddle);
}

static void fit_multipliers(const vib_filter *filter)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_mehrotra *path = &filter->barrier->path;
    vib_point *point = filter->barrier->point;
    vib_saddle *saddle = path->saddle;
    const int n = problem->n;
    if (filter->restoring_mu > 0 || problem->p == 0 || problem->polyhedral) {
        return;
    }
    vib_fill(vib_sparse_count(&saddle->jacobian), 0, saddle->jacobian.value);
    vib_fill(vib_sparse_count(&saddle->hessian), 0, saddle->hessian.value);
    vib_sparse_copy_values(&point->gradients, &saddle->gradients);
    vib_fill(problem->size, 0, path->right_side);
    vib_axpy(n, -1, point->residual, path->right_side);
    if (factorise(filter, filter->unit) && vib_saddle_solve(saddle, path->right_side, path->dw) &&
        vib_norm_max(problem->p, path->dw + n) <= LARGEST_ESTIMATE * filter->unit) {
        vib_copy(problem->p, path->dw + n, point->w + n);
        (void)vib_point_update(point, problem);
    }
}

void vib_filter_reset_multipliers(vib_filter *filter)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_mehrotra *path = &filter->barrier->path;
    vib_point *point = filter->barrier->point;
    const int n = problem->n;
    const bool restoring = filter->restoring_mu > 0;
    for (int i = 0; i < problem->p + problem->m; i++) {
        const double pull = pow(filter->row_scale[i], 2) * (point->c[i] + path->s[i]);
        point->w[n + i] = restoring ? pull : 0;
        if (vib_filter_has_slack(filter, i)) {
            point->w[n + i] = fmax(point->w[n + i], vib_filter_barrier_weight(filter) / path->s[i]);
        }
    }
    (void)vib_point_update(point, problem);
    fit_multipliers(filter);
}

bool vib_filter_solve(vib_filter *filter)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_point *point = filter->barrier->point;
    vib_mehrotra *path = &filter->barrier->path;
    const int n = problem->n;
    const int rows = problem->p + problem->m;
    const bool restoring = filter->restoring_mu > 0;
    const double mu = vib_filter_barrier_weight(filter);
    const double *z = path->z = point->w + n;
    vib_sparse_apply(&point->gradients, z, path->right_side);
    vib_axpy(n, restoring ? 0 : 1, point->f, path->right_side);
    vib_scale(n, -1, path->right_side);
    for (int i = 0; i < rows; i++) {
        path->right_side[n + i] = penalty_weight(filter, i) * z[i] - filter->gap[i] +
                                  (vib_filter_has_slack(filter, i) ? path->s[i] - mu / z[i] : 0);
    }
    if (!vib_saddle_solve(path->saddle, path->right_side, path->dw)) {
        return false;
    }
    for (int i = 0; i < rows; i++) {
        if (vib_filter_has_slack(filter, i)) {
            path->ds[i] = (mu - path->s[i] * path->dw[n + i]) / z[i] - path->s[i];
        }
    }
    path->lengths = vib_mehrotra_lengths(path, fmax(TO_BOUNDARY, 1 - sqrt(filter->mu)), false);
    return vib_all_finite(rows, path->ds);
}

bool vib_filter_aim(vib_filter *filter)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_mehrotra *path = &filter->barrier->path;
    const bool restoring = filter->restoring_mu > 0;
    if (restoring) {
        vib_fill(vib_sparse_count(&path->saddle->jacobian), 0, path->saddle->jacobian.value);
    }
    vib_add_scaled(problem->p + problem->m, filter->barrier->point->c, 1, path->s, filter->gap);
    double shift = 0;
    while (!factorise(filter, shift * (restoring ? 1 : filter->unit)) ||
           !vib_filter_solve(filter)) {
        shift = shift > 0           ? SHIFT_GROWTH * shift
                : filter->shift > 0 ? fmax(LEAST_SHIFT, filter->shift / 3)
                                    : FIRST_SHIFT;
        if (shift > LARGEST_SHIFT || vib_time_is_up(problem)) {
            return false;
        }
    }
    filter->shift = shift > 0 ? shift : filter->shift;
    return true;
}

double vib_filter_slope(const vib_filter *filter)
{
    const vib_barrier *barrier = filter->barrier;
    const vib_problem *problem = barrier->problem;
    const vib_mehrotra *path = &barrier->path;
    double logs = 0;
    double squares = 0;
    vib_sparse_apply_transpose(&barrier->point->gradients, path->dw, barrier->scratch);
    for (int i = 0; i < problem->p + problem->m; i++) {
        logs += vib_filter_has_slack(filter, i) ? path->ds[i] / path->s[i] : 0;
        squares += pow(filter->row_scale[i], 2) * (barrier->point->c[i] + path->s[i]) *
                   (barrier->scratch[i] + path->ds[i]);
    }
    return filter->restoring_mu > 0
               ? squares - filter->restoring_mu * logs
               : vib_dot(problem->n, barrier->point->f, path->dw) / filter->unit -
                     filter->mu * logs;
}
