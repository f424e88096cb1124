/* Gathers the free rows and columns into a dense matrix. */
#include "core/linear/direct/storage.h"

#include "core/linear/dense.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

typedef struct dense_storage {
    vib_storage base;
    vib_neighbour *system;
    vib_arena *arena;
    vib_dense matrix; /* its values are allocated when first needed */
    int *unknown;     /* the free ones */
    int *place;       /* of each unknown among those, or −1 */
    double *packed;
} dense_storage;

static bool analyse(vib_storage *self, bool may_skip_pivoting)
{
    dense_storage *dense = (dense_storage *)self;
    vib_neighbour *system = dense->system;
    int n = 0;
    for (int j = 0; j < system->k->cols; j++) {
        dense->unknown[n] = j;
        dense->place[j] = system->is_free[j] ? n++ : -1;
    }
    dense->matrix.n = dense->matrix.stride = n;
    dense->matrix.cholesky = may_skip_pivoting && vib_symmetry_find(&system->symmetry, system->k) &&
                             system->symmetry.all_positive;
    self->pivoted = !dense->matrix.cholesky;
    self->entries = (self->pivoted ? 1 : 0.5) * n * n;
    self->flops = 2 * self->entries * n / 3;
    return true;
}

static bool factorise(vib_storage *self)
{
    dense_storage *dense = (dense_storage *)self;
    const vib_sparse *k = dense->system->k;
    const int n = dense->matrix.n;
    if (!dense->matrix.value) {
        dense->matrix.value =
            vib_alloc_unset(dense->arena, (int64_t)k->cols * k->cols, sizeof(double));
    }
    for (int c = 0; dense->matrix.value && c < n; c++) {
        const int j = dense->unknown[c];
        double *column = dense->matrix.value + (int64_t)c * n;
        vib_sparse_gather_column(k, j, n, dense->unknown, dense->place, column);
        column[c] += dense->system->shift[j];
    }
    return dense->matrix.value && vib_dense_factorise(&dense->matrix);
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

vib_storage *vib_dense_storage_create(vib_neighbour *system, vib_arena *arena)
{
    const int size = system->k->cols;
    const dense_storage dense = {.base = {analyse, factorise, solve, .has_right_signs = true},
                                 .system = system,
                                 .arena = arena,
                                 .unknown = vib_alloc_ints(arena, size),
                                 .place = vib_alloc_ints(arena, size),
                                 .matrix = {.pivots = vib_alloc_ints(arena, size)},
                                 .packed = vib_alloc_reals(arena, size)};
    return vib_alloc_copy(arena, &dense, sizeof dense);
}
