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

static vib_cell *add_ratio(vib_table *table, const vib_results *results, const vib_effect *effect,
                           vib_measure cost)
{
    return vib_table_estimate(
        table, vib_key_phrase(results, cost, vib_has_sign(cost) ? "loss" : "ratio", table->arena),
        vib_quantity(results, cost)->title, VIB_AS_SIGNIFICANT, effect->ratio[vib_slot(cost)]);
}

static const char *failures_of(const vib_rule *rule, vib_arena *arena)
{
    return rule->ending != VIB_AT_THE_BUDGET ? vib_charges_phrase(rule, "ratios", arena)
           : vib_has_sign(rule->lead) ? "charged the worst final value on the instance plus the "
                                        "range, as is one that is not finite"
                                      : "charged twice the worst final value on the instance, as "
                                        "is one that is not finite";
}

typedef struct value_contest {
    const vib_results *results;
    const vib_varied_param *factor;
    vib_measure criterion;
    vib_arena *arena;
} value_contest;

static vib_lead lead_of_value(const void *context, int first, int second)
{
    const value_contest *of = context;
    const double p =
        vib_effect_favour(of->results, of->factor, first, second, of->criterion, of->arena);
    const bool doubted =
        of->results->rule.ending != VIB_AT_A_SOLUTION && of->factor->effects[second].doubted > 0;
    return isnan(p) || doubted    ? VIB_NO_RIVAL
           : p < VIB_SIGNIFICANCE ? VIB_CLEAR_LEAD
                                  : VIB_NO_CLEAR_LEAD;
}

static void add_effects(vib_table *table, const vib_results *results,
                        const vib_varied_param *factor)
{
    const int first = table->cell_count;
    const vib_rule *rule = &results->rule;
    int criteria = 0;
    for (const vib_effect *effect = factor->effects; effect < factor->effects + factor->count;
         effect++) {
        add_factor(table, results, factor);
        vib_table_text(table, "value", "Value", VIB_AS_TEXT,
                       vib_printable(effect->value, table->arena));
        vib_table_text(table, "base", "", VIB_AS_TEXT, effect->is_base ? "base" : "");
        vib_table_success(table, &results->rule, effect->success);
        if (rule->ending == VIB_BY_OWN_RULE) {
            vib_table_number(table, "doubted", "Doubted", VIB_AS_COUNT, effect->doubted);
            table->group = "Relative to the base";
            add_ratio(table, results, effect, rule->measure);
        }
        table->group = vib_has_sign(rule->lead) ? "Worse than the base by" : "Relative to the base";
        for (criteria = 0; rule->criteria[criteria] != VIB_MEASURE_COUNT; criteria++) {
            add_ratio(table, results, effect, rule->criteria[criteria])->contends =
                vib_effect_contends(results, effect);
        }
        vib_table_end_row(table);
    }
    for (int i = 0; i < criteria; i++) {
        const value_contest of = {results, factor, rule->criteria[i], table->arena};
        vib_table_mark_best(table, first + table->column_count - criteria + i, factor->count,
                            table->column_count, (vib_contest){lead_of_value, &of, VIB_LOWEST});
    }
}

static bool write_effects(const vib_section *section)
{
    vib_table table = {
        .name = "ablation",
        .title = "Each value of each varied parameter",
        .failures = failures_of(&section->results->rule, section->arena),
        .note = section->results->rule.ending == VIB_AT_THE_BUDGET
                    ? "The final measures are paired by instance, and brackets hold 95% intervals. "
                      "In a ratio, 0 counts as half the least positive value on the instance. In a "
                      "grid, a value is pooled over the other parameters." VIB_BEST_RULE
                    : vib_with_marks_notes(
                          "Ratios are geometric means, paired by instance and " VIB_SHIFTS
                          ". Brackets hold 95% intervals, which do not cover drift in the "
                          "machine's speed. In a grid, a value is pooled over "
                          "the other parameters." VIB_BEST_RULE,
                          section->results, section->arena),
        .arena = section->arena};
    for (int i = 0; i < section->factor_count; i++) {
        add_effects(&table, section->results, &section->factors[i]);
    }
    return vib_table_publish(&table, section->document);
}

/* The base keeps its place in a tie. */
static const vib_effect *cheapest_value(const vib_results *results, const vib_varied_param *factor,
                                        int slot)
{
    const vib_effect *best = NULL;
    for (const vib_effect *effect = factor->effects; effect < factor->effects + factor->count;
         effect++) {
        const double ratio = effect->ratio[slot].value;
        const bool counts = !isnan(ratio) && (results->rule.ending == VIB_AT_A_SOLUTION ||
                                              vib_effect_contends(results, effect));
        if (counts && (!best || ratio < best->ratio[slot].value ||
                       (ratio == best->ratio[slot].value && effect->is_base))) {
            best = effect;
        }
    }
    return best;
}

