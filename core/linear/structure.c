#include "core/linear/structure.h"

#include "core/base/arena_limits.h"
#include "core/linear/vector.h"

#include <math.h>

/* Relative to the entries: room for rounding, and for finite differences. */
#define SLACK 1e-6

int vib_sparse_find(const vib_sparse *matrix, int i, int j)
{
    int low = matrix->start[j];
    for (int high = matrix->start[j + 1]; low < high;) {
        const int middle = low + (high - low) / 2;
        if (matrix->row[middle] < i) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < matrix->start[j + 1] && matrix->row[low] == i ? low : -1;
}

double vib_sparse_entry(const vib_sparse *matrix, int i, int j)
{
    const int k = vib_sparse_find(matrix, i, j);
    return k >= 0 ? matrix->value[k] : 0;
}

bool vib_column_is_mirrored(const vib_sparse *matrix, int j, double share, double noise)
{
    for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
        const double value = matrix->value[k];
        if (fabs(value - vib_sparse_entry(matrix, j, matrix->row[k])) >
            share * fabs(value) + noise) {
            return false;
        }
    }
    return true;
}

bool vib_is_symmetric(const vib_sparse *matrix)
{
    int j = 0;
    while (j < matrix->cols && vib_column_is_mirrored(matrix, j, VIB_MIRROR_TOLERANCE, 0)) {
        j++;
    }
    return j == matrix->cols;
}

bool vib_seems_symmetric(const vib_sparse *matrix)
{
    enum { SAMPLES = 16 };
    bool is_mirrored = vib_column_is_mirrored(matrix, matrix->cols - 1, SLACK, 0);
    for (int k = 0; k < SAMPLES && is_mirrored; k++) {
        is_mirrored = vib_column_is_mirrored(matrix, vib_sample(k, matrix->cols), SLACK, 0);
    }
    return is_mirrored;
}

vib_envelope vib_envelope_of(const vib_sparse *matrix)
{
    vib_envelope envelope = {0, 0};
    for (int j = 0; j < matrix->cols; j++) {
        const int first =
            matrix->start[j] < matrix->start[j + 1] ? matrix->row[matrix->start[j]] : j;
        const double height = first < j ? j - first + 1 : 1;
        envelope.entries += height;
        envelope.flops += height * height;
    }
    return envelope;
}

/* Where the pattern is symmetric, each column meets its mirrors in order. −1 if it is not. */
static int list_mirrored_pairs(const vib_sparse *matrix, int *cursor, vib_pair *pairs)
{
    const int *start = matrix->start, *row = matrix->row;
    int count = 0, below = 0;
    for (int j = 0; j < matrix->cols; j++) {
        int k = start[j];
        for (; k < start[j + 1] && row[k] < j; k++) {
            const int mirror = cursor[row[k]]++;
            if (mirror == start[row[k] + 1] || row[mirror] != j) {
                return -1;
            }
            pairs[count++] = (vib_pair){row[k], j, mirror, k};
        }
        cursor[j] = k + (k < start[j + 1] && row[k] == j);
        below += start[j + 1] - cursor[j];
    }
    return below == count ? count : -1;
}

static int list_any_pairs(const vib_sparse *matrix, vib_pair *pairs, vib_arena *arena)
{
    vib_sparse rows;
    if (!vib_sparse_transpose(&rows, matrix, NULL, arena)) {
        return -1;
    }
    int count = 0;
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1] && matrix->row[k] < j; k++) {
            pairs[count++] =
                (vib_pair){matrix->row[k], j, vib_sparse_find(matrix, j, matrix->row[k]), k};
        }
        for (int k = rows.start[j]; k < rows.start[j + 1] && rows.row[k] < j; k++) {
            if (vib_sparse_find(matrix, rows.row[k], j) < 0) {
                pairs[count++] =
                    (vib_pair){rows.row[k], j, vib_sparse_find(matrix, j, rows.row[k]), -1};
            }
        }
    }
    vib_sparse_release(&rows, arena);
    return count;
}

int vib_list_pairs(const vib_sparse *matrix, vib_pair **pairs, vib_arena *arena)
{
    int *cursor = vib_alloc_ints(arena, matrix->cols);
    *pairs = vib_alloc_unset(arena, vib_sparse_count(matrix), sizeof **pairs);
    if (!cursor || !*pairs) {
        return -1;
    }
    const int count = list_mirrored_pairs(matrix, cursor, *pairs);
    vib_release(arena, cursor);
    return count >= 0 ? count : list_any_pairs(matrix, *pairs, arena);
}

void vib_sparse_release(vib_sparse *matrix, vib_arena *arena)
{
    vib_release(arena, matrix->start);
    vib_release(arena, matrix->row);
    vib_release(arena, matrix->value);
}

void vib_sparse_gather_column(const vib_sparse *matrix, int j, int count, const int *chosen,
                              const int *place, double *column)
{
    const int first = matrix->start[j], end = matrix->start[j + 1];
    if (count == 0 ||
        (end - first > chosen[count - 1] && matrix->row[end - 1] == end - first - 1)) {
        for (int r = 0; r < count; r++) {
            column[r] = matrix->value[first + chosen[r]];
        }
        return;
    }
    vib_fill(count, 0, column);
    for (int k = first; k < end; k++) {
        if (place[matrix->row[k]] >= 0) {
            column[place[matrix->row[k]]] = matrix->value[k];
        }
    }
}

bool vib_has_monotone_pairs(const vib_sparse *matrix, double *diagonal)
{
    const double noise = SLACK * SLACK * vib_norm_max(vib_sparse_count(matrix), matrix->value);
    for (int j = 0; j < matrix->cols; j++) {
        diagonal[j] = vib_sparse_entry(matrix, j, j);
        if (diagonal[j] < -noise) {
            return false;
        }
    }
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            const int i = matrix->row[k];
            const double mean = (matrix->value[k] + vib_sparse_entry(matrix, j, i)) / 2;
            if (fabs(mean) >
                sqrt(fabs(diagonal[i] * diagonal[j])) + SLACK * fabs(matrix->value[k]) + noise) {
                return false;
            }
        }
    }
    return true;
}
