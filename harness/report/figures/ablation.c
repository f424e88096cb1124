/* A ranking of the varied parameters, a curve for each, and a heat map for each pair in a grid. */
#include "harness/report/section.h"
#include "harness/report/write/figure.h"

#include <math.h>

/* Curves and heat maps, for each problem that `detail` allows. */
enum { CURVES_PER_DETAIL = 3, MOST_RANKED = 40 };

enum { MOST_DRAWN = 3 };

/* The criteria but for iterations, and then the referee's measure under a method's own rule. */
typedef struct drawn_costs {
    vib_measure items[MOST_DRAWN];
    int criteria, count;
} drawn_costs;

static drawn_costs costs_to_draw(const vib_rule *rule)
{
    return rule->ending == VIB_AT_THE_BUDGET
               ? (drawn_costs){{rule->lead}, 1, 1}
               : (drawn_costs){{rule->lead, VIB_SECONDS, rule->measure},
                               2,
                               rule->ending == VIB_BY_OWN_RULE ? 3 : 2};
}

static const char *means_note(const vib_rule *rule)
{
    return rule->ending != VIB_AT_THE_BUDGET
               ? "Costs are geometric means over the instances, with failures charged."
           : vib_has_sign(rule->lead)
               ? "Final measures are means over the instances, with failures charged."
               : "Final measures are geometric means over the instances, with failures charged.";
}

/* On a scale of a few per cent, noise would look like an effect. */
static vib_plot_axis ratio_axis(const char *title)
{
    return (vib_plot_axis){.title = title,
                           .spacing = VIB_SPACING_LOG,
                           .padding = 0.08,
                           .used = true,
                           .low = 0.9,
                           .high = 1.15};
}

static const char *factor_label(const vib_section *section, const vib_varied_param *factor)
{
    const char *parameter = factor->axis->parameter;
    return section->results->manifest.algorithms.sweep_count == 1
               ? parameter
               : vib_phrase(section->arena, "%s: %s", factor->sweep->label, parameter);
}

static bool draw_ranking(const vib_section *section, vib_measure cost)
{
    const vib_measure_info *about = vib_about(cost);
    vib_arena *arena = section->arena;
    const char *words = vib_criterion_words(section->results, cost, arena);
    const vib_varied_param *ranked =
        vib_varied_params_ranked(section->factors, section->factor_count, cost, arena);
    vib_figure figure;
    if (!ranked || !vib_figure_begin(&figure, vib_phrase(arena, "ablation-ranking-%s", about->key),
                                     section->document, arena)) {
        return false;
    }
    vib_plot_axis x = ratio_axis(vib_phrase(arena, "%s over the base", words));
    vib_lines labels = {0};
    vib_lines remarks = {0};
    vib_csv_put_row(&figure.csv, (const char *[]){"parameter", "base", "least", "most", NULL});
    for (int i = 0; i < section->factor_count && i < MOST_RANKED; i++) {
        const double spread = vib_varied_param_spread(&ranked[i], cost);
        const char *label = factor_label(section, &ranked[i]);
        vib_figure_series(&figure, (int)fmax(0, section->scores[ranked[i].base].style), NULL);
        vib_lines_add(&labels, arena, "%s", label);
        vib_lines_add(&remarks, arena, "%s", vib_number_phrase(spread, VIB_AS_SIGNIFICANT, arena));
        vib_csv_put_text(&figure.csv, label);
        vib_figure_estimate(
            &figure,
            (vib_estimate){1, ranked[i].least[vib_slot(cost)], ranked[i].most[vib_slot(cost)]}, &x);
        vib_csv_end_row(&figure.csv);
    }
    vib_figure_rows(&figure, &labels, "factor", &remarks);
    vib_figure_axis(&figure, 'x', &x);
    const char *caption = vib_phrase(arena,
                                     "Which parameters matter to the %s: each bar runs from the "
                                     "%s. %s",
                                     words,
                                     vib_is_cost(cost) ? "cheapest value tried to the dearest"
                                                       : "best value tried to the worst",
                                     means_note(&section->results->rule));
    return vib_figure_end(&figure, "ranking",
                          (vib_figure_entry){.topic = "Ablations", .caption = caption});
}

