/* Quantities of the traces against one another, or answers against their index. */
#include "harness/report/figures/plot.h"
#include "harness/report/figures/series.h"

#include <math.h>
#include <string.h>

/* A recorded quantity whose positive values span more than this ratio gets a log axis. */
enum { WIDEST_LINEAR_RANGE = 50 };

/* One that falls by this ratio and then reaches 0 is an error that has vanished. */
enum { VANISHING_RANGE = 10000 };

enum { TIME_SAMPLES = 100, MOST_BANDS = 7 };

/* In a preset, curves this many times shorter than the longest get a panel of their own. */
enum { SHORT_CURVE = 8 };

/* For curves.gp: where a curve is in the data, by rows from 0 and columns from 1. */
typedef struct drawn_curve {
    double series, first_row, last_row, column, end, has_marks;
} drawn_curve;

typedef struct panel {
    int problem, quantity, cost; /* places in the plot's own lists */
    int start, only;             /* as in its scene */
    vib_plotted across, up;
    vib_bundle bundles[VIB_STYLE_COUNT];
    vib_plot_axis x, y;
} panel;

typedef struct chart {
    vib_plot *plot;
    const vib_section *section;
    vib_arena *arena;
    panel *panels;
    bool shown[VIB_STYLE_COUNT];
    bool replanned;   /* a name has turned out to be a recorded one */
    vib_lines traced; /* the names that any trace has values for */
    int starts, rows; /* `starts`: the most in a bundle */
    vib_figure figure;
    drawn_curve *curves;
    int curve_count;
} chart;

/* What the budget counts, or else epochs where there are samples. */
static const char *usual_cost(const vib_rule *rule)
{
    const bool by_budget =
        rule->ending == VIB_AT_THE_BUDGET && rule->stopping->budget_cost != VIB_ITER;
    return vib_about(by_budget                           ? rule->stopping->budget_cost
                     : rule->costs[VIB_NF] == VIB_EPOCHS ? VIB_EPOCHS
                                                         : VIB_ITER)
        ->key;
}

static void plan_panel(chart *all, int index)
{
    vib_plot *plot = all->plot;
    const vib_results *results = all->section->results;
    const vib_scene *scene = &plot->scenes[index / (plot->quantity_count * plot->cost_count)];
    const int problem = plot->problems.members[scene->problem];
    panel *part = &all->panels[index];
    part->problem = scene->problem;
    part->start = scene->start;
    part->only = scene->only;
    part->quantity = index / plot->cost_count % plot->quantity_count;
    part->cost = index % plot->cost_count;
    if (plot->of_answers) {
        part->across =
            (vib_plotted){.key = VIB_ANSWER_INDEX, .title = "$i$", .spacing = VIB_SPACING_WHOLE};
        part->up =
            (vib_plotted){.key = VIB_ANSWER, .title = "$x_i$", .spacing = VIB_SPACING_LINEAR};
        return;
    }
    const vib_rule *rule = &results->rules[problem];
    const char *x = plot->costs[part->cost];
    const char *y = plot->quantities[part->quantity];
    const char *stop = vib_quantity(results, rule->stop)->key;
    part->across =
        vib_plotted_named(x ? x : usual_cost(rule), &results->problems[problem], all->arena);
    part->up = vib_plotted_named(y ? y : stop, &results->problems[problem], all->arena);
    if (part->across.is_cost) {
        plot->spent[vib_measure_named(part->across.key)] = true;
    }
}

/* A name that the user gave means what a method recorded, in every panel, if any trace has that.
 * A cost along x is always the referee's. */
static void prefer_recorded(chart *all, const vib_traces *traces)
{
    for (panel *part = all->panels; part < all->panels + all->plot->panels; part++) {
        const char *x = all->plot->costs[part->cost];
        const char *y = all->plot->quantities[part->quantity];
        if (x && part->across.is_referees && !part->across.is_cost &&
            vib_traces_recorded(traces, x)) {
            part->across = vib_plotted_as_recorded(x, all->arena);
            all->replanned = true;
        }
        if (y && part->up.is_referees && vib_traces_recorded(traces, y)) {
            part->up = vib_plotted_as_recorded(y, all->arena);
            all->replanned = true;
        }
    }
}

static bool belongs_in(const chart *all, const panel *part, int algorithm)
{
    return (part->only == 0 || part->only == algorithm + 1) &&
           vib_manifest_pairs(&all->section->results->manifest,
                              all->plot->problems.members[part->problem],
                              all->plot->algorithms.members[algorithm]);
}

