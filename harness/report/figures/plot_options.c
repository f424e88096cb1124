/* From a request's options to a vib_plot. */
#include "core/base/number.h"
#include "core/base/suggest.h"
#include "harness/report/figures/plot.h"

#include <math.h>
#include <string.h>

typedef struct reading {
    vib_plot *plot;
    const vib_request *request;
    const vib_manifest *manifest;
    vib_arena *arena;
    vib_error *error;
} reading;

static bool refuse(const reading *in, const char *option, const char *cause)
{
    vib_fail(in->error, VIB_ERROR_INPUT, "%s", cause);
    return vib_request_fail(in->request, option, in->error);
}

/* NULL with an error if it has more than `most` items, or one of them twice. */
static const char **list_of(const reading *in, const char *option, int most)
{
    const char **items = vib_request_list(in->request, option, in->arena);
    bool valid = items || vib_fail_memory(in->error);
    for (int i = 0; items && valid && items[i]; i++) {
        valid =
            i < most || refuse(in, option, vib_phrase(in->arena, "takes at most %d values", most));
        for (int j = 0; valid && j < i; j++) {
            valid = strcmp(items[i], items[j]) != 0 ||
                    refuse(in, option, vib_phrase(in->arena, "'%.100s' is given twice", items[i]));
        }
    }
    return valid ? items : NULL;
}

static bool read_costs(const reading *in)
{
    vib_plot *plot = in->plot;
    const char **names = list_of(in, "x", VIB_MEASURE_COUNT);
    for (int i = 0; names && names[i]; i++) {
        plot->costs[plot->cost_count++] = vib_measure_named(names[i]);
        if (!vib_is_cost(plot->costs[i])) {
            char costs[VIB_NAMES_SIZE];
            return refuse(in, "x",
                          vib_phrase(in->arena, "'%.100s' is not %s", names[i],
                                     vib_quantity_names(vib_is_cost, costs)));
        }
    }
    plot->cost_count += plot->cost_count == 0;
    return names != NULL;
}

static bool read_quantities(const reading *in)
{
    vib_plot *plot = in->plot;
    const char **names = list_of(in, "y", VIB_MOST_PANELS);
    for (int i = 0; names && names[i]; i++) {
        plot->quantities[plot->quantity_count++] = vib_plotted_named(names[i], in->arena);
    }
    if (plot->quantity_count == 0) {
        plot->quantities[plot->quantity_count++] =
            vib_plotted_named(vib_about(in->manifest->stopping.stop)->key, in->arena);
    }
    return names != NULL;
}

static bool read_start(const reading *in)
{
    const char *text = vib_request_value(in->request, "starts", 0);
    const int traced = in->manifest->traces;
    if (traced == 0) {
        return refuse(in, "y",
                      "curves need traces, and this study keeps none; run it with --traces 10, or "
                      "ask for a --profile");
    }
    if (!text || strcmp(text, "median") == 0 || strcmp(text, "all") == 0) {
        in->plot->start = text && *text == 'a' ? VIB_EVERY_START : VIB_MEDIAN_OF_STARTS;
        return true;
    }
    return (vib_parse_int(text, "[1,inf)", &in->plot->start, NULL) && in->plot->start <= traced) ||
           refuse(in, "starts",
                  vib_phrase(in->arena,
                             "'%.100s' is not median, all, or a traced start from 1 to %d", text,
                             traced));
}

