/* The table of quantities, and how each measure is computed. */
#include "harness/quantities/assessment.h"

#include "core/kkt/residuals.h"
#include "core/linear/vector.h"
#include "core/model/model.h"

#include <math.h>

static double psi(vib_assessment *self)
{
    return vib_assess_kkt(self) ? self->point->psi : (double)NAN;
}

static const char *psi_obstacle(vib_assessment *self)
{
    if (vib_problem_has_prox(self->problem)) {
        return "the problem has a prox, so there is no Ψ: choose --stop natural-residual";
    }
    return self->problem->implicit ? "X is given by its projection alone, so there is no Ψ: choose "
                                     "--stop natural-residual"
                                   : NULL;
}

static double natural_residual(vib_assessment *self)
{
    return vib_assess_function(self) ? vib_residual_at(self, self->point->w, self->point->f)
                                     : (double)NAN;
}

static bool projects_numerically(const vib_problem *problem)
{
    return !problem->exact_projection;
}

static const char *residual_obstacle(vib_assessment *self)
{
    vib_copy(self->problem->n, self->instance->start, self->scratch);
    return projects_numerically(self->problem) && !vib_assessment_project(self, self->scratch)
               ? "the natural residual needs a projection onto X, which failed: X may be empty or "
                 "not convex"
               : NULL;
}

static double relative_residual(vib_assessment *self)
{
    const double residual = vib_assessed(self, VIB_NATURAL_RESIDUAL);
    if (isnan(residual) || !vib_assess_start(self)) {
        return NAN;
    }
    return residual == 0 ? 0 : residual / self->first_residual;
}

static const char *relative_obstacle(vib_assessment *self)
{
    const char *obstacle = residual_obstacle(self);
    return !obstacle && vib_assess_start(self) && isnan(self->first_residual)
               ? "the residual is undefined at the start: choose --stop natural-residual"
               : obstacle;
}

static double gap(vib_assessment *self)
{
    return vib_assess_function(self)
               ? vib_gap(self->problem, self->point->w, self->point->f, self->scratch)
               : (double)NAN;
}

static const char *gap_obstacle(vib_assessment *self)
{
    const double *start = self->instance->start; /* any f tells */
    if (vib_problem_has_prox(self->problem)) {
        return "the problem has a prox, so there is no gap: choose --stop natural-residual";
    }
    return isnan(vib_gap(self->problem, start, start, self->scratch))
               ? "the gap needs a bounded X over which a linear function is cheap to minimise"
               : NULL;
}

static double distance(vib_assessment *self)
{
    return vib_assess_function(self) || self->is_noisy
               ? vib_solution_distance(self->problem, self->point->w)
               : (double)NAN;
}

static const char *distance_obstacle(vib_assessment *self)
{
    return self->instance->model->solution_count == 0
               ? "the distance needs a known solution, and this problem has none"
               : NULL;
}

static vib_estimator *estimator(vib_assessment *self)
{
    if (!self->estimator) {
        self->estimator = vib_estimator_create(self->problem, &self->timed.problem, self->arena);
    }
    return self->estimator;
}

static double error_estimate(vib_assessment *self)
{
    const bool defined = self->problem->implicit ? vib_assess_function(self) : vib_assess_kkt(self);
    const vib_file_checks checks = vib_checks_of(self->instance->model);
    if (defined && !vib_problem_has_prox(self->problem) && estimator(self)) {
        self->estimate = vib_estimate_error(self->estimator, self->point);
    }
    if (defined && checks.error && !isinf(self->estimate.x)) { /* that tells of underflow */
        const double error = checks.error(self->problem, self->point->w, self->point->f);
        self->estimate = (vib_error_estimate){
            checks.error_replaces ? error : vib_larger(error, self->estimate.x), NAN};
    }
    return self->estimate.x;
}

static const char *error_obstacle(vib_assessment *self)
{
    if (vib_problem_has_prox(self->problem)) {
        return "the problem has a prox, so there is no error estimate: choose --stop "
               "natural-residual";
    }
    if (self->instance->model->without_jacobian) {
        return "the error estimate needs the Jacobian, which this problem does not give";
    }
    return estimator(self) && !vib_estimator_applies(self->estimator)
               ? "the error estimate needs a factorisation, which would take too long here"
               : NULL;
}

static bool always(const vib_problem *problem)
{
    (void)problem;
    return true;
}

static double gradient_norm(vib_assessment *self)
{
    vib_derivatives *derivatives = &self->derivatives;
    if (!vib_assess_kkt(self) ||
        (!derivatives->by_c && !vib_derivatives_init(derivatives, self->problem, self->arena)) ||
        vib_arena_failed(self->arena) ||
        !vib_derivatives_evaluate(derivatives, self->problem, self->point)) {
        return NAN;
    }
    vib_derivatives_gradient(derivatives, self->problem, self->point, self->scratch);
    return vib_norm(self->problem->size, self->scratch);
}

static double infeasibility(vib_assessment *self)
{
    const double *x = self->point->w;
    return vib_all_finite(self->problem->n, x) ? vib_infeasibility(self->problem, x) : (double)NAN;
}

static double objective(vib_assessment *self)
{
    const vib_model *model = self->instance->model;
    double value = NAN;
    const bool known = model->objective && vib_all_finite(model->n, self->point->w) &&
                       model->objective(model->data, self->point->w, &value);
    return known ? value : (double)NAN;
}

