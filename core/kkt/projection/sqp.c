#include "core/kkt/projection/sqp.h"

#include "core/linear/column.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

#define ROUNDING (4 * DBL_EPSILON)
#define TINY_STEP 1e-8   /* relative to x: its square is rounding error */
#define STRAIGHT 1e-5    /* a bend below this share of the step may be rounding error too */
#define MODEL_SHARE 0.75 /* of the predicted decrease, which bending may take back */

enum { MAX_STEPS = 100, MAX_HALVINGS = 100, SHIFT_DECADES = 8, MARGINS = 3 };

bool vib_sqp_init(vib_sqp *sqp, const vib_problem *problem, vib_arena *arena)
{
    const int rows = problem->p + problem->m;
    *sqp = (vib_sqp){.problem = problem,
                     .qp = vib_qp_create(problem, false, arena),
                     .target = vib_alloc_reals(arena, problem->n),
                     .x = vib_alloc_reals(arena, problem->n),
                     .trial = vib_alloc_reals(arena, problem->n),
                     .trial_c = vib_alloc_reals(arena, rows),
                     .slope = vib_alloc_reals(arena, rows),
                     .gradient_norms = vib_alloc_reals(arena, rows)};
    return sqp->qp && !vib_arena_failed(arena);
}

double vib_sqp_try(vib_sqp *sqp)
{
    const vib_problem *problem = sqp->problem;
    vib_clip(problem->n, problem->lower, problem->upper, sqp->trial);
    return vib_problem_constraints(problem, sqp->trial, sqp->trial_c)
               ? vib_problem_violation(problem, sqp->trial_c)
               : (double)INFINITY;
}

static bool differentiate_trial(vib_sqp *sqp)
{
    return sqp->problem->polyhedral ||
           vib_problem_gradients(sqp->problem, sqp->trial, sqp->qp->saddle->gradients.value);
}

static void move_to_trial(vib_sqp *sqp)
{
    const vib_problem *problem = sqp->problem;
    vib_copy(problem->n, sqp->trial, sqp->x);
    vib_copy(problem->p + problem->m, sqp->trial_c, sqp->qp->c);
    vib_add_scaled(problem->n, sqp->x, -1, sqp->target, sqp->qp->q);
}

bool vib_sqp_start(vib_sqp *sqp, const double *x)
{
    vib_copy(sqp->problem->n, x, sqp->trial);
    if (!isfinite(vib_sqp_try(sqp)) || !differentiate_trial(sqp)) {
        return false;
    }
    move_to_trial(sqp);
    return true;
}

/* A convex set may be described by functions that are not convex. Their Hessian then gets a
 * growing multiple of I until the programme can be solved. */
static vib_qp_outcome find_direction(vib_sqp *sqp)
{
    const vib_problem *problem = sqp->problem;
    vib_qp *qp = sqp->qp;
    vib_sparse *hessian = &qp->saddle->hessian;
    if (!vib_problem_hessian(problem, sqp->x, qp->multipliers, hessian->value)) {
        vib_fill(vib_sparse_count(hessian), 0, hessian->value);
    }
    vib_fill(problem->n, 1, qp->saddle->shift);
    vib_qp_outcome outcome = vib_qp_solve(qp, sqp->x);
    const double size = vib_norm(vib_sparse_count(hessian), hessian->value);
    for (int k = SHIFT_DECADES; k >= 0 && outcome == VIB_QP_FAILED && size > 0; k -= 2) {
        vib_fill(problem->n, 1 + size * pow(10, -k), qp->saddle->shift);
        vib_fill(problem->p + problem->m, 0, qp->multipliers);
        outcome = vib_qp_solve(qp, sqp->x);
    }
    return outcome;
}

/* Prepares the tests of `is_acceptable`, and returns the decrease that the programme predicts. */
static double predict(vib_sqp *sqp)
{
    const vib_problem *problem = sqp->problem;
    const vib_qp *qp = sqp->qp;
    const vib_sparse *g = &qp->saddle->gradients;
    vib_sparse_apply_transpose(g, qp->d, sqp->slope);
    vib_saddle_apply_block(qp->saddle, qp->d, sqp->trial);
    double decrease =
        fmax(vib_dot(problem->n, qp->d, sqp->trial), vib_dot(problem->n, qp->d, qp->d));
    for (int i = 0; i < problem->p + problem->m; i++) {
        decrease += fmax(0, qp->multipliers[i] * qp->c[i]);
        sqp->gradient_norms[i] = vib_column_norm(g, i);
    }
    return decrease;
}

