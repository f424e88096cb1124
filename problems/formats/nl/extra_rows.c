/* The error of x where F has extra rows, whose variables occur nowhere. Where one is active F′ is
 * singular, and Newton's correction means nothing, so this takes that of Gauss and Newton. */
#include "problems/formats/nl/nl.h"

#include "core/linear/damped.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

/* It lets rounding errors grow to about 1e-8. */
#define DAMPING 1e-16

#define SLOWEST_RATE 0.9 /* of corrections that are taken to converge */

/* A slope may be infinite on a bound, and is then taken just inside. */
static bool evaluate_jacobian(const vib_problem *problem, const double *x, double *values,
                              vib_arena *arena)
{
    if (problem->affine || vib_problem_jacobian(problem, x, values)) {
        return true;
    }
    double *inside = vib_alloc_reals(arena, problem->n);
    for (int j = 0; inside && j < problem->n; j++) {
        const double step =
            fmin(sqrt(DAMPING) * fmax(1, fabs(x[j])), (problem->upper[j] - problem->lower[j]) / 2);
        inside[j] = vib_clamp(x[j], problem->lower[j] + step, problem->upper[j] - step);
    }
    return inside && vib_problem_jacobian(problem, inside, values);
}

/* The natural map and its Jacobian, with each variable relative to its size, and each row of F to
 * its largest slope. */
static bool linearise(const vib_problem *problem, const double *x, const double *f, vib_sparse *v,
                      double *residual, vib_arena *arena)
{
    const int n = problem->n;
    vib_sparse jacobian = problem->jacobian;
    double *scale = vib_alloc_reals(arena, n);
    jacobian.value = vib_keep_reals(vib_sparse_count(&jacobian), jacobian.value, arena);
    if (vib_arena_failed(arena) || !evaluate_jacobian(problem, x, jacobian.value, arena)) {
        return false;
    }
    vib_triplets entries = {0};
    vib_triplets_add_sparse(&entries, &jacobian, arena);
    const int count = entries.count;
    for (int k = 0; k < count; k++) {
        entries.value[k] *= fmax(1, fabs(x[entries.col[k]]));
        scale[entries.row[k]] = fmax(scale[entries.row[k]], fabs(entries.value[k]));
    }
    for (int j = 0; j < n; j++) {
        const double size = fmax(1, fabs(x[j]));
        const double least = (x[j] - problem->upper[j]) / size;
        const double most = (x[j] - problem->lower[j]) / size;
        scale[j] = fmax(fmax(scale[j], fabs(f[j])), DBL_MIN);
        residual[j] = vib_clamp(f[j] / scale[j], least, most);
        if (residual[j] == least || residual[j] == most) {
            scale[j] = INFINITY;
            vib_triplets_add(&entries, j, j, 1, arena);
        }
    }
    for (int k = 0; k < count; k++) {
        entries.value[k] /= scale[entries.row[k]];
    }
    return vib_triplets_finish(&entries, n, n, v, NULL, arena);
}

/* What the correction leaves of the residual counts too, or rows that disagree would pass. */
static double correct(const vib_problem *problem, const double *x, const double *f, double *d,
                      vib_arena *arena)
{
    const int n = problem->n;
    vib_sparse v;
    double *residual = vib_alloc_reals(arena, n);
    vib_damped *damped = vib_damped_create(&v, arena);
    if (!linearise(problem, x, f, &v, residual, arena) || !vib_damped_factorise(damped, DAMPING) ||
        !vib_damped_step(damped, residual, d)) {
        return NAN;
    }
    vib_sparse_apply_add(&v, d, residual);
    return fmax(vib_norm_max(n, d), vib_norm_max(n, residual));
}

/* At a multiple root each correction covers only a part of the way, which the next one shows. */
static double estimate(const vib_problem *problem, const double *x, const double *f,
                       vib_arena *arena)
{
    const int n = problem->n;
    double *d = vib_alloc_reals(arena, n);
    double *next = vib_alloc_reals(arena, n);
    double *next_f = vib_alloc_reals(arena, n);
    const double first = vib_arena_failed(arena) ? (double)NAN : correct(problem, x, f, d, arena);
    if (!(first > sqrt(DAMPING))) {
        return first;
    }
    for (int j = 0; j < n; j++) {
        next[j] =
            vib_clamp(x[j] + d[j] * fmax(1, fabs(x[j])), problem->lower[j], problem->upper[j]);
    }
    const double second =
        vib_problem_function(problem, next, next_f) ? correct(problem, next, next_f, d, arena) : 0;
    return first / (1 - fmin(SLOWEST_RATE, second / first));
}

double vib_nl_error_with_extra_rows(const vib_problem *problem, const double *x, const double *f)
{
    vib_arena *arena = vib_arena_create();
    const double error = arena ? estimate(problem, x, f, arena) : (double)NAN;
    vib_arena_destroy(arena);
    return error;
}