/* Curves take one, of any size, and draw it as a line. */
static bool read_tolerances(const reading *in)
{
    vib_plot *plot = in->plot;
    plot->tolerances[0] = plot->profile < 0 ? (double)NAN : vib_tightest(&in->manifest->stopping);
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
    const bool by_default_log = letter == 'x'
                                    ? in->plot->profile >= 0
                                    : in->plot->profile < 0 && in->plot->quantities->persists;
    return !(fmin(axis->limits[0], axis->limits[1]) < 1e-150) ||
           (axis->scale < 0 ? !by_default_log : axis->scale == 0) ||
           refuse(in, option,
                  vib_phrase(in->arena,
                             "the limits of a log axis are positive; for a linear one, give "
                             "--%c-scale linear",
                             letter));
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
            return refuse(in, "size",
                          vib_phrase(in->arena,
                                     "'%.100s' is no size such as 12x8cm, 3.4x2.5in or 240pt",
                                     text));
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
    plot->panels = row * (curves ? plot->problems.count : plot->tolerance_count);
    plot->columns = row > 1 && row <= 3 ? row : plot->panels == 4 ? 2 : 3;
    if (plot->panels > VIB_MOST_PANELS) {
        return refuse(in, "problem",
                      vib_phrase(in->arena,
                                 "%d panels are over the limit of %d; choose fewer problems",
                                 plot->panels, VIB_MOST_PANELS));
    }
    if (plot->algorithms.count > VIB_STYLE_COUNT) {
        return refuse(in, "algorithm",
                      vib_phrase(in->arena,
                                 "a figure can tell %d algorithms apart, not %d; choose fewer",
                                 VIB_STYLE_COUNT, plot->algorithms.count));
    }
    return !columns || vib_parse_int(columns, "[1,8]", &plot->columns, in->error) ||
           vib_request_fail(in->request, "panel-columns", in->error);
}

/* A flag on the command line, and true or false in a study. */
static bool read_letters(const reading *in)
{
    static const char *const answers[] = {"false", "true", NULL};
    const char *given = vib_request_value(in->request, "panel-letters", 0);
    int answer = given != NULL;
    const bool valid = !given || !*given ||
                       vib_request_word(in->request, "panel-letters", answers, &answer, in->error);
    in->plot->lettered = answer == 1;
    return valid;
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
           refuse(in, option,
                  vib_phrase(in->arena, "give one, or one for each %s: %d, not %d", each, count,
                             given));
}

static bool read_kind(const reading *in)
{
    static const char *const kinds[] = {"performance", "data", NULL};
    if (!vib_request_word(in->request, "profile", kinds, &in->plot->profile, in->error)) {
        return false;
    }
    if (in->plot->profile < 0) {
        return read_quantities(in) && read_start(in);
    }
    const char *option = vib_request_value(in->request, "y", 0) ? "y" : "starts";
    in->plot->quantity_count = 1;
    return !vib_request_value(in->request, option, 0) ||
           refuse(in, option,
                  "does not go with a profile, which counts all solved runs by the cost in --x");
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
           read_costs(&in) && read_kind(&in) && read_tolerances(&in) &&
           read_axis(&in, 'x', &plot->x) && read_axis(&in, 'y', &plot->y) && read_size(&in) &&
           read_panels(&in) && read_letters(&in) &&
           check_labels(&in, "x-label", plot->cost_count, "cost") &&
           check_labels(&in, "y-label", plot->quantity_count, "measure") &&
           check_labels(&in, "title", plot->panels, "panel") &&
           check_labels(&in, "caption", 1, "figure");
}

bool vib_plot_check(const vib_request *request, const vib_manifest *manifest, vib_arena *arena,
                    vib_error *error)
{
    vib_plot plot;
    if (!vib_plot_read(&plot, request, manifest, arena, error)) {
        return false;
    }
    /* A method may record any name, so only a near miss of a long one is taken for a slip. */
    for (int i = 0; plot.profile < 0 && i < plot.quantity_count; i++) {
        vib_suggestion suggestion = {.typed = plot.quantities[i].key};
        for (vib_measure known = 0; known < VIB_MEASURE_COUNT; known++) {
            vib_suggestion_offer(&suggestion, vib_about(known)->key);
        }
        if (suggestion.distance > 0 && suggestion.distance <= 4 && strlen(suggestion.typed) >= 7 &&
            !strstr(suggestion.nearest, suggestion.typed)) {
            vib_fail_unknown(error, "measure", &suggestion);
            return vib_request_fail(request, "y", error);
        }
    }
    return true;
}
