#include "harness/run/remarks.h"

#include "core/base/machine.h"
#include "core/kkt/minimum.h"
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "harness/run/stopping_rule.h"

#include <math.h>

/* Relative errors of x and of the objective past which a solved run is doubted. */
#define DOUBTFUL_X 1e-3
#define DOUBTFUL_MINIMISER 0.1 /* a flat minimum leaves x less sure than the objective */
#define DOUBTFUL_OBJECTIVE 5e-5

/* The same for the relative residual of a finished run whose error cannot be estimated. */
#define DOUBTFUL_RESIDUAL 1e-3

/* A relative error of x that no method could be asked to improve on. */
#define NEGLIGIBLE_ERROR 1e-12

void vib_find_doubt(const vib_assessment *assessment, vib_row *row)
{
    const vib_error_estimate *estimate = &assessment->estimate;
    const double objective = row->values.of[VIB_OBJECTIVE];
    char *doubt = row->doubt;
    const double size = fmax(1, vib_norm_max(assessment->problem->n, assessment->point->w));
    if (vib_problem_has_prox(assessment->problem) &&
        row->values.of[VIB_INFEASIBILITY] > DOUBTFUL_X * size) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       "x lies outside X, which the problem's prox must include");
    } else if (isinf(estimate->x)) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       "F underflows here, so x may be far from any solution");
    } else if (estimate->x > (isfinite(objective) ? DOUBTFUL_MINIMISER : DOUBTFUL_X)) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       "x may be far from a solution: relative error about %.1g", estimate->x);
    } else if (isfinite(objective) &&
               estimate->objective > DOUBTFUL_OBJECTIVE * fmax(1, fabs(objective))) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE, "the objective may be off by about %.1g",
                       estimate->objective);
    } else if (row->status != VIB_SOLVED && isnan(estimate->x) &&
               !(row->values.of[VIB_RELATIVE_RESIDUAL] <= DOUBTFUL_RESIDUAL)) {
        const double share = row->values.of[VIB_RELATIVE_RESIDUAL];
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       isnan(share) ? "no measure tells whether x is near a solution"
                                    : "x may be far from a solution: relative residual about %.1g",
                       share);
    }
}

void vib_doubt_minimum(vib_assessment *assessment, vib_row *row)
{
    const vib_problem *problem = &assessment->timed.problem;
    if (isfinite(row->values.of[VIB_OBJECTIVE]) && !problem->implicit &&
        vib_assess_kkt(assessment) && vib_find_lower_point(problem, assessment->point, NULL) > 0) {
        (void)snprintf(row->doubt, VIB_DOUBT_SIZE, VIB_NOT_AN_OPTIMUM);
    }
}

void vib_explain_failure(vib_assessment *assessment, const vib_stopping *rule, const double *w,
                         vib_row *row)
{
    const double tol = vib_tightest(rule);
    const double size = fmax(1, vib_norm_max(assessment->problem->n, w));
    if (row->values.of[VIB_ERROR_ESTIMATE] > DOUBTFUL_X ||
        row->values.of[VIB_INFEASIBILITY] > DOUBTFUL_X * size) {
        const vib_model *model = assessment->instance->model;
        const vib_file_checks checks = vib_checks_of(model);
        vib_error why;
        if (checks.worst_row && isfinite(row->values.of[VIB_PSI]) &&
            checks.worst_row(model, w, assessment->point->f, &why)) {
            vib_row_add_note(row, why.message);
        }
        return;
    }
    if (rule->stop == VIB_PSI && assessment->shown != VIB_SHOWN_X &&
        row->values.of[VIB_PSI] > tol &&
        !(row->values.of[VIB_NATURAL_RESIDUAL] > sqrt(tol) * 100)) {
        vib_assess(assessment, w, VIB_SHOWN_X);
        if (vib_assessed(assessment, VIB_PSI) <= tol &&
            vib_model_confirms(assessment, VIB_PSI, tol, NULL)) {
            vib_row_add_note(row, "x solves the VI, but the multipliers do not fit it: the method "
                                  "should show x alone");
            return;
        }
    }
    if (row->values.of[VIB_ERROR_ESTIMATE] <= NEGLIGIBLE_ERROR &&
        rule->stop != VIB_ERROR_ESTIMATE &&
        vib_model_confirms(assessment, VIB_ERROR_ESTIMATE, NEGLIGIBLE_ERROR, NULL)) {
        vib_row_add_note(
            row, "x solves the VI to within rounding, though it misses tol: try --stop error");
    }
}

void vib_explain_undefined(const vib_error *fault, vib_row *row)
{
    char text[VIB_NOTE_SIZE];
    if (fault && *fault->message && row->status != VIB_SOLVED && row->status != VIB_FINISHED &&
        row->status != VIB_ERROR) {
        (void)snprintf(text, sizeof text, "last undefined by %.*s", VIB_NOTE_SIZE * 2 / 3,
                       fault->message);
        vib_row_add_note(row, text);
    }
}

void vib_account_for_time(const vib_stopping *rule, const vib_progress *progress, vib_row *row)
{
    const vib_meter *meter = &progress->meter;
    const double refereeing = vib_now() - progress->began - meter->seconds;
    char text[VIB_NOTE_SIZE];
    if (row->status == VIB_TIME_LIMIT &&
        meter->cpu_seconds < VIB_LEAST_BUSY_SHARE * meter->seconds) {
        (void)snprintf(text, sizeof text, "it had the processor for %.2g of its %.2g s",
                       meter->cpu_seconds, meter->seconds);
        vib_row_add_note(row, text);
    }
    if (refereeing > fmax(rule->time_limit, 1)) {
        (void)snprintf(text, sizeof text,
                       "the method took %.2g s and the referee's measures %.2g s", meter->seconds,
                       refereeing);
        vib_row_add_note(row, text);
    }
}
