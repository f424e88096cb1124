/* The iterates of a problem with two variables, drawn over X. */
#include "harness/report/figures/series.h"
#include "harness/store/rows/trace.h"

#include <math.h>

enum { MOST_STARTS_TRIED = 20, PANEL_HEIGHT = 165 };

/* An outline this many times larger than the start is that of an unbounded X. */
enum { UNBOUNDED = 30 };

typedef struct paths {
    int start;
    vib_trace traces[VIB_STYLE_COUNT];
    int algorithms[VIB_STYLE_COUNT];
    int count;
    double stray; /* the sum over the methods of how far each went outside X */
} paths;

/* The largest violation. Its tolerance is that of the column `outside`, and a start outside X is
 * not the method's doing. */
static double excursion(const vib_trace *trace)
{
    double largest = 0;
    for (const vib_trace_point *point = trace->points + 1; point < trace->points + trace->count;
         point++) {
        if (point->value[VIB_INFEASIBILITY] >
            1e-9 * fmax(1, fmax(fabs(point->value[VIB_X1]), fabs(point->value[VIB_X2])))) {
            largest = fmax(largest, point->value[VIB_INFEASIBILITY]);
        }
    }
    return largest;
}

static bool read_paths(paths *into, const vib_section *section, int problem)
{
    const vib_results *results = section->results;
    for (int a = 0; a < results->algorithm_count; a++) {
        if (section->scores[a].style == VIB_STYLE_GREY ||
            !vib_record_of(results, problem, a, into->start)) {
            continue;
        }
        vib_trace *trace = &into->traces[into->count];
        if (!vib_trace_read(trace, results->folder, &results->manifest,
                            (vib_run_key){problem, a, into->start}, section->arena,
                            section->document->error)) {
            return false;
        }
        if (trace->count > 0) {
            into->stray += excursion(trace);
            into->algorithms[into->count++] = a;
        }
    }
    return true;
}

/* The same length on both axes for the same distance, so that a ball is round. */
static void put_panel(vib_figure *figure, const char *title, const vib_plot_axis *contents)
{
    const vib_page page = vib_figure_page(figure);
    const double sides[2] = {page.panel_width, page.panel_height};
    vib_plot_axis window[2] = {contents[0], contents[1]};
    double unit = fmax((window[0].high - window[0].low) / sides[0],
                       (window[1].high - window[1].low) / sides[1]);
    unit = unit > 0 ? 1.15 * unit : 1 / sides[1];
    for (int axis = 0; axis < 2; axis++) {
        const double centre = (window[axis].low + window[axis].high) / 2;
        window[axis].low = centre - unit * sides[axis] / 2;
        window[axis].high = centre + unit * sides[axis] / 2;
        vib_figure_axis(figure, "xy"[axis], &window[axis]);
    }
    vib_figure_title(figure, "title", title);
    figure->panel++;
}

/* Around the iterates alone, a corner of X could pass for its shape. So a bounded X is shown whole,
 * beside a closer view where the iterates would be small in it. */
static void put_panels(vib_figure *figure, const vib_plot_axis near[2], const vib_outline *outline,
                       const vib_trace_point *start)
{
    vib_plot_axis whole[2] = {near[0], near[1]};
    double extent = 0;
    for (int i = 0; i < 2 * outline->count; i++) {
        vib_plot_axis_include(&whole[i % 2], outline->corners[i / 2][i % 2]);
        extent = fmax(extent, fabs(outline->corners[i / 2][i % 2] - outline->corners[0][i % 2]));
    }
    const bool bounded =
        extent < UNBOUNDED * fmax(1, hypot(start->value[VIB_X1], start->value[VIB_X2]));
    const double zoom = fmax(whole[0].high - whole[0].low, whole[1].high - whole[1].low) /
                        fmax(near[0].high - near[0].low, near[1].high - near[1].low);
    const bool both = bounded && zoom > 2;
    vib_figure_grid(figure, both ? 2 : 1, 2, both);
    figure->layout.height = PANEL_HEIGHT;
    put_panel(figure, both ? "all of X" : "", bounded ? whole : near);
    if (both) {
        put_panel(figure, "near the iterates", near);
    }
}

