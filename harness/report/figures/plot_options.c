/* From a request's options to a vib_plot. */
#include "core/base/number.h"
#include "harness/report/figures/plot.h"
#include "harness/report/request/best.h"

#include <math.h>
#include <string.h>

typedef struct reading {
    vib_plot *plot;
    const vib_request *request;
    const vib_manifest *manifest;
    vib_arena *arena;
    vib_error *error;
} reading;

VIB_PRINTF(3, 4) static bool refuse(const reading *in, const char *option, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *cause = vib_vformat(in->arena, format, values);
    va_end(values);
    vib_fail(in->error, VIB_ERROR_INPUT, "%s", cause ? cause : "");
    return vib_request_fail(in->request, option, in->error);
}

/* NULL with an error if it has more than `most` items, or one of them twice. */
static const char **list_of(const reading *in, const char *option, int most)
{
    const char **items = vib_request_list(in->request, option, in->arena);
    bool valid = items || vib_fail_memory(in->error);
    for (int i = 0; items && valid && items[i]; i++) {
        valid = i < most || refuse(in, option, "takes at most %d values", most);
        for (int j = 0; valid && j < i; j++) {
            valid = strcmp(items[i], items[j]) != 0 ||
                    refuse(in, option, "'%.100s' is given twice", items[i]);
        }
    }
    return valid ? items : NULL;
}

static bool read_names(const reading *in, const char *option, const char **into, int *count)
{
    const char **names = list_of(in, option, VIB_MOST_PANELS);
    for (; names && names[*count]; ++*count) {
        into[*count] = names[*count];
    }
    *count += *count == 0;
    return names != NULL;
}

static const vib_stopping *stopping_at(const reading *in, int place)
{
    const vib_subset *problems = &in->plot->problems;
    return place < problems->count ? vib_stopping_on(in->manifest, problems->members[place])
                                   : &in->manifest->stopping;
}

static bool has_plugin(const vib_member_list *list)
{
    bool found = false;
    for (int i = 0; i < list->count; i++) {
        found |= *list->members[i].plugin != '\0';
    }
    return found;
}

/* In a study that keeps no answers, a plug-in may have recorded something of that name. */
static bool read_answers(const reading *in)
{
    vib_plot *plot = in->plot;
    bool named = false;
    for (int i = 0; i < plot->quantity_count; i++) {
        named |= plot->quantities[i] && strcmp(plot->quantities[i], VIB_ANSWER) == 0;
    }
    if (!named || in->manifest->keep_x == 0) {
        return !named || (in->manifest->traces > 0 && has_plugin(&in->manifest->algorithms)) ||
               refuse(in, "y", VIB_NO_ANSWERS);
    }
    plot->of_answers = true;
    return (plot->quantity_count == 1 && !plot->costs[0]) ||
           refuse(in, "y",
                  "x is drawn against its index, and so goes with no other --y and no --x");
}

bool vib_plot_add_starts(vib_plot *plot, int place, int starts)
{
    for (int start = 1; start <= starts && plot->scene_count < VIB_MOST_PANELS; start++) {
        plot->scenes[plot->scene_count++] = (vib_scene){.problem = place, .start = start};
        if (start == starts) {
            return true;
        }
    }
    return false;
}

static bool refuse_start(const reading *in, const char *text, int kept)
{
    return refuse(in, "starts",
                  "'%.100s' is not median, all, each, or the label or number of a %s "
                  "start from 1 to %d; run the study again with a larger %s for more",
                  text, in->plot->of_answers ? "kept" : "traced", kept,
                  in->plot->of_answers ? "--keep-x" : "--traces");
}

/* Runs have a median only against a cost. */
static bool has_median(const vib_plot *plot)
{
    bool all_costs = !plot->of_answers;
    for (int i = 0; i < plot->cost_count; i++) {
        all_costs &= !plot->costs[i] || vib_is_cost(vib_measure_named(plot->costs[i]));
    }
    return all_costs;
}

/* Adds none for a problem that lacks the start. Listed starts are cases, which no median should
 * mix. */
