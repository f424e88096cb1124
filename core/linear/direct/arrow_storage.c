/* Block elimination for a vib_arrow. Without the leaves the matrix is
 *
 *     ( E  B )  trunk
 *     ( C  D )  branches, D diagonal
 *
 * and E − BD⁻¹C takes one dense product and one small LU. */
#include "core/linear/direct/storage.h"

#include "core/linear/column.h"
#include "core/linear/dense.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <cblas.h>

enum { ROWS_IN_CACHE = 4096, CACHE_LINE = 64 };

/* GCC drops calls to a function that does nothing but prefetch. */
#define PREFETCHER __attribute__((always_inline)) static inline void

typedef struct arrow_storage {
    vib_storage base;
    const vib_neighbour *system;
    vib_arrow form;
    const bool *is_free;
    double *inverse; /* of a free leaf's pivot, and otherwise 0 */
    double *tall;    /* E above C */
    double *wide;    /* BD⁻¹, with D⁻¹ as one more row */
    double *packed;  /* a vector by places */
    int *cursor;     /* in each trunk column */
    int *pivots;
} arrow_storage;

static vib_dense trunk_block(const arrow_storage *arrow)
{
    const int trunk = arrow->form.trunk;
    return (vib_dense){trunk, trunk + arrow->form.branches, arrow->tall, arrow->pivots, false};
}

static void invert_leaves(const arrow_storage *arrow)
{
    const vib_neighbour *system = arrow->system;
    for (int j = 0; j < system->k->cols; j++) {
        const bool is_pivot = arrow->form.place[j] < 0 && arrow->is_free[j];
        arrow->inverse[j] =
            is_pivot ? 1 / (vib_sparse_entry(system->k, j, j) + system->shift[j]) : 0;
    }
}

static inline void add_at(const arrow_storage *arrow, int i, double value, int last, double *column)
{
    const int place = arrow->form.place[i];
    if (place >= 0 && arrow->is_free[i]) {
        column[place < last ? place : last] += value;
    }
}

/* Columns of the Schur complement have rows 0 to `last`. A branch's only entry past the trunk is
 * its diagonal, which so lands in `last`. Returns the first entry of K still to add. */
static int begin_column(const arrow_storage *arrow, int place, int last, double *column)
{
    const int j = arrow->form.unknown[place];
    vib_fill(last + 1, 0, column);
    column[place < last ? place : last] = arrow->is_free[j] ? arrow->system->shift[j] : 1;
    return arrow->system->k->start[arrow->is_free[j] ? j : j + 1];
}

/* Adds the entries of K's column from `entry` on that lie above `row_end`; returns the next. */
static int extend_column(const arrow_storage *arrow, int place, int entry, int row_end, int last,
                         double *column)
{
    const vib_sparse *k = arrow->system->k;
    const int end = k->start[arrow->form.unknown[place] + 1];
    for (; entry < end && k->row[entry] < row_end; entry++) {
        const int row = k->row[entry];
        if (arrow->inverse[row] == 0) {
            add_at(arrow, row, k->value[entry], last, column);
            continue;
        }
        const double factor = -k->value[entry] * arrow->inverse[row];
        for (int at = k->start[row]; at < k->start[row + 1]; at++) {
            add_at(arrow, k->row[at], factor * k->value[at], last, column);
        }
    }
    return entry;
}

PREFETCHER prefetch(const void *first, const void *end)
{
    for (const char *line = first; line < (const char *)end; line += CACHE_LINE) {
        __builtin_prefetch(line);
    }
}

/* The trunk visits a band's leaves in strides, which the processor would not foresee. */
PREFETCHER prefetch_band(const arrow_storage *arrow, int first)
{
    const vib_sparse *k = arrow->system->k;
    const int end = first + ROWS_IN_CACHE < k->cols ? first + ROWS_IN_CACHE : k->cols;
    prefetch(k->start + first, k->start + end);
    prefetch(k->row + k->start[first], k->row + k->start[end]);
    prefetch(k->value + k->start[first], k->value + k->start[end]);
    prefetch(arrow->inverse + first, arrow->inverse + end);
    prefetch(arrow->form.place + first, arrow->form.place + end);
}

/* Each trunk column runs through all of K, so they go together, one band of rows at a time. */
static void condense_trunk(const arrow_storage *arrow)
{
    const int trunk = arrow->form.trunk;
    const int height = trunk + arrow->form.branches;
    for (int place = 0; place < trunk; place++) {
        arrow->cursor[place] =
            begin_column(arrow, place, height - 1, arrow->tall + (int64_t)place * height);
    }
    for (int row = 0; row < arrow->system->k->cols; row += ROWS_IN_CACHE) {
        prefetch_band(arrow, row);
        for (int place = 0; place < trunk; place++) {
            arrow->cursor[place] =
                extend_column(arrow, place, arrow->cursor[place], row + ROWS_IN_CACHE, height - 1,
                              arrow->tall + (int64_t)place * height);
        }
    }
}

