/* Complementarity over a product of second-order cones K: x ∈ K, Mx + q ∈ K, xᵀ(Mx + q) = 0. M is
 * sparse and strongly monotone, and q is chosen to fit a planted solution. */
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <math.h>
#include <vibench/sets.h>

/* Where x* lies in a cone. The cones take these in turn. */
enum { ON_BOUNDARY, INSIDE, AT_APEX, PLACE_COUNT };

/* x* and −F(x*) in one cone. */
static void plant(vib_rng *rng, int size, int place, double *x, double *minus_f)
{
    double square = 0;
    for (int i = 1; i < size; i++) {
        const double u = vib_rng_uniform(rng, -1, 1);
        x[i] = place == AT_APEX ? 0 : u;
        minus_f[i] = place == INSIDE ? 0 : u;
        square += u * u;
    }
    const double t = sqrt(square) + (place == ON_BOUNDARY ? 0 : 1);
    x[0] = place == AT_APEX ? 0 : t;
    minus_f[0] = place == INSIDE ? 0 : -t;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int cones = vib_arg_int(args, "cones");
    const int size = vib_arg_int(args, "size");
    const double n = (double)cones * size;
    double *q = vib_model_resize_affine(model, n, VIB_MONOTONE_ROW_ENTRIES * n, error);
    if (!q) {
        return false;
    }
    double *solution = vib_alloc_reals(model->arena, model->n);
    vib_sparse matrix;
    if (!solution || !vib_draw_monotone_matrix(model, vib_arg_real(args, "condition"), &matrix)) {
        return vib_fail_memory(error);
    }
    for (int k = 0; k < cones; k++) {
        plant(model->rng, size, k % PLACE_COUNT, solution + k * size, q + k * size);
        if (!vib_add_second_order_cone(model, k * size, size, error)) {
            return false;
        }
    }
    vib_plant(model, &matrix, solution, q);
    vib_rng_fill(model->rng, model->n, -1, 1, model->start);
    return true;
}

static const vib_param params[] = {
    {"cones", VIB_PARAM_INT, "10", "[1,inf)", "number of cones"},
    {"size", VIB_PARAM_INT, "3", "[2,inf)", "variables in each"},
    {"condition", VIB_PARAM_REAL, "10", "[1,1e12]", "condition number of M's symmetric part"},
    {0},
};

const vib_problem_type vib_cone_lcp = {
    .info = {.name = "cone-lcp",
             .summary =
                 "Complementarity over second-order cones, with a planted solution; has no Ψ",
             .params = params},
    .build = build,
};
