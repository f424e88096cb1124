/* Sparse matrices: triplets to declare one, compressed columns to compute with it. */
#ifndef VIBENCH_SPARSE_H
#define VIBENCH_SPARSE_H

#include <vibench/arena.h>

VIB_BEGIN_DECLS

/* Entries in any order, indices from 0; repeats add up. Starts zeroed. */
typedef struct vib_triplets {
    int count, capacity;
    int *row, *col;
    double *value;
} vib_triplets;

/* Column j is entries start[j] to start[j + 1] - 1, rows ascending, as CHOLMOD and KLU expect. */
typedef struct vib_sparse {
    int rows, cols;
    int *start;    /* cols + 1 */
    int *row;      /* start[cols] */
    double *value; /* start[cols] */
} vib_sparse;

/* Both record a failure in the arena too, so a loop of additions needs one check at its end. */
bool vib_triplets_reserve(vib_triplets *triplets, int64_t capacity, vib_arena *arena);
bool vib_triplets_add(vib_triplets *triplets, int row, int col, double value, vib_arena *arena);

/* Frees the entries early and leaves none. */
void vib_triplets_release(vib_triplets *triplets, vib_arena *arena);

/* Compresses triplets whose indices are in range. If `slots` is not NULL, it receives an array
 * that gives each triplet's place in matrix->value. False without memory. */
bool vib_sparse_compress(vib_sparse *matrix, int rows, int cols, const vib_triplets *triplets,
                         int **slots, vib_arena *arena);

/* Shares the pattern of `pattern` and takes a copy of its values. False without memory. */
bool vib_sparse_like(vib_sparse *matrix, const vib_sparse *pattern, vib_arena *arena);

/* The transpose. `slots`, as above, gives the new place of each entry of `matrix`. */
bool vib_sparse_transpose(vib_sparse *transpose, const vib_sparse *matrix, int **slots,
                          vib_arena *arena);

int vib_sparse_count(const vib_sparse *matrix);

/* The squared norm of column j. */
double vib_sparse_column_square(const vib_sparse *matrix, int j);

/* y = Ax, y += Ax and y = Aᵀx. */
void vib_sparse_apply(const vib_sparse *matrix, const double *x, double *y);
void vib_sparse_apply_add(const vib_sparse *matrix, const double *x, double *y);
void vib_sparse_apply_transpose(const vib_sparse *matrix, const double *x, double *y);

VIB_END_DECLS
#endif