static void condense_branches(const arrow_storage *arrow)
{
    const int trunk = arrow->form.trunk;
    for (int place = trunk; place < trunk + arrow->form.branches; place++) {
        double *column = arrow->wide + (int64_t)(place - trunk) * (trunk + 1);
        const int entry = begin_column(arrow, place, trunk, column);
        extend_column(arrow, place, entry, arrow->system->k->cols, trunk, column);
        column[trunk] = 1 / column[trunk];
        vib_scale(trunk, column[trunk], column);
    }
}

static bool analyse(vib_storage *self, bool may_skip_pivoting)
{
    (void)may_skip_pivoting;
    const arrow_storage *arrow = (arrow_storage *)self;
    const double trunk = arrow->form.trunk;
    self->entries = vib_sparse_count(arrow->system->k);
    self->flops = 2 * trunk * trunk * (arrow->form.branches + trunk / 3);
    return true;
}

static bool factorise(vib_storage *self)
{
    arrow_storage *arrow = (arrow_storage *)self;
    const int trunk = arrow->form.trunk;
    const int height = trunk + arrow->form.branches;
    invert_leaves(arrow);
    condense_trunk(arrow);
    condense_branches(arrow);
    if (trunk == 0) {
        return true;
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, trunk, trunk, arrow->form.branches, -1,
                arrow->wide, trunk + 1, arrow->tall + trunk, height, 1, arrow->tall, height);
    const vib_dense block = trunk_block(arrow);
    return vib_dense_factorise(&block);
}

static void solve_packed(const arrow_storage *arrow)
{
    const int trunk = arrow->form.trunk;
    const int branches = arrow->form.branches;
    double *rest = arrow->packed + trunk;
    if (trunk > 0) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, trunk, branches, -1, arrow->wide, trunk + 1, rest,
                    1, 1, arrow->packed, 1);
        const vib_dense block = trunk_block(arrow);
        vib_dense_solve(&block, arrow->packed);
        cblas_dgemv(CblasColMajor, CblasNoTrans, branches, trunk, -1, arrow->tall + trunk,
                    trunk + branches, arrow->packed, 1, 1, rest, 1);
    }
    for (int b = 0; b < branches; b++) {
        rest[b] *= arrow->wide[(int64_t)b * (trunk + 1) + trunk];
    }
}

static bool solve(vib_storage *self, double *x)
{
    const arrow_storage *arrow = (arrow_storage *)self;
    const vib_sparse *k = arrow->system->k;
    const int height = arrow->form.trunk + arrow->form.branches;
    for (int j = 0; j < k->cols; j++) {
        if (arrow->inverse[j] != 0) {
            const double own = x[j];
            vib_column_axpy(k, j, -own * arrow->inverse[j], x);
            x[j] = own;
        }
    }
    for (int place = 0; place < height; place++) {
        const int j = arrow->form.unknown[place];
        arrow->packed[place] = arrow->is_free[j] ? x[j] : 0;
    }
    solve_packed(arrow);
    for (int place = 0; place < height; place++) {
        vib_column_axpy(k, arrow->form.unknown[place], -arrow->packed[place], x);
    }
    for (int j = 0; j < k->cols; j++) {
        const int place = arrow->form.place[j];
        x[j] = place < 0 ? x[j] * arrow->inverse[j] : arrow->packed[place];
    }
    return vib_all_finite(k->cols, x);
}

vib_storage *vib_arrow_storage_create(const vib_neighbour *system, const vib_arrow *form,
                                      vib_arena *arena)
{
    const int64_t trunk = form->trunk;
    const arrow_storage arrow = {
        .base = {.analyse = analyse, .factorise = factorise, .solve = solve},
        .system = system,
        .is_free = system->is_free,
        .form = *form,
        .inverse = vib_alloc_reals(arena, system->k->cols),
        .tall = vib_alloc_reals(arena, trunk * (trunk + form->branches)),
        .wide = vib_alloc_reals(arena, (trunk + 1) * form->branches),
        .packed = vib_alloc_reals(arena, trunk + form->branches),
        .cursor = vib_alloc_ints(arena, trunk),
        .pivots = vib_alloc_ints(arena, trunk)};
    return vib_alloc_copy(arena, &arrow, sizeof arrow);
}
