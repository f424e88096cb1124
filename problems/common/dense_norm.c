#include "problems/common/dense_norm.h"

#include "core/base/arena_limits.h"
#include "core/linear/spectral_norm.h"

#include <math.h>

double vib_dense_norm(int rows, int cols, double *values, vib_arena *arena)
{
    vib_sparse matrix = {.rows = rows,
                         .cols = cols,
                         .start = vib_alloc_ints(arena, cols + 1),
                         .row = vib_alloc_ints(arena, (int64_t)rows * cols)};
    if (vib_arena_failed(arena)) {
        return NAN;
    }
    matrix.value = values;
    for (int j = 0; j < cols; j++) {
        matrix.start[j + 1] = (j + 1) * rows;
        for (int i = 0; i < rows; i++) {
            matrix.row[j * rows + i] = i;
        }
    }
    const double norm = vib_spectral_norm(&matrix);
    if (isnan(norm)) {
        vib_arena_mark_failed(arena);
    }
    return norm;
}
