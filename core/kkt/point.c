/* H(w) and Ψ(w). */
#include <vibench/kkt.h>

#include "core/linear/vector.h"

#include <math.h>

vib_point *vib_point_create(const vib_problem *problem, vib_arena *arena)
{
    vib_point point = {.w = vib_alloc_reals(arena, problem->size),
                       .f = vib_alloc_reals(arena, problem->n),
                       .c = vib_alloc_reals(arena, problem->p + problem->m),
                       .gradients = problem->gradients,
                       .residual = vib_alloc_reals(arena, problem->size),
                       .psi = INFINITY};
    if (!problem->polyhedral) {
        vib_sparse_like(&point.gradients, &problem->gradients, arena);
    }
    return vib_alloc_copy(arena, &point, sizeof point);
}

bool vib_point_update(vib_point *point, const vib_problem *problem)
{
    const int n = problem->n;
    /* L = F + ∇h y + ∇g z. F comes last, or huge multipliers that cancel would absorb it. */
    vib_sparse_apply(&point->gradients, point->w + n, point->residual);
    vib_axpy(n, 1, point->f, point->residual);
    vib_copy(problem->p, point->c, point->residual + n);
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        point->residual[n + i] = vib_fischer(-point->c[i], point->w[n + i]);
    }
    const double psi = 0.5 * vib_dot(problem->size, point->residual, point->residual);
    point->psi = isnan(psi) ? (double)INFINITY : psi;
    return isfinite(psi);
}

bool vib_point_evaluate(vib_point *point, const vib_problem *problem)
{
    point->psi = INFINITY;
    return vib_all_finite(problem->size, point->w) &&
           vib_problem_function(problem, point->w, point->f) &&
           vib_problem_constraints(problem, point->w, point->c) &&
           vib_problem_gradients(problem, point->w, point->gradients.value) &&
           vib_point_update(point, problem);
}
