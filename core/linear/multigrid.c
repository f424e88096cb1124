/* A correction must leave alone the unknowns that rest on a bound. Forming the coarse matrices anew
 * for each such set would cost several cycles, so those unknowns get an infinite `penalty` on the
 * diagonal instead. Eliminating an unknown with diagonal a and penalty s passes as/(a + s) on to
 * the coarse level, and shrinks its interpolation by a/(a + s). */
#include "core/linear/multigrid.h"

#include "core/linear/coarsening.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <math.h>

enum { MOST_LEVELS = 40, SAMPLES = 50 };

/* The coarse matrices together may have this many times the entries of the finest. */
enum { MOST_GROWTH = 4 };

/* The share of the diagonal that a column of a Laplacian may sum to, or hold in positive entries.
 */
#define LARGEST_SHARE 0.05

/* On a grid with fewer points across, conjugate gradients are done before the hierarchy is. */
enum { NARROWEST_GRID = 64 };

typedef struct level {
    const vib_sparse *a;
    vib_coarsening next;
    double *diagonal;

    /* The problem with bounds, which is the caller's on the finest level. */
    const double *b, *lower, *upper;
    double *x;

    /* The correction for a finer level: (A + diag(penalty)) x = rhs. */
    double *rhs, *penalty;
    double *inverse; /* of the whole diagonal */
    double *own_lower, *own_upper, *own_b;
} level;

struct vib_multigrid {
    int count; /* the last level is empty, unless there would be too many */
    level levels[MOST_LEVELS];
    vib_sparse rows; /* Aᵀ, since the levels hold their matrices by rows */
};

static bool is_like_laplacian(const vib_sparse *a, int j)
{
    double diagonal = 0, sum = 0, positive = 0;
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        const double value = a->value[k];
        diagonal += a->row[k] == j ? value : 0;
        positive += a->row[k] != j && value > 0 ? value : 0;
        sum += value;
    }
    return fabs(sum) <= LARGEST_SHARE * diagonal && positive <= LARGEST_SHARE * diagonal;
}

bool vib_multigrid_suits(const vib_sparse *a, bool is_symmetric)
{
    if (is_symmetric && NARROWEST_GRID * vib_envelope_of(a).entries > (double)a->cols * a->cols) {
        return false;
    }
    int alike = 0;
    for (int sample = 1; sample <= SAMPLES; sample++) {
        alike += is_like_laplacian(a, vib_sample(sample, a->cols));
    }
    return 2 * alike > SAMPLES;
}

static bool equip(level *at, const vib_sparse *a, bool is_finest, vib_arena *arena)
{
    const int n = a->cols, own = is_finest ? 0 : n;
    *at = (level){.a = a,
                  .diagonal = vib_alloc_reals(arena, n),
                  .inverse = vib_alloc_reals(arena, n),
                  .x = vib_alloc_reals(arena, own),
                  .rhs = vib_alloc_reals(arena, own),
                  .penalty = vib_alloc_reals(arena, own),
                  .own_lower = vib_alloc_reals(arena, own),
                  .own_upper = vib_alloc_reals(arena, own),
                  .own_b = vib_alloc_reals(arena, own)};
    if (vib_arena_failed(arena)) {
        return false;
    }
    at->b = at->own_b;
    at->lower = at->own_lower;
    at->upper = at->own_upper;
    for (int j = 0; j < n; j++) {
        for (int k = a->start[j]; k < a->start[j + 1]; k++) {
            at->diagonal[j] += a->row[k] == j ? a->value[k] : 0;
        }
    }
    return true;
}

vib_multigrid *vib_multigrid_create(const vib_sparse *a, vib_arena *arena)
{
    vib_multigrid *grid = vib_alloc(arena, 1, sizeof *grid);
    if (!grid || !vib_sparse_transpose(&grid->rows, a, NULL, arena)) {
        return NULL;
    }
    a = &grid->rows;
    int room = MOST_GROWTH * vib_sparse_count(a);
    for (;;) {
        level *at = &grid->levels[grid->count++];
        if (!equip(at, a, grid->count == 1, arena)) {
            return NULL;
        }
        if (a->cols == 0 || grid->count == MOST_LEVELS) {
            break;
        }
        const int64_t most = (int64_t)MOST_GROWTH * vib_sparse_count(a);
        if (!vib_coarsen(&at->next, a, most < room ? (int)most : room, arena)) {
            return NULL;
        }
        a = &at->next.matrix;
        room -= vib_sparse_count(a);
    }
    return grid;
}

void vib_multigrid_pose(vib_multigrid *grid, const double *b, const double *lower,
                        const double *upper, double *x)
{
    level *finest = grid->levels;
    finest->b = b;
    finest->lower = lower;
    finest->upper = upper;
    finest->x = x;
}

static void sweep_within_bounds(const level *at)
{
    const vib_sparse a = *at->a;
    for (int turn = 0; turn < a.cols; turn++) {
        const int i = vib_sweep_order(turn, a.cols);
        at->x[i] =
            vib_clamp(at->x[i] + vib_column_residual(&a, i, at->x, at->b[i]) / at->diagonal[i],
                      at->lower[i], at->upper[i]);
    }
}

