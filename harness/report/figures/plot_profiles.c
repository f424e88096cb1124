/* Profiles of chosen algorithms on chosen problems, in a panel for each tolerance and cost. */
#include "core/base/number.h"
#include "harness/report/figures/plot.h"

#include <math.h>

/* Adds the series of the algorithms without a style, which is the band between the least and the
 * most of them, and tells profile.gp the column of each series, from 1. */
static void put_sources(vib_figure *figure, const vib_plot *plot, const vib_section *section)
{
    const int count = plot->algorithms.count;
    double columns[VIB_STYLE_COUNT + 2] = {0};
    int sources = 0;
    for (int i = 0; i < count; i++) {
        if (vib_plot_style(plot, section, i) != VIB_STYLE_GREY) {
            columns[sources++] = i + 2;
        }
    }
    if (sources < count) {
        const char *others = vib_count_phrase(count - sources, "other", section->arena);
        vib_figure_series(figure, VIB_STYLE_GREY,
                          vib_phrase(section->arena, "range of %s", others));
        columns[sources++] = count + 2;
        columns[sources++] = count + 3;
    }
    vib_figure_number(figure, "sources", sources);
    vib_figure_numbers(figure, "source", columns, sources);
}

static void put_header(vib_figure *figure, const vib_plot *plot, const vib_results *results)
{
    vib_csv_put_text(&figure->csv, plot->profile == VIB_PROFILE_OF_RATIOS ? "ratio" : "budget");
    for (int i = 0; i < plot->algorithms.count; i++) {
        const vib_member *algorithm = &results->algorithms[plot->algorithms.members[i]];
        vib_csv_put_text(&figure->csv, plot->preset ? algorithm->label : algorithm->spec);
    }
    if (figure->unmarked) {
        vib_csv_put_text(&figure->csv, "least of the others");
        vib_csv_put_text(&figure->csv, "most of the others");
    }
    vib_csv_put_row(&figure->csv, (const char *[]){plot->preset ? NULL : "cost", "tol", NULL});
}

static void put_steps(vib_figure *figure, const vib_plot *plot, const vib_section *section,
                      const vib_profile *profile, double tol)
{
    const int count = plot->algorithms.count;
    vib_csv_writer *csv = &figure->csv;
    /* A curve stays level for most steps, and writing a number out takes most of the time. */
    char(*written)[VIB_NUMBER_SIZE] = vib_alloc(section->arena, count, sizeof *written);
    const double *fraction = profile->fractions;
    for (int step = 0; written && step < profile->count; step++) {
        double band[2] = {1, 0};
        vib_csv_put_real(csv, profile->thresholds[step]);
        for (int i = 0; i < count; i++, fraction++) {
            const bool level = step > 0 && *fraction == fraction[-count];
            vib_csv_put_text(csv, level ? written[i] : vib_write_real(*fraction, written[i]));
            if (vib_plot_style(plot, section, i) == VIB_STYLE_GREY) {
                band[0] = fmin(band[0], *fraction);
                band[1] = fmax(band[1], *fraction);
            }
        }
        vib_csv_put_reals(csv, band, figure->unmarked ? 2 : 0);
        if (!plot->preset) {
            vib_csv_put_text(csv, vib_about(profile->cost)->key);
            vib_csv_put_real(csv, section->results->has_manifest ? tol : (double)NAN);
        }
        vib_csv_end_row(csv);
    }
}

static void put_axes(vib_figure *figure, const vib_plot *plot, const vib_results *view,
                     const vib_profile *profile, int cost)
{
    const vib_measure_info *about = vib_about(profile->cost);
    const bool of_ratios = profile->kind == VIB_PROFILE_OF_RATIOS;
    vib_plot_axis x = {.title = vib_phrase(figure->arena,
                                           of_ratios ? "$\\tau$: %s over the best"
                                           : vib_is_cost(profile->cost) ? "budget of %s"
                                                                        : "%s",
                                           vib_criterion_words(view, profile->cost, figure->arena)),
                       .spacing = plot->x.scale == 0 ? VIB_SPACING_LINEAR : VIB_SPACING_LOG};
    vib_plot_axis y = {.title = "fraction of instances", .padding = 0.03, .used = true, .high = 1};
    for (int step = 0; step < profile->count; step++) {
        const double threshold = profile->thresholds[step];
        vib_plot_axis_include(&x, threshold > 0 ? threshold : about->shift / 2);
    }
    vib_plot_axis_include(&x, of_ratios);
    if (plot->y.scale == 1) {
        y.spacing = VIB_SPACING_LOG;
        y.low = 1 / fmax(2, profile->instances);
    }
    vib_plot_panel(figure, plot,
                   plot->tolerance_count > 1
                       ? vib_goal_label(view, &view->rules[*plot->problems.members], figure->arena)
                       : "",
                   cost, x, 0, y);
}

