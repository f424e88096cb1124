/* The filter line search. Equation numbers and constants are Wächter and Biegler's. */
#include "algorithms/interior/filter.h"

#include "core/kkt/minimum.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <float.h>
#include <math.h>

#define THETA_MARGIN 1e-5
#define PHI_MARGIN 1e-8
#define ARMIJO 1e-8
#define THETA_RANGE 1e4 /* θ is small below the first over this, and barred above it times this */
#define THETA_POWER 1.1
#define SLOPE_POWER 2.3
#define LENGTH_MARGIN 0.05
#define CORRECTION_GAIN 0.99
#define OFF_CENTRE 1e10 /* the most that s_i z_i may differ from μ, as a factor */
#define NOISE 1e-6      /* a relative change in φ that may be rounding, where f's terms cancel */

enum { MAX_HALVINGS = 60, CORRECTIONS = 4 };

/* A slack rises to its constraint's own where that is larger, which lowers both merits. */
static double slack_at(const vib_filter *filter, const vib_point *point, int i, double length)
{
    const vib_mehrotra *path = &filter->barrier->path;
    const double s = path->s[i] + (length > 0 ? length * path->ds[i] : 0);
    return vib_filter_has_slack(filter, i) && filter->row_scale[i] > 0 ? fmax(s, -point->c[i]) : s;
}

void vib_filter_meet_definitions(const vib_filter *filter, vib_point *point)
{
    const vib_problem *problem = filter->barrier->problem;
    const vib_sparse *g = &point->gradients;
    for (int i = 0; i < problem->p; i++) {
        for (int k = g->start[i]; !problem->linear[i] && k < g->start[i + 1]; k++) {
            const int j = g->row[k];
            if (filter->uses[j] == 1 && g->value[k] != 0 && vib_is_linear_in(problem, j)) {
                point->w[j] -= point->c[i] / g->value[k];
                point->c[i] = 0;
            }
        }
    }
}

vib_merits vib_filter_merits(const vib_filter *filter, const vib_point *point, double length)
{
    const vib_problem *problem = filter->barrier->problem;
    vib_merits merits = {0};
    double logs = 0;
    for (int i = 0; i < problem->p + problem->m; i++) {
        const double s = slack_at(filter, point, i, length);
        const double violation = filter->row_scale[i] * fabs(point->c[i] + s);
        merits.theta += violation;
        merits.square += violation * violation;
        logs += vib_filter_has_slack(filter, i) ? log(s) : 0;
    }
    merits.phi =
        filter->restoring_mu > 0
            ? 0.5 * merits.square - filter->restoring_mu * logs
            : vib_minimised(problem, filter->sense, point->w) / filter->unit - filter->mu * logs;
    return merits;
}

/* (18) */
static bool improves(vib_merits trial, vib_merits old)
{
    return trial.theta < (1 - THETA_MARGIN) * old.theta ||
           trial.phi <= old.phi - PHI_MARGIN * old.theta + 10 * DBL_EPSILON * fabs(old.phi);
}

bool vib_filter_accepts(const vib_filter *filter, vib_merits merits)
{
    bool accepted = isfinite(merits.phi) && merits.theta <= THETA_RANGE * filter->first_theta;
    for (int k = 0; accepted && k < filter->entry_count && k < VIB_FILTER_SIZE; k++) {
        accepted = improves(merits, filter->entries[k]);
    }
    return accepted;
}

void vib_filter_add(vib_filter *filter, vib_merits merits)
{
    filter->entries[filter->entry_count++ % VIB_FILTER_SIZE] = merits;
}

typedef struct line {
    vib_filter *filter;
    vib_merits here, trial;
    double slope;
} line;

/* `length` is the step's before any correction. */
static bool is_acceptable(const line *search, double length)
{
    vib_filter *filter = search->filter;
    const vib_merits here = search->here;
    const double rise = search->trial.phi - here.phi;
    const bool armijo = rise <= ARMIJO * length * search->slope + 10 * DBL_EPSILON * fabs(here.phi);
    if (filter->restoring_mu > 0) {
        return armijo;
    }
    const bool small = here.theta <= filter->first_theta / THETA_RANGE;
    if (small && rise <= NOISE * fmax(1, fabs(here.phi)) &&
        filter->barrier->trial->psi < 0.25 * filter->barrier->point->psi) {
        return true;
    }
    const bool descends = /* (19) */
        search->slope < 0 &&
        length * pow(-search->slope, SLOPE_POWER) > pow(here.theta, THETA_POWER);
    if (!vib_filter_accepts(filter, search->trial) ||
        !(small && descends ? armijo : improves(search->trial, here))) {
        return false;
    }
    if (!descends || !armijo) {
        vib_filter_add(filter, here);
    }
    return true;
}

