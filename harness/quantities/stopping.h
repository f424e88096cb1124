/* What ends a run: a tolerance on some quantity, or a budget, and the limits. It is plain data. */
#ifndef VIB_HARNESS_QUANTITIES_STOPPING_H
#define VIB_HARNESS_QUANTITIES_STOPPING_H

#include <vibench/arena.h>

#include "harness/quantities/quantities.h"

enum { VIB_MOST_TOLERANCES = 16, VIB_DEFAULT_MAX_ITER = 1000 };

#define VIB_OWN_PREFIX "own:"

typedef struct vib_stopping {
    vib_measure stop; /* VIB_MEASURE_COUNT for a problem's measure, or a method's own quantity */
    char stop_name[VIB_NAME_SIZE];          /* as --stop takes it */
    double tolerances[VIB_MOST_TOLERANCES]; /* the loosest first; a budget has no use for them */
    int tolerance_count;
    vib_measure budget_cost;
    double budget;     /* INFINITY for none */
    int max_iter;      /* −1 unless it was given: see vib_iteration_limit */
    double time_limit; /* INFINITY for none */
} vib_stopping;

typedef enum vib_ending {
    VIB_AT_A_SOLUTION, /* `solved` */
    VIB_BY_OWN_RULE,   /* `finished`, on the step length or a recorded quantity */
    VIB_AT_THE_BUDGET  /* `finished` */
} vib_ending;

/* Ψ ≤ 1e-10, without a time limit. */
vib_stopping vib_default_stopping(void);

vib_ending vib_ending_of(const vib_stopping *rule);
double vib_tightest(const vib_stopping *rule);

/* INT_MAX for a budget without max_iter. */
int vib_iteration_limit(const vib_stopping *rule);

/* The name of the stopping quantity, without VIB_OWN_PREFIX: the table's key if it is there. */
const char *vib_stop_key(const vib_stopping *rule);
bool vib_stops_on_recorded(const vib_stopping *rule);

/* The keys that are a part of the rule; ends with NULL. */
extern const char *const vib_stopping_keys[];

/* Sets one from text, as the option of that name takes it. */
bool vib_stopping_set(vib_stopping *rule, const char *key, const char *text, vib_error *error);

/* The reverse. It gives "" for a part that the rule does not use. */
const char *vib_stopping_text(const vib_stopping *rule, const char *key, vib_arena *arena);

/* Once all parts are set. Runs to a budget are not compared by what they chose to do or record, so
 * such a `stop` gives way to the natural residual. Fails if the time limit would come first. */
bool vib_stopping_settle(vib_stopping *rule, vib_error *error);

/* The first key in which two rules differ, or NULL. */
const char *vib_stopping_change(const vib_stopping *a, const vib_stopping *b, vib_arena *arena);

/* Fails for a `stop` that is neither in the table nor one of a problem's measures. */
bool vib_refuse_stop(const char *text, vib_error *error);

#endif
