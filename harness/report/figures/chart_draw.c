/* A panel's axes, and its curves in the figure's data. */
#include "harness/report/figures/chart.h"

#include <math.h>
#include <string.h>

/* A recorded quantity whose positive values span more than this ratio gets a log axis. */
enum { WIDEST_LINEAR_RANGE = 50 };

/* One that falls by this ratio and then reaches 0 is an error that has vanished. */
enum { VANISHING_RANGE = 10000 };

enum { TIME_SAMPLES = 100 };

/* In a preset, curves this many times shorter than the longest get a panel of their own. */
enum { SHORT_CURVE = 8 };

static vib_plot_axis range_of(const vib_plot *plot, const vib_chart_panel *part, bool of_x,
                              vib_spacing spacing)
{
    vib_plot_axis range = {.spacing = spacing};
    for (const vib_bundle *bundle = part->bundles; bundle < part->bundles + plot->algorithms.count;
         bundle++) {
        for (int c = 0; c < bundle->count; c++) {
            for (int i = 0; i < bundle->curves[c].count; i++) {
                vib_plot_axis_include(&range,
                                      (of_x ? bundle->curves[c].x : bundle->curves[c].y)[i]);
            }
        }
    }
    return range;
}

/* Any quantity but a measure has one scale in all its panels, and a linear one unless it is
 * positive. */
static bool suits_log(const vib_chart *all, const vib_chart_panel *part, bool of_x)
{
    const vib_plotted *what = of_x ? &part->across : &part->up;
    if (what->is_measure) {
        const vib_plot_axis range = range_of(all->plot, part, of_x, VIB_SPACING_LINEAR);
        return range.high > 0 || !range.used;
    }
    bool positive = true;
    bool wide = false;
    for (const vib_chart_panel *other = all->panels; other < all->panels + all->plot->panels;
         other++) {
        if (strcmp((of_x ? &other->across : &other->up)->key, what->key) != 0) {
            continue;
        }
        const vib_plot_axis range = range_of(all->plot, other, of_x, VIB_SPACING_LINEAR);
        const vib_plot_axis above = range_of(all->plot, other, of_x, VIB_SPACING_LOG);
        const bool vanishes =
            what->persists && range.low == 0 && above.high > VANISHING_RANGE * above.low;
        positive &= range.low > 0 || !range.used || vanishes;
        wide |= range.high > WIDEST_LINEAR_RANGE * range.low;
    }
    return positive && wide;
}

static vib_spacing spacing_of(const vib_chart *all, const vib_chart_panel *part, bool of_x)
{
    const vib_axis_options *options = of_x ? &all->plot->x : &all->plot->y;
    const vib_plotted *what = of_x ? &part->across : &part->up;
    if (options->scale == 1) {
        return VIB_SPACING_LOG;
    }
    if (what->spacing != VIB_SPACING_LOG) {
        return what->spacing;
    }
    return options->scale < 0 && suits_log(all, part, of_x) &&
                   !(fmin(options->limits[0], options->limits[1]) <= 0)
               ? VIB_SPACING_LOG
               : VIB_SPACING_LINEAR;
}

/* The solid series goes first among the panel's curves, which start at number `first`. */
static void show_curves(vib_chart *all, int first)
{
    for (int i = first, front = first; i < all->curve_count; i++) {
        const vib_drawn_curve curve = all->curves[i];
        if (curve.series == all->figure.solid) {
            all->curves[i] = all->curves[front];
            all->curves[front++] = curve;
        }
    }
    vib_figure_number(&all->figure, vib_of_panel(&all->figure, "first_curve"), first + 1);
    vib_figure_number(&all->figure, vib_of_panel(&all->figure, "last_curve"), all->curve_count);
}

static void put_point(vib_chart *all, vib_chart_panel *part, int algorithm, int start, double x,
                      vib_estimate y)
{
    const vib_plot *plot = all->plot;
    vib_csv_writer *csv = &all->figure.csv;
    if (isnan(y.value) || (part->x.spacing == VIB_SPACING_LOG && x <= 0)) {
        return;
    }
    /* The y axis follows what lies within the limits of x. */
    const bool within = !(x < plot->x.limits[0]) && !(x > plot->x.limits[1]);
    vib_plot_axis_include(&part->x, x);
    vib_csv_put_real(csv, x);
    vib_figure_estimate(&all->figure, y, within ? &part->y : NULL);
    vib_csv_put_text(csv,
                     all->section->results->problems[plot->problems.members[part->problem]].spec);
    vib_csv_put_text(csv, vib_algorithm_on(&all->section->results->manifest,
                                           plot->problems.members[part->problem],
                                           plot->algorithms.members[algorithm])
                              ->spec);
    vib_csv_put_real(csv, start > 0 ? start : (double)NAN);
    vib_csv_put_text(csv, part->across.key);
    vib_csv_put_text(csv, part->up.key);
    vib_csv_end_row(csv);
    all->rows++;
}

