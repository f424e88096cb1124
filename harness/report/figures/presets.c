/* The profiles and the figures of convergence that every report has, as plots. */
#include "harness/report/figures/plot.h"
#include "harness/report/figures/series.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* One panel, of all problems and algorithms. */
static vib_plot preset_of(const vib_results *results)
{
    static const vib_request no_options = {.place = ""};
    const vib_axis_options free_axis = {.scale = -1, .limits = {NAN, NAN}, .covers = {NAN, NAN}};
    return (vib_plot){.request = &no_options,
                      .problems = results->all_problems,
                      .algorithms = results->all_algorithms,
                      .preset = true,
                      .profile = -1,
                      .tolerances = {NAN},
                      .cost_count = 1,
                      .quantity_count = 1,
                      .tolerance_count = 1,
                      .x = free_axis,
                      .y = free_axis,
                      .panels = 1,
                      .columns = 1};
}

static bool draw_profile(vib_plot plot, const vib_section *section, vib_profile_kind kind,
                         vib_measure cost)
{
    const bool of_ratios = kind == VIB_PROFILE_OF_RATIOS;
    plot.profile = (int)kind;
    plot.costs[0] = vib_about(cost)->key;
    plot.entry = (vib_figure_entry){
        .name = vib_phrase(section->arena, "%sprofile-%s", of_ratios ? "" : "data-",
                           vib_about(cost)->key),
        .topic = "Profiles",
        .caption =
            vib_phrase(section->arena, "%s profile of %s. ", of_ratios ? "Performance" : "Data",
                       vib_criterion_words(section->results, cost, section->arena))};
    return vib_plot_profiles(&plot, section);
}

bool vib_report_profiles(const vib_section *section)
{
    const vib_rule *rule = &section->results->rule;
    if (vib_has_sign(rule->lead)) {
        vib_omission(section, "There are no profiles of the final %s, which may be negative.",
                     vib_quantity(section->results, rule->lead)->key);
        return true;
    }
    const vib_plot plot = preset_of(section->results);
    bool drawn = true;
    for (vib_profile_kind kind = 0; kind <= VIB_PROFILE_OF_BUDGETS; kind++) {
        for (const vib_measure *cost = rule->criteria; drawn && *cost != VIB_MEASURE_COUNT;
             cost++) {
            drawn = !section->results->measured[*cost] || draw_profile(plot, section, kind, *cost);
        }
    }
    return drawn;
}

/* `plot` has the problem and the algorithms. */
static bool draw_course(vib_plot plot, const vib_section *section, const vib_plotted *what,
                        double tol)
{
    vib_arena *arena = section->arena;
    const vib_member *problem = &section->results->problems[plot.problems.members[0]];
    plot.quantities[0] = what->key;
    plot.y.scale = what->is_measure || strcmp(what->key, "delta") == 0 ? 1 : -1;
    plot.tolerances[0] = tol;
    plot.y.covers[0] = what->is_measure ? tol / 10 : (double)NAN;
    if (what->spacing == VIB_SPACING_LINEAR) {
        plot.y.covers[0] = 0;
        plot.y.covers[1] = 1;
    }
    plot.entry = (vib_figure_entry){
        .name = vib_phrase(arena, "convergence-%s-%s", what->key, vib_base_name(problem->label)),
        .topic = "Convergence",
        .caption = vib_phrase(arena, "The course of %s%s.%s%s ",
                              islower((unsigned char)*what->title) ? "the " : "", what->title,
                              !isnan(tol) ? " The thin line is the tolerance." : "",
                              vib_unstyled_note(section)),
        .problem = vib_name_phrase(problem, arena)};
    return vib_plot_curves(&plot, section);
}

/* The stopping quantity, the referee's measure, t* and Δ, for the algorithms that have a style. */
static bool draw_convergence(const vib_section *section, int problem)
{
    const vib_results *results = section->results;
    const vib_rule *rule = &results->rules[problem];
    const vib_member *member = &results->problems[problem];
    const vib_measure drawn_ones[] = {rule->stop, rule->measure, VIB_T, VIB_DELTA};
    const int figures_before = section->document->figure_count;
    int styled[VIB_STYLE_COUNT];
    const char *labels[VIB_STYLE_COUNT];
    vib_plot plot = preset_of(results);
    plot.problems = (vib_subset){&problem, &results->all_problems.labels[problem], 1};
    plot.algorithms = (vib_subset){styled, labels, 0};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (section->scores[a].style != VIB_STYLE_GREY) {
            vib_subset_add(&plot.algorithms, &results->manifest.algorithms, a, section->arena);
        }
    }
    const int traced = (int)fmin(member->starts, results->manifest.traces);
    if (vib_has_listed_starts(member) && traced <= VIB_MOST_PANELS) {
        (void)vib_plot_add_starts(&plot, 0, traced);
    }
    plot.panels = plot.scene_count += plot.scene_count == 0;
    plot.columns = plot.panels == 4 ? 2 : 3;
    bool drawn = true;
    for (size_t i = 0; drawn && i < sizeof drawn_ones / sizeof *drawn_ones; i++) {
        const vib_plotted what =
            vib_plotted_named(vib_quantity(results, drawn_ones[i])->key, member, section->arena);
        drawn = (i > 0 && drawn_ones[i] == rule->stop) ||
                draw_course(plot, section, &what, i == 0 ? rule->tol : (double)NAN);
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
