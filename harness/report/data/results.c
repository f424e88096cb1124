#include "harness/report/data/results.h"

#include "harness/report/data/rule.h"
#include "harness/report/data/timing.h"

#include <math.h>
#include <string.h>

const vib_batch *vib_batch_of(const vib_results *results, int problem, int algorithm)
{
    return &results->batches[problem * results->algorithm_count + algorithm];
}

const vib_record *vib_record_of(const vib_results *results, int problem, int algorithm, int start)
{
    const vib_record *records = vib_batch_of(results, problem, algorithm)->records;
    const bool made =
        records && start <= results->problems[problem].starts && records[start - 1].made;
    return made ? &records[start - 1] : NULL;
}

int vib_slot(vib_measure quantity)
{
    return quantity < VIB_COST_COUNT ? (int)quantity
           : quantity == VIB_EPOCHS  ? VIB_NF
                                     : VIB_FINAL_SLOT;
}

static void count_runs(vib_batch *batch)
{
    batch->made = batch->completed = batch->finished = batch->doubted = 0;
    batch->unsupported = batch->errors = batch->capped = batch->early = 0;
    for (int i = batch->first; batch->records && i < batch->end; i++) {
        const vib_record *record = &batch->records[i];
        batch->made += record->made;
        batch->completed += record->completed;
        batch->finished += record->made && record->status == VIB_FINISHED;
        batch->early += record->early;
        batch->doubted += record->doubted;
        batch->unsupported += record->made && record->status == VIB_UNSUPPORTED;
        batch->errors += record->made && record->status == VIB_ERROR;
        batch->capped += record->made && record->status == VIB_MAX_ITER;
    }
}

vib_batch vib_batch_from(const vib_batch *batch, int start)
{
    vib_batch one = *batch;
    const bool has_start = start >= 1 && start <= batch->end;
    one.first = has_start ? start - 1 : 0;
    one.end = has_start ? start : 0;
    count_runs(&one);
    return one;
}

double vib_value_in(const vib_batch *batch, int start, vib_measure quantity)
{
    const int place = (int)quantity - VIB_FIRST_NAMED;
    if (start > batch->end || !batch->records[start - 1].made) {
        return NAN;
    }
    if ((int)quantity < VIB_ROW_QUANTITIES) {
        return batch->records[start - 1].value[quantity];
    }
    const bool named = place >= 0 && place < batch->named_count && batch->named[place];
    return named ? batch->named[place][start - 1] : (double)NAN;
}

double vib_outcome(const vib_results *results, int problem, int algorithm, int start,
                   vib_measure quantity)
{
    const vib_record *record = vib_record_of(results, problem, algorithm, start);
    if (!record) {
        return NAN;
    }
    const vib_rule *rule = &results->rules[problem];
    const double value = vib_value_in(vib_batch_of(results, problem, algorithm), start, quantity);
    const bool counts =
        record->completed && isfinite(value) && (value >= 0 || vib_has_sign(quantity));
    return !counts ? HUGE_VAL : quantity == rule->measure ? rule->sign * value : value;
}

static double charged_measure(double outcome, const vib_cost_range *range, bool has_sign)
{
    const double worst = range->worst[VIB_FINAL_SLOT];
    if (has_sign) {
        return isfinite(outcome) ? outcome : 2 * worst - range->least;
    }
    const double zero = isnan(range->least) ? 1 : range->least / 2;
    return isfinite(outcome) ? fmax(outcome, zero) : 2 * fmax(worst, zero);
}

double vib_charged_cost(const vib_results *results, int problem, int algorithm, int start,
                        vib_measure cost)
{
    const int slot = vib_slot(cost);
    const double outcome = vib_outcome(results, problem, algorithm, start, cost);
    if (isnan(outcome) || isnan(results->cost_ranges[problem][start - 1].worst[slot])) {
        return NAN;
    }
    const vib_cost_range *range = &results->cost_ranges[problem][start - 1];
    if (slot == VIB_FINAL_SLOT) {
        return charged_measure(outcome, range, vib_has_sign(cost));
    }
    if (isfinite(outcome)) {
        return outcome;
    }
    /* Twice nothing is no charge, so a count is charged at least 1. */
    const double least = cost == VIB_SECONDS ? 1e-6 : 1;
    const double own = vib_value_in(vib_batch_of(results, problem, algorithm), start, cost);
    return fmax(fmax(isfinite(own) ? own : range->most[slot], least), 2 * range->worst[slot]);
}

int vib_gather_from(const vib_results *results, int problem, const vib_batch *batch,
                    vib_measure quantity, vib_selection selection)
{
    const vib_rule *rule = &results->rules[problem];
    const bool finishes = rule->ending != VIB_AT_A_SOLUTION && !vib_is_cost(quantity);
    const int direction = vib_direction(results, problem, quantity);
    bool applies = finishes && quantity == rule->measure && results->measured[quantity];
    for (int i = batch->first; !applies && i < batch->end; i++) {
        applies = !isnan(vib_value_in(batch, i + 1, quantity));
    }
    int count = 0;
    for (int i = batch->first; applies && i < batch->end; i++) {
        const vib_record *record = &batch->records[i];
        const double value = vib_value_in(batch, i + 1, quantity);
        if (!(selection == VIB_ALL_RUNS ? record->made : record->completed)) {
            continue;
        }
        if (!isfinite(value) && (finishes || (direction != 0 && !record->completed))) {
            results->sample[count++] = direction < 0 ? -HUGE_VAL : HUGE_VAL;
        } else if (vib_is_cost(quantity) ? isfinite(value) : !isnan(value)) {
            results->sample[count++] = value;
        }
    }
    return count;
}