/* At the costs of the middle run's iterates. Time has no steps, and one run may stand still while
 * the others go on, so it is sampled between those too. */
static void put_median(vib_chart *all, vib_chart_panel *part, int algorithm)
{
    const vib_bundle *bundle = &part->bundles[algorithm];
    const vib_curve *middle = bundle->middle;
    const bool timed = vib_measure_named(part->across.key) == VIB_SECONDS;
    for (int i = 0; i < middle->count; i++) {
        const double gap = i > 0 ? middle->x[i] - middle->x[i - 1] : 0;
        const int samples = i == 0     ? 1
                            : gap == 0 ? 0
                            : timed    ? (int)ceil(TIME_SAMPLES * gap / middle->end)
                                       : 1;
        for (int k = samples - 1; k >= 0; k--) {
            const double x = middle->x[i] - gap * k / samples;
            put_point(all, part, algorithm, 0, x, vib_bundle_at(bundle, x));
        }
    }
}

static void put_bundle(vib_chart *all, vib_chart_panel *part, int algorithm, int series)
{
    const vib_bundle *bundle = &part->bundles[algorithm];
    const bool median = part->start == VIB_MEDIAN_OF_STARTS && bundle->count > 1;
    for (int c = 0; c < (median ? 1 : bundle->count); c++) {
        const vib_curve *curve = median ? bundle->middle : &bundle->curves[c];
        const int first = all->rows;
        if (median) {
            put_median(all, part, algorithm);
        }
        for (int i = 0; !median && i < curve->count; i++) {
            const double y = curve->y[i];
            put_point(all, part, algorithm, curve->start, curve->x[i], (vib_estimate){y, y, y});
        }
        if (all->rows > first) {
            all->curves[all->curve_count++] = (vib_drawn_curve){
                series, first, all->rows - 1, 2, curve->end, c == 0 && !all->plot->bare};
        }
    }
}

/* The data of any plot but a preset of one panel: a row for each point. */
static void put_rows(vib_chart *all, vib_chart_panel *part)
{
    const int rows_before = all->rows;
    if (part == all->panels) {
        vib_csv_put_row(&all->figure.csv,
                        (const char *[]){"x", "y", "q1", "q3", "problem", "algorithm", "start",
                                         "cost", "measure", NULL});
    }
    for (int i = 0, series = 0; i < all->plot->algorithms.count; i++) {
        series += all->shown[i];
        put_bundle(all, part, i, series);
    }
    if (all->rows > rows_before && !part->y.used) {
        vib_omission(all->section, "Panel %d has no value that its axes can show.",
                     all->figure.panel);
    }
}

/* The least cost beyond x at which a middle run has an iterate; infinite after the last. */
static double next_cost(const vib_chart *all, int *places, double x)
{
    double next = HUGE_VAL;
    for (int i = 0; i < all->plot->algorithms.count; i++) {
        const vib_curve *middle = all->panels->bundles[i].middle;
        while (middle && places[i] < middle->count && middle->x[places[i]] <= x) {
            places[i]++;
        }
        next = middle && places[i] < middle->count ? fmin(next, middle->x[places[i]]) : next;
    }
    return next;
}

/* The data of a preset: each algorithm's median and quartiles side by side. */
static void put_columns(vib_chart *all, vib_chart_panel *part)
{
    const vib_subset *algorithms = &all->plot->algorithms;
    vib_csv_writer *csv = &all->figure.csv;
    vib_csv_put_text(csv, part->across.key);
    for (int i = 0; i < algorithms->count; i++) {
        if (all->shown[i]) {
            vib_name_quartiles(&all->figure,
                               &all->section->results->algorithms[algorithms->members[i]]);
        }
    }
    vib_csv_end_row(csv);
    int places[VIB_STYLE_COUNT] = {0};
    for (double x = 0; isfinite(x); x = next_cost(all, places, x), all->rows++) {
        vib_plot_axis_include(&part->x, x);
        vib_csv_put_real(csv, x);
        for (int i = 0; i < algorithms->count; i++) {
            if (all->shown[i]) {
                vib_figure_estimate(&all->figure, vib_bundle_at(&part->bundles[i], x), &part->y);
            }
        }
        vib_csv_end_row(csv);
    }
    for (int i = 0; i < algorithms->count; i++) {
        if (all->shown[i]) {
            const int c = all->curve_count++;
            const double end = part->bundles[i].middle->end;
            all->curves[c] = (vib_drawn_curve){c + 1, 0, all->rows - 1, 3 * c + 2, end, true};
        }
    }
}

