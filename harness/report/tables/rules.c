/* What differs from problem to problem: the rule that ends a run, and tuned parameters. */
#include "harness/report/request/best.h"
#include "harness/report/section.h"

#include <limits.h>
#include <math.h>

enum { MOST_LEADING_ROWS = 20 };

static void add_rule(vib_table *table, const vib_results *results, int problem)
{
    const vib_rule *rule = &results->rules[problem];
    const int most = vib_iteration_limit(rule->stopping);
    const double seconds = rule->stopping->time_limit;
    vib_table_member(table, "problem", "Problem", &results->problems[problem]);
    vib_table_text(table, "ends_at", "Ends at", VIB_AS_LABEL,
                   vib_goal_label(results, rule, table->arena));
    vib_table_text(table, "status", "As", VIB_AS_TEXT, vib_completed_word(rule));
    vib_table_text(table, "compared_by", "Compared by", VIB_AS_LABEL,
                   rule->ending == VIB_AT_THE_BUDGET
                       ? vib_criterion_words(results, rule->measure, table->arena)
                       : "costs");
    table->group = "Limits";
    vib_table_number(table, "max_iter", "Iter", VIB_AS_COUNT, most == INT_MAX ? (double)NAN : most);
    vib_table_number(table, "time_limit", "Seconds", VIB_AS_PRECISE,
                     isinf(seconds) ? (double)NAN : seconds);
    vib_table_end_row(table);
}

bool vib_report_rules(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_table table = {.name = "rules",
                       .title = "What ends the runs on each problem",
                       .failures = "not listed",
                       .note = "Problems with different rules are never pooled.",
                       .all_solved = true,
                       .leads = results->problem_count <= MOST_LEADING_ROWS,
                       .arena = section->arena};
    for (int p = 0; results->has_own_rules && p < results->problem_count; p++) {
        add_rule(&table, results, p);
    }
    return vib_table_publish(&table, section->document);
}

bool vib_report_tunings(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_table table = {.name = "tuned",
                       .title = "Parameters that were tuned for a problem",
                       .failures = "not listed",
                       .all_solved = true,
                       .arena = section->arena};
    vib_lines tuned = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        int problems = 0;
        for (int p = 0; p < results->problem_count; p++) {
            const char *values = vib_tuned_phrase(results, p, a, section->arena);
            if (*values) {
                problems++;
                vib_table_batch(&table, results, p, a);
                vib_table_text(&table, "tuned", "Tuned", VIB_AS_TEXT,
                               vib_printable(values, section->arena));
                vib_table_text(&table, "spec", NULL, VIB_AS_TEXT,
                               vib_algorithm_on(&results->manifest, p, a)->spec);
                vib_table_end_row(&table);
            }
        }
        if (problems > 0) {
            vib_lines_add(&tuned, section->arena, "%s (on %s)", results->all_algorithms.labels[a],
                          vib_count_phrase(problems, "problem", section->arena));
        }
    }
    if (tuned.count > 0) {
        vib_finding(section, "Tuned by problem: %s. tables/tuned.csv gives the values.",
                    vib_list_phrase(&tuned, section->arena));
    }
    table.leads = table.row_count <= MOST_LEADING_ROWS;
    return vib_table_publish(&table, section->document);
}
