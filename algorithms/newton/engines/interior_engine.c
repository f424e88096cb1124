/* Follows the central path, with one factorisation for each step. The residual of the start falls
 * in step with μ, so this is a homotopy from the start. The path stays inside the bounds, but may
 * leave X. Its F is therefore the linearisation at the engine's point, which follows the path
 * wherever that needs no dear projection. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/interior/barrier.h"
#include "algorithms/newton/line_search.h"
#include "algorithms/newton/scaling.h"
#include "core/linear/structure.h"

#include <math.h>

/* How far inside the start moves, relative to its bounds, and its multipliers to their forces. */
#define PUSH 0.1

typedef struct interior {
    vib_mehrotra path;
    vib_point *on_path; /* its residual is the Lagrangian */
    double *d;
    bool is_centred;
    bool is_tied; /* the engine's point has followed the last step */
    double first_gap, first_error;
    double infeasibility; /* the share of the start's that is left */
    double share;         /* of the last step, that the line search left */
} interior;

static vib_forecast forecast(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const bool suits = vib_workspace_runs(space, "interior") && problem->m > 0 &&
                       !(problem->affine && problem->polyhedral);
    return (vib_forecast){1, suits ? VIB_USUAL_TURNS : 0};
}

static void *create(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    vib_arena *arena = space->descent.run->arena;
    interior engine = {.on_path = vib_point_create(problem, arena),
                       .d = vib_alloc_reals(arena, space->mcp->size)};
    vib_mehrotra_init(&engine.path, problem, vib_saddle_create(problem, true, arena), arena);
    return vib_alloc_copy(arena, &engine, sizeof engine);
}

/* False where the constraints are undefined. */
static bool evaluate_path(const interior *engine, const vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    vib_point *point = engine->on_path;
    vib_add_scaled(problem->n, point->w, -1, space->descent.current->w, engine->d);
    vib_copy(problem->n, space->descent.current->f, point->f);
    vib_sparse_apply_add(&space->mcp->jacobian, engine->d, point->f);
    return vib_problem_constraints(problem, point->w, point->c) &&
           vib_problem_gradients(problem, point->w, point->gradients.value);
}

/* Each product of a slack and its multiplier starts well above the mean that the forces suggest,
 * since too small a start makes every step short. The slacks are variables of their own, since they
 * can fall below the rounding of x. */
static void centre(interior *engine, const vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const vib_point *point = engine->on_path;
    double *s = engine->path.s, *z = point->w + problem->n, sum = 0;
    vib_weigh_rows(space->mcp, space->descent.current->w);
    const double force = vib_norm_max(problem->n, space->mcp->rows);
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        const double slope = vib_column_norm_max(&point->gradients, i);
        const bool is_bound = vib_is_bound(problem, i);
        s[i] = engine->path.role[i] != VIB_ROW_INEQUALITY
                   ? 0
                   : fmax(-point->c[i], is_bound ? 0 : PUSH * slope);
        const double usual = is_bound ? space->mcp->rows[problem->bound_variable[i - problem->p]]
                                      : force / (slope > 0 ? slope : 1);
        sum += s[i] * (space->descent.current->w[problem->n + i] + PUSH * usual);
    }
    sum /= PUSH;
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        z[i] = s[i] > 0 ? sum / engine->path.pairs / s[i] : 0;
    }
    engine->is_centred = true;
    engine->first_gap = sum;
    engine->share = engine->infeasibility = 1;
}

/* After a step that the line search cut, σ is at least the share that was lost. */
static bool aim(interior *engine)
{
    vib_mehrotra *path = &engine->path;
    const vib_point *point = engine->on_path;
    const int n = path->problem->n;
    vib_sparse_apply(&point->gradients, point->w + n, point->residual);
    vib_axpy(n, 1, point->f, point->residual);
    vib_sparse_copy_values(&point->gradients, &path->saddle->gradients);
    if (!vib_problem_hessian(path->problem, point->w, point->w + n, path->saddle->hessian.value)) {
        return false;
    }
    vib_saddle_equilibrate(path->saddle,
                           vib_norm_max(n, point->f) / fmax(1, vib_norm_max(n, point->w)));
    vib_mehrotra_rules rules = vib_mehrotra_usual_rules;
    rules.sigma_min = fmax(rules.sigma_min, 1 - engine->share);
    rules.corrector = engine->share == 1;
    path->x = point->w;
    path->lagrangian = point->residual;
    path->z = point->w + n;
    path->c = point->c;
    return vib_mehrotra_aim(path, &rules);
}