int vib_gather(const vib_results *results, int problem, int algorithm, vib_measure measure,
               vib_selection selection)
{
    return vib_gather_from(results, problem, vib_batch_of(results, problem, algorithm), measure,
                           selection);
}

static void widen(vib_cost_range *range, const vib_results *results, int problem, int algorithm,
                  int start)
{
    const vib_rule *rule = &results->rules[problem];
    const vib_record *record = vib_record_of(results, problem, algorithm, start);
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        const double spent = record->value[rule->costs[slot]];
        range->most[slot] = fmax(range->most[slot], isfinite(spent) ? spent : (double)NAN);
        if (isfinite(vib_outcome(results, problem, algorithm, start, rule->costs[slot]))) {
            range->worst[slot] = fmax(range->worst[slot], spent);
        }
    }
    const double last = vib_outcome(results, problem, algorithm, start, rule->measure);
    if (isfinite(last)) {
        range->worst[VIB_FINAL_SLOT] = fmax(range->worst[VIB_FINAL_SLOT], last);
        range->least =
            last > 0 || vib_has_sign(rule->measure) ? fmin(range->least, last) : range->least;
    }
}

static bool find_cost_range(const vib_results *results, int problem, int start,
                            vib_cost_range *range)
{
    bool entered = false;
    *range = (vib_cost_range){{NAN, NAN, NAN, NAN}, {NAN, NAN, NAN}, NAN};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (vib_record_of(results, problem, a, start)) {
            entered = true;
            widen(range, results, problem, a, start);
        }
    }
    return entered;
}

/* By what the run spent. Evaluations of F go by a declaration instead, and iterations and run times
 * leave out nothing. */
static bool budget_misses(const vib_record *record, vib_measure cost)
{
    if (!record->completed || cost < VIB_COST_COUNT || cost == VIB_EPOCHS ||
        cost == VIB_CPU_SECONDS) {
        return false;
    }
    const double *spent = record->value;
    const double counted = spent[cost == VIB_PROJECTION_SECONDS ? VIB_PROJECTIONS : cost];
    const double sampled_epochs = fmax(0, spent[VIB_EPOCHS] - spent[VIB_NF]);
    return 2 * counted < (isnan(spent[VIB_ITER]) ? 1 : spent[VIB_ITER]) ||
           (cost != VIB_NJ && spent[VIB_NJ] > 0) ||
           (cost == VIB_SAMPLES && spent[VIB_NF] > sampled_epochs);
}

static void tally_batch(vib_results *results, int problem, int algorithm)
{
    vib_batch *batch = &results->batches[problem * results->algorithm_count + algorithm];
    batch->end = batch->records ? results->problems[problem].starts : 0;
    count_runs(batch);
    const vib_rule *rule = &results->rules[problem];
    const vib_measure end = (vib_measure)(VIB_FIRST_NAMED + batch->named_count);
    for (int start = 1; start <= batch->end; start++) {
        for (vib_measure quantity = 0; quantity < end; quantity++) {
            results->measured[quantity] =
                results->measured[quantity] || !isnan(vib_value_in(batch, start, quantity));
        }
        results->unchecked += batch->records[start - 1].unchecked;
        results->samplers[algorithm] |= vib_value_in(batch, start, VIB_SAMPLES) > 0;
        if (rule->ending == VIB_AT_THE_BUDGET &&
            budget_misses(&batch->records[start - 1], rule->stopping->budget_cost)) {
            results->misses[algorithm] |= 1U << rule->stopping->budget_cost;
        }
    }
    results->made += batch->made;
    results->completed += batch->completed;
    results->finished += batch->finished;
    results->doubted += batch->doubted;
    results->early[algorithm] += batch->early;
}

bool vib_results_tally(vib_results *results, vib_arena *arena)
{
    results->made = results->completed = results->finished = results->doubted = 0;
    results->instances = results->unchecked = 0;
    vib_subset_all(&results->all_problems, &results->manifest.problems, arena);
    vib_subset_all(&results->all_algorithms, &results->manifest.algorithms, arena);
    results->early = vib_alloc_ints(arena, results->algorithm_count);
    results->measured = vib_alloc(arena, results->quantity_count, sizeof(bool));
    results->samplers = vib_alloc(arena, results->algorithm_count, sizeof(bool));
    results->misses = vib_alloc(arena, results->algorithm_count, sizeof(unsigned));
    results->cost_ranges = vib_alloc(arena, results->problem_count, sizeof(vib_cost_range *));
    for (int p = 0; !vib_arena_failed(arena) && p < results->problem_count; p++) {
        const int starts = results->problems[p].starts;
        const int made_before = results->made;
        for (int a = 0; a < results->algorithm_count; a++) {
            tally_batch(results, p, a);
        }
        vib_rule_settle(&results->rules[p], results, p);
        vib_cost_range *ranges =
            results->made > made_before ? vib_alloc(arena, starts, sizeof *ranges) : NULL;
        for (int start = 1; ranges && start <= starts; start++) {
            results->instances += find_cost_range(results, p, start, &ranges[start - 1]);
        }
        results->cost_ranges[p] = ranges;
    }
    results->rule = *results->rules;
    if (!vib_arena_failed(arena)) {
        vib_timing_settle(results);
    }
    return !vib_arena_failed(arena);
}

const vib_value *vib_member_value(const vib_member *member, const char *name)
{
    for (int i = 0; i < member->value_count; i++) {
        if (strcmp(member->values[i].name, name) == 0) {
            return &member->values[i];
        }
    }
    return NULL;
}
