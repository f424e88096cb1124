/* The programme by an interior-point method. Unlike changing the active set step by step, its
 * work hardly grows with the number of constraints. */
#include "core/kkt/qp/quadratic_parts.h"

#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <math.h>

#define SHORT_STEP 0.25
#define PROGRESS 0.8 /* the share to which the error must fall */
#define OUTGROWN 10  /* an unknown this many times the start's size shows that it was too small */
#define STILL_GROWING 1.5
#define REGROWTH 1e3

/* Steps without progress while μ matters and once it is lost in rounding, and short steps in a
 * row before the start is doubted. */
enum { PATIENCE = 15, FINAL_PATIENCE = 3, MOST_SHORT_STEPS = 4 };
enum { MOST_STEPS = 250, MOST_REGROWTHS = 2 };

/* The largest entries of n and of p + m numbers, in the saddle's scaled units. */
static vib_lengths scaled_sizes(const vib_qp *qp, const double *primal, const double *dual)
{
    const int n = qp->parts->n;
    vib_lengths size = {0, 0};
    for (int j = 0; j < n; j++) {
        size.primal = vib_larger(size.primal, fabs(primal[j]) / qp->saddle->scale[j]);
    }
    for (int i = 0; i < qp->parts->rows; i++) {
        size.dual = vib_larger(size.dual, fabs(dual[i]) / qp->saddle->scale[n + i]);
    }
    return size;
}

static void find_residuals(vib_qp *qp)
{
    vib_qp_find_slacks(qp);
    vib_qp_find_dual_residual(qp);
    vib_add_scaled(qp->parts->n, qp->parts->x, 1, qp->d, qp->parts->moved);
}

/* Moves to the programme's solution with each inequality as a spring of unit stiffness, at rest
 * where it holds. A multiplier below its slack is dropped first, or it would hide that error. */
static bool estimate(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    vib_mehrotra *path = &parts->path;
    const vib_sparse *g = &qp->saddle->gradients;
    const int n = parts->n;
    for (int i = parts->problem->p; i < parts->rows; i++) {
        if (path->role[i] == VIB_ROW_EQUALITY && g->value[g->start[i]] != 0) {
            qp->d[g->row[g->start[i]]] = qp->c[i]; /* a fixed variable starts at its value */
        }
    }
    vib_qp_find_slacks(qp);
    for (int i = parts->problem->p; i < parts->rows; i++) {
        const double scale = qp->saddle->scale[n + i];
        if (path->role[i] == VIB_ROW_INEQUALITY &&
            qp->multipliers[i] < -parts->slack[i] * scale * scale) {
            qp->multipliers[i] = 0;
        }
    }
    vib_qp_find_dual_residual(qp);
    for (int j = 0; j < n; j++) {
        path->right_side[j] = -parts->residual[j];
    }
    for (int i = 0; i < parts->rows; i++) {
        const bool pair = path->role[i] == VIB_ROW_INEQUALITY;
        const double scale = qp->saddle->scale[n + i];
        qp->saddle->weight[i] = pair ? 1 / (scale * scale) : vib_mehrotra_fixed_weight(path, i);
        path->right_side[n + i] =
            pair && parts->slack[i] < 0 && qp->multipliers[i] == 0 ? 0 : -parts->slack[i];
    }
    if (!vib_saddle_factorise_above(qp->saddle, VIB_FLOOR, VIB_FLOOR) ||
        !vib_saddle_solve_within(qp->saddle, path->right_side, NULL, 0, path->dw)) {
        return false;
    }
    vib_axpy(n, 1, path->dw, qp->d);
    vib_axpy(parts->rows, 1, path->dw + n, qp->multipliers);
    vib_qp_find_slacks(qp);
    return true;
}

/* The start must be about as large as the estimate's changes, which from a good guess are small. */
static vib_lengths find_spread(const vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    vib_lengths spread = scaled_sizes(qp, parts->path.dw, parts->path.dw + parts->n);
    for (int i = 0; i < parts->rows; i++) {
        spread.primal =
            vib_larger(spread.primal, parts->slack[i] * qp->saddle->scale[parts->n + i]);
    }
    const double least = fmax(1e-6 * fmax(spread.primal, spread.dual), 1e-100);
    return (vib_lengths){fmax(spread.primal, least), fmax(spread.dual, least)};
}

