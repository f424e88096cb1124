#include "harness/run/verdict.h"

#include "core/linear/vector.h"

#include <math.h>
#include <string.h>

/* Relative errors of x and of the objective past which a solved run is doubted. */
#define DOUBTFUL_X 1e-3
#define DOUBTFUL_MINIMISER 0.1 /* a flat minimum leaves x less sure than the objective */
#define DOUBTFUL_OBJECTIVE 5e-5

/* A measure that does not decide the status may take as long as the method did, or this. */
enum { LEAST_SECONDS = 10 };

/* A relative error of x that no method could be asked to improve on. */
#define NEGLIGIBLE_ERROR 1e-12

/* Ψ ≤ tol leaves each entry of H within √(2·tol), and F, through φ, within a few times that. The
 * other measures are in units of x or F to begin with. */
bool vib_model_confirms(vib_assessment *assessment, vib_measure stop, double tol, vib_error *why)
{
    const vib_model *model = assessment->instance->model;
    const vib_point *point = assessment->point;
    if (!model->confirm) {
        return true;
    }
    const double residual =
        stop == VIB_PSI ? sqrt(2 * tol) : fmax(tol, vib_assessed(assessment, VIB_NATURAL_RESIDUAL));
    return model->confirm(model->data, point->w, point->f, 10 * residual, why);
}

static void measure(vib_assessment *assessment, const vib_rules *rules,
                    const vib_progress *progress, bool thorough, vib_row *row)
{
    const double seconds =
        fmin(rules->options.time_limit, fmax(LEAST_SECONDS, progress->meter.seconds));
    vib_values_clear(&row->values);
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        const bool wanted = (thorough || !vib_measure_needs_solver(assessment->problem, each)) &&
                            (each != VIB_ERROR_ESTIMATE || rules->estimates_error);
        if (vib_is_cost(each)) {
            row->values.of[each] = vib_spent(&progress->meter, each);
        } else if (wanted || each == rules->stop) {
            vib_assessment_allow(assessment, seconds);
            row->values.of[each] = vib_assessed(assessment, each);
        }
    }
    row->values.of[VIB_T_AVG] =
        progress->t_count > 0 ? progress->t_sum / progress->t_count : (double)NAN;
    vib_row_add_named(row, &progress->recorded);
}

static vib_status final_status(const vib_progress *progress, bool solves, double time_limit)
{
    if (progress->claim == VIB_ERROR || (progress->stopped && progress->verdict == VIB_ERROR)) {
        return VIB_ERROR;
    }
    if (progress->claim == VIB_SOLVED && !solves) {
        return VIB_FALSE_CLAIM;
    }
    if ((unsigned)progress->claim >= VIB_STATUS_COUNT) {
        return VIB_ERROR;
    }
    if (progress->stopped && progress->verdict != VIB_SOLVED) {
        return progress->verdict; /* carrying on past a limit gains nothing */
    }
    /* An inner loop that ran out of time may have passed for some other failure. */
    if (progress->meter.seconds > time_limit) {
        return VIB_TIME_LIMIT;
    }
    return solves ? VIB_SOLVED : progress->claim;
}

/* A solution that was never shown took an unknown number of iterations. */
static void count_iterations(const vib_rules *rules, const vib_progress *progress, vib_row *row)
{
    double *value = row->values.of;
    vib_reached *reached = &row->reached;
    const int last = rules->tolerance_count - 1;
    int iter = progress->iterates - 1;
    *reached = progress->reached;
    if (row->status == VIB_SOLVED) {
        vib_milestone end = {.iter = -1,
                             .nf = isnan(value[VIB_NF]) ? -1 : (int64_t)value[VIB_NF],
                             .seconds = value[VIB_SECONDS]};
        for (; reached->count <= last; reached->count++) {
            end.tol = rules->tolerances[reached->count];
            reached->items[reached->count] = end;
        }
        reached->items[last].nf = end.nf;
        reached->items[last].seconds = end.seconds;
        iter = reached->items[last].iter;
    } else {
        const int most = row->status == VIB_ERROR ? 0 : last;
        const bool never_began = row->status == VIB_UNSUPPORTED || row->status == VIB_DOMAIN_ERROR;
        reached->count = reached->count < most ? reached->count : most;
        iter = iter < 0 && never_began ? 0 : iter;
    }
    value[VIB_ITER] = iter < 0 ? (double)NAN : iter;
}

