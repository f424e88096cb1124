#include "algorithms/newton/workspace.h"

#include "algorithms/newton/merit.h"
#include "algorithms/newton/scaling.h"
#include "core/base/args.h"
#include "core/linear/structure.h"
#include "core/model/meter.h"

#include <math.h>

/* How far to step off a bound at which the problem is undefined, relative to the bound's size. */
#define BOUND_CLEARANCE 1e-2

void vib_workspace_init(vib_workspace *space, vib_run *run, const vib_args *args)
{
    const vib_problem *problem = run->problem;
    const int size = problem->size - problem->bound_count;
    *space =
        (vib_workspace){.descent = vib_descent_inside(run, (vib_keep)vib_arg_int(args, "keep")),
                        .args = args,
                        .mcp = vib_linear_mcp_create(problem, run->arena),
                        .subproblem = vib_subproblem_solver_create(problem, run->tol, run->arena),
                        .work = vib_work_counter(problem),
                        .refit = vib_arg_is_on(args, "refit"),
                        .d = vib_alloc_unset(run->arena, size, sizeof(double)),
                        .value = vib_alloc_unset(run->arena, size, sizeof(double))};
    if (!space->work) {
        space->work = vib_alloc_reals(run->arena, 1);
    }
}

bool vib_workspace_runs(const vib_workspace *space, const char *engine)
{
    return vib_arg_is_on(space->args, "proximal") && vib_arg_is_on(space->args, engine);
}

bool vib_projections_are_dear(const vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const bool is_numerical =
        !problem->exact_projection && vib_arg_int(space->args, "keep") == VIB_KEEP_ALL;
    return vib_guesses_are_wasted(space->mcp) ||
           (is_numerical && space->mcp->size > VIB_SMALL_ORDER &&
            !(problem->affine && problem->polyhedral));
}

bool vib_workspace_prepare_guesser(vib_workspace *space)
{
    const vib_direct_options options = {
        .solver = (vib_linear_solver)vib_arg_int(space->args, "linear_solver"),
        .symmetry = vib_arg_is_on(space->args, "symmetry"),
        .condense = vib_arg_is_on(space->args, "condense"),
        .work = space->work};
    space->guesser = vib_guesser_create(space->mcp, options, space->descent.run->arena);
    return space->guesser != NULL;
}

/* An evaluation of F or F′ is charged as a few products with K, since its true cost is unknown. */
static void charge_evaluation(const vib_workspace *space)
{
    *space->work += vib_linear_mcp_work(space->mcp);
}

bool vib_workspace_linearise(vib_workspace *space)
{
    charge_evaluation(space);
    space->linearised = NULL;
    if (!vib_linear_mcp_update(space->mcp, space->descent.current)) {
        return false;
    }
    space->linearised = space->descent.current;
    vib_weigh_by_diagonal(space->mcp, space->descent.current);
    space->unit = space->unit > 0 ? space->unit : space->mcp->unit;
    return true;
}

double vib_workspace_merit(const vib_workspace *space, const vib_point *point)
{
    return vib_merit(point, space->descent.problem, space->unit > 0 ? space->unit : 1);
}

bool vib_workspace_check_monotone(vib_workspace *space)
{
    if (!space->is_not_monotone && space->tested_version != space->mcp->version) {
        space->tested_version = space->mcp->version;
        space->is_not_monotone =
            !vib_has_monotone_pairs(&space->mcp->jacobian, space->mcp->scratch);
    }
    return !space->is_not_monotone;
}

bool vib_admit(const vib_problem *problem, double *w)
{
    if (problem->exact_projection || !vib_problem_contains(problem, w)) {
        return false;
    }
    for (int i = problem->n + problem->p; i < problem->size; i++) {
        w[i] = w[i] < 0 ? 0 : w[i];
    }
    return true;
}

bool vib_place_trial(vib_workspace *space)
{
    const vib_descent *descent = &space->descent;
    charge_evaluation(space);
    return (vib_admit(descent->problem, descent->trial->w) ||
            vib_project_w(descent->projector, descent->trial->w)) &&
           vib_newton_evaluate(descent->trial, descent->problem, space->refit ? space->unit : 0);
}

bool vib_place_step(vib_workspace *space, const double *d)
{
    vib_linear_mcp_move(space->mcp, space->descent.current->w, d, space->descent.trial->w);
    return vib_place_trial(space);
}

/* False if x is clear of them already. */
static bool push_off_bounds(const vib_problem *problem, double clearance, double *x)
{
    bool moved = false;
    for (int j = 0; j < problem->n; j++) {
        const double step =
            clearance * fmin(fmax(1, fabs(x[j])), problem->upper[j] - problem->lower[j]);
        const double inside = vib_clamp(x[j], problem->lower[j] + step, problem->upper[j] - step);
        moved |= inside != x[j];
        x[j] = inside;
    }
    return moved;
}

/* Prices and quantities often have a logarithm or a root at their bound. Other constraints may
 * press x back onto it, so the two take turns, with ever less clearance. */
bool vib_place_off_bounds(vib_workspace *space, const double *w)
{
    const vib_problem *problem = space->descent.problem;
    const vib_point *current = space->descent.current;
    const double clearance =
        BOUND_CLEARANCE * (isfinite(current->psi) && w == current->w
                               ? fmin(1, 2 * vib_workspace_merit(space, current))
                               : 1);
    double *x = space->descent.trial->w;
    vib_copy(problem->size, w, x);
    for (int k = 0; k <= VIB_MOST_HALVINGS && push_off_bounds(problem, ldexp(clearance, -k), x);
         k++) {
        if (vib_place_trial(space)) {
            return true;
        }
    }
    return false;
}