/* Moves the slacks and the multipliers this far inside. */
static void centre(vib_qp *qp, vib_lengths spread)
{
    struct vib_qp_parts *parts = qp->parts;
    double *s = parts->path.s;
    for (int i = 0; i < parts->rows; i++) {
        if (parts->path.role[i] == VIB_ROW_INEQUALITY) {
            s[i] =
                vib_larger(0, -parts->slack[i]) + spread.primal / qp->saddle->scale[parts->n + i];
            qp->multipliers[i] =
                vib_larger(0, qp->multipliers[i]) + spread.primal * spread.dual / s[i];
        }
    }
    vib_fill(parts->n + parts->rows, 0, parts->path.dw);
    find_residuals(qp);
}

/* Unequal lengths add their difference times AΔd to the dual residual. */
static vib_lengths choose_lengths(vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    const vib_lengths own = parts->path.lengths;
    const double common = fmin(own.primal, own.dual);
    if (own.primal == own.dual) {
        return own;
    }
    vib_saddle_apply_block(qp->saddle, parts->path.dw, parts->scratch);
    double with_own = 0;
    double with_common = 1;
    for (int j = 0; j < parts->n; j++) {
        const double left =
            (1 - own.dual) * parts->residual[j] + (own.primal - own.dual) * parts->scratch[j];
        const double unit = 1 / parts->path.tolerance[j];
        with_own = vib_larger(with_own, fabs(left) * unit);
        with_common = vib_larger(with_common, (1 - common) * fabs(parts->residual[j]) * unit);
    }
    return with_own <= with_common ? own : (vib_lengths){common, common};
}

static bool advance(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    vib_mehrotra *path = &parts->path;
    if (vib_time_is_up(parts->problem) || !vib_mehrotra_aim(path, &vib_mehrotra_usual_rules)) {
        return false;
    }
    path->lengths = choose_lengths(qp);
    vib_axpy(parts->n, path->lengths.primal, path->dw, qp->d);
    vib_axpy(parts->rows, path->lengths.primal, path->ds, path->s);
    vib_axpy(parts->rows, path->lengths.dual, path->dw + parts->n, qp->multipliers);
    find_residuals(qp);
    return true;
}

/* Of s_i and z_i, the one that was falling faster is taken to vanish. */
static void keep_best(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    const vib_mehrotra *path = &parts->path;
    vib_copy(parts->n, qp->d, parts->best);
    vib_copy(parts->rows, qp->multipliers, parts->best + parts->n);
    for (int i = 0; i < parts->rows; i++) {
        parts->active[i] = path->role[i] != VIB_ROW_INEQUALITY ||
                           path->ds[i] * qp->multipliers[i] < path->dw[parts->n + i] * path->s[i];
    }
}

static bool outgrows(double size, double before, double spread)
{
    return size > STILL_GROWING * before && size > OUTGROWN * spread;
}

/* From a start that is much smaller than the answer, steps stay short while the point grows. It
 * then moves much further inside. */
static void watch_growth(vib_qp *qp, vib_path_progress *so_far)
{
    const vib_lengths size = scaled_sizes(qp, qp->d, qp->multipliers);
    if (so_far->short_steps == 1) {
        so_far->before = size;
    }
    if (so_far->short_steps < MOST_SHORT_STEPS || so_far->regrowths == MOST_REGROWTHS) {
        return;
    }
    const vib_lengths old = so_far->spread;
    const bool primal = outgrows(size.primal, so_far->before.primal, old.primal);
    const bool dual = outgrows(size.dual, so_far->before.dual, old.dual);
    if (primal || dual) {
        *so_far = (vib_path_progress){.spread = {primal ? REGROWTH * size.primal : old.primal,
                                                 dual ? REGROWTH * size.dual : old.dual},
                                      .mark = INFINITY,
                                      .steps = so_far->steps,
                                      .regrowths = so_far->regrowths + 1};
        centre(qp, so_far->spread);
    }
}

