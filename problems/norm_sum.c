/* The paper's Example 3: minimise Σ‖b_i − A_iᵀx‖, (4.4), as the saddle point of Lemma 4.1 in
 * u = (x, y_1, …, y_m). F = (−Ay, Aᵀx − b) is monotone only with that minus sign. A_i is the n × d
 * matrix with ones on its diagonal. */
#include "core/base/arena_limits.h"
#include "core/model/model.h"
#include "problems/builtins.h"

#include <math.h>
#include <vibench/sets.h>

typedef struct norm_sum {
    int m, d, n;
    int diagonal;   /* min(n, d) */
    double *offset; /* (0, −b) */
} norm_sum;

static bool objective(void *data, const double *x, double *value)
{
    const norm_sum *sum = data;
    *value = 0;
    for (int i = 0; i < sum->m; i++) {
        const double *minus_b = sum->offset + sum->n + i * sum->d;
        double square = 0;
        for (int k = 0; k < sum->d; k++) {
            const double gap = (k < sum->diagonal ? x[k] : 0) + minus_b[k];
            square += gap * gap;
        }
        *value += sqrt(square);
    }
    return true;
}

static void declare_matrix(const norm_sum *sum, vib_triplets *entries, vib_arena *arena)
{
    for (int k = 0; k < sum->diagonal; k++) {
        for (int i = 0; i < sum->m; i++) {
            vib_triplets_add(entries, sum->n + i * sum->d + k, k, 1, arena);
        }
    }
    for (int i = 0; i < sum->m; i++) {
        for (int k = 0; k < sum->diagonal; k++) {
            vib_triplets_add(entries, k, sum->n + i * sum->d + k, -1, arena);
        }
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int d = vib_arg_int(args, "d");
    const int n = vib_arg_int(args, "n");
    const int diagonal = n < d ? n : d;
    double *offset =
        vib_model_resize_affine(model, n + (double)m * d, 2.0 * m * ((double)diagonal + d), error);
    if (!offset) {
        return false;
    }
    const norm_sum sum = {m, d, n, diagonal, offset};
    vib_rng_fill(model->rng, m * d, -5, 5, offset + n);
    declare_matrix(&sum, &model->jacobian_entries, model->arena);
    model->data = vib_alloc_copy(model->arena, &sum, sizeof sum);
    model->objective = objective;
    model->z_start = 0.5;
    return vib_add_balls(model, n, d, m, NULL, 1, error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "10", "[1,inf)", "number of norms in the sum"},
    {"d", VIB_PARAM_INT, "10", "[1,inf)", "length of each b_i"},
    {"n", VIB_PARAM_INT, "100", "[1,inf)", "length of x"},
    {0},
};

const vib_problem_type vib_norm_sum = {
    .info = {.name = "norm-sum",
             .summary = "The paper's Example 3: a sum of m Euclidean norms, as a saddle point "
                        "over m unit balls",
             .params = params},
    .build = build,
};