static void put_point(vib_figure *figure, const char *label, double iteration, double x1, double x2)
{
    vib_csv_put_int(&figure->csv, figure->series);
    vib_csv_put_text(&figure->csv, label);
    vib_csv_put_reals(&figure->csv, (const double[]){iteration, x1, x2}, 3);
    vib_csv_end_row(&figure->csv);
}

static void put_path(vib_figure *figure, const vib_section *section, int algorithm,
                     const vib_trace *trace, vib_plot_axis window[2])
{
    const char *label = section->results->algorithms[algorithm].label;
    vib_figure_series(
        figure, section->scores[algorithm].style,
        vib_phrase(section->arena, "%s%s",
                   vib_series_label(section->results, algorithm, VIB_ITER, section->arena),
                   excursion(trace) > 0 ? ", leaves X" : ""));
    for (const vib_trace_point *point = trace->points; point < trace->points + trace->count;
         point++) {
        put_point(figure, label, point->value[VIB_ITER], point->value[VIB_X1],
                  point->value[VIB_X2]);
        vib_plot_axis_include(&window[0], point->value[VIB_X1]);
        vib_plot_axis_include(&window[1], point->value[VIB_X2]);
    }
}

static bool draw(const vib_section *section, int problem, const paths *runs,
                 const vib_outline *outline)
{
    const vib_member *member = &section->results->problems[problem];
    vib_figure figure;
    if (!vib_figure_begin(&figure,
                          vib_phrase(section->arena, "iterates-%s", vib_base_name(member->label)),
                          section->document, section->arena)) {
        return false;
    }
    vib_csv_put_row(&figure.csv, (const char *[]){"series", "name", "iter", "x1", "x2", NULL});
    for (int i = 0; i < outline->count; i++) {
        put_point(&figure, "X", NAN, outline->corners[i][0], outline->corners[i][1]);
    }
    vib_plot_axis window[2] = {{.title = "$x_1$"}, {.title = "$x_2$"}};
    for (int i = 0; i < runs->count; i++) {
        put_path(&figure, section, runs->algorithms[i], &runs->traces[i], window);
    }
    put_panels(&figure, window, outline, runs->traces[0].points);
    vib_figure_number(&figure, "corners", outline->count);
    vib_figure_number(&figure, "start_x", runs->traces[0].points[0].value[VIB_X1]);
    vib_figure_number(&figure, "start_y", runs->traces[0].points[0].value[VIB_X2]);
    const char *label = vib_start_label(member, runs->start);
    const char *caption = vib_phrase(section->arena,
                                     "The iterates on %s from %s, the circled point, over X "
                                     "in grey. Of the traced starts, it is the one from which "
                                     "the methods stray farthest from X.%s",
                                     vib_member_label(member, section->arena),
                                     label ? vib_printable(label, section->arena)
                                           : vib_phrase(section->arena, "start %d", runs->start),
                                     vib_unstyled_note(section));
    return vib_figure_end(&figure, "iterates",
                          (vib_figure_entry){.topic = "Iterates",
                                             .caption = caption,
                                             .problem = vib_name_phrase(member, section->arena)});
}

static bool draw_problem(const vib_section *section, int problem)
{
    const vib_results *results = section->results;
    vib_outline outline;
    if (!vib_outline_read(&outline, results->folder, &results->problems[problem], section->arena,
                          section->document->error)) {
        return false;
    }
    paths chosen = {0};
    for (int start = 1; start <= results->manifest.traces && start <= MOST_STARTS_TRIED; start++) {
        paths runs = {.start = start};
        if (!read_paths(&runs, section, problem)) {
            return false;
        }
        if (runs.count > chosen.count ||
            (runs.count == chosen.count && runs.stray > chosen.stray)) {
            chosen = runs;
        }
    }
    if (chosen.count > 0 && outline.count == 0) {
        vib_omission(section, "There is no outline of X for %s, so its iterates are not drawn.",
                     vib_name_phrase(&results->problems[problem], section->arena));
    }
    return chosen.count == 0 || outline.count == 0 || draw(section, problem, &chosen, &outline);
}

static bool is_planar(const vib_section *section, int problem)
{
    return section->results->problems[problem].variables == 2 &&
           section->results->manifest.traces > 0;
}

bool vib_report_paths(const vib_section *section)
{
    return vib_draw_problems(section, "iterates", is_planar, draw_problem);
}
