#include "harness/report/figures/curves.h"

#include "harness/report/write/label.h"

#include <gsl/gsl_interp.h>
#include <math.h>

vib_plotted vib_plotted_named(const char *name, vib_arena *arena)
{
    const vib_measure quantity = vib_measure_named(name);
    if (!vib_is_in_traces(quantity)) {
        return (vib_plotted){.key = name,
                             .title = vib_label_literal(vib_printable(name, arena), arena),
                             .spacing = VIB_SPACING_LOG};
    }
    const vib_measure_info *about = vib_about(quantity);
    const bool is_measure = about->kind == VIB_KIND_MEASURE;
    return (vib_plotted){.key = about->key,
                         .title = about->words,
                         .spacing = is_measure || about->spans_decades ? VIB_SPACING_LOG
                                    : about->kind == VIB_KIND_COUNT    ? VIB_SPACING_WHOLE
                                                                       : VIB_SPACING_LINEAR,
                         .persists = is_measure};
}

bool vib_traces_read(vib_traces *traces, const vib_results *results, vib_run_key key,
                     vib_arena *arena, vib_error *error)
{
    const int last =
        key.start > 0 ? key.start : (int)fmin(results->manifest.traces, VIB_MOST_TRACES);
    traces->count = 0;
    for (key.start = key.start > 0 ? key.start : 1; key.start <= last; key.start++) {
        vib_trace *trace = &traces->items[traces->count];
        if (!vib_record_of(results, key.problem, key.algorithm, key.start)) {
            continue;
        }
        if (!vib_trace_read(trace, results->folder, &results->manifest, key, arena, error)) {
            return false;
        }
        traces->starts[traces->count] = key.start;
        traces->count += trace->count > 0;
    }
    return true;
}

static void note_name(const vib_trace *trace, const char *name, vib_lines *names, vib_arena *arena)
{
    const int column = vib_trace_column(trace, name);
    bool has_value = false;
    for (int i = 0; i < trace->count && !has_value; i++) {
        has_value = isfinite(vib_trace_value(&trace->points[i], column));
    }
    if (has_value && !vib_lines_have(names, name)) {
        vib_lines_add(names, arena, "%s", name);
    }
}

void vib_traces_list_names(const vib_traces *traces, vib_lines *names, vib_arena *arena)
{
    for (const vib_trace *trace = traces->items; trace < traces->items + traces->count; trace++) {
        for (vib_measure i = 0; i < VIB_MEASURE_COUNT; i++) { /* the costs last */
            note_name(trace, vib_about((VIB_PSI + i) % VIB_MEASURE_COUNT)->key, names, arena);
        }
        for (int i = 0; i < trace->recorded_count; i++) {
            note_name(trace, trace->recorded[i], names, arena);
        }
    }
}

static vib_curve curve_of(const vib_trace *trace, const char *cost, const char *key,
                          vib_arena *arena)
{
    const int across = vib_trace_column(trace, cost);
    const int up = vib_trace_column(trace, key);
    vib_curve curve = {.x = vib_alloc_reals(arena, trace->count),
                       .y = vib_alloc_reals(arena, trace->count)};
    for (int i = 0; curve.x && curve.y && i < trace->count; i++) {
        const double x = curve.x[curve.count] = vib_trace_value(&trace->points[i], across);
        const double y = curve.y[curve.count] = vib_trace_value(&trace->points[i], up);
        curve.count +=
            isfinite(x) && isfinite(y) && x >= (curve.count ? curve.x[curve.count - 1] : 0);
    }
    return curve;
}

double vib_curve_end(const vib_curve *curve)
{
    return curve->x[curve->count - 1];
}

vib_bundle vib_bundle_of(const vib_traces *traces, const char *cost, const vib_plotted *quantity,
                         vib_arena *arena)
{
    vib_bundle bundle = {.curves = vib_alloc(arena, traces->count, sizeof(vib_curve)),
                         .persists = quantity->persists};
    for (int i = 0; bundle.curves && i < traces->count; i++) {
        bundle.curves[bundle.count] = curve_of(&traces->items[i], cost, quantity->key, arena);
        bundle.curves[bundle.count].start = traces->starts[i];
        bundle.count += bundle.curves[bundle.count].count > 0;
    }
    /* The first to end of those by whose end more than half have ended. */
    for (int i = 0; i < bundle.count; i++) {
        const double end = vib_curve_end(&bundle.curves[i]);
        int ended = 0;
        for (int j = 0; j < bundle.count; j++) {
            ended += vib_curve_end(&bundle.curves[j]) <= end;
        }
        if (2 * ended > bundle.count && (!bundle.middle || end < vib_curve_end(bundle.middle))) {
            bundle.middle = &bundle.curves[i];
        }
    }
    return bundle;
}

/* Between two iterates, as the line between them on a log axis. */
static double value_at(const vib_curve *curve, double x, bool persists)
{
    if (x < curve->x[0] || x > vib_curve_end(curve)) {
        return persists ? curve->y[x < curve->x[0] ? 0 : curve->count - 1] : (double)NAN;
    }
    const size_t at = gsl_interp_bsearch(curve->x, x, 0, (size_t)curve->count);
    if (curve->x[at] == x) {
        return curve->y[at];
    }
    const double share = (x - curve->x[at]) / (curve->x[at + 1] - curve->x[at]);
    const double from = curve->y[at];
    const double to = curve->y[at + 1];
    return from > 0 && to > 0 ? pow(from, 1 - share) * pow(to, share) : from + share * (to - from);
}

vib_estimate vib_bundle_at(const vib_bundle *bundle, double x)
{
    double values[VIB_MOST_TRACES];
    int count = 0;
    for (int i = 0; i < bundle->count && x <= vib_curve_end(bundle->middle); i++) {
        values[count] = value_at(&bundle->curves[i], x, bundle->persists);
        count += isfinite(values[count]) != 0;
    }
    return vib_quartiles(values, count);
}
