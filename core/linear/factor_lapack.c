/* A sparse matrix factorised as a dense one. */
#include "core/linear/factor_backend.h"

#include "core/linear/dense.h"
#include "core/linear/vector.h"

static bool analyse(vib_factor *factor)
{
    const int64_t n = factor->matrix->cols;
    const vib_dense state = {.n = (int)n,
                             .stride = (int)n,
                             .value = vib_alloc_reals(factor->arena, n * n),
                             .pivots = vib_alloc_ints(factor->arena, n)};
    factor->state = vib_alloc_copy(factor->arena, &state, sizeof state);
    factor->entries = (double)(n * n);
    factor->flops = 2.0 / 3 * (double)n * factor->entries;
    return factor->state != NULL;
}

static bool update(vib_factor *factor)
{
    const vib_sparse *matrix = factor->matrix;
    const vib_dense *state = factor->state;
    const int n = matrix->cols;
    for (int j = 0; j < n; j++) {
        double *column = state->value + (int64_t)j * n;
        vib_fill(n, 0, column);
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            column[matrix->row[k]] = matrix->value[k];
        }
    }
    return vib_dense_factorise(state);
}

static bool solve(vib_factor *factor, double *x)
{
    vib_dense_solve(factor->state, x);
    return true;
}

const vib_factor_backend vib_lapack_backend = {analyse, update, solve};