static void add_rank(vib_table *table, const vib_results *results, const vib_varied_param *factor)
{
    const vib_rule *rule = &results->rule;
    const bool solves = rule->ending == VIB_AT_A_SOLUTION;
    const bool has_sign = vib_has_sign(rule->lead);
    const vib_measure_info *lead = vib_quantity(results, rule->lead);
    const vib_effect *best = cheapest_value(results, factor, vib_slot(rule->lead));
    double lowest = NAN;
    double highest = NAN;
    for (int i = 0; i < factor->count; i++) {
        lowest = fmin(lowest, factor->effects[i].success.value);
        highest = fmax(highest, factor->effects[i].success.value);
    }
    add_factor(table, results, factor);
    table->group = has_sign                  ? "Range"
                   : vib_is_cost(rule->lead) ? "Dearest / cheapest"
                                             : "Worst / best";
    for (const vib_measure *cost = rule->criteria; *cost != VIB_MEASURE_COUNT; cost++) {
        vib_table_number(table, vib_key_phrase(results, *cost, "spread", table->arena),
                         vib_quantity(results, *cost)->title, VIB_AS_SIGNIFICANT,
                         vib_varied_param_spread(factor, *cost));
    }
    table->group = solves ? "Solved, %" : "Finished, %";
    vib_table_number(table, solves ? "success_least" : "finished_least", "least", VIB_AS_PERCENT,
                     lowest);
    vib_table_number(table, solves ? "success_most" : "finished_most", "most", VIB_AS_PERCENT,
                     highest);
    table->group = vib_phrase(table->arena, "%s %s",
                              rule->sign < 0 && has_sign ? "Highest" : "Lowest", lead->title);
    vib_table_text(table, "best_value", "at", VIB_AS_TEXT,
                   best ? vib_printable(best->value, table->arena) : "");
    vib_table_number(
        table, vib_phrase(table->arena, "best_%s_%s", lead->key, has_sign ? "difference" : "ratio"),
        has_sign ? "less base" : "over base", VIB_AS_SIGNIFICANT,
        best ? (has_sign ? rule->sign : 1) * best->ratio[vib_slot(rule->lead)].value : (double)NAN);
    vib_table_end_row(table);
}

static bool write_ranking(const vib_section *section, const vib_varied_param *ranked)
{
    const vib_results *results = section->results;
    const bool is_cost = vib_is_cost(results->rule.lead);
    const char *note = vib_phrase(
        section->arena,
        "%s %s means. The order is by %s, and depends on the range of values that the study tried. "
        "The best value is as measured, and may be so by chance.",
        is_cost ? "Costs are" : "Final measures are",
        vib_has_sign(results->rule.lead) ? "plain" : "geometric",
        vib_quantity(results, results->rule.lead)->title);
    vib_table table = {.name = "ablation-ranking",
                       .title = "Which parameters matter",
                       .failures = failures_of(&results->rule, section->arena),
                       .note = is_cost ? vib_with_marks_notes(note, results, section->arena) : note,
                       .leads = true,
                       .arena = section->arena};
    for (int i = 0; i < section->factor_count; i++) {
        add_rank(&table, section->results, &ranked[i]);
    }
    return vib_table_publish(&table, section->document);
}

/* The cheapest and the dearest value are picked from all pairs, which Bonferroni's bound allows
 * for. */
static bool has_clear_spread(const vib_section *section, const vib_varied_param *factor,
                             vib_measure cost)
{
    const int slot = vib_slot(cost);
    int cheapest = 0;
    int dearest = 0;
    for (int i = 0; i < factor->count; i++) {
        cheapest = factor->effects[i].ratio[slot].value == factor->least[slot] ? i : cheapest;
        dearest = factor->effects[i].ratio[slot].value == factor->most[slot] ? i : dearest;
    }
    const double pairs = factor->count * (factor->count - 1.0) / 2;
    return pairs * vib_effect_favour(section->results, factor, cheapest, dearest, cost,
                                     section->arena) <
           VIB_SIGNIFICANCE;
}

static void find_what_matters(const vib_section *section, const vib_varied_param *ranked,
                              vib_measure cost)
{
    vib_arena *arena = section->arena;
    vib_lines notable = {0};
    vib_lines unclear = {0};
    for (int i = 0; i < section->factor_count; i++) {
        const double spread = vib_varied_param_spread(&ranked[i], cost);
        if (spread >= NOTABLE_SPREAD) {
            vib_lines_add(has_clear_spread(section, &ranked[i], cost) ? &notable : &unclear, arena,
                          "%s of %s (×%s)", ranked[i].axis->parameter, ranked[i].sweep->label,
                          vib_number_phrase(spread, VIB_AS_SIGNIFICANT, arena));
        }
    }
    if (!vib_has_sign(cost) && !isnan(vib_varied_param_spread(ranked, cost))) {
        vib_finding(section, "Parameters that change the %s by a tenth or more: %s.%s%s",
                    vib_criterion_words(section->results, cost, arena),
                    notable.count   ? vib_list_phrase(&notable, arena)
                    : unclear.count ? "none clearly"
                                    : "none",
                    unclear.count
                        ? vib_phrase(arena, " As large, but not clear by the paired test: %s.",
                                     vib_list_phrase(&unclear, arena))
                        : "",
                    cost == VIB_SECONDS ? vib_timing_note(section->results, cost, arena) : "");
    }
}

bool vib_report_ablation_tables(const vib_section *section)
{
    const int count = section->factor_count;
    if (count == 0) {
        return true;
    }
    const vib_measure lead = section->results->rule.lead;
    const vib_varied_param *by_lead =
        vib_varied_params_ranked(section->factors, count, lead, section->arena);
    const vib_varied_param *by_time =
        vib_varied_params_ranked(section->factors, count, VIB_SECONDS, section->arena);
    if (!by_lead || !by_time) {
        return false;
    }
    find_what_matters(section, by_lead, lead);
    if (vib_is_cost(lead)) {
        find_what_matters(section, by_time, VIB_SECONDS);
    }
    return write_ranking(section, by_lead) && write_effects(section);
}
