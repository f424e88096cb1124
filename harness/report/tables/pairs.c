/* Wins, ties and losses, with paired tests: over all instances, and problem by problem. */
#include "harness/report/data/paired.h"
#include "harness/report/section.h"

/* With more algorithms than this, each is tested against its reference alone. */
enum { MOST_FOR_ALL_PAIRS = 10, MOST_ROWS = 50000 };

/* Counted from the end of a row. */
enum { P_COLUMN = -3, HOLM_COLUMN = -2, BETTER_COLUMN = -1 };

static bool any_unknown(const vib_section *section, vib_measure cost)
{
    bool found = false;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        found |= vib_is_cost(cost) && section->scores[a].unknown[vib_slot(cost)] > 0;
    }
    return found;
}

static const char *method_note(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    const bool has_sign = vib_has_sign(cost);
    const char *means =
        has_sign ? "The difference is the mean of A less B where both finished"
        : vib_is_cost(cost)
            ? vib_phrase(arena,
                         "The ratio is the geometric mean of A over B where both %s, " VIB_SHIFTS,
                         vib_completed_word(&results->rule))
            : "The ratio is the geometric mean of A over B where both finished, but for pairs with "
              "one 0, which wins by more than any ratio";
    return vib_phrase(
        arena,
        "Wins are A's%s. %s. p is from Wilcoxon's signed-rank test on those %s, paired by start; "
        "Holm's correction covers this table, and its level is 0.05.%s",
        results->rule.sign < 0 && !vib_is_cost(cost) ? ", and higher is better" : "", means,
        has_sign ? "differences" : "ratios",
        vib_is_cost(cost) ? "" : " A value that is not finite counts as a failure.");
}

static vib_table describe(const vib_section *section, vib_measure cost, bool by_problem)
{
    const vib_measure_info *about = vib_quantity(section->results, cost);
    return (vib_table){
        .name =
            vib_phrase(section->arena, "pairs-%s%s", about->key, by_problem ? "-by-problem" : ""),
        .title = vib_phrase(section->arena, "Paired comparisons of %s, %s",
                            vib_criterion_words(section->results, cost, section->arena),
                            by_problem ? "by problem" : "over all instances"),
        .failures = "a failure loses to a success by more than any other loss; two failures are "
                    "neither a tie nor tested",
        .note = vib_phrase(
            section->arena, "%s%s%s", method_note(section->results, cost, section->arena),
            any_unknown(section, cost) ? " A run whose cost is unknown counts as a failure." : "",
            vib_marks_note(section->results, cost, section->arena)),
        .arena = section->arena};
}

/* A method's own rule may win by stopping further from a solution. */
static void add_accuracy(vib_table *table, const vib_results *results, int problem, int first,
                         int second)
{
    const vib_measure measure = results->rule.measure;
    const vib_paired paired = vib_pair_algorithms(results, measure, problem, first, second);
    vib_table_number(table, vib_key_phrase(results, measure, "ratio", table->arena),
                     vib_phrase(table->arena, "%s A/B", vib_about(measure)->title),
                     VIB_AS_SIGNIFICANT, vib_paired_ratio(&paired));
}

static void add_paired(vib_table *table, const vib_results *results, vib_measure cost, int problem,
                       int first, int second)
{
    vib_paired paired = vib_pair_algorithms(results, cost, problem, first, second);
    if (paired.wins + paired.ties + paired.losses + paired.neither == 0) {
        return;
    }
    const vib_rank_test test = vib_paired_test(&paired);
    if (problem != VIB_ALL_PROBLEMS) {
        vib_table_member(table, "problem", "Problem", &results->problems[problem]);
    }
    vib_table_member(table, "algorithm", "A", &results->algorithms[first])->mark =
        vib_mark(results, first, cost);
    vib_table_member(table, "against", "B", &results->algorithms[second])->mark =
        vib_mark(results, second, cost);
    vib_table_number(table, "wins", "Wins", VIB_AS_COUNT, paired.wins);
    vib_table_number(table, "ties", "Ties", VIB_AS_COUNT, paired.ties);
    vib_table_number(table, "losses", "Losses", VIB_AS_COUNT, paired.losses);
    vib_table_number(table, "both_failed", "Both fail", VIB_AS_COUNT, paired.neither);
    if (vib_has_sign(cost)) {
        vib_table_number(table, "difference", "Difference", VIB_AS_SIGNIFICANT,
                         results->rule.sign * vib_paired_ratio(&paired));
    } else {
        vib_table_number(table, "ratio", "Ratio", VIB_AS_SIGNIFICANT, vib_paired_ratio(&paired));
    }
    if (results->rule.ending == VIB_BY_OWN_RULE) {
        add_accuracy(table, results, problem, first, second);
    }
    vib_table_number(table, "p", "p", VIB_AS_PROBABILITY, test.p);
    vib_table_number(table, "p_holm", "Holm's p", VIB_AS_PROBABILITY, test.p);
    vib_table_text(table, "better", "Better", VIB_AS_TEXT,
                   test.negative > test.positive ? "A" : "B");
    vib_table_end_row(table);
}

static bool correct_and_publish(vib_table *table, vib_document *document)
{
    const int rows = table->row_count;
    double *p = vib_alloc_reals(table->arena, rows);
    if (vib_arena_failed(table->arena)) {
        return false;
    }
    for (int row = 0; row < rows; row++) {
        p[row] = vib_table_cell(table, row, table->column_count + P_COLUMN)->number.value;
    }
    if (!vib_holm(p, rows, table->arena)) {
        return false;
    }
    for (int row = 0; row < rows; row++) {
        vib_table_cell(table, row, table->column_count + HOLM_COLUMN)->number.value = p[row];
        if (!(p[row] < VIB_SIGNIFICANCE)) {
            vib_table_cell(table, row, table->column_count + BETTER_COLUMN)->text = "";
        }
    }
    return vib_table_publish(table, document);
}

/* A sweep's base is tested against the study's first algorithm. */
static int opponent(const vib_section *section, int algorithm)
{
    const int reference = section->scores[algorithm].reference;
    return reference != algorithm ? reference : section->scores[0].reference;
}

static bool write_overall(const vib_section *section, vib_measure cost)
{
    const int count = section->results->algorithm_count;
    vib_table table = describe(section, cost, false);
    for (int a = 0; a < count; a++) {
        for (int b = a + 1; count <= MOST_FOR_ALL_PAIRS && b < count; b++) {
            add_paired(&table, section->results, cost, VIB_ALL_PROBLEMS, a, b);
        }
        if (count > MOST_FOR_ALL_PAIRS && opponent(section, a) != a) {
            add_paired(&table, section->results, cost, VIB_ALL_PROBLEMS, a, opponent(section, a));
        }
    }
    return correct_and_publish(&table, section->document);
}

static bool write_by_problem(const vib_section *section, vib_measure cost)
{
    const vib_results *results = section->results;
    if (results->problem_count < 2 ||
        results->problem_count * results->algorithm_count > MOST_ROWS) {
        return true;
    }
    vib_table table = describe(section, cost, true);
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count && results->problems[p].starts > 1; a++) {
            if (opponent(section, a) != a) {
                add_paired(&table, results, cost, p, a, opponent(section, a));
            }
        }
    }
    return correct_and_publish(&table, section->document);
}

bool vib_report_pairs(const vib_section *section)
{
    bool written = true;
    for (const vib_measure *cost = section->results->rule.criteria;
         written && *cost != VIB_MEASURE_COUNT; cost++) {
        written = !section->results->measured[*cost] ||
                  (write_overall(section, *cost) && write_by_problem(section, *cost));
    }
    return written;
}
