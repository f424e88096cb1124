/* A matrix like a Laplacian goes to multigrid, and any other to projected sweeps. Either goes on
 * while it converges fast. After that, rounds of a Krylov solve in the free unknowns take turns
 * with relaxation, which mends the free set. */
#include "algorithms/newton/iterative/iterative.h"

#include "algorithms/newton/iterative/krylov.h"
#include "algorithms/newton/iterative/sweeps.h"
#include "core/linear/direct/direct.h"
#include "core/linear/multigrid.h"
#include "core/linear/structure.h"

#include <math.h>

/* A sweep that leaves less than this of the error beats a Krylov step. */
#define FAST_SWEEP 0.5

/* Between the rounds on a symmetric matrix, where any ω below 2 lowers the energy. */
enum { SYMMETRIC_SWEEPS = 4 };
#define SYMMETRIC_OMEGA 1.5

/* So many slow cycles or rounds show that more of the same will not do. */
enum { MOST_SLOW_STEPS = 4 };

typedef enum phase { MULTIGRID, SWEEPS, ROUNDS } phase;

struct vib_iterative {
    const vib_linear_mcp *mcp;
    vib_iterative_options options;
    vib_arena *arena;
    vib_sweeper sweeper;
    vib_krylov *krylov; /* these are made when first needed */
    vib_arena *grid_arena;
    vib_multigrid *grid;
    int grid_version;
    phase first_phase; /* one that was slow from its first step is left out of later solves */
    double *d, *value; /* multigrid keeps x + d and its right-hand side in these */

    /* Of the solve at hand. */
    vib_iterative_goal goal;
    const double *x;
    phase phase;
    int steps; /* in this phase */
    double omega;
    vib_skewness skewness;
    double share;   /* of the error, that is left */
    double damping; /* it rises after a step that was cut, as that of a singular system is */
    double energy;  /* that the last round gained */
    vib_remainder first, now;
    double record; /* the least error of the phase */
    int slow_steps;
};

static void free_grid(void *object)
{
    vib_arena_destroy(((vib_iterative *)object)->grid_arena);
}

vib_iterative *vib_iterative_create(const vib_linear_mcp *mcp, vib_iterative_options options,
                                    vib_arena *arena)
{
    vib_iterative blank = {
        .mcp = mcp,
        .options = options,
        .arena = arena,
        .first_phase = options.multigrid && mcp->size == mcp->problem->n ? MULTIGRID : SWEEPS,
        .d = vib_alloc_unset(arena, mcp->size, sizeof(double)),
        .value = vib_alloc_unset(arena, mcp->size, sizeof(double))};
    vib_sweeper_init(&blank.sweeper, mcp, arena);
    vib_iterative *solver = vib_alloc_copy(arena, &blank, sizeof blank);
    return solver && vib_defer(arena, free_grid, solver) ? solver : NULL;
}

static void count_products(const vib_iterative *solver, double products)
{
    *solver->options.work += products * (vib_sparse_count(&solver->mcp->k) + solver->mcp->size);
}

static void enter(vib_iterative *solver, phase next)
{
    solver->phase = next;
    solver->steps = solver->slow_steps = 0;
    solver->record = INFINITY;
}

/* Multigrid works on x + d, which is smooth even where x is not. */
static bool pose_on_grid(vib_iterative *solver)
{
    const vib_linear_mcp *mcp = solver->mcp;
    const bool is_first = !solver->grid;
    if (is_first || solver->grid_version != mcp->version) {
        free_grid(solver);
        solver->grid_arena = vib_arena_create();
        solver->grid =
            solver->grid_arena ? vib_multigrid_create(&mcp->k, solver->grid_arena) : NULL;
        solver->grid_version = mcp->version;
        count_products(solver, VIB_MULTIGRID_SETUP);
    }
    if (!solver->grid) {
        return false;
    }
    vib_sparse_apply(&mcp->k, solver->x, solver->value);
    vib_axpy(mcp->size, -1, mcp->g, solver->value);
    vib_copy(mcp->size, solver->x, solver->d);
    vib_multigrid_pose(solver->grid, solver->value, mcp->problem->lower, mcp->problem->upper,
                       solver->d);
    if (is_first) {
        vib_multigrid_guess(solver->grid);
    }
    return true;
}

void vib_iterative_begin(vib_iterative *solver, vib_iterative_goal goal, const double *x)
{
    const vib_linear_mcp *mcp = solver->mcp;
    solver->goal = goal;
    solver->x = x;
    vib_fill(mcp->size, 0, solver->d);
    vib_copy(mcp->size, mcp->g, solver->value);
    vib_sweeper_update(&solver->sweeper);
    solver->omega = vib_sweeper_omega(&solver->sweeper);
    solver->skewness = solver->omega < VIB_PROGRESS   ? VIB_SKEWED
                       : vib_seems_symmetric(&mcp->k) ? VIB_SYMMETRIC
                                                      : VIB_NEARLY_SYMMETRIC;
    solver->share = 1;
    solver->energy = solver->damping = 0;
    solver->first = solver->now = vib_sweeper_measure(&solver->sweeper, solver->d, solver->value);
    const bool has_grid = solver->first_phase == MULTIGRID &&
                          vib_multigrid_suits(&mcp->k, solver->skewness == VIB_SYMMETRIC) &&
                          pose_on_grid(solver);
    enter(solver, has_grid ? MULTIGRID : solver->first_phase == ROUNDS ? ROUNDS : SWEEPS);
}

/* The share of the present error that would meet the goal: 1 or more if it is met. */
static double share_to_go(const vib_iterative *solver)
{
    return solver->now.error == 0
               ? 1
               : fmax(solver->goal.share * solver->first.error / solver->now.error,
                      solver->goal.residual / solver->now.residual);
}

