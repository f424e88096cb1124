#include "algorithms/newton/attempts.h"

#include "algorithms/newton/merit.h"
#include "core/base/args.h"

#include <float.h>
#include <math.h>

/* How far a restart is scattered, relative to the size of each variable. It doubles each time, from
 * the first to the widest. */
#define FIRST_SPREAD 0.02
#define WIDEST_SPREAD 3

static double best_psi(const vib_descent *descent)
{
    return fmin(descent->best_psi, descent->current->psi);
}

/* Once F has faded, the best point is one on the way to infinity. */
void vib_attempts_wake(vib_attempts *attempts, const vib_workspace *space)
{
    const double best = best_psi(&space->descent);
    if (attempts->engine->is_safeguard ? !attempts->point || best < attempts->point->psi
                                       : attempts->origin == VIB_WAITING && !space->has_faded &&
                                             best < VIB_MARKED * attempts->resumed_psi) {
        attempts->origin = VIB_FROM_BEST;
    }
}

/* It shrinks x by a random factor first, since large arguments make F steep. */
static void scatter(const vib_problem *problem, int restarts, vib_rng *rng, double *x)
{
    const double shrinkage = vib_rng_uniform(rng, 0, 1);
    const double spread = fmin(WIDEST_SPREAD, ldexp(FIRST_SPREAD, restarts - 1));
    for (int j = 0; j < problem->n; j++) {
        const double centre = vib_clamp(shrinkage * x[j], problem->lower[j], problem->upper[j]);
        const double reach = spread * fmax(1, fabs(centre));
        const double low = fmax(problem->lower[j], centre - reach);
        const double high = fmin(problem->upper[j], centre + reach);
        x[j] = low < high && isfinite(high - low) ? vib_rng_uniform(rng, low, high) : centre;
    }
}

static bool place_origin(const vib_attempts *attempts, vib_workspace *space)
{
    vib_descent *descent = &space->descent;
    const vib_problem *problem = descent->problem;
    double *w = descent->trial->w;
    vib_copy(problem->size, attempts->origin == VIB_FROM_BEST ? descent->best : space->start, w);
    if (attempts->origin != VIB_FROM_RANDOM) {
        return attempts->engine->is_safeguard ? vib_point_evaluate(descent->trial, problem)
                                              : vib_newton_evaluate(descent->trial, problem, 0);
    }
    if (!space->rng && !(space->rng = vib_rng_create(0, "", 0, descent->run->arena))) {
        return false;
    }
    scatter(problem, attempts->restarts, space->rng, w);
    return vib_place_trial(space) || vib_place_off_bounds(space, w);
}

static double error_at_point(const vib_attempts *attempts, const vib_workspace *space)
{
    const vib_point *point = space->descent.current;
    return sqrt(attempts->engine->is_safeguard ? point->psi : vib_workspace_merit(space, point));
}

/* The first engine of all finds the start evaluated and linearised. */
static bool begin(vib_attempts *attempts, vib_workspace *space)
{
    vib_descent *descent = &space->descent;
    if (attempts->origin == VIB_FROM_BEST) {
        vib_descent_keep_best(descent, descent->current);
        attempts->resumed_psi = descent->best_psi;
    }
    if (attempts->origin != VIB_FROM_START || space->linearised != descent->current) {
        space->linearised = NULL;
        if (vib_move_if(space, place_origin(attempts, space)) == VIB_TURN_FAILED) {
            return false;
        }
    }
    const double error = error_at_point(attempts, space);
    attempts->origin = VIB_UNDER_WAY;
    attempts->briefing = (vib_briefing){.is_first = true, .error_at_point = error};
    attempts->first_error = attempts->least_error = attempts->record = error;
    attempts->idle = 0;
    attempts->last_move = INFINITY;
    attempts->largest = 0;
    attempts->recedes = false;
    return true;
}

static vib_turn advance(vib_attempts *attempts, vib_workspace *space)
{
    vib_briefing *briefing = &attempts->briefing;
    if (attempts->origin != VIB_UNDER_WAY && !begin(attempts, space)) {
        return VIB_TURN_FAILED;
    }
    briefing->error = NAN;
    briefing->has_new_system = space->linearised != space->descent.current;
    if (briefing->has_new_system && !attempts->engine->is_safeguard &&
        !vib_workspace_linearise(space)) {
        return vib_move_if(space, vib_place_off_bounds(space, space->descent.current->w));
    }
    const vib_turn turn = attempts->engine->advance(attempts->state, space, briefing);
    briefing->is_first = false;
    return turn;
}

