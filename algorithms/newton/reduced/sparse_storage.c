/* Keeps K's whole pattern, so that one analysis serves every free set: a fixed unknown's row and
 * column become those of the identity. */
#include "algorithms/newton/reduced/storage.h"

#include "algorithms/newton/reduced/symmetry.h"
#include "core/base/arena_limits.h"
#include "core/linear/factor.h"
#include "core/linear/structure.h"

typedef struct form {
    vib_sparse matrix;
    vib_factor *factor;
} form;

typedef struct sparse_storage {
    vib_storage base;
    const vib_linear_mcp *mcp;
    vib_arena *arena;
    vib_factor_method lu_method;
    vib_symmetry signs;
    form symmetric, unpivoted, pivoted;
    form *chosen;
    bool is_unsymmetric; /* K has been, once */
} sparse_storage;

/* The upper triangle of diag(sign)·(K + diag(shift)); with no signs, the whole matrix. A NULL
 * `is_free` frees all. */
static void fill(const vib_linear_mcp *mcp, const bool *is_free, const signed char *sign,
                 vib_sparse *matrix)
{
    const vib_sparse *k = &mcp->k;
    int at = 0;
    for (int j = 0; j < k->cols; j++) {
        const int end = k->start[j + 1];
        int entry = k->start[j];
        for (; entry < end && k->row[entry] < j; entry++, at++) {
            const int i = matrix->row[at] = k->row[entry];
            matrix->value[at] =
                (!is_free || is_free[i] & is_free[j]) * (sign ? sign[i] : 1) * k->value[entry];
        }
        const double diagonal = entry < end && k->row[entry] == j ? k->value[entry++] : 0;
        matrix->row[at] = j;
        matrix->value[at++] =
            !is_free || is_free[j] ? (sign ? sign[j] : 1) * (diagonal + mcp->shift[j]) : 1;
        for (; !sign && entry < end; entry++, at++) {
            const int i = matrix->row[at] = k->row[entry];
            matrix->value[at] = (!is_free || is_free[i] & is_free[j]) * k->value[entry];
        }
        matrix->start[j + 1] = at;
    }
}

static bool prepare_form(sparse_storage *sparse, form *target, vib_factor_method method,
                         const bool *is_free, const signed char *sign)
{
    const vib_sparse *k = &sparse->mcp->k;
    if (!target->factor) {
        const int most = vib_sparse_count(k) / (sign ? 2 : 1) + k->cols;
        vib_sparse_allocate(&target->matrix, k->rows, k->cols, most, sparse->arena);
    }
    if (vib_arena_failed(sparse->arena)) {
        return false;
    }
    fill(sparse->mcp, is_free, sign, &target->matrix);
    if (!target->factor) {
        target->factor = vib_factor_create(method, &target->matrix, sparse->arena);
    }
    sparse->chosen = target;
    return target->factor != NULL;
}

/* Chooses, fills and analyses the cheapest form that is still allowed. */
static bool prepare(sparse_storage *sparse, const bool *is_free)
{
    const vib_linear_mcp *mcp = sparse->mcp;
    sparse->base.pivoted = !sparse->base.symmetry;
    if (sparse->base.pivoted) {
        return prepare_form(sparse, &sparse->pivoted, sparse->lu_method, is_free, NULL);
    }
    sparse->is_unsymmetric = sparse->is_unsymmetric || !vib_symmetry_find(&sparse->signs, &mcp->k);
    if (sparse->is_unsymmetric) {
        return prepare_form(sparse, &sparse->unpivoted, VIB_FACTOR_LDU, is_free, NULL);
    }
    const bool definite = sparse->signs.all_positive && mcp->size == mcp->problem->n;
    return prepare_form(sparse, &sparse->symmetric, definite ? VIB_FACTOR_CHOLESKY : VIB_FACTOR_LDL,
                        is_free, sparse->signs.sign);
}

static bool factorise(vib_storage *self, const bool *is_free)
{
    sparse_storage *sparse = (sparse_storage *)self;
    return prepare(sparse, is_free) && vib_factor_update(sparse->chosen->factor);
}

static double flops(vib_storage *self)
{
    sparse_storage *sparse = (sparse_storage *)self;
    const bool is_analysed = (sparse->chosen && sparse->chosen->factor) || prepare(sparse, NULL);
    return is_analysed ? vib_factor_flops(sparse->chosen->factor) : 0;
}

static bool solve(vib_storage *self, double *x)
{
    const sparse_storage *sparse = (sparse_storage *)self;
    for (int j = 0; sparse->chosen == &sparse->symmetric && j < sparse->mcp->size; j++) {
        x[j] *= sparse->signs.sign[j];
    }
    return vib_factor_solve(sparse->chosen->factor, x);
}

vib_storage *vib_sparse_storage_create(const vib_linear_mcp *mcp, vib_linear_solver solver,
                                       vib_arena *arena)
{
    sparse_storage sparse = {.base = {.factorise = factorise, .solve = solve, .flops = flops},
                             .mcp = mcp,
                             .arena = arena,
                             .lu_method = solver == VIB_LINEAR_KLU       ? VIB_FACTOR_KLU
                                          : solver == VIB_LINEAR_UMFPACK ? VIB_FACTOR_UMFPACK
                                                                         : VIB_FACTOR_LU};
    vib_symmetry_init(&sparse.signs, mcp->size, arena);
    return vib_alloc_copy(arena, &sparse, sizeof sparse);
}
