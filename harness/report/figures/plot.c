/* What the kinds of plot share, and the two ways in. */
#include "harness/report/figures/plot.h"

#include "core/base/number.h"
#include "harness/report/figures/series.h"
#include "harness/report/request/best.h"
#include "harness/report/write/terminal.h"

#include <math.h>
#include <string.h>

enum { SMALLEST_PANEL = 36 }; /* points */

static const char *label_of(const vib_plot *plot, const vib_section *section, int i)
{
    const vib_results *results = section->results;
    const int a = plot->algorithms.members[i];
    const char *label = plot->algorithms.labels[i];
    if (strcmp(label, results->all_algorithms.labels[a]) == 0) {
        label = vib_series_label(results, a, VIB_ITER, section->arena);
    }
    const char *marks = "";
    for (vib_measure cost = 0; vib_is_cost(cost); cost++) {
        const char *mark = plot->spent[cost] ? vib_mark(results, a, cost) : "";
        marks = strstr(marks, mark) ? marks : vib_phrase(section->arena, "%s%s", marks, mark);
    }
    return vib_phrase(section->arena, "%s%s", label, marks);
}

/* An algorithm has the same style in every plot of a study, if there are enough for all. */
int vib_plot_style(const vib_plot *plot, const vib_section *section, int i)
{
    const int a = plot->algorithms.members[i];
    if (plot->preset) {
        return section->scores[a].style;
    }
    return section->results->algorithm_count <= VIB_STYLE_COUNT ? a : i;
}

bool vib_plot_begin(vib_figure *figure, const vib_plot *plot, const vib_section *section,
                    const bool *shown, bool titled)
{
    vib_figure sketch = {.arena = section->arena, .layout = vib_one_panel()};
    int styles[VIB_STYLE_COUNT] = {0};
    for (int i = 0; i < plot->algorithms.count; i++) {
        const int style = vib_plot_style(plot, section, i);
        if (shown ? shown[i] : style != VIB_STYLE_GREY) {
            styles[sketch.legend.count] = style;
            vib_lines_add(&sketch.legend, section->arena, "%s", label_of(plot, section, i));
        }
    }
    const vib_lines labels = sketch.legend;
    sketch.legend.count = plot->bare ? 0 : labels.count;
    vib_figure_grid(&sketch, plot->panels, plot->columns,
                    titled || plot->lettered || vib_request_value(plot->request, "title", 0));
    if (plot->size[0] > 0) {
        sketch.layout.page_width = plot->size[0];
        sketch.layout.page_height = plot->size[1];
        sketch.layout.height = (int)fmax(60, 0.72 * vib_figure_page(&sketch).panel_width);
    }
    const vib_page page = vib_figure_page(&sketch);
    if (page.panel_width < SMALLEST_PANEL || page.panel_height < SMALLEST_PANEL) {
        vib_fail(section->document->error, VIB_ERROR_INPUT, "is too %s for %s and the legend",
                 page.panel_width < SMALLEST_PANEL ? "narrow" : "low",
                 vib_count_phrase(plot->panels, "panel", section->arena));
        return vib_request_fail(plot->request, "size", section->document->error);
    }
    if (!vib_figure_begin(figure, plot->entry.name, section->document, section->arena)) {
        return false;
    }
    figure->layout = sketch.layout;
    for (int i = 0; i < labels.count; i++) {
        vib_figure_series(figure, styles[i], plot->bare ? NULL : labels.lines[i]);
    }
    return true;
}

static const char *given_label(const vib_figure *figure, const vib_plot *plot, const char *option,
                               int index, const char *otherwise)
{
    const char *label = vib_request_value(plot->request, option, index);
    label = label ? label : vib_request_value(plot->request, option, 0);
    return label ? vib_printable(label, figure->arena) : otherwise;
}

/* After (z) comes (aa). */
static const char *lettered(const vib_figure *figure, const char *title)
{
    enum { LETTERS = 26 };
    const int place = figure->panel - 1;
    return vib_phrase(figure->arena, "(%s%c)%s%s", place < LETTERS ? "" : "a",
                      'a' + place % LETTERS, *title ? " " : "", title);
}