vib_turn vib_attempts_advance(vib_attempts *attempts, vib_workspace *space)
{
    const vib_turn turn = advance(attempts, space);
    attempts->point = space->descent.current;
    if (turn == VIB_TURN_MOVED) {
        space->linearised = NULL;
    }
    return turn;
}

/* Where F fades with distance the merit falls on the way to infinity, but the steps do not. */
static void watch_distance(vib_attempts *attempts, const vib_descent *descent)
{
    const double size = vib_norm(descent->problem->n, descent->current->w);
    const double move = vib_distance(descent->problem->n, descent->current->w, descent->trial->w);
    attempts->recedes =
        attempts->briefing.error_at_point < VIB_MARKED * VIB_MARKED * attempts->first_error &&
        size > attempts->largest && move > VIB_PROGRESS * attempts->last_move;
    attempts->largest = fmax(attempts->largest, size);
    attempts->last_move = move;
}

/* A monotone problem has no local minima that a restart would avoid. */
static bool may_restart(const vib_attempts *attempts, vib_workspace *space)
{
    return attempts->engine->restarts && vib_arg_is_on(space->args, "proximal") &&
           attempts->restarts < vib_arg_int(space->args, "restarts") &&
           !vib_workspace_check_monotone(space);
}

/* Whether Ψ has fallen far, and the distance to a solution is lost in the rounding of x. */
static bool is_at_rounding(const vib_attempts *attempts, const vib_workspace *space)
{
    const double distance = attempts->briefing.error_at_point * space->unit / space->mcp->unit;
    return !attempts->recedes && !attempts->engine->is_safeguard &&
           attempts->point->psi <= VIB_EXACT * space->start_psi &&
           distance * VIB_RANGE <= vib_norm(space->descent.problem->n, attempts->point->w);
}

/* An engine that is merely slow goes on if it has nowhere better to begin, and the run has hope. */
static void fail(vib_attempts *attempts, vib_workspace *space, bool may_go_on)
{
    space->has_faded |= attempts->recedes;
    space->has_met_rounding |= is_at_rounding(attempts, space);
    attempts->failures += !attempts->engine->is_safeguard;
    attempts->origin = VIB_WAITING;
    vib_attempts_wake(attempts, space);
    if (attempts->origin == VIB_WAITING && may_restart(attempts, space)) {
        attempts->origin = VIB_FROM_RANDOM;
        attempts->restarts++;
    } else if (attempts->origin == VIB_WAITING && may_go_on && !attempts->recedes) {
        attempts->origin = VIB_UNDER_WAY;
        attempts->idle = 0;
    }
}

double vib_attempts_judge(vib_attempts *attempts, vib_workspace *space, vib_turn turn,
                          bool has_hope)
{
    vib_briefing *briefing = &attempts->briefing;
    if (turn == VIB_TURN_MOVED) {
        briefing->error_at_point = error_at_point(attempts, space);
        watch_distance(attempts, &space->descent);
    }
    if (turn == VIB_TURN_REJECTED) {
        return 0;
    }
    const double error = isnan(briefing->error) ? briefing->error_at_point : briefing->error;
    const double gain =
        error < attempts->least_error ? log10(attempts->least_error / fmax(error, DBL_MIN)) : 0;
    attempts->least_error = fmin(attempts->least_error, error);
    attempts->idle++;
    if (error < VIB_PROGRESS * attempts->record && !attempts->recedes) {
        attempts->record = error;
        attempts->idle = 0;
    }

    if (turn == VIB_TURN_FAILED || briefing->is_last ||
        (attempts->recedes && space->has_faded && !attempts->engine->is_safeguard)) {
        fail(attempts, space, false);
    } else if (!attempts->engine->is_safeguard &&
               attempts->idle >= vib_arg_int(space->args, "patience")) {
        fail(attempts, space, has_hope);
    }
    return gain;
}
