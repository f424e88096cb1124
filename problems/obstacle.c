/* MCPLIB's membrane between two obstacles, on an n × n interior grid of the unit square. */
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "problems/builtins.h"

#include <math.h>

/* The five-point Laplacian, column by column. */
static void declare_matrix(int n, vib_triplets *entries, vib_arena *arena)
{
    for (int k = 0; k < n * n; k++) {
        const int rows[] = {k - n, k - 1, k, k + 1, k + n};
        const bool in_grid[] = {k >= n, k % n > 0, true, k % n < n - 1, k + n < n * n};
        for (int point = 0; point < 5; point++) {
            if (in_grid[point]) {
                vib_triplets_add(entries, rows[point], k, rows[point] == k ? 4 : -1, arena);
            }
        }
    }
}

static void place_obstacles(vib_model *model, int n, double h)
{
    for (int i = 1, k = 0; i <= n; i++) {
        for (int j = 1; j <= n; j++, k++) {
            const double s = sin(9.2 * i * h) * sin(9.3 * j * h);
            model->lower[k] = s * s * s;
            model->upper[k] = s * s + 0.2;
            model->start[k] = model->start_number == 1
                                  ? fmax(0, model->lower[k])
                                  : vib_rng_uniform(model->rng, model->lower[k], model->upper[k]);
        }
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = vib_arg_int(args, "n");
    double *offset = vib_model_resize_affine(model, (double)n * n, 7.0 * n * n, error);
    if (!offset) {
        return false;
    }
    const double h = 1.0 / (n + 1);
    vib_fill(model->n, -h * h, offset);
    declare_matrix(n, &model->jacobian_entries, model->arena);
    place_obstacles(model, n, h);
    return true;
}

static const vib_param params[] = {
    {"n", VIB_PARAM_INT, "10", "[1,inf)", "interior grid points along each side"},
    {0},
};

const vib_problem_type vib_obstacle = {
    .info = {.name = "obstacle",
             .summary = "MCPLIB's membrane between two obstacles: sparse and symmetric, on a box",
             .params = params},
    .build = build,
};
