#include "harness/report/data/rule.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/number.h"
#include "harness/report/write/label.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int stated_direction(const vib_member *problem, const char *column)
{
    for (int i = 0; i < problem->measures.count; i++) {
        char own[VIB_NAME_SIZE];
        const vib_fact *measure = &problem->measures.items[i];
        if (vib_same_name(vib_column_of_recorded(measure->name, own), column)) {
            return strcmp(measure->value, "higher") == 0 ? -1 : 1;
        }
    }
    return 0;
}

static vib_rule rule_of(vib_results *results, const vib_stopping *stopping, vib_arena *arena)
{
    char column[VIB_NAME_SIZE];
    const vib_ending ending = vib_ending_of(stopping);
    const vib_measure stop =
        stopping->stop < VIB_MEASURE_COUNT
            ? stopping->stop
            : vib_quantity_add(results, vib_column_of_recorded(vib_stop_key(stopping), column),
                               arena);
    return (vib_rule){.stopping = stopping,
                      .ending = ending,
                      .stop = stop,
                      .tol = ending == VIB_AT_THE_BUDGET ? (double)NAN : vib_tightest(stopping),
                      .measure = stop,
                      .sign = 1,
                      .lead = VIB_NF,
                      .costs = {VIB_ITER, VIB_NF, VIB_SECONDS, VIB_MEASURE_COUNT},
                      .criteria = {VIB_ITER, VIB_NF, VIB_SECONDS, VIB_MEASURE_COUNT}};
}

bool vib_rules_read(vib_results *results, vib_arena *arena)
{
    /* A folder without a problem still has a rule. */
    const int count = results->problem_count;
    results->rules = vib_alloc(arena, count + 1, sizeof(vib_rule));
    /* A copy, since the results may be passed on by value. */
    const vib_stopping *usual = vib_alloc_copy(arena, &results->manifest.stopping, sizeof *usual);
    for (int p = 0; results->rules && usual && (p == 0 || p < count); p++) {
        const vib_stopping *own = p < count ? results->manifest.problems.members[p].stopping : NULL;
        results->has_own_rules |= own != NULL;
        results->rules[p] = rule_of(results, own ? own : usual, arena);
    }
    return !vib_arena_failed(arena);
}

static bool any_run_has(const vib_results *results, int problem, vib_measure quantity, double above)
{
    for (int a = 0; a < results->algorithm_count; a++) {
        const vib_batch *batch = vib_batch_of(results, problem, a);
        for (int start = 1; start <= batch->end; start++) {
            if (vib_value_in(batch, start, quantity) > above) {
                return true;
            }
        }
    }
    return false;
}

void vib_rule_settle(vib_rule *rule, const vib_results *results, int problem)
{
    rule->sampled |= any_run_has(results, problem, VIB_SAMPLES, 0);
    rule->lead =
        rule->sampled && any_run_has(results, problem, VIB_EPOCHS, 0) ? VIB_EPOCHS : VIB_NF;
    rule->costs[VIB_NF] = rule->criteria[VIB_NF] = rule->lead;
    if (rule->ending == VIB_BY_OWN_RULE && rule->measure == rule->stop) {
        rule->measure =
            any_run_has(results, problem, VIB_DISTANCE, -1) ? VIB_DISTANCE : VIB_NATURAL_RESIDUAL;
    }
    if (rule->ending == VIB_AT_THE_BUDGET) {
        rule->lead = rule->criteria[0] = rule->measure;
        rule->criteria[1] = VIB_MEASURE_COUNT;
    }
    rule->sign = vib_direction(results, problem, rule->measure) < 0 ? -1 : 1;
}

bool vib_same_aim(const vib_stopping *a, const vib_stopping *b)
{
    const size_t size = (size_t)a->tolerance_count * sizeof(double);
    return vib_same_name(a->stop_name, b->stop_name) && a->budget == b->budget &&
           (isfinite(a->budget) ? a->budget_cost == b->budget_cost
                                : a->tolerance_count == b->tolerance_count &&
                                      memcmp(a->tolerances, b->tolerances, size) == 0);
}

bool vib_same_rule(const vib_rule *a, const vib_rule *b)
{
    return vib_same_aim(a->stopping, b->stopping) && a->ending == b->ending &&
           a->measure == b->measure && a->sign == b->sign && a->costs[VIB_NF] == b->costs[VIB_NF];
}

bool vib_has_sign(vib_measure quantity)
{
    return quantity > VIB_MEASURE_COUNT || quantity == VIB_OBJECTIVE;
}

int vib_direction(const vib_results *results, int problem, vib_measure quantity)
{
    const vib_rule *rule = &results->rules[problem];
    const vib_measure_info *about = vib_quantity(results, quantity);
    const int stated = quantity > VIB_MEASURE_COUNT
                           ? stated_direction(&results->problems[problem], about->key)
                           : 0;
    return stated ? stated : about->kind == VIB_KIND_MEASURE || quantity == rule->measure;
}

const char *vib_completed_word(const vib_rule *rule)
{
    return rule->ending == VIB_AT_A_SOLUTION ? "solved" : "finished";
}

const char *vib_tolerance_phrase(double tol, vib_arena *arena)
{
    char text[VIB_NUMBER_SIZE];
    int decimals = 0;
    do {
        snprintf(text, sizeof text, "%.*e", decimals++, tol);
    } while (strtod(text, NULL) != tol && decimals < DBL_DECIMAL_DIG);
    return vib_phrase(arena, "%s", text);
}

const char *vib_tolerance_label(double tol, vib_arena *arena)
{
    return vib_phrase(arena, "$\\num{%s}$", vib_tolerance_phrase(tol, arena));
}

static const char *goal_with(const vib_results *results, const vib_rule *rule, const char *tol,
                             vib_arena *arena)
{
    const vib_stopping *stopping = rule->stopping;
    if (rule->ending == VIB_AT_THE_BUDGET) {
        const vib_measure_info *cost = vib_about(stopping->budget_cost);
        return stopping->budget == 1
                   ? vib_phrase(arena, "a budget of %s = 1", cost->key)
                   : vib_phrase(arena, "a budget of %.15g %s", stopping->budget, cost->words);
    }
    if (vib_stops_on_recorded(stopping)) {
        const char *name = vib_printable(vib_stop_key(stopping), arena);
        return vib_phrase(arena, "the method's own %s ≤ %s", vib_label_literal(name, arena), tol);
    }
    return vib_phrase(arena, "%s ≤ %s", vib_quantity(results, rule->stop)->words, tol);
}

const char *vib_goal_label(const vib_results *results, const vib_rule *rule, vib_arena *arena)
{
    return goal_with(results, rule, vib_tolerance_label(rule->tol, arena), arena);
}

const char *vib_goal_phrase(const vib_results *results, const vib_rule *rule, vib_arena *arena)
{
    return goal_with(results, rule, vib_tolerance_phrase(rule->tol, arena), arena);
}

const char *vib_direction_note(const vib_results *results, const vib_rule *rule, vib_arena *arena)
{
    return vib_has_sign(rule->measure)
               ? vib_phrase(arena, " A %s final %s is better.", rule->sign < 0 ? "higher" : "lower",
                            vib_quantity(results, rule->measure)->words)
               : "";
}

const char *vib_criterion_words(const vib_results *results, vib_measure quantity, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s", vib_is_cost(quantity) ? "" : "final ",
                      vib_quantity(results, quantity)->words);
}
