#include "core/kkt/error/estimate.h"

#include "core/kkt/error/correction.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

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
    (void)vib_problem_function(problem, problem->parts->model->start, self->scratch);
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
    return found ? vib_relative_length(correction->problem->n, correction->d, correction->point->w)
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

/* At a singular solution Newton's method converges linearly, and the error is the sum of a
 * geometric series of corrections. Returns their ratio, or 0 where that cannot be told. */
static double convergence_rate(vib_estimator *self, double first_length)
{
    vib_correction *correction = &self->correction;
    const vib_problem *problem = correction->problem;
    vib_point *next = self->corrected;
    vib_add_scaled(problem->n, correction->point->w, 1, correction->d, next->w);
    vib_clip(problem->n, problem->lower, problem->upper, next->w);
    vib_copy(problem->p + problem->m, correction->multipliers, next->w + problem->n);
    const bool defined = problem->implicit ? vib_problem_function(problem, next->w, next->f)
                                           : vib_point_evaluate(next, problem);
    const double rate = defined && linearise(correction, next) ? correct(self) / first_length : 0;
    return isnan(rate) ? 0 : rate;
}

vib_error_estimate vib_estimate_error(vib_estimator *self, const vib_point *point)
{
    if (!linearise(&self->correction, point)) {
        return (vib_error_estimate){NAN, NAN};
    }
    if (underflows(self)) {
        return (vib_error_estimate){INFINITY, NAN};
    }
    const double length = correct(self);
    const vib_error_estimate first = {length, objective_error(self, !isnan(length))};
    if (!self->corrected || !(length > SHORTEST_TO_REPEAT && length < LONGEST_TO_REPEAT)) {
        return first;
    }
    const double rate = convergence_rate(self, length);
    const bool diverges = rate > SLOWEST_RATE && length > LONGEST_NOISE;
    return (vib_error_estimate){diverges ? 1 : length / (1 - fmin(rate, SLOWEST_RATE)),
                                first.objective};
}