static void measure(vib_iterative *solver)
{
    solver->now = vib_sweeper_measure(&solver->sweeper, solver->d, solver->value);
    *solver->options.work += 2 * solver->mcp->size;
}

/* What multigrid leaves is smooth, and so hides a larger error in x. It aims lower for that. */
static bool cycle(vib_iterative *solver)
{
    const vib_linear_mcp *mcp = solver->mcp;
    const double target =
        fmax(VIB_MARKED * solver->goal.residual, solver->goal.share * solver->first.residual);
    const double residual = vib_multigrid_cycle(solver->grid, target);
    count_products(solver, VIB_MULTIGRID_CYCLE);
    solver->now =
        (vib_remainder){solver->first.error * residual / solver->first.residual, residual};
    solver->slow_steps += !(residual < VIB_SOUND * solver->record);
    solver->record = fmin(solver->record, residual);
    const bool is_done = residual <= target,
               is_slow = solver->slow_steps >= MOST_SLOW_STEPS + solver->steps / 2;
    if (is_done || is_slow) {
        vib_axpy(mcp->size, -1, solver->x, solver->d);
    }
    if (is_slow && !is_done) {
        vib_linear_mcp_value(mcp, solver->d, solver->value);
        measure(solver);
        solver->first_phase = SWEEPS;
        enter(solver, ROUNDS);
    }
    return is_done;
}

/* Measuring costs half a sweep, so it follows every second one, unless the goal is near. */
static bool sweep(vib_iterative *solver)
{
    const int count =
        solver->skewness != VIB_SKEWED && share_to_go(solver) > VIB_MARKED * VIB_MARKED ? 1 : 2;
    const double before = solver->now.error;
    *solver->options.work +=
        vib_sweep(&solver->sweeper, count, solver->omega, solver->d, solver->value);
    measure(solver);
    if (solver->options.krylov && !(solver->now.error < pow(FAST_SWEEP, count) * before)) {
        if (solver->now.error > FAST_SWEEP * solver->first.error) {
            solver->first_phase = ROUNDS;
        }
        enter(solver, ROUNDS);
    }
    return share_to_go(solver) >= 1;
}

/* Without an energy, the free set can cycle around the small clusters in which late errors sit. So
 * relaxation is then local, and after each slow round it becomes gentler, wider and longer. */
static double relax(const vib_iterative *solver)
{
    const vib_linear_mcp *mcp = solver->mcp;
    if (solver->skewness == VIB_SYMMETRIC) {
        return vib_sweep(&solver->sweeper, SYMMETRIC_SWEEPS, SYMMETRIC_OMEGA, solver->d,
                         solver->value);
    }
    if (vib_is_mostly_full(&mcp->k)) {
        return vib_sweep(&solver->sweeper, 2, solver->omega, solver->d, solver->value);
    }
    const double slow = fmin(solver->slow_steps, MOST_SLOW_STEPS);
    const double typical_error = solver->now.error / sqrt(mcp->size);
    const double budget =
        solver->steps == 0 ? 0 : VIB_MARKED * pow(2, slow + 1) * vib_sparse_count(&mcp->k);
    vib_relax_locally(&solver->sweeper, solver->omega / 2 * pow(VIB_SOUND, slow + 1),
                      typical_error / 2 * pow(VIB_MARKED, slow), budget, solver->d, solver->value);
    return budget;
}

/* While the free set changes, a solve is rough. A proximal term, which grows with the skew part of
 * K, makes a wrong free set's system solvable. */
static bool take_round(vib_iterative *solver)
{
    if (!solver->krylov && !(solver->krylov = vib_krylov_create(solver->mcp, solver->arena))) {
        return true;
    }
    *solver->options.work += relax(solver);
    const bool is_settled =
        vib_krylov_choose(solver->krylov, solver->d, solver->value) == 0 && solver->steps > 0;
    const double skew = (1 - solver->omega) * (is_settled ? VIB_MARKED : 1);
    vib_krylov_factorise(solver->krylov, solver->sweeper.pivot, solver->skewness,
                         solver->damping + skew * skew * solver->now.error / solver->first.error);
    const vib_krylov_gain gain = vib_krylov_improve(
        solver->krylov, fmax(share_to_go(solver) / 2, is_settled ? 0 : VIB_MARKED), solver->d,
        solver->value);
    *solver->options.work += gain.work;
    solver->damping = gain.length < 0.5
                          ? vib_clamp(VIB_GROWTH * solver->damping, sqrt(VIB_FLOOR), VIB_MARKED)
                          : solver->damping / VIB_GROWTH;
    measure(solver);
    if (gain.energy > 0) { /* it falls more steadily than the residual, and as its square */
        solver->share *= solver->energy > 0 ? sqrt(gain.energy / solver->energy) : 1;
        solver->energy = gain.energy;
    }
    const bool is_slow = solver->now.error > VIB_SOUND * solver->record;
    solver->slow_steps += is_slow;
    solver->record = fmin(solver->record, solver->now.error);
    const bool meets_rounding = is_slow && solver->slow_steps > MOST_SLOW_STEPS &&
                                solver->now.error <= sqrt(VIB_EXACT) * solver->first.error;
    return share_to_go(solver) >= 1 || meets_rounding;
}

vib_iterative_state vib_iterative_advance(vib_iterative *solver)
{
    const bool is_done =
        solver->first.error == 0 || (solver->phase == MULTIGRID ? cycle(solver)
                                     : solver->phase == SWEEPS  ? sweep(solver)
                                                                : take_round(solver));
    solver->steps++;
    if (solver->energy == 0 && solver->first.error > 0) {
        solver->share = solver->now.error / solver->first.error;
    }
    return (vib_iterative_state){is_done, solver->share, solver->d};
}
