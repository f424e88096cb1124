#include "core/kkt/error/estimate.h"

#include "core/kkt/error/correction.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

/* Where X projects exactly, GMRES takes over past these; elsewhere the estimate is given up. */
enum { MOST_ENTRIES_TO_FACTORISE = 100000 };
#define MOST_FLOPS_BESIDE_GMRES 1e8
#define MOST_FLOPS 2e11

/* Between these lengths a second correction tells how fast Newton's method converges. */
#define SHORTEST_TO_REPEAT 1e-12
#define LONGEST_TO_REPEAT 0.1

/* Corrections that shrink more slowly lead nowhere, unless they are short enough to be rounding. */
#define SLOWEST_RATE 0.9
#define LONGEST_NOISE 1e-4
#define NOWHERE 1 /* the error that is then reported */

/* Where a derivative is infinite, Newton's method starts this far from x, relatively. It has
 * arrived once a step changes its distance from x by no more than this share. Steps of
 * one length would pass for that after 1/ARRIVED of them, so it takes fewer. */
#define CLEARANCE 1e-8
#define ARRIVED 0.05
enum { MOST_STEPS = 12 };

struct vib_estimator {
    vib_correction correction;
    vib_active_set *active_set; /* at most one of these two */
    vib_natural_map *natural_map;
    vib_point *corrected;
    double *scratch; /* n */
};

