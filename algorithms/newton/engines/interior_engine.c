/* Follows the central path inside a box, with one evaluation of F′ and one factorisation for each
 * step. The residual of the start falls in step with μ, so this is a homotopy from the start. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/interior/barrier.h"
#include "algorithms/newton/line_search.h"
#include "algorithms/newton/scaling.h"
#include "core/linear/structure.h"

#include <math.h>

/* How far inside the start moves, relative to its bounds, and its multipliers to their rows. */
#define PUSH 0.1

typedef struct interior {
    vib_mehrotra path;
    double *z, *c, *lagrangian, *d;
    bool is_centred; /* z belongs to the point */
    double first_gap, first_error;
    double share; /* of the last step, that the line search left */
} interior;

static vib_forecast forecast(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const bool suits = vib_workspace_runs(space, "interior") && !problem->affine &&
                       problem->bound_count > 0 && space->mcp->size == problem->n;
    return (vib_forecast){1, suits ? VIB_USUAL_TURNS : 0};
}

static void *create(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    vib_arena *arena = space->descent.run->arena;
    interior engine = {.z = vib_alloc_reals(arena, problem->m),
                       .c = vib_alloc_reals(arena, problem->m),
                       .lagrangian = vib_alloc_reals(arena, problem->n),
                       .d = vib_alloc_reals(arena, problem->n)};
    vib_mehrotra_init(&engine.path, problem, vib_saddle_create(problem, true, arena), arena);
    return vib_alloc_copy(arena, &engine, sizeof engine);
}

static bool move_inside(vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    for (int j = 0; j < problem->n; j++) {
        space->descent.trial->w[j] = vib_push_inside(space->descent.current->w[j],
                                                     problem->lower[j], problem->upper[j], PUSH);
    }
    return vib_place_trial(space);
}

static bool is_pair(const interior *engine, int b)
{
    return engine->path.role[b] == VIB_ROW_INEQUALITY;
}

/* Each product of a slack and its multiplier starts at the mean that the forces suggest. The slacks
 * are variables of their own, since they can fall below the rounding of x. */
static void centre(interior *engine, const vib_workspace *space)
{
    const vib_problem *problem = space->descent.problem;
    const vib_point *point = space->descent.current;
    double sum = 0;
    vib_weigh_rows(space->mcp, point->w);
    for (int b = 0; b < problem->m; b++) {
        engine->path.s[b] = is_pair(engine, b) ? -engine->c[b] : 0;
        sum += engine->path.s[b] *
               (point->w[problem->n + b] + PUSH * space->mcp->rows[problem->bound_variable[b]]);
    }
    for (int b = 0; b < problem->m; b++) {
        engine->z[b] = is_pair(engine, b) ? sum / engine->path.pairs / engine->path.s[b] : 0;
    }
}

static void find_residual(const interior *engine, const vib_point *point)
{
    vib_sparse_apply(&point->gradients, engine->z, engine->lagrangian);
    vib_axpy(point->gradients.rows, 1, point->f, engine->lagrangian);
}

/* After a step that the line search cut, σ is at least the share that was lost. */
static bool aim(interior *engine, const vib_workspace *space)
{
    const vib_point *point = space->descent.current;
    const int n = space->descent.problem->n;
    vib_mehrotra *path = &engine->path;
    vib_sparse_copy_values(&space->mcp->jacobian, &path->saddle->jacobian);
    vib_saddle_equilibrate(path->saddle,
                           vib_norm_max(n, point->f) / fmax(1, vib_norm_max(n, point->w)));
    vib_mehrotra_rules rules = vib_mehrotra_usual_rules;
    rules.sigma_min = fmax(rules.sigma_min, 1 - engine->share);
    rules.corrector = engine->share == 1;
    path->x = point->w;
    path->lagrangian = engine->lagrangian;
    path->z = engine->z;
    path->c = engine->c;
    return vib_mehrotra_aim(path, &rules);
}

static bool apply_factors(void *data, double *x)
{
    const vib_mehrotra *path = data;
    const vib_problem *problem = path->problem;
    vib_copy(problem->n, x, path->right_side);
    vib_fill(problem->m, 0, path->right_side + problem->n);
    const bool found =
        vib_saddle_solve_within(path->saddle, path->right_side, NULL, 0, path->right_side);
    vib_copy(problem->n, path->right_side, x);
    return found;
}

static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    interior *engine = state;
    vib_mehrotra *path = &engine->path;
    const vib_problem *problem = space->descent.problem;
    if (briefing->is_first) {
        engine->is_centred = false;
        engine->first_error = briefing->error_at_point;
        briefing->error = engine->first_error;
        return vib_move_if(space, path->pairs > 0 && move_inside(space));
    }
    if (!vib_problem_constraints(problem, space->descent.current->w, engine->c)) {
        return VIB_TURN_FAILED;
    }
    if (!engine->is_centred) {
        centre(engine, space);
        engine->is_centred = true;
        engine->share = 1;
        engine->first_gap = vib_dot(problem->m, path->s, engine->z);
    }
    find_residual(engine, space->descent.current);
    if (!aim(engine, space)) {
        return VIB_TURN_FAILED;
    }
    for (int j = 0; j < problem->n; j++) {
        engine->d[j] =
            vib_clamp(path->lengths.primal * path->dw[j], space->mcp->low[j], space->mcp->high[j]);
    }
    vib_fill(problem->n, 0, space->mcp->shift);
    engine->share = vib_line_search(space, engine->d, &(vib_inverse){apply_factors, path});
    if (engine->share == 0) {
        return VIB_TURN_FAILED;
    }
    vib_axpy(problem->m, engine->share * path->lengths.primal, path->ds, path->s);
    vib_axpy(problem->m, path->lengths.dual, path->dw + problem->n, engine->z);
    /* The residual falls first and the gap last, so progress is their geometric mean, while the
     * residual keeps up. */
    const double residual =
        sqrt(vib_workspace_merit(space, space->descent.trial)) / engine->first_error;
    const double gap = vib_dot(problem->m, path->s, engine->z) / engine->first_gap;
    briefing->error = engine->first_error * fmax(sqrt(gap * residual), VIB_MARKED * residual);
    return vib_move_if(space, true);
}

const vib_engine vib_interior_engine = {forecast, create, advance, .restarts = true};
