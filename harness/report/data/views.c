/* Views of the results: at a looser tolerance, and rule by rule. */
#include "core/base/format.h"
#include "harness/report/data/rule.h"

#include <math.h>
#include <string.h>

/* A run that never met the tolerance keeps its status, and what it spent. The first `costs` of the
 * table are known at a looser tolerance. */
static vib_record record_at(vib_record record, const vib_passage *passage, vib_ending ending,
                            vib_measure costs)
{
    for (int measure = (int)costs; measure < VIB_ROW_QUANTITIES; measure++) {
        record.value[measure] = NAN;
    }
    for (vib_measure cost = 0; passage->met && cost < costs; cost++) {
        record.value[cost] = passage->cost[cost];
    }
    record.unchecked = false;
    if (passage->met) {
        record.status = ending == VIB_AT_A_SOLUTION ? VIB_SOLVED : VIB_FINISHED;
        record.completed = true;
    }
    /* Where a method's rule stopped far from a solution, a looser one did too. */
    record.doubted &= ending == VIB_BY_OWN_RULE;
    return record;
}

static void loosen(vib_results *view, int problem, int which, vib_arena *arena)
{
    vib_rule *rule = &view->rules[problem];
    const int looser = rule->stopping->tolerance_count - 1;
    /* The formats without processor time kept three costs at each tolerance. */
    const vib_measure costs = view->measured[VIB_CPU_SECONDS] ? VIB_ALL_COSTS : VIB_COST_COUNT;
    rule->tol = rule->stopping->tolerances[which];
    for (int a = 0; a < view->algorithm_count; a++) {
        vib_batch *batch = &view->batches[problem * view->algorithm_count + a];
        vib_record *records = batch->records ? vib_alloc(arena, batch->end, sizeof *records) : NULL;
        for (int run = 0; records && run < batch->end; run++) {
            records[run] = record_at(batch->records[run], &batch->passages[run * looser + which],
                                     rule->ending, costs);
        }
        *batch = (vib_batch){.records = records, .choice = batch->choice};
    }
}

/* The place of `tol` among the rule's tolerances but the tightest, or −1. */
static int looser_place(const vib_rule *rule, double tol)
{
    int place = rule->ending == VIB_AT_THE_BUDGET || rule->tol == tol
                    ? -1
                    : rule->stopping->tolerance_count - 2;
    while (place >= 0 && rule->stopping->tolerances[place] != tol) {
        place--;
    }
    return place;
}

/* A view with room for batches and rules of its own. */
static bool begin_view(vib_results *view, const vib_results *results, int problems,
                       vib_arena *arena)
{
    *view = *results;
    view->batches = vib_alloc(arena, problems * results->algorithm_count, sizeof(vib_batch));
    view->rules = vib_alloc(arena, problems, sizeof(vib_rule));
    return view->batches && view->rules;
}

static void copy_problem(vib_results *view, int place, const vib_results *results, int problem)
{
    view->rules[place] = results->rules[problem];
    memcpy(view->batches + place * view->algorithm_count, vib_batch_of(results, problem, 0),
           (size_t)view->algorithm_count * sizeof(vib_batch));
}

bool vib_results_at(vib_results *view, const vib_results *results, double tol, vib_arena *arena,
                    vib_error *error)
{
    bool any_looser = false;
    for (int p = 0; p < results->problem_count; p++) {
        any_looser |= looser_place(&results->rules[p], tol) >= 0;
    }
    *view = *results;
    if (!any_looser) {
        return true;
    }
    const bool begun = begin_view(view, results, results->problem_count, arena);
    for (int p = 0; begun && p < results->problem_count; p++) {
        const int which = looser_place(&results->rules[p], tol);
        copy_problem(view, p, results, p);
        if (which >= 0) {
            loosen(view, p, which, arena);
        }
    }
    const bool tallied = !vib_arena_failed(arena) && vib_results_tally(view, arena);
    view->timing.compilations = results->timing.compilations;
    return tallied || vib_fail_memory(error);
}

static bool fill_part(vib_results *part, const vib_results *results, const int *part_of, int which,
                      vib_arena *arena)
{
    int count = 0;
    for (int p = 0; p < results->problem_count; p++) {
        count += part_of[p] == which;
    }
    vib_member *members = vib_alloc(arena, count, sizeof *members);
    if (!members || !begin_view(part, results, count, arena)) {
        return false;
    }
    for (int p = 0, place = 0; p < results->problem_count; p++) {
        if (part_of[p] == which) {
            members[place] = results->problems[p];
            copy_problem(part, place++, results, p);
        }
    }
    part->manifest.problems = (vib_member_list){.members = members, .count = count};
    part->problems = members;
    part->problem_count = count;
    return vib_results_tally(part, arena);
}

vib_results *vib_results_parts(const vib_results *results, int *count, vib_arena *arena)
{
    int *part_of = vib_alloc_ints(arena, results->problem_count);
    int *firsts = vib_alloc_ints(arena, results->problem_count);
    *count = 0;
    for (int p = 0; part_of && firsts && p < results->problem_count; p++) {
        while (part_of[p] < *count &&
               !vib_same_rule(&results->rules[firsts[part_of[p]]], &results->rules[p])) {
            part_of[p]++;
        }
        if (part_of[p] == *count) {
            firsts[(*count)++] = p;
        }
    }
    *count += *count == 0;
    vib_results *parts = part_of && firsts ? vib_alloc(arena, *count, sizeof *parts) : NULL;
    for (int i = 0; parts && i < *count; i++) {
        parts[i] = *results;
        if (*count > 1 && !fill_part(&parts[i], results, part_of, i, arena)) {
            return NULL;
        }
    }
    return parts;
}
