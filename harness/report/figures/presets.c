/* The profiles and the figures of convergence that every report has, as plots. */
#include "harness/report/figures/plot.h"
#include "harness/report/figures/series.h"

#include <ctype.h>
#include <math.h>

/* One panel, of all problems and algorithms. False without memory. */
static bool begin_preset(vib_plot *plot, const vib_section *section)
{
    static const vib_request no_options = {.place = ""};
    const vib_axis_options free_axis = {.scale = -1, .limits = {NAN, NAN}, .covers = {NAN, NAN}};
    *plot = (vib_plot){.request = &no_options,
                       .preset = true,
                       .profile = -1,
                       .costs = {VIB_ITER},
                       .tolerances = {section->results->rule.tol},
                       .cost_count = 1,
                       .quantity_count = 1,
                       .tolerance_count = 1,
                       .x = free_axis,
                       .y = free_axis,
                       .panels = 1,
                       .columns = 1};
    return vib_subset_all(&plot->problems, &section->results->manifest.problems, section->arena) &&
           vib_subset_all(&plot->algorithms, &section->results->manifest.algorithms,
                          section->arena);
}

static bool draw_profile(vib_plot *plot, const vib_section *section, vib_profile_kind kind,
                         vib_measure cost)
{
    const bool of_ratios = kind == VIB_PROFILE_OF_RATIOS;
    plot->profile = (int)kind;
    plot->costs[0] = cost;
    plot->entry = (vib_figure_entry){
        .name = vib_phrase(section->arena, "%sprofile-%s", of_ratios ? "" : "data-",
                           vib_about(cost)->key),
        .topic = "Profiles",
        .caption = vib_phrase(section->arena, "%s profile of %s. ",
                              of_ratios ? "Performance" : "Data", vib_about(cost)->words)};
    return vib_plot_profiles(plot, section);
}

bool vib_report_profiles(const vib_section *section)
{
    vib_plot plot;
    bool drawn = begin_preset(&plot, section);
    for (vib_profile_kind kind = 0; kind <= VIB_PROFILE_OF_BUDGETS; kind++) {
        for (vib_measure cost = 0; drawn && cost < VIB_COST_COUNT; cost++) {
            drawn = !section->results->measured[cost] || draw_profile(&plot, section, kind, cost);
        }
    }
    return drawn;
}

/* `plot` has the problem and the algorithms. */
static bool draw_course(vib_plot plot, const vib_section *section, const vib_plotted *what)
{
    vib_arena *arena = section->arena;
    const vib_member *problem = &section->results->problems[plot.problems.members[0]];
    plot.quantities[0] = *what;
    plot.y.scale = what->spacing == VIB_SPACING_LOG;
    if (what->persists) {
        plot.y.covers[0] = section->results->rule.tol / 10;
    } else {
        plot.tolerances[0] = NAN;
    }
    if (what->spacing == VIB_SPACING_LINEAR) {
        plot.y.covers[0] = 0;
        plot.y.covers[1] = 1;
    }
    plot.entry = (vib_figure_entry){
        .name = vib_phrase(arena, "convergence-%s-%s", what->key, vib_base_name(problem->label)),
        .topic = "Convergence",
        .caption = vib_phrase(
            arena, "The course of %s%s.%s%s ", islower((unsigned char)*what->title) ? "the " : "",
            vib_label_as(what->title, VIB_MARKUP_PLAIN, arena),
            what->persists ? " The thin line is the tolerance." : "", vib_unstyled_note(section)),
        .problem = vib_name_phrase(problem, arena)};
    return vib_plot_curves(&plot, section);
}

/* The stopping measure, t* and Δ by iteration, for the algorithms that have a style. */
static bool draw_convergence(const vib_section *section, int problem)
{
    const vib_results *results = section->results;
    const char *const keys[] = {vib_stop_key(results->rules[problem].stopping), "t", "delta", NULL};
    const int figures_before = section->document->figure_count;
    vib_plot plot;
    if (!begin_preset(&plot, section)) {
        return false;
    }
    plot.problems.count = plot.algorithms.count = 0;
    vib_subset_add(&plot.problems, &results->manifest.problems, problem, section->arena);
    for (int a = 0; a < results->algorithm_count; a++) {
        if (section->scores[a].style != VIB_STYLE_GREY) {
            vib_subset_add(&plot.algorithms, &results->manifest.algorithms, a, section->arena);
        }
    }
    bool drawn = true;
    for (const char *const *key = keys; drawn && *key; key++) {
        const vib_plotted what = vib_plotted_named(*key, section->arena);
        drawn = draw_course(plot, section, &what);
    }
    if (section->document->figure_count == figures_before) {
        vib_omission(section, "There are no traces of %s, and so no figures of its convergence.",
                     vib_name_phrase(&results->problems[problem], section->arena));
    }
    return drawn;
}

static bool is_traced(const vib_section *section, int problem)
{
    return section->results->problems[problem].fingerprint != 0;
}

bool vib_report_convergence(const vib_section *section)
{
    const vib_results *results = section->results;
    if (results->manifest.traces == 0 ||
        !vib_is_folder(vib_path(section->arena, results->folder, VIB_TRACES_FOLDER))) {
        vib_omission(section,
                     "The folder has no traces, and so no figures of convergence or iterates.");
        return true;
    }
    return vib_draw_problems(section, "convergence", is_traced, draw_convergence);
}
