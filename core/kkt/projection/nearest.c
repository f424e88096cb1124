/* Where each projection starts, what it tries when that fails, and what it learns about X. */
#include "core/kkt/projection/nearest.h"

#include "core/kkt/projection/sqp.h"
#include "core/linear/column.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

/* Both are relative to max(1, ‖x‖∞). */
#define CLEARLY_OUTSIDE 1e-7 /* a violation that rounding cannot explain */
#define FAR_AWAY 1e6

#define STRIDE 100 /* the most that one stage of `approach` multiplies the distance by */

enum { MAX_STAGES = 60, MAX_SETBACKS = 8 };

struct vib_nearest {
    vib_sqp sqp;
    double *plain; /* near the origin, and clear of the bounds, where log x is undefined */
    double *waypoint, *waypoint_multipliers; /* the last answer on the way to a hard target */
    bool anchored;
    double *anchor;         /* the last answer */
    double anchor_distance; /* from the last target; 0 where the multipliers mean nothing */
};

vib_nearest *vib_nearest_create(const vib_problem *problem, vib_arena *arena)
{
    vib_nearest nearest = {.plain = vib_alloc_reals(arena, problem->n),
                           .anchor = vib_alloc_reals(arena, problem->n),
                           .waypoint = vib_alloc_reals(arena, problem->n),
                           .waypoint_multipliers = vib_alloc_reals(arena, problem->p + problem->m)};
    if (!vib_sqp_init(&nearest.sqp, problem, arena)) {
        return NULL;
    }
    for (int j = 0; j < problem->n; j++) {
        const double margin = fmin(1, 0.5 * (problem->upper[j] - problem->lower[j]));
        nearest.plain[j] = fmin(fmax(0, problem->lower[j] + margin), problem->upper[j] - margin);
    }
    return vib_alloc_copy(arena, &nearest, sizeof nearest);
}

int64_t vib_nearest_factorisations(const vib_nearest *nearest)
{
    return vib_saddle_factorisations(nearest->sqp.qp->saddle);
}

static double size_of(const vib_nearest *nearest, const double *x)
{
    return fmax(1, vib_norm_max(nearest->sqp.problem->n, x));
}

/* Multipliers grow with the distance. Scaling them down also shrinks any part that cancels
 * between dependent constraints, which would otherwise cost digits for ever. */
static void guess_multipliers(vib_nearest *nearest)
{
    const vib_problem *problem = nearest->sqp.problem;
    vib_qp *qp = nearest->sqp.qp;
    const double distance = vib_norm(problem->n, qp->q);
    if (nearest->anchor_distance == 0) {
        vib_fill(problem->p + problem->m, 0, qp->multipliers);
    } else if (distance < nearest->anchor_distance) {
        vib_scale(problem->p + problem->m, distance / nearest->anchor_distance, qp->multipliers);
    }
}

static vib_nearest_outcome solve_from(vib_nearest *nearest, const double *start)
{
    vib_sqp *sqp = &nearest->sqp;
    if (!vib_sqp_start(sqp, start)) {
        return VIB_NEAREST_UNDEFINED;
    }
    guess_multipliers(nearest);
    const vib_qp_outcome outcome = vib_sqp_solve(sqp);
    if (outcome == VIB_QP_SOLVED) {
        nearest->anchor_distance = vib_norm(sqp->problem->n, sqp->qp->q);
        return VIB_NEAREST_FOUND;
    }
    nearest->anchor_distance = 0;
    return outcome == VIB_QP_INFEASIBLE && sqp->problem->polyhedral ? VIB_NEAREST_EMPTY
                                                                    : VIB_NEAREST_NO_POINT;
}

/* Newton's method is slow far outside a steep constraint, so where the target itself is no good
 * start, any point of X makes a better one. */
static vib_nearest_outcome find_anchor(vib_nearest *nearest)
{
    vib_sqp *sqp = &nearest->sqp;
    const double *const starts[] = {nearest->plain, sqp->problem->parts->model->start};
    vib_nearest_outcome outcome = VIB_NEAREST_UNDEFINED;
    for (size_t k = 0; k < sizeof starts / sizeof *starts && !nearest->anchored; k++) {
        vib_copy(sqp->problem->n, starts[k], sqp->target);
        const vib_nearest_outcome found = solve_from(nearest, starts[k]);
        outcome = found == VIB_NEAREST_UNDEFINED ? outcome : found;
        nearest->anchored = found == VIB_NEAREST_FOUND;
    }
    vib_copy(sqp->problem->n, sqp->x, nearest->anchor);
    return outcome;
}

/* Projects the point that lies this share of the way from the anchor to the target, starting
 * from the waypoint, which moves there on success. */
static bool reach_stage(vib_nearest *nearest, const double *target, double share, double growth)
{
    vib_sqp *sqp = &nearest->sqp;
    const int n = sqp->problem->n;
    const int rows = sqp->problem->p + sqp->problem->m;
    for (int j = 0; j < n; j++) {
        sqp->target[j] = (1 - share) * nearest->anchor[j] + share * target[j];
    }
    vib_copy(rows, nearest->waypoint_multipliers, sqp->qp->multipliers);
    vib_scale(rows, growth, sqp->qp->multipliers);
    if (!vib_sqp_start(sqp, nearest->waypoint) || vib_sqp_solve(sqp) != VIB_QP_SOLVED) {
        return false;
    }
    vib_copy(n, sqp->x, nearest->waypoint);
    vib_copy(rows, sqp->qp->multipliers, nearest->waypoint_multipliers);
    return true;
}

