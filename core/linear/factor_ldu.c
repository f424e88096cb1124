/* A = LDU without pivoting, by the left-looking supernodal method of Ng and Peyton (1993), which
 * CHOLMOD offers for positive definite matrices only. L and Uᵀ are the two sides, and each is
 * computed from the other in the same way. For LDLᵀ they are one. */
#include "core/linear/factor_backend.h"

#include "core/base/arena_limits.h"
#include "core/linear/factor_supernodes.h"

#include <cblas.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* The rounding error of a pivot, relative to the terms that make it up. */
#define NOISE (4 * DBL_EPSILON)

/* BLAS gets panels from this width and products from this size, this many columns at a time. */
enum { BLAS_WIDTH = 4, BLAS_PRODUCT = 400, CHUNK = 96 };

typedef struct ldu {
    vib_supernodes nodes;
    int sides;
    int64_t *slots;
    double *side[2];
    double *pivot;
    double *terms; /* the sum of the sizes of a pivot's terms, with its diagonal entry's sign */

    /* A finished supernode waits in the list of the next that it updates, from its row `done`. */
    int *head, *next, *done;
    int *place;               /* of a row, in the panel at hand */
    int *relative;            /* the same for each row of the supernode that updates it */
    double *scaled, *product; /* CHUNK columns of the tallest panel each */
    double *permuted;
} ldu;

static bool analyse(vib_factor *factor)
{
    const bool symmetric = factor->method == VIB_FACTOR_LDL;
    ldu *f = factor->state = vib_alloc(factor->arena, 1, sizeof *f);
    if (!f || !vib_supernodes_find(&f->nodes, factor->matrix, symmetric, factor->arena)) {
        return false;
    }
    f->sides = symmetric ? 1 : 2;
    factor->flops = f->sides * f->nodes.flops;
    factor->entries = f->sides * f->nodes.entries;
    return true;
}

/* Put off until the first factorisation, since the prediction may rule that out. */
static bool allocate(ldu *f, const vib_sparse *matrix, vib_arena *arena)
{
    const vib_supernodes *nodes = &f->nodes;
    if (!nodes->node) {
        vib_arena_mark_failed(arena);
        return false;
    }
    const int64_t block = (int64_t)nodes->tallest * (matrix->cols < CHUNK ? matrix->cols : CHUNK);
    f->side[0] = vib_alloc_reals(arena, f->sides * nodes->size);
    f->pivot = vib_alloc_reals(arena, matrix->cols);
    f->terms = vib_alloc_reals(arena, matrix->cols);
    f->permuted = vib_alloc_reals(arena, matrix->cols);
    f->place = vib_alloc_ints(arena, matrix->cols);
    f->relative = vib_alloc_ints(arena, nodes->tallest);
    f->head = vib_alloc_ints(arena, nodes->count);
    f->next = vib_alloc_ints(arena, nodes->count);
    f->done = vib_alloc_ints(arena, nodes->count);
    f->scaled = vib_alloc_reals(arena, block);
    f->product = vib_alloc_reals(arena, block);
    if (vib_arena_failed(arena)) {
        return false;
    }
    f->side[1] = f->side[0] + (f->sides - 1) * nodes->size;
    f->slots = vib_supernodes_slots(nodes, matrix, f->sides == 1, arena);
    return f->slots != NULL;
}

static inline double *column(const ldu *f, int side, const vib_supernode *node, int k)
{
    return f->side[side] + node->offset + (int64_t)k * node->height;
}

typedef struct range {
    int from, to;
} range;

/* What the finished columns `inner` of a panel take from the columns that its rows `outer` name,
 * from the first of those rows down: result = keep·result − side·D·otherᵀ. */
