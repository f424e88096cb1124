#include "problems/formats/nl/map.h"

#include "core/linear/differences.h"
#include "core/linear/dot2.h"
#include "core/linear/structure.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "problems/formats/nl/library.h"

#include <math.h>

struct vib_nl_map {
    vib_nl_evaluator *first_order, *second_order;
    int n, count;
    double *signs, *levels, *weights; /* by row; the last is scratch */
    vib_triplets jacobian;            /* the pattern */
    double *coefficients;             /* of the linear parts, in its order */
    vib_differences *differences;     /* of gradients, or else `second_order`, for a Hessian */
    vib_pair *mirrored;               /* its entries, which differences leave unequal */
    int mirrored_count;
};

/* The library's second derivatives through defined variables can be wrong, so it is given the
 * expressions written out. Differences stand in where that would be far too long, or unsafe. */
static bool can_expand(const vib_nl_rows *rows)
{
    enum { GROWTH = 4, ANY_MODEL = 200000 };
    double nodes = 0;
    for (int i = 0; i < rows->count; i++) {
        const vib_nl_shape *shape = &rows->row[i].function->shape;
        if (shape->fragile || shape->height > VIB_NL_DEEPEST_NESTING) {
            return false;
        }
        nodes += shape->nodes;
    }
    return nodes <= GROWTH * ((double)rows->file->code_length + rows->file->use_count) + ANY_MODEL;
}

static bool add_second_order(vib_nl_map *map, const vib_nl_rows *rows, vib_triplets *hessian,
                             vib_arena *arena, vib_error *error)
{
    double entries = 0;
    for (int i = 0; i < rows->count; i++) {
        entries += rows->row[i].function->shape.hessian_entries;
    }
    /* Asked first, because the library exits when it runs out of memory. */
    if (!vib_check_size(map->n, fmin(entries, (double)map->n * map->n), error)) {
        return false;
    }
    map->second_order = vib_nl_evaluator_create(rows, hessian, arena, error);
    return map->second_order != NULL;
}

static bool add_differences(vib_nl_map *map, const vib_nl_rows *rows, vib_triplets *hessian,
                            vib_arena *arena, vib_error *error)
{
    vib_sparse pattern;
    if (!vib_nl_element_pattern(rows, &pattern, arena, error)) {
        return false;
    }
    vib_triplets_add_sparse(hessian, &pattern, arena);
    map->differences = vib_differences_create(&pattern, arena);
    map->mirrored_count = vib_list_pairs(&pattern, &map->mirrored, arena);
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}

static vib_nl_map *describe_rows(const vib_nl_rows *rows, vib_arena *arena)
{
    vib_nl_map map = {.n = rows->file->n,
                      .count = rows->count,
                      .signs = vib_alloc_reals(arena, rows->count),
                      .levels = vib_alloc_reals(arena, rows->count),
                      .weights = vib_alloc_reals(arena, rows->count)};
    for (int i = 0; i < rows->count && !vib_arena_failed(arena); i++) {
        const vib_nl_row *row = &rows->row[i];
        map.signs[i] = row->sign;
        map.levels[i] = row->level;
        for (int k = 0; k < row->function->term_count; k++) {
            const vib_nl_term *term = &row->function->terms[k];
            vib_triplets_add(&map.jacobian, i, term->variable, term->coefficient, arena);
        }
    }
    map.coefficients = vib_keep_reals(map.jacobian.count, map.jacobian.value, arena);
    return vib_alloc_copy(arena, &map, sizeof map);
}

vib_nl_map *vib_nl_map_create(const vib_nl_rows *rows, vib_triplets *jacobian,
                              vib_triplets *hessian, vib_arena *arena, vib_error *error)
{
    vib_nl_map *map = describe_rows(rows, arena);
    if (!map) {
        vib_fail_memory(error);
        return NULL;
    }
    *jacobian = map->jacobian;
    map->first_order = vib_nl_evaluator_create(rows, NULL, arena, error);
    const bool made =
        map->first_order && (!hessian || (can_expand(rows) ? add_second_order : add_differences)(
                                             map, rows, hessian, arena, error));
    return made ? map : NULL;
}

bool vib_nl_map_is_exact(const vib_nl_map *map)
{
    return !map->differences;
}

/* In twice the precision, or a large term or level would swallow a small one. */
bool vib_nl_map_values(vib_nl_map *map, const double *x, double *values)
{
    const double *bodies = vib_nl_evaluate(map->first_order, x);
    for (int i = 0, k = 0; bodies && i < map->count; i++) {
        double sum = bodies[i];
        double lost = 0;
        vib_add_product(-1, map->levels[i], &sum, &lost);
        for (; k < map->jacobian.count && map->jacobian.row[k] == i; k++) {
            if (map->coefficients[k] != 0) {
                vib_add_product(map->coefficients[k], x[map->jacobian.col[k]], &sum, &lost);
            }
        }
        values[i] = map->signs[i] * (sum + lost);
    }
    return bodies != NULL;
}

bool vib_nl_map_jacobian(vib_nl_map *map, const double *x, double *values)
{
    const double *slopes = vib_nl_differentiate(map->first_order, x);
    for (int k = 0; slopes && k < map->jacobian.count; k++) {
        values[k] = map->signs[map->jacobian.row[k]] * (slopes[k] + map->coefficients[k]);
    }
    return slopes != NULL;
}

/* Without the linear parts. */
static bool weighted_gradient(const void *data, const double *x, double *gradient)
{
    const vib_nl_map *map = data;
    const double *slopes = vib_nl_differentiate(map->first_order, x);
    vib_fill(map->n, 0, gradient);
    for (int k = 0; slopes && k < map->jacobian.count; k++) {
        gradient[map->jacobian.col[k]] += map->weights[map->jacobian.row[k]] * slopes[k];
    }
    return slopes != NULL;
}

bool vib_nl_map_hessian(vib_nl_map *map, const double *x, const double *weights, double *values)
{
    vib_multiply(map->count, map->signs, weights, map->weights);
    if (map->second_order) {
        return vib_nl_differentiate_twice(map->second_order, x, map->weights, values);
    }
    const vib_differenced_map gradient = {.evaluate = weighted_gradient, .data = map};
    const bool defined = vib_difference(map->differences, &gradient, x, values);
    for (int k = 0; defined && k < map->mirrored_count; k++) {
        const vib_pair pair = map->mirrored[k];
        values[pair.below] = values[pair.above] = (values[pair.below] + values[pair.above]) / 2;
    }
    return defined;
}