/* Continuation: the target moves out from the anchor in stages that are short enough for Newton's
 * method. Where rounding bars the way, a stage that is far away stands for the target. */
static bool approach(vib_nearest *nearest, const double *target)
{
    const vib_problem *problem = nearest->sqp.problem;
    vib_add_scaled(problem->n, target, -1, nearest->anchor, nearest->waypoint);
    const double distance = vib_norm_max(problem->n, nearest->waypoint);
    vib_copy(problem->n, nearest->anchor, nearest->waypoint);
    vib_fill(problem->p + problem->m, 0, nearest->waypoint_multipliers);
    double reached = 0;
    double share = fmin(1, 1 / distance) / STRIDE;
    for (int k = 0, setbacks = 0;
         k < MAX_STAGES && setbacks < MAX_SETBACKS && reached < 1 && !vib_time_is_up(problem);
         k++) {
        if (reach_stage(nearest, target, share, reached > 0 ? share / reached : 1)) {
            const double stride = reached > 0 ? fmin(STRIDE, pow(share / reached, 1.5)) : STRIDE;
            reached = share;
            share = fmin(1, stride * share);
        } else {
            setbacks++;
            share = reached > 0 ? reached * cbrt(share / reached) : share / STRIDE;
        }
    }
    vib_copy(problem->n, nearest->waypoint, nearest->sqp.x);
    return reached == 1 || reached * distance > FAR_AWAY * size_of(nearest, nearest->waypoint);
}

static bool has_curved_equality(const vib_problem *problem)
{
    for (int i = 0; i < problem->p; i++) {
        if (!problem->linear[i]) {
            return true;
        }
    }
    return false;
}

static vib_nearest_outcome solve_from_anchor(vib_nearest *nearest, const double *target)
{
    const double *const starts[] = {nearest->anchor, target, nearest->plain};
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++) {
        if (solve_from(nearest, starts[k]) == VIB_NEAREST_FOUND) {
            return VIB_NEAREST_FOUND;
        }
    }
    if (approach(nearest, target)) {
        return VIB_NEAREST_FOUND;
    }
    return has_curved_equality(nearest->sqp.problem) ? VIB_NEAREST_CURVED : VIB_NEAREST_STALLED;
}

/* If the projection onto a larger set lies in X, to rounding, it is the answer. */
static bool simple_projection_suffices(vib_nearest *nearest)
{
    vib_sqp *sqp = &nearest->sqp;
    vib_copy(sqp->problem->n, sqp->target, sqp->trial);
    if (!vib_problem_project_simple(sqp->problem, sqp->trial)) {
        return false;
    }
    const double violation = vib_sqp_try(sqp);
    vib_copy(sqp->problem->n, sqp->trial, sqp->x);
    return violation == 0 ||
           (violation < CLEARLY_OUTSIDE * size_of(nearest, sqp->x) && vib_sqp_start(sqp, sqp->x) &&
            vib_qp_holds(sqp->qp, sqp->x) && vib_problem_contains(sqp->problem, sqp->x));
}

static vib_nearest_outcome search(vib_nearest *nearest, const double *target)
{
    vib_sqp *sqp = &nearest->sqp;
    const int n = sqp->problem->n;
    vib_copy(n, target, sqp->target);
    if (simple_projection_suffices(nearest)) {
        nearest->anchor_distance = 0;
        return VIB_NEAREST_FOUND;
    }
    if (!nearest->anchored) {
        if (solve_from(nearest, target) == VIB_NEAREST_FOUND) {
            return VIB_NEAREST_FOUND;
        }
        const vib_nearest_outcome outcome = find_anchor(nearest);
        if (outcome != VIB_NEAREST_FOUND) {
            return outcome;
        }
        vib_copy(n, target, sqp->target);
    }
    return solve_from_anchor(nearest, target);
}

/* This judges the set itself, whatever the functions that describe it. */
static bool midpoint_is_outside(vib_nearest *nearest, const double *x)
{
    vib_sqp *sqp = &nearest->sqp;
    const vib_problem *problem = sqp->problem;
    if (problem->polyhedral || !nearest->anchored) {
        return false;
    }
    for (int j = 0; j < problem->n; j++) {
        sqp->trial[j] = 0.5 * (nearest->anchor[j] + x[j]);
    }
    const double limit =
        CLEARLY_OUTSIDE * fmax(size_of(nearest, x), size_of(nearest, nearest->anchor));
    if (vib_sqp_try(sqp) <= limit) {
        return false;
    }
    bool outside = !vib_sqp_start(sqp, sqp->trial);
    for (int i = 0; i < problem->p + problem->m && !outside; i++) {
        const double violation = i < problem->p ? fabs(sqp->qp->c[i]) : sqp->qp->c[i];
        outside = violation > limit * fmax(1, vib_column_norm(&sqp->qp->saddle->gradients, i));
    }
    return outside;
}

vib_nearest_outcome vib_nearest_find(vib_nearest *nearest, double *x)
{
    const int n = nearest->sqp.problem->n;
    const vib_nearest_outcome outcome =
        vib_all_finite(n, x) ? search(nearest, x) : VIB_NEAREST_STALLED;
    if (outcome != VIB_NEAREST_FOUND) { /* a search that was cut short says nothing about X */
        return vib_time_is_up(nearest->sqp.problem) ? VIB_NEAREST_STALLED : outcome;
    }
    vib_copy(n, nearest->sqp.x, x);
    if (midpoint_is_outside(nearest, x)) {
        return VIB_NEAREST_NOT_CONVEX;
    }
    nearest->anchored = true;
    vib_copy(n, x, nearest->anchor);
    return VIB_NEAREST_FOUND;
}
