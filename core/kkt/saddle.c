#include "core/kkt/saddle_parts.h"

#include "core/linear/structure.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>

#define PIVOTED_FLOOR_SHARE 1e-6

/* Rounding cannot explain pivots of the wrong sign under floors this many times higher. */
#define LARGEST_BOOST 1e4
#define BOOST_GROWTH 10

enum { LARGEST_DENSE_ORDER = 40 };

/* Entries are visited once to declare the pattern, and again for each set of values. */
typedef struct visitor {
    vib_triplets *pattern; /* NULL once declared */
    vib_arena *arena;
    const int *slot;
    double *values;
    bool upper_only;
    double least_shift, least_weight;
} visitor;

static inline void visit(visitor *v, int row, int col, double value)
{
    if (v->pattern) {
        vib_triplets_add(v->pattern, row, col, 0, v->arena);
    } else {
        v->values[*v->slot++] += value;
    }
}

static inline void visit_block(visitor *v, const vib_sparse *block)
{
    for (int j = 0; j < block->cols; j++) {
        const int last_row = v->upper_only ? j : block->rows;
        for (int k = block->start[j]; k < block->start[j + 1] && block->row[k] <= last_row; k++) {
            visit(v, block->row[k], j, block->value[k]);
        }
    }
}

static inline double at_least(double value, double floor, double scale)
{
    return value * scale * scale < floor ? floor / (scale * scale) : value;
}

static inline void visit_constraint(visitor *v, const vib_saddle *saddle, int i)
{
    const vib_problem *problem = saddle->parts->problem;
    const vib_sparse *g = &saddle->gradients;
    const int col = vib_saddle_place(problem, i);
    const bool kept = isfinite(saddle->weight[i]);
    for (int k = g->start[i]; k < g->start[i + 1]; k++) {
        visit(v, g->row[k], col, kept ? g->value[k] : 0);
        if (!v->upper_only) {
            visit(v, col, g->row[k], kept ? g->value[k] : 0);
        }
    }
    visit(v, col, col,
          kept ? -at_least(saddle->weight[i], v->least_weight, saddle->scale[problem->n + i]) : -1);
}

static void visit_entries(visitor v, const vib_saddle *saddle)
{
    const vib_problem *problem = saddle->parts->problem;
    v.upper_only = saddle->parts->method == VIB_FACTOR_LDL;
    visit_block(&v, &saddle->jacobian);
    visit_block(&v, &saddle->hessian);
    for (int j = 0; j < problem->n; j++) {
        visit(&v, j, j, at_least(saddle->shift[j], v.least_shift, saddle->scale[j]));
    }
    for (int i = 0; i < problem->p + problem->m; i++) {
        if (vib_is_bound(problem, i)) {
            const int j = problem->bound_variable[i - problem->p];
            visit(&v, j, j, 1 / saddle->weight[i]);
        } else {
            visit_constraint(&v, saddle, i);
        }
    }
}

vib_saddle *vib_saddle_create(const vib_problem *problem, bool with_jacobian, vib_arena *arena)
{
    const int order = problem->size - problem->bound_count;
    const bool small = with_jacobian && order <= LARGEST_DENSE_ORDER;
    const struct vib_saddle_parts parts = {.problem = problem,
                                           .arena = arena,
                                           .with_jacobian = with_jacobian,
                                           .method = small ? VIB_FACTOR_DENSE_LU : VIB_FACTOR_LDL,
                                           .boost = 1,
                                           .folded = vib_alloc_reals(arena, order),
                                           .residual = vib_alloc_reals(arena, problem->size),
                                           .correction = vib_alloc_reals(arena, problem->size),
                                           .tolerance = vib_alloc_reals(arena, problem->size)};
    vib_saddle saddle = {.shift = vib_alloc_reals(arena, problem->n),
                         .weight = vib_alloc_reals(arena, problem->p + problem->m),
                         .scale = vib_alloc_reals(arena, problem->size),
                         .parts = vib_alloc_copy(arena, &parts, sizeof parts)};
    if (with_jacobian) {
        vib_sparse_like(&saddle.jacobian, &problem->jacobian, arena);
    }
    vib_sparse_like(&saddle.hessian, &problem->hessian, arena);
    vib_sparse_like(&saddle.gradients, &problem->gradients, arena);
    vib_fill(saddle.weight ? problem->p + problem->m : 0, INFINITY, saddle.weight);
    return vib_alloc_copy(arena, &saddle, sizeof saddle);
}

