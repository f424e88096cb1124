/* Keeps K's whole pattern, so that one analysis serves every free set: a fixed unknown's row and
 * column become those of the identity. */
#include "core/linear/direct/storage.h"

#include "core/base/arena_limits.h"
#include "core/linear/factor.h"
#include "core/linear/structure.h"

typedef struct form {
    vib_sparse matrix;
    vib_factor *factor;
} form;

typedef struct sparse_storage {
    vib_storage base;
    vib_neighbour *system;
    vib_arena *arena;
    vib_factor_method lu_method;
    form symmetric, unpivoted, pivoted;
    form *chosen;
    signed char *by_role; /* 1 for a primal row, and −1 for a multiplier's */
} sparse_storage;

static const signed char *row_signs(const sparse_storage *sparse)
{
    return sparse->chosen == &sparse->symmetric ? sparse->system->symmetry.sign : sparse->by_role;
}

/* diag(sign)·(K + diag(shift)), or its upper triangle if that is symmetric. */
static void fill(const sparse_storage *sparse)
{
    const vib_sparse k = *sparse->system->k, matrix = sparse->chosen->matrix;
    const bool *is_free = sparse->system->is_free, whole = sparse->chosen != &sparse->symmetric;
    const signed char *sign = row_signs(sparse);
    int at = 0;
    for (int j = 0; j < k.cols; j++) {
        const int end = k.start[j + 1];
        int entry = k.start[j];
        for (; entry < end && k.row[entry] < j; entry++, at++) {
            const int i = matrix.row[at] = k.row[entry];
            matrix.value[at] = (is_free[i] & is_free[j]) * sign[i] * k.value[entry];
        }
        const double diagonal = entry < end && k.row[entry] == j ? k.value[entry++] : 0;
        matrix.row[at] = j;
        matrix.value[at++] = sign[j] * (is_free[j] ? diagonal + sparse->system->shift[j] : 1);
        for (; whole && entry < end; entry++, at++) {
            const int i = matrix.row[at] = k.row[entry];
            matrix.value[at] = (is_free[i] & is_free[j]) * sign[i] * k.value[entry];
        }
        matrix.start[j + 1] = at;
    }
}

static bool choose(sparse_storage *sparse, form *target, vib_factor_method method)
{
    const vib_sparse *k = sparse->system->k;
    sparse->chosen = target;
    if (!target->factor) {
        const int most = vib_sparse_count(k) / (target == &sparse->symmetric ? 2 : 1) + k->cols;
        if (!vib_sparse_allocate(&target->matrix, k->rows, k->cols, most, sparse->arena)) {
            return false;
        }
        fill(sparse);
        target->factor = vib_factor_create(method, &target->matrix, sparse->arena);
    }
    if (target->factor) {
        sparse->base.flops = vib_factor_flops(target->factor);
        sparse->base.entries = vib_factor_entries(target->factor);
    }
    return target->factor != NULL;
}

/* Once K has been unsymmetric it is taken to stay so, which saves an analysis. */
static bool analyse(vib_storage *self, bool may_skip_pivoting)
{
    sparse_storage *sparse = (sparse_storage *)self;
    vib_neighbour *system = sparse->system;
    self->pivoted = !may_skip_pivoting;
    if (self->pivoted) {
        return choose(sparse, &sparse->pivoted, sparse->lu_method);
    }
    return sparse->unpivoted.factor || !vib_symmetry_find(&system->symmetry, system->k)
               ? choose(sparse, &sparse->unpivoted, VIB_FACTOR_LDU)
               : choose(sparse, &sparse->symmetric, VIB_FACTOR_LDL);
}

static bool factorise(vib_storage *self)
{
    const sparse_storage *sparse = (sparse_storage *)self;
    const signed char *sign = row_signs(sparse);
    fill(sparse);
    const bool found = vib_factor_update(sparse->chosen->factor);
    int negative = 0;
    for (int j = 0; j < sparse->system->k->cols; j++) {
        negative += sign[j] < 0;
    }
    self->has_right_signs = negative == vib_factor_negative_pivots(sparse->chosen->factor);
    return found;
}

static bool solve(vib_storage *self, double *x)
{
    const sparse_storage *sparse = (sparse_storage *)self;
    const signed char *sign = row_signs(sparse);
    for (int j = 0; j < sparse->system->k->cols; j++) {
        x[j] *= sign[j];
    }
    return sparse->chosen->factor && vib_factor_solve(sparse->chosen->factor, x);
}

vib_storage *vib_sparse_storage_create(vib_neighbour *system, vib_linear_solver solver,
                                       vib_arena *arena)
{
    const sparse_storage sparse = {
        .base = {.analyse = analyse, .factorise = factorise, .solve = solve},
        .system = system,
        .arena = arena,
        .lu_method = solver == VIB_LINEAR_KLU       ? VIB_FACTOR_KLU
                     : solver == VIB_LINEAR_UMFPACK ? VIB_FACTOR_UMFPACK
                                                    : VIB_FACTOR_LU,
        .by_role = vib_alloc(arena, system->k->cols, 1)};
    for (int j = 0; sparse.by_role && j < system->k->cols; j++) {
        sparse.by_role[j] = j < system->primal ? 1 : -1;
    }
    return vib_alloc_copy(arena, &sparse, sizeof sparse);
}