void vib_plot_panel(vib_figure *figure, const vib_plot *plot, const char *title, int cost,
                    vib_plot_axis x, int quantity, vib_plot_axis y)
{
    title = given_label(figure, plot, "title", figure->panel - 1, title);
    x.title = given_label(figure, plot, "x-label", cost, x.title);
    y.title = given_label(figure, plot, "y-label", quantity, y.title);
    x.limits = plot->x.limits;
    y.limits = plot->y.limits;
    vib_figure_title(figure, "title", plot->lettered ? lettered(figure, title) : title);
    vib_figure_axis(figure, 'x', &x);
    vib_figure_axis(figure, 'y', &y);
    figure->panel++;
}

bool vib_plot_end(vib_figure *figure, const vib_plot *plot, const vib_section *section,
                  const char *kind, const char *caption)
{
    vib_arena *arena = section->arena;
    vib_figure_entry entry = plot->entry;
    const char *own = vib_request_value(plot->request, "caption", 0);
    entry.caption =
        own ? vib_printable(own, arena) : vib_phrase(arena, "%s%s", entry.caption, caption);
    entry.caption = vib_phrase(arena, "%s%s", entry.caption,
                               vib_marks_notes(section->results, plot->spent, arena));
    const char *tuned =
        plot->preset && plot->profile >= 0
            ? ""
            : vib_tuning_note(section->results, &plot->problems, &plot->algorithms, arena);
    entry.caption = vib_phrase(arena, "%s%s", entry.caption, tuned);
    return vib_figure_end(figure, kind, entry);
}

static bool draw(const vib_section *study, const vib_request *request)
{
    vib_plot plot;
    vib_results chosen;
    vib_section view = *study;
    const vib_section *section = &view;
    view.results = &chosen;
    if (!vib_best_results(&chosen, study->results, request, study->arena, study->document->error) ||
        !vib_plot_read(&plot, request, &section->results->manifest, section->arena,
                       section->document->error)) {
        return false;
    }
    if (section->document->only_name) { /* a report warns of all its labels at once */
        vib_warn_of_labels(&section->document->omissions, &plot.problems, &plot.algorithms, request,
                           section->arena);
    }
    return (plot.profile < 0 ? vib_plot_curves : vib_plot_profiles)(&plot, section);
}

/* One that the folder lacks the data for, as a shard may, is no reason to go without the report. */
bool vib_report_requested_figures(const vib_section *section)
{
    const vib_requests *requests = &section->results->manifest.figures;
    vib_error *error = section->document->error;
    for (int i = 0; i < requests->count; i++) {
        const char *name = vib_request_value(&requests->items[i], "output", 0);
        if (name && !draw(section, &requests->items[i])) {
            if (error->code != VIB_ERROR_INPUT) {
                return false;
            }
            vib_omission(section, "The figure %s is not drawn: %s", name, error->message);
        }
    }
    return true;
}

bool vib_plot_build(const char *folder, const vib_request *request, const char *output,
                    FILE *messages, vib_arena *arena, vib_error *error)
{
    vib_results results;
    if (!vib_use_c_locale(arena, error) || !vib_results_load(&results, folder, arena, error)) {
        return false;
    }
    const vib_section section = {.results = &results,
                                 .document = vib_document_open_plain(output, NULL, arena, error),
                                 .arena = arena};
    if (!section.document || !draw(&section, request) || !vib_draw_figures(section.document, 1)) {
        return false;
    }
    vib_put_paragraphs(messages, &section.document->omissions);
    const char *caption = section.document->figure_count ? section.document->figures->caption : "";
    vib_put_paragraph(messages, "", vib_label_as(caption, VIB_MARKUP_PLAIN, arena));
    output = vib_phrase(arena, "%.*s%s", (int)(vib_base_name(output) - output), output,
                        section.document->only_name);
    const bool drawn = vib_path_exists(vib_phrase(arena, "%s.pdf", output));
    fprintf(messages, "Figure: %s%s.csv and .gp\n", output, drawn ? ".pdf, .svg, .png, " : "");
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}