static void change_method(struct vib_saddle_parts *parts, vib_factor_method method)
{
    parts->method = method;
    parts->factor = NULL;
    parts->boost = 1;
}

static bool analyse(vib_saddle *saddle)
{
    struct vib_saddle_parts *parts = saddle->parts;
    const vib_problem *problem = parts->problem;
    if (parts->method == VIB_FACTOR_LDL && !(parts->factor && problem->affine) &&
        !vib_is_symmetric(&saddle->jacobian)) {
        change_method(parts, VIB_FACTOR_LDU);
    }
    if (!parts->factor) {
        const int order = problem->size - problem->bound_count;
        vib_triplets pattern = {0};
        visit_entries((visitor){.pattern = &pattern, .arena = parts->arena}, saddle);
        if (vib_triplets_finish(&pattern, order, order, &parts->matrix, &parts->slots,
                                parts->arena)) {
            parts->factor = vib_factor_create(parts->method, &parts->matrix, parts->arena);
        }
    }
    return parts->factor != NULL;
}

double vib_saddle_flops(vib_saddle *saddle)
{
    return analyse(saddle) ? vib_factor_flops(saddle->parts->factor) : (double)INFINITY;
}

static bool factorise_once(vib_saddle *saddle, double least_shift, double least_weight)
{
    struct vib_saddle_parts *parts = saddle->parts;
    vib_fill(vib_sparse_count(&parts->matrix), 0, parts->matrix.value);
    visit_entries((visitor){.slot = parts->slots,
                            .values = parts->matrix.value,
                            .least_shift = least_shift,
                            .least_weight = least_weight},
                  saddle);
    saddle->factorisations++;
    return vib_factor_update(parts->factor);
}

bool vib_saddle_factorise_above(vib_saddle *saddle, double least_shift, double least_weight)
{
    struct vib_saddle_parts *parts = saddle->parts;
    parts->boost = fmax(1, 0.5 * parts->boost);
    while (analyse(saddle)) {
        const bool pivoted = parts->method != VIB_FACTOR_LDL && parts->method != VIB_FACTOR_LDU;
        const double share = pivoted ? PIVOTED_FLOOR_SHARE : parts->boost;
        const bool found = factorise_once(saddle, share * least_shift, share * least_weight);
        if (pivoted || least_weight == 0 ||
            (found &&
             vib_factor_negative_pivots(parts->factor) == parts->matrix.cols - parts->problem->n)) {
            return found;
        }
        if (parts->boost < LARGEST_BOOST) {
            parts->boost *= BOOST_GROWTH;
        } else if (parts->with_jacobian) {
            change_method(parts, VIB_FACTOR_LU);
        } else {
            return found;
        }
    }
    return false;
}

bool vib_saddle_factorise_convex(vib_saddle *saddle)
{
    struct vib_saddle_parts *parts = saddle->parts;
    if (parts->method != VIB_FACTOR_LDL && parts->method != VIB_FACTOR_LDU) {
        change_method(parts, VIB_FACTOR_LDL);
    }
    return analyse(saddle) && factorise_once(saddle, VIB_SADDLE_FLOOR, VIB_SADDLE_FLOOR) &&
           vib_factor_negative_pivots(parts->factor) == parts->matrix.cols - parts->problem->n;
}

bool vib_saddle_factorise(vib_saddle *saddle)
{
    vib_saddle_equilibrate(saddle, 0);
    return vib_saddle_factorise_above(saddle, VIB_SADDLE_FLOOR, VIB_SADDLE_FLOOR);
}
