/* Quantities of the traces against costs, in a panel for each problem, quantity and cost. */
#include "harness/report/figures/plot.h"
#include "harness/report/figures/series.h"

#include <math.h>
#include <string.h>

/* A recorded quantity whose positive values span more than this ratio gets a log axis. */
enum { WIDEST_LINEAR_RANGE = 50 };

enum { TIME_SAMPLES = 100, MOST_BANDS = 7 };

/* In a preset, curves this many times shorter than the longest get a panel of their own. */
enum { SHORT_CURVE = 8 };

/* For curves.gp: where a curve is in the data, by rows from 0 and columns from 1. */
typedef struct drawn_curve {
    double series, first_row, last_row, column, end, has_marks;
} drawn_curve;

typedef struct panel {
    int problem, quantity, cost; /* places in the plot's own lists */
    vib_bundle bundles[VIB_STYLE_COUNT];
    vib_plot_axis x, y;
} panel;

typedef struct chart {
    const vib_plot *plot;
    const vib_section *section;
    vib_arena *arena;
    panel *panels;
    bool shown[VIB_STYLE_COUNT];
    vib_lines traced; /* the names that any trace has values for */
    int starts, rows;
    vib_figure figure;
    drawn_curve *curves;
    int curve_count;
} chart;

static bool read_pair(chart *all, int problem, int algorithm, vib_arena *scratch)
{
    const vib_plot *plot = all->plot;
    const int row = plot->quantity_count * plot->cost_count;
    const vib_run_key key = {plot->problems.members[problem], plot->algorithms.members[algorithm],
                             plot->start > 0 ? plot->start : 0};
    vib_traces *traces = scratch ? vib_alloc(scratch, 1, sizeof *traces) : NULL;
    if (!traces) {
        return vib_fail_memory(all->section->document->error);
    }
    if (!vib_traces_read(traces, all->section->results, key, scratch,
                         all->section->document->error)) {
        return false;
    }
    vib_traces_list_names(traces, &all->traced, all->arena);
    for (int i = 0; i < row; i++) {
        panel *part = &all->panels[problem * row + i];
        part->problem = problem;
        part->quantity = i / plot->cost_count;
        part->cost = i % plot->cost_count;
        const vib_bundle bundle = vib_bundle_of(traces, vib_about(plot->costs[part->cost])->key,
                                                &plot->quantities[part->quantity], all->arena);
        part->bundles[algorithm] = bundle;
        all->shown[algorithm] |= bundle.count > 0;
        all->starts = bundle.count > all->starts ? bundle.count : all->starts;
    }
    return true;
}

static bool refuse_quantity(const chart *all, const char *key)
{
    vib_error *error = all->section->document->error;
    const char *names = "";
    for (int i = 0; i < all->traced.count; i++) {
        names = vib_phrase(all->arena, "%s%s%s", names, i ? ", " : "", all->traced.lines[i]);
    }
    if (*names) {
        vib_fail(error, VIB_ERROR_INPUT, "no trace of these runs has '%.100s'; they have %s", key,
                 names);
    } else {
        vib_fail(error, VIB_ERROR_INPUT, "the folder has no traces of these runs");
    }
    return vib_request_fail(all->plot->request, "y", error);
}

/* A curve that is missing is said, and a quantity that is missing everywhere is an error. */
static bool check_coverage(const chart *all)
{
    const vib_plot *plot = all->plot;
    for (int q = 0; q < plot->quantity_count; q++) {
        vib_lines missing = {0};
        for (const panel *part = all->panels; part < all->panels + plot->panels; part++) {
            for (int i = 0; part->quantity == q && part->cost == 0 && i < plot->algorithms.count;
                 i++) {
                if (part->bundles[i].count == 0) {
                    vib_lines_add(
                        &missing, all->arena, "%s on %s",
                        vib_label_as(plot->algorithms.labels[i], VIB_MARKUP_PLAIN, all->arena),
                        vib_label_as(plot->problems.labels[part->problem], VIB_MARKUP_PLAIN,
                                     all->arena));
                }
            }
        }
        if (missing.count == plot->problems.count * plot->algorithms.count) {
            return refuse_quantity(all, plot->quantities[q].key);
        }
        if (missing.count > 0) {
            vib_omission(all->section, "There is no curve of %s for %s.", plot->quantities[q].key,
                         vib_list_phrase(&missing, all->arena));
        }
    }
    return true;
}

static vib_plot_axis range_of(const vib_plot *plot, const panel *part)
{
    vib_plot_axis range = {0};
    for (const vib_bundle *bundle = part->bundles; bundle < part->bundles + plot->algorithms.count;
         bundle++) {
        for (int c = 0; c < bundle->count; c++) {
            for (int i = 0; i < bundle->curves[c].count; i++) {
                vib_plot_axis_include(&range, bundle->curves[c].y[i]);
            }
        }
    }
    return range;
}

