#include "harness/run/stopping_rule.h"

#include "core/base/machine.h"

#include <math.h>

/* A budget of something that the method never spends would not end its run. */
enum { MOST_FREE_ITERATIONS = 100000 };

/* The place among the problem's measures; −1 if the rule stops on none of them. */
static int problem_measure(const vib_model *model, const vib_stopping *rule)
{
    int place = rule->stop < VIB_MEASURE_COUNT || vib_stops_on_recorded(rule)
                    ? -1
                    : model->measure_count - 1;
    while (place >= 0 && !vib_same_name(model->measures[place].name, rule->stop_name)) {
        place--;
    }
    return place;
}

bool vib_lacks_stop(const vib_model *model, const vib_stopping *rule)
{
    return rule->stop == VIB_MEASURE_COUNT && !vib_stops_on_recorded(rule) &&
           problem_measure(model, rule) < 0;
}

static bool check_stop(vib_assessment *assessment, const vib_stopping *rule, vib_error *why)
{
    const vib_model *model = assessment->instance->model;
    if (rule->stop < VIB_MEASURE_COUNT) {
        const vib_measure_info *stop = vib_about(rule->stop);
        const char *obstacle = rule->stop == VIB_OBJECTIVE && !isfinite(rule->budget)
                                   ? "no tol tells a solution by its objective: give a budget"
                               : stop->obstacle ? stop->obstacle(assessment)
                                                : NULL;
        return !obstacle || vib_fail(why, VIB_ERROR_INPUT, "%s", obstacle);
    }
    const int place = problem_measure(model, rule);
    if (place < 0) {
        return vib_stops_on_recorded(rule) || vib_refuse_stop(rule->stop_name, why);
    }
    return !model->measures[place].larger_is_better || isfinite(rule->budget) ||
           vib_fail(why, VIB_ERROR_INPUT,
                    "a larger %s is better, but tol is an upper bound: give a budget",
                    rule->stop_name);
}

static bool check_budget(const vib_problem *problem, const vib_stopping *rule, vib_error *why)
{
    const vib_meter fresh = vib_meter_for(problem);
    return !isfinite(rule->budget) || !isnan(vib_spent(&fresh, rule->budget_cost)) ||
           vib_fail(why, VIB_ERROR_INPUT, "a budget of %s needs a problem with %s",
                    vib_about(rule->budget_cost)->key,
                    rule->budget_cost == VIB_EPOCHS ? "components" : "components or a sample");
}

bool vib_stop_needs_f(const vib_stopping *rule)
{
    return rule->stop < VIB_MEASURE_COUNT && rule->stop != VIB_DISTANCE &&
           rule->stop != VIB_STEP_LENGTH && rule->stop != VIB_OBJECTIVE;
}

bool vib_rule_applies(vib_assessment *assessment, const vib_stopping *rule, vib_row *row)
{
    const vib_instance *instance = assessment->instance;
    vib_error why;
    if (vib_finds_noise(assessment, instance->start, INFINITY) && vib_stop_needs_f(rule)) {
        vib_row_unmeasured(row, VIB_ERROR, VIB_NOISY_F);
    } else if (!vib_projection_is_idempotent(&instance->problem, instance->start,
                                             assessment->scratch)) {
        vib_row_unmeasured(row, VIB_ERROR,
                           "a set's project is no projection, since it moves its own result; give "
                           "a proximal map as the problem's prox");
    } else if (!check_stop(assessment, rule, &why) ||
               !check_budget(&instance->problem, rule, &why)) {
        vib_row_unmeasured(row, VIB_UNSUPPORTED, why.message);
    } else {
        return true;
    }
    return false;
}