static bool apply_factors(void *data, double *x)
{
    const vib_mehrotra *path = data;
    const vib_problem *problem = path->problem;
    vib_copy(problem->n, x, path->right_side);
    vib_fill(problem->p + problem->m, 0, path->right_side + problem->n);
    const bool found =
        vib_saddle_solve_within(path->saddle, path->right_side, NULL, 0, path->right_side);
    vib_copy(problem->n, path->right_side, x);
    vib_fill(problem->size - problem->bound_count - problem->n, 0, x + problem->n);
    return found;
}

static void move_primal(const interior *engine, double length)
{
    const vib_problem *problem = engine->path.problem;
    vib_axpy(problem->n, length, engine->path.dw, engine->on_path->w);
    vib_clip(problem->n, problem->lower, problem->upper, engine->on_path->w);
    vib_axpy(problem->p + problem->m, length, engine->path.ds, engine->path.s);
}

/* Places the trial point towards the path's, and returns the share of the way, or 0. */
static double follow(interior *engine, vib_workspace *space)
{
    const vib_linear_mcp *mcp = space->mcp;
    for (int j = 0; j < mcp->size; j++) {
        const int at = vib_linear_mcp_place(mcp, j);
        engine->d[j] = engine->on_path->w[at] - space->descent.current->w[at];
    }
    vib_fill(mcp->size, 0, mcp->shift);
    if (mcp->problem->affine || !engine->is_centred) {
        return vib_place_step(space, engine->d);
    }
    return vib_line_search(space, engine->d, &(vib_inverse){apply_factors, &engine->path});
}

static bool is_easy_to_follow(const interior *engine, double gap)
{
    const vib_problem *problem = engine->path.problem;
    return problem->exact_projection || gap <= VIB_EXACT ||
           (problem->polyhedral && engine->infeasibility <= VIB_MARKED * VIB_MARKED) ||
           vib_problem_contains(problem, engine->on_path->w);
}

static vib_turn begin(interior *engine, vib_workspace *space, vib_briefing *briefing)
{
    const vib_problem *problem = space->descent.problem;
    double *w = engine->on_path->w;
    vib_copy(problem->size, space->descent.current->w, w);
    for (int j = 0; j < problem->n; j++) {
        w[j] = vib_push_inside(w[j], problem->lower[j], problem->upper[j], PUSH);
    }
    engine->is_centred = false;
    engine->infeasibility = 1;
    engine->first_error = briefing->error = briefing->error_at_point;
    engine->is_tied = is_easy_to_follow(engine, 1);
    if (engine->path.pairs == 0) {
        return VIB_TURN_FAILED;
    }
    return engine->is_tied ? vib_move_if(space, follow(engine, space) > 0) : VIB_TURN_WORKED;
}

static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    interior *engine = state;
    vib_mehrotra *path = &engine->path;
    const int n = path->problem->n, rows = path->problem->p + path->problem->m;
    if (briefing->is_first) {
        return begin(engine, space, briefing);
    }
    if (!evaluate_path(engine, space)) {
        return VIB_TURN_FAILED;
    }
    if (!engine->is_centred) {
        centre(engine, space);
    }
    vib_sparse_copy_values(&space->mcp->jacobian, &path->saddle->jacobian);
    if (!aim(engine)) {
        return VIB_TURN_FAILED;
    }
    move_primal(engine, path->lengths.primal);
    vib_axpy(rows, path->lengths.dual, path->dw + n, engine->on_path->w + n);
    engine->infeasibility *= 1 - path->lengths.primal;
    const bool was_tied = engine->is_tied;
    engine->is_tied =
        is_easy_to_follow(engine, vib_dot(rows, path->s, path->z) / engine->first_gap);
    const double share = engine->is_tied ? follow(engine, space) : 1;
    engine->share = was_tied ? share : 1;
    move_primal(engine, (engine->share - 1) * path->lengths.primal);

    /* The residual falls first and the gap last, so progress is their geometric mean, while the
     * residual keeps up. */
    const double gap = vib_dot(rows, path->s, path->z) / engine->first_gap;
    const double residual =
        engine->is_tied && share > 0
            ? sqrt(vib_workspace_merit(space, space->descent.trial)) / engine->first_error
            : fmax(gap, engine->infeasibility);
    briefing->error = engine->first_error * fmax(sqrt(gap * residual), VIB_MARKED * residual);
    return engine->is_tied ? vib_move_if(space, share > 0) : VIB_TURN_WORKED;
}

const vib_engine vib_interior_engine = {forecast, create, advance, .restarts = true};
