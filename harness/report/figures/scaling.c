/* Cost against size within a family of problems, or against the parameter that varies instead. */
#include "core/base/number.h"
#include "harness/report/figures/series.h"

#include <math.h>
#include <string.h>

enum { FEWEST_SIZES = 3 }; /* for a slope: any two points lie on a line */

typedef struct family {
    const char *name;
    const char *parameter; /* NULL for the size */
    int *problems;
    int count;
    double *x, *y; /* scratch, one for each problem */
} family;

/* The size is n, since not every method has multipliers; a folder without a manifest lacks it. */
static double abscissa(const vib_member *problem, const char *parameter)
{
    const int size = problem->variables > 0 ? problem->variables : problem->unknowns;
    double x = size > 0 ? size : (double)NAN;
    const vib_value *value = parameter ? vib_member_value(problem, parameter) : NULL;
    return !parameter || (value && value->numeric && vib_read_real(value->value, &x) && isfinite(x))
               ? x
               : (double)NAN;
}

static bool varies(const vib_results *results, const family *group, const char *parameter)
{
    vib_plot_axis range = {0};
    for (int i = 0; i < group->count; i++) {
        vib_plot_axis_include(&range, abscissa(&results->problems[group->problems[i]], parameter));
    }
    return range.high > range.low;
}

/* False if the problem is not the first of its family to have runs, or nothing varies in it. */
static bool gather_family(family *group, const vib_results *results, int first)
{
    const vib_member *head = &results->problems[first];
    group->name = head->name;
    group->parameter = NULL;
    group->count = 0;
    for (int p = 0; p < results->problem_count; p++) {
        if (results->cost_ranges[p] && strcmp(results->problems[p].name, head->name) == 0) {
            if (p < first) {
                return false;
            }
            group->problems[group->count++] = p;
        }
    }
    for (int i = 0; i < head->value_count && !varies(results, group, group->parameter); i++) {
        group->parameter = head->values[i].name;
    }
    return varies(results, group, group->parameter);
}

/* The median of a lucky few would flatter. */
static vib_estimate typical_cost(const vib_results *results, int problem, int algorithm,
                                 vib_measure cost)
{
    const int count = vib_gather(results, problem, algorithm, cost, VIB_COMPLETED_RUNS);
    const bool mostly_solved = 2 * count >= vib_batch_of(results, problem, algorithm)->made;
    return vib_quartiles(results->sample, mostly_solved ? count : 0);
}

static vib_line fit(const vib_results *results, const family *group, int algorithm,
                    vib_measure cost, int *points)
{
    int sizes = 0;
    *points = 0;
    for (int i = 0; i < group->count && !group->parameter; i++) {
        const int p = group->problems[i];
        group->x[*points] = log(abscissa(&results->problems[p], NULL));
        group->y[*points] = log(typical_cost(results, p, algorithm, cost).value);
        if (isfinite(group->x[*points]) && isfinite(group->y[*points])) {
            sizes += *points == 0 || group->x[*points] != group->x[*points - 1];
            ++*points;
        }
    }
    return vib_fit_line(group->x, group->y, sizes >= FEWEST_SIZES ? *points : 0);
}

/* Returns whether it has a fitted line. */
static bool put_series(vib_figure *figure, const vib_section *section, const family *group,
                       int algorithm, vib_measure cost)
{
    vib_arena *arena = section->arena;
    const vib_member *member = &section->results->algorithms[algorithm];
    const char *name = vib_series_label(section->results, algorithm, cost, arena);
    int points;
    const double slope = fit(section->results, group, algorithm, cost, &points).slope.value;
    const double shown = round(100 * slope) / 100;
    vib_figure_series(figure, section->scores[algorithm].style,
                      isnan(slope) ? name
                                   : vib_phrase(arena, "%s, slope %s%.2f", name,
                                                shown < 0 ? "−" : "", fabs(shown)));
    vib_name_quartiles(figure, member);
    vib_csv_put_text(&figure->csv, vib_phrase(arena, "%s fit", member->label));
    return !isnan(slope);
}