static bool read_pair(chart *all, int scene, int algorithm, vib_arena *scratch)
{
    const vib_plot *plot = all->plot;
    const vib_results *results = all->section->results;
    vib_error *error = all->section->document->error;
    const int row = plot->quantity_count * plot->cost_count;
    panel *first = &all->panels[scene * row];
    if (!belongs_in(all, first, algorithm)) {
        return true;
    }
    const vib_run_key key = {plot->problems.members[first->problem],
                             plot->algorithms.members[algorithm],
                             first->start > 0 ? first->start : 0};
    vib_traces *traces = scratch ? vib_alloc(scratch, 1, sizeof *traces) : NULL;
    if (!traces) {
        return vib_fail_memory(error);
    }
    if (plot->of_answers
            ? !vib_bundle_of_answers(&first->bundles[algorithm], results, key, all->arena, error)
            : !vib_traces_read(traces, results, key, scratch, error)) {
        return false;
    }
    vib_traces_list_names(traces, &all->traced, all->arena);
    prefer_recorded(all, traces);
    for (panel *part = first; part < first + row; part++) {
        vib_bundle *bundle = &part->bundles[algorithm];
        *bundle = plot->of_answers ? *bundle
                                   : vib_bundle_of(traces, &part->across, &part->up, all->arena);
        all->shown[algorithm] |= bundle->count > 0;
        all->starts = bundle->count > all->starts ? bundle->count : all->starts;
    }
    return true;
}

static bool read_pairs(chart *all)
{
    const int algorithms = all->plot->algorithms.count;
    bool valid = true;
    memset(all->shown, 0, sizeof all->shown);
    all->starts = 0;
    for (int i = 0; valid && i < all->plot->scene_count * algorithms; i++) {
        vib_arena *scratch = vib_arena_create();
        valid = read_pair(all, i / algorithms, i % algorithms, scratch);
        vib_arena_destroy(scratch);
    }
    return valid;
}

static const vib_member *problem_of(const chart *all, const panel *part)
{
    return &all->section->results->problems[all->plot->problems.members[part->problem]];
}

/* The label of the panel's one start; or its number if `numbered`; or NULL. */
static const char *start_of(const chart *all, const panel *part, bool numbered)
{
    const char *label = vib_start_label(problem_of(all, part), part->start);
    return label                         ? vib_printable(label, all->arena)
           : numbered && part->start > 0 ? vib_phrase(all->arena, "start %d", part->start)
                                         : NULL;
}

static bool refuse_quantity(const chart *all, const panel *part)
{
    const bool lacks_x = vib_lines_have(&all->traced, part->up.key) &&
                         (part->across.is_cost || !vib_lines_have(&all->traced, part->across.key));
    const char *key = lacks_x ? part->across.key : part->up.key;
    vib_error *error = all->section->document->error;
    const char *names = "";
    for (int i = 0; i < all->traced.count; i++) {
        names = vib_phrase(all->arena, "%s%s%s", names, i ? ", " : "", all->traced.lines[i]);
    }
    if (all->plot->of_answers) {
        vib_fail(error, VIB_ERROR_INPUT, "the folder has no answers of these runs");
    } else if (strcmp(key, VIB_ANSWER) == 0 && !lacks_x) {
        vib_fail(error, VIB_ERROR_INPUT, VIB_NO_ANSWERS);
    } else if (*names) {
        vib_fail(error, VIB_ERROR_INPUT, "no trace of these runs has '%.100s'; they have %s", key,
                 names);
    } else {
        vib_fail(error, VIB_ERROR_INPUT, "the folder has no traces of these runs");
    }
    return vib_request_fail(all->plot->request, lacks_x ? "x" : "y", error);
}

/* A curve that is missing is said, and a quantity that is missing everywhere is an error. */
static bool check_coverage(const chart *all)
{
    const vib_plot *plot = all->plot;
    const int row = plot->quantity_count * plot->cost_count;
    vib_lines said = {0};
    for (const panel *first = all->panels; first < all->panels + row; first++) {
        vib_lines missing = {0};
        bool any_curve = false;
        const char *key = first->up.key;
        for (const panel *part = first; part < all->panels + plot->panels; part += row) {
            const char *start = start_of(all, part, false);
            for (int i = 0; i < plot->algorithms.count; i++) {
                any_curve |= part->bundles[i].count > 0;
                if (part->bundles[i].count == 0 && belongs_in(all, part, i)) {
                    key = part->up.key;
                    const char *run =
                        vib_phrase(all->arena, "%s on %s%s%s", plot->algorithms.labels[i],
                                   plot->problems.labels[part->problem], start ? " from " : "",
                                   start ? start : "");
                    vib_lines_add(&missing, all->arena, "%s",
                                  vib_label_as(run, VIB_MARKUP_PLAIN, all->arena));
                }
            }
        }
        if (!any_curve) {
            return refuse_quantity(all, first);
        }
        const char *what =
            vib_phrase(all->arena, "%s for %s", key, vib_list_phrase(&missing, all->arena));
        if (missing.count > 0 && !vib_lines_have(&said, what)) {
            vib_lines_add(&said, all->arena, "%s", what);
            vib_omission(all->section, "There is no curve of %s.", what);
        }
    }
    return true;
}

static vib_plot_axis range_of(const vib_plot *plot, const panel *part, bool of_x,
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
static bool suits_log(const chart *all, const panel *part, bool of_x)
{
    const vib_plotted *what = of_x ? &part->across : &part->up;
    if (what->is_measure) {
        const vib_plot_axis range = range_of(all->plot, part, of_x, VIB_SPACING_LINEAR);
        return range.high > 0 || !range.used;
    }
    bool positive = true;
    bool wide = false;
    for (const panel *other = all->panels; other < all->panels + all->plot->panels; other++) {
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

static vib_spacing spacing_of(const chart *all, const panel *part, bool of_x)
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
static void put_median(chart *all, panel *part, int algorithm)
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

static void put_bundle(chart *all, panel *part, int algorithm, int series)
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
            all->curves[all->curve_count++] = (drawn_curve){
                series, first, all->rows - 1, 2, curve->end, c == 0 && !all->plot->bare};
        }
    }
}

