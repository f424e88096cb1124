#include "algorithms/newton/linear_mcp.h"

#include "core/base/arena_limits.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"

#include <math.h>

/* Lays out column j of F′ + Hessian from `at` on, and returns its end. */
static int merge_column(const vib_linear_mcp *mcp, int j, int at)
{
    const vib_sparse a = mcp->jacobian, b = mcp->hessian;
    const int a_end = a.start[j + 1];
    int in_a = a.start[j];
    for (int in_b = b.start[j]; in_b < b.start[j + 1]; in_b++, at++) {
        for (; in_a < a_end && a.row[in_a] < b.row[in_b]; in_a++, at++) {
            mcp->k.row[at] = a.row[in_a];
            mcp->jacobian_slots[in_a] = at;
        }
        if (in_a < a_end && a.row[in_a] == b.row[in_b]) {
            mcp->jacobian_slots[in_a++] = at;
        }
        mcp->k.row[at] = b.row[in_b];
        mcp->hessian_slots[in_b] = at;
    }
    for (; in_a < a_end; in_a++, at++) {
        mcp->k.row[at] = a.row[in_a];
        mcp->jacobian_slots[in_a] = at;
    }
    return at;
}

/* `cursor` starts as 0, and `k` with room for every entry. */
static void lay_out_matrix(vib_linear_mcp *mcp, int *cursor)
{
    const vib_problem *problem = mcp->problem;
    const vib_sparse *gradients = &problem->gradients, *k = &mcp->k;
    for (int j = problem->n; j < mcp->size; j++) {
        const int i = vib_linear_mcp_constraint(problem, j);
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            cursor[gradients->row[entry]]++;
        }
    }
    for (int j = 0; j < problem->n; j++) {
        const int end = merge_column(mcp, j, k->start[j]);
        k->start[j + 1] = end + cursor[j];
        cursor[j] = end;
    }
    for (int j = problem->n, *mirror = mcp->mirror_slots; j < mcp->size; j++) {
        const int i = vib_linear_mcp_constraint(problem, j);
        int at = k->start[j];
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            k->row[at++] = gradients->row[entry];
            *mirror = cursor[gradients->row[entry]]++;
            k->row[*mirror++] = j;
        }
        k->start[j + 1] = at;
    }
}

static void allocate_matrix(vib_linear_mcp *mcp, vib_arena *arena)
{
    const vib_problem *problem = mcp->problem;
    const int in_f = vib_sparse_count(&problem->jacobian);
    const int in_hessian = vib_sparse_count(&problem->hessian);
    const int in_rows = vib_sparse_count(&problem->gradients) - problem->bound_count;
    const int64_t most = (int64_t)in_f + in_hessian + 2 * (int64_t)in_rows;
    int *cursor = vib_alloc_ints(arena, problem->n);
    mcp->jacobian_slots = vib_alloc_unset(arena, in_f, sizeof(int));
    mcp->hessian_slots = vib_alloc_unset(arena, in_hessian, sizeof(int));
    mcp->mirror_slots = vib_alloc_unset(arena, in_rows, sizeof(int));
    vib_sparse_allocate(&mcp->k, mcp->size, mcp->size, most, arena);
    if (!vib_arena_failed(arena)) {
        lay_out_matrix(mcp, cursor);
    }
    vib_release(arena, cursor);
}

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
                          .scratch = vib_alloc_reals(arena, size),
                          .jacobian = problem->jacobian};
    if (!problem->affine) {
        vib_sparse_like(&mcp.jacobian, &problem->jacobian, arena);
    }
    vib_sparse_like(&mcp.hessian, &problem->hessian, arena);
    mcp.k = mcp.jacobian; /* on a box, K is F′ itself */
    if (size > problem->n) {
        allocate_matrix(&mcp, arena);
    }
    return vib_alloc_copy(arena, &mcp, sizeof mcp);
}

static void assemble_matrix(vib_linear_mcp *mcp, const vib_sparse *gradients)
{
    const vib_problem *problem = mcp->problem;
    const int in_f = vib_sparse_count(&mcp->jacobian), in_hessian = vib_sparse_count(&mcp->hessian);
    double *value = mcp->k.value;
    for (int entry = 0; entry < in_hessian; entry++) {
        value[mcp->hessian_slots[entry]] = 0;
    }
    for (int entry = 0; entry < in_f; entry++) {
        value[mcp->jacobian_slots[entry]] = mcp->jacobian.value[entry];
    }
    for (int entry = 0; entry < in_hessian; entry++) {
        value[mcp->hessian_slots[entry]] += mcp->hessian.value[entry];
    }
    const int *mirror = mcp->mirror_slots;
    for (int j = problem->n, at = mcp->k.start[j]; j < mcp->size; j++) {
        const int i = vib_linear_mcp_constraint(problem, j);
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            value[at++] = gradients->value[entry];
            value[*mirror++] = -gradients->value[entry];
        }
    }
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
    if (mcp->has_matrix && problem->affine && problem->polyhedral) {
        return true;
    }
    if (!vib_problem_jacobian(problem, point->w, mcp->jacobian.value) ||
        !vib_problem_hessian(problem, point->w, point->w + problem->n, mcp->hessian.value)) {
        return false;
    }
    if (mcp->size > problem->n) {
        assemble_matrix(mcp, &point->gradients);
    }
    extract_diagonal(mcp);
    mcp->has_matrix = true;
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
        const int i = vib_linear_mcp_constraint(problem, j);
        vib_column_axpy(&point->gradients, i, multipliers[i], mcp->g);
        mcp->g[j] = -point->c[i];
        mcp->low[j] = i < problem->p ? -(double)INFINITY : -multipliers[i];
        mcp->high[j] = INFINITY;
    }
    return update_matrix(mcp, point);
}

void vib_linear_mcp_apply(const vib_linear_mcp *mcp, const double *d, double *result)
{
    vib_multiply(mcp->size, mcp->shift, d, result);
    vib_sparse_apply_add(&mcp->k, d, result);
}

void vib_linear_mcp_value(const vib_linear_mcp *mcp, const double *d, double *value)
{
    vib_linear_mcp_apply(mcp, d, value);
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
        const int i = problem->n + vib_linear_mcp_constraint(problem, j);
        to[i] = from[i] + d[j];
    }
}