/* Where the penalty is infinite, `inverse` is 0 and x stays 0. */
static void sweep_correction(const level *at)
{
    const vib_sparse a = *at->a;
    for (int turn = 0; turn < a.cols; turn++) {
        const int i = vib_sweep_order(turn, a.cols);
        if (at->inverse[i] > 0) {
            at->x[i] = at->inverse[i] *
                       (vib_column_residual(&a, i, at->x, at->rhs[i]) + at->diagonal[i] * at->x[i]);
        }
    }
}

static inline double interpolated(const level *at, int i)
{
    const vib_sparse *restriction = &at->next.restriction;
    double sum = 0;
    for (int k = restriction->start[i]; k < restriction->start[i + 1]; k++) {
        sum += restriction->value[k] * at[1].x[restriction->row[k]];
    }
    return sum;
}

static void clear_correction(const level *at)
{
    vib_fill(at->a->cols, 0, at->x);
    vib_fill(at->a->cols, 0, at->rhs);
    vib_fill(at->a->cols, 0, at->penalty);
}

static inline double shrinkage(const level *at, int i)
{
    return at->next.coarse[i] >= 0 ? 1 : at->diagonal[i] * at->inverse[i];
}

static void restrict_correction(const level *at)
{
    const vib_sparse *restriction = &at->next.restriction;
    clear_correction(at + 1);
    for (int i = 0; i < at->a->cols; i++) {
        const double penalty = at->penalty[i], share = shrinkage(at, i);
        if (penalty > 0) {
            vib_column_axpy(restriction, i,
                            at->next.coarse[i] >= 0 ? penalty : at->diagonal[i] * (1 - share),
                            at[1].penalty);
        }
        if (at->inverse[i] > 0) {
            vib_column_axpy(
                restriction, i,
                share * (vib_column_residual(at->a, i, at->x, at->rhs[i]) - penalty * at->x[i]),
                at[1].rhs);
        }
    }
}

/* A V-cycle on the correction that `top` holds. */
static void correct(const vib_multigrid *grid, const level *top)
{
    const level *last = &grid->levels[grid->count - 1];
    for (const level *at = top; at < last; at++) {
        for (int i = 0; i < at->a->cols; i++) {
            at->inverse[i] = 1 / (at->diagonal[i] + at->penalty[i]);
        }
        sweep_correction(at);
        restrict_correction(at);
    }
    for (const level *at = last - 1; at >= top; at--) {
        for (int i = 0; i < at->a->cols; i++) {
            at->x[i] += at->inverse[i] > 0 ? shrinkage(at, i) * interpolated(at, i) : 0;
        }
        sweep_correction(at);
    }
}

static inline bool is_on_bound(const level *at, int i)
{
    return at->x[i] == at->lower[i] || at->x[i] == at->upper[i];
}

static double cycle(const vib_multigrid *grid, const level *at, double target)
{
    const vib_sparse *restriction = &at->next.restriction;
    sweep_within_bounds(at);
    sweep_within_bounds(at);
    clear_correction(at + 1);
    double square = 0;
    for (int i = 0; i < at->a->cols; i++) {
        const double residual = vib_column_residual(at->a, i, at->x, at->b[i]);
        if (is_on_bound(at, i)) {
            vib_column_axpy(restriction, i,
                            at->next.coarse[i] >= 0 ? (double)INFINITY : at->diagonal[i],
                            at[1].penalty);
        } else {
            vib_column_axpy(restriction, i, residual, at[1].rhs);
        }
        square +=
            at->x[i] == (residual < 0 ? at->lower[i] : at->upper[i]) ? 0 : residual * residual;
    }
    if (sqrt(square) > target) {
        correct(grid, at + 1);
        for (int i = 0; i < at->a->cols; i++) {
            if (!is_on_bound(at, i)) {
                at->x[i] = vib_clamp(at->x[i] + interpolated(at, i), at->lower[i], at->upper[i]);
            }
        }
    }
    return sqrt(square);
}

double vib_multigrid_cycle(vib_multigrid *grid, double target)
{
    return cycle(grid, grid->levels, target);
}

void vib_multigrid_guess(vib_multigrid *grid)
{
    const level *last = &grid->levels[grid->count - 1];
    for (const level *at = grid->levels; at < last; at++) {
        vib_sparse_apply(&at->next.restriction, at->b, at[1].own_b);
        for (int i = 0; i < at->a->cols; i++) {
            if (at->next.coarse[i] >= 0) {
                at[1].own_lower[at->next.coarse[i]] = at->lower[i];
                at[1].own_upper[at->next.coarse[i]] = at->upper[i];
            }
        }
    }
    for (const level *at = last - 1; at >= grid->levels; at--) {
        for (int i = 0; i < at->a->cols; i++) {
            at->x[i] = vib_clamp(interpolated(at, i), at->lower[i], at->upper[i]);
        }
        if (at > grid->levels) {
            cycle(grid, at, 0);
            sweep_within_bounds(at);
        }
    }
}
