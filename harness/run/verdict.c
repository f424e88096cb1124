#include "harness/run/verdict.h"

#include "core/linear/vector.h"
#include "harness/run/remarks.h"
#include "harness/run/stopping_rule.h"

#include <math.h>
#include <string.h>

/* Noise in F past this share of the residual that `tol` allows could decide the verdict. */
#define NOISE_SHARE 0.1

/* A measure that does not decide the status may take as long as the method did, or ten
 * seconds. The time limit cuts that, but not so far as to leave a quick run unchecked. */
enum { LEAST_SECONDS = 10, SHORTEST_LIMIT = 3 };

void vib_gather_named(const vib_assessment *assessment, bool measures, const vib_progress *progress,
                      vib_named *named)
{
    const vib_model *model = assessment->instance->model;
    const vib_named *recorded = &progress->recorded;
    named->count = 0;
    for (int i = 0; i < model->measure_count; i++) {
        (void)vib_named_set(named, model->measures[i].name,
                            measures ? vib_assessed_by_problem(assessment, i) : (double)NAN);
    }
    for (int i = 0; i < recorded->count; i++) {
        char name[VIB_NAME_SIZE];
        const bool taken = vib_named_place(named, recorded->names[i]) < named->count;
        (void)snprintf(name, sizeof name, "%s%.*s", taken ? "own_" : "", VIB_RECORDED_NAME_SIZE,
                       recorded->names[i]);
        (void)vib_named_set(named, name, recorded->values[i]);
    }
}

static double seconds_for_a_measure(const vib_stopping *rule, double spent)
{
    return fmin(fmax(SHORTEST_LIMIT, rule->time_limit), fmax(LEAST_SECONDS, spent));
}

/* Returns whether the error estimate failed, though it applies and had the time. */
static bool measure(vib_assessment *assessment, const vib_rules *rules,
                    const vib_progress *progress, bool thorough, vib_row *row)
{
    const vib_meter *spent = progress->ends_at_last ? &progress->last : &progress->meter;
    const double seconds = seconds_for_a_measure(rules->stopping, spent->seconds);
    bool estimate_failed = false;
    vib_named named;
    vib_values_clear(&row->values);
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        const bool wanted = (thorough || !vib_measure_needs_solver(assessment->problem, each)) &&
                            (each != VIB_ERROR_ESTIMATE || rules->estimates_error);
        if (vib_is_cost(each)) {
            row->values.of[each] = vib_spent(spent, each);
        } else if (wanted || each == rules->stopping->stop) {
            vib_assessment_allow(assessment, seconds);
            row->values.of[each] = vib_assessed(assessment, each);
            estimate_failed |= each == VIB_ERROR_ESTIMATE && isnan(row->values.of[each]) &&
                               !vib_assessment_is_late(assessment) &&
                               !vib_about(each)->obstacle(assessment);
        }
    }
    row->values.of[VIB_FIRST_SECONDS] =
        progress->iterates > 1 ? progress->first_seconds : (double)NAN;
    row->values.of[VIB_STEP_LENGTH] = progress->step_length;
    row->values.of[VIB_T_AVG] =
        progress->t_count > 0 ? progress->t_sum / progress->t_count : (double)NAN;
    vib_gather_named(assessment, true, progress, &named);
    vib_row_add_named(row, &named);
    return estimate_failed && !assessment->is_noisy;
}

/* `meets` is whether the point returned meets the tolerance, where that decides. */
static vib_status final_status(const vib_progress *progress, const vib_stopping *rule, bool meets)
{
    const vib_ending ending = vib_ending_of(rule);
    const bool is_untested = progress->claim == VIB_FINISHED ||
                             (progress->claim == VIB_SOLVED && ending != VIB_AT_A_SOLUTION);
    const vib_status claim = is_untested ? VIB_STALLED : progress->claim;
    if (claim == VIB_ERROR || (progress->stopped && progress->verdict == VIB_ERROR)) {
        return VIB_ERROR;
    }
    if (claim == VIB_SOLVED && !meets) {
        return VIB_FALSE_CLAIM;
    }
    if ((unsigned)claim >= VIB_STATUS_COUNT) {
        return VIB_ERROR;
    }
    if (progress->stopped && progress->verdict != VIB_SOLVED) {
        return progress->verdict; /* carrying on past a limit gains nothing */
    }
    /* An inner loop that ran out of time may have passed for some other failure. */
    if (progress->meter.seconds > rule->time_limit) {
        return VIB_TIME_LIMIT;
    }
    /* A method that can get no further before its budget is spent is judged where it stands. */
    const bool rests = claim == VIB_STATIONARY || claim == VIB_STALLED || claim == VIB_MAX_ITER;
    return ending == VIB_AT_THE_BUDGET && rests ? VIB_FINISHED : meets ? VIB_SOLVED : claim;
}

