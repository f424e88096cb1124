/* Murty's LCP: M is upper triangular, with 1 on the diagonal and 2 above it, and q = −e. */
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "problems/builtins.h"

#include <math.h>
#include <vibench/sets.h>

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = vib_arg_int(args, "n");
    double *q = vib_model_resize_affine(model, n, n * (n + 1.0) / 2, error);
    if (!q) {
        return false;
    }
    double *solution = vib_alloc_reals(model->arena, n);
    if (!solution) {
        return vib_fail_memory(error);
    }
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= j; i++) {
            vib_triplets_add(&model->jacobian_entries, i, j, i == j ? 1 : 2, model->arena);
        }
    }
    vib_fill(n, -1, q);
    solution[n - 1] = 1;
    model->solutions = solution;
    model->solution_count = 1;
    vib_rng_fill(model->rng, n, 0, 1, model->start);
    return vib_add_box(model, 0, n, 0, INFINITY, error);
}

static const vib_param params[] = {
    {"n", VIB_PARAM_INT, "16", "[1,inf)", "number of variables"},
    {0},
};

const vib_problem_type vib_murty = {
    .info = {.name = "murty",
             .summary = "A triangular LCP of the kind that makes pivoting methods exponential",
             .params = params},
    .build = build,
};
