/* A quantity of the traces against a cost: the curve of each start, and their median. */
#ifndef VIB_HARNESS_REPORT_FIGURES_CURVES_H
#define VIB_HARNESS_REPORT_FIGURES_CURVES_H

#include "harness/report/data/results.h"
#include "harness/report/write/figure.h"
#include "harness/store/rows/trace.h"

enum { VIB_MOST_TRACES = 100 };

typedef struct vib_plotted {
    const char *key;   /* its column in a trace */
    const char *title; /* a label */
    vib_spacing spacing;
    bool persists; /* a measure of the iterate: a run that has ended keeps its last value */
} vib_plotted;

/* A name that the table lacks is one that a method recorded. */
vib_plotted vib_plotted_named(const char *name, vib_arena *arena);

/* One algorithm's traces on one problem. */
typedef struct vib_traces {
    vib_trace items[VIB_MOST_TRACES];
    int starts[VIB_MOST_TRACES];
    int count;
} vib_traces;

/* Of the one start in `key`, or of all if that is 0. */
bool vib_traces_read(vib_traces *traces, const vib_results *results, vib_run_key key,
                     vib_arena *arena, vib_error *error);

/* Adds to `names` those that the traces have values for. */
void vib_traces_list_names(const vib_traces *traces, vib_lines *names, vib_arena *arena);

/* The iterates of a run at which both cost and quantity are known. */
typedef struct vib_curve {
    double *x, *y;
    int count, start;
} vib_curve;

typedef struct vib_bundle {
    vib_curve *curves;
    int count;
    const vib_curve *middle; /* the run whose end is the median; NULL if there are no curves */
    bool persists;
} vib_bundle;

/* A failed allocation shows in the arena. */
vib_bundle vib_bundle_of(const vib_traces *traces, const char *cost, const vib_plotted *quantity,
                         vib_arena *arena);

double vib_curve_end(const vib_curve *curve);

/* The median and quartiles of the curves at x; NaN past the end of the middle one. */
vib_estimate vib_bundle_at(const vib_bundle *bundle, double x);

#endif