/* A recorded quantity has one scale in all its panels. */
static bool suits_log(const chart *all, const panel *part)
{
    if (all->plot->quantities[part->quantity].persists) {
        const vib_plot_axis range = range_of(all->plot, part);
        return range.high > 0 || !range.used;
    }
    bool positive = true;
    bool wide = false;
    for (const panel *other = all->panels; other < all->panels + all->plot->panels; other++) {
        const vib_plot_axis range =
            other->quantity == part->quantity ? range_of(all->plot, other) : (vib_plot_axis){0};
        positive &= range.low > 0 || !range.used;
        wide |= range.high > WIDEST_LINEAR_RANGE * range.low;
    }
    return positive && wide;
}

static vib_spacing y_spacing(const chart *all, const panel *part)
{
    const vib_plot *plot = all->plot;
    const vib_plotted *what = &plot->quantities[part->quantity];
    if (plot->y.scale >= 0) {
        return plot->y.scale == 1 ? VIB_SPACING_LOG : VIB_SPACING_LINEAR;
    }
    return what->spacing != VIB_SPACING_LOG ||
                   (suits_log(all, part) && !(fmin(plot->y.limits[0], plot->y.limits[1]) <= 0))
               ? what->spacing
               : VIB_SPACING_LINEAR;
}

/* The solid series goes first among the panel's curves, which start at number `first`. */
static void show_curves(chart *all, int first)
{
    for (int i = first, front = first; i < all->curve_count; i++) {
        const drawn_curve curve = all->curves[i];
        if (curve.series == all->figure.solid) {
            all->curves[i] = all->curves[front];
            all->curves[front++] = curve;
        }
    }
    vib_figure_number(&all->figure, vib_of_panel(&all->figure, "first_curve"), first + 1);
    vib_figure_number(&all->figure, vib_of_panel(&all->figure, "last_curve"), all->curve_count);
}

static void put_point(chart *all, panel *part, int algorithm, int start, double x, vib_estimate y)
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
    vib_csv_put_text(csv,
                     all->section->results->algorithms[plot->algorithms.members[algorithm]].spec);
    vib_csv_put_real(csv, start > 0 ? start : (double)NAN);
    vib_csv_put_text(csv, vib_about(plot->costs[part->cost])->key);
    vib_csv_put_text(csv, plot->quantities[part->quantity].key);
    vib_csv_end_row(csv);
    all->rows++;
}

/* At the costs of the middle run's iterates. Time has no steps, and one run may stand still while
 * the others go on, so it is sampled between those too. */
static void put_median(chart *all, panel *part, int algorithm)
{
    const vib_bundle *bundle = &part->bundles[algorithm];
    const vib_curve *middle = bundle->middle;
    const bool timed = all->plot->costs[part->cost] == VIB_SECONDS;
    for (int i = 0; i < middle->count; i++) {
        const double gap = i > 0 ? middle->x[i] - middle->x[i - 1] : 0;
        const int samples = i == 0     ? 1
                            : gap == 0 ? 0
                            : timed    ? (int)ceil(TIME_SAMPLES * gap / vib_curve_end(middle))
                                       : 1;
        for (int k = samples - 1; k >= 0; k--) {
            const double x = middle->x[i] - gap * k / samples;
            put_point(all, part, algorithm, 0, x, vib_bundle_at(bundle, x));
        }
    }
}

static void put_bundle(chart *all, panel *part, int algorithm, int series)
{
    const vib_bundle *bundle = &part->bundles[algorithm];
    const bool median = all->plot->start == VIB_MEDIAN_OF_STARTS && bundle->count > 1;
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
            all->curves[all->curve_count++] =
                (drawn_curve){series, first, all->rows - 1, 2, vib_curve_end(curve), c == 0};
        }
    }
}

/* The data of any plot but a preset: a row for each point. */
static void put_rows(chart *all, panel *part)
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
static double next_cost(const chart *all, int *places, double x)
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
static void put_columns(chart *all, panel *part)
{
    const vib_subset *algorithms = &all->plot->algorithms;
    vib_csv_writer *csv = &all->figure.csv;
    vib_csv_put_text(csv, vib_about(*all->plot->costs)->key);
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
            const double end = vib_curve_end(part->bundles[i].middle);
            all->curves[c] = (drawn_curve){c + 1, 0, all->rows - 1, 3 * c + 2, end, true};
        }
    }
}

