/* Every number that a run yields, described once. Rows, traces, --stop, --help and the reports all
 * read this table, so a new quantity is a name here and an entry in table.c. */
#ifndef VIB_HARNESS_QUANTITIES_QUANTITIES_H
#define VIB_HARNESS_QUANTITIES_QUANTITIES_H

#include <vibench/algorithm.h>

#include "harness/quantities/notation.h"

typedef enum vib_measure {
    /* Every report compares these three costs. */
    VIB_ITER,
    VIB_NF,
    VIB_SECONDS,

    VIB_NJ,
    VIB_OUTSIDE,
    VIB_PROJECTIONS,
    VIB_PROJECTION_SECONDS,
    VIB_SAMPLES,
    VIB_EPOCHS,
    VIB_CPU_SECONDS,

    /* These six are in the order of vib_stop. */
    VIB_PSI,
    VIB_NATURAL_RESIDUAL,
    VIB_RELATIVE_RESIDUAL,
    VIB_GAP,
    VIB_DISTANCE,
    VIB_ERROR_ESTIMATE,

    VIB_GRAD_NORM,
    VIB_INFEASIBILITY,
    VIB_OBJECTIVE,
    VIB_STEP_LENGTH,
    VIB_FIRST_SECONDS,
    VIB_T_AVG,
    VIB_T,
    VIB_DELTA,
    VIB_X1,
    VIB_X2,
    VIB_MEASURE_COUNT
} vib_measure;

#define VIB_COST_COUNT VIB_NJ
#define VIB_ALL_COSTS VIB_PSI /* every cost stands before the measures */

/* A run whose `cpu_seconds` are below this share of its `seconds` has waited. */
#define VIB_LEAST_BUSY_SHARE 0.9

typedef enum vib_quantity_kind {
    VIB_KIND_COUNT,   /* a cost in whole numbers */
    VIB_KIND_AMOUNT,  /* any other cost */
    VIB_KIND_MEASURE, /* of a point: not negative, and 0 at a solution */
    VIB_KIND_VALUE    /* anything else */
} vib_quantity_kind;

typedef enum vib_kept { VIB_KEPT_IN_BOTH, VIB_KEPT_IN_ROWS, VIB_KEPT_IN_TRACES } vib_kept;

struct vib_assessment;

typedef struct vib_measure_info {
    const char *key;   /* its column */
    const char *title; /* in a table's head */
    const char *words; /* in a sentence, and on an axis */
    vib_quantity_kind kind;
    vib_notation notation;
    vib_kept kept;
    bool spans_decades; /* a value that may need a log axis, as a measure does */

    /* Of a cost. */
    size_t metered; /* its offset in a vib_meter */
    double shift;   /* the smallest amount that means anything */

    /* Of a point. Only `compute` is required, and the referee fills in a quantity without it. */
    double (*compute)(struct vib_assessment *self); /* NaN where it is undefined */
    const char *stop; /* its name for --stop, if a run can stop on it */
    const char *(*obstacle)(struct vib_assessment *self); /* why it does not apply, or NULL */
    bool (*needs_solver)(const vib_problem *problem);     /* and so may take long */
} vib_measure_info;

const vib_measure_info *vib_about(vib_measure quantity);

/* A hyphen and an underscore are the same. */
bool vib_same_name(const char *a, const char *b);

/* Whether a problem may give a measure this name: a plain one that the table lacks. */
bool vib_is_measure_name(const char *name);

/* By its key; VIB_MEASURE_COUNT if there is none. */
vib_measure vib_measure_named(const char *name);

typedef bool vib_quantity_test(vib_measure quantity);
vib_quantity_test vib_is_cost, vib_is_time, vib_can_stop, vib_is_in_rows, vib_is_in_traces;

/* The names of those that pass, as in "iter, nf or seconds". Returns `text`. */
enum { VIB_NAMES_SIZE = 32 * VIB_MEASURE_COUNT };
char *vib_quantity_names(vib_quantity_test *test, char text[VIB_NAMES_SIZE]);

/* Lists `first`, which ends with VIB_MEASURE_COUNT, and then the others that pass, so that a file's
 * columns keep their order as the table grows. Returns how many there are. */
int vib_quantities_from(const vib_measure *first, vib_quantity_test *test,
                        vib_measure all[VIB_MEASURE_COUNT]);

/* To and from the public names, where VIB_STOP_COUNT is any other quantity. */
vib_measure vib_quantity_of_stop(vib_stop stop);
vib_stop vib_stop_of_quantity(vib_measure quantity);

/* The quantities that a method or a problem brings by name, with their values at one iterate. */
enum { VIB_MOST_NAMED = 2 * VIB_MOST_RECORDED, VIB_NAME_SIZE = VIB_RECORDED_NAME_SIZE + 8 };

typedef struct vib_named {
    int count;
    double values[VIB_MOST_NAMED];
    char names[VIB_MOST_NAMED][VIB_NAME_SIZE];
} vib_named;

/* `count` if the name is not there. */
int vib_named_place(const vib_named *named, const char *name);

/* NaN if it is not there, even with a hyphen for an underscore. */
double vib_named_value(const vib_named *named, const char *name);

/* False if there is no room for the name. */
bool vib_named_set(vib_named *named, const char *name, double value);

/* Every quantity at one iterate, or at the end of a run; NaN where one does not apply. */
typedef struct vib_values {
    double of[VIB_MEASURE_COUNT];
    vib_named named;
} vib_values;

void vib_values_clear(vib_values *values);
double vib_value_named(const vib_values *values, const char *name);

#endif