static bool is_default(const vib_results *results, const vib_varied_param *factor)
{
    const vib_value *value =
        vib_member_value(&results->algorithms[factor->base], factor->axis->parameter);
    return value && vib_is_default(value);
}

/* What failures are charged is no cost of solving. */
static vib_estimate drawn_ratio(const vib_effect *effect, vib_measure cost)
{
    return effect->success.value > 0 ? effect->ratio[vib_slot(cost)]
                                     : (vib_estimate){NAN, NAN, NAN};
}

static vib_lines value_labels(const vib_varied_param *factor, vib_arena *arena)
{
    vib_lines labels = {0};
    for (const vib_effect *effect = factor->effects; effect < factor->effects + factor->count;
         effect++) {
        vib_lines_add(
            &labels, arena, "%s",
            isnan(effect->number)
                ? vib_label_literal(vib_shortened(vib_printable(effect->value, arena), 14, arena),
                                    arena)
                : vib_phrase(arena, "%.4g", effect->number));
    }
    return labels;
}

/* Values that no axis can place, such as choices or infinity, stand side by side instead. */
static bool is_numeric(const vib_varied_param *factor)
{
    bool numeric = true;
    for (int i = 0; i < factor->count; i++) {
        numeric &= isfinite(factor->effects[i].number) &&
                   (factor->axis->scale != VIB_SCALE_LOG || factor->effects[i].number > 0);
    }
    return numeric;
}

/* Where there is no room, a reader can supply the numbers that are left out, but not the names. */
static void put_categories(vib_figure *figure, const vib_varied_param *factor)
{
    const vib_lines labels = value_labels(factor, figure->arena);
    vib_figure_number(figure, "categories", factor->count);
    vib_figure_labels(figure, "category", &labels);
    if (!is_numeric(factor)) {
        vib_figure_fit_names(figure, &labels);
    }
}

static void put_curve_header(vib_figure *figure, const vib_results *results)
{
    static const char *const ends[] = {"", "_low", "_high"};
    const drawn_costs drawn = costs_to_draw(&results->rule);
    vib_csv_put_text(&figure->csv, "value");
    vib_csv_put_text(&figure->csv, "position");
    for (int i = -1; i < drawn.count; i++) {
        const char *key =
            i >= 0                                      ? vib_key_phrase(results, drawn.items[i],
                                    vib_has_sign(drawn.items[i]) ? "loss" : "ratio", figure->arena)
            : results->rule.ending == VIB_AT_A_SOLUTION ? "success"
                                                        : "finished_share";
        for (size_t end = 0; end < sizeof ends / sizeof *ends; end++) {
            vib_csv_put_text(&figure->csv, vib_phrase(figure->arena, "%s%s", key, ends[end]));
        }
    }
    vib_csv_end_row(&figure->csv);
}

static void put_curve_data(vib_figure *figure, const vib_varied_param *factor,
                           const drawn_costs *drawn, vib_plot_axis *x, vib_plot_axis *y)
{
    for (int i = 0; i < factor->count; i++) {
        const vib_effect *effect = &factor->effects[i];
        const double position = is_numeric(factor) ? effect->number : i + 1;
        vib_plot_axis_include(x, position);
        vib_csv_put_text(&figure->csv, effect->value);
        vib_csv_put_real(&figure->csv, position);
        vib_figure_estimate(figure, effect->success, NULL);
        for (int cost = 0; cost < drawn->count; cost++) {
            vib_figure_estimate(figure, drawn_ratio(effect, drawn->items[cost]), &y[cost]);
        }
        vib_csv_end_row(&figure->csv);
        if (effect->is_base) {
            vib_figure_number(figure, "base", position);
        }
    }
}

