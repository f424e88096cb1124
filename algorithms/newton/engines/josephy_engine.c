/* Josephy's method: each step solves the whole linearised problem, by pivoting or with a proximal
 * term whose radius shrinks on a rejection. It is dear, but it suits any X, and it crosses the
 * plateaus and local minima of the merit. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/newton/scaling.h"
#include "algorithms/pivoting/pivoting.h"

#include <math.h>

/* The factorisations of a step, and the steps of a run, are both about this many. */
enum { STEP_PRICE = 8 };

enum { GUESSES = 3 }; /* at the active set, which save the interior-point method near a solution */

/* Lemke's method gets this many pivots for each unknown. */
enum { PIVOTS = 20 };

typedef struct josephy {
    double radius;
    bool was_rejected; /* a step from the present point */
} josephy;

/* Lemke's method costs no more than the other step does, up to this order. */
static bool is_small(const vib_linear_mcp *mcp)
{
    return mcp->size <= 2 * VIB_SMALL_ORDER;
}

/* Pivoting solves an affine problem at once, and is the surest way where that is not monotone. */
static vib_forecast forecast(vib_workspace *space)
{
    const bool pivots_once = space->descent.problem->affine && is_small(space->mcp) &&
                             !vib_workspace_check_monotone(space);
    const double turns = pivots_once ? 1 : STEP_PRICE;
    return (vib_forecast){STEP_PRICE, vib_workspace_runs(space, "josephy") ? turns : 0};
}

static void *create(vib_workspace *space)
{
    return vib_alloc(space->descent.run->arena, 1, sizeof(josephy));
}

typedef enum move_kind { MOVE_UPHILL, MOVE_DOWNHILL, MOVE_OVERSHOOT } move_kind;

/* By Fᵀ(x⁺ − x) at both ends. If F = ∇f, downhill is Armijo's test on f by the trapezoidal rule. */
static move_kind kind_of_move(const vib_descent *descent)
{
    double slope_before = 0;
    double slope_after = 0;
    for (int i = 0; i < descent->problem->n; i++) {
        const double move = descent->trial->w[i] - descent->current->w[i];
        slope_before += descent->current->f[i] * move;
        slope_after += descent->trial->f[i] * move;
    }
    if (!(slope_before < 0)) {
        return MOVE_UPHILL;
    }
    return slope_after <= -0.5 * slope_before ? MOVE_DOWNHILL : MOVE_OVERSHOOT;
}

/* Where a nonlinear F levels off, the merit hardly notices an overshoot, which must therefore gain
 * much more. Where it fades, only a move against F leads back. */
static bool accepts(vib_workspace *space, bool takes_downhill)
{
    if (!vib_place_step(space, space->d)) {
        return false;
    }
    const move_kind kind = kind_of_move(&space->descent);
    if (kind == MOVE_UPHILL && space->has_faded) {
        return false;
    }
    const double share =
        kind == MOVE_OVERSHOOT && !space->descent.problem->affine ? VIB_MARKED : VIB_PROGRESS;
    return (kind == MOVE_DOWNHILL && takes_downhill) ||
           vib_workspace_merit(space, space->descent.trial) <=
               share * vib_workspace_merit(space, space->descent.current);
}

/* An affine problem is worth many paths, since any that ends solves it. Pivoting cannot pause, so
 * on a large problem it gets only as much work as the run has had. */
static bool pivot(const vib_workspace *space)
{
    const vib_linear_mcp *mcp = space->mcp;
    vib_fill(mcp->size, 0, space->d);
    const int most = PIVOTS * (VIB_SMALL_ORDER + mcp->size) / (mcp->problem->affine ? 1 : 4);
    const double affordable = is_small(mcp) ? most : *space->work / vib_linear_mcp_work(mcp);
    const vib_pivoting_options options = {.start = space->d,
                                          .max_pivots = (int)fmin(most, affordable),
                                          .restarts = mcp->problem->affine ? most : 0,
                                          .timed = mcp->problem};
    const vib_pivoting_result result = vib_pivoting_solve(
        &(vib_pivoting_problem){&mcp->k, mcp->g, mcp->low, mcp->high}, &options, space->d);
    *space->work += result.pivots * vib_linear_mcp_work(mcp);
    return result.outcome == VIB_PIVOTING_SOLVED;
}

/* The scaled norm of max(1, |x|). */
static double size_of_x(const vib_workspace *space)
{
    double square = 0;
    for (int j = 0; j < space->mcp->problem->n; j++) {
        const double x = space->descent.current->w[j];
        square += space->mcp->weight[j] * fmax(1, x * x);
    }
    return sqrt(square);
}

/* The proximal term keeps a monotone problem's step within `radius` times the size of x. */
static bool solve_proximal(const vib_workspace *space, double radius)
{
    vib_linear_mcp *mcp = space->mcp;
    vib_equilibrate(mcp, space->descent.current);
    const double error = vib_linear_mcp_error(mcp, NULL, mcp->g);
    vib_shift_by_weights(mcp, error / (radius * size_of_x(space)));
    vib_fill(mcp->size, 0, space->d);
    vib_copy(mcp->size, mcp->g, space->value);
    const int guesses = vib_guesses_are_wasted(mcp) ? 0 : GUESSES;
    for (int k = 0;
         k < guesses && vib_guess_and_solve(space->guesser, VIB_EXACT, space->d, space->value);
         k++) {
        vib_linear_mcp_value(mcp, space->d, space->value);
        if (vib_linear_mcp_error(mcp, space->d, space->value) <= VIB_FLOOR * error) {
            return true;
        }
    }
    return vib_subproblem_solve(space->subproblem, mcp, space->descent.current, space->d) <=
           VIB_MARKED * error;
}

/* A proximal term equal to the model's curvature along d would halve the step. */
static double shorter_radius(const vib_workspace *space, double radius)
{
    const vib_linear_mcp *mcp = space->mcp;
    double square = 0;
    double gain = 0;
    for (int j = 0; j < mcp->problem->n; j++) {
        square += mcp->weight[j] * space->d[j] * space->d[j];
        gain -= space->descent.current->f[j] * space->d[j];
    }
    const double halving =
        vib_linear_mcp_error(mcp, NULL, mcp->g) * square / (fabs(gain) * size_of_x(space));
    return halving > 0 ? fmin(radius / 4, halving) : radius / 4;
}

static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    josephy *engine = state;
    if (briefing->is_first) {
        *engine = (josephy){.radius = vib_arg_real(space->args, "radius")};
    }
    if (!engine->was_rejected && (is_small(space->mcp) || briefing->is_first) &&
        !vib_workspace_check_monotone(space) && pivot(space) && accepts(space, false)) {
        return vib_move_if(space, true);
    }
    if (!solve_proximal(space, engine->radius)) {
        engine->radius = fmin(1, engine->radius / VIB_GROWTH);
    } else if (!accepts(space, true)) {
        engine->radius = shorter_radius(space, engine->radius);
    } else {
        space->descent.step.delta = engine->radius;
        engine->radius = fmin(VIB_RANGE, (engine->was_rejected ? 1 : VIB_GROWTH) * engine->radius);
        engine->was_rejected = false;
        return vib_move_if(space, true);
    }
    engine->was_rejected = true;
    return engine->radius * VIB_RANGE >= 1 ? VIB_TURN_REJECTED : VIB_TURN_FAILED;
}

const vib_engine vib_josephy_engine = {forecast, create, advance, .restarts = true};
