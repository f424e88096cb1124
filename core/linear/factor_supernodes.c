#include "core/linear/factor_supernodes.h"

#include "core/base/arena_limits.h"
#include "core/linear/factor_cholmod.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <cblas.h>
#include <math.h>

/* Triangular solves use BLAS on panels from this width. */
enum { BLAS_WIDTH = 12 };

/* The upper triangle of the pattern of A + Aᵀ. */
static bool fold(vib_sparse *upper, const vib_sparse *matrix, vib_arena *arena)
{
    vib_triplets entries = {0};
    vib_triplets_reserve(&entries, vib_sparse_count(matrix), arena);
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            const int i = matrix->row[k];
            vib_triplets_add(&entries, i < j ? i : j, i < j ? j : i, 0, arena);
        }
    }
    return vib_triplets_finish(&entries, matrix->rows, matrix->cols, upper, NULL, arena);
}

static bool list_nodes(vib_supernodes *nodes, const cholmod_factor *l, vib_arena *arena)
{
    const int *first = l->super;
    const int *row_start = l->pi;
    nodes->count = (int)l->nsuper;
    nodes->order = l->Perm;
    nodes->node = vib_alloc(arena, nodes->count, sizeof *nodes->node);
    nodes->node_of = vib_alloc_ints(arena, (int64_t)l->n);
    if (!nodes->node || !nodes->node_of) {
        return false;
    }
    for (int s = 0; s < nodes->count; s++) {
        const vib_supernode node = {.first = first[s],
                                    .width = first[s + 1] - first[s],
                                    .height = row_start[s + 1] - row_start[s],
                                    .row = (const int *)l->s + row_start[s],
                                    .offset = nodes->size};
        nodes->node[s] = node;
        nodes->size += (int64_t)node.width * node.height;
        nodes->tallest = node.height > nodes->tallest ? node.height : nodes->tallest;
        for (int j = first[s]; j < first[s + 1]; j++) {
            nodes->node_of[j] = s;
        }
    }
    return true;
}

bool vib_supernodes_find(vib_supernodes *nodes, const vib_sparse *matrix, bool symmetric,
                         vib_arena *arena)
{
    vib_sparse upper = *matrix;
    vib_cholmod *cholmod = vib_cholmod_create(arena);
    if (!cholmod || (!symmetric && !fold(&upper, matrix, arena))) {
        return false;
    }
    /* Narrow panels get no dense kernels, so few zeros are worth storing to merge them. */
    cholmod->common.supernodal = CHOLMOD_SUPERNODAL;
    cholmod->common.nrelax[0] = 0;
    cholmod->common.zrelax[0] = 0.2;
    *nodes = (vib_supernodes){.flops = INFINITY, .entries = 1};
    if (!vib_cholmod_analyse(cholmod, &upper, false, arena)) {
        if (cholmod->common.status != CHOLMOD_TOO_LARGE) {
            vib_arena_mark_failed(arena);
        }
        return !vib_arena_failed(arena);
    }
    nodes->flops = cholmod->common.fl;
    nodes->entries = cholmod->common.lnz;
    cholmod_free_work(&cholmod->common);
    return list_nodes(nodes, cholmod->l, arena);
}

/* Of entry (i, j) of L, by bisection. */
static int64_t find_slot(const vib_supernodes *nodes, int i, int j)
{
    const vib_supernode *node = &nodes->node[nodes->node_of[j]];
    int low = i < node->first + node->width ? i - node->first : node->width;
    for (int high = node->height - 1; node->row[low] < i;) {
        const int middle = (low + high + 1) / 2;
        if (node->row[middle] <= i) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return node->offset + (int64_t)(j - node->first) * node->height + low;
}

int64_t *vib_supernodes_slots(const vib_supernodes *nodes, const vib_sparse *matrix, bool symmetric,
                              vib_arena *arena)
{
    int64_t *slots = vib_alloc(arena, vib_sparse_count(matrix), sizeof *slots);
    int *turn = vib_alloc_ints(arena, matrix->cols);
    if (!slots || !turn) {
        return NULL;
    }
    for (int k = 0; k < matrix->cols; k++) {
        turn[nodes->order[k]] = k;
    }
    for (int col = 0; col < matrix->cols; col++) {
        for (int k = matrix->start[col]; k < matrix->start[col + 1]; k++) {
            const int i = turn[matrix->row[k]];
            const int j = turn[col];
            slots[k] = symmetric && matrix->row[k] > col ? -1
                       : i >= j                          ? find_slot(nodes, i, j)
                                : find_slot(nodes, j, i) + (symmetric ? 0 : nodes->size);
        }
    }
    vib_release(arena, turn);
    return slots;
}

void vib_supernodes_solve_lower(const vib_supernodes *nodes, const double *panels, double *x,
                                double *work)
{
    for (const vib_supernode *node = nodes->node; node < nodes->node + nodes->count; node++) {
        const double *l = panels + node->offset;
        const int width = node->width;
        const int height = node->height;
        if (width < BLAS_WIDTH) {
            for (int k = 0; k < width; k++, l += height) {
                const double known = x[node->first + k];
                for (int i = k + 1; i < height; i++) {
                    x[node->row[i]] -= l[i] * known;
                }
            }
            continue;
        }
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, width, l, height,
                    x + node->first, 1);
        vib_fill(height - width, 0, work);
        cblas_dgemv(CblasColMajor, CblasNoTrans, height - width, width, 1, l + width, height,
                    x + node->first, 1, 1, work, 1);
        for (int i = width; i < height; i++) {
            x[node->row[i]] -= work[i - width];
        }
    }
}

void vib_supernodes_solve_upper(const vib_supernodes *nodes, const double *panels, double *x,
                                double *work)
{
    for (int s = nodes->count - 1; s >= 0; s--) {
        const vib_supernode *node = &nodes->node[s];
        const double *l = panels + node->offset;
        const int width = node->width;
        const int height = node->height;
        if (width < BLAS_WIDTH) {
            for (int k = width - 1; k >= 0; k--) {
                double sum = 0;
                for (int i = height - 1; i > k; i--) {
                    sum += l[(int64_t)k * height + i] * x[node->row[i]];
                }
                x[node->first + k] -= sum;
            }
            continue;
        }
        for (int i = width; i < height; i++) {
            work[i - width] = x[node->row[i]];
        }
        cblas_dgemv(CblasColMajor, CblasTrans, height - width, width, -1, l + width, height, work,
                    1, 1, x + node->first, 1);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasUnit, width, l, height,
                    x + node->first, 1);
    }
}
