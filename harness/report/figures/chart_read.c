/* What each panel shows, and its curves from the traces. */
#include "harness/report/figures/chart.h"

#include <math.h>
#include <string.h>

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

void vib_chart_plan_panel(vib_chart *all, int index)
{
    vib_plot *plot = all->plot;
    const vib_results *results = all->section->results;
    const vib_scene *scene = &plot->scenes[index / (plot->quantity_count * plot->cost_count)];
    const int problem = plot->problems.members[scene->problem];
    vib_chart_panel *part = &all->panels[index];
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
static void prefer_recorded(vib_chart *all, const vib_traces *traces)
{
    for (vib_chart_panel *part = all->panels; part < all->panels + all->plot->panels; part++) {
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

static bool belongs_in(const vib_chart *all, const vib_chart_panel *part, int algorithm)
{
    return (part->only == 0 || part->only == algorithm + 1) &&
           vib_manifest_pairs(&all->section->results->manifest,
                              all->plot->problems.members[part->problem],
                              all->plot->algorithms.members[algorithm]);
}

static bool read_pair(vib_chart *all, int scene, int algorithm, vib_arena *scratch)
{
    const vib_plot *plot = all->plot;
    const vib_results *results = all->section->results;
    vib_error *error = all->section->document->error;
    const int row = plot->quantity_count * plot->cost_count;
    vib_chart_panel *first = &all->panels[scene * row];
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
    for (vib_chart_panel *part = first; part < first + row; part++) {
        vib_bundle *bundle = &part->bundles[algorithm];
        *bundle = plot->of_answers ? *bundle
                                   : vib_bundle_of(traces, &part->across, &part->up, all->arena);
        all->shown[algorithm] |= bundle->count > 0;
        all->starts = bundle->count > all->starts ? bundle->count : all->starts;
    }
    return true;
}

bool vib_chart_read_pairs(vib_chart *all)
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

const char *vib_chart_start_of(const vib_chart *all, const vib_chart_panel *part, bool numbered)
{
    const int problem = all->plot->problems.members[part->problem];
    const char *label = vib_start_label(&all->section->results->problems[problem], part->start);
    return label                         ? vib_printable(label, all->arena)
           : numbered && part->start > 0 ? vib_phrase(all->arena, "start %d", part->start)
                                         : NULL;
}

static bool refuse_quantity(const vib_chart *all, const vib_chart_panel *part)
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

bool vib_chart_check_coverage(const vib_chart *all)
{
    const vib_plot *plot = all->plot;
    const int row = plot->quantity_count * plot->cost_count;
    vib_lines said = {0};
    for (const vib_chart_panel *first = all->panels; first < all->panels + row; first++) {
        vib_lines missing = {0};
        bool any_curve = false;
        const char *key = first->up.key;
        for (const vib_chart_panel *part = first; part < all->panels + plot->panels; part += row) {
            const char *start = vib_chart_start_of(all, part, false);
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
        if (missing.count > 0 && vib_lines_add_new(&said, all->arena, what)) {
            vib_omission(all->section, "There is no curve of %s.", what);
        }
    }
    return true;
}
