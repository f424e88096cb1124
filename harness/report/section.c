#include "harness/report/section.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { LONGEST_LIST = 6, LONGEST_NOTE = 20 };

VIB_PRINTF(3, 0)
static void add_sentence(vib_lines *list, vib_arena *arena, const char *format, va_list values)
{
    char sentence[4096];
    vsnprintf(sentence, sizeof sentence, format, values);
    vib_lines_add(list, arena, "%s", vib_printable(sentence, arena));
}

void vib_finding(const vib_section *section, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vib_document *document = section->document;
    add_sentence(&document->findings, document->arena, format, values);
    va_end(values);
    if (document->problems && !vib_arena_failed(document->arena)) {
        const char **last = &document->findings.lines[document->findings.count - 1];
        *last = vib_phrase(document->arena, "On %s. %s", document->problems, *last);
    }
}

void vib_omission(const vib_section *section, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_sentence(&section->document->omissions, section->document->arena, format, values);
    va_end(values);
}

static const char *list_of_most(const vib_lines *items, int most, vib_arena *arena)
{
    const int shown = items->count > most ? most - 1 : items->count;
    const char *phrase = "";
    for (int i = 0; i < shown; i++) {
        const char *joint = i == 0 ? "" : i == items->count - 1 ? " and " : ", ";
        phrase = vib_phrase(arena, "%s%s%s", phrase, joint, items->lines[i]);
    }
    return shown < items->count ? vib_phrase(arena, "%s and %d more", phrase, items->count - shown)
                                : phrase;
}

const char *vib_list_phrase(const vib_lines *items, vib_arena *arena)
{
    return list_of_most(items, LONGEST_LIST, arena);
}

