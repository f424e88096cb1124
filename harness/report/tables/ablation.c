/* What each varied parameter does, and which of them matter. */
#include "harness/report/section.h"

#include <math.h>

/* Findings name the parameters whose values differ in cost by at least this factor. */
#define NOTABLE_SPREAD 1.1

static void add_factor(vib_table *table, const vib_results *results, const vib_varied_param *factor)
{
    const char *marks = vib_marks(results, factor->base, table->arena);
    vib_table_text(table, factor->sweep->label)->mark = marks;
    vib_table_text(table, factor->axis->parameter);
}

static void add_factor_columns(vib_table *table)
{
    vib_table_algorithms(table);
    vib_table_column(table, (vib_column){.key = "parameter", .title = "Parameter"});
}

static void add_effects(vib_table *table, const vib_results *results,
                        const vib_varied_param *factor)
{
    const int first = table->cell_count;
    for (const vib_effect *effect = factor->effects; effect < factor->effects + factor->count;
         effect++) {
        add_factor(table, results, factor);
        vib_table_text(table, vib_printable(effect->value, table->arena));
        vib_table_text(table, effect->is_base ? "base" : "");
        vib_table_estimate(table, effect->success)->contends = effect->success.value > 0;
        for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
            vib_table_estimate(table, effect->ratio[cost])->contends = effect->success.value > 0;
        }
    }
    for (int column = table->column_count - VIB_COST_COUNT; column < table->column_count;
         column++) {
        vib_table_mark_best(table, first + column, factor->count, table->column_count, VIB_LOWEST);
    }
}

static bool write_effects(const vib_section *section)
{
    vib_table table = {.name = "ablation",
                       .title = "Each value of each varied parameter",
                       .failures = VIB_FAILURES_CHARGED " of the ratios",
                       .note = vib_with_marks_notes(
                           "Ratios are geometric means, paired by instance and " VIB_SHIFTS
                           ". Brackets hold 95% intervals, which do not cover drift in the "
                           "machine's speed. In a grid, a value is pooled over "
                           "the other parameters.",
                           section->results, section->arena),
                       .arena = section->arena};
    add_factor_columns(&table);
    vib_table_column(&table, (vib_column){.key = "value", .title = "Value"});
    vib_table_column(&table, (vib_column){.key = "base", .title = ""});
    vib_table_column(&table, (vib_column){"success", NULL, "Solved, %", VIB_AS_PERCENT, true});
    vib_table_costs(&table,
                    (vib_column){"ratio", "Relative to the base", NULL, VIB_AS_SIGNIFICANT, true});
    for (int i = 0; i < section->factor_count; i++) {
        add_effects(&table, section->results, &section->factors[i]);
    }
    return vib_table_publish(&table, section->document);
}

/* The base keeps its place in a tie. */
static const vib_effect *cheapest_value(const vib_varied_param *factor, vib_measure cost)
{
    const vib_effect *best = NULL;
    for (int i = 0; i < factor->count; i++) {
        const vib_effect *effect = &factor->effects[i];
        if (effect->ratio[cost].value == factor->least[cost] && (!best || effect->is_base)) {
            best = effect;
        }
    }
    return best;
}

static void add_rank(vib_table *table, const vib_results *results, const vib_varied_param *factor)
{
    const vib_effect *best = cheapest_value(factor, VIB_NF);
    double lowest = NAN;
    double highest = NAN;
    for (int i = 0; i < factor->count; i++) {
        lowest = fmin(lowest, factor->effects[i].success.value);
        highest = fmax(highest, factor->effects[i].success.value);
    }
    add_factor(table, results, factor);
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        vib_table_number(table, vib_varied_param_spread(factor, cost));
    }
    vib_table_number(table, lowest);
    vib_table_number(table, highest);
    vib_table_text(table, best ? vib_printable(best->value, table->arena) : "");
    vib_table_number(table, factor->least[VIB_NF]);
}

static bool write_ranking(const vib_section *section, const vib_varied_param *ranked)
{
    vib_table table = {.name = "ablation-ranking",
                       .title = "Which parameters matter",
                       .failures = VIB_FAILURES_CHARGED " of the ratios",
                       .note = vib_with_marks_notes(
                           "Costs are geometric means. The order is by NF, and depends on the "
                           "range of values that the study tried.",
                           section->results, section->arena),
                       .leads = true,
                       .arena = section->arena};
    add_factor_columns(&table);
    vib_table_costs(&table,
                    (vib_column){"spread", "Dearest / cheapest", NULL, VIB_AS_SIGNIFICANT, false});
    vib_table_column(&table,
                     (vib_column){"success_least", "Solved, %", "least", VIB_AS_PERCENT, false});
    vib_table_column(&table,
                     (vib_column){"success_most", "Solved, %", "most", VIB_AS_PERCENT, false});
    vib_table_column(&table, (vib_column){"best_value", "Lowest NF", "at", VIB_AS_TEXT, false});
    vib_table_column(
        &table, (vib_column){"best_nf_ratio", "Lowest NF", "over base", VIB_AS_SIGNIFICANT, false});
    for (int i = 0; i < section->factor_count; i++) {
        add_rank(&table, section->results, &ranked[i]);
    }
    return vib_table_publish(&table, section->document);
}

static void find_what_matters(const vib_section *section, const vib_varied_param *ranked,
                              vib_measure cost)
{
    vib_arena *arena = section->arena;
    vib_lines notable = {0};
    for (int i = 0; i < section->factor_count; i++) {
        const double spread = vib_varied_param_spread(&ranked[i], cost);
        if (spread >= NOTABLE_SPREAD) {
            vib_lines_add(&notable,
                          vib_phrase(arena, "%s of %s (×%s)", ranked[i].axis->parameter,
                                     ranked[i].sweep->label,
                                     vib_number_phrase(spread, VIB_AS_SIGNIFICANT, arena)),
                          arena);
        }
    }
    if (!isnan(vib_varied_param_spread(ranked, cost))) {
        vib_finding(section, "Parameters that change the %s by a tenth or more: %s.",
                    vib_about(cost)->words,
                    notable.count ? vib_list_phrase(&notable, arena) : "none");
    }
}

bool vib_report_ablation_tables(const vib_section *section)
{
    const int count = section->factor_count;
    if (count == 0) {
        return true;
    }
    const vib_varied_param *by_nf =
        vib_varied_params_ranked(section->factors, count, VIB_NF, section->arena);
    const vib_varied_param *by_time =
        vib_varied_params_ranked(section->factors, count, VIB_SECONDS, section->arena);
    if (!by_nf || !by_time) {
        return false;
    }
    find_what_matters(section, by_nf, VIB_NF);
    find_what_matters(section, by_time, VIB_SECONDS);
    return write_ranking(section, by_nf) && write_effects(section);
}