static bool draw_curve(const vib_section *section, const vib_varied_param *factor)
{
    const char *parameter = factor->axis->parameter;
    vib_arena *arena = section->arena;
    vib_figure figure;
    if (!vib_figure_begin(&figure,
                          vib_phrase(arena, "ablation-%s-%s", factor->sweep->label, parameter),
                          section->document, arena)) {
        return false;
    }
    const bool logarithmic = is_numeric(factor) && factor->axis->scale == VIB_SCALE_LOG;
    vib_plot_axis x = {.title = parameter,
                       .spacing = logarithmic ? VIB_SPACING_LOG : VIB_SPACING_LINEAR,
                       .padding = 0.05};
    const char *base = is_default(section->results, factor) ? "default" : "base";
    const vib_rule *rule = &section->results->rule;
    const drawn_costs drawn = costs_to_draw(rule);
    vib_plot_axis y[1 + MOST_DRAWN] = {
        {.title = vib_phrase(arena, "%s, %%", vib_completed_word(rule)),
         .padding = 0.06,
         .used = true,
         .high = 100}};
    for (int i = 0; i < drawn.count; i++) {
        const char *title = drawn.items[i] == VIB_SECONDS
                                ? "time"
                                : vib_quantity(section->results, drawn.items[i])->title;
        y[1 + i] =
            vib_has_sign(drawn.items[i])
                ? (vib_plot_axis){.title = vib_phrase(arena, "loss in %s", title), .padding = 0.08}
                : ratio_axis(vib_phrase(arena, "%s / %s", title, base));
    }
    put_curve_header(&figure, section->results);
    put_curve_data(&figure, factor, &drawn, &x, y + 1);
    vib_figure_series(&figure, 0, NULL);
    vib_figure_number(&figure, "values", factor->count);
    vib_figure_text(&figure, "base_name", base);
    if (!is_numeric(factor)) {
        put_categories(&figure, factor);
    }
    figure.layout.panels = 1 + drawn.count;
    figure.layout.stacked = true;
    figure.layout.height = 62;
    figure.layout.top = 14;
    for (; figure.panel <= figure.layout.panels; figure.panel++) {
        x.title = figure.panel == figure.layout.panels ? parameter : "";
        vib_figure_axis(&figure, 'x', &x);
        vib_figure_axis(&figure, 'y', &y[figure.panel - 1]);
    }
    const char *caption = vib_phrase(
        arena, "%s as %s varies, with 95%% intervals; the vertical line is the %s. %s%s",
        factor->sweep->label, parameter, base, means_note(rule),
        vib_is_cost(rule->lead) ? vib_timing_note(section->results, VIB_SECONDS, arena) : "");
    return vib_figure_end(&figure, "sweep",
                          (vib_figure_entry){.topic = "Ablations", .caption = caption});
}

/* The default where the grid has it, and otherwise the cheapest of the cells that solve most. */
static const vib_effect *reference_cell(const vib_effect *cells, int count, bool has_default,
                                        vib_measure cost)
{
    const vib_effect *best = cells;
    for (const vib_effect *cell = cells; cell < cells + count; cell++) {
        if (has_default && cell->is_base && cell->success.value > 0) {
            return cell;
        }
        if (isnan(best->success.value) || cell->success.value > best->success.value ||
            (cell->success.value == best->success.value &&
             cell->ratio[vib_slot(cost)].value < best->ratio[vib_slot(cost)].value)) {
            best = cell;
        }
    }
    return best;
}