static void multiply(const ldu *f, int side, const vib_supernode *node, range inner, range outer,
                     double keep, double *result, int stride)
{
    const int count = outer.to - outer.from;
    for (int k = inner.from; k < inner.to; k++) {
        const double *other = column(f, 1 - side, node, k) + outer.from;
        double *scaled = f->scaled + (int64_t)(k - inner.from) * count;
        const double pivot = f->pivot[node->first + k];
        for (int j = 0; j < count; j++) {
            scaled[j] = pivot * other[j];
        }
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, node->height - outer.from, count,
                inner.to - inner.from, -1, column(f, side, node, inner.from) + outer.from,
                node->height, f->scaled, count, keep, result, stride);
}

static range chunk(int from, int end)
{
    return (range){from, end - from > CHUNK ? from + CHUNK : end};
}

static void update_by_blas(const ldu *f, int side, const vib_supernode *source, range outer,
                           const vib_supernode *target)
{
    for (range part = chunk(outer.from, outer.to); part.from < outer.to;
         part = chunk(part.to, outer.to)) {
        const int height = source->height - part.from;
        const int *target_row = f->relative + part.from;
        if (target_row[height - 1] - target_row[0] == height - 1) { /* no gaps to scatter over */
            multiply(f, side, source, (range){0, source->width}, part, 1,
                     column(f, side, target, target_row[0]) + target_row[0], target->height);
            continue;
        }
        multiply(f, side, source, (range){0, source->width}, part, 0, f->product, height);
        for (int j = 0; j < part.to - part.from; j++) {
            double *to = column(f, side, target, target_row[j]);
            const double *from = f->product + (int64_t)j * height;
            for (int i = j; i < height; i++) {
                to[target_row[i]] += from[i];
            }
        }
    }
}

static void update_by_loops(const ldu *f, int side, const vib_supernode *source, range outer,
                            const vib_supernode *target)
{
    const int *target_row = f->relative;
    for (int k = 0; k < source->width; k++) {
        const double *own = column(f, side, source, k);
        const double *other = column(f, 1 - side, source, k);
        for (int j = outer.from; j < outer.to; j++) {
            double *to = column(f, side, target, target_row[j]);
            const double factor = f->pivot[source->first + k] * other[j];
            for (int i = j; factor != 0 && i < source->height; i++) {
                to[target_row[i]] -= factor * own[i];
            }
        }
    }
}

static void enlist(const ldu *f, int s, int done)
{
    const vib_supernode *node = &f->nodes.node[s];
    if (done < node->height) {
        const int target = f->nodes.node_of[node->row[done]];
        f->done[s] = done;
        f->next[s] = f->head[target];
        f->head[target] = s;
    }
}

static void update_from(const ldu *f, int s, const vib_supernode *target)
{
    const vib_supernode *source = &f->nodes.node[s];
    range outer = {f->done[s], f->done[s]};
    while (outer.to < source->height && source->row[outer.to] < target->first + target->width) {
        outer.to++;
    }
    for (int i = outer.from; i < source->height; i++) {
        f->relative[i] = f->place[source->row[i]];
    }
    const int64_t work =
        (int64_t)source->width * (outer.to - outer.from) * (source->height - outer.from);
    for (int side = 0; side < f->sides; side++) {
        if (source->width > 1 && work >= BLAS_PRODUCT) {
            update_by_blas(f, side, source, outer, target);
        } else {
            update_by_loops(f, side, source, outer, target);
        }
    }
    enlist(f, s, outer.to);
}

/* Divides column k by its pivot. False if there is none. */
static bool eliminate(const ldu *f, const vib_supernode *node, int k)
{
    double *l = column(f, 0, node, k);
    double *u = column(f, 1, node, k);
    const double noise = NOISE * f->terms[node->first + k];
    const double pivot = f->pivot[node->first + k] = fabs(l[k]) > fabs(noise) ? l[k] : noise;
    const double inverse = 1 / pivot;
    for (int i = k + 1; i < node->height; i++) {
        const double lower = l[i] * inverse;
        double *terms = &f->terms[node->row[i]];
        *terms += copysign(lower * u[i], *terms);
        u[i] *= inverse;
        l[i] = lower;
    }
    return isfinite(inverse) && isfinite(pivot);
}

