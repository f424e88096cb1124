#include "harness/quantities/assessment.h"

#include "core/base/machine.h"
#include "core/kkt/residuals.h"
#include "core/linear/vector.h"

#include <math.h>
#include <string.h>

/* Two numerical projections of one point agree to about this. */
#define SAME_POINT 1e-8

/* Two values of F may differ by this share, as when threads sum in single precision. */
#define SAME_VALUE 1e-6
#define ROUNDED_VALUE 1e-13 /* and always by this */

vib_assessment *vib_assessment_create(const vib_instance *instance, double time_limit,
                                      vib_arena *arena)
{
    const vib_problem *problem = &instance->problem;
    vib_assessment *self = vib_alloc(arena, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    *self = (vib_assessment){.instance = instance,
                             .problem = problem,
                             .arena = arena,
                             .point = vib_point_create(problem, arena),
                             .given = vib_alloc_reals(arena, problem->size),
                             .scratch = vib_alloc_reals(arena, problem->size),
                             .second_f = vib_alloc_reals(arena, problem->affine ? 0 : problem->n),
                             .deadline = INFINITY,
                             .allowed = time_limit,
                             .meter = {.began = vib_now(), .time_limit = time_limit}};
    vib_problem_share(&self->timed, problem, &self->meter);
    return vib_arena_failed(arena) ? NULL : self;
}

void vib_assessment_allow(vib_assessment *self, double seconds)
{
    self->meter.began = vib_now();
    self->allowed = seconds;
    self->meter.time_limit = fmin(seconds, self->deadline - self->meter.began);
}

bool vib_assessment_is_late(const vib_assessment *self)
{
    return vib_time_is_up(&self->timed.problem);
}

void vib_assess(vib_assessment *self, const double *w, vib_shown shown)
{
    const int size = self->problem->size;
    const int length = shown == VIB_SHOWN_X ? self->problem->n : size;
    vib_assessment_allow(self, self->allowed);
    if (self->has_point && shown == self->shown &&
        memcmp(w, self->given, (size_t)length * sizeof *w) == 0) {
        return;
    }
    vib_copy(length, w, self->given);
    vib_copy(length, w, self->point->w);
    self->shown = shown;
    self->has_point = true;
    self->tried_f = self->tried_kkt = false;
    self->estimate = (vib_error_estimate){NAN, NAN};
    memset(self->known, 0, sizeof self->known);
}

bool vib_assess_function(vib_assessment *self)
{
    if (!self->tried_f) {
        self->tried_f = true;
        self->has_f = !self->is_noisy && vib_all_finite(self->problem->n, self->point->w) &&
                      vib_problem_function(self->problem, self->point->w, self->point->f);
    }
    return self->has_f;
}

static bool complete_multipliers(vib_assessment *self)
{
    if (self->shown == VIB_SHOWN_ALL) {
        return vib_point_update(self->point, self->problem);
    }
    if (self->shown == VIB_SHOWN_NO_BOUNDS) {
        return vib_point_fit_bound_multipliers(self->point, self->problem);
    }
    const vib_problem *problem = self->problem;
    const bool is_box = problem->p + problem->m == problem->bound_count;
    if (!is_box && !self->fit) {
        self->fit = vib_qp_create(&self->timed.problem, false, self->arena);
    }
    return (is_box || self->fit) && vib_point_fit_multipliers(self->point, problem, self->fit);
}

bool vib_assess_kkt(vib_assessment *self)
{
    vib_point *point = self->point;
    if (!self->tried_kkt) {
        self->tried_kkt = true;
        self->has_kkt = vib_assess_function(self) &&
                        vib_problem_constraints(self->problem, point->w, point->c) &&
                        vib_problem_gradients(self->problem, point->w, point->gradients.value) &&
                        complete_multipliers(self) && vib_all_finite(self->problem->size, point->w);
    }
    return self->has_kkt;
}

static bool has_projector(vib_assessment *self)
{
    if (!self->projector) {
        self->projector = vib_projector_create(&self->timed.problem, VIB_KEEP_ALL, self->arena);
    }
    return self->projector != NULL;
}

bool vib_assessment_project(vib_assessment *self, double *x)
{
    return has_projector(self) && vib_project_x(self->projector, x);
}

double vib_residual_at(vib_assessment *self, const double *x, const double *f)
{
    return has_projector(self)
               ? vib_natural_residual(self->problem, self->projector, x, f, self->scratch)
               : (double)NAN;
}

/* The start is the instance's, not the first iterate, which a method could choose to be bad. */
bool vib_assess_start(vib_assessment *self)
{
    const int n = self->problem->n;
    if (self->projected_start ||
        !(self->projected_start = vib_alloc_reals(self->arena, 2 * (int64_t)n))) {
        return self->projected_start != NULL;
    }
    double *x = self->projected_start;
    double *f = x + n;
    vib_copy(n, self->instance->start, x);
    const bool defined =
        vib_assessment_project(self, x) && vib_problem_function(self->problem, x, f);
    self->first_residual = defined ? vib_residual_at(self, x, f) : (double)NAN;
    return true;
}

bool vib_is_start(vib_assessment *self)
{
    const int n = self->problem->n;
    const double *x = self->point->w;
    return vib_distance(n, x, self->instance->start) == 0 ||
           (vib_assess_start(self) &&
            vib_distance(n, x, self->projected_start) <= SAME_POINT * fmax(1, vib_norm(n, x)));
}

double vib_assessed(vib_assessment *self, vib_measure measure)
{
    if (!self->known[measure]) {
        const vib_measure_info *about = vib_about(measure);
        self->value[measure] = about->compute ? about->compute(self) : (double)NAN;
        self->known[measure] = true;
    }
    return self->value[measure];
}

double vib_assessed_by_problem(const vib_assessment *self, int which)
{
    const vib_model *model = self->instance->model;
    double value = NAN;
    const bool known = vib_all_finite(model->n, self->point->w) &&
                       model->measures[which].compute(model->data, which, self->point->w, &value);
    return known ? value : (double)NAN;
}

bool vib_finds_noise(vib_assessment *self, const double *x, double harmless)
{
    const int n = self->problem->n;
    double *first = self->second_f;
    if (self->problem->affine || self->is_noisy || !vib_all_finite(n, x)) {
        return self->is_noisy;
    }
    if (vib_problem_function(self->problem, x, first) &&
        vib_problem_function(self->problem, x, self->scratch)) {
        self->size_of_f = fmax(self->size_of_f, vib_norm(n, first));
        self->is_noisy =
            vib_distance(n, first, self->scratch) >
            vib_clamp(harmless, ROUNDED_VALUE * self->size_of_f, SAME_VALUE * self->size_of_f);
        self->has_point &= !self->is_noisy;
    }
    return self->is_noisy;
}

bool vib_measure_needs_solver(const vib_problem *problem, vib_measure measure)
{
    return vib_about(measure)->needs_solver && vib_about(measure)->needs_solver(problem);
}

double vib_spent(const vib_meter *meter, vib_measure cost)
{
    double amount;
    memcpy(&amount, (const char *)meter + vib_about(cost)->metered, sizeof amount);
    return amount;
}