vib_estimator *vib_estimator_create(const vib_problem *problem, const vib_problem *timed,
                                    vib_arena *arena)
{
    vib_estimator *self = vib_alloc(arena, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    vib_correction *correction = &self->correction;
    *correction = (vib_correction){.problem = problem,
                                   .timed = timed,
                                   .jacobian = problem->jacobian,
                                   .stiffness = vib_alloc_reals(arena, problem->n),
                                   .rounding = vib_alloc_reals(arena, problem->n),
                                   .d = vib_alloc_reals(arena, problem->n),
                                   .multipliers = vib_alloc_reals(arena, problem->p + problem->m)};
    self->scratch = vib_alloc_reals(arena, problem->n);
    if (!problem->affine) {
        vib_sparse_like(&correction->jacobian, &problem->jacobian, arena);
    }
    if (!problem->affine || !problem->polyhedral) {
        self->corrected = vib_point_create(problem, arena);
    }
    const bool is_large =
        vib_sparse_count(&problem->jacobian) + vib_sparse_count(&problem->gradients) >
        MOST_ENTRIES_TO_FACTORISE;
    if (!vib_arena_failed(arena) && !problem->implicit &&
        !(problem->exact_projection && is_large)) {
        self->active_set = vib_active_set_create(
            correction, problem->exact_projection ? MOST_FLOPS_BESIDE_GMRES : MOST_FLOPS, arena);
    }
    if (!self->active_set && problem->exact_projection) {
        self->natural_map = vib_natural_map_create(correction, arena);
    }
    return vib_arena_failed(arena) ? NULL : self;
}

bool vib_estimator_applies(const vib_estimator *self)
{
    return self->active_set || self->natural_map;
}

/* A row's own scale comes from F and F′ alone: multipliers may be in any units at all. */
static void find_scales(vib_correction *correction)
{
    const vib_sparse *jacobian = &correction->jacobian;
    const double *x = correction->point->w;
    const double *f = correction->point->f;
    for (int j = 0; j < jacobian->cols; j++) {
        correction->stiffness[j] = fabs(f[j]) / fmax(1, fabs(x[j]));
        correction->rounding[j] = DBL_EPSILON * fabs(f[j]);
    }
    for (int j = 0; j < jacobian->cols; j++) {
        for (int k = jacobian->start[j]; k < jacobian->start[j + 1]; k++) {
            const int i = jacobian->row[k];
            const double slope = fabs(jacobian->value[k]);
            correction->stiffness[i] = vib_larger(correction->stiffness[i], slope);
            correction->rounding[i] += DBL_EPSILON * slope * fabs(x[j]);
        }
    }
}

/* Moves x off its bounds, after a step up in every variable if `moves_all`. */
static void step_aside(const vib_problem *problem, bool moves_all, double *x)
{
    for (int j = 0; j < problem->n; j++) {
        const double step =
            CLEARANCE * fmin(fmax(1, fabs(x[j])), problem->upper[j] - problem->lower[j]);
        x[j] = vib_clamp(x[j] + (moves_all ? step : 0), problem->lower[j] + step,
                         problem->upper[j] - step);
    }
}

/* Far enough out, −e⁻ˣ and its derivative are 0 in floating point, where nothing else is. */
static bool underflows(const vib_estimator *self)
{
    const vib_correction *correction = &self->correction;
    const vib_problem *problem = correction->problem;
    int j = 0;
    while (j < problem->n && correction->stiffness[j] >= DBL_MIN / DBL_EPSILON) {
        j++;
    }
    if (problem->affine || j == problem->n) {
        return false;
    }
    /* At another point first, for a model that remembers its last value. */
    vib_copy(problem->n, correction->point->w, correction->d);
    step_aside(problem, true, correction->d);
    (void)vib_problem_function(problem, correction->d, self->scratch);
    (void)feclearexcept(FE_UNDERFLOW);
    return vib_problem_function(problem, correction->point->w, self->scratch) &&
           fetestexcept(FE_UNDERFLOW);
}

static bool linearise(vib_correction *correction, const vib_point *point)
{
    const vib_problem *problem = correction->problem;
    correction->point = point;
    if (!problem->affine && !vib_problem_jacobian(problem, point->w, correction->jacobian.value)) {
        return false;
    }
    find_scales(correction);
    return true;
}

/* The correction's relative length, or NaN. */
static double correct(const vib_estimator *self)
{
    const vib_correction *correction = &self->correction;
    const bool found = self->active_set
                           ? vib_correct_by_active_set(self->active_set)
                           : self->natural_map && vib_correct_by_natural_map(self->natural_map);
    return found ? fmax(vib_relative_length(correction->problem->n, correction->d,
                                            correction->point->w),
                        correction->left)
                 : (double)NAN;
}

/* The change of f along d, or what the multipliers say that the violations are worth. */
static double objective_error(const vib_estimator *self, bool has_correction)
{
    const vib_correction *correction = &self->correction;
    const vib_problem *problem = correction->problem;
    const vib_point *point = correction->point;
    vib_sparse_apply(&correction->jacobian, correction->d, self->scratch);
    vib_add_scaled(problem->n, point->f, 0.5, self->scratch, self->scratch);
    const double along = fabs(vib_dot(problem->n, self->scratch, correction->d));
    double violations = 0;
    for (int i = 0; i < problem->p + problem->m; i++) {
        violations +=
            i < problem->p || point->c[i] > 0 ? point->w[problem->n + i] * point->c[i] : 0;
    }
    return fmax(has_correction ? along : 0, fabs(violations));
}

/* Moves `corrected` to the end of the last correction. */
static void apply_correction(const vib_estimator *self)
{
    const vib_correction *correction = &self->correction;
    const vib_problem *problem = correction->problem;
    double *w = self->corrected->w;
    vib_add_scaled(problem->n, correction->point->w, 1, correction->d, w);
    vib_clip(problem->n, problem->lower, problem->upper, w);
    vib_copy(problem->p + problem->m, correction->multipliers, w + problem->n);
}

/* The relative length of the correction at `corrected`, or NaN. */
static double correct_again(vib_estimator *self)
{
    const vib_problem *problem = self->correction.problem;
    vib_point *next = self->corrected;
    const bool defined = problem->implicit ? vib_problem_function(problem, next->w, next->f)
                                           : vib_point_evaluate(next, problem);
    return defined && linearise(&self->correction, next) ? correct(self) : (double)NAN;
}

/* At a singular solution Newton's method converges linearly, and the error is the sum of a
 * geometric series of corrections. Returns their ratio, or 0 where that cannot be told. */
static double convergence_rate(vib_estimator *self, double first_length)
{
    apply_correction(self);
    const double rate = correct_again(self) / first_length;
    return isnan(rate) ? 0 : rate;
}

/* One step from `corrected`, or from beside it where there is none. */
static bool take_newton_step(vib_estimator *self)
{
    const vib_correction *correction = &self->correction;
    for (int tries = 0; tries < 3 && !vib_time_is_up(correction->timed); tries++) {
        if (tries > 0) {
            step_aside(correction->problem, tries > 1, self->corrected->w);
        }
        if (!isnan(correct_again(self))) {
            apply_correction(self);
            return true;
        }
    }
    return false;
}

/* For a point with no correction of its own, as where √x is at 0: how far Newton's method leads
 * from it. One step would not do, since beside an infinite slope it is short whatever the error. */
static vib_error_estimate follow_newton(vib_estimator *self, const vib_point *point)
{
    vib_correction *correction = &self->correction;
    const int n = correction->problem->n;
    vib_copy(correction->problem->size, point->w, self->corrected->w);
    double before = INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
        if (!take_newton_step(self)) {
            return (vib_error_estimate){NAN, NAN};
        }
        vib_add_scaled(n, self->corrected->w, -1, point->w, correction->d);
        const double distance = vib_relative_length(n, correction->d, point->w);
        if (distance > LONGEST_TO_REPEAT ||
            fabs(distance - before) <= ARRIVED * distance + SHORTEST_TO_REPEAT) {
            correction->point = point;
            return (vib_error_estimate){distance, objective_error(self, true)};
        }
        before = distance;
    }
    return (vib_error_estimate){before > LONGEST_NOISE ? NOWHERE : (double)NAN, NAN};
}

vib_error_estimate vib_estimate_error(vib_estimator *self, const vib_point *point)
{
    const bool has_jacobian = linearise(&self->correction, point);
    if (has_jacobian && underflows(self)) {
        return (vib_error_estimate){INFINITY, NAN};
    }
    const double length = has_jacobian ? correct(self) : (double)NAN;
    const vib_error_estimate first = {length, objective_error(self, !isnan(length))};
    if (self->corrected && isnan(length) && vib_estimator_applies(self)) {
        const vib_error_estimate followed = follow_newton(self, point);
        return isnan(followed.x) ? first : followed;
    }
    if (!self->corrected || !(length > SHORTEST_TO_REPEAT && length < LONGEST_TO_REPEAT)) {
        return first;
    }
    const double rate = convergence_rate(self, length);
    const bool diverges = rate > SLOWEST_RATE && fmax(1, rate) * length > LONGEST_NOISE;
    return (vib_error_estimate){diverges ? NOWHERE : length / (1 - fmin(rate, SLOWEST_RATE)),
                                first.objective};
}