static const char *objective_obstacle(vib_assessment *self)
{
    const vib_model *model = self->instance->model;
    return !model->objective ? "this problem has no objective"
           : model->original
               ? "a model file may maximise its objective, so runs are not ranked by it"
               : NULL;
}

static double first_of_two(vib_assessment *self)
{
    return self->problem->n == 2 ? self->point->w[0] : (double)NAN;
}

static double second_of_two(vib_assessment *self)
{
    return self->problem->n == 2 ? self->point->w[1] : (double)NAN;
}

#define COUNT(field)                                                                               \
    VIB_KIND_COUNT, VIB_AS_TENTHS, .metered = offsetof(vib_meter, field), .shift = 1
#define TIME(field)                                                                                \
    VIB_KIND_AMOUNT, VIB_AS_SIGNIFICANT, .metered = offsetof(vib_meter, field), .shift = 1e-5
#define MEASURE(function) VIB_KIND_MEASURE, VIB_AS_SCIENTIFIC, .compute = (function)
#define TRACED VIB_KIND_VALUE, VIB_AS_SIGNIFICANT, .kept = VIB_KEPT_IN_TRACES

static const vib_measure_info table[VIB_MEASURE_COUNT] = {
    [VIB_ITER] = {"iter", "Iter", "iterations", COUNT(iter)},
    [VIB_NF] = {"nf", "NF", "evaluations of F", COUNT(nf)},
    [VIB_SECONDS] = {"seconds", "Seconds", "seconds", TIME(seconds)},
    [VIB_NJ] = {"nj", "NJ", "evaluations of the Jacobian", COUNT(nj)},
    [VIB_OUTSIDE] = {"outside", "Outside", "evaluations of F outside X", COUNT(outside)},
    [VIB_PROJECTIONS] = {"projections", "Projections", "projections onto X", COUNT(projections)},
    [VIB_PROJECTION_SECONDS] = {"projection_seconds", "Projecting", "seconds spent projecting",
                                TIME(projection_seconds)},
    [VIB_SAMPLES] = {"samples", "Samples", "samples of F", COUNT(samples)},
    [VIB_EPOCHS] = {"epochs", "Epochs", "epochs", VIB_KIND_AMOUNT, VIB_AS_TENTHS,
                    .metered = offsetof(vib_meter, epochs), .shift = 1},
    [VIB_CPU_SECONDS] = {"cpu_seconds", "CPU seconds", "processor seconds", TIME(cpu_seconds)},
    [VIB_PSI] = {"psi", "Ψ", "Ψ", MEASURE(psi), .stop = "psi", .obstacle = psi_obstacle},
    [VIB_NATURAL_RESIDUAL] = {"natural_residual", "Residual", "natural residual",
                              MEASURE(natural_residual), .stop = "natural-residual",
                              .obstacle = residual_obstacle, .needs_solver = projects_numerically},
    [VIB_RELATIVE_RESIDUAL] = {"relative_residual", "Rel. residual", "relative residual",
                               MEASURE(relative_residual), .stop = "relative-residual",
                               .obstacle = relative_obstacle, .needs_solver = projects_numerically},
    [VIB_GAP] = {"gap", "Gap", "gap", MEASURE(gap), .stop = "gap", .obstacle = gap_obstacle},
    [VIB_DISTANCE] = {"distance", "Distance", "distance to a solution", MEASURE(distance),
                      .stop = "distance", .obstacle = distance_obstacle},
    [VIB_ERROR_ESTIMATE] = {"error", "Error", "estimated error", MEASURE(error_estimate),
                            .stop = "error", .obstacle = error_obstacle, .needs_solver = always},
    [VIB_GRAD_NORM] = {"grad_norm", "‖∇Ψ‖", "‖∇Ψ‖", MEASURE(gradient_norm)},
    [VIB_INFEASIBILITY] = {"infeasibility", "Infeasibility", "infeasibility",
                           MEASURE(infeasibility)},
    [VIB_OBJECTIVE] = {"objective", "Objective", "objective", VIB_KIND_VALUE, VIB_AS_PRECISE,
                       .spans_decades = true, .compute = objective, .stop = "objective",
                       .obstacle = objective_obstacle},
    [VIB_STEP_LENGTH] = {"step_length", "Step length", "step length", VIB_KIND_VALUE,
                         VIB_AS_SCIENTIFIC, .spans_decades = true, .stop = "step-length"},
    [VIB_FIRST_SECONDS] = {"first_seconds", "First iteration",
                           "seconds to the end of the first iteration", VIB_KIND_VALUE,
                           VIB_AS_SIGNIFICANT, .kept = VIB_KEPT_IN_ROWS},
    [VIB_T_AVG] = {"t_avg", "Mean t*", "t*", VIB_KIND_VALUE, VIB_AS_FRACTION,
                   .kept = VIB_KEPT_IN_ROWS},
    [VIB_T] = {"t", "t*", "$t$*", TRACED},
    [VIB_DELTA] = {"delta", "Δ", "Δ", TRACED, .spans_decades = true},
    [VIB_X1] = {"x1", "$x_1$", "$x_1$", TRACED, .compute = first_of_two},
    [VIB_X2] = {"x2", "$x_2$", "$x_2$", TRACED, .compute = second_of_two},
};

const vib_measure_info *vib_about(vib_measure quantity)
{
    return &table[quantity];
}