/* Tests of how far the constraints have bent away from their tangents, with no penalty parameter.
 * One whose violation grows must not bend by more than the step is long, nor flatten out, as no
 * convex function does. The Lagrangian must keep part of the decrease predicted. */
static bool is_acceptable(const vib_sqp *sqp, double length, double decrease)
{
    const vib_problem *problem = sqp->problem;
    const vib_qp *qp = sqp->qp;
    const double distance = length * vib_norm(problem->n, qp->d);
    double loss = 0.5 * distance * distance;
    for (int i = 0; i < problem->p + problem->m; i++) {
        const double bend = sqp->trial_c[i] - qp->c[i] - length * sqp->slope[i];
        const double reach = distance * sqp->gradient_norms[i];
        if (problem->linear[i] || fabs(bend) <= STRAIGHT * reach) {
            continue;
        }
        const double growth = i < problem->p ? fabs(sqp->trial_c[i]) - fabs(qp->c[i])
                                             : sqp->trial_c[i] - fmax(0, qp->c[i]);
        const double way_back = distance * vib_column_norm(&qp->saddle->gradients, i);
        if (growth > 0 && (fabs(bend) > reach || growth > 2 * way_back)) {
            return false;
        }
        loss += qp->multipliers[i] * bend;
    }
    return loss <= MODEL_SHARE * length * decrease;
}

/* x + length·d, which after a full step lies exactly on the bounds that are active. */
static void place_trial(vib_sqp *sqp, double length)
{
    const vib_problem *problem = sqp->problem;
    vib_add_scaled(problem->n, sqp->x, length, sqp->qp->d, sqp->trial);
    for (int b = 0; length == 1 && sqp->qp->exact && b < problem->bound_count; b++) {
        const int j = problem->bound_variable[b];
        if (sqp->qp->multipliers[problem->p + b] > 0) {
            sqp->trial[j] = b < problem->lower_count ? problem->lower[j] : problem->upper[j];
        }
    }
}

static bool search_line(vib_sqp *sqp, bool tiny)
{
    const bool trusted = tiny || sqp->problem->polyhedral;
    const double decrease = trusted ? 0 : predict(sqp);
    for (int k = 0; k < MAX_HALVINGS; k++) {
        const double length = ldexp(1, -k);
        place_trial(sqp, length);
        if (isfinite(vib_sqp_try(sqp)) && differentiate_trial(sqp) &&
            (trusted || is_acceptable(sqp, length, decrease))) {
            move_to_trial(sqp);
            return true;
        }
    }
    return false;
}

/* Ends when x solves its own programme, or when steps of the size of rounding stop shrinking. */
static vib_qp_outcome iterate(vib_sqp *sqp)
{
    const int n = sqp->problem->n;
    const double noise = fmax(TINY_STEP, ROUNDING * vib_norm(n, sqp->target));
    double last_step = INFINITY;
    for (int k = 0; k < MAX_STEPS; k++) {
        const vib_qp_outcome outcome = find_direction(sqp);
        if (outcome != VIB_QP_SOLVED) {
            return outcome == VIB_QP_SOLVED_AT_ZERO ? VIB_QP_SOLVED : outcome;
        }
        const double step = vib_relative_length(n, sqp->qp->d, sqp->x);
        if (!search_line(sqp, step <= TINY_STEP)) {
            break;
        }
        if (!sqp->qp->exact && vib_problem_contains(sqp->problem, sqp->x)) {
            return VIB_QP_SOLVED;
        }
        const bool shifted = sqp->qp->saddle->shift[0] > 1;
        if (!shifted && step <= noise && step >= 0.5 * last_step &&
            (step <= TINY_STEP || vib_problem_contains(sqp->problem, sqp->x))) {
            return VIB_QP_SOLVED;
        }
        last_step = step;
    }
    return VIB_QP_FAILED;
}

/* Where a constraint's terms are large, rounding alone can break the test of membership. The
 * inequalities are then drawn in by a few units in their last place. */
vib_qp_outcome vib_sqp_solve(vib_sqp *sqp)
{
    sqp->qp->margin = 0;
    vib_qp_outcome outcome = iterate(sqp);
    for (int k = 0;
         k < MARGINS && outcome == VIB_QP_SOLVED && !vib_problem_contains(sqp->problem, sqp->x);
         k++) {
        sqp->qp->margin = 4 * fmax(ROUNDING, sqp->qp->margin);
        outcome = iterate(sqp);
    }
    return outcome;
}
