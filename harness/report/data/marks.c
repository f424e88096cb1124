#include "harness/report/data/marks.h"

#include "harness/report/data/timing.h"
#include "harness/report/write/escape.h"

#include <string.h>

static bool counts_f(vib_measure cost)
{
    return cost == VIB_NF || cost == VIB_EPOCHS;
}

static bool is_run_time(vib_measure cost)
{
    return cost == VIB_SECONDS || cost == VIB_CPU_SECONDS;
}

static bool stands_apart(const vib_results *results, int algorithm, vib_measure cost)
{
    return is_run_time(cost) ? results->algorithms[algorithm].language != NULL
                             : !vib_may_win(results, algorithm, cost);
}

/* The first algorithm that stands apart, or that does not; NULL if there is none. */
static const vib_member *first_where(const vib_results *results, vib_measure cost, bool apart)
{
    for (int a = 0; a < results->algorithm_count; a++) {
        if (stands_apart(results, a, cost) == apart) {
            return &results->algorithms[a];
        }
    }
    return NULL;
}

const char *vib_mark(const vib_results *results, int algorithm, vib_measure cost)
{
    const bool marked = results->measured[cost] && stands_apart(results, algorithm, cost) &&
                        first_where(results, cost, false);
    return !marked ? "" : is_run_time(cost) ? "‡" : "†";
}

const char *vib_marks(const vib_results *results, int algorithm, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s",
                      vib_budget_is_fair(results, &results->rule, algorithm)
                          ? vib_mark(results, algorithm, results->rule.costs[VIB_NF])
                          : "†",
                      vib_mark(results, algorithm, VIB_SECONDS));
}

static const char *note_on_evaluations(const vib_results *results, vib_measure cost, bool all,
                                       vib_arena *arena)
{
    const char *title = cost == VIB_NF ? "NF" : "epochs";
    bool any_sampler = false;
    for (int a = 0; cost == VIB_NF && a < results->algorithm_count; a++) {
        any_sampler |= results->samplers[a];
    }
    if (all) {
        return any_sampler ? " NF leaves out samples of F and its Jacobian, and so may miss most "
                             "of the work."
                           : vib_phrase(arena,
                                        " No method here declares that it uses F alone, so %s may "
                                        "miss most of the work.",
                                        title);
    }
    return vib_phrase(
        arena, " † May use more than F, such as %sits Jacobian, so %s may miss most of its work.",
        any_sampler ? "samples or " : "", title);
}

static const char *note_on_algorithms(const vib_results *results, vib_measure cost,
                                      vib_arena *arena)
{
    const vib_member *apart = first_where(results, cost, true);
    const bool all = !first_where(results, cost, false);
    if (!apart) {
        return "";
    }
    if (!counts_f(cost) && !is_run_time(cost)) {
        return vib_phrase(arena, " %s %s may miss most of %s work.", all ? "The" : "† The",
                          vib_about(cost)->words, all ? "every method's" : "its");
    }
    return counts_f(cost) ? note_on_evaluations(results, cost, all, arena)
                          : vib_phrase(arena, all ? " Every method ran in %s." : " ‡ Ran in %s.",
                                       vib_printable(apart->language, arena));
}

const char *vib_marks_note(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    if (!results->measured[cost]) {
        return "";
    }
    const char *note = note_on_algorithms(results, cost, arena);
    const char *language = NULL;
    bool any_compiled = false;
    for (int p = 0; is_run_time(cost) && p < results->problem_count; p++) {
        language = language ? language : results->problems[p].language;
        any_compiled |= !results->problems[p].language;
    }
    if (language) {
        note = vib_phrase(arena, "%s Seconds include F, which for %s ran in %s.", note,
                          any_compiled ? "some problems" : "every problem",
                          vib_printable(language, arena));
    }
    return vib_is_time(cost)
               ? vib_phrase(arena, "%s%s", note, vib_timing_note(results, cost, arena))
               : note;
}

const char *vib_marks_notes(const vib_results *results, const bool *shown, vib_arena *arena)
{
    const char *notes = "";
    for (vib_measure cost = 0; vib_is_cost(cost); cost++) {
        const char *note = shown[cost] ? vib_marks_note(results, cost, arena) : "";
        const bool said = (vib_is_time(cost) && cost != VIB_SECONDS && shown[VIB_SECONDS]) ||
                          (strstr(note, "†") && strstr(notes, "†"));
        notes = said ? notes : vib_phrase(arena, "%s%s", notes, note);
    }
    return notes;
}

const char *vib_with_marks_notes(const char *note, const vib_results *results, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s%s", note,
                      vib_marks_note(results, results->rule.costs[VIB_NF], arena),
                      vib_marks_note(results, VIB_SECONDS, arena));
}

bool vib_may_win(const vib_results *results, int algorithm, vib_measure measure)
{
    if (!counts_f(measure)) {
        return !vib_is_cost(measure) || !(results->misses[algorithm] & 1U << measure);
    }
    return results->algorithms[algorithm].f_only &&
           (measure == VIB_EPOCHS || !results->samplers[algorithm]);
}

bool vib_budget_is_fair(const vib_results *results, const vib_rule *rule, int algorithm)
{
    const vib_measure cost = rule->stopping->budget_cost;
    return rule->ending != VIB_AT_THE_BUDGET ||
           (counts_f(cost) ? !*vib_mark(results, algorithm, cost)
                           : vib_may_win(results, algorithm, cost));
}