static void find_doubt(const vib_assessment *assessment, vib_row *row)
{
    const vib_error_estimate *estimate = &assessment->estimate;
    const double objective = row->values.of[VIB_OBJECTIVE];
    char *doubt = row->doubt;
    if (isinf(estimate->x)) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       "F underflows here, so x may be far from any solution");
    } else if (estimate->x > (isfinite(objective) ? DOUBTFUL_MINIMISER : DOUBTFUL_X)) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE,
                       "x may be far from a solution: relative error about %.1g", estimate->x);
    } else if (isfinite(objective) &&
               estimate->objective > DOUBTFUL_OBJECTIVE * fmax(1, fabs(objective))) {
        (void)snprintf(doubt, VIB_DOUBT_SIZE, "the objective may be off by about %.1g",
                       estimate->objective);
    }
}

static void add_note(vib_row *row, const char *text)
{
    char before[VIB_NOTE_SIZE];
    memcpy(before, row->note, sizeof before);
    const int room = VIB_NOTE_SIZE - 3 - (int)strlen(text);
    (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s%s%s", room, before, *before ? "; " : "", text);
}

/* For a run that failed by its measure although its x is right. It moves the assessment on. */
static void explain_failure(vib_assessment *assessment, const vib_rules *rules, const double *w,
                            vib_row *row)
{
    const double tol = rules->options.tol;
    if (rules->stop == VIB_PSI && assessment->shown != VIB_SHOWN_X &&
        row->values.of[VIB_PSI] > tol &&
        !(row->values.of[VIB_NATURAL_RESIDUAL] > sqrt(tol) * 100)) {
        vib_assess(assessment, w, VIB_SHOWN_X);
        if (vib_assessed(assessment, VIB_PSI) <= tol &&
            vib_model_confirms(assessment, VIB_PSI, tol, NULL)) {
            add_note(row, "x solves the VI, but the multipliers do not fit it: show x "
                          "alone, by vib_run_continues_x");
            return;
        }
    }
    if (row->values.of[VIB_ERROR_ESTIMATE] <= NEGLIGIBLE_ERROR &&
        rules->stop != VIB_ERROR_ESTIMATE &&
        vib_model_confirms(assessment, VIB_ERROR_ESTIMATE, NEGLIGIBLE_ERROR, NULL)) {
        add_note(row, "x solves the VI to within rounding, though it misses tol: try --stop error");
    }
}

void vib_conclude(vib_assessment *assessment, const vib_rules *rules, const vib_progress *progress,
                  bool thorough, double *w, vib_row *row)
{
    *row->doubt = '\0';
    (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s", VIB_NOTE_SIZE - 1, progress->note);
    vib_assess(assessment, w, progress->shown);
    const bool solves = vib_assessed(assessment, rules->stop) <= rules->options.tol;
    measure(assessment, rules, progress, thorough, row);
    vib_copy(assessment->problem->size, assessment->point->w, w);

    vib_error why = {0};
    row->status = final_status(progress, solves, rules->options.time_limit);
    if (row->status == VIB_SOLVED &&
        !vib_model_confirms(assessment, rules->stop, rules->options.tol, &why)) {
        row->status = VIB_STATIONARY;
        (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s", VIB_NOTE_SIZE - 1, why.message);
    }
    const vib_error *fault = assessment->instance->model->fault;
    if (fault && fault->code != VIB_OK && row->status != VIB_ERROR) {
        row->status = VIB_ERROR;
        (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s", VIB_NOTE_SIZE - 1, fault->message);
    }
    count_iterations(rules, progress, row);
    if (row->status == VIB_SOLVED && thorough && rules->estimates_error) {
        find_doubt(assessment, row);
    } else if (thorough && !solves && row->status != VIB_ERROR) {
        explain_failure(assessment, rules, w, row);
    }
}