/* The data of any plot but a preset of one panel: a row for each point. */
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
            all->curves[c] = (drawn_curve){c + 1, 0, all->rows - 1, 3 * c + 2, end, true};
        }
    }
}

/* Keeps a run that diverges, or the last step's overshoot, from flattening the rest. */
static void frame_measure(const chart *all, panel *part)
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
static bool put_closer_view(chart *all, const panel *part)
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
static void cover_other_answers(const chart *all, panel *part)
{
    for (const panel *other = all->panels; other < all->panels + all->plot->panels; other++) {
        const vib_plot_axis range = range_of(all->plot, other, false, part->y.spacing);
        if (other->problem == part->problem && other->start == part->start && range.used) {
            vib_plot_axis_include(&part->y, range.low);
            vib_plot_axis_include(&part->y, range.high);
        }
    }
}

static void put_panel(chart *all, panel *part, const char *title)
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

/* Whether some panel has several starts in this way. */
static bool any_panel_has(const chart *all, int start)
{
    bool found = false;
    for (const panel *part = all->panels; part < all->panels + all->plot->panels; part++) {
        for (int i = 0; part->start == start && i < all->plot->algorithms.count; i++) {
            found |= part->bundles[i].count > 1;
        }
    }
    return found;
}

/* ", from Case I", where the panels do not say. */
static const char *starts_phrase(const chart *all)
{
    vib_lines labels = {0};
    for (const panel *part = all->panels; part < all->panels + all->plot->panels; part++) {
        const char *label = start_of(all, part, all->plot->of_answers);
        if (!label) {
            return "";
        }
        if (!vib_lines_have(&labels, label)) {
            vib_lines_add(&labels, all->arena, "%s", label);
        }
    }
    return vib_phrase(all->arena, ", from %s%s", vib_list_phrase(&labels, all->arena),
                      labels.count > 1 ? " in turn" : "");
}

static const char *caption_of(const chart *all, bool bands)
{
    const vib_plot *plot = all->plot;
    const char *where = plot->problems.count > 1
                            ? "Each curve"
                            : vib_phrase(all->arena, "On %s, each curve", plot->problems.labels[0]);
    const char *what = plot->of_answers ? " the x returned by" : "";
    if (all->starts == 1) {
        return vib_phrase(all->arena, "%s is%s one run%s.", where, what, starts_phrase(all));
    }
    for (int i = 0; i < plot->scene_count; i++) {
        where = plot->scenes[i].start > 0 ? "Where a panel names no start, each curve" : where;
    }
    return any_panel_has(all, VIB_EVERY_START)
               ? vib_phrase(all->arena, "%s is%s the run from one of %d starts.", where, what,
                            all->starts)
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
    const bool thin = any_panel_has(all, VIB_EVERY_START);
    const bool bands = any_panel_has(all, VIB_MEDIAN_OF_STARTS) && figure->series <= MOST_BANDS;
    vib_figure_numbers(figure, "curves", (const double *)all->curves, fields * all->curve_count);
    vib_figure_number(figure, "bands", bands);
    vib_figure_number(figure, "line_width", thin || plot->bare ? 0.6 : 1.2);
    vib_figure_number(figure, "bare", plot->bare);
    vib_figure_number(figure, "tolerance", plot->tolerances[0]);
    return vib_plot_end(figure, plot, all->section, "curves", caption_of(all, bands));
}

static const char *title_of(const chart *all, const panel *part, bool names_problem)
{
    const vib_plot *plot = all->plot;
    bool several = false;
    for (const vib_scene *scene = plot->scenes + 1; scene < plot->scenes + plot->scene_count;
         scene++) {
        several |= scene->problem == scene[-1].problem && scene->start != scene[-1].start;
    }
    const char *start = several || names_problem ? start_of(all, part, several) : NULL;
    return vib_phrase(all->arena, "%s%s%s%s%s",
                      names_problem ? plot->problems.labels[part->problem] : "",
                      names_problem && start ? ", " : "", start ? start : "",
                      part->only && (names_problem || start) ? ", " : "",
                      part->only ? plot->algorithms.labels[part->only - 1] : "");
}

bool vib_plot_curves(vib_plot *plot, const vib_section *section)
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
    for (int i = 0; i < plot->panels; i++) {
        plan_panel(&all, i);
    }
    const bool valid = read_pairs(&all) && (!all.replanned || read_pairs(&all));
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
        !vib_plot_begin(&all.figure, plot, section, all.shown, titled || plot->scene_count > 1)) {
        return false;
    }
    for (panel *part = all.panels; part < all.panels + plot->panels; part++) {
        put_panel(&all, part, title_of(&all, part, titled));
    }
    return end_chart(&all);
}
