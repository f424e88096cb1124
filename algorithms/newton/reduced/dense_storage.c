/* Gathers the free rows and columns into a dense matrix. */
#include "algorithms/newton/reduced/storage.h"

#include "core/linear/dense.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

typedef struct dense_storage {
    vib_storage base;
    const vib_linear_mcp *mcp;
    vib_dense matrix;
    int *unknown; /* the free ones */
    int *place;   /* of each unknown among those, or −1 */
    double *packed;
} dense_storage;

static void gather(const dense_storage *dense)
{
    const vib_sparse *k = &dense->mcp->k;
    for (int c = 0; c < dense->matrix.n; c++) {
        const int j = dense->unknown[c];
        double *column = dense->matrix.value + (int64_t)c * dense->matrix.n;
        vib_sparse_gather_column(k, j, dense->matrix.n, dense->unknown, dense->place, column);
        column[c] += dense->mcp->shift[j];
    }
}

static bool is_symmetric(const dense_storage *dense)
{
    const int64_t n = dense->matrix.n;
    for (int64_t c = 0; c < n; c++) {
        for (int64_t r = 0; r < c; r++) {
            if (dense->matrix.value[c * n + r] != dense->matrix.value[r * n + c]) {
                return false;
            }
        }
    }
    return true;
}

static bool factorise(vib_storage *self, const bool *is_free)
{
    dense_storage *dense = (dense_storage *)self;
    int n = 0;
    for (int j = 0; j < dense->mcp->size; j++) {
        dense->unknown[n] = j;
        dense->place[j] = is_free[j] ? n++ : -1;
    }
    dense->matrix.n = dense->matrix.stride = n;
    gather(dense);
    self->pivoted = !self->symmetry || !is_symmetric(dense);
    dense->matrix.cholesky = !self->pivoted;
    return vib_dense_factorise(&dense->matrix);
}

static bool solve(vib_storage *self, double *x)
{
    const dense_storage *dense = (dense_storage *)self;
    const int n = dense->matrix.n;
    for (int r = 0; r < n; r++) {
        dense->packed[r] = x[dense->unknown[r]];
    }
    vib_dense_solve(&dense->matrix, dense->packed);
    for (int r = 0; r < n; r++) {
        x[dense->unknown[r]] = dense->packed[r];
    }
    return vib_all_finite(n, dense->packed);
}

vib_storage *vib_dense_storage_create(const vib_linear_mcp *mcp, vib_arena *arena)
{
    const int64_t size = mcp->size;
    const dense_storage dense = {.base = {.factorise = factorise, .solve = solve},
                                 .mcp = mcp,
                                 .unknown = vib_alloc_ints(arena, size),
                                 .place = vib_alloc_ints(arena, size),
                                 .matrix = {.value = vib_alloc_reals(arena, size * size),
                                            .pivots = vib_alloc_ints(arena, size)},
                                 .packed = vib_alloc_reals(arena, size)};
    return vib_alloc_copy(arena, &dense, sizeof dense);
}
