#include "harness/report/request/best.h"

#include "harness/report/section.h"

#include <math.h>
#include <string.h>

/* What one algorithm of the view stands for: a sweep, or else one member. */
typedef struct entry {
    const vib_sweep *sweep;
    int member;
} entry;

/* In the study's order; NULL without memory. */
static entry *entries_of(const vib_member_list *list, int *count, vib_arena *arena)
{
    entry *entries = vib_alloc(arena, list->count + list->sweep_count, sizeof *entries);
    bool *swept = vib_alloc(arena, list->count, sizeof *swept);
    *count = 0;
    for (int s = 0; swept && s < list->sweep_count; s++) {
        for (int i = 0; i < list->sweeps[s].member_count; i++) {
            swept[list->sweeps[s].members[i]] = true;
        }
    }
    for (int a = 0; entries && swept && a < list->count; a++) {
        for (int s = 0; s < list->sweep_count; s++) {
            if (list->sweeps[s].members[0] == a) {
                entries[(*count)++] = (entry){&list->sweeps[s], a};
            }
        }
        if (!swept[a]) {
            entries[(*count)++] = (entry){NULL, a};
        }
    }
    return swept ? entries : NULL;
}

/* Gives the view its own problems, which skip a sweep if they skip all its members. */
static bool join_skips(vib_manifest *view, const entry *entries, int count, vib_arena *arena)
{
    const vib_member_list all = view->problems;
    vib_member *problems = vib_alloc(arena, all.count, sizeof *problems);
    for (int p = 0; problems && p < all.count; p++) {
        const bool *skips = all.members[p].skips;
        problems[p] = all.members[p];
        problems[p].skips = skips ? vib_alloc(arena, count, sizeof(bool)) : NULL;
        for (int i = 0; skips && problems[p].skips && i < count; i++) {
            const vib_sweep *sweep = entries[i].sweep;
            problems[p].skips[i] = skips[entries[i].member];
            for (int j = 0; sweep && j < sweep->member_count; j++) {
                problems[p].skips[i] &= skips[sweep->members[j]];
            }
        }
    }
    view->problems.members = problems;
    return !vib_arena_failed(arena);
}

/* `*entries` is NULL if the request does not ask. */
static bool join_sweeps(vib_manifest *view, entry **entries, const vib_request *request,
                        vib_arena *arena, vib_error *error)
{
    const vib_member_list all = view->algorithms;
    bool wanted;
    *entries = NULL;
    if (!vib_flag_read(&wanted, request, "best", error)) {
        return false;
    }
    if (!wanted) {
        return true;
    }
    if (all.sweep_count == 0) {
        vib_fail(error, VIB_ERROR_INPUT, "the study varies no parameter of an algorithm");
        return vib_request_fail(request, "best", error);
    }
    int count;
    *entries = entries_of(&all, &count, arena);
    vib_member *members = vib_alloc(arena, count, sizeof *members);
    if (!*entries || !members || !join_skips(view, *entries, count, arena)) {
        return vib_fail_memory(error);
    }
    for (int i = 0; i < count; i++) {
        const vib_sweep *sweep = (*entries)[i].sweep;
        members[i] = all.members[(*entries)[i].member];
        if (sweep) {
            members[i].label = sweep->label;
            members[i].spec = vib_phrase(arena, "%s:*", members[i].name);
        }
    }
    view->algorithms = (vib_member_list){.members = members, .count = count};
    return true;
}

bool vib_best_manifest(vib_manifest *view, const vib_manifest *manifest, const vib_request *request,
                       vib_arena *arena, vib_error *error)
{
    entry *entries;
    *view = *manifest;
    return join_sweeps(view, &entries, request, arena, error);
}

/* Evaluations say little of a method that may not win by them. */
static vib_measure criterion_of(const vib_results *results, int problem, int algorithm)
{
    const vib_measure lead = results->rules[problem].lead;
    return vib_may_win(results, algorithm, lead) ? lead : VIB_ITER;
}

/* Lower is better. Failures count as the worst. */
static double median_outcome(const vib_results *results, int problem, int algorithm,
                             vib_measure criterion)
{
    int count = 0;
    for (int start = 1; start <= results->problems[problem].starts; start++) {
        results->sample[count] = vib_outcome(results, problem, algorithm, start, criterion);
        count += !isnan(results->sample[count]);
    }
    return vib_quartiles(results->sample, count).value;
}

/* Runs that are doubted do not count, or the member that stops soonest by its own rule would win.
 */
static int best_member(const vib_results *results, int problem, const vib_sweep *sweep)
{
    const vib_measure criterion = criterion_of(results, problem, sweep->members[0]);
    int best = sweep->members[0];
    int most = -1;
    double least = HUGE_VAL;
    for (const int *a = sweep->members; a < sweep->members + sweep->member_count; a++) {
        const vib_batch *batch = vib_batch_of(results, problem, *a);
        const int sound = batch->completed - batch->doubted;
        const double median = median_outcome(results, problem, *a, criterion);
        if (batch->made > 0 && (sound > most || (sound == most && median < least))) {
            best = *a;
            most = sound;
            least = median;
        }
    }
    return best;
}