/* The equalities' multipliers move as far as x does. */
static bool try_length(line *search, double length)
{
    vib_barrier *barrier = search->filter->barrier;
    const vib_problem *problem = barrier->problem;
    const int n = problem->n;
    search->trial = (vib_merits){INFINITY, INFINITY, INFINITY};
    if (!vib_barrier_try(barrier, (vib_lengths){length, barrier->path.lengths.dual})) {
        return false;
    }
    vib_add_scaled(problem->p, barrier->point->w + n, length, barrier->path.dw + n,
                   barrier->trial->w + n);
    vib_filter_meet_definitions(search->filter, barrier->trial);
    search->trial = vib_filter_merits(search->filter, barrier->trial, length);
    return vib_point_update(barrier->trial, problem);
}

/* Keeps z near the centre, (16). */
static bool accept(const line *search, double length)
{
    const vib_filter *filter = search->filter;
    vib_barrier *barrier = filter->barrier;
    const vib_problem *problem = barrier->problem;
    const double mu = vib_filter_barrier_weight(filter);
    vib_barrier_accept(barrier, length);
    double *z = barrier->point->w + problem->n;
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        if (vib_filter_has_slack(filter, i)) {
            const double s = barrier->path.s[i] = slack_at(filter, barrier->point, i, 0);
            z[i] = vib_clamp(z[i], mu / s / OFF_CENTRE, mu / s * OFF_CENTRE);
        }
    }
    return vib_point_update(barrier->point, problem);
}

/* Second-order corrections for the constraints' bending, (26) and (27). */
static bool correct(line *search, double first_length)
{
    vib_filter *filter = search->filter;
    const vib_barrier *barrier = filter->barrier;
    const int rows = barrier->problem->p + barrier->problem->m;
    double length = first_length;
    double last = INFINITY;
    for (int k = 0; k < CORRECTIONS && search->trial.theta < CORRECTION_GAIN * last; k++) {
        last = search->trial.theta;
        for (int i = 0; i < rows; i++) {
            filter->gap[i] = length * filter->gap[i] + barrier->trial->c[i] +
                             slack_at(filter, barrier->trial, i, length);
        }
        if (!vib_filter_solve(filter)) {
            break;
        }
        length = barrier->path.lengths.primal;
        if (try_length(search, length) && is_acceptable(search, first_length)) {
            return accept(search, length);
        }
    }
    vib_add_scaled(rows, barrier->point->c, 1, barrier->path.s, filter->gap);
    (void)vib_filter_solve(filter);
    return false;
}

/* (23) */
static double least_length(const line *search)
{
    const double theta = search->here.theta;
    const double fall = -search->slope;
    if (search->filter->restoring_mu > 0) {
        return 0;
    }
    return LENGTH_MARGIN * (fall > 0 ? fmin(fmin(THETA_MARGIN, PHI_MARGIN * theta / fall),
                                            pow(theta, THETA_POWER) / pow(fall, SLOPE_POWER))
                                     : THETA_MARGIN);
}

bool vib_filter_advance(vib_filter *filter)
{
    const vib_barrier *barrier = filter->barrier;
    line search = {.filter = filter,
                   .here = vib_filter_merits(filter, barrier->point, 0),
                   .slope = vib_filter_slope(filter)};
    const bool bends = !barrier->problem->polyhedral && filter->restoring_mu == 0;
    double length = barrier->path.lengths.primal;
    for (int k = 0; k < MAX_HALVINGS && !vib_time_is_up(barrier->problem); k++) {
        const bool defined = try_length(&search, length);
        if (defined && is_acceptable(&search, length)) {
            return accept(&search, length);
        }
        if (defined && k == 0 && bends && search.trial.theta >= search.here.theta &&
            correct(&search, length)) {
            return true;
        }
        length /= 2;
        if (length < least_length(&search)) {
            break;
        }
    }
    return false;
}
