#include "core/linear/triplets.h"

void vib_triplets_add_dense(vib_triplets *triplets, int rows, int cols, const double *values,
                            vib_arena *arena)
{
    for (int j = 0; j < cols; j++) {
        for (int i = 0; i < rows; i++) {
            if (values[i * cols + j] != 0) {
                vib_triplets_add(triplets, i, j, values[i * cols + j], arena);
            }
        }
    }
}

void vib_triplets_add_sparse(vib_triplets *triplets, const vib_sparse *matrix, vib_arena *arena)
{
    vib_triplets_reserve(triplets, (int64_t)triplets->count + vib_sparse_count(matrix), arena);
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            vib_triplets_add(triplets, matrix->row[k], j, matrix->value[k], arena);
        }
    }
}

bool vib_triplets_finish(vib_triplets *triplets, int rows, int cols, vib_sparse *matrix,
                         int **slots, vib_arena *arena)
{
    const bool compressed =
        !vib_arena_failed(arena) && vib_sparse_compress(matrix, rows, cols, triplets, slots, arena);
    vib_triplets_release(triplets, arena);
    return compressed;
}