/* The values of the varied parameters, and by what they were chosen. */
static const char *choice_phrase(const vib_results *results, int problem, const vib_sweep *sweep,
                                 int chosen, vib_arena *arena)
{
    const vib_member *member = vib_algorithm_on(&results->manifest, problem, chosen);
    const vib_batch *batch = vib_batch_of(results, problem, chosen);
    const char *values = "";
    for (int i = 0; i < sweep->axis_count; i++) {
        const vib_value *value = vib_member_value(member, sweep->axes[i].parameter);
        values = vib_phrase(arena, "%s%s%s=%s", values, i ? ", " : "", sweep->axes[i].parameter,
                            value ? value->value : "");
    }
    return batch->completed == 0
               ? vib_phrase(arena, "%s, though no member %s a run", values,
                            vib_completed_word(&results->rules[problem]))
               : vib_phrase(arena, "%s, by %s", values,
                            vib_criterion_words(
                                results, criterion_of(results, problem, sweep->members[0]), arena));
}

static bool choose_on(vib_results *view, const vib_results *results, int problem,
                      const entry *entries, vib_arena *arena)
{
    const int count = view->algorithm_count;
    vib_member *member = &view->manifest.problems.members[problem];
    member->tuning_count = count;
    member->tunings = vib_alloc(arena, count, sizeof(vib_tuning));
    for (int i = 0; member->tunings && i < count; i++) {
        const vib_sweep *sweep = entries[i].sweep;
        const int chosen = sweep ? best_member(results, problem, sweep) : entries[i].member;
        vib_batch *batch = &view->batches[problem * count + i];
        *batch = *vib_batch_of(results, problem, chosen);
        batch->choice = sweep ? choice_phrase(results, problem, sweep, chosen, arena) : NULL;
        member->tunings[i] =
            (vib_tuning){i, *vib_algorithm_on(&results->manifest, problem, chosen)};
    }
    return member->tunings != NULL;
}

bool vib_best_results(vib_results *view, const vib_results *results, const vib_request *request,
                      vib_arena *arena, vib_error *error)
{
    entry *entries;
    *view = *results;
    if (!join_sweeps(&view->manifest, &entries, request, arena, error)) {
        return false;
    }
    if (!entries) {
        return true;
    }
    view->algorithms = view->manifest.algorithms.members;
    view->algorithm_count = view->manifest.algorithms.count;
    view->problems = view->manifest.problems.members;
    view->batches =
        vib_alloc(arena, view->problem_count * view->algorithm_count, sizeof(vib_batch));
    view->rules = vib_alloc(arena, view->problem_count, sizeof(vib_rule));
    bool chosen = !vib_arena_failed(arena);
    for (int p = 0; chosen && p < view->problem_count; p++) {
        view->rules[p] = results->rules[p];
        chosen = choose_on(view, results, p, entries, arena);
    }
    return (chosen && vib_results_tally(view, arena)) || vib_fail_memory(error);
}

const char *vib_tuned_phrase(const vib_results *results, int problem, int algorithm,
                             vib_arena *arena)
{
    const vib_member *usual = &results->algorithms[algorithm];
    const vib_member *tuned = vib_algorithm_on(&results->manifest, problem, algorithm);
    const char *values = "";
    for (int i = 0; tuned != usual && i < tuned->value_count; i++) {
        const vib_value *value = &tuned->values[i];
        const vib_value *before = vib_member_value(usual, value->name);
        if (!before || strcmp(before->value, value->value) != 0) {
            values = vib_phrase(arena, "%s%s%s=%s", values, *values ? ", " : "", value->name,
                                value->value);
        }
    }
    return values;
}

const char *vib_tuning_note(const vib_results *results, const vib_subset *problems,
                            const vib_subset *algorithms, vib_arena *arena)
{
    enum { MOST_NAMED = 60 };
    const char *lists[2] = {"", ""}; /* tuned by the study, and chosen here */
    int named = 0;
    for (int i = 0; i < algorithms->count * problems->count; i++) {
        const int a = i / problems->count;
        const int p = i % problems->count;
        const vib_batch *batch =
            vib_batch_of(results, problems->members[p], algorithms->members[a]);
        const char *values = batch->choice ? batch->choice
                                           : vib_tuned_phrase(results, problems->members[p],
                                                              algorithms->members[a], arena);
        const char **list = &lists[batch->choice != NULL];
        if (batch->made > 0 && *values && named++ < MOST_NAMED) {
            *list = vib_phrase(arena, "%s%s%s on %s (%s)", *list, **list ? "; " : "",
                               algorithms->labels[a], problems->labels[p],
                               vib_label_literal(vib_printable(values, arena), arena));
        }
    }
    return vib_phrase(
        arena, "%s%s%s", *lists[0] ? vib_phrase(arena, " Tuned by problem: %s.", lists[0]) : "",
        *lists[1] ? vib_phrase(arena,
                               " A sweep is shown by its best member on each problem, chosen on "
                               "these same runs, which favours it: %s.",
                               lists[1])
                  : "",
        named > MOST_NAMED ? vib_phrase(arena, " %d more are not named here.", named - MOST_NAMED)
                           : "");
}
