/* An inexact Newton method, whose steps come from iterating on the linearised problem. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/newton/iterative/iterative.h"
#include "algorithms/newton/line_search.h"
#include "algorithms/newton/scaling.h"
#include "core/base/args.h"

#include <math.h>

typedef struct iteration {
    vib_iterative *solver;
    bool is_solving;
    double first_error;
} iteration;

static vib_forecast forecast(vib_workspace *space)
{
    const bool suits = vib_arg_is_on(space->args, "newton") &&
                       vib_arg_is_on(space->args, "sweeps") &&
                       space->mcp->size >= VIB_SMALL_ORDER && space->mcp->positive_diagonal;
    return (vib_forecast){vib_projections_are_dear(space) ? VIB_USUAL_TURNS : 0,
                          suits ? VIB_USUAL_TURNS : 0};
}

static void *create(vib_workspace *space)
{
    const vib_iterative_options options = {.krylov = vib_arg_is_on(space->args, "krylov"),
                                           .multigrid = vib_arg_is_on(space->args, "multigrid"),
                                           .work = space->work};
    vib_arena *arena = space->descent.run->arena;
    const iteration engine = {.solver = vib_iterative_create(space->mcp, options, arena)};
    return vib_alloc_copy(arena, &engine, sizeof engine);
}

/* A step is exact for an affine F on a polyhedron. Otherwise its accuracy follows the progress so
 * far. */
static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    iteration *engine = state;
    const vib_problem *problem = space->descent.problem;
    const double *x = space->descent.current->w;
    if (!space->mcp->positive_diagonal) {
        return VIB_TURN_FAILED;
    }
    if (briefing->is_first) {
        engine->is_solving = false;
        engine->first_error = briefing->error_at_point;
    }
    if (!engine->is_solving || briefing->has_new_system) {
        vib_shift_for_newton(space->mcp, x);
    }
    if (!engine->is_solving) {
        const double share = problem->affine && problem->polyhedral
                                 ? 0
                                 : fmin(VIB_MARKED, briefing->error_at_point / engine->first_error);
        vib_iterative_begin(engine->solver,
                            (vib_iterative_goal){fmax(VIB_EXACT, share), space->aim / 2}, x);
    }
    const vib_iterative_state reached = vib_iterative_advance(engine->solver);
    engine->is_solving = !reached.is_done;
    if (!reached.is_done) {
        briefing->error = reached.share * briefing->error_at_point;
        return isfinite(reached.share) ? VIB_TURN_WORKED : VIB_TURN_FAILED;
    }
    return vib_move_if(space, vib_line_search(space, reached.d, NULL) > 0);
}

const vib_engine vib_iteration_engine = {forecast, create, advance, .restarts = false};
