#include "harness/report/data/results.h"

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

double vib_cost(const vib_record *record, vib_measure cost)
{
    const bool counts = record && record->status == VIB_SOLVED && record->value[cost] >= 0;
    return counts ? record->value[cost] : HUGE_VAL;
}

double vib_charged_cost(const vib_results *results, int problem, int algorithm, int start,
                        vib_measure cost)
{
    const vib_record *record = vib_record_of(results, problem, algorithm, start);
    if (!record || isnan(results->cost_ranges[problem][start - 1].worst[cost])) {
        return NAN;
    }
    if (isfinite(vib_cost(record, cost))) {
        return record->value[cost];
    }
    /* Twice nothing is no charge, so a count is charged at least 1. */
    const double least = cost == VIB_SECONDS ? 1e-6 : 1;
    const vib_cost_range *range = &results->cost_ranges[problem][start - 1];
    const double spent = isfinite(record->value[cost]) ? record->value[cost] : range->most[cost];
    return fmax(fmax(spent, least), 2 * range->worst[cost]);
}

int vib_gather(const vib_results *results, int problem, int algorithm, vib_measure measure,
               vib_selection selection)
{
    const vib_record *records = vib_batch_of(results, problem, algorithm)->records;
    int count = 0;
    for (int i = 0; records && i < results->problems[problem].starts; i++) {
        if (records[i].made && (selection == VIB_ALL_RUNS || records[i].status == VIB_SOLVED) &&
            isfinite(records[i].value[measure])) {
            results->sample[count++] = records[i].value[measure];
        }
    }
    return count;
}

static bool find_cost_range(const vib_results *results, int problem, int start,
                            vib_cost_range *range)
{
    bool entered = false;
    *range = (vib_cost_range){{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    for (int a = 0; a < results->algorithm_count; a++) {
        const vib_record *record = vib_record_of(results, problem, a, start);
        entered |= record != NULL;
        for (vib_measure cost = 0; record && cost < VIB_COST_COUNT; cost++) {
            const double spent = record->value[cost];
            range->most[cost] = fmax(range->most[cost], isfinite(spent) ? spent : (double)NAN);
            if (isfinite(vib_cost(record, cost))) {
                range->worst[cost] = fmax(range->worst[cost], spent);
            }
        }
    }
    return entered;
}

static void tally_batch(vib_results *results, vib_batch *batch, int starts)
{
    batch->made = batch->solved = batch->doubted = 0;
    for (int i = 0; batch->records && i < starts; i++) {
        const vib_record *record = &batch->records[i];
        batch->made += record->made;
        batch->solved += record->made && record->status == VIB_SOLVED;
        batch->doubted += record->doubted;
        for (int measure = 0; record->made && measure < VIB_MEASURE_COUNT; measure++) {
            results->measured[measure] |= !isnan(record->value[measure]);
        }
    }
    results->made += batch->made;
    results->solved += batch->solved;
    results->doubted += batch->doubted;
}

bool vib_results_tally(vib_results *results, vib_arena *arena)
{
    results->made = results->solved = results->doubted = results->instances = 0;
    memset(results->measured, 0, sizeof results->measured);
    results->cost_ranges = vib_alloc(arena, results->problem_count, sizeof(vib_cost_range *));
    for (int p = 0; results->cost_ranges && p < results->problem_count; p++) {
        const int starts = results->problems[p].starts;
        const int made_before = results->made;
        for (int a = 0; a < results->algorithm_count; a++) {
            tally_batch(results, &results->batches[p * results->algorithm_count + a], starts);
        }
        vib_cost_range *ranges =
            results->made > made_before ? vib_alloc(arena, starts, sizeof *ranges) : NULL;
        for (int start = 1; ranges && start <= starts; start++) {
            results->instances += find_cost_range(results, p, start, &ranges[start - 1]);
        }
        results->cost_ranges[p] = ranges;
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
