/* Projected sweeps go on alone while they converge fast. After that, rounds of a Krylov solve in
 * the free unknowns take turns with relaxation, which mends the free set. A matrix like a Laplacian
 * goes to multigrid first. Work is counted in entries of K visited. */
#include "algorithms/newton/iterative/iterative.h"

#include "algorithms/newton/iterative/krylov.h"
#include "algorithms/newton/iterative/sweeps.h"
#include "core/base/arena_limits.h"
#include "core/linear/multigrid.h"
#include "core/linear/structure.h"
#include "core/model/meter.h"

#include <math.h>

enum { SMALLEST_ORDER = 100, SMALLEST_GRID = 400 };

/* In products with K: the least that analysing and factorising a sparse matrix costs, and what a
 * round costs beside its Krylov steps. */
enum { LEAST_FACTORISATION = 100, ROUND_OVERHEAD = 4 };

/* A dense kernel does this many operations in the time of one entry visited, and a direct solve of
 * the system takes this many factorisations. */
enum { FLOPS_PER_ENTRY = 8, FACTORISATIONS = 4 };

/* Shares of the error. */
#define FAST_SWEEP 0.5   /* a sweep that leaves less beats a Krylov step */
#define LOOSE_GOAL 1e-3  /* above this, one sweep may be enough */
#define ROUND_SHARE 0.03 /* what a Krylov solve leaves while the free set changes */
#define SLOW_ROUND 0.7   /* a round that leaves more suggests that the free set cycles */
#define SLOW_CYCLES 0.5  /* five multigrid cycles must leave less */
#define GOOD_ENOUGH 1e-6 /* a step that misses its goal but leaves no more is still taken */
enum { DIVERGENCE = 100, MOST_IDLE_ROUNDS = 5 };

/* A round's proximal term, over the share of the error that is left. It makes a wrong free set's
 * system solvable. */
#define DAMPING 0.3
#define SETTLED_DAMPING 0.003

/* What multigrid leaves is smooth, and so hides a larger error in x. */
#define SMOOTH_MARGIN 0.1

struct vib_iterative {
    const vib_linear_mcp *mcp;
    vib_direct *direct;
    vib_iterative_options options;
    vib_arena *arena;
    vib_sweeper sweeper; /* these are made when first needed */
    vib_krylov *krylov;
    vib_arena *grid_arena;
    vib_multigrid *grid;
    double *b;
    bool sweeps_are_slow;     /* from the very first, so later solves leave them out */
    int pause, calls_to_skip; /* each failure doubles the pause that follows it */
};

/* One solve. */
typedef struct progress {
    vib_iterative_goal goal;
    vib_remainder first, now;
    double share; /* of the present error that would meet the goal: 1 or more if it is met */
    double work;
    double *d, *value;
} progress;

static void free_grid(void *object)
{
    vib_arena_destroy(((vib_iterative *)object)->grid_arena);
}

vib_iterative *vib_iterative_create(const vib_linear_mcp *mcp, vib_direct *direct,
                                    vib_iterative_options options, vib_arena *arena)
{
    const vib_iterative blank = {.mcp = mcp, .direct = direct, .options = options, .arena = arena};
    vib_iterative *solver = vib_alloc_copy(arena, &blank, sizeof blank);
    return solver && vib_defer(arena, free_grid, solver) ? solver : NULL;
}

static bool prepare_grid(vib_iterative *solver)
{
    if (!solver->grid || !solver->mcp->problem->affine) {
        free_grid(solver);
        solver->grid_arena = vib_arena_create();
        solver->b =
            solver->grid_arena ? vib_alloc_reals(solver->grid_arena, solver->mcp->size) : NULL;
        solver->grid = solver->b ? vib_multigrid_create(&solver->mcp->k, solver->grid_arena) : NULL;
    }
    return solver->grid != NULL;
}

static void measure(const vib_iterative *solver, progress *state)
{
    state->now = vib_sweeper_measure(&solver->sweeper, state->d, state->value);
    state->share = state->now.error == 0
                       ? 1
                       : fmax(state->goal.share * state->first.error / state->now.error,
                              state->goal.residual / state->now.residual);
}

/* The analysis that predicts a factorisation's work is dear itself, so it waits until the least
 * cost has been spent. */
static bool goes_on(const vib_iterative *solver, const progress *state)
{
    const vib_linear_mcp *mcp = solver->mcp;
    const double least =
        vib_is_mostly_full(&mcp->k) ? 0 : (double)LEAST_FACTORISATION * vib_sparse_count(&mcp->k);
    const double excess = state->work / FACTORISATIONS - least;
    return state->share < 1 && state->now.error < DIVERGENCE * state->first.error &&
           !vib_time_is_up(mcp->problem) &&
           (excess <= 0 ||
            excess <= (vib_is_mostly_full(&mcp->k) ? 2 * pow(mcp->size, 3) / 3
                                                   : vib_direct_flops(solver->direct)) /
                          FLOPS_PER_ENTRY);
}

static void sweep_while_fast(const vib_iterative *solver, double omega, progress *state)
{
    const int count = omega > 0.9 && state->goal.share > LOOSE_GOAL ? 1 : 2;
    const double fast = solver->options.krylov ? pow(FAST_SWEEP, count) : 1;
    for (double before = INFINITY; state->now.error < fast * before && goes_on(solver, state);) {
        before = state->now.error;
        vib_sweep(&solver->sweeper, count, omega, state->d, state->value);
        state->work += (count + 1.0) * vib_sparse_count(&solver->mcp->k);
        measure(solver, state);
    }
}

