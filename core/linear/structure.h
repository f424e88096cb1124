/* What the entries of a square sparse matrix tell about it. */
#ifndef VIB_CORE_LINEAR_STRUCTURE_H
#define VIB_CORE_LINEAR_STRUCTURE_H

#include <vibench/sparse.h>

/* Empty columns, with room for `capacity` entries. False without memory. */
bool vib_sparse_allocate(vib_sparse *matrix, int rows, int cols, int64_t capacity,
                         vib_arena *arena);

/* Between matrices of one pattern. */
void vib_sparse_copy_values(const vib_sparse *from, vib_sparse *to);

/* Frees a matrix that shares nothing. */
void vib_sparse_release(vib_sparse *matrix, vib_arena *arena);

/* By bisection: the index of entry (i, j) among the values, or −1; and its value. */
int vib_sparse_find(const vib_sparse *matrix, int i, int j);
double vib_sparse_entry(const vib_sparse *matrix, int i, int j);

/* The relative difference that rounding may leave between entries that should be equal. */
#define VIB_MIRROR_TOLERANCE 1e-12

/* Whether each entry of column j is its mirror's, to a share of its size plus `noise`. */
bool vib_column_is_mirrored(const vib_sparse *matrix, int j, double share, double noise);

/* Whether all are, to rounding. */
bool vib_is_symmetric(const vib_sparse *matrix);

/* Whether a sample of the columns is, up to the errors of finite differences. */
bool vib_seems_symmetric(const vib_sparse *matrix);

/* What Cholesky's method would store and do in the order given, at most, if the pattern is
 * symmetric. */
typedef struct vib_envelope {
    double entries, flops;
} vib_envelope;

vib_envelope vib_envelope_of(const vib_sparse *matrix);

/* Two places that mirror each other across the diagonal, with their indices among the values, or −1
 * where there is no entry. */
typedef struct vib_pair {
    int early, late;
    int below, above; /* in column `early`, and in column `late` */
} vib_pair;

/* Lists those with an entry, by rising `late`, and returns their number; −1 without memory. */
int vib_list_pairs(const vib_sparse *matrix, vib_pair **pairs, vib_arena *arena);

/* Copies the `count` rows `chosen`, in rising order, of column j to a dense array. `place` has the
 * position of each row among them, or −1. */
void vib_sparse_gather_column(const vib_sparse *matrix, int j, int count, const int *chosen,
                              const int *place, double *column);

static inline bool vib_is_mostly_full(const vib_sparse *matrix)
{
    return 2 * (int64_t)vib_sparse_count(matrix) > (int64_t)matrix->rows * matrix->cols;
}

/* The k-th of a series of indices below n that is spread evenly and has no period. */
static inline int vib_sample(int k, int n)
{
    return (int)((uint64_t)((uint32_t)k * 2654435769U) * (uint64_t)n >> 32); /* the golden ratio */
}

/* Which of n unknowns has this turn in a sweep. Neighbours in the numbering are often coupled, and
 * would wait for each other's result. So even ones go before odd ones, in blocks of 64. */
static inline int vib_sweep_order(int turn, int n)
{
    return (turn | 63) < n ? (turn & ~63) | (turn & 31) << 1 | (turn >> 5 & 1) : turn;
}

/* Whether every principal submatrix of order 1 or 2 is positive semidefinite, up to rounding, as
 * those of a monotone matrix are. `diagonal` receives the diagonal. */
bool vib_has_monotone_pairs(const vib_sparse *matrix, double *diagonal);

#endif