/* Keeps a run that diverges, or the last step's overshoot, from flattening the rest. */
static void frame_measure(const chart *all, panel *part)
{
    const vib_results *results = all->section->results;
    const char *key = all->plot->quantities[part->quantity].key;
    const double tol =
        strcmp(key, vib_quantity(results, results->rule.stop)->key) == 0 ? results->rule.tol : 0;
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
static bool put_closer_view(chart *all, const panel *part)
{
    vib_plot_axis x = part->x;
    x.high = 0;
    for (int i = 0; i < all->curve_count; i++) {
        const double end = all->curves[i].end;
        x.high = SHORT_CURVE * end <= part->x.high ? fmax(x.high, end) : x.high;
    }
    if (x.high == 0 || part->x.high <= 4 * SHORT_CURVE) {
        return false;
    }
    x.high = ceil(1.2 * x.high) + 1;
    vib_figure_grid(&all->figure, 2, 2, true);
    show_curves(all, 0);
    vib_plot_panel(&all->figure, all->plot,
                   vib_phrase(all->arena, "the first %.0f iterations", x.high), 0, x, 0, part->y);
    return true;
}

static void put_panel(chart *all, panel *part, const char *title)
{
    const vib_plot *plot = all->plot;
    const vib_plotted cost = vib_plotted_named(vib_about(plot->costs[part->cost])->key, all->arena);
    const vib_plotted *what = &plot->quantities[part->quantity];
    const int first_curve = all->curve_count;
    part->x = (vib_plot_axis){.title = cost.title,
                              .spacing = plot->x.scale == 1 ? VIB_SPACING_LOG : cost.spacing,
                              .padding = 0.02};
    part->y =
        (vib_plot_axis){.title = what->title, .spacing = y_spacing(all, part), .padding = 0.04};
    vib_plot_axis_include(&part->x, 0);
    if (plot->preset) {
        put_columns(all, part);
    } else {
        put_rows(all, part);
    }
    vib_plot_axis_include(&part->y, plot->y.covers[0]);
    vib_plot_axis_include(&part->y, plot->y.covers[1]);
    vib_plot_axis_include(&part->y, plot->tolerances[0]);
    if (what->persists && part->y.used && part->y.spacing == VIB_SPACING_LOG) {
        frame_measure(all, part);
    }
    if (plot->preset && put_closer_view(all, part)) {
        title = "all iterations";
    }
    show_curves(all, first_curve);
    vib_plot_panel(&all->figure, plot, title, part->cost, part->x, part->quantity, part->y);
}

static const char *caption_of(const chart *all, bool bands)
{
    const vib_plot *plot = all->plot;
    const char *where =
        plot->problems.count > 1
            ? "Each curve"
            : vib_phrase(all->arena, "On %s, each curve",
                         vib_label_as(plot->problems.labels[0], VIB_MARKUP_PLAIN, all->arena));
    if (plot->start > 0 || all->starts == 1) {
        return vib_phrase(all->arena, "%s is one run.", where);
    }
    return plot->start == VIB_EVERY_START
               ? vib_phrase(all->arena, "%s is the run from one of %d starts.", where, all->starts)
               : vib_phrase(all->arena,
                            "%s is the median of up to %d starts, failures included, until most "
                            "have ended%s.",
                            where, all->starts, bands ? "; the bands are their quartiles" : "");
}

static bool end_chart(chart *all)
{
    const vib_plot *plot = all->plot;
    vib_figure *figure = &all->figure;
    const int fields = sizeof(drawn_curve) / sizeof(double);
    const bool thin = plot->start == VIB_EVERY_START && all->starts > 1;
    const bool bands =
        plot->start == VIB_MEDIAN_OF_STARTS && all->starts > 1 && figure->series <= MOST_BANDS;
    vib_figure_numbers(figure, "curves", (const double *)all->curves, fields * all->curve_count);
    vib_figure_number(figure, "bands", bands);
    vib_figure_number(figure, "line_width", thin ? 0.6 : 1.2);
    vib_figure_number(figure, "tolerance", plot->tolerances[0]);
    return vib_plot_end(figure, plot, all->section, "curves", caption_of(all, bands));
}

bool vib_plot_curves(const vib_plot *plot, const vib_section *section)
{
    const int64_t most_curves = (int64_t)plot->panels * plot->algorithms.count * VIB_MOST_TRACES;
    chart all = {.plot = plot,
                 .section = section,
                 .arena = section->arena,
                 .panels = vib_alloc(section->arena, plot->panels, sizeof(panel)),
                 .curves = vib_alloc(section->arena, most_curves, sizeof(drawn_curve))};
    if (!all.panels || !all.curves) {
        return vib_fail_memory(section->document->error);
    }
    bool valid = true;
    for (int i = 0; valid && i < plot->problems.count * plot->algorithms.count; i++) {
        vib_arena *scratch = vib_arena_create();
        valid = read_pair(&all, i / plot->algorithms.count, i % plot->algorithms.count, scratch);
        vib_arena_destroy(scratch);
    }
    /* A preset asks for what only some methods have. */
    if (!valid || (plot->preset && all.starts == 0)) {
        return valid;
    }
    const bool titled =
        plot->problems.count > 1 ||
        strcmp(plot->problems.labels[0],
               vib_member_label(&section->results->problems[plot->problems.members[0]],
                                all.arena)) != 0;
    if (!(plot->preset || check_coverage(&all)) ||
        !vib_plot_begin(&all.figure, plot, section, all.shown, titled)) {
        return false;
    }
    for (panel *part = all.panels; part < all.panels + plot->panels; part++) {
        put_panel(&all, part, titled ? plot->problems.labels[part->problem] : "");
    }
    return end_chart(&all);
}
