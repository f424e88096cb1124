/* The semismooth Newton method: one guess at the active set and one factorisation for each step. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/newton/line_search.h"
#include "algorithms/newton/scaling.h"
#include "core/base/args.h"

#include <math.h>

/* Of the error: a shift that explains more has set the step's length. */
#define MOST_SHIFT_SHARE 1e-4

/* The guesses that it needs grow with the size. */
static vib_forecast forecast(vib_workspace *space)
{
    const bool suits =
        vib_arg_is_on(space->args, "newton") && vib_arg_is_on(space->args, "active_set");
    return (vib_forecast){vib_projections_are_dear(space) ? VIB_USUAL_TURNS : 1,
                          suits ? fmin(VIB_USUAL_TURNS, 2 * log2(1 + space->mcp->size)) : 0};
}

static void *create(vib_workspace *space)
{
    return vib_alloc_reals(space->descent.run->arena, space->mcp->size);
}

/* Whether the shift, not K, set the step's length. The active set guessed then has no solution, and
 * its enormous multipliers would never wear off, even where they cancel in Ψ. */
static bool rests_on_shift(const vib_linear_mcp *mcp, const double *d)
{
    double square = 0;
    for (int j = 0; j < mcp->size; j++) {
        square += mcp->weight[j] * d[j] * d[j];
    }
    return VIB_LEAST_SHIFT * sqrt(square) >
           MOST_SHIFT_SHARE * vib_linear_mcp_error(mcp, NULL, mcp->g);
}

static bool apply_factors(void *data, double *x)
{
    return vib_direct_solve(data, x, NULL, 0, x);
}

static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    (void)briefing;
    const vib_linear_mcp *mcp = space->mcp;
    const bool is_linear = mcp->problem->affine && mcp->problem->polyhedral;
    const double accuracy =
        is_linear ? VIB_EXACT : sqrt(VIB_EXACT); /* the next step mends the rest */
    double *d = state;
    vib_shift_for_newton(mcp, space->descent.current->w);
    vib_fill(mcp->size, 0, d);
    vib_copy(mcp->size, mcp->g, space->value);
    return vib_move_if(
        space,
        vib_guess_and_solve(space->guesser, accuracy, d, space->value) && !rests_on_shift(mcp, d) &&
            vib_line_search(space, d, &(vib_inverse){apply_factors, space->guesser->direct}) > 0);
}

const vib_engine vib_active_set_engine = {forecast, create, advance, .restarts = true};