const char *vib_count_phrase(int count, const char *noun, vib_arena *arena)
{
    return vib_phrase(arena, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

const char *vib_name_phrase(const vib_member *member, vib_arena *arena)
{
    return vib_label_as(vib_member_label(member, arena), VIB_MARKUP_PLAIN, arena);
}

vib_cell *vib_table_member(vib_table *table, const char *key, const char *title,
                           const vib_member *member)
{
    const bool plain = !strchr(member->label, '$');
    return vib_table_text(table, key, title, VIB_AS_LABEL,
                          plain ? member->label : vib_member_label(member, table->arena));
}

vib_cell *vib_table_algorithm(vib_table *table, const vib_results *results, int algorithm)
{
    return vib_table_member(table, "algorithm", "Algorithm", &results->algorithms[algorithm]);
}

vib_cell *vib_table_batch(vib_table *table, const vib_results *results, int problem, int algorithm)
{
    vib_table_member(table, "problem", "Problem", &results->problems[problem]);
    return vib_table_algorithm(table, results, algorithm);
}

vib_cell *vib_table_success(vib_table *table, const vib_rule *rule, vib_estimate rate)
{
    const bool solves = rule->ending == VIB_AT_A_SOLUTION;
    return vib_table_estimate(table, solves ? "success" : "finished_share",
                              solves ? "Solved, %" : "Finished, %", VIB_AS_PERCENT, rate);
}

const char *vib_early_note(const vib_results *results, vib_arena *arena)
{
    vib_lines early = {0};
    int total = 0;
    for (int a = 0; a < results->algorithm_count; a++) {
        if (results->early[a] > 0) {
            vib_lines_add(&early, arena, "%s (%d)", results->all_algorithms.labels[a],
                          results->early[a]);
        }
        total += results->early[a];
    }
    return total == 0
               ? ""
               : vib_phrase(arena,
                            "In this study, %s ended before the budget was spent: %s. "
                            "Such a run is judged where it stood.",
                            vib_count_phrase(total, "run", arena), vib_list_phrase(&early, arena));
}

static const char *rule_sentence(const vib_results *results, const vib_rule *rule,
                                 const char *where, vib_arena *arena)
{
    const char *goal = vib_goal_label(results, rule, arena);
    if (rule->ending == VIB_AT_THE_BUDGET) {
        vib_lines missed = {0};
        for (int a = 0; a < results->algorithm_count; a++) {
            if (!vib_budget_is_fair(results, rule, a)) {
                vib_lines_add(&missed, arena, "%s†", results->all_algorithms.labels[a]);
            }
        }
        const char *caveat =
            vib_phrase(arena, " It may miss most of the work of %s, which cannot be best.",
                       vib_list_phrase(&missed, arena));
        const char *early = vib_early_note(results, arena);
        return vib_phrase(arena, " Runs%s end at %s.%s%s%s%s", where, goal, *early ? " " : "",
                          early, missed.count > 0 ? caveat : "",
                          vib_direction_note(results, rule, arena));
    }
    return vib_phrase(arena, " %s%s means %s%s.",
                      rule->ending == VIB_AT_A_SOLUTION ? "Solved" : "Finished", where, goal,
                      rule->ending == VIB_BY_OWN_RULE ? ", which need not be near a solution" : "");
}

const char *vib_rules_note(const vib_results *results, const vib_subset *problems, vib_arena *arena)
{
    bool *said = vib_alloc(arena, problems->count, sizeof *said);
    const char *note = "";
    for (int i = 0; said && results->has_manifest && i < problems->count; i++) {
        const vib_rule *rule = &results->rules[problems->members[i]];
        vib_lines names = {0};
        for (int j = said[i] ? problems->count : i; j < problems->count; j++) {
            const vib_rule *other = &results->rules[problems->members[j]];
            if (vib_same_aim(rule->stopping, other->stopping) && rule->sign == other->sign) {
                said[j] = true;
                vib_lines_add(&names, arena, "%s", problems->labels[j]);
            }
        }
        if (names.count > 0) {
            const char *where = names.count == problems->count
                                    ? ""
                                    : vib_phrase(arena, " on %s", vib_list_phrase(&names, arena));
            note = vib_phrase(arena, "%s%s", note, rule_sentence(results, rule, where, arena));
        }
    }
    return note;
}

const char *vib_accuracy_note(const vib_results *results, const vib_subset *problems,
                              const vib_subset *algorithms, vib_arena *arena)
{
    vib_measure measure = VIB_DISTANCE;
    for (int i = 0; i < problems->count; i++) {
        const vib_rule *rule = &results->rules[problems->members[i]];
        if (rule->ending != VIB_BY_OWN_RULE) {
            return "";
        }
        measure = rule->measure == VIB_DISTANCE ? measure : rule->measure;
    }
    vib_lines items = {0};
    for (int a = 0; results->measured[measure] && a < algorithms->count; a++) {
        double worst = NAN;
        int doubted = 0;
        for (const int *p = problems->members; p < problems->members + problems->count; p++) {
            for (int i =
                     vib_gather(results, *p, algorithms->members[a], measure, VIB_COMPLETED_RUNS);
                 i > 0; i--) {
                worst = fmax(worst, results->sample[i - 1]);
            }
            doubted += vib_batch_of(results, *p, algorithms->members[a])->doubted;
        }
        if (!isnan(worst)) {
            vib_lines_add(&items, arena, "%s (%s%s)", algorithms->labels[a],
                          isinf(worst) ? "undefined" : vib_phrase(arena, "$\\num{%.2e}$", worst),
                          doubted ? vib_phrase(arena, ", %d doubted", doubted) : "");
        }
    }
    return items.count == 0 ? " How near a solution they were then is not known."
                            : vib_phrase(arena, " Largest final %s: %s.", vib_about(measure)->words,
                                         list_of_most(&items, LONGEST_NOTE, arena));
}

const char *vib_key_phrase(const vib_results *results, vib_measure measure, const char *suffix,
                           vib_arena *arena)
{
    return vib_phrase(arena, "%s_%s", vib_quantity(results, measure)->key, suffix);
}

const char *vib_charges_phrase(const vib_rule *rule, const char *of, vib_arena *arena)
{
    return vib_phrase(arena,
                      "charged their own cost or twice the dearest %s on the instance, whichever "
                      "is more; instances that nobody %s are left out of the %s",
                      rule->ending == VIB_AT_A_SOLUTION ? "success" : "finished run",
                      vib_completed_word(rule), of);
}

bool vib_any_total(const vib_section *section, vib_measure measure)
{
    for (int a = 0; a < section->results->algorithm_count; a++) {
        if (section->scores[a].total[measure] > 0) {
            return true;
        }
    }
    return false;
}

/* A problem's turn, from 1, is one more than that of the last with its name. */
static int turn_of(const vib_results *results, const int *turns, int problem)
{
    for (int earlier = problem - 1; earlier >= 0; earlier--) {
        if (turns[earlier] > 0 &&
            strcmp(results->problems[earlier].name, results->problems[problem].name) == 0) {
            return turns[earlier] + 1;
        }
    }
    return 1;
}

bool vib_draw_problems(const vib_section *section, const char *figures, vib_on_problem *qualifies,
                       vib_on_problem *draw)
{
    enum { CHOSEN = -1 };
    const vib_results *results = section->results;
    int *turns = vib_alloc_ints(section->arena, results->problem_count);
    if (!turns) {
        return false;
    }
    int candidates = 0;
    for (int p = 0; p < results->problem_count; p++) {
        if (results->cost_ranges[p] && qualifies(section, p)) {
            turns[p] = turn_of(results, turns, p);
            candidates++;
        }
    }
    const int wanted = candidates < section->detail ? candidates : section->detail;
    for (int turn = 1, chosen = 0; chosen < wanted; turn++) {
        for (int p = 0; p < results->problem_count && chosen < wanted; p++) {
            chosen += turns[p] == turn;
            turns[p] = turns[p] == turn ? CHOSEN : turns[p];
        }
    }
    if (wanted < candidates) {
        vib_omission(
            section,
            "Figures of %s cover %d of %d problems; `vibench report --detail %d` draws all.",
            figures, wanted, candidates, candidates);
    }
    /* Each in an arena of its own, since traces are large. */
    bool drawn = true;
    for (int p = 0; drawn && p < results->problem_count; p++) {
        vib_section part = *section;
        part.arena = vib_arena_create();
        drawn = part.arena && (turns[p] != CHOSEN || draw(&part, p));
        if (!part.arena || vib_arena_failed(part.arena)) {
            drawn = vib_fail_memory(section->document->error);
        }
        vib_arena_destroy(part.arena);
    }
    return drawn;
}
