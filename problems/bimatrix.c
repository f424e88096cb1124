/* A random game of two players as an LCP: M = (0 A; Bᵀ 0) and q = −e, where A and B hold the
 * players' positive costs. Each player's part of a solution, divided by its sum, is a strategy of
 * a Nash equilibrium. The problem is not monotone. */
#include "problems/builtins.h"

#include "core/linear/vector.h"
#include "core/model/model.h"

#include <math.h>
#include <vibench/sets.h>

static double draw_cost(vib_rng *rng, int levels)
{
    return levels > 0 ? 1 + vib_rng_below(rng, levels) : vib_rng_uniform(rng, 1, 10);
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int n = vib_arg_int(args, "n");
    const int levels = vib_arg_int(args, "levels");
    double *q = vib_model_resize_affine(model, (double)m + n, 2.0 * m * n, error);
    if (!q) {
        return false;
    }
    vib_triplets *entries = &model->jacobian_entries;
    for (int i = 0; i < m; i++) {
        for (int j = m; j < m + n; j++) {
            vib_triplets_add(entries, i, j, draw_cost(model->rng, levels), model->arena);
            vib_triplets_add(entries, j, i, draw_cost(model->rng, levels), model->arena);
        }
    }
    vib_fill(m + n, -1, q);
    vib_rng_fill(model->rng, m + n, 0, 1, model->start);
    return vib_add_box(model, 0, m + n, 0, INFINITY, error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "10", "[1,inf)", "strategies of the first player"},
    {"n", VIB_PARAM_INT, "10", "[1,inf)", "strategies of the second player"},
    {"levels", VIB_PARAM_INT, "0", "[0,inf)",
     "costs are whole numbers from 1 to this, whose ties make the game degenerate; 0: reals from "
     "1 to 10"},
    {0},
};

const vib_problem_type vib_bimatrix = {
    .info = {.name = "bimatrix",
             .summary = "A random game of two players as an LCP; not monotone",
             .params = params},
    .build = build,
};
