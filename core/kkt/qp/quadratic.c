/* With centre ŷ and weights W, the inner problem is to find d and u = ŷ + W⁻¹(c + Gᵀd) with
 * q + Ad + Gu₊ = 0, where u₊ drops the negative entries of the inequalities. Semismooth Newton
 * steps solve it, and then u₊ becomes the centre. */
#include "core/kkt/qp/quadratic.h"

#include "core/kkt/qp/quadratic_parts.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

/* W is δ times the rows' squared sizes. LDLᵀ without pivoting loses a factor of 1/δ in
 * accuracy, so δ falls only when progress is slow. */
#define DELTA_START 1e-10
#define DELTA_MIN 1e-14
#define DELTA_FACTOR 0.01
#define SLOW_PROGRESS 0.25

#define PATH_GAP 1e-12

enum { WARM_STEPS = 6, POLISHING_STEPS = 20, COLD_STEPS = 300 };

vib_qp *vib_qp_create(const vib_problem *problem, bool with_jacobian, vib_arena *arena)
{
    const int n = problem->n;
    const int rows = problem->p + problem->m;
    const struct vib_qp_parts parts = {.problem = problem,
                                       .n = n,
                                       .rows = rows,
                                       .active = vib_alloc(arena, rows, sizeof *parts.active),
                                       .u = vib_alloc_reals(arena, rows),
                                       .centre = vib_alloc_reals(arena, rows),
                                       .slack = vib_alloc_reals(arena, rows),
                                       .row_size = vib_alloc_reals(arena, rows),
                                       .row_scale = vib_alloc_reals(arena, rows),
                                       .residual = vib_alloc_reals(arena, n + rows),
                                       .step = vib_alloc_reals(arena, n + rows),
                                       .scratch = vib_alloc_reals(arena, n + rows),
                                       .best = vib_alloc_reals(arena, n + rows),
                                       .curved = vib_alloc_reals(arena, n),
                                       .moved = vib_alloc_reals(arena, n),
                                       .order = vib_alloc(arena, rows, sizeof *parts.order)};
    const vib_qp qp = {.saddle = vib_saddle_create(problem, with_jacobian, arena),
                       .q = vib_alloc_reals(arena, n),
                       .c = vib_alloc_reals(arena, rows),
                       .d = vib_alloc_reals(arena, n),
                       .multipliers = vib_alloc_reals(arena, rows),
                       .parts = vib_alloc_copy(arena, &parts, sizeof parts)};
    if (!qp.parts || !vib_mehrotra_init(&qp.parts->path, problem, qp.saddle, arena)) {
        return NULL;
    }
    vib_fill(n, 1, qp.saddle->shift);
    return vib_alloc_copy(arena, &qp, sizeof qp);
}

static double weight(const struct vib_qp_parts *parts, int i)
{
    return parts->delta * parts->row_size[i];
}

/* The u of an inactive row. A violation within rounding error does not make it positive. */
static double inactive_u(const struct vib_qp_parts *parts, int i)
{
    const double excess = parts->slack[i] - 0.5 * VIB_QP_EXACT * parts->row_scale[i];
    return parts->centre[i] + excess / weight(parts, i);
}

/* Brings the active set and the multipliers in line with u, and counts the rows that change. */
static void choose_active(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    parts->changes = 0;
    for (int i = 0; i < parts->rows; i++) {
        if (!parts->active[i] && parts->u[i] <= 0) {
            parts->u[i] = inactive_u(parts, i);
        }
        const bool active = i < parts->problem->p || parts->u[i] > 0;
        parts->changes += active != parts->active[i];
        parts->active[i] = active;
        qp->multipliers[i] = active ? parts->u[i] : 0;
    }
}

static void recentre(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    for (int i = 0; i < parts->rows; i++) {
        parts->centre[i] = parts->u[i] = qp->multipliers[i];
        parts->active[i] = i < parts->problem->p || qp->multipliers[i] > 0;
    }
    choose_active(qp);
}

static bool factorise(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    for (int i = 0; i < parts->rows; i++) {
        const double wanted = parts->active[i] ? weight(parts, i) : (double)INFINITY;
        parts->factorised &= qp->saddle->weight[i] == wanted;
        qp->saddle->weight[i] = wanted;
    }
    if (!parts->factorised) {
        parts->factorised = vib_saddle_factorise_above(qp->saddle, 0, 0);
    }
    return parts->factorised;
}

