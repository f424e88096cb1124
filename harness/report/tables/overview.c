/* A row per algorithm over the whole study: at one tolerance, and across all. */
#include "harness/report/section.h"

#include <math.h>

enum { SUCCESS_COLUMN = 3, FIRST_COST_COLUMN = 5, MOST_LEADING_ROWS = 30 };

/* `results` are the study's, in which a cost is measured or not whatever the tolerance. */
static void add_costs(vib_table *table, const vib_results *results, const vib_score *score,
                      int algorithm)
{
    table->group = "Geometric mean";
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        const vib_measure cost = results->rule.costs[slot];
        const vib_measure_info *about = vib_about(cost);
        vib_cell *cell = vib_table_number(
            table, vib_key_phrase(results, cost, "geomean", table->arena),
            results->measured[cost] ? about->title : NULL, about->notation, score->cost[slot]);
        cell->contends = results->rule.ending != VIB_AT_THE_BUDGET &&
                         vib_contends(results, score) && vib_may_win(results, algorithm, cost);
        cell->text = score->unknown[slot] ? "(unknown)" : NULL;
    }
}

static void add_final_measure(vib_table *table, const vib_section *section, int algorithm)
{
    const vib_results *results = section->results;
    const vib_score *score = &section->scores[algorithm];
    const vib_measure measure = results->rule.measure;
    const vib_measure_info *about = vib_quantity(results, measure);
    table->group = vib_phrase(table->arena, "Final %s", about->words);
    if (results->rule.ending == VIB_AT_THE_BUDGET) {
        vib_table_number(table, "mean_place", "place", VIB_AS_HUNDREDTHS, score->rank)->contends =
            vib_contends(results, score);
    }
    vib_table_number(table, vib_key_phrase(results, measure, "median", table->arena), "median",
                     about->notation, score->median);
    vib_table_number(table, vib_key_phrase(results, measure, "worst", table->arena), "worst",
                     about->notation, score->worst);
}

static void add_row(vib_table *table, const vib_section *section, int algorithm)
{
    const vib_results *results = section->results;
    const vib_score *score = &section->scores[algorithm];
    const double outside = results->measured[VIB_OUTSIDE] ? 1 : (double)NAN;
    const double projections = results->measured[VIB_PROJECTIONS] ? 1 : (double)NAN;
    const bool any_outside = vib_any_total(section, VIB_OUTSIDE);
    const bool any_projections = vib_any_total(section, VIB_PROJECTIONS);
    vib_table_algorithm(table, results, algorithm)->mark =
        vib_marks(results, algorithm, table->arena);
    vib_table_number(table, "runs", "Runs", VIB_AS_COUNT, score->made);
    vib_table_number(table, "solved", NULL, VIB_AS_COUNT, score->by_status[VIB_SOLVED]);
    const bool solves = results->rule.ending == VIB_AT_A_SOLUTION;
    if (solves) {
        vib_table_success(table, &results->rule, vib_wilson(score->completed, score->made))
            ->contends = vib_contends(results, score);
    } else {
        vib_table_number(table, "finished", "Finished", VIB_AS_COUNT,
                         score->by_status[VIB_FINISHED]);
    }
    vib_table_number(table, NULL, results->doubted ? "Doubted" : NULL, VIB_AS_COUNT,
                     score->doubted);
    if (results->unchecked > 0) {
        vib_table_number(table, NULL, "Unchecked", VIB_AS_COUNT, score->unchecked);
    }
    add_costs(table, results, score, algorithm);
    if (!solves) {
        add_final_measure(table, section, algorithm);
    }
    table->group = "Outside X";
    vib_table_number(table, "runs_outside", any_outside ? "runs" : NULL, VIB_AS_COUNT,
                     outside * score->runs_outside);
    vib_table_number(table, "outside_total", any_outside ? "NF" : NULL, VIB_AS_COUNT,
                     outside * score->total[VIB_OUTSIDE]);
    table->group = "Projections";
    vib_table_number(table, "projections_per_run", any_projections ? "per run" : NULL,
                     VIB_AS_TENTHS, projections * score->total[VIB_PROJECTIONS] / score->made);
    vib_table_number(
        table, "projection_share", any_projections ? "% of time" : NULL, VIB_AS_PERCENT,
        projections * score->total[VIB_PROJECTION_SECONDS] / score->total[VIB_SECONDS]);
    vib_table_number(table, "doubted", NULL, VIB_AS_COUNT, score->doubted);
    if (results->unchecked > 0) {
        vib_table_number(table, "unchecked", NULL, VIB_AS_COUNT, score->unchecked);
    }
    vib_table_end_row(table);
}

static vib_table describe(const vib_section *section, const char *name, const char *title,
                          bool has_rates)
{
    const vib_results *results = section->results;
    vib_arena *arena = section->arena;
    const vib_ending ending = results->rule.ending;
    bool any_partial = false;
    bool any_declined = false;
    for (const vib_score *score = section->scores;
         score < section->scores + results->algorithm_count; score++) {
        any_partial |= score->made > 0 && score->made < results->instances;
        any_declined |= score->declined;
    }
    return (vib_table){
        .name = name,
        .title = title,
        .failures = vib_phrase(
            arena, "%s%s",
            ending == VIB_AT_THE_BUDGET ? "last by the final measure; in the costs, " : "",
            vib_charges_phrase(&results->rule, "means", arena)),
        .note = vib_phrase(
            arena, "%sMeans are " VIB_SHIFTS ".%s%s%s%s%s%s",
            ending == VIB_AT_THE_BUDGET ? "The place is the mean over the instances. A value that "
                                          "is not finite comes last. "
            : ending == VIB_AT_A_SOLUTION || has_rates ? "Brackets hold Wilson's 95% interval. "
                                                       : "",
            results->algorithm_count > 1 ? VIB_BEST_RULE : "",
            !any_partial ? ""
                         : " An algorithm with fewer runs than there are instances is "
                           "averaged over its own, and never marked best.",
            any_declined ? " An algorithm that was unsupported where another ran to the end is "
                           "never marked best."
                         : "",
            !results->doubted ? ""
            : ending == VIB_AT_A_SOLUTION
                ? " A doubted run is solved, but may be far from a solution."
                : " A method with a doubted run is never marked best.",
            vib_marks_note(results, results->rule.costs[VIB_NF], arena),
            vib_marks_note(results, VIB_SECONDS, arena)),
        .leads = results->algorithm_count <= MOST_LEADING_ROWS,
        .arena = arena};
}