/* Keeps a run that diverges, or the last step's overshoot, from flattening the rest. */
static void frame_measure(const vib_chart *all, vib_chart_panel *part)
{
    const vib_results *results = all->section->results;
    const vib_rule *rule = &results->rules[all->plot->problems.members[part->problem]];
    const double tol = vib_measure_named(part->up.key) == rule->stop ? fmax(0, rule->tol) : 0;
    double first = 0;
    for (int i = 0; i < all->plot->algorithms.count; i++) {
        for (int c = 0; c < part->bundles[i].count; c++) {
            first = fmax(first, part->bundles[i].curves[c].y[0]);
        }
    }
    part->y.high = first > 0 ? fmin(part->y.high, 1e4 * first) : part->y.high;
    part->y.low = part->y.high > tol ? fmax(part->y.low, 1e-6 * tol) : part->y.low;
}

/* Adds a panel of the short curves, if there are any. A log axis of iterations would show them too,
 * but linear convergence would not be a straight line. */
static bool put_closer_view(vib_chart *all, const vib_chart_panel *part)
{
    vib_plot_axis x = part->x;
    x.high = 0;
    for (int i = 0; i < all->curve_count; i++) {
        const double end = all->curves[i].end;
        x.high = SHORT_CURVE * end <= part->x.high ? fmax(x.high, end) : x.high;
    }
    if (x.high == 0 || vib_measure_named(part->across.key) != VIB_ITER ||
        part->x.high <= 4 * SHORT_CURVE) {
        return false;
    }
    x.high = ceil(1.2 * x.high) + 1;
    vib_figure_grid(&all->figure, 2, 2, true);
    show_curves(all, 0);
    vib_plot_panel(&all->figure, all->plot,
                   vib_phrase(all->arena, "the first %.0f iterations", x.high), 0, x, 0, part->y);
    return true;
}

/* Answers that stand apart share the y axis that they would have together. */
static void cover_other_answers(const vib_chart *all, vib_chart_panel *part)
{
    for (const vib_chart_panel *other = all->panels; other < all->panels + all->plot->panels;
         other++) {
        const vib_plot_axis range = range_of(all->plot, other, false, part->y.spacing);
        if (other->problem == part->problem && other->start == part->start && range.used) {
            vib_plot_axis_include(&part->y, range.low);
            vib_plot_axis_include(&part->y, range.high);
        }
    }
}

void vib_chart_put_panel(vib_chart *all, vib_chart_panel *part, const char *title)
{
    const vib_plot *plot = all->plot;
    const vib_plotted *what = &part->up;
    const bool in_columns = plot->preset && plot->panels == 1;
    const int first_curve = all->curve_count;
    part->x = (vib_plot_axis){
        .title = part->across.title, .spacing = spacing_of(all, part, true), .padding = 0.02};
    part->y = (vib_plot_axis){
        .title = what->title, .spacing = spacing_of(all, part, false), .padding = 0.04};
    vib_plot_axis_include(&part->x, part->across.is_cost ? 0 : (double)NAN);
    if (in_columns) {
        put_columns(all, part);
    } else {
        put_rows(all, part);
    }
    if (plot->bare) {
        cover_other_answers(all, part);
    }
    vib_plot_axis_include(&part->y, plot->y.covers[0]);
    vib_plot_axis_include(&part->y, plot->y.covers[1]);
    vib_plot_axis_include(&part->y, plot->tolerances[0]);
    if (what->is_measure && part->y.used && part->y.spacing == VIB_SPACING_LOG) {
        frame_measure(all, part);
    }
    if (in_columns && put_closer_view(all, part)) {
        title = "all iterations";
    }
    show_curves(all, first_curve);
    vib_plot_panel(&all->figure, plot, title, part->cost, part->x, part->quantity, part->y);
}
