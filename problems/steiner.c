/* The shortest network of a given topology on ten points of the plane: Lemma 4.1 with general A_i.
 * u holds eight free points, then a vector y_i in the unit disc for each of the 17 edges. */
#include "core/model/model.h"
#include "problems/builtins.h"

#include <math.h>
#include <vibench/sets.h>

enum { PLANE = 2, FREE_POINTS = 8, EDGES = 17, FIRST_Y = PLANE * FREE_POINTS, FIXED = 0 };

/* From one free point, counted from 1, to another or to a fixed place. */
typedef struct edge {
    int from, to;
    double place[PLANE];
} edge;

static const edge edges[EDGES] = {
    {5, 6, {0}},
    {6, 4, {0}},
    {4, 3, {0}},
    {3, 2, {0}},
    {2, 1, {0}},
    {1, 7, {0}},
    {7, 8, {0}},
    {7, FIXED, {2.309469, 9.208211}},
    {1, FIXED, {0.577367, 6.480938}},
    {2, FIXED, {0.808314, 3.519062}},
    {3, FIXED, {1.685912, 1.231672}},
    {4, FIXED, {4.110855, 0.821114}},
    {5, FIXED, {7.598152, 0.615836}},
    {5, FIXED, {8.568129, 3.079179}},
    {6, FIXED, {4.757506, 3.753666}},
    {8, FIXED, {3.926097, 7.008798}},
    {8, FIXED, {7.436490, 7.683284}},
};

static int coordinate(int point, int axis)
{
    return PLANE * (point - 1) + axis;
}

static double extent(const edge *line, int axis, const double *u)
{
    const double end = line->to == FIXED ? line->place[axis] : u[coordinate(line->to, axis)];
    return u[coordinate(line->from, axis)] - end;
}

static bool total_length(void *data, const double *u, double *value)
{
    (void)data;
    *value = 0;
    for (const edge *line = edges; line < edges + EDGES; line++) {
        *value += hypot(extent(line, 0, u), extent(line, 1, u));
    }
    return true;
}

/* One entry of A, in both blocks of F = (−Ay, Aᵀx − b). */
static void couple(vib_model *model, int x, int y, double value)
{
    vib_triplets_add(&model->jacobian_entries, y, x, value, model->arena);
    vib_triplets_add(&model->jacobian_entries, x, y, -value, model->arena);
}

static void declare_map(vib_model *model, double *offset)
{
    for (int i = 0; i < EDGES; i++) {
        for (int axis = 0; axis < PLANE; axis++) {
            const int y = FIRST_Y + PLANE * i + axis;
            couple(model, coordinate(edges[i].from, axis), y, 1);
            if (edges[i].to != FIXED) {
                couple(model, coordinate(edges[i].to, axis), y, -1);
            }
            offset[y] = -edges[i].place[axis];
        }
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    double *offset =
        vib_model_resize_affine(model, FIRST_Y + PLANE * EDGES, 6 * PLANE * EDGES, error);
    if (!offset) {
        return false;
    }
    declare_map(model, offset);
    model->objective = total_length;
    model->z_start = 0.5;
    vib_rng_fill(model->rng, FIRST_Y, 0, 10, model->start);
    return vib_add_balls(model, FIRST_Y, PLANE, EDGES, NULL, 1, error);
}

const vib_problem_type vib_steiner = {
    .info = {.name = "steiner",
             .summary = "A shortest network: a sum of 17 norms, four of them zero at the optimum"},
    .build = build,
};
