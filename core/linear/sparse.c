#include <vibench/sparse.h>

#include "core/base/arena_limits.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <cblas.h>
#include <limits.h>
#include <umfpack.h>

bool vib_triplets_reserve(vib_triplets *triplets, int64_t capacity, vib_arena *arena)
{
    if (capacity <= triplets->capacity) {
        return true;
    }
    if (capacity > INT_MAX) {
        vib_arena_mark_failed(arena);
        return false;
    }
    int *row = vib_resize(arena, triplets->row, capacity, sizeof *row);
    int *col = vib_resize(arena, triplets->col, capacity, sizeof *col);
    double *value = vib_resize(arena, triplets->value, capacity, sizeof *value);
    triplets->row = row ? row : triplets->row;
    triplets->col = col ? col : triplets->col;
    triplets->value = value ? value : triplets->value;
    if (!row || !col || !value) {
        return false;
    }
    triplets->capacity = (int)capacity;
    return true;
}

bool vib_triplets_add(vib_triplets *triplets, int row, int col, double value, vib_arena *arena)
{
    const int k = triplets->count;
    if (k >= triplets->capacity && !vib_triplets_reserve(triplets, 2 * (int64_t)k + 8, arena)) {
        return false;
    }
    triplets->row[k] = row;
    triplets->col[k] = col;
    triplets->value[k] = value;
    triplets->count++;
    return true;
}

void vib_triplets_release(vib_triplets *triplets, vib_arena *arena)
{
    vib_release(arena, triplets->row);
    vib_release(arena, triplets->col);
    vib_release(arena, triplets->value);
    *triplets = (vib_triplets){0};
}

bool vib_sparse_allocate(vib_sparse *matrix, int rows, int cols, int64_t capacity, vib_arena *arena)
{
    *matrix = (vib_sparse){.rows = rows,
                           .cols = cols,
                           .start = vib_alloc_ints(arena, (int64_t)cols + 1),
                           .row = vib_alloc_unset(arena, capacity, sizeof *matrix->row),
                           .value = vib_alloc_unset(arena, capacity, sizeof *matrix->value)};
    return matrix->start && matrix->row && matrix->value;
}

static bool allocate(vib_sparse *matrix, int rows, int cols, int count, int **slots,
                     vib_arena *arena)
{
    if (slots) {
        *slots = vib_alloc_ints(arena, count);
    }
    return vib_sparse_allocate(matrix, rows, cols, count, arena) && (!slots || *slots);
}

bool vib_sparse_compress(vib_sparse *matrix, int rows, int cols, const vib_triplets *triplets,
                         int **slots, vib_arena *arena)
{
    if (!allocate(matrix, rows, cols, triplets->count, slots, arena)) {
        return false;
    }
    if (triplets->count > 0 &&
        umfpack_di_triplet_to_col(rows, cols, triplets->count, triplets->row, triplets->col,
                                  triplets->value, matrix->start, matrix->row, matrix->value,
                                  slots ? *slots : NULL) != UMFPACK_OK) {
        vib_arena_mark_failed(arena);
        return false;
    }
    return true;
}

bool vib_sparse_like(vib_sparse *matrix, const vib_sparse *pattern, vib_arena *arena)
{
    double *value = vib_keep_reals(vib_sparse_count(pattern), pattern->value, arena);
    if (!value) {
        return false;
    }
    *matrix = *pattern;
    matrix->value = value;
    return true;
}

void vib_sparse_copy_values(const vib_sparse *from, vib_sparse *to)
{
    vib_copy(vib_sparse_count(from), from->value, to->value);
}

bool vib_sparse_transpose(vib_sparse *transpose, const vib_sparse *matrix, int **slots,
                          vib_arena *arena)
{
    const int count = vib_sparse_count(matrix);
    int *next = vib_alloc_ints(arena, matrix->rows);
    if (!next || !allocate(transpose, matrix->cols, matrix->rows, count, slots, arena)) {
        return false;
    }
    for (int k = 0; k < count; k++) {
        transpose->start[matrix->row[k] + 1]++;
    }
    for (int i = 0; i < matrix->rows; i++) {
        next[i] = transpose->start[i];
        transpose->start[i + 1] += transpose->start[i];
    }
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            const int slot = next[matrix->row[k]]++;
            transpose->row[slot] = j;
            transpose->value[slot] = matrix->value[k];
            if (slots) {
                (*slots)[k] = slot;
            }
        }
    }
    vib_release(arena, next);
    return true;
}

int vib_sparse_count(const vib_sparse *matrix)
{
    return matrix->start[matrix->cols];
}

double vib_sparse_column_square(const vib_sparse *matrix, int j)
{
    double square = 0;
    for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
        square += matrix->value[k] * matrix->value[k];
    }
    return square;
}

/* A full pattern's values are a dense matrix by columns. */
static bool suits_blas(const vib_sparse *matrix)
{
    const int count = vib_sparse_count(matrix);
    return count >= 64 && count == (int64_t)matrix->rows * matrix->cols;
}

void vib_sparse_apply(const vib_sparse *matrix, const double *x, double *y)
{
    vib_fill(matrix->rows, 0, y);
    vib_sparse_apply_add(matrix, x, y);
}

void vib_sparse_apply_add(const vib_sparse *matrix, const double *x, double *y)
{
    if (suits_blas(matrix)) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, matrix->rows, matrix->cols, 1, matrix->value,
                    matrix->rows, x, 1, 1, y, 1);
        return;
    }
    for (int j = 0; j < matrix->cols; j++) {
        vib_column_axpy(matrix, j, x[j], y);
    }
}

void vib_sparse_apply_transpose(const vib_sparse *matrix, const double *x, double *y)
{
    if (suits_blas(matrix)) {
        vib_fill(matrix->cols, 0, y);
        cblas_dgemv(CblasColMajor, CblasTrans, matrix->rows, matrix->cols, 1, matrix->value,
                    matrix->rows, x, 1, 1, y, 1);
        return;
    }
    for (int j = 0; j < matrix->cols; j++) {
        double sum = 0;
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            sum += matrix->value[k] * x[matrix->row[k]];
        }
        y[j] = sum;
    }
}