/* Fills `step` with (Δd, Δu). */
static bool find_newton_step(vib_qp *qp, bool refine)
{
    struct vib_qp_parts *parts = qp->parts;
    const int n = parts->n;
    vib_qp_find_dual_residual(qp);
    double *tolerance = parts->scratch;
    for (int j = 0; j < n; j++) {
        parts->residual[j] = -parts->residual[j];
        tolerance[j] = DBL_EPSILON * (1 + fabs(qp->q[j]) + fabs(parts->x[j]));
    }
    for (int i = 0; i < parts->rows; i++) {
        const double pull = weight(parts, i) * (parts->u[i] - parts->centre[i]);
        parts->residual[n + i] = parts->active[i] ? pull - parts->slack[i] : 0;
        tolerance[n + i] = DBL_EPSILON * parts->row_scale[i];
    }
    if (!factorise(qp) ||
        !vib_saddle_solve_within(qp->saddle, parts->residual, tolerance, refine, parts->step)) {
        return false;
    }
    vib_sparse_apply_transpose(&qp->saddle->gradients, parts->step, parts->scratch);
    for (int i = 0; i < parts->rows; i++) {
        if (!parts->active[i]) {
            parts->step[n + i] = parts->scratch[i] / weight(parts, i);
        }
    }
    return true;
}

/* The inner problem's second derivative along the step, at its beginning. */
static double step_curvature(const vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    const double *du = parts->step + parts->n;
    vib_saddle_apply_block(qp->saddle, parts->step, parts->scratch);
    double curvature = vib_dot(parts->n, parts->step, parts->scratch);
    for (int i = 0; i < parts->rows; i++) {
        curvature += parts->active[i] ? weight(parts, i) * du[i] * du[i] : 0;
    }
    return curvature;
}

/* The exact minimiser in (0, 1] along the step: the derivative, intercept + α·curvature, changes
 * wherever an entry of u changes sign. NaN if the curvature is negative. */
static double find_step_length(const vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    const double *du = parts->step + parts->n;
    double curvature = step_curvature(qp);
    double intercept = -curvature;
    if (curvature < 0) {
        return NAN;
    }
    double *kink = parts->scratch;
    size_t kinks = 0;
    for (int i = 0; i < parts->rows; i++) {
        const bool crosses =
            i >= parts->problem->p && (parts->u[i] + du[i] > 0) != parts->active[i];
        kink[i] = crosses ? -parts->u[i] / du[i] : (double)INFINITY;
        kinks += crosses;
    }
    if (kinks > 0) {
        gsl_sort_index(parts->order, kink, 1, (size_t)parts->rows);
    }
    for (size_t k = 0; k < kinks && intercept + kink[parts->order[k]] * curvature < 0; k++) {
        const int i = (int)parts->order[k];
        const double change = (parts->active[i] ? -du[i] : du[i]) * weight(parts, i);
        intercept += change * parts->u[i];
        curvature += change * du[i];
    }
    return intercept + curvature > 0 ? fmax(0, -intercept / curvature) : 1;
}

/* True if the step solved the inner problem. */
static bool take_step(vib_qp *qp, double length)
{
    struct vib_qp_parts *parts = qp->parts;
    vib_axpy(parts->n, length, parts->step, qp->d);
    vib_axpy(parts->rows, length, parts->step + parts->n, parts->u);
    vib_qp_find_slacks(qp);
    choose_active(qp);
    return parts->changes == 0 && length == 1;
}

/* Where the active rows are dependent, or nearly so, each new centre moves the multipliers only
 * a little, and always the same way. This follows that ray to the dual function's maximum or to
 * the first multiplier that vanishes. */
