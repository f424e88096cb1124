/* An affine problem on a polyhedron is its own linearisation. This follows its central path, one
 * factorisation a turn, and moves only once it has arrived. */
#include "algorithms/newton/engines/engine.h"

#include <math.h>

typedef struct linear_path {
    vib_subproblem_solver *solver;
    double first_error; /* in the path's own terms */
} linear_path;

static vib_forecast forecast(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const bool suits = vib_workspace_runs(space, "interior") && problem->affine &&
                       problem->polyhedral && problem->m > 0;
    return (vib_forecast){1, suits ? VIB_USUAL_TURNS : 0};
}

static void *create(vib_workspace *space)
{
    const vib_run *run = space->descent.run;
    const linear_path engine = {vib_subproblem_solver_create(run->problem, run->tol, run->arena),
                                0};
    return vib_alloc_copy(run->arena, &engine, sizeof engine);
}

/* The first turn takes two steps, so that it has a gain to show. */
static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    linear_path *engine = state;
    const vib_point *point = space->descent.current;
    if (briefing->is_first && !vib_subproblem_begin_whole(engine->solver, point->w, point->f)) {
        return VIB_TURN_FAILED;
    }
    double error = NAN;
    if ((!briefing->is_first || vib_subproblem_advance(engine->solver, &engine->first_error)) &&
        vib_subproblem_advance(engine->solver, &error)) {
        briefing->error = briefing->error_at_point * error / engine->first_error;
        return VIB_TURN_WORKED;
    }
    briefing->is_last = true;
    return vib_move_if(space, vib_subproblem_end_whole(engine->solver, space->descent.trial->w) &&
                                  vib_place_trial(space));
}

static double analyse(void *state, const vib_workspace *space)
{
    return vib_subproblem_work(((linear_path *)state)->solver, &space->mcp->jacobian);
}

const vib_engine vib_linear_path_engine = {forecast, create, advance, .analyse = analyse};