/* Long steps count as progress, since the error may rise on the way to large multipliers. */
static bool keeps_going(vib_path_progress *so_far, vib_qp_standing now, double length)
{
    so_far->idle++;
    so_far->covered += now.is_spent ? 0 : length;
    so_far->short_steps = length < SHORT_STEP && !now.is_spent ? so_far->short_steps + 1 : 0;
    if (now.error < PROGRESS * so_far->mark || so_far->covered > 2 * SHORT_STEP) {
        so_far->mark = fmin(so_far->mark, now.error);
        so_far->covered = 0;
        so_far->idle = 0;
    }
    return so_far->idle < (now.is_spent ? FINAL_PATIENCE : PATIENCE);
}

/* From d and the multipliers. */
static bool start(vib_qp *qp)
{
    if (!estimate(qp)) {
        return false;
    }
    qp->parts->so_far = (vib_path_progress){.spread = find_spread(qp), .mark = INFINITY};
    centre(qp, qp->parts->so_far.spread);
    return true;
}

bool vib_qp_begin_path(vib_qp *qp, const double *x, const vib_qp_goal *goal)
{
    struct vib_qp_parts *parts = qp->parts;
    vib_mehrotra *path = &parts->path;
    const int n = parts->n;
    parts->x = x;
    parts->goal = *goal;
    parts->factorised = parts->was_rounded = false;
    qp->least_error = INFINITY;
    path->x = parts->moved;
    path->lagrangian = parts->residual;
    path->z = qp->multipliers;
    path->c = parts->slack;
    vib_fill(n + parts->rows, 0, parts->best);
    vib_fill(n, 0, qp->d);
    vib_saddle_equilibrate(qp->saddle, vib_norm_max(n, qp->q) / fmax(1, vib_norm_max(n, x)));
    return start(qp);
}

static vib_qp_outcome take_step(vib_qp *qp)
{
    const vib_mehrotra *path = &qp->parts->path;
    vib_path_progress *so_far = &qp->parts->so_far;
    if (so_far->steps++ == MOST_STEPS || !advance(qp)) {
        return VIB_QP_FAILED;
    }
    const vib_qp_standing now = vib_qp_measure(qp, &qp->parts->goal);
    if (now.error < qp->least_error) {
        qp->least_error = now.error;
        keep_best(qp);
    }
    if (now.error <= 1) {
        return VIB_QP_SOLVED;
    }
    if (now.error > PROGRESS * so_far->mark && vib_qp_is_infeasible(qp, path->dw + qp->parts->n)) {
        return VIB_QP_INFEASIBLE;
    }
    if (!keeps_going(so_far, now, fmin(path->lengths.primal, path->lengths.dual))) {
        return now.is_spent ? VIB_QP_ROUNDED : VIB_QP_FAILED;
    }
    if (so_far->short_steps > 0) {
        watch_growth(qp, so_far);
    }
    return VIB_QP_UNDER_WAY;
}

static vib_qp_outcome finish(vib_qp *qp, vib_qp_outcome outcome)
{
    const struct vib_qp_parts *parts = qp->parts;
    vib_copy(parts->n, parts->best, qp->d);
    vib_copy(parts->rows, parts->best + parts->n, qp->multipliers);
    vib_mehrotra_split_fixed(&parts->path, qp->multipliers);
    return parts->was_rounded && outcome != VIB_QP_SOLVED ? VIB_QP_ROUNDED : outcome;
}

vib_qp_outcome vib_qp_advance_path(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    vib_qp_outcome outcome = take_step(qp);
    /* Where X has no interior, multipliers that cancel can grow until rounding in them bars the
     * goal. From a point of X they stay small. */
    if (outcome == VIB_QP_ROUNDED && !parts->was_rounded) {
        parts->was_rounded = true;
        vib_copy(parts->n, parts->best, qp->d);
        vib_fill(parts->rows, 0, qp->multipliers);
        outcome = start(qp) ? VIB_QP_UNDER_WAY : outcome;
    }
    return outcome == VIB_QP_UNDER_WAY ? outcome : finish(qp, outcome);
}

vib_qp_outcome vib_qp_follow_path(vib_qp *qp, const double *x, const vib_qp_goal *goal)
{
    vib_qp_outcome outcome =
        vib_qp_begin_path(qp, x, goal) ? VIB_QP_UNDER_WAY : finish(qp, VIB_QP_FAILED);
    while (outcome == VIB_QP_UNDER_WAY) {
        outcome = vib_qp_advance_path(qp);
    }
    return outcome;
}