static bool factorise_narrow(const ldu *f, const vib_supernode *node, range columns)
{
    for (int k = columns.from; k < columns.to; k++) {
        if (!eliminate(f, node, k)) {
            return false;
        }
        for (int side = 0; side < f->sides; side++) {
            const double *own = column(f, side, node, k);
            for (int j = k + 1; j < columns.to; j++) {
                const double factor = f->pivot[node->first + k] * column(f, 1 - side, node, k)[j];
                double *to = column(f, side, node, j);
                for (int i = j; i < node->height; i++) {
                    to[i] -= factor * own[i];
                }
            }
        }
    }
    return true;
}

/* By halves, so that BLAS does nearly all the work. */
static bool factorise_panel(const ldu *f, const vib_supernode *node, range columns)
{
    if (columns.to - columns.from <= BLAS_WIDTH) {
        return factorise_narrow(f, node, columns);
    }
    const range left = {columns.from, (columns.from + columns.to) / 2};
    if (!factorise_panel(f, node, left)) {
        return false;
    }
    for (int side = 0; side < f->sides; side++) {
        for (range part = chunk(left.to, columns.to); part.from < columns.to;
             part = chunk(part.to, columns.to)) {
            multiply(f, side, node, left, part, 1, column(f, side, node, part.from) + part.from,
                     node->height);
        }
    }
    return factorise_panel(f, node, (range){left.to, columns.to});
}

static void load(const ldu *f, const vib_sparse *matrix)
{
    memset(f->side[0], 0, (size_t)(f->sides * f->nodes.size) * sizeof(double));
    for (int k = 0; k < vib_sparse_count(matrix); k++) {
        if (f->slots[k] >= 0) {
            f->side[0][f->slots[k]] = matrix->value[k];
        }
    }
    for (int s = 0; s < f->nodes.count; s++) {
        const vib_supernode *node = &f->nodes.node[s];
        f->head[s] = -1;
        for (int k = 0; k < node->width; k++) {
            f->terms[node->first + k] = column(f, 0, node, k)[k];
        }
    }
}

static bool update(vib_factor *factor)
{
    ldu *f = factor->state;
    if (!f->slots && !allocate(f, factor->matrix, factor->arena)) {
        return false;
    }
    load(f, factor->matrix);
    for (int s = 0; s < f->nodes.count; s++) {
        const vib_supernode *node = &f->nodes.node[s];
        for (int i = 0; f->head[s] >= 0 && i < node->height; i++) {
            f->place[node->row[i]] = i;
        }
        for (int source = f->head[s], next; source >= 0; source = next) {
            next = f->next[source];
            update_from(f, source, node);
        }
        if (!factorise_panel(f, node, (range){0, node->width})) {
            return false;
        }
        enlist(f, s, node->width);
    }
    factor->negative_pivots = 0;
    for (int j = 0; j < factor->matrix->cols; j++) {
        factor->negative_pivots += f->pivot[j] < 0;
    }
    return true;
}

static bool solve(vib_factor *factor, double *x)
{
    const ldu *f = factor->state;
    const int n = factor->matrix->cols;
    double *y = f->permuted;
    for (int k = 0; k < n; k++) {
        y[k] = x[f->nodes.order[k]];
    }
    vib_supernodes_solve_lower(&f->nodes, f->side[0], y, f->product);
    for (int k = 0; k < n; k++) {
        y[k] /= f->pivot[k];
    }
    vib_supernodes_solve_upper(&f->nodes, f->side[1], y, f->product);
    for (int k = 0; k < n; k++) {
        x[f->nodes.order[k]] = y[k];
    }
    return true;
}

const vib_factor_backend vib_ldu_backend = {analyse, update, solve};
