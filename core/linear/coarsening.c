#include "core/linear/coarsening.h"

#include "core/base/arena_limits.h"
#include "core/linear/structure.h"

/* Ruge and Stüben's threshold: a negative entry is strong beside the column's most negative. */
#define STRONG 0.25

enum { UNDECIDED = -2, FINE = -1 };

/* Entries below this are strong. */
static inline double threshold(const vib_sparse *a, int j)
{
    double least = 0;
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        least = a->value[k] < least ? a->value[k] : least;
    }
    return STRONG * least;
}

/* A greedy independent set of the strong entries. Returns its size. */
static int choose_coarse(const vib_sparse *a, int *coarse)
{
    int count = 0;
    for (int j = 0; j < a->cols; j++) {
        coarse[j] = UNDECIDED;
    }
    for (int j = 0; j < a->cols; j++) {
        if (coarse[j] != UNDECIDED) {
            continue;
        }
        const double strong = threshold(a, j);
        coarse[j] = strong < 0 ? count++ : FINE;
        for (int k = a->start[j]; k < a->start[j + 1]; k++) {
            if (a->value[k] < strong && coarse[a->row[k]] == UNDECIDED) {
                coarse[a->row[k]] = FINE;
            }
        }
    }
    return count;
}

/* Direct interpolation: the coarse neighbours stand in for all. Returns the column's end. */
static int interpolate(const vib_sparse *a, const int *coarse, int j, const vib_sparse *r, int at)
{
    if (coarse[j] >= 0) {
        r->row[at] = coarse[j];
        r->value[at] = 1;
        return at + 1;
    }
    const int first = at;
    const double strong = STRONG * threshold(a, j);
    double negative = 0, positive = 0, kept = 0;
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        const double value = a->value[k];
        negative += value < 0 ? value : 0;
        positive += value > 0 ? value : 0;
        if (value < strong && coarse[a->row[k]] >= 0) {
            r->row[at] = coarse[a->row[k]];
            r->value[at++] = value;
            kept += value;
        }
    }
    const double factor = -negative / (positive * kept);
    for (int k = first; k < at; k++) {
        r->value[k] *= factor;
    }
    return at;
}

/* Column c of PᵀAP, from `at` on. `slot` has where each row was last put. Returns the end. */
static int multiply_column(const vib_sparse *a, const vib_sparse *p, const vib_coarsening *result,
                           int c, int *restrict slot, int at)
{
    const vib_sparse r = result->restriction, product = result->matrix;
    const int first = at;
    for (int in_p = p->start[c]; in_p < p->start[c + 1]; in_p++) {
        const int j = p->row[in_p];
        for (int in_a = a->start[j], a_end = a->start[j + 1]; in_a < a_end; in_a++) {
            const int i = a->row[in_a];
            const double value = a->value[in_a] * p->value[in_p];
            for (int in_r = r.start[i], r_end = r.start[i + 1]; in_r < r_end; in_r++) {
                const int row = r.row[in_r];
                if (slot[row] <= first) {
                    product.row[at] = row;
                    product.value[at] = value * r.value[in_r];
                    slot[row] = ++at;
                } else {
                    product.value[slot[row] - 1] += value * r.value[in_r];
                }
            }
        }
    }
    return at;
}

static bool multiply(vib_coarsening *result, const vib_sparse *a, int most_entries,
                     vib_arena *arena)
{
    const int count = result->restriction.rows;
    vib_sparse *product = &result->matrix, p;
    int *slot = vib_alloc_ints(arena, count);
    if (!slot ||
        !vib_sparse_allocate(product, count, count, (int64_t)most_entries + count, arena) ||
        !vib_sparse_transpose(&p, &result->restriction, NULL, arena)) {
        return false;
    }
    for (int c = 0; c < count; c++) {
        product->start[c + 1] = multiply_column(a, &p, result, c, slot, product->start[c]);
        if (product->start[c + 1] > most_entries) {
            return false;
        }
    }
    vib_release(arena, slot);
    vib_sparse_release(&p, arena);
    return true;
}

bool vib_coarsen(vib_coarsening *result, const vib_sparse *a, int most_entries, vib_arena *arena)
{
    vib_sparse *r = &result->restriction;
    result->coarse = vib_alloc_ints(arena, a->cols);
    if (!result->coarse || !vib_sparse_allocate(r, 0, a->cols, vib_sparse_count(a), arena)) {
        return false;
    }
    r->rows = choose_coarse(a, result->coarse);
    for (int j = 0; j < a->cols; j++) {
        r->start[j + 1] = interpolate(a, result->coarse, j, r, r->start[j]);
    }
    return multiply(result, a, most_entries, arena);
}
