/* The second-order cone {(t, u): ‖u‖ ≤ t}. No smooth constraint describes it at its apex, so it is
 * given by its projection alone. */
#include "problems/sets/block.h"

static bool project(void *data, const double *lower, const double *upper, double *x)
{
    (void)lower;
    (void)upper;
    const int size = *(const int *)data;
    const double norm = vib_norm(size - 1, x + 1);
    if (norm <= -x[0]) {
        vib_fill(size, 0, x);
    } else if (norm > x[0]) {
        x[0] = x[0] / 2 + norm / 2;
        vib_scale(size - 1, x[0] / norm, x + 1);
    }
    return true;
}

bool vib_add_second_order_cone(vib_model *model, int first, int size, vib_error *error)
{
    if (!vib_check_blocks(model, first, size, 1, error)) {
        return false;
    }
    int *data = vib_alloc_copy(model->arena, &size, sizeof size);
    const vib_set set = {.first = first, .size = size, .data = data, .project = project};
    return vib_model_add_set(model, &set, error);
}
