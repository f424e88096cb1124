/* Harker and Pang's dense random LCP: M = AAᵀ + B + D with B skew and D diagonal. */
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <cblas.h>
#include <math.h>

/* A's entries are multiples of 2⁻¹⁶. AAᵀ is then exact for every n that fits in memory, and so the
 * same whichever BLAS kernel adds it up. */
#define GRID 65536.0

/* Leaves the lower triangle of AAᵀ in `matrix`, by columns. */
static bool draw_symmetric_part(vib_model *model, double *matrix)
{
    const int n = model->n;
    double *a = vib_alloc_reals(model->arena, n * n);
    if (!a) {
        return false;
    }
    for (int k = 0; k < n * n; k++) {
        a[k] = trunc(GRID * vib_rng_uniform(model->rng, -5, 5)) / GRID;
    }
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, n, n, 1, a, n, 0, matrix, n);
    vib_release(model->arena, a);
    return true;
}

static bool draw_matrix(vib_model *model)
{
    const int n = model->n;
    vib_triplets *entries = &model->jacobian_entries;
    for (int k = 0; k < n * n; k++) {
        vib_triplets_add(entries, k % n, k / n, 0, model->arena);
    }
    double *matrix = entries->value;
    if (!draw_symmetric_part(model, matrix)) {
        return false;
    }
    for (int j = 0; j < n; j++) {
        matrix[j * n + j] += vib_rng_uniform(model->rng, 0, 0.3);
        for (int i = j + 1; i < n; i++) {
            const double skew = vib_rng_uniform(model->rng, -5, 5);
            matrix[i * n + j] = matrix[j * n + i] - skew;
            matrix[j * n + i] += skew;
        }
    }
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = vib_arg_int(args, "n");
    double *q = vib_model_resize_affine(model, n, (double)n * n, error);
    if (!q) {
        return false;
    }
    if (!draw_matrix(model)) {
        return vib_fail_memory(error);
    }
    vib_rng_fill(model->rng, n, -500, 0, q);
    return vib_start_on_orthant_or_simplex(model, args, error);
}

static const vib_param params[] = {
    {"n", VIB_PARAM_INT, "30", "[1,inf)", "number of variables"},
    VIB_ORTHANT_OR_SIMPLEX_PARAM,
    {0},
};

const vib_problem_type vib_hp_hard = {
    .info = {.name = "hp-hard",
             .summary = "Harker and Pang's dense, random, monotone LCP",
             .params = params},
    .build = build,
};
