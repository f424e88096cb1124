/* The referee: it counts, keeps the clock, applies the stopping rule and checks the answer. */
#ifndef VIB_HARNESS_RUN_REFEREE_H
#define VIB_HARNESS_RUN_REFEREE_H

#include "harness/quantities/assessment.h"
#include "harness/store/rows/rows.h"
#include "harness/store/rows/trace.h"

typedef struct vib_rules {
    const vib_stopping *stopping;
    void (*observe)(void *observer, const vib_iterate *iterate); /* optional */
    void *observer;
    bool thins;           /* `observe` sees every iterate at first, then ever fewer, and the last */
    bool estimates_error; /* at the point returned */
} vib_rules;

/* A run so far. It is plain data, so that another process can conclude a run that was killed. */
typedef struct vib_progress {
    double began; /* by vib_now, before the referee's first work */
    vib_meter meter;
    int iterates; /* shown so far */
    int observed; /* the last one that `observe` saw, from 1 */
    vib_shown shown;
    vib_step step;  /* that led to the last */
    vib_meter last; /* at the last */
    double step_length, budget_spent, first_seconds;
    int free_iterations; /* since the budget was last drawn on */
    double t_sum;
    int t_count;
    vib_reached reached;
    vib_named recorded;
    bool stopped, returned;
    uint64_t last_shown; /* under a budget, once stopped: a hash of the x shown last */
    bool returned_another;
    bool began_late; /* it had done more than probe, and had left the start, when it first showed x
                      */
    bool ends_at_last; /* what followed the last iterate does not count, being past the budget */
    vib_status verdict, claim; /* the referee's once `stopped`, the method's once `returned` */
    char note[VIB_NOTE_SIZE];
} vib_progress;

/* For a caller that must tell a slow run from one that hangs, and keep what that one has done. */
typedef struct vib_watch {
    /* How many seconds the next stretch may take, and since when the referee has been at work, by
     * vib_now; NaN if it is the method's turn. */
    void (*heartbeat)(void *watcher, double seconds, double refereeing_since);
    /* With the start, after each iterate, and with the point returned. `w` has `length` entries. */
    void (*checkpoint)(void *watcher, const vib_progress *progress, const double *w, int length);
    void *watcher;
} vib_watch;

/* Fills what the row says of the run. `watch` and `w` may be NULL. */
void vib_referee_run(const vib_instance *instance, const vib_spec *algorithm,
                     const vib_rules *rules, const vib_watch *watch, double *w, vib_row *row);

/* The same for a run that was killed, from its last checkpoint, whose point is in `w`. */
void vib_referee_recover(const vib_instance *instance, const vib_rules *rules,
                         const vib_watch *watch, const vib_progress *progress, double *w,
                         vib_row *row);

#endif
