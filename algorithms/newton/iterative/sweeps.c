#include "algorithms/newton/iterative/sweeps.h"

#include "core/base/arena_limits.h"
#include "core/linear/structure.h"

#include <math.h>

enum { SAMPLED_ENTRIES = 400 };

/* Multipliers, which have no diagonal to damp them, need shorter moves. */
#define SADDLE_OMEGA 0.6

/* A constraint's residual counts this much more where the projection is numerical, so that the
 * point needs none. */
#define NUMERICAL_MARGIN 1e4

bool vib_sweeper_init(vib_sweeper *sweeper, const vib_linear_mcp *mcp, vib_arena *arena)
{
    *sweeper = (vib_sweeper){.mcp = mcp,
                             .pivot = vib_alloc_unset(arena, mcp->size, sizeof(double)),
                             .inverse = vib_alloc_unset(arena, mcp->size, sizeof(double)),
                             .queue = vib_alloc_unset(arena, mcp->size, sizeof(int)),
                             .is_queued = vib_alloc(arena, mcp->size, sizeof(bool))};
    return !vib_arena_failed(arena);
}

void vib_sweeper_update(const vib_sweeper *sweeper)
{
    const vib_linear_mcp *mcp = sweeper->mcp;
    const vib_sparse *k = &mcp->k;
    for (int j = 0; j < mcp->problem->n; j++) {
        sweeper->pivot[j] = mcp->diagonal[j] + mcp->shift[j];
        sweeper->inverse[j] = 1 / sweeper->pivot[j];
    }
    for (int j = mcp->problem->n; j < mcp->size; j++) {
        double pivot = mcp->shift[j];
        for (int at = k->start[j]; at < k->start[j + 1]; at++) {
            pivot += k->value[at] * k->value[at] * sweeper->inverse[k->row[at]];
        }
        sweeper->pivot[j] = pivot;
        sweeper->inverse[j] = 1 / pivot;
    }
}

/* Young's best ω for a skew part of spectral radius ρ is 2/(1 + √(1 + ρ²)). For a random matrix, ρ
 * is twice the length of a column. */
double vib_sweeper_omega(const vib_sweeper *sweeper)
{
    const vib_sparse *k = &sweeper->mcp->k;
    const int n = sweeper->mcp->problem->n;
    double square = 0;
    int columns = 0;
    for (int seen = 0; seen < SAMPLED_ENTRIES && 8 * columns < n;) {
        const int j = vib_sample(++columns, n);
        for (int at = k->start[j]; at < k->start[j + 1] && k->row[at] < n; at++, seen++) {
            const double skew = (k->value[at] - vib_sparse_entry(k, j, k->row[at])) / 2;
            square += skew * skew * sweeper->inverse[j] * sweeper->inverse[k->row[at]];
        }
    }
    return (k->cols > n ? SADDLE_OMEGA : 1) * 2 / (1 + sqrt(1 + 4 * square / columns));
}

double vib_sweep(const vib_sweeper *sweeper, int count, double omega, double *d, double *value)
{
    const vib_linear_mcp mcp = *sweeper->mcp;
    int64_t work = 0;
    for (int sweep = 0; sweep < count; sweep++) {
        for (int turn = 0; turn < mcp.size; turn++) {
            const int j = vib_sweep_order(turn, mcp.size);
            work +=
                vib_linear_mcp_nudge(&mcp, j, -omega * sweeper->inverse[j] * value[j], d, value);
        }
    }
    return (double)work;
}

static inline double left_at(const vib_sweeper *sweeper, int j, const double *d,
                             const double *value)
{
    return vib_clamp(-value[j], sweeper->pivot[j] * (sweeper->mcp->low[j] - d[j]),
                     sweeper->pivot[j] * (sweeper->mcp->high[j] - d[j]));
}

vib_remainder vib_sweeper_measure(const vib_sweeper *sweeper, const double *d, const double *value)
{
    const vib_linear_mcp *mcp = sweeper->mcp;
    const int ends[] = {mcp->problem->n, mcp->size};
    double error = 0, squares[2] = {0, 0};
    for (int part = 0, j = 0; part < 2; part++) {
        double square = 0;
        for (; j < ends[part]; j++) {
            const double left = left_at(sweeper, j, d, value);
            error += left * left * sweeper->inverse[j];
            square += left * left;
        }
        squares[part] = square;
    }
    /* Projecting away a constraint's residual changes F. */
    const double weight = fmax(mcp->unit, mcp->problem->exact_projection ? 1 : NUMERICAL_MARGIN);
    return (vib_remainder){sqrt(error), sqrt(squares[0] + weight * weight * squares[1])};
}

static inline bool exceeds(const vib_sweeper *sweeper, int j, double threshold, const double *d,
                           const double *value)
{
    const double left = left_at(sweeper, j, d, value);
    return left * left * sweeper->inverse[j] > threshold * threshold;
}

void vib_relax_locally(const vib_sweeper *sweeper, double omega, double threshold, double budget,
                       double *d, double *value)
{
    const vib_linear_mcp mcp = *sweeper->mcp;
    int *queue = sweeper->queue, head = 0, length = 0;
    bool *is_queued = sweeper->is_queued;
    for (int j = 0; j < mcp.size; j++) {
        is_queued[j] = exceeds(sweeper, j, threshold, d, value);
        queue[length] = j;
        length += is_queued[j];
    }
    while (length > 0 && budget > 0) {
        const int j = queue[head];
        head = head + 1 < mcp.size ? head + 1 : 0;
        length--;
        vib_linear_mcp_nudge(&mcp, j, -omega * sweeper->inverse[j] * value[j], d, value);
        is_queued[j] = false;
        budget -= 1 + mcp.k.start[j + 1] - mcp.k.start[j];
        for (int at = mcp.k.start[j]; at < mcp.k.start[j + 1]; at++) {
            const int i = mcp.k.row[at];
            if (!is_queued[i] && exceeds(sweeper, i, threshold, d, value)) {
                is_queued[i] = true;
                queue[(head + length++) % mcp.size] = i;
            }
        }
    }
}