static void solve_free_part(const vib_iterative *solver, progress *state)
{
    const bool is_settled = vib_krylov_choose(solver->krylov, state->d, state->value) == 0;
    vib_krylov_factorise(solver->krylov, solver->sweeper.pivot,
                         (is_settled ? SETTLED_DAMPING : DAMPING) * state->now.error /
                             state->first.error);
    state->work +=
        vib_krylov_improve(solver->krylov, fmax(state->share / 2, is_settled ? 0 : ROUND_SHARE),
                           state->d, state->value) +
        (double)ROUND_OVERHEAD * vib_sparse_count(&solver->mcp->k);
    measure(solver, state);
}

/* Late errors sit in small clusters, around which the free set can cycle. So the relaxation between
 * rounds is local, and after each slow round it becomes gentler, wider and longer. */
static void take_rounds(vib_iterative *solver, double omega, progress *state)
{
    const vib_linear_mcp *mcp = solver->mcp;
    double record = INFINITY, local_omega = 0.35 * omega;
    double threshold = 0.5 / sqrt(mcp->size), budget = 0.2 * vib_sparse_count(&mcp->k);
    for (int idle = 0; idle < MOST_IDLE_ROUNDS && goes_on(solver, state);) {
        if (!solver->krylov && !(solver->krylov = vib_krylov_create(mcp, solver->arena))) {
            return;
        }
        if (vib_is_mostly_full(&mcp->k)) {
            vib_sweep(&solver->sweeper, 2, omega, state->d, state->value);
        } else if (isfinite(record)) {
            vib_relax_locally(&solver->sweeper, local_omega, threshold * state->now.error, budget,
                              state->d, state->value);
            state->work += budget;
        }
        solve_free_part(solver, state);
        if (state->now.error > SLOW_ROUND * record) {
            local_omega *= 0.7;
            threshold *= 0.1;
            budget *= 2;
        }
        idle = state->now.error < 0.9 * record ? 0 : idle + 1;
        record = fmin(record, state->now.error);
    }
}

/* It works on x + d, which is smooth even where x is not. */
static bool solve_by_multigrid(vib_iterative *solver, double target, const double *x, double *d)
{
    const vib_linear_mcp *mcp = solver->mcp;
    const bool is_first = !solver->grid;
    if (!prepare_grid(solver)) {
        return false;
    }
    vib_sparse_apply_transpose(&mcp->k, x, solver->b);
    vib_axpy(mcp->size, -1, mcp->g, solver->b);
    vib_copy(mcp->size, x, d);
    vib_multigrid_pose(solver->grid, solver->b, mcp->problem->lower, mcp->problem->upper, d);
    if (is_first) {
        vib_multigrid_guess(solver->grid);
    }
    double residual = INFINITY, earlier = INFINITY;
    for (int cycle = 0; residual > target && !vib_time_is_up(mcp->problem); cycle++) {
        residual = vib_multigrid_cycle(solver->grid, target);
        if (cycle % 5 == 0) {
            if (!(residual < SLOW_CYCLES * earlier)) {
                break;
            }
            earlier = residual;
        }
    }
    vib_axpy(mcp->size, -1, x, d);
    return residual <= target;
}

static bool solve(vib_iterative *solver, const double *x, progress *state)
{
    const vib_linear_mcp *mcp = solver->mcp;
    vib_sweeper_update(&solver->sweeper);
    state->first = state->now = vib_sweeper_measure(&solver->sweeper, state->d, state->value);
    state->share =
        state->first.error == 0
            ? 1
            : fmin(0.5, fmax(state->goal.share, state->goal.residual / state->first.residual));
    if (x && solver->options.multigrid && mcp->size == mcp->problem->n &&
        mcp->size >= SMALLEST_GRID && vib_multigrid_suits(&mcp->k)) {
        const double target =
            fmax(SMOOTH_MARGIN * state->goal.residual, state->goal.share * state->first.residual);
        if (solve_by_multigrid(solver, target, x, state->d)) {
            return true;
        }
        solver->options.multigrid = false;
        vib_linear_mcp_value(mcp, state->d, state->value);
        measure(solver, state);
    }
    const double omega = vib_sweeper_omega(&solver->sweeper);
    if (!solver->sweeps_are_slow) {
        sweep_while_fast(solver, omega, state);
        solver->sweeps_are_slow =
            solver->options.krylov && state->now.error > FAST_SWEEP * state->first.error;
    }
    if (solver->options.krylov) {
        take_rounds(solver, omega, state);
    }
    if (state->share >= 1 || state->now.error <= GOOD_ENOUGH * state->first.error) {
        return true;
    }
    if (!(state->now.error < state->first.error)) {
        vib_fill(mcp->size, 0, state->d);
        vib_copy(mcp->size, mcp->g, state->value);
    }
    return false;
}

bool vib_iterative_solve(vib_iterative *solver, vib_iterative_goal goal, const double *x, double *d,
                         double *value)
{
    const vib_linear_mcp *mcp = solver->mcp;
    if (!solver->options.sweeps || mcp->size < SMALLEST_ORDER || !mcp->positive_diagonal) {
        return false;
    }
    if (solver->calls_to_skip > 0) {
        solver->calls_to_skip--;
        return false;
    }
    if (!solver->sweeper.mcp) {
        vib_sweeper_init(&solver->sweeper, mcp, solver->arena);
    }
    if (!vib_arena_failed(solver->arena) &&
        solve(solver, x, &(progress){.goal = goal, .d = d, .value = value})) {
        return true;
    }
    solver->calls_to_skip = solver->pause = 2 * solver->pause + 1;
    return false;
}