/* A solution that was never shown took an unknown number of iterations. */
static void count_iterations(const vib_stopping *rule, const vib_progress *progress, vib_row *row)
{
    double *value = row->values.of;
    vib_reached *reached = &row->reached;
    const int last = rule->tolerance_count - 1;
    int iter = progress->iterates - 1;
    *reached = progress->reached;
    if (row->status == VIB_SOLVED || (row->status == VIB_FINISHED && !isfinite(rule->budget))) {
        const bool was_shown = reached->count > last;
        if (was_shown || row->status == VIB_SOLVED || iter < 1) {
            iter = was_shown ? (int)fmax(reached->items[last].cost[VIB_ITER], -1) : -1;
        }
        iter = progress->began_late ? -1 : iter;
        value[VIB_ITER] = iter < 0 ? (double)NAN : iter;
        for (int i = was_shown ? last : reached->count; i <= last; i++) {
            reached->items[i].tol = rule->tolerances[i];
            vib_copy(VIB_ALL_COSTS, value, reached->items[i].cost);
        }
        reached->count = last + 1;
    } else {
        const int most = row->status == VIB_ERROR ? 0 : last;
        const bool never_began = row->status == VIB_UNSUPPORTED || row->status == VIB_DOMAIN_ERROR;
        reached->count = reached->count < most ? reached->count : most;
        iter = iter < 0 && (never_began || progress->ends_at_last) ? 0 : iter;
    }
    value[VIB_ITER] = iter < 0 ? (double)NAN : iter;
}

