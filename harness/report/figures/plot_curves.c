/* Quantities of the traces against one another, or answers against their index. */
#include "harness/report/figures/chart.h"

#include <math.h>
#include <string.h>

enum { MOST_BANDS = 7 };

/* Whether some panel has several starts in this way. */
static bool any_panel_has(const vib_chart *all, int start)
{
    bool found = false;
    for (const vib_chart_panel *part = all->panels; part < all->panels + all->plot->panels;
         part++) {
        for (int i = 0; part->start == start && i < all->plot->algorithms.count; i++) {
            found |= part->bundles[i].count > 1;
        }
    }
    return found;
}

/* ", from Case I", where the panels do not say. */
static const char *starts_phrase(const vib_chart *all)
{
    vib_lines labels = {0};
    for (const vib_chart_panel *part = all->panels; part < all->panels + all->plot->panels;
         part++) {
        const char *label = vib_chart_start_of(all, part, all->plot->of_answers);
        if (!label) {
            return "";
        }
        vib_lines_add_new(&labels, all->arena, label);
    }
    return vib_phrase(all->arena, ", from %s%s", vib_list_phrase(&labels, all->arena),
                      labels.count > 1 ? " in turn" : "");
}

static const char *caption_of(const vib_chart *all, bool bands)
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

static bool end_chart(vib_chart *all)
{
    const vib_plot *plot = all->plot;
    vib_figure *figure = &all->figure;
    const int fields = sizeof(vib_drawn_curve) / sizeof(double);
    const bool thin = any_panel_has(all, VIB_EVERY_START);
    const bool bands = any_panel_has(all, VIB_MEDIAN_OF_STARTS) && figure->series <= MOST_BANDS;
    vib_figure_numbers(figure, "curves", (const double *)all->curves, fields * all->curve_count);
    vib_figure_number(figure, "bands", bands);
    vib_figure_number(figure, "line_width", thin || plot->bare ? 0.6 : 1.2);
    vib_figure_number(figure, "bare", plot->bare);
    vib_figure_number(figure, "tolerance", plot->tolerances[0]);
    return vib_plot_end(figure, plot, all->section, "curves", caption_of(all, bands));
}

static const char *title_of(const vib_chart *all, const vib_chart_panel *part, bool names_problem)
{
    const vib_plot *plot = all->plot;
    bool several = false;
    for (const vib_scene *scene = plot->scenes + 1; scene < plot->scenes + plot->scene_count;
         scene++) {
        several |= scene->problem == scene[-1].problem && scene->start != scene[-1].start;
    }
    const char *start = several || names_problem ? vib_chart_start_of(all, part, several) : NULL;
    return vib_phrase(all->arena, "%s%s%s%s%s",
                      names_problem ? plot->problems.labels[part->problem] : "",
                      names_problem && start ? ", " : "", start ? start : "",
                      part->only && (names_problem || start) ? ", " : "",
                      part->only ? plot->algorithms.labels[part->only - 1] : "");
}

bool vib_plot_curves(vib_plot *plot, const vib_section *section)
{
    const int64_t most_curves = (int64_t)plot->panels * plot->algorithms.count * VIB_MOST_TRACES;
    vib_chart all = {.plot = plot,
                     .section = section,
                     .arena = section->arena,
                     .panels = vib_alloc(section->arena, plot->panels, sizeof(vib_chart_panel)),
                     .curves = vib_alloc(section->arena, most_curves, sizeof(vib_drawn_curve))};
    if (!all.panels || !all.curves) {
        return vib_fail_memory(section->document->error);
    }
    for (int i = 0; i < plot->panels; i++) {
        vib_chart_plan_panel(&all, i);
    }
    const bool valid = vib_chart_read_pairs(&all) && (!all.replanned || vib_chart_read_pairs(&all));
    /* A preset asks for what only some methods have. */
    if (!valid || (plot->preset && all.starts == 0)) {
        return valid;
    }
    const bool titled =
        plot->problems.count > 1 ||
        strcmp(plot->problems.labels[0],
               section->results->all_problems.labels[plot->problems.members[0]]) != 0;
    if (!(plot->preset || vib_chart_check_coverage(&all)) ||
        !vib_plot_begin(&all.figure, plot, section, all.shown, titled || plot->scene_count > 1)) {
        return false;
    }
    for (vib_chart_panel *part = all.panels; part < all.panels + plot->panels; part++) {
        vib_chart_put_panel(&all, part, title_of(&all, part, titled));
    }
    return end_chart(&all);
}
