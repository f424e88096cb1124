/* Cholesky's factors of AAᵀ, on CHOLMOD. */
#include "core/linear/factor_cholmod.h"

#include "core/base/arena_limits.h"
#include "core/linear/factor_backend.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

/* An envelope with no more than this many times the entries leaves an ordering little to gain. */
#define BANDED 1.2

static void release(void *object)
{
    vib_cholmod *state = object;
    cholmod_free_factor(&state->l, &state->common);
    cholmod_free_dense(&state->solution, &state->common);
    cholmod_free_dense(&state->work_y, &state->common);
    cholmod_free_dense(&state->work_e, &state->common);
    cholmod_finish(&state->common);
}

/* A positive status is a warning, such as "not positive definite". With valid input, a negative
 * one means too little memory or too large an index. */
static bool had_memory(const vib_factor *factor)
{
    const vib_cholmod *state = factor->state;
    if (state->common.status < CHOLMOD_OK) {
        vib_arena_mark_failed(factor->arena);
    }
    return state->common.status >= CHOLMOD_OK;
}

vib_cholmod *vib_cholmod_create(vib_arena *arena)
{
    vib_cholmod *state = vib_alloc(arena, 1, sizeof *state);
    if (!state || !cholmod_start(&state->common) || !vib_defer(arena, release, state)) {
        return NULL;
    }
    state->common.print = 0;
    return state;
}

bool vib_cholmod_analyse(vib_cholmod *state, const vib_sparse *matrix, bool normal,
                         vib_arena *arena)
{
    state->view = (cholmod_sparse){.nrow = (size_t)matrix->rows,
                                   .ncol = (size_t)matrix->cols,
                                   .nzmax = (size_t)vib_sparse_count(matrix),
                                   .p = matrix->start,
                                   .i = matrix->row,
                                   .x = matrix->value,
                                   .stype = !normal,
                                   .itype = CHOLMOD_INT,
                                   .xtype = CHOLMOD_REAL,
                                   .dtype = CHOLMOD_DOUBLE,
                                   .sorted = true,
                                   .packed = true};
    const bool is_banded = !normal && matrix->cols >= VIB_DEAR_ORDERING &&
                           vib_envelope_of(matrix).entries <= BANDED * vib_sparse_count(matrix);
    int *order = normal || is_banded ? NULL : vib_order_dense_rows(matrix, true, arena);
    if (order || is_banded) {
        state->common.nmethods = 1;
        state->common.method[0].ordering = order ? CHOLMOD_GIVEN : CHOLMOD_NATURAL;
        state->common.postorder = state->common.supernodal == CHOLMOD_SUPERNODAL;
    }
    state->l = cholmod_analyze_p(&state->view, order, NULL, 0, &state->common);
    return state->l && state->common.status >= CHOLMOD_OK && !vib_arena_failed(arena);
}

static bool analyse(vib_factor *factor)
{
    vib_cholmod *state = factor->state = vib_cholmod_create(factor->arena);
    if (!state) {
        return false;
    }
    state->common.quick_return_if_not_posdef = true;
    state->common.supernodal = CHOLMOD_SUPERNODAL; /* only that solve reuses its workspace */
    const bool analysed = vib_cholmod_analyse(state, factor->matrix, true, factor->arena);
    factor->flops = state->common.fl;
    factor->entries = state->common.lnz;
    return had_memory(factor) && analysed;
}

static bool update(vib_factor *factor)
{
    vib_cholmod *state = factor->state;
    double shift[2] = {factor->shift, 0};
    cholmod_factorize_p(&state->view, shift, NULL, 0, state->l, &state->common);
    return had_memory(factor) && state->l->minor == state->l->n;
}

static bool solve(vib_factor *factor, double *x)
{
    vib_cholmod *state = factor->state;
    const size_t n = state->l->n;
    cholmod_dense b = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = x, .xtype = CHOLMOD_REAL};
    cholmod_solve2(CHOLMOD_A, state->l, &b, NULL, &state->solution, NULL, &state->work_y,
                   &state->work_e, &state->common);
    if (!had_memory(factor)) {
        return false;
    }
    vib_copy(factor->matrix->rows, state->solution->x, x);
    return true;
}

const vib_factor_backend vib_cholmod_backend = {analyse, update, solve};
