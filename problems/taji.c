/* Taji, Fukushima and Ibaraki's F(x) = Mx + 10·arctan(x − 2) + q on x ≥ 0, equation (4.2). */
#include "problems/builtins.h"
#include "problems/common/dense_norm.h"

#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

enum { N = 5 };

static bool function(void *data, const double *x, double *f)
{
    static const double q[N] = {5.308, 0.008, -0.938, 1.024, -1.312};
    const double *matrix = data;
    for (int i = 0; i < N; i++) {
        f[i] = 10 * atan(x[i] - 2) + q[i];
        for (int j = 0; j < N; j++) {
            f[i] += matrix[i * N + j] * x[j];
        }
    }
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    vib_copy(N * N, data, values);
    for (int i = 0; i < N; i++) {
        values[i * N + i] += 10 / (1 + (x[i] - 2) * (x[i] - 2));
    }
    return true;
}

/* Sizes the model and gives it F and the bounds. The two versions of M differ in M(4,2) and
 * M(5,1). */
static bool add_map(vib_model *model, double m42, double m51, vib_error *error)
{
    const double matrix[N * N] = {
        0.726,  -0.949, 0.266,  -1.193, -0.504, //
        1.645,  0.678,  0.333,  -0.217, -1.443, //
        -1.016, -0.225, 0.769,  0.934,  1.007,  //
        1.063,  m42,    -1.144, 0.550,  -0.548, //
        m51,    1.453,  -1.073, 0.509,  1.026,
    };
    model->data = vib_keep_reals(N * N, matrix, model->arena);
    model->lipschitz = vib_dense_norm(N, N, model->data, model->arena) + 10; /* an upper bound */
    model->function = function;
    model->jacobian = jacobian;
    return vib_model_resize(model, N, N * N, error) && vib_add_box(model, 0, N, 0, INFINITY, error);
}

/* Their polyhedral problem, with the M for which F(2e) = 2e. */
static bool build_taji(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    static const double minus_ones[N] = {-1, -1, -1, -1, -1};
    static const double solution[N] = {2, 2, 2, 2, 2};
    if (!add_map(model, 0.567, -0.259, error)) {
        return false;
    }
    model->solutions = solution;
    model->solution_count = 1;
    vib_rng_fill(model->rng, N, 0, 10, model->start);
    return vib_add_half_space(model, 0, N, minus_ones, -10, error);
}

const vib_problem_type vib_taji = {
    .info = {.name = "taji",
             .summary = "An unsymmetric arctangent map on the orthant with a least total"},
    .build = build_taji,
};

/* The paper's Example 2, (4.2) and (4.3), with M as it is printed there. */
static bool build_taji_ball(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    static const double centre[N] = {2, 2, 2, 2, 2};
    static const double solution[N] = {1.7693439707, 1.8247357852, 1.8199767154, 1.8088855374,
                                       1.8255340211};
    if (!add_map(model, 0.587, -0.256, error)) {
        return false;
    }
    model->solutions = solution;
    model->solution_count = 1;
    vib_rng_fill(model->rng, N, 0, 1, model->start);
    return vib_add_ball(model, 0, N, centre, sqrt(20), error);
}

const vib_problem_type vib_taji_ball = {
    .info = {.name = "taji-ball",
             .summary = "The paper's Example 2: an unsymmetric arctangent map on a ball in the "
                        "orthant"},
    .build = build_taji_ball,
};