static void sort_by_abscissa(family *group, const vib_results *results)
{
    for (int i = 1; i < group->count; i++) {
        const int problem = group->problems[i];
        const double x = abscissa(&results->problems[problem], group->parameter);
        int place = i;
        for (; place > 0 &&
               abscissa(&results->problems[group->problems[place - 1]], group->parameter) > x;
             place--) {
            group->problems[place] = group->problems[place - 1];
        }
        group->problems[place] = problem;
    }
}

static void put_data(vib_figure *figure, const vib_section *section, const family *group,
                     const int *shown, vib_measure cost, vib_plot_axis axes[2])
{
    const vib_results *results = section->results;
    vib_line lines[VIB_STYLE_COUNT] = {0};
    for (int i = 0, points; i < figure->series; i++) {
        lines[i] = fit(results, group, shown[i], cost, &points);
    }
    for (const int *p = group->problems; p < group->problems + group->count; p++) {
        const double x = abscissa(&results->problems[*p], group->parameter);
        vib_plot_axis_include(&axes[0], x);
        vib_csv_put_text(&figure->csv, results->problems[*p].label);
        vib_csv_put_real(&figure->csv, group->parameter ? x : results->problems[*p].unknowns);
        for (int i = 0; i < figure->series; i++) {
            const vib_estimate median = typical_cost(results, *p, shown[i], cost);
            const double fitted = exp(lines[i].intercept + lines[i].slope.value * log(x));
            vib_figure_estimate(figure, median, &axes[1]);
            vib_csv_put_real(&figure->csv, median.value > 0 ? fitted : (double)NAN);
        }
        vib_csv_put_real(&figure->csv, x);
        vib_csv_end_row(&figure->csv);
    }
}

/* One point shows no trend, and far from the others it would flatten theirs. */
static int choose_series(const vib_section *section, const family *group, vib_measure cost,
                         int *shown, vib_lines *left_out)
{
    const vib_results *results = section->results;
    int count = 0;
    for (int a = 0; a < results->algorithm_count; a++) {
        int points = 0;
        for (int i = 0; i < group->count && section->scores[a].style != VIB_STYLE_GREY; i++) {
            points += typical_cost(results, group->problems[i], a, cost).value > 0;
        }
        if (points > 1) {
            shown[count++] = a;
        } else if (points == 1) {
            vib_lines_add(left_out, section->arena, "%s", results->all_algorithms.labels[a]);
        }
    }
    return count;
}

static const char *size_name(const vib_results *results)
{
    return results->has_manifest ? "variables" : "unknowns";
}

static const char *caption_of(const vib_section *section, const family *group, vib_measure cost,
                              const char *against, const vib_lines *left_out)
{
    vib_arena *arena = section->arena;
    return vib_phrase(
        arena,
        "Median %s on %s against %s, with quartiles%s. Failures are left out, and so "
        "is a problem on which they are the majority. Marks are set a little apart sideways.%s%s%s",
        vib_criterion_words(section->results, cost, arena),
        vib_label_literal(vib_printable(group->name, arena), arena), against,
        group->parameter ? "" : " and, from three sizes on, the fitted power law",
        left_out->count > 0 ? vib_phrase(arena, " Not drawn, for lack of a second point: %s.",
                                         vib_list_phrase(left_out, arena))
                            : "",
        vib_unstyled_note(section), vib_marks_note(section->results, cost, arena));
}