static bool add_scenes(const reading *in, int place, const char *text, int kept)
{
    vib_plot *plot = in->plot;
    const vib_member *problem = &in->manifest->problems.members[plot->problems.members[place]];
    int start = plot->of_answers ? 1 : has_median(plot) ? VIB_MEDIAN_OF_STARTS : VIB_EVERY_START;
    if (text ? strcmp(text, "each") == 0 : vib_has_listed_starts(problem)) {
        return vib_plot_add_starts(plot, place, problem->starts < kept ? problem->starts : kept);
    }
    if (text && (strcmp(text, "median") == 0 || strcmp(text, "all") == 0)) {
        start = *text == 'a' ? VIB_EVERY_START : VIB_MEDIAN_OF_STARTS;
    } else if (text) {
        start = vib_start_named(problem, text);
        if ((start == 0 && !vib_parse_int(text, "[1,inf)", &start, NULL)) || start > kept) {
            return true;
        }
    }
    if (plot->scene_count == VIB_MOST_PANELS) {
        return false;
    }
    plot->scenes[plot->scene_count++] = (vib_scene){.problem = place, .start = start};
    return true;
}

static bool read_scenes(const reading *in)
{
    vib_plot *plot = in->plot;
    const char *text = vib_request_value(in->request, "starts", 0);
    const int kept = plot->of_answers ? in->manifest->keep_x : in->manifest->traces;
    if (kept == 0) {
        return refuse(in, "y",
                      "curves need traces, and this study keeps none; run it with --traces 10, or "
                      "ask for a --profile");
    }
    if (text && strcmp(text, "median") == 0 && !has_median(plot)) {
        return refuse(in, "starts",
                      "runs have a median only against a cost; choose all, each or one start");
    }
    for (int i = 0; i < plot->problems.count; i++) {
        if (!add_scenes(in, i, text, kept)) {
            return refuse(in, "problem",
                          "the panels are over the limit of %d; choose fewer problems or starts",
                          VIB_MOST_PANELS);
        }
    }
    return plot->scene_count > 0 || refuse_start(in, text ? text : "median", kept);
}

/* Gives each algorithm its own panels if that is asked for, or if long answers would hide one
 * another and there is room. */
static bool read_curves(const reading *in)
{
    enum { LONGEST_OVERLAID = 20 };
    static const char *const ways[] = {"together", "apart", NULL};
    vib_plot *plot = in->plot;
    int apart = -1;
    if (!vib_request_word(in->request, "curves", ways, &apart, in->error)) {
        return false;
    }
    vib_scene scenes[VIB_MOST_PANELS];
    int count = 0;
    bool are_long = false;
    for (int i = 0; i < plot->scene_count; i++) {
        vib_scene scene = plot->scenes[i];
        const int p = plot->problems.members[scene.problem];
        are_long |=
            plot->of_answers && in->manifest->problems.members[p].variables > LONGEST_OVERLAID;
        for (scene.only = 1; scene.only <= plot->algorithms.count; scene.only++) {
            if (vib_manifest_pairs(in->manifest, p, plot->algorithms.members[scene.only - 1]) &&
                count++ < VIB_MOST_PANELS) {
                scenes[count - 1] = scene;
            }
        }
    }
    if (count > VIB_MOST_PANELS) {
        return apart < 1 || refuse(in, "curves",
                                   "%d panels are over the limit of %d; choose fewer "
                                   "problems, starts or algorithms",
                                   count, VIB_MOST_PANELS);
    }
    if (count > 0 && plot->algorithms.count > 1 && (apart < 0 ? are_long : apart == 1)) {
        memcpy(plot->scenes, scenes, (size_t)count * sizeof *scenes);
        plot->scene_count = count;
        plot->bare = plot->of_answers;
    }
    return true;
}

/* A profile pools its problems, whose runs must therefore end alike. */
static bool check_profile(const reading *in)
{
    const vib_plot *plot = in->plot;
    const vib_stopping *first = stopping_at(in, 0);
    const bool budgeted = vib_ending_of(first) == VIB_AT_THE_BUDGET;
    for (int i = 1; i < plot->problems.count; i++) {
        const vib_stopping *other = stopping_at(in, i);
        if (vib_ending_of(other) != vib_ending_of(first) ||
            (budgeted && !vib_same_name(other->stop_name, first->stop_name))) {
            return refuse(in, "profile",
                          "%s and %s are not judged alike, and so have no profile "
                          "together; choose with -p",
                          plot->problems.labels[0], plot->problems.labels[i]);
        }
    }
    if (budgeted && first->stop == VIB_MEASURE_COUNT) {
        return refuse(in, "profile",
                      "under a budget it is of the final measure, and %s may be "
                      "negative, and so has none",
                      first->stop_name);
    }
    for (int i = 0; i < plot->cost_count && plot->costs[i]; i++) {
        char costs[VIB_NAMES_SIZE];
        const vib_measure given = vib_measure_named(plot->costs[i]);
        if (budgeted && given != first->stop) {
            return refuse(in, "x", "under a budget a profile is of the final %s; leave out --x",
                          first->stop_name);
        }
        if (!budgeted && !vib_is_cost(given)) {
            return refuse(in, "x", "'%.100s' is not %s", plot->costs[i],
                          vib_quantity_names(vib_is_cost, costs));
        }
    }
    return true;
}

