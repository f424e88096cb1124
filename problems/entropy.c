/* F = log x + Mx + q on a box just inside the positive orthant, with a planted solution near the
 * lower face. F is undefined a short way outside X: the case that the paper is written for. */
#include "core/base/arena_limits.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <math.h>
#include <vibench/sets.h>

#define LOWER 0.01
#define UPPER 1.0
#define CONDITION 10.0

typedef struct entropy {
    vib_sparse matrix;
    double *q;
} entropy;

static bool function(void *data, const double *x, double *f)
{
    const entropy *map = data;
    for (int i = 0; i < map->matrix.rows; i++) {
        if (!(x[i] > 0)) {
            return false;
        }
        f[i] = log(x[i]) + map->q[i];
    }
    vib_sparse_apply_add(&map->matrix, x, f);
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    const vib_sparse *matrix = &((const entropy *)data)->matrix;
    for (int j = 0; j < matrix->cols; j++) {
        if (!(x[j] > 0)) {
            return false;
        }
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            values[k] = matrix->value[k] + (matrix->row[k] == j ? 1 / x[j] : 0);
        }
    }
    return true;
}

/* A third of x* lies on the lower face, and the rest within three times its height. */
static void plant(vib_rng *rng, entropy *map, double *solution)
{
    const int n = map->matrix.rows;
    for (int i = 0; i < n; i++) {
        const bool active = i % 3 == 0;
        solution[i] = active ? LOWER : vib_rng_uniform(rng, 1.1 * LOWER, 3 * LOWER);
        map->q[i] = log(solution[i]) - (active ? vib_rng_uniform(rng, 0.5, 2) : 0);
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = vib_arg_int(args, "n");
    if (!vib_model_resize(model, n, (VIB_MONOTONE_ROW_ENTRIES + 2.0) * n, error)) {
        return false;
    }
    entropy map = {.q = vib_alloc_reals(model->arena, n)};
    double *solution = vib_alloc_reals(model->arena, n);
    if (!map.q || !solution || !vib_draw_monotone_matrix(model, CONDITION, &map.matrix)) {
        return vib_fail_memory(error);
    }
    plant(model->rng, &map, solution);
    vib_plant(model, &map.matrix, solution, map.q);
    model->data = vib_alloc_copy(model->arena, &map, sizeof map);
    model->function = function;
    model->jacobian = jacobian;
    vib_rng_fill(model->rng, n, LOWER, UPPER, model->start);
    return vib_add_box(model, 0, n, LOWER, UPPER, error);
}

static const vib_param params[] = {
    {"n", VIB_PARAM_INT, "50", "[1,inf)", "number of variables"},
    {0},
};

const vib_problem_type vib_entropy = {
    .info = {.name = "entropy",
             .summary = "A logarithmic map that is undefined just outside its box, with a planted "
                        "solution near that side",
             .params = params},
    .build = build,
};
