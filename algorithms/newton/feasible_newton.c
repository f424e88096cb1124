/* A feasible method that scales. Several engines work on the problem, each from the start and with
 * a point of its own, and schedule.c gives each turn to the one that gains fastest. An engine that
 * fails goes on from the best point of all, restarts, or waits. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/newton/aim.h"
#include "algorithms/newton/merit.h"
#include "algorithms/newton/turns.h"
#include "algorithms/trust_region/trust_region.h"
#include "core/base/args.h"

static bool solve_whole(vib_subproblem_solver *solver, double *w)
{
    if (!vib_subproblem_begin_whole(solver, NULL, NULL)) {
        return false;
    }
    for (double error; vib_subproblem_advance(solver, &error);) {
    }
    return vib_subproblem_end_whole(solver, w);
}

/* Where projecting the start would cost as much as solving, the central path of the whole problem
 * is the first iteration. The start is shown as it is, and F is not evaluated there. */
static bool place(vib_workspace *space, const double *start)
{
    vib_descent *descent = &space->descent;
    vib_run *run = descent->run;
    if (vib_arena_failed(run->arena)) {
        return vib_descent_place(descent, start);
    }
    double *w = descent->current->w;
    if (vib_workspace_runs(space, "interior") && vib_suits_whole_step(run->problem)) {
        if (!vib_run_continues(run, start, NULL)) {
            descent->current = NULL;
            descent->ending = run->verdict;
            return false;
        }
        if (solve_whole(space->subproblem, w)) {
            return true;
        }
    }
    vib_copy(run->problem->size, start, w);
    /* A curved X meets the projection at least here, which refuses one that is not convex. */
    return (run->problem->polyhedral && vib_admit(run->problem, w)) ||
           vib_descent_place(descent, start);
}

static bool begin(vib_workspace *space, const double *start)
{
    vib_descent *descent = &space->descent;
    if (!place(space, start)) {
        return false;
    }
    if (vib_newton_evaluate(descent->current, descent->problem, 0)) {
        return true;
    }
    if (!vib_place_off_bounds(space, descent->current->w)) {
        return vib_descent_stop_at_start(descent);
    }
    vib_descent_advance(descent);
    return true;
}

/* Under a budget, which has no tolerance, the last iterate is the answer, so it must not be that of
 * an engine that lags. */
static bool continues(vib_descent *descent)
{
    vib_run *run = descent->run;
    if (run->stop_tol > 0 || descent->current->psi <= descent->best_psi) {
        return vib_descent_continues(descent);
    }
    if (vib_run_continues(run, descent->best, &descent->step)) {
        return true;
    }
    vib_copy(run->problem->size, descent->best, descent->current->w);
    descent->ending = run->verdict;
    return false;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    if (run->problem->implicit) {
        return vib_run_end(
            run, VIB_UNSUPPORTED,
            "the method needs constraint functions, and X is given by its projection alone");
    }
    vib_workspace space;
    vib_workspace_init(&space, run, args);
    vib_turns *turns = vib_turns_create(&space);
    bool going = begin(&space, w);
    if (going) {
        space.aim = vib_first_aim(run, space.descent.current);
    }
    while (going && continues(&space.descent)) {
        space.aim = vib_next_aim(run, space.descent.current, space.aim);
        going = vib_take_turns(turns);
    }
    return vib_descent_end(&space.descent, w);
}

#define NO_EFFECT "has no effect; accepted for older studies"

static const vib_param params[] = {
    {"newton", VIB_PARAM_CHOICE, "on", "on|off",
     "off turns off the engines of iteration and of active sets"},
    {"proximal", VIB_PARAM_CHOICE, "on", "on|off",
     "off turns off the other three engines, and restarts"},
    {"memory", VIB_PARAM_INT, "5", "[1,50]", NO_EFFECT},
    {"patience", VIB_PARAM_INT, "20", "[1,1000000]",
     "turns without progress that end an engine's attempt"},
    {"restarts", VIB_PARAM_INT, "30", "[0,1000000]",
     "most attempts of an engine from random points around the start"},
    {"radius", VIB_PARAM_REAL, "100", "[1e-12,1e12]",
     "first radius of Josephy's step, relative to the size of x"},
    {"refit", VIB_PARAM_CHOICE, "on", "on|off", "refit active multipliers after each projection"},
    {"scaling", VIB_PARAM_CHOICE, "on", "on|off", NO_EFFECT},
    {"sweeps", VIB_PARAM_CHOICE, "on", "on|off",
     "run the engine of iteration, which the next two belong to"},
    {"krylov", VIB_PARAM_CHOICE, "on", "on|off", "let preconditioned CG or GMRES help slow sweeps"},
    {"multigrid", VIB_PARAM_CHOICE, "on", "on|off",
     "use it where F′ is like a Laplacian, on a box"},
    {"condense", VIB_PARAM_CHOICE, "on", "on|off",
     "eliminate blocks that meet only in a few dense rows"},
    {"symmetry", VIB_PARAM_CHOICE, "on", "on|off",
     "try factors without pivoting: LDLᵀ, or LDU where there is no symmetry"},
    {"reuse", VIB_PARAM_CHOICE, "on", "on|off", NO_EFFECT},
    {"linear_solver", VIB_PARAM_CHOICE, "auto", "auto|dense|klu|umfpack",
     "the factorisation: chosen by structure, or forced"},
    VIB_KEEP_PARAM,
    VIB_TRUST_REGION_PARAMS("cholesky"),
    {"active_set", VIB_PARAM_CHOICE, "on", "on|off", "run the engine of active sets"},
    {"interior", VIB_PARAM_CHOICE, "on", "on|off", "run the engine of interior points"},
    {"josephy", VIB_PARAM_CHOICE, "on", "on|off", "run the engine of Josephy's steps"},
    {"least_squares", VIB_PARAM_CHOICE, "on", "on|off", "run the engine of least squares"},
    {0}};

const vib_algorithm vib_feasible_newton = {
    .info = {"feasible-newton",
             "Newton-type engines inside X that share the work by their progress", params,
             vib_trust_region_check},
    .solve = solve,
};
