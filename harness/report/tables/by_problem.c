/* The algorithms side by side, as preset tables of one column each. */
#include "harness/report/section.h"
#include "harness/report/tables/requested.h"

#include <string.h>

enum { MOST_COLUMNS = 12, MOST_LEADING_COLUMNS = 8, MOST_LEADING_ROWS = 20 };

typedef struct preset {
    const char *name, *title;
    int column;
    vib_statistic statistic;
    bool solved_only;
} preset;

static const preset presets[] = {
    {"epochs", "Mean epochs", VIB_EPOCHS, VIB_MEAN, true},
    {"iter", "Mean iterations", VIB_ITER, VIB_MEAN, true},
    {"nf", "Mean evaluations of F", VIB_NF, VIB_MEAN, true},
    {"seconds", "Mean seconds", VIB_SECONDS, VIB_MEAN, true},
    {"seconds-ratio", "Median seconds as a ratio to the best", VIB_SECONDS, VIB_RATIO_TO_BEST,
     true},
    {"cpu-seconds", "Mean processor seconds", VIB_CPU_SECONDS, VIB_MEAN, true},
    {"solved", "Percentage of runs solved", VIB_COLUMN_SUCCESS, VIB_MEAN, false},
    {"finished", "Percentage of runs finished", VIB_COLUMN_SUCCESS, VIB_MEAN, false},
    {"outside", "Mean evaluations of F outside X", VIB_OUTSIDE, VIB_MEAN, false},
    {"projections", "Mean projections onto X", VIB_PROJECTIONS, VIB_MEAN, false},
    {"projection-seconds", "Mean seconds spent projecting", VIB_PROJECTION_SECONDS, VIB_MEAN,
     false},
    {"samples", "Mean samples of F", VIB_SAMPLES, VIB_MEAN, true},
    {"objective", "Mean objective", VIB_OBJECTIVE, VIB_MEAN, true},
    {0}};

static const char *note_of(const vib_results *results, const preset *kind, vib_arena *arena)
{
    const bool failed = results->completed < results->made;
    const bool of_measure = kind->column != VIB_COLUMN_SUCCESS;
    const vib_rule *rule = &results->rule;
    const bool is_cost = of_measure && vib_is_cost((vib_measure)kind->column);
    const bool gaps = results->made < (int64_t)results->instances * results->algorithm_count;
    bool any_means = false;
    for (int p = 0; p < results->problem_count; p++) {
        any_means |= results->problems[p].starts > 1;
    }
    return vib_phrase(
        arena, "%s%s%s%s%s%s",
        failed && kind->solved_only
            ? vib_phrase(arena, " (%s/runs) follows where there are any.", vib_completed_word(rule))
            : "",
        !failed || !of_measure || kind->column == VIB_OBJECTIVE ||
                (is_cost && rule->ending == VIB_AT_THE_BUDGET)
            ? ""
        : rule->ending == VIB_AT_A_SOLUTION
            ? " The best is marked among the algorithms with the highest success rate."
            : " The best is marked among the algorithms that finished most often.",
        any_means && results->algorithm_count > 1 && kind->column != VIB_OBJECTIVE &&
                !(is_cost && rule->ending == VIB_AT_THE_BUDGET)
            ? VIB_BEST_RULE
            : "",
        is_cost && rule->ending == VIB_BY_OWN_RULE
            ? " In brackets is the final distance to a solution, or where none is known the "
              "natural residual. A cost with doubted runs is never best."
            : "",
        gaps ? " A bare dash was not run." : "",
        of_measure ? vib_marks_note(results, (vib_measure)kind->column, arena) : "");
}

static bool write_preset(const vib_section *section, vib_table_request wanted, const preset *kind,
                         bool leads)
{
    const vib_results *results = section->results;
    wanted.columns[wanted.column_count++] = kind->column;
    wanted.statistic = kind->statistic;
    wanted.solved_only = kind->solved_only;
    vib_table table = {.name = vib_phrase(section->arena, "by-problem-%s", kind->name),
                       .title = vib_phrase(section->arena, "%s, by problem", kind->title),
                       .failures = kind->solved_only ? "left out"
                                   : kind->column == VIB_COLUMN_SUCCESS
                                       ? vib_phrase(section->arena, "every status but %s",
                                                    vib_completed_word(&results->rule))
                                       : "included",
                       .note = note_of(results, kind, section->arena),
                       .leads = leads,
                       .arena = section->arena};
    return vib_table_lay_out(&table, &wanted, results, results) &&
           vib_table_publish(&table, section->document);
}

static bool applies(const vib_section *section, const preset *kind)
{
    const vib_results *results = section->results;
    const int column = kind->column;
    if (column == VIB_COLUMN_SUCCESS) {
        return strcmp(kind->name, vib_completed_word(&results->rule)) == 0;
    }
    if (column == VIB_CPU_SECONDS) {
        return results->timing.waited;
    }
    if (column == VIB_EPOCHS) {
        return results->rule.costs[VIB_NF] == VIB_EPOCHS && results->measured[column];
    }
    if (kind->statistic == VIB_RATIO_TO_BEST && results->rule.ending != VIB_AT_A_SOLUTION) {
        return false;
    }
    return column < VIB_COST_COUNT || column == VIB_OBJECTIVE
               ? results->measured[column]
               : vib_any_total(section, (vib_measure)column);
}

/* Where runs finish. Under a budget it leads. */
static bool write_final_measure(const vib_section *section, const vib_table_request *wanted,
                                bool *leads)
{
    const vib_results *results = section->results;
    const vib_measure measure = results->rule.measure;
    if (results->rule.ending == VIB_AT_A_SOLUTION || !results->measured[measure]) {
        return true;
    }
    const preset kind = {vib_quantity(results, measure)->key,
                         vib_phrase(section->arena, "Mean %s",
                                    vib_criterion_words(results, measure, section->arena)),
                         (int)measure, VIB_MEAN, true};
    const bool first = *leads && results->rule.ending == VIB_AT_THE_BUDGET;
    *leads &= !first;
    return write_preset(section, *wanted, &kind, first);
}

bool vib_report_by_problem(const vib_section *section)
{
    const vib_results *results = section->results;
    const int problems = results->problem_count;
    const int algorithms = results->algorithm_count;
    const bool turned = algorithms > MOST_COLUMNS && algorithms > problems;
    vib_table_request wanted = {.preset = true,
                                .problems = results->all_problems,
                                .algorithms = results->all_algorithms,
                                .tolerances = {results->rule.tol},
                                .tolerance_count = 1,
                                .across = turned ? VIB_BY_PROBLEM : VIB_BY_ALGORITHM};
    bool leads = algorithms <= MOST_LEADING_COLUMNS && problems <= MOST_LEADING_ROWS;
    bool written = write_final_measure(section, &wanted, &leads);
    for (const preset *kind = presets; written && kind->name && problems * algorithms > 0; kind++) {
        if (applies(section, kind)) {
            written = write_preset(section, wanted, kind, leads);
            leads = false;
        }
    }
    return written;
}
