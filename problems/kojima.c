/* Kojima's quadratic complementarity problem, in two versions. */
#include "problems/builtins.h"

#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

enum { N = 4 };

/* The three coefficients in which the versions differ, and the solutions that follow. */
typedef struct kojima_version {
    double f2_x3, f3_x4, f3_constant;
    int solution_count;
    double solutions[2 * N];
} kojima_version;

static bool function(void *data, const double *x, double *f)
{
    const kojima_version *own = data;
    const double x00 = x[0] * x[0];
    const double x01 = x[0] * x[1];
    const double x11 = x[1] * x[1];
    f[0] = 3 * x00 + 2 * x01 + 2 * x11 + x[2] + 3 * x[3] - 6;
    f[1] = 2 * x00 + x[0] + x11 + own->f2_x3 * x[2] + 2 * x[3] - 2;
    f[2] = 3 * x00 + x01 + 2 * x11 + 2 * x[2] + own->f3_x4 * x[3] + own->f3_constant;
    f[3] = x00 + 3 * x11 + 2 * x[2] + 3 * x[3] - 3;
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    const kojima_version *own = data;
    const double rows[N][N] = {
        {6 * x[0] + 2 * x[1], 2 * x[0] + 4 * x[1], 1, 3},
        {4 * x[0] + 1, 2 * x[1], own->f2_x3, 2},
        {6 * x[0] + x[1], x[0] + 4 * x[1], 2, own->f3_x4},
        {2 * x[0], 6 * x[1], 2, 3},
    };
    for (int i = 0; i < N; i++) {
        vib_copy(N, rows[i], values + i * N);
    }
    return true;
}

static bool build_version(vib_model *model, const kojima_version *version, vib_error *error)
{
    if (!vib_model_resize(model, N, N * N, error)) {
        return false;
    }
    kojima_version *own = vib_alloc_copy(model->arena, version, sizeof *version);
    if (!own) {
        return vib_fail_memory(error);
    }
    model->data = own;
    model->function = function;
    model->jacobian = jacobian;
    model->solutions = own->solutions;
    model->solution_count = own->solution_count;
    vib_rng_fill(model->rng, N, 0, 10, model->start);
    return vib_add_box(model, 0, N, 0, INFINITY, error);
}

/* Kojima and Shindo's problem. At the first solution x3 = F3 = 0. */
static bool build_kojima_shindo(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    const kojima_version version = {.f2_x3 = 10,
                                    .f3_x4 = 9,
                                    .f3_constant = -9,
                                    .solution_count = 2,
                                    .solutions = {sqrt(6) / 2, 0, 0, 0.5, 1, 0, 3, 0}};
    return build_version(model, &version, error);
}

const vib_problem_type vib_kojima_shindo = {
    .info = {.name = "kojima-shindo",
             .summary = "A quadratic NCP that is not monotone, with two solutions, one degenerate"},
    .build = build_kojima_shindo,
};

/* Josephy's version of Kojima's problem. */
static bool build_josephy(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    const kojima_version version = {.f2_x3 = 3,
                                    .f3_x4 = 3,
                                    .f3_constant = -1,
                                    .solution_count = 1,
                                    .solutions = {sqrt(6) / 2, 0, 0, 0.5}};
    return build_version(model, &version, error);
}

const vib_problem_type vib_josephy = {
    .info = {.name = "josephy",
             .summary = "A quadratic NCP that is not monotone, with a nondegenerate solution"},
    .build = build_josephy,
};
