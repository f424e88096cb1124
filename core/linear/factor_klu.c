/* LU on KLU. */
#include "core/linear/factor_backend.h"

#include "core/base/arena_limits.h"

#include <klu.h>

typedef struct klu_state {
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
} klu_state;

static void release(void *object)
{
    klu_state *state = object;
    klu_free_numeric(&state->numeric, &state->common);
    klu_free_symbolic(&state->symbolic, &state->common);
}

static bool succeeded(const vib_factor *factor)
{
    const klu_state *state = factor->state;
    if (state->common.status < KLU_OK) {
        vib_arena_mark_failed(factor->arena);
    }
    return state->common.status == KLU_OK;
}

static bool analyse(vib_factor *factor)
{
    const vib_sparse *matrix = factor->matrix;
    klu_state *state = factor->state = vib_alloc(factor->arena, 1, sizeof *state);
    if (!state || !klu_defaults(&state->common) || !vib_defer(factor->arena, release, state)) {
        return false;
    }
    int *order = vib_order_dense_rows(matrix, false, factor->arena);
    state->common.btf = order == NULL;
    state->symbolic = order ? klu_analyze_given(matrix->cols, matrix->start, matrix->row, order,
                                                order, &state->common)
                            : klu_analyze(matrix->cols, matrix->start, matrix->row, &state->common);
    if (!succeeded(factor) || vib_arena_failed(factor->arena)) {
        return false;
    }
    /* KLU predicts nothing for a given order, which exists only where most rows cause no fill. */
    const klu_symbolic *symbolic = state->symbolic;
    factor->entries = order ? vib_sparse_count(matrix) : symbolic->lnz + symbolic->unz;
    factor->flops = order ? factor->entries : symbolic->est_flops;
    return true;
}

/* Pivots afresh: klu_refactor would keep pivots that a change of active set has made tiny. */
static bool update(vib_factor *factor)
{
    const vib_sparse *matrix = factor->matrix;
    klu_state *state = factor->state;
    klu_free_numeric(&state->numeric, &state->common);
    state->numeric =
        klu_factor(matrix->start, matrix->row, matrix->value, state->symbolic, &state->common);
    return succeeded(factor);
}

static bool solve(vib_factor *factor, double *x)
{
    klu_state *state = factor->state;
    return klu_solve(state->symbolic, state->numeric, factor->matrix->cols, 1, x, &state->common);
}

const vib_factor_backend vib_klu_backend = {analyse, update, solve};
