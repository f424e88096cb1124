/* The method of Levenberg and Marquardt on the residuals, with each row scaled by its largest term.
 * Its steps lead downhill for any K, so it suits systems that are singular or not monotone. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/newton/scaling.h"
#include "core/linear/damped.h"
#include "core/linear/triplets.h"

#include <math.h>

#define FIRST_DAMPING 1e-3 /* Marquardt's, for columns of length 1 */

enum { STEP_PRICE = 3 }; /* in factorisations of K, since its matrix has twice the order */

typedef struct least_squares {
    vib_sparse v; /* the residuals' Jacobian: K's pattern, with the whole diagonal */
    int *slots;   /* of K's entries, and then of the diagonal */
    vib_damped *damped;
    double *residual, *by_g, *by_d, *scale;
    double damping;
    double error; /* that at the start, times the share that each step left */
} least_squares;

static vib_forecast forecast(vib_workspace *space)
{
    const bool suits = vib_workspace_runs(space, "least_squares");
    return (vib_forecast){STEP_PRICE, suits ? VIB_USUAL_TURNS : 0};
}

static void *create(vib_workspace *space)
{
    const vib_linear_mcp *mcp = space->mcp;
    vib_arena *arena = space->descent.run->arena;
    least_squares *system = vib_alloc(arena, 1, sizeof *system);
    if (!system) {
        return NULL;
    }
    *system = (least_squares){.damped = vib_damped_create(&system->v, arena),
                              .residual = vib_alloc_reals(arena, mcp->size),
                              .by_g = vib_alloc_reals(arena, mcp->size),
                              .by_d = vib_alloc_reals(arena, mcp->size),
                              .scale = vib_alloc_reals(arena, mcp->size)};
    vib_triplets entries = {0};
    vib_triplets_add_sparse(&entries, &mcp->k, arena);
    for (int j = 0; j < mcp->size; j++) {
        vib_triplets_add(&entries, j, j, 0, arena);
    }
    vib_triplets_finish(&entries, mcp->size, mcp->size, &system->v, &system->slots, arena);
    return vib_arena_failed(arena) ? NULL : system;
}

/* Fischer's function of each row's force and of the room that it pushes into, at the current or the
 * trial point. Returns the sum of their squares. */
static double find_residuals(const least_squares *system, const vib_workspace *space,
                             const vib_point *point)
{
    const vib_linear_mcp *mcp = space->mcp;
    for (int j = 0; j < mcp->size; j++) {
        const int at = vib_linear_mcp_place(mcp, j);
        const double move = point->w[at] - space->descent.current->w[at];
        const double per_d = j < mcp->problem->n ? 1 : 1 / space->unit;
        const double force = vib_linear_mcp_g(mcp, point, j) / mcp->rows[j];
        const double room = per_d * (force > 0 ? move - mcp->low[j] : mcp->high[j] - move);
        double phi = -fabs(force), by_room = 0, by_force = -1;
        if (isfinite(room) && force != 0) {
            phi = vib_fischer(room, fabs(force));
            vib_fischer_gradient(room, fabs(force), &by_room, &by_force);
        }
        system->residual[j] = force > 0 ? phi : -phi;
        system->by_g[j] = by_force / mcp->rows[j];
        system->by_d[j] = per_d * by_room;
    }
    return vib_dot(mcp->size, system->residual, system->residual);
}

static void fill_jacobian(const least_squares *system, const vib_sparse *k)
{
    const vib_sparse *v = &system->v;
    const int count = vib_sparse_count(k);
    vib_fill(vib_sparse_count(v), 0, v->value);
    for (int entry = 0; entry < count; entry++) {
        v->value[system->slots[entry]] = system->by_g[k->row[entry]] * k->value[entry];
    }
    for (int j = 0; j < k->cols; j++) {
        v->value[system->slots[count + j]] += system->by_d[j];
        const double length = sqrt(vib_sparse_column_square(v, j));
        system->scale[j] = length > 0 ? 1 / length : 0;
        vib_scale(v->start[j + 1] - v->start[j], system->scale[j], v->value + v->start[j]);
    }
}

/* The rows' scales follow the point, so each step compares sums of its own. A monotone problem is
 * left to the other engines. */
static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    least_squares *system = state;
    if (vib_workspace_check_monotone(space)) {
        return VIB_TURN_FAILED;
    }
    if (briefing->is_first) {
        system->damping = FIRST_DAMPING;
        system->error = briefing->error_at_point;
    }
    vib_weigh_rows(space->mcp, space->descent.current->w);
    const double before = find_residuals(system, space, space->descent.current);
    fill_jacobian(system, &space->mcp->k);
    const bool found = vib_damped_factorise(system->damped, system->damping) &&
                       vib_damped_step(system->damped, system->residual, space->d);
    *space->work += vib_damped_work(system->damped);
    vib_multiply(space->mcp->size, space->d, system->scale, space->d);
    const double after = found && vib_place_step(space, space->d)
                             ? find_residuals(system, space, space->descent.trial)
                             : (double)INFINITY;
    if (!(after < before)) {
        system->damping *= VIB_GROWTH;
        return system->damping < VIB_RANGE ? VIB_TURN_REJECTED : VIB_TURN_FAILED;
    }
    briefing->error = system->error *= sqrt(after / before);
    system->damping = fmax(1 / VIB_RANGE, system->damping / VIB_GROWTH);
    return vib_move_if(space, true);
}

const vib_engine vib_least_squares_engine = {forecast, create, advance, .restarts = true};
