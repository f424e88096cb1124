/* Numbered tasks in worker processes, so that a task which crashes, exits, hangs or eats memory
 * costs that task alone. No worker outlives vib_pool_run, nor a caller that is killed. */
#ifndef VIB_HARNESS_POOL_POOL_H
#define VIB_HARNESS_POOL_POOL_H

#include <vibench/algorithm.h>

#include <signal.h>
#include <stdio.h>

typedef struct vib_worker vib_worker;

typedef struct vib_pool_limits {
    int workers;
    double memory;       /* gigabytes for one worker; INFINITY for the machine's */
    double total_memory; /* gigabytes for all; 0 for three quarters of the machine's */
    const volatile sig_atomic_t *stop; /* optional: once it is set, the pool ends early */
} vib_pool_limits;

/* A callback that returns false ends the whole job with its error. */
typedef struct vib_job {
    int task_count;
    void *context; /* each worker has its own copy of what this points to */

    /* In a worker: does a task and writes its answer. */
    bool (*work)(void *context, int task, vib_worker *worker, FILE *answer, vib_error *error);

    /* Optional, in the caller: one of these for each task. The `status` is VIB_CRASHED or
     * VIB_TIME_LIMIT. */
    bool (*receive)(void *context, int task, const char *answer, size_t length, vib_error *error);
    bool (*lose)(void *context, int task, vib_status status, const char *why, vib_error *error);

    /* Optional, in the caller: after each batch of answers, and several times a second. */
    bool (*tick)(void *context, vib_error *error);
} vib_job;

bool vib_pool_run(const vib_job *job, const vib_pool_limits *limits, vib_error *error);

/* Has the worker killed unless its task ends, or this is called again, within `seconds`. */
void vib_worker_allow(vib_worker *worker, double seconds);

/* Says that an earlier task may have damaged this process: if it dies during the current task,
 * that gets a second chance in a fresh one. */
void vib_worker_suspect(vib_worker *worker);

/* At least `size` bytes that outlive the process. They keep their contents as they grow, but may
 * move. NULL without memory. */
void *vib_worker_memory(vib_worker *worker, size_t size);

/* Says that those bytes are worth an answer. If the task is then lost, a fresh worker is given it
 * once more, to make that answer. That worker may make the same offer. */
void vib_worker_offer_recovery(vib_worker *worker);

typedef struct vib_loss {
    vib_status status; /* as `lose` would be told */
    char why[VIB_NOTE_SIZE];
    double when; /* by vib_now */
    double cpu;  /* the worker's vib_processor_seconds then; NaN unless the pool killed it */
} vib_loss;

/* How the task was lost, where this is its recovery; else NULL. */
const vib_loss *vib_worker_loss(const vib_worker *worker);

#endif
