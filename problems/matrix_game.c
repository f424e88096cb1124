/* A random zero-sum game: x minimises and y maximises xᵀAy, each over a unit simplex. Then
 * F = (Ay, −Aᵀx) is skew, and the measure `gap` is the game's duality gap. */
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <vibench/sets.h>

enum { UNIFORM, NORMAL };

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int n = vib_arg_int(args, "n");
    const bool normal = vib_arg_int(args, "entries") == NORMAL;
    if (!vib_model_resize_affine(model, (double)m + n, 2.0 * m * n, error)) {
        return false;
    }
    vib_triplets *entries = &model->jacobian_entries;
    for (int i = 0; i < m; i++) {
        for (int j = m; j < m + n; j++) {
            const double payoff =
                normal ? vib_rng_normal(model->rng) : vib_rng_uniform(model->rng, -1, 1);
            vib_triplets_add(entries, i, j, payoff, model->arena);
            vib_triplets_add(entries, j, i, -payoff, model->arena);
        }
    }
    vib_draw_on_simplex(model->rng, m, 1, model->start);
    vib_draw_on_simplex(model->rng, n, 1, model->start + m);
    return vib_add_simplex(model, 0, m, 1, error) && vib_add_simplex(model, m, n, 1, error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "20", "[1,inf)", "strategies of the minimising player"},
    {"n", VIB_PARAM_INT, "20", "[1,inf)", "strategies of the maximising player"},
    {"entries", VIB_PARAM_CHOICE, "uniform", "uniform|normal",
     "payoffs: uniform on (−1, 1), or standard normal"},
    {0},
};

const vib_problem_type vib_matrix_game = {
    .info = {.name = "matrix-game",
             .summary = "A random zero-sum game on two simplices",
             .params = params},
    .build = build,
};
