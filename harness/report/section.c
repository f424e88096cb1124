#include "harness/report/section.h"

#include <stdarg.h>
#include <string.h>

enum { LONGEST_LIST = 6 };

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
    add_sentence(&section->document->findings, section->document->arena, format, values);
    va_end(values);
}

void vib_omission(const vib_section *section, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_sentence(&section->document->omissions, section->document->arena, format, values);
    va_end(values);
}

const char *vib_list_phrase(const vib_lines *items, vib_arena *arena)
{
    const int shown = items->count > LONGEST_LIST ? LONGEST_LIST - 1 : items->count;
    const char *phrase = "";
    for (int i = 0; i < shown; i++) {
        const char *joint = i == 0 ? "" : i == items->count - 1 ? " and " : ", ";
        phrase = vib_phrase(arena, "%s%s%s", phrase, joint, items->lines[i]);
    }
    return shown < items->count ? vib_phrase(arena, "%s and %d more", phrase, items->count - shown)
                                : phrase;
}

const char *vib_count_phrase(int count, const char *noun, vib_arena *arena)
{
    return vib_phrase(arena, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

const char *vib_name_phrase(const vib_member *member, vib_arena *arena)
{
    return vib_label_as(vib_member_label(member, arena), VIB_MARKUP_PLAIN, arena);
}

const char *vib_marked_phrase(const vib_section *section, int algorithm, vib_measure cost)
{
    return vib_phrase(section->arena, "%s%s",
                      vib_name_phrase(&section->results->algorithms[algorithm], section->arena),
                      vib_mark(section->results, algorithm, cost));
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

vib_cell *vib_table_success(vib_table *table, vib_estimate rate)
{
    return vib_table_estimate(table, "success", "Solved, %", VIB_AS_PERCENT, rate);
}

const char *vib_key_phrase(vib_measure measure, const char *suffix, vib_arena *arena)
{
    return vib_phrase(arena, "%s_%s", vib_about(measure)->key, suffix);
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