double vib_stop_value(vib_assessment *assessment, const vib_stopping *rule,
                      const vib_progress *progress)
{
    if (vib_stops_on_recorded(rule)) {
        return vib_named_value(&progress->recorded, vib_stop_key(rule));
    }
    if (rule->stop == VIB_MEASURE_COUNT) {
        return vib_assessed_by_problem(assessment,
                                       problem_measure(assessment->instance->model, rule));
    }
    return rule->stop == VIB_STEP_LENGTH ? progress->step_length
                                         : vib_assessed(assessment, rule->stop);
}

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

static void note_tolerances(vib_assessment *assessment, const vib_stopping *rule,
                            vib_progress *progress, double value)
{
    vib_reached *reached = &progress->reached;
    while (reached->count < rule->tolerance_count && value <= rule->tolerances[reached->count]) {
        const double tol = rule->tolerances[reached->count];
        if (tol > vib_tightest(rule) && vib_ending_of(rule) == VIB_AT_A_SOLUTION &&
            !vib_model_confirms(assessment, rule->stop, tol, NULL)) {
            return;
        }
        /* A first iterate that is not the start was reached by iterations that nobody saw. */
        const bool is_counted = progress->iterates > 1 || vib_is_start(assessment);
        vib_milestone *milestone = &reached->items[reached->count++];
        milestone->tol = tol;
        for (vib_measure cost = 0; cost < VIB_ALL_COSTS; cost++) {
            milestone->cost[cost] = vib_spent(&progress->last, cost);
        }
        milestone->cost[VIB_ITER] = is_counted ? progress->last.iter : (double)NAN;
    }
}

double vib_deadline(const vib_stopping *rule, const vib_progress *progress, vib_stage stage)
{
    static const struct {
        double limits, seconds;
    } ends[] = {[VIB_FOR_JUDGING] = {2.2, 4},
                [VIB_FOR_MEASURING] = {2.6, 6},
                [VIB_FOR_RETURNING] = {2.7, 7},
                [VIB_FOR_RECOVERING] = {2.9, 8}};
    return progress->began + ends[stage].limits * rule->time_limit + ends[stage].seconds;
}

bool vib_is_over_budget(const vib_stopping *rule, const vib_meter *meter)
{
    return isfinite(rule->budget) && vib_spent(meter, rule->budget_cost) > rule->budget;
}

/* Any other budget ends a run at the first iterate past it, since a step may cost nothing. */
static vib_status apply_budget(const vib_stopping *rule, vib_progress *progress)
{
    const double spent = vib_spent(&progress->last, rule->budget_cost);
    progress->free_iterations = spent > progress->budget_spent ? 0 : progress->free_iterations + 1;
    progress->budget_spent = spent;
    if (rule->budget_cost == VIB_ITER && spent == rule->budget) {
        return VIB_FINISHED;
    }
    return progress->free_iterations > MOST_FREE_ITERATIONS ? VIB_UNSUPPORTED : VIB_STATUS_COUNT;
}

vib_status vib_apply_rule(vib_assessment *assessment, const vib_stopping *rule,
                          vib_progress *progress)
{
    const vib_ending ending = vib_ending_of(rule);
    vib_status verdict = VIB_STATUS_COUNT;
    if (progress->last.seconds > rule->time_limit) {
        return VIB_TIME_LIMIT;
    }
    if (ending == VIB_AT_THE_BUDGET) {
        verdict = apply_budget(rule, progress);
    } else if (ending == VIB_AT_A_SOLUTION || progress->iterates > 1) {
        const double value = vib_stop_value(assessment, rule, progress);
        note_tolerances(assessment, rule, progress, value);
        if (value <= vib_tightest(rule)) {
            verdict = ending == VIB_AT_A_SOLUTION ? VIB_SOLVED : VIB_FINISHED;
        }
    }
    return verdict != VIB_STATUS_COUNT                      ? verdict
           : progress->iterates > vib_iteration_limit(rule) ? VIB_MAX_ITER
           : isfinite(rule->time_limit) && vib_now() > vib_deadline(rule, progress, VIB_FOR_JUDGING)
               ? VIB_TIME_LIMIT
               : VIB_STATUS_COUNT;
}
