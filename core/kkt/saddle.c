#include "core/kkt/saddle_parts.h"

#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <math.h>

enum { LARGEST_PIVOTED_ORDER = 40 }; /* at which pivoting costs nothing */

vib_saddle *vib_saddle_create(const vib_problem *problem, bool with_jacobian, vib_arena *arena)
{
    const int order = problem->size - problem->bound_count;
    const struct vib_saddle_parts parts = {.problem = problem,
                                           .arena = arena,
                                           .with_jacobian = with_jacobian,
                                           .shift = vib_alloc_reals(arena, order),
                                           .floor = vib_alloc_reals(arena, order),
                                           .folded = vib_alloc_reals(arena, order),
                                           .is_kept = vib_alloc(arena, order, sizeof(bool)),
                                           .scratch = vib_alloc_reals(arena, problem->size)};
    vib_saddle saddle = {.shift = vib_alloc_reals(arena, problem->n),
                         .weight = vib_alloc_reals(arena, problem->p + problem->m),
                         .scale = vib_alloc_reals(arena, problem->size),
                         .parts = vib_alloc_copy(arena, &parts, sizeof parts)};
    if (with_jacobian) {
        vib_sparse_like(&saddle.jacobian, &problem->jacobian, arena);
    } else {
        vib_sparse_allocate(&saddle.jacobian, problem->n, problem->n, 0, arena);
    }
    vib_sparse_like(&saddle.hessian, &problem->hessian, arena);
    vib_sparse_like(&saddle.gradients, &problem->gradients, arena);
    vib_fill(saddle.weight ? problem->p + problem->m : 0, INFINITY, saddle.weight);
    return vib_alloc_copy(arena, &saddle, sizeof saddle);
}

void vib_saddle_assemble(vib_saddle *saddle)
{
    if (saddle->parts->direct) {
        vib_kkt_matrix_assemble(&saddle->parts->matrix, &saddle->gradients);
        vib_direct_renew(saddle->parts->direct);
    }
}

/* Under forced signs the factors stay sparse, since only those tell their signs. */
static bool prepare(vib_saddle *saddle, vib_sign_rule signs)
{
    struct vib_saddle_parts *parts = saddle->parts;
    const vib_problem *problem = parts->problem;
    if (parts->direct && (parts->signs == signs || parts->signs == VIB_SIGNS_FORCED)) {
        return true;
    }
    if (!parts->direct && !vib_kkt_matrix_init(&parts->matrix, problem, saddle->jacobian,
                                               saddle->hessian, parts->arena)) {
        return false;
    }
    const int order = parts->matrix.k.cols;
    const bool is_small = signs != VIB_SIGNS_FORCED && order <= LARGEST_PIVOTED_ORDER;
    const bool may_be_dense = is_small || (signs != VIB_SIGNS_FORCED && order == problem->n);
    const vib_unfolded unfolded = vib_saddle_unfolded(saddle);
    for (int j = 0; j < order; j++) {
        parts->is_kept[j] = true;
    }
    parts->signs = signs;
    parts->direct = vib_direct_create(
        (vib_linear_system){&parts->matrix.k, parts->shift, parts->floor, parts->is_kept,
                            problem->n},
        &unfolded,
        (vib_direct_options){.solver = may_be_dense ? VIB_LINEAR_AUTO : VIB_LINEAR_SPARSE,
                             .signs = signs,
                             .symmetry = !is_small,
                             .condense = may_be_dense,
                             .work = vib_work_counter(problem)},
        parts->arena);
    vib_saddle_assemble(saddle);
    return parts->direct != NULL;
}

/* Without F′ the system is a projection's, which is convex. */
static bool prepare_as_usual(vib_saddle *saddle)
{
    return prepare(saddle, saddle->parts->with_jacobian ? VIB_SIGNS_EXPECTED : VIB_SIGNS_FORCED);
}

double vib_saddle_flops(vib_saddle *saddle)
{
    return prepare_as_usual(saddle) ? vib_direct_flops(saddle->parts->direct) : (double)INFINITY;
}

double vib_saddle_work(vib_saddle *saddle)
{
    return prepare_as_usual(saddle) ? vib_direct_work(saddle->parts->direct) : (double)INFINITY;
}

int64_t vib_saddle_factorisations(const vib_saddle *saddle)
{
    return saddle->parts->direct ? vib_direct_factorisations(saddle->parts->direct) : 0;
}

static double unscaled(double floor, double scale)
{
    return floor > 0 ? floor / (scale * scale) : 0;
}

static void fold_diagonal(const vib_saddle *saddle, double least_shift, double least_weight)
{
    const struct vib_saddle_parts *parts = saddle->parts;
    const vib_problem *problem = parts->problem;
    for (int j = 0; j < problem->n; j++) {
        parts->shift[j] = saddle->shift[j];
        parts->floor[j] = unscaled(least_shift, saddle->scale[j]);
    }
    for (int b = 0; b < problem->bound_count; b++) {
        parts->shift[problem->bound_variable[b]] += 1 / saddle->weight[problem->p + b];
    }
    for (int j = problem->n; j < parts->matrix.k.cols; j++) {
        const int i = vib_kkt_constraint(problem, j);
        parts->is_kept[j] = isfinite(saddle->weight[i]);
        parts->shift[j] = parts->is_kept[j] ? saddle->weight[i] : 1;
        parts->floor[j] = unscaled(least_weight, saddle->scale[problem->n + i]);
    }
}

bool vib_saddle_factorise_above(vib_saddle *saddle, double least_shift, double least_weight)
{
    if (!prepare_as_usual(saddle)) {
        return false;
    }
    fold_diagonal(saddle, least_shift, least_weight);
    return vib_direct_factorise(saddle->parts->direct);
}

bool vib_saddle_factorise_convex(vib_saddle *saddle)
{
    if (!prepare(saddle, VIB_SIGNS_FORCED)) {
        return false;
    }
    fold_diagonal(saddle, VIB_FLOOR, VIB_FLOOR);
    return vib_direct_factorise_definite(saddle->parts->direct);
}

bool vib_saddle_factorise(vib_saddle *saddle)
{
    vib_saddle_equilibrate(saddle, 0);
    return vib_saddle_factorise_above(saddle, VIB_FLOOR, VIB_FLOOR);
}