/* Curves take one, of any size, and draw it as a line. */
static bool read_tolerances(const reading *in)
{
    vib_plot *plot = in->plot;
    plot->tolerances[0] = NAN;
    if (plot->profile >= 0) {
        int given;
        const bool valid = vib_tolerances_read(plot->tolerances, &given, in->request, in->manifest,
                                               &plot->problems, in->arena, in->error);
        plot->tolerance_count = given > 0 ? given : 1;
        return valid;
    }
    const char **items = list_of(in, "tol", 1);
    plot->tolerance_count = 1;
    return items && (!*items || vib_parse_real(*items, "[0,inf)", plot->tolerances, in->error) ||
                     vib_request_fail(in->request, "tol", in->error));
}

static bool read_axis(const reading *in, char letter, vib_axis_options *axis)
{
    static const char *const scales[] = {"linear", "log", NULL};
    const char *option = vib_phrase(in->arena, "%c-limits", letter);
    const char **ends = vib_request_list(in->request, option, in->arena);
    *axis = (vib_axis_options){.scale = -1, .limits = {NAN, NAN}, .covers = {NAN, NAN}};
    if (!ends) {
        return vib_fail_memory(in->error);
    }
    if (ends[0] && (!ends[1] || ends[2])) {
        return refuse(in, option, "takes LOW,HIGH, either of which may be auto");
    }
    for (int i = 0; ends[0] && i < 2; i++) {
        if (*ends[i] && strcmp(ends[i], "auto") != 0 &&
            !vib_parse_real(ends[i], "[-1e150,1e150]", &axis->limits[i], in->error)) {
            return vib_request_fail(in->request, option, in->error);
        }
    }
    if (axis->limits[1] - axis->limits[0] <= 1e-7 * fabs(axis->limits[0])) {
        return refuse(in, option,
                      "the lower limit comes first, and must be clearly below the upper");
    }
    if (!vib_request_word(in->request, vib_phrase(in->arena, "%c-scale", letter), scales,
                          &axis->scale, in->error)) {
        return false;
    }
    const vib_plot *plot = in->plot;
    const char *usual = letter == 'x' ? "iter" : vib_stop_key(stopping_at(in, 0));
    const char *name = letter == 'x' ? plot->costs[0] : plot->quantities[0];
    const bool by_default_log =
        plot->profile >= 0 ? letter == 'x'
                           : vib_plotted_named(name ? name : usual, NULL, in->arena).is_measure;
    return !(fmin(axis->limits[0], axis->limits[1]) < 1e-150) ||
           (axis->scale < 0 ? !by_default_log : axis->scale == 0) ||
           refuse(in, option,
                  "the limits of a log axis are positive; for a linear one, give "
                  "--%c-scale linear",
                  letter);
}

/* WIDTHxHEIGHT or WIDTH, and a unit after each number or after the last. */
static bool read_size(const reading *in)
{
    static const struct {
        const char *name;
        double points;
    } units[] = {{"in", 72}, {"cm", 72 / 2.54}, {"mm", 7.2 / 2.54}, {"pt", 1}};
    const char *text = vib_request_value(in->request, "size", 0);
    char *second = text ? vib_format(in->arena, "%s", text) : NULL;
    char *const parts[2] = {strsep(&second, "xX"), second};
    double unit = NAN;
    for (int i = parts[1] ? 1 : 0; parts[0] && i >= 0; i--) {
        for (size_t u = 0; u < sizeof units / sizeof *units; u++) {
            char *name = strstr(parts[i], units[u].name);
            if (name && !name[2 + strspn(name + 2, " ")]) {
                unit = units[u].points;
                *name = '\0';
            }
        }
        double *size = &in->plot->size[i];
        if (!vib_read_real(parts[i], size) || isnan(unit)) {
            return refuse(in, "size", "'%.100s' is no size such as 12x8cm, 3.4x2.5in or 240pt",
                          text);
        }
        *size *= unit;
        if (!(*size >= 72 && *size <= 40 * 72)) {
            return refuse(in, "size", "each side must be from 1 to 40 inches");
        }
    }
    return true;
}

