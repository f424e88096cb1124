#include "algorithms/interior/barrier.h"

#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

vib_barrier *vib_barrier_create(const vib_problem *problem, vib_arena *arena)
{
    vib_barrier barrier = {.problem = problem,
                           .point = vib_point_create(problem, arena),
                           .trial = vib_point_create(problem, arena),
                           .scratch = vib_alloc_reals(arena, problem->size)};
    vib_saddle *saddle = vib_saddle_create(problem, true, arena);
    vib_mehrotra_init(&barrier.path, problem, saddle, arena);
    return vib_alloc_copy(arena, &barrier, sizeof barrier);
}

double vib_push_inside(double x, double lower, double upper, double push)
{
    const double width = fmin(push, 0.5) * (upper - lower);
    if (isfinite(lower)) {
        x = fmax(x, lower + fmin(push * fmax(1, fabs(lower)), width));
    }
    if (isfinite(upper)) {
        x = fmin(x, upper - fmin(push * fmax(1, fabs(upper)), width));
    }
    return x;
}

static double gradient_norm(const vib_point *point, int i)
{
    const double norm = vib_column_norm(&point->gradients, i);
    return norm > 0 ? norm : 1;
}

bool vib_barrier_start(vib_barrier *barrier, const double *x, double push, double mu)
{
    const vib_problem *problem = barrier->problem;
    vib_point *point = barrier->point;
    const int n = problem->n;
    for (int j = 0; j < n; j++) {
        point->w[j] = vib_push_inside(x[j], problem->lower[j], problem->upper[j], push);
    }
    vib_fill(problem->p + problem->m, 0, point->w + n);
    if (!vib_point_evaluate(point, problem)) {
        return false;
    }
    const double length = fmax(1, vib_norm_max(n, point->w));
    const double force = vib_norm_max(n, point->f);
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        if (barrier->path.role[i] == VIB_ROW_INEQUALITY) {
            const bool bound = i < problem->p + problem->bound_count;
            const double least = bound ? DBL_MIN : push * length * gradient_norm(point, i);
            barrier->path.s[i] = fmax(fabs(point->c[i]), least);
            point->w[n + i] = mu * length * (force > 0 ? force : 1) / barrier->path.s[i];
        }
    }
    return vib_point_update(point, problem);
}

bool vib_barrier_linearise(vib_barrier *barrier)
{
    const vib_problem *problem = barrier->problem;
    const vib_point *point = barrier->point;
    vib_saddle *saddle = barrier->path.saddle;
    vib_sparse_copy_values(&point->gradients, &saddle->gradients);
    return vib_problem_jacobian(problem, point->w, saddle->jacobian.value) &&
           vib_problem_hessian(problem, point->w, point->w + problem->n, saddle->hessian.value);
}

bool vib_barrier_aim(vib_barrier *barrier, double primal_reg, const vib_mehrotra_rules *rules)
{
    const vib_point *point = barrier->point;
    vib_mehrotra *path = &barrier->path;
    const int n = barrier->problem->n;
    vib_fill(n, primal_reg, path->saddle->shift);
    vib_saddle_equilibrate(path->saddle,
                           vib_norm_max(n, point->f) / fmax(1, vib_norm_max(n, point->w)));
    path->x = point->w;
    path->lagrangian = point->residual;
    path->z = point->w + n;
    path->c = point->c;
    return vib_mehrotra_aim(path, rules);
}
