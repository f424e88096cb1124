/* Whole matrices as triplets. A failed allocation is left on record in the arena. */
#ifndef VIB_CORE_LINEAR_TRIPLETS_H
#define VIB_CORE_LINEAR_TRIPLETS_H

#include <vibench/sparse.h>

/* Adds the nonzeros of a matrix that is given row by row. */
void vib_triplets_add_dense(vib_triplets *triplets, int rows, int cols, const double *values,
                            vib_arena *arena);

/* Adds the entries of a compressed matrix, in its order. */
void vib_triplets_add_sparse(vib_triplets *triplets, const vib_sparse *matrix, vib_arena *arena);

/* Compresses the triplets and frees them. False if any allocation has failed, as in adding them. */
bool vib_triplets_finish(vib_triplets *triplets, int rows, int cols, vib_sparse *matrix,
                         int **slots, vib_arena *arena);

#endif
