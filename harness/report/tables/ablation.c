/* What each varied parameter does, and which of them matter. */
#include "harness/report/section.h"

#include <math.h>

/* Findings name the parameters whose values differ in cost by at least this factor. */
#define NOTABLE_SPREAD 1.1

static void add_factor(vib_table *table, const vib_results *results, const vib_varied_param *factor)
{
    const char *marks = vib_marks(results, factor->base, table->arena);
    vib_table_text(table, "algorithm", "Algorithm", VIB_AS_LABEL, factor->sweep->label)->mark =
        marks;
    vib_table_text(table, "parameter", "Parameter", VIB_AS_TEXT, factor->axis->parameter);
}

static void add_effects(vib_table *table, const vib_results *results,
                        const vib_varied_param *factor)
{
    const int first = table->cell_count;
    for (const vib_effect *effect = factor->effects; effect < factor->effects + factor->count;
         effect++) {
        add_factor(table, results, factor);
        vib_table_text(table, "value", "Value", VIB_AS_TEXT,
                       vib_printable(effect->value, table->arena));
        vib_table_text(table, "base", "", VIB_AS_TEXT, effect->is_base ? "base" : "");
        vib_table_success(table, effect->success);
        table->group = "Relative to the base";
        for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
            vib_table_estimate(table, vib_key_phrase(cost, "ratio", table->arena),
                               vib_about(cost)->title, VIB_AS_SIGNIFICANT, effect->ratio[cost])
                ->contends = effect->success.value > 0;
        }
        vib_table_end_row(table);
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
    table->group = "Dearest / cheapest";
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        vib_table_number(table, vib_key_phrase(cost, "spread", table->arena),
                         vib_about(cost)->title, VIB_AS_SIGNIFICANT,
                         vib_varied_param_spread(factor, cost));
    }
    table->group = "Solved, %";
    vib_table_number(table, "success_least", "least", VIB_AS_PERCENT, lowest);
    vib_table_number(table, "success_most", "most", VIB_AS_PERCENT, highest);
    table->group = "Lowest NF";
    vib_table_text(table, "best_value", "at", VIB_AS_TEXT,
                   best ? vib_printable(best->value, table->arena) : "");
    vib_table_number(table, "best_nf_ratio", "over base", VIB_AS_SIGNIFICANT,
                     factor->least[VIB_NF]);
    vib_table_end_row(table);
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
            vib_lines_add(&notable, arena, "%s of %s (×%s)", ranked[i].axis->parameter,
                          vib_label_as(ranked[i].sweep->label, VIB_MARKUP_PLAIN, arena),
                          vib_number_phrase(spread, VIB_AS_SIGNIFICANT, arena));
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