/* `profile` is that of the last panel. */
static const char *caption_of(const vib_plot *plot, const vib_profile *profile,
                              const vib_rule *rule, vib_arena *arena)
{
    const bool of_ratios = profile->kind == VIB_PROFILE_OF_RATIOS;
    const int64_t absent = (int64_t)profile->instances * plot->algorithms.count - profile->made;
    return vib_phrase(
        arena, "The fraction of %s %s within %s.%s%s",
        vib_count_phrase(profile->instances, "instance", arena),
        vib_is_cost(profile->cost) ? vib_completed_word(rule) : "with a final measure",
        of_ratios                    ? "a factor τ of the best of these algorithms"
        : vib_is_cost(profile->cost) ? "a budget"
                                     : "a bound",
        absent > 0
            ? vib_phrase(arena, " The %ld runs that were not made count as failures.", (long)absent)
            : "",
        profile->unknown > 0 && plot->panels == 1
            ? vib_phrase(arena,
                         vib_is_cost(profile->cost)
                             ? " The cost of %s is unknown, and is never within it."
                             : " The measure of %s is not finite, and is never within it.",
                         vib_count_phrase(profile->unknown,
                                          vib_phrase(arena, "%s run", vib_completed_word(rule)),
                                          arena))
            : "");
}

/* NaN where the problems differ. */
static double shared_tolerance(const vib_plot *plot, const vib_results *view)
{
    double tol = view->rules[*plot->problems.members].tol;
    for (int i = 1; i < plot->problems.count; i++) {
        tol = view->rules[plot->problems.members[i]].tol == tol ? tol : (double)NAN;
    }
    return tol;
}

static vib_measure cost_at(const vib_plot *plot, const vib_results *results, int place)
{
    if (plot->costs[place]) {
        return vib_measure_named(plot->costs[place]);
    }
    vib_measure cost = plot->problems.count ? results->rules[*plot->problems.members].lead : VIB_NF;
    for (int i = 1; i < plot->problems.count; i++) {
        cost = results->rules[plot->problems.members[i]].lead == cost ? cost : VIB_NF;
    }
    /* Another solver's results may have one cost alone. */
    for (cost = cost == VIB_NF ? VIB_ITER : cost; cost < VIB_SECONDS && !results->measured[cost];) {
        cost++;
    }
    return cost;
}

/* The report says this of its own profiles. */
static const char *rules_of(const vib_plot *plot, const vib_results *view, vib_arena *arena)
{
    bool plain = true;
    for (int i = 0; i < plot->problems.count; i++) {
        const int p = plot->problems.members[i];
        plain &= view->rules[p].ending == VIB_AT_A_SOLUTION && !view->problems[p].stopping;
    }
    return plain || plot->preset
               ? ""
               : vib_phrase(
                     arena, "%s%s",
                     plot->tolerance_count > 1 ? "" : vib_rules_note(view, &plot->problems, arena),
                     vib_accuracy_note(view, &plot->problems, &plot->algorithms, arena));
}

bool vib_plot_profiles(vib_plot *plot, const vib_section *section)
{
    vib_error *error = section->document->error;
    for (int c = 0; c < plot->cost_count; c++) {
        const vib_measure cost = cost_at(plot, section->results, c);
        plot->spent[cost] = true;
        if (!section->results->measured[cost]) {
            vib_fail(error, VIB_ERROR_INPUT,
                     "no run of this folder has %s; choose another cost with --x",
                     vib_about(cost)->key);
            return vib_request_fail(plot->request, "x", error);
        }
    }
    vib_figure figure;
    if (!vib_plot_begin(&figure, plot, section, NULL, plot->tolerance_count > 1)) {
        return false;
    }
    put_sources(&figure, plot, section);
    put_header(&figure, plot, section->results);
    vib_profile profile = {.kind = (vib_profile_kind)plot->profile,
                           .problems = &plot->problems,
                           .algorithms = &plot->algorithms};
    vib_results view = *section->results;
    int rows = 0;
    for (int panel = 0; panel < plot->panels; panel++) {
        const int cost = panel % plot->cost_count;
        profile.cost = cost_at(plot, section->results, cost);
        if ((cost == 0 &&
             !vib_results_at(&view, section->results, plot->tolerances[panel / plot->cost_count],
                             section->arena, error)) ||
            !(vib_profile_create(&profile, &view, section->arena) || vib_fail_memory(error))) {
            return false;
        }
        if (!view.measured[profile.cost] && !plot->preset) {
            vib_fail(error, VIB_ERROR_INPUT, "this folder has %s at its tightest tolerance alone",
                     vib_about(profile.cost)->key);
            return vib_request_fail(plot->request, "x", error);
        }
        vib_figure_number(&figure, vib_of_panel(&figure, "first_step"), rows + 1);
        rows += profile.count;
        vib_figure_number(&figure, vib_of_panel(&figure, "last_step"), rows);
        put_steps(&figure, plot, section, &profile, shared_tolerance(plot, &view));
        put_axes(&figure, plot, &view, &profile, cost);
        vib_release(section->arena, profile.thresholds);
        vib_release(section->arena, profile.fractions);
    }
    vib_figure_number(&figure, "steps", rows);
    return vib_plot_end(
        &figure, plot, section, "profile",
        vib_phrase(section->arena, "%s%s",
                   caption_of(plot, &profile, &view.rules[*plot->problems.members], section->arena),
                   rules_of(plot, &view, section->arena)));
}