static void leap(vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    const double *du = parts->step + parts->n;
    vib_saddle_apply_block(qp->saddle, parts->step, parts->scratch);
    const double curvature = vib_dot(parts->n, parts->step, parts->scratch);
    double length = step_curvature(qp) / curvature - 1;
    for (int i = parts->problem->p; i < parts->rows; i++) {
        if (parts->active[i] && du[i] < 0) {
            length = fmin(length, -parts->u[i] / du[i]);
        }
    }
    for (int i = 0; i < parts->rows && length > 0 && isfinite(length); i++) {
        const double moved = parts->active[i] ? parts->u[i] + length * du[i] : 0;
        qp->multipliers[i] = i < parts->problem->p ? moved : fmax(0, moved);
    }
}

/* A warm attempt takes a few full steps, each of which may change many rows, and one more whenever
 * that number halves. A cold one searches along each step, which converges from anywhere. */
static vib_qp_outcome attempt(vib_qp *qp, bool warm, int limit)
{
    struct vib_qp_parts *parts = qp->parts;
    int fewest = parts->rows;     /* changes in one step */
    double last_error = INFINITY; /* after the last step, if that solved an inner problem */
    parts->delta = DELTA_START;
    recentre(qp);
    for (int k = 0; k < limit && !vib_time_is_up(parts->problem); k++) {
        if (!find_newton_step(qp, !warm || (k > 0 && parts->changes == 0))) {
            break;
        }
        const double length = warm ? 1 : find_step_length(qp);
        if (isnan(length)) {
            break;
        }
        if (!take_step(qp, length)) {
            limit += warm && parts->changes < fewest / 2;
            fewest = parts->changes < fewest / 2 ? parts->changes : fewest;
            last_error = INFINITY;
            continue;
        }
        const double error = vib_qp_error(qp);
        const bool slow = error > SLOW_PROGRESS * last_error;
        if (error <= (slow ? VIB_QP_ACCEPTABLE : VIB_QP_EXACT)) {
            return VIB_QP_SOLVED;
        }
        if (slow && vib_qp_is_infeasible(qp, parts->step + parts->n)) {
            return VIB_QP_INFEASIBLE;
        }
        last_error = slow ? (double)INFINITY : error;
        if (slow) {
            leap(qp);
            parts->delta = fmax(DELTA_MIN, DELTA_FACTOR * parts->delta);
        }
        recentre(qp);
    }
    return VIB_QP_FAILED;
}

static void start_at_zero(vib_qp *qp)
{
    vib_fill(qp->parts->n, 0, qp->d);
    vib_qp_find_slacks(qp);
}

/* The interior-point method names the active set, and Newton's steps take its answer on to rounding
 * error. Where the active rows are too ill-conditioned for that, its own answer stands, provided
 * that A = I makes it a minimum. */
static vib_qp_outcome solve_cold(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    const int n = parts->n;
    vib_fill(parts->rows, 0, qp->multipliers);
    const vib_qp_outcome found =
        vib_qp_follow_path(qp, parts->x, &(vib_qp_goal){.gap = PATH_GAP, .residual = INFINITY});
    if (found == VIB_QP_INFEASIBLE) {
        return found;
    }
    for (int i = 0; i < parts->rows; i++) {
        parts->best[n + i] = qp->multipliers[i] = parts->active[i] ? qp->multipliers[i] : 0;
    }
    vib_qp_find_slacks(qp);
    if (found != VIB_QP_SOLVED || !parts->problem->polyhedral) {
        return attempt(qp, false, COLD_STEPS);
    }
    if (attempt(qp, false, POLISHING_STEPS) != VIB_QP_SOLVED) {
        vib_copy(n, parts->best, qp->d);
        vib_copy(parts->rows, parts->best + n, qp->multipliers);
        qp->exact = false;
    }
    return VIB_QP_SOLVED;
}

vib_qp_outcome vib_qp_solve(vib_qp *qp, const double *x)
{
    struct vib_qp_parts *parts = qp->parts;
    parts->x = x;
    qp->exact = true;
    parts->factorised &= parts->problem->polyhedral;
    start_at_zero(qp);
    if (vib_qp_error(qp) <= VIB_QP_EXACT) {
        return VIB_QP_SOLVED_AT_ZERO;
    }
    if (!parts->factorised) {
        vib_saddle_assemble(qp->saddle);
        vib_qp_find_row_sizes(qp);
    }
    if (attempt(qp, true, WARM_STEPS) == VIB_QP_SOLVED) {
        return VIB_QP_SOLVED;
    }
    return solve_cold(qp);
}
