#include "harness/report/figures/curves.h"

#include "harness/report/write/label.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

vib_plotted vib_plotted_as_recorded(const char *name, vib_arena *arena)
{
    return (vib_plotted){.key = name,
                         .title = vib_label_literal(vib_printable(name, arena), arena),
                         .spacing = VIB_SPACING_LOG};
}

vib_plotted vib_plotted_named(const char *name, const vib_member *problem, vib_arena *arena)
{
    const size_t prefix = strlen(VIB_REFEREE_PREFIX);
    const vib_measure quantity =
        vib_measure_named(strncmp(name, VIB_REFEREE_PREFIX, prefix) == 0 ? name + prefix : name);
    if (!vib_is_in_traces(quantity)) {
        vib_plotted own = vib_plotted_as_recorded(name, arena);
        for (int i = 0; problem && i < problem->measures.count; i++) {
            own.persists |= vib_same_name(problem->measures.items[i].name, name);
        }
        return own;
    }
    const vib_measure_info *about = vib_about(quantity);
    const bool is_measure = about->kind == VIB_KIND_MEASURE;
    return (vib_plotted){.key = about->key,
                         .title = about->words,
                         .spacing = is_measure || about->spans_decades ? VIB_SPACING_LOG
                                    : about->kind == VIB_KIND_COUNT    ? VIB_SPACING_WHOLE
                                                                       : VIB_SPACING_LINEAR,
                         .is_cost = vib_is_cost(quantity),
                         .is_measure = is_measure,
                         .is_referees = true,
                         .persists = is_measure || quantity == VIB_OBJECTIVE ||
                                     quantity == VIB_STEP_LENGTH};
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
    if (has_value) {
        vib_lines_add_new(names, arena, name);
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

/* A name may be given as it was recorded, or as runs.csv has it. */
static int recorded_column(const vib_trace *trace, const char *name)
{
    int column = -1;
    for (int i = 0; i < trace->recorded_count; i++) {
        char in_rows[VIB_NAME_SIZE];
        if (strcmp(trace->recorded[i], name) == 0 ||
            (column < 0 &&
             vib_same_name(vib_column_of_recorded(trace->recorded[i], in_rows), name))) {
            column = vib_trace_column(trace, trace->recorded[i]);
        }
    }
    return column;
}

bool vib_traces_recorded(const vib_traces *traces, const char *name)
{
    bool found = false;
    for (int i = 0; !found && i < traces->count; i++) {
        found = recorded_column(&traces->items[i], name) >= 0;
    }
    return found;
}

static int column_of(const vib_trace *trace, const vib_plotted *what)
{
    return what->is_referees ? (int)vib_measure_named(what->key)
                             : recorded_column(trace, what->key);
}

static vib_curve curve_of(const vib_trace *trace, const vib_plotted *cost,
                          const vib_plotted *quantity, vib_arena *arena)
{
    const int across = column_of(trace, cost);
    const int up = column_of(trace, quantity);
    vib_curve curve = {.x = vib_alloc_reals(arena, trace->count),
                       .y = vib_alloc_reals(arena, trace->count),
                       .end = cost->is_cost ? 0 : -HUGE_VAL};
    for (int i = 0; curve.x && curve.y && i < trace->count; i++) {
        const double x = curve.x[curve.count] = vib_trace_value(&trace->points[i], across);
        const double y = curve.y[curve.count] = vib_trace_value(&trace->points[i], up);
        if (isfinite(x) && isfinite(y) && (x >= curve.end || !cost->is_cost)) {
            curve.end = fmax(curve.end, x);
            curve.count++;
        }
    }
    return curve;
}

bool vib_bundle_of_answers(vib_bundle *bundle, const vib_results *results, vib_run_key key,
                           vib_arena *arena, vib_error *error)
{
    const int last =
        key.start > 0 ? key.start : (int)fmin(results->manifest.keep_x, VIB_MOST_TRACES);
    key.start = key.start > 0 ? key.start : 1;
    *bundle = (vib_bundle){.curves = vib_alloc(arena, last - key.start + 1, sizeof(vib_curve))};
    for (; bundle->curves && key.start <= last; key.start++) {
        vib_answer answer = {0};
        if (vib_record_of(results, key.problem, key.algorithm, key.start) &&
            !vib_answer_read(&answer, results->folder, &results->manifest, key, arena, error)) {
            return false;
        }
        vib_curve curve = {.x = vib_alloc_reals(arena, answer.count),
                           .y = answer.x,
                           .start = key.start,
                           .end = answer.count};
        for (int i = 0; curve.x && i < answer.count; i++) {
            curve.x[curve.count] = i + 1;
            curve.y[curve.count] = answer.x[i];
            curve.count += isfinite(answer.x[i]) != 0;
        }
        bundle->curves[bundle->count] = curve;
        bundle->count += curve.count > 0;
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}

vib_bundle vib_bundle_of(const vib_traces *traces, const vib_plotted *cost,
                         const vib_plotted *quantity, vib_arena *arena)
{
    vib_bundle bundle = {.curves = vib_alloc(arena, traces->count, sizeof(vib_curve)),
                         .persists = quantity->persists};
    for (int i = 0; bundle.curves && i < traces->count; i++) {
        bundle.curves[bundle.count] = curve_of(&traces->items[i], cost, quantity, arena);
        bundle.curves[bundle.count].start = traces->starts[i];
        bundle.count += bundle.curves[bundle.count].count > 0;
    }
    /* The first to end of those by whose end more than half have ended. */
    for (int i = 0; i < bundle.count; i++) {
        const double end = bundle.curves[i].end;
        int ended = 0;
        for (int j = 0; j < bundle.count; j++) {
            ended += bundle.curves[j].end <= end;
        }
        if (2 * ended > bundle.count && (!bundle.middle || end < bundle.middle->end)) {
            bundle.middle = &bundle.curves[i];
        }
    }
    return bundle;
}

/* Between two iterates, as the line between them on a log axis. */
static double value_at(const vib_curve *curve, double x, bool persists)
{
    if (x < curve->x[0] || x > curve->end) {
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
    for (int i = 0; i < bundle->count && x <= bundle->middle->end; i++) {
        values[count] = value_at(&bundle->curves[i], x, bundle->persists);
        count += isfinite(values[count]) != 0;
    }
    return vib_quartiles(values, count);
}