static bool draw(const vib_section *section, const family *group, vib_measure cost)
{
    const vib_measure_info *about = vib_about(cost);
    const char *against = group->parameter ? group->parameter : size_name(section->results);
    vib_arena *arena = section->arena;
    int shown[VIB_STYLE_COUNT] = {0};
    double fitted[VIB_STYLE_COUNT] = {0};
    vib_lines left_out = {0};
    const int count = choose_series(section, group, cost, shown, &left_out);
    vib_figure figure;
    const char *name = vib_phrase(arena, "scaling-%s-%s", about->key, group->name);
    if (count == 0 || !vib_figure_begin(&figure, name, section->document, arena)) {
        return count == 0;
    }
    vib_csv_put_text(&figure.csv, "problem");
    vib_csv_put_text(&figure.csv, group->parameter ? group->parameter : "unknowns");
    for (int i = 0; i < count; i++) {
        fitted[i] = put_series(&figure, section, group, shown[i], cost);
    }
    vib_csv_put_row(&figure.csv, (const char *[]){"x", NULL});
    vib_plot_axis axes[2] = {{.title = vib_label_literal(against, arena), .padding = 0.05},
                             {.title = vib_criterion_words(section->results, cost, arena),
                              .spacing = VIB_SPACING_LOG,
                              .padding = 0.07}};
    put_data(&figure, section, group, shown, cost, axes);
    if (!group->parameter || (axes[0].low > 0 && axes[0].high > 20 * axes[0].low)) {
        axes[0].spacing = VIB_SPACING_LOG;
    }
    vib_figure_axis(&figure, 'x', &axes[0]);
    vib_figure_axis(&figure, 'y', &axes[1]);
    vib_figure_numbers(&figure, "fitted", fitted, count);
    vib_figure_number(&figure, "x_column", 4 * count + 3);
    return vib_figure_end(
        &figure, "scaling",
        (vib_figure_entry){.topic = "Cost against size",
                           .caption = caption_of(section, group, cost, against, &left_out)});
}

static void add_slopes(vib_table *table, const vib_results *results, const family *group)
{
    for (int a = 0; a < results->algorithm_count && !group->parameter; a++) {
        int points;
        if (isnan(fit(results, group, a, results->rule.costs[VIB_NF], &points).slope.value) &&
            isnan(fit(results, group, a, VIB_SECONDS, &points).slope.value)) {
            continue;
        }
        vib_table_text(table, "family", "Problems", VIB_AS_TEXT,
                       vib_printable(group->name, table->arena));
        vib_table_algorithm(table, results, a)->mark = vib_marks(results, a, table->arena);
        vib_table_number(table, "points", "Points", VIB_AS_COUNT, points);
        for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
            const vib_measure cost = results->rule.costs[slot];
            vib_table_estimate(table, vib_key_phrase(results, cost, "slope", table->arena),
                               vib_about(cost)->title, VIB_AS_HUNDREDTHS,
                               fit(results, group, a, cost, &points).slope);
        }
        vib_table_end_row(table);
    }
}

bool vib_report_scaling(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_table table = {
        .name = "scaling",
        .title = vib_phrase(section->arena, "Slope of log cost against log %s", size_name(results)),
        .failures = "left out, and so is a problem on which they are the majority",
        .note = vib_with_marks_notes(
            "Least squares on the medians at three sizes or more, with 95% intervals.", results,
            section->arena),
        .arena = section->arena};
    family group = {.problems = vib_alloc_ints(section->arena, results->problem_count),
                    .x = vib_alloc_reals(section->arena, results->problem_count),
                    .y = vib_alloc_reals(section->arena, results->problem_count)};
    const vib_measure second = results->rule.lead == VIB_NF ? VIB_ITER : results->rule.lead;
    bool drawn = !vib_arena_failed(section->arena);
    for (int p = 0; drawn && p < results->problem_count; p++) {
        if (results->cost_ranges[p] && gather_family(&group, results, p)) {
            sort_by_abscissa(&group, results);
            add_slopes(&table, results, &group);
            drawn = draw(section, &group, VIB_SECONDS) &&
                    (vib_has_sign(second) || draw(section, &group, second));
        }
    }
    return drawn && vib_table_publish(&table, section->document);
}
