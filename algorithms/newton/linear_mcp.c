#include "algorithms/newton/linear_mcp.h"

#include "core/base/arena_limits.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"

#include <math.h>

vib_linear_mcp *vib_linear_mcp_create(const vib_problem *problem, vib_arena *arena)
{
    const int size = problem->size - problem->bound_count;
    vib_linear_mcp mcp = {.problem = problem,
                          .size = size,
                          .g = vib_alloc_reals(arena, size),
                          .low = vib_alloc_reals(arena, size),
                          .high = vib_alloc_reals(arena, size),
                          .shift = vib_alloc_reals(arena, size),
                          .diagonal = vib_alloc_reals(arena, size),
                          .weight = vib_alloc_reals(arena, size),
                          .rows = vib_alloc_unset(arena, size, sizeof(double)),
                          .scratch = vib_alloc_reals(arena, size),
                          .jacobian = problem->jacobian};
    if (!problem->affine) {
        vib_sparse_like(&mcp.jacobian, &problem->jacobian, arena);
    }
    vib_sparse_like(&mcp.hessian, &problem->hessian, arena);
    vib_kkt_matrix_init(&mcp.parts, problem, mcp.jacobian, mcp.hessian, arena);
    mcp.k = mcp.parts.k;
    return vib_alloc_copy(arena, &mcp, sizeof mcp);
}

static void extract_diagonal(vib_linear_mcp *mcp)
{
    bool is_positive = true;
    for (int j = 0; j < mcp->problem->n; j++) {
        mcp->diagonal[j] = vib_sparse_entry(&mcp->k, j, j);
        is_positive &= mcp->diagonal[j] > 0;
    }
    mcp->positive_diagonal = is_positive;
}

static bool update_matrix(vib_linear_mcp *mcp, const vib_point *point)
{
    const vib_problem *problem = mcp->problem;
    if (mcp->version > 0 && problem->affine && problem->polyhedral) {
        return true;
    }
    mcp->version++;
    if (!vib_problem_jacobian(problem, point->w, mcp->jacobian.value) ||
        !vib_problem_hessian(problem, point->w, point->w + problem->n, mcp->hessian.value)) {
        return false;
    }
    vib_kkt_matrix_assemble(&mcp->parts, &point->gradients);
    extract_diagonal(mcp);
    return true;
}

bool vib_linear_mcp_update(vib_linear_mcp *mcp, const vib_point *point)
{
    const vib_problem *problem = mcp->problem;
    const double *multipliers = point->w + problem->n;
    for (int j = 0; j < problem->n; j++) {
        mcp->g[j] = point->f[j];
        mcp->low[j] = problem->lower[j] - point->w[j];
        mcp->high[j] = problem->upper[j] - point->w[j];
    }
    for (int j = problem->n; j < mcp->size; j++) {
        const int i = vib_kkt_constraint(problem, j);
        vib_column_axpy(&point->gradients, i, multipliers[i], mcp->g);
        mcp->g[j] = -point->c[i];
        mcp->low[j] = i < problem->p ? -(double)INFINITY : -multipliers[i];
        mcp->high[j] = INFINITY;
    }
    return update_matrix(mcp, point);
}

double vib_linear_mcp_work(const vib_linear_mcp *mcp)
{
    return 2.0 * vib_sparse_count(&mcp->k) + 10.0 * mcp->size + 200;
}

void vib_linear_mcp_value(const vib_linear_mcp *mcp, const double *d, double *value)
{
    vib_multiply(mcp->size, mcp->shift, d, value);
    vib_sparse_apply_add(&mcp->k, d, value);
    vib_axpy(mcp->size, 1, mcp->g, value);
}

double vib_linear_mcp_error(const vib_linear_mcp *mcp, const double *d, const double *value)
{
    double square = 0;
    for (int j = 0; j < mcp->size; j++) {
        const double at = d ? d[j] : 0;
        const double move =
            vib_clamp(-value[j] / mcp->weight[j], mcp->low[j] - at, mcp->high[j] - at);
        square += mcp->weight[j] * move * move;
    }
    return sqrt(square);
}

void vib_linear_mcp_move(const vib_linear_mcp *mcp, const double *from, const double *d, double *to)
{
    const vib_problem *problem = mcp->problem;
    for (int j = 0; j < problem->n; j++) { /* x + (bound − x) can miss the bound */
        to[j] = d[j] <= mcp->low[j]    ? problem->lower[j]
                : d[j] >= mcp->high[j] ? problem->upper[j]
                                       : from[j] + d[j];
    }
    vib_fill(problem->bound_count, 0, to + problem->n + problem->p);
    for (int j = problem->n; j < mcp->size; j++) {
        const int i = vib_linear_mcp_place(mcp, j);
        to[i] = from[i] + d[j];
    }
}
