#include "core/linear/factor_backend.h"

#include "core/linear/vector.h"

/* Dense kernels win on matrices this small or this full, and UMFPACK's fronts win over KLU from
 * the ratio at which CHOLMOD, too, turns supernodal. */
enum { DENSE_ORDER = 16, DENSE_ONE_IN = 4, FRONTAL_OPERATIONS_PER_ENTRY = 40 };

/* Measured: a dense kernel's operations in the time of one entry visited, and the visits to each
 * entry of the factors while they are made. */
enum { FLOPS_PER_VISIT = 24, VISITS_PER_ENTRY = 8 };

static const vib_factor_backend *const backends[] = {
    [VIB_FACTOR_LDL] = &vib_ldu_backend,        [VIB_FACTOR_LDU] = &vib_ldu_backend,
    [VIB_FACTOR_KLU] = &vib_klu_backend,        [VIB_FACTOR_UMFPACK] = &vib_umfpack_backend,
    [VIB_FACTOR_NORMAL] = &vib_cholmod_backend, [VIB_FACTOR_DENSE_LU] = &vib_lapack_backend,
};

static vib_factor *analyse(vib_factor_method method, const vib_sparse *matrix, vib_arena *arena)
{
    const vib_factor blank = {
        .backend = backends[method], .method = method, .matrix = matrix, .arena = arena};
    vib_factor *factor = vib_alloc_copy(arena, &blank, sizeof blank);
    return factor && (matrix->rows == 0 || factor->backend->analyse(factor)) ? factor : NULL;
}

static double operations_per_entry(const vib_factor *factor)
{
    return factor->entries > 0 ? factor->flops / factor->entries : 0;
}

vib_factor *vib_factor_create(vib_factor_method method, const vib_sparse *matrix, vib_arena *arena)
{
    if (method != VIB_FACTOR_LU) {
        return analyse(method, matrix, arena);
    }
    const int64_t n = matrix->cols;
    if (n <= DENSE_ORDER || DENSE_ONE_IN * (int64_t)vib_sparse_count(matrix) >= n * n) {
        return analyse(VIB_FACTOR_DENSE_LU, matrix, arena);
    }
    vib_factor *klu = analyse(VIB_FACTOR_KLU, matrix, arena);
    return klu && operations_per_entry(klu) > FRONTAL_OPERATIONS_PER_ENTRY
               ? analyse(VIB_FACTOR_UMFPACK, matrix, arena)
               : klu;
}

double vib_factor_flops(const vib_factor *factor)
{
    return factor->flops;
}

double vib_factor_entries(const vib_factor *factor)
{
    return factor->entries;
}

double vib_factor_work(double flops, double entries)
{
    return flops / FLOPS_PER_VISIT + VISITS_PER_ENTRY * entries;
}

int vib_factor_negative_pivots(const vib_factor *factor)
{
    return factor->negative_pivots;
}

bool vib_factor_update_shifted(vib_factor *factor, double shift)
{
    factor->shift = shift;
    factor->ready = factor->matrix->rows == 0 || factor->backend->update(factor);
    return factor->ready;
}

bool vib_factor_update(vib_factor *factor)
{
    return vib_factor_update_shifted(factor, 0);
}

bool vib_factor_solve(vib_factor *factor, double *x)
{
    const int n = factor->matrix->rows;
    return factor->ready && (n == 0 || factor->backend->solve(factor, x)) && vib_all_finite(n, x);
}
