#include "problems/common/kojima_map.h"

#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

enum { N = VIB_KOJIMA_SIZE };

static bool function(void *data, const double *x, double *f)
{
    const vib_kojima_version *own = data;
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
    const vib_kojima_version *own = data;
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

bool vib_kojima_map(vib_model *model, const vib_kojima_version *version, vib_error *error)
{
    if (!vib_model_resize(model, N, N * N, error)) {
        return false;
    }
    vib_kojima_version *own = vib_alloc_copy(model->arena, version, sizeof *version);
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