static bool read_panels(const reading *in)
{
    vib_plot *plot = in->plot;
    const bool curves = plot->profile < 0;
    const int row = plot->cost_count * (curves ? plot->quantity_count : 1);
    const char *columns = vib_request_value(in->request, "panel-columns", 0);
    plot->panels = row * (curves ? plot->scene_count : plot->tolerance_count);
    plot->columns = row > 1 && row <= 3 ? row : plot->panels == 4 ? 2 : 3;
    if (plot->panels > VIB_MOST_PANELS) {
        return refuse(in, "problem", "%d panels are over the limit of %d; choose fewer problems",
                      plot->panels, VIB_MOST_PANELS);
    }
    if (plot->algorithms.count > VIB_STYLE_COUNT) {
        return refuse(in, "algorithm",
                      "a figure can tell %d algorithms apart, not %d; choose fewer",
                      VIB_STYLE_COUNT, plot->algorithms.count);
    }
    return !columns || vib_parse_int(columns, "[1,8]", &plot->columns, in->error) ||
           vib_request_fail(in->request, "panel-columns", in->error);
}

/* An option that is given once for all of something, or once for each. */
static bool check_labels(const reading *in, const char *option, int count, const char *each)
{
    int given = 0;
    for (const char *label; (label = vib_request_value(in->request, option, given)); given++) {
        if (!vib_label_check(vib_printable(label, in->arena), in->error)) {
            return vib_request_fail(in->request, option, in->error);
        }
    }
    return given <= 1 || given == count ||
           refuse(in, option, "give one, or one for each %s: %d, not %d", each, count, given);
}

static bool read_kind(const reading *in)
{
    static const char *const kinds[] = {"performance", "data", NULL};
    if (!vib_request_word(in->request, "profile", kinds, &in->plot->profile, in->error)) {
        return false;
    }
    if (in->plot->profile < 0) {
        return read_names(in, "y", in->plot->quantities, &in->plot->quantity_count) &&
               read_answers(in) && read_scenes(in) && read_curves(in);
    }
    const char *option = vib_request_value(in->request, "y", 0)        ? "y"
                         : vib_request_value(in->request, "curves", 0) ? "curves"
                                                                       : "starts";
    in->plot->quantity_count = 1;
    return vib_request_value(in->request, option, 0)
               ? refuse(
                     in, option,
                     "does not go with a profile, which counts all solved runs by the cost in --x")
               : check_profile(in);
}

bool vib_plot_read(vib_plot *plot, const vib_request *request, const vib_manifest *manifest,
                   vib_arena *arena, vib_error *error)
{
    const reading in = {plot, request, manifest, arena, error};
    *plot = (vib_plot){.request = request,
                       .entry = {.name = vib_request_value(request, "output", 0),
                                 .topic = "Requested",
                                 .caption = "",
                                 .leads = true},
                       .profile = -1};
    return vib_subsets_read(&plot->problems, &plot->algorithms, request, manifest, arena, error) &&
           read_names(&in, "x", plot->costs, &plot->cost_count) && read_kind(&in) &&
           read_tolerances(&in) && read_axis(&in, 'x', &plot->x) && read_axis(&in, 'y', &plot->y) &&
           read_size(&in) && read_panels(&in) &&
           vib_flag_read(&plot->lettered, request, "panel-letters", error) &&
           check_labels(&in, "x-label", plot->cost_count, "cost") &&
           check_labels(&in, "y-label", plot->quantity_count, "measure") &&
           check_labels(&in, "title", plot->panels, "panel") &&
           check_labels(&in, "caption", 1, "figure");
}

bool vib_plot_check(const vib_request *request, const vib_manifest *manifest, vib_arena *arena,
                    vib_error *error)
{
    vib_plot plot;
    vib_manifest view;
    if (!vib_best_manifest(&view, manifest, request, arena, error) ||
        !vib_plot_read(&plot, request, &view, arena, error)) {
        return false;
    }
    for (int i = 0; i < plot.cost_count + plot.quantity_count; i++) {
        const char *name =
            i < plot.cost_count ? plot.costs[i] : plot.quantities[i - plot.cost_count];
        if (name && !vib_check_quantity_name(name, "measure", manifest, error)) {
            return vib_request_fail(request, i < plot.cost_count ? "x" : "y", error);
        }
    }
    return true;
}