typedef struct standings {
    const vib_results *results;
    const vib_score *scores;
    vib_measure criterion;
} standings;

static vib_lead lead_over_study(const void *context, int first, int second)
{
    const standings *of = context;
    return vib_study_lead(of->results, of->scores, of->criterion, first, second);
}

/* In the last rows of the table, one per algorithm. */
static void mark_column(vib_table *table, int column, standings of)
{
    const int count = of.results->algorithm_count;
    vib_table_mark_best(table, table->cell_count - count * table->column_count + column, count,
                        table->column_count,
                        (vib_contest){lead_over_study, &of,
                                      of.criterion == VIB_SUCCESS ? VIB_HIGHEST : VIB_LOWEST});
}

static void mark_best(vib_table *table, const vib_results *results, const vib_score *scores,
                      int success, int first_cost)
{
    mark_column(table, success, (standings){results, scores, VIB_SUCCESS});
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        mark_column(table, first_cost + slot,
                    (standings){results, scores, results->rule.costs[slot]});
    }
}

/* The rows of algorithms that the study runs on none of these problems. */
static void drop_excluded(vib_table *table, const vib_results *results)
{
    bool *drops = vib_alloc(table->arena, results->algorithm_count, sizeof *drops);
    for (int a = 0; drops && a < results->algorithm_count; a++) {
        drops[a] = true;
        for (int p = 0; p < results->problem_count; p++) {
            drops[a] &= !vib_manifest_pairs(&results->manifest, p, a);
        }
    }
    vib_table_drop_rows(table, drops);
}

bool vib_report_overview(const vib_section *section)
{
    vib_table table = describe(section, "overview", "The algorithms over all instances", false);
    for (int a = 0; a < section->results->algorithm_count; a++) {
        add_row(&table, section, a);
    }
    const vib_results *results = section->results;
    const int first_cost = FIRST_COST_COLUMN + (results->unchecked > 0);
    mark_best(&table, results, section->scores, SUCCESS_COLUMN, first_cost);
    if (results->rule.ending == VIB_AT_THE_BUDGET) {
        mark_column(&table, first_cost + VIB_COST_COUNT,
                    (standings){results, section->scores, results->rule.measure});
    }
    drop_excluded(&table, results);
    if (results->completed < results->made &&
        (vib_any_total(section, VIB_OUTSIDE) || vib_any_total(section, VIB_PROJECTIONS))) {
        table.note = vib_phrase(section->arena,
                                "%s Evaluations outside X and projections are those of all runs, "
                                "failures too.",
                                table.note);
    }
    return vib_table_publish(&table, section->document);
}

static bool add_tolerance(vib_table *table, const vib_section *section, double tol)
{
    vib_results view;
    vib_arena *scratch = vib_arena_create();
    const vib_score *scores = scratch && vib_results_at(&view, section->results, tol, scratch, NULL)
                                  ? vib_scores(&view, scratch)
                                  : NULL;
    for (int a = 0; scores && a < view.algorithm_count; a++) {
        vib_table_text(table, "tol", "Tolerance", VIB_AS_LABEL,
                       vib_tolerance_label(tol, table->arena));
        vib_table_algorithm(table, &view, a)->mark = vib_marks(section->results, a, table->arena);
        vib_table_success(table, &view.rule, vib_wilson(scores[a].completed, scores[a].made))
            ->contends = view.rule.ending == VIB_AT_A_SOLUTION && vib_contends(&view, &scores[a]);
        add_costs(table, section->results, &scores[a], a);
        vib_table_end_row(table);
    }
    const bool added = scores != NULL;
    if (added) {
        mark_best(table, &view, scores, 2, 3);
    }
    vib_arena_destroy(scratch);
    return added || vib_fail_memory(section->document->error);
}

bool vib_report_tolerances(const vib_section *section)
{
    const vib_results *results = section->results;
    if (results->rule.stopping->tolerance_count < 2 || results->rule.ending == VIB_AT_THE_BUDGET) {
        return true;
    }
    vib_table table = describe(section, "tolerances",
                               vib_phrase(section->arena, "The algorithms at each tolerance on %s",
                                          vib_quantity(results, results->rule.stop)->words),
                               true);
    table.note = results->completed == results->made
                     ? table.note
                     : vib_phrase(section->arena,
                                  "%s The instances left out can differ between tolerances, so "
                                  "compare means within one.",
                                  table.note);
    if (results->rule.ending == VIB_BY_OWN_RULE) {
        table.note =
            vib_phrase(section->arena, "%s What follows is of the tightest tolerance.", table.note);
    }
    table.rows_per_group = results->algorithm_count;
    for (int i = 0; i < results->rule.stopping->tolerance_count; i++) {
        if (!add_tolerance(&table, section, results->rule.stopping->tolerances[i])) {
            return false;
        }
    }
    return vib_table_publish(&table, section->document);
}