static void overrule(vib_row *row, vib_status status, const char *why)
{
    row->status = status;
    (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s", VIB_NOTE_SIZE - 1, why);
}

/* A method that projects where it should apply the prox solves another problem. */
static bool ignores_prox(const vib_problem *problem, const vib_progress *progress,
                         vib_status status)
{
    const vib_meter *meter = &progress->meter;
    return vib_problem_has_prox(problem) && !meter->has_used_prox &&
           (status == VIB_UNSUPPORTED ? strstr(progress->note, "projection alone") != NULL
                                      : meter->projections > 0 && progress->iterates > 1);
}

/* Where the method and the experiment do not fit, or the status needs a word. */
static void review(const vib_assessment *assessment, const vib_stopping *rule,
                   const vib_progress *progress, vib_row *row)
{
    const vib_named *recorded = &progress->recorded;
    const bool counts_iterations = isfinite(rule->budget) && rule->budget_cost == VIB_ITER;
    char note[VIB_NOTE_SIZE];
    if (row->status == VIB_SOLVED || row->status == VIB_ERROR) {
        return;
    }
    if (ignores_prox(assessment->problem, progress, row->status)) {
        overrule(row, VIB_UNSUPPORTED, "the problem has a prox, which this method does not use");
    } else if (vib_stops_on_recorded(rule) && progress->iterates > 1 &&
               vib_named_place(recorded, vib_stop_key(rule)) == recorded->count &&
               isnan(vib_named_value(recorded, vib_stop_key(rule)))) {
        char *end =
            note + snprintf(note, sizeof note, "the method records no '%s'", vib_stop_key(rule));
        for (int i = 0; i < recorded->count && end + VIB_NAME_SIZE + 8 < note + sizeof note; i++) {
            end += sprintf(end, ", %s'%s'", i == 0 ? "only " : "", recorded->names[i]);
        }
        overrule(row, VIB_UNSUPPORTED, note);
    } else if (progress->stopped && progress->verdict == VIB_UNSUPPORTED) {
        (void)snprintf(note, sizeof note,
                       "the method spends no %s, so it would never reach its budget",
                       vib_about(rule->budget_cost)->words);
        overrule(row, VIB_UNSUPPORTED, note);
    } else if (row->status == VIB_FINISHED &&
               !vib_all_finite(assessment->problem->n, assessment->point->w)) {
        overrule(row, VIB_DOMAIN_ERROR, "the last iterate is not finite");
    } else if (row->status == VIB_STALLED && !*row->note &&
               vib_ending_of(rule) == VIB_BY_OWN_RULE) {
        vib_row_add_note(row, "it returned before it showed an iterate that met the rule");
    } else if (row->status == VIB_FINISHED && counts_iterations && progress->iterates == 0) {
        overrule(row, VIB_UNSUPPORTED,
                 "the method shows no iterates, so a budget cannot count them");
    } else if (row->status == VIB_FINISHED && counts_iterations && progress->began_late) {
        (void)snprintf(row->doubt, VIB_DOUBT_SIZE,
                       "it iterated before it showed its start, and the budget did not count that");
    } else if (row->status == VIB_FINISHED && progress->returned_another) {
        (void)snprintf(row->doubt, VIB_DOUBT_SIZE,
                       "it returned another x than it showed, and a budget judges the one shown");
    } else if (row->status == VIB_FINISHED && !progress->stopped && isfinite(rule->budget)) {
        vib_row_add_note(row, VIB_ENDED_EARLY);
    } else if (row->status == VIB_FINISHED && progress->ends_at_last && progress->iterates == 0) {
        vib_row_add_note(row, "it showed no iterate within its budget, so this is its start");
    }
}

/* A method that ends by itself at a solution, as a finite one does, would take a step of 0 next. */
static void finish_if_at_rest(const vib_assessment *assessment, vib_row *row)
{
    if (row->status == VIB_STALLED || row->status == VIB_STATIONARY) {
        vib_find_doubt(assessment, row);
        if (!*row->doubt) {
            overrule(row, VIB_FINISHED, "it ended by itself near a solution, with no further step");
        }
        *row->doubt = '\0';
    }
}

void vib_conclude(vib_assessment *assessment, const vib_rules *rules, const vib_progress *progress,
                  bool thorough, double *w, vib_row *row)
{
    const vib_stopping *rule = rules->stopping;
    const vib_ending ending = vib_ending_of(rule);
    const vib_error *fault = assessment->instance->model->fault;
    const vib_error in_run = fault ? *fault : (vib_error){0};
    const double tol = ending == VIB_AT_A_SOLUTION && vib_stop_needs_f(rule) ? vib_tightest(rule)
                                                                             : (double)INFINITY;
    const bool is_noisy =
        vib_finds_noise(assessment, w, NOISE_SHARE * (rule->stop == VIB_PSI ? sqrt(2 * tol) : tol));
    vib_assess(assessment, w, progress->shown);
    const bool meets = ending == VIB_AT_A_SOLUTION &&
                       vib_stop_value(assessment, rule, progress) <= vib_tightest(rule);
    const bool is_unjudged = !meets && vib_assessment_is_late(assessment);
    const bool estimate_failed = measure(assessment, rules, progress, thorough, row);
    vib_copy(assessment->problem->size, assessment->point->w, w);

    vib_error why = {0};
    *row->doubt = '\0';
    overrule(row, final_status(progress, rule, meets), progress->note);
    if (row->status == VIB_FALSE_CLAIM && is_unjudged) {
        overrule(row, VIB_TIME_LIMIT, "its answer could not be measured in time");
    }
    if (row->status == VIB_SOLVED &&
        !vib_model_confirms(assessment, rule->stop, vib_tightest(rule), &why)) {
        overrule(row, VIB_STATIONARY, why.message);
    }
    if (ending == VIB_BY_OWN_RULE && rule->stop == VIB_STEP_LENGTH && thorough &&
        rules->estimates_error) {
        finish_if_at_rest(assessment, row);
    }
    review(assessment, rule, progress, row);
    if (fault && fault->code != VIB_OK && row->status != VIB_ERROR) {
        overrule(row, VIB_ERROR, fault->message);
    } else if (is_noisy && row->status != VIB_ERROR) {
        overrule(row, vib_stop_needs_f(rule) ? VIB_ERROR : row->status, VIB_NOISY_F);
    }
    count_iterations(rule, progress, row);
    const bool met =
        row->status == VIB_SOLVED || (row->status == VIB_FINISHED && ending == VIB_BY_OWN_RULE);
    if (met && thorough && rules->estimates_error) {
        vib_find_doubt(assessment, row);
        vib_assessment_allow(assessment, seconds_for_a_measure(rule, progress->meter.seconds));
        vib_doubt_minimum(assessment, row);
        if (estimate_failed && !*row->doubt && row->status == VIB_SOLVED) {
            (void)snprintf(row->doubt, VIB_DOUBT_SIZE,
                           "the error estimate failed here, so x may be far from a solution");
        }
    } else if (thorough && !meets && ending == VIB_AT_A_SOLUTION && row->status != VIB_ERROR) {
        vib_explain_failure(assessment, rule, w, row);
    }
    vib_explain_undefined(*in_run.message ? &in_run : fault, row);
    vib_account_for_time(rule, progress, row);
}
