/* The referee while a method runs: what it does with each iterate that it is shown. */
#ifndef VIB_HARNESS_RUN_ITERATES_H
#define VIB_HARNESS_RUN_ITERATES_H

#include "core/model/run.h"
#include "harness/run/referee.h"

typedef struct vib_referee {
    vib_run run; /* first, so that a method's calls find the rest */
    const vib_instance *instance;
    const vib_rules *rules;
    const vib_watch *watch;
    vib_arena *arena;
    vib_progress progress;
    vib_named pending; /* for the next iterate */
    vib_problem_copy copy;
    vib_rng *rng; /* once the method has asked for it */

    /* Two, so that a trace cannot change a row through a solver's warm start. */
    vib_assessment *judged, *traced;
    double next_observed, tracing_seconds;
    bool is_recovery;
} vib_referee;

extern const struct vib_referee_calls vib_referee_calls;

/* For the watch, if there is one. `refereeing_since` is as it takes that. */
void vib_referee_heartbeat(const vib_referee *ref, double refereeing_since);
void vib_referee_checkpoint(const vib_referee *ref, const double *w);

/* Ends the run with an error that the method cannot overwrite. The second does so if the model has
 * reported a fault. */
void vib_referee_disqualify(vib_referee *ref, const char *cause, const char *detail);
void vib_referee_check_model(vib_referee *ref);

/* For the point returned at `now`. Under a budget it gives way to the last iterate within that. A
 * method that counts iterations or tests the step length itself may return without showing its
 * last iterate, which then counts as one. */
void vib_referee_take_answer(vib_referee *ref, double *w, double now);

/* Reports the iterate that `judged` holds. */
void vib_referee_observe(vib_referee *ref);

#endif