/* Returns what the costs are set against. */
static const char *put_heat_data(vib_figure *figure, const vib_section *section,
                                 const vib_varied_param *across, const vib_varied_param *down,
                                 vib_measure cost)
{
    const int count = across->count * down->count;
    vib_effect *cells = vib_alloc(section->arena, count, sizeof *cells);
    if (!cells) {
        return "";
    }
    for (int k = 0; k < count; k++) {
        cells[k] = vib_joint_effect(section->results, across, k / down->count, down,
                                    k % down->count, section->arena);
    }
    const bool has_default =
        is_default(section->results, across) && is_default(section->results, down);
    const vib_effect *reference = reference_cell(cells, count, has_default, cost);
    vib_plot_axis shade = ratio_axis("");
    vib_csv_put_row(&figure->csv,
                    (const char *[]){across->axis->parameter, down->axis->parameter, "column",
                                     "row", "ratio", "success", "base", NULL});
    for (int k = 0; k < count; k++) {
        const int i = k / down->count;
        const int j = k % down->count;
        const double ratio =
            drawn_ratio(&cells[k], cost).value / reference->ratio[vib_slot(cost)].value;
        const double row[] = {i + 1, j + 1, ratio, cells[k].success.value, &cells[k] == reference};
        vib_plot_axis_include(&shade, ratio);
        vib_csv_put_text(&figure->csv, across->effects[i].value);
        vib_csv_put_text(&figure->csv, down->effects[j].value);
        vib_csv_put_reals(&figure->csv, row, sizeof row / sizeof *row);
        vib_csv_end_row(&figure->csv);
    }
    vib_figure_number(figure, "lightest", shade.low);
    vib_figure_number(figure, "darkest", shade.high);
    return has_default && reference->is_base ? "default" : "best";
}

static bool draw_heat_map(const vib_section *section, const vib_varied_param *across,
                          const vib_varied_param *down, vib_measure cost)
{
    const vib_measure_info *about = vib_about(cost);
    vib_arena *arena = section->arena;
    vib_figure figure;
    const char *name =
        vib_phrase(arena, "ablation-heatmap-%s-%s-%s-%s", about->key, across->sweep->label,
                   across->axis->parameter, down->axis->parameter);
    if (!vib_figure_begin(&figure, name, section->document, arena)) {
        return false;
    }
    const vib_lines rows = value_labels(down, arena);
    const char *reference = put_heat_data(&figure, section, across, down, cost);
    vib_figure_rows(&figure, &rows, "", &(vib_lines){0});
    put_categories(&figure, across);
    vib_figure_text(&figure, "shade_title", vib_phrase(arena, "%s / %s", about->title, reference));
    figure.layout.height = (int)fmin(fmax(22 * rows.count, 80), 240);
    figure.layout.left += 12;
    figure.layout.right = 46;
    figure.layout.top = 7;
    vib_figure_title(&figure, "x_title", across->axis->parameter);
    vib_figure_title(&figure, "y_title", down->axis->parameter);
    const char *caption = vib_phrase(
        arena,
        "%s: %s over those of the framed cell, which is the %s, with the percentage "
        "%s where it is not 100. %s",
        across->sweep->label, about->words, reference, vib_completed_word(&section->results->rule),
        means_note(&section->results->rule));
    return vib_figure_end(&figure, "heatmap",
                          (vib_figure_entry){.topic = "Ablations", .caption = caption});
}

bool vib_report_ablation_figures(const vib_section *section)
{
    const vib_varied_param *factors = section->factors;
    const int count = section->results->completed > 0 ? section->factor_count : 0;
    const int64_t allowed = (int64_t)CURVES_PER_DETAIL * section->detail;
    const drawn_costs costs = costs_to_draw(&section->results->rule);
    const int ratios =
        vib_has_sign(costs.items[0]) ? 0 : costs.criteria; /* which bars and shades need */
    bool drawn = true;
    for (int cost = 0; drawn && count > 1 && cost < ratios; cost++) {
        drawn = draw_ranking(section, costs.items[cost]);
    }
    int wanted = 0;
    for (int i = 0; drawn && i < count; i++) {
        drawn = ++wanted > allowed || draw_curve(section, &factors[i]);
    }
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count && factors[j].sweep == factors[i].sweep; j++) {
            for (int cost = 0; drawn && cost < ratios && !factors[i].sweep->one_at_a_time; cost++) {
                drawn = ++wanted > allowed ||
                        draw_heat_map(section, &factors[i], &factors[j], costs.items[cost]);
            }
        }
    }
    if (wanted > allowed) {
        vib_omission(section,
                     "%d of %d ablation figures are drawn; `vibench report --detail %d` draws all.",
                     (int)allowed, wanted, (wanted + CURVES_PER_DETAIL - 1) / CURVES_PER_DETAIL);
    }
    return drawn;
}
