#include "algorithms/pivoting/scaled_mcp.h"

#include "core/linear/ruiz.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>

enum { EQUILIBRATION_PASSES = 4 };

/* `unit` follows `row_scale` in memory. The bounds are not set yet, and serve as scratch. */
static void equilibrate(vib_scaled_mcp *mcp)
{
    const int n = mcp->n;
    const vib_ruiz ruiz = {2 * n, mcp->row_scale, mcp->low, true};
    mcp->unit = mcp->row_scale + n;
    vib_fill(2 * n, 1, ruiz.scale);
    for (int pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
        vib_fill(2 * n, 0, ruiz.largest);
        vib_ruiz_measure(&ruiz, mcp->original->matrix, 0, n, n);
        vib_ruiz_rescale(&ruiz);
    }
}

static void scale_and_mirror(const vib_scaled_mcp *mcp, vib_triplets *entries, vib_arena *arena)
{
    for (int k = entries->count - 1; k >= 0; k--) {
        const int i = entries->row[k];
        const int j = entries->col[k];
        const double value = entries->value[k] *= mcp->row_scale[i] * mcp->unit[j];
        if (mcp->mirror[i]) {
            vib_triplets_add(entries, mcp->mirror[i], j, -value, arena);
        }
        if (mcp->mirror[j]) {
            vib_triplets_add(entries, i, mcp->mirror[j], -value, arena);
        }
        if (mcp->mirror[i] && mcp->mirror[j]) {
            vib_triplets_add(entries, mcp->mirror[i], mcp->mirror[j], value, arena);
        }
    }
    for (int i = 0; i < mcp->n; i++) {
        mcp->q[i] = mcp->row_scale[i] * mcp->original->q[i];
        if (mcp->mirror[i]) {
            mcp->q[mcp->mirror[i]] = -mcp->q[i];
        }
    }
}

bool vib_scaled_mcp_init(vib_scaled_mcp *mcp, const vib_pivoting_problem *original,
                         vib_arena *arena)
{
    const int n = original->matrix->cols;
    *mcp = (vib_scaled_mcp){.original = original,
                            .n = n,
                            .size = n,
                            .q = vib_alloc_reals(arena, 2 * n),
                            .low = vib_alloc_reals(arena, 2 * n),
                            .high = vib_alloc_reals(arena, 2 * n),
                            .row_scale = vib_alloc_reals(arena, 2 * n),
                            .mirror = vib_alloc_ints(arena, n)};
    vib_triplets entries = {0};
    vib_triplets_add_sparse(&entries, original->matrix, arena);
    if (vib_arena_failed(arena)) {
        return false;
    }
    for (int i = 0; i < n; i++) {
        mcp->mirror[i] = isinf(original->low[i]) && isinf(original->high[i]) ? mcp->size++ : 0;
    }
    equilibrate(mcp);
    scale_and_mirror(mcp, &entries, arena);
    return vib_triplets_finish(&entries, mcp->size, mcp->size, &mcp->matrix, NULL, arena);
}

void vib_scaled_mcp_bound(vib_scaled_mcp *mcp, bool split)
{
    for (int i = 0; i < mcp->n; i++) {
        mcp->low[i] = split && mcp->mirror[i] ? 0 : mcp->original->low[i] / mcp->unit[i];
        mcp->high[i] = mcp->original->high[i] / mcp->unit[i];
    }
    vib_fill(mcp->size - mcp->n, 0, mcp->low + mcp->n);
    vib_fill(mcp->size - mcp->n, split ? (double)INFINITY : 0, mcp->high + mcp->n);
}

void vib_scaled_mcp_function(const vib_scaled_mcp *mcp, const double *x, double *f)
{
    vib_copy(mcp->size, mcp->q, f);
    vib_sparse_apply_add(&mcp->matrix, x, f);
}

double vib_scaled_mcp_restore(const vib_scaled_mcp *mcp, const double *x, const double *f,
                              double *point)
{
    const double *low = mcp->original->low;
    const double *high = mcp->original->high;
    double square = 0;
    for (int i = 0; i < mcp->n; i++) {
        const double value = mcp->unit[i] * (mcp->mirror[i] ? x[i] - x[mcp->mirror[i]] : x[i]);
        point[i] = vib_clamp(value, low[i], high[i]);
        const double residual =
            vib_clamp(f[i] / mcp->row_scale[i], point[i] - high[i], point[i] - low[i]);
        square += residual * residual;
    }
    return square;
}
