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
    bool is_cost;     /* it never falls, so that runs have a median against it */
    bool is_measure;  /* it is 0 at a solution, and nowhere negative */
    bool is_referees; /* and so never what a method recorded under the same name */
    bool persists;    /* of the iterate alone: a run that has ended keeps its last value */
} vib_plotted;

/* A name that the table lacks is one of the problem's measures, or one that a method recorded.
 * `problem` may be NULL. */
vib_plotted vib_plotted_named(const char *name, const vib_member *problem, vib_arena *arena);

vib_plotted vib_plotted_as_recorded(const char *name, vib_arena *arena);

/* One algorithm's traces on one problem. */
typedef struct vib_traces {
    vib_trace items[VIB_MOST_TRACES];
    int starts[VIB_MOST_TRACES];
    int count;
} vib_traces;

/* Of the one start in `key`, or of all if that is 0. */
bool vib_traces_read(vib_traces *traces, const vib_results *results, vib_run_key key,
                     vib_arena *arena, vib_error *error);

bool vib_traces_recorded(const vib_traces *traces, const char *name);

/* Adds to `names` those that the traces have values for. */
void vib_traces_list_names(const vib_traces *traces, vib_lines *names, vib_arena *arena);

/* The iterates of a run at which both cost and quantity are known. */
typedef struct vib_curve {
    double *x, *y;
    int count, start;
    double end; /* its largest x */
} vib_curve;

typedef struct vib_bundle {
    vib_curve *curves;
    int count;
    const vib_curve *middle; /* the run whose end is the median; NULL if there are no curves */
    bool persists;
} vib_bundle;

/* The kept answers, as traces of the quantity VIB_ANSWER against VIB_ANSWER_INDEX would be. */
#define VIB_ANSWER "x"
#define VIB_ANSWER_INDEX "index"
bool vib_bundle_of_answers(vib_bundle *bundle, const vib_results *results, vib_run_key key,
                           vib_arena *arena, vib_error *error);

/* A failed allocation shows in the arena. */
vib_bundle vib_bundle_of(const vib_traces *traces, const vib_plotted *cost,
                         const vib_plotted *quantity, vib_arena *arena);

/* The median and quartiles of the curves at x; NaN past the end of the middle one. */
vib_estimate vib_bundle_at(const vib_bundle *bundle, double x);

#endif
