/* The pool's side of one worker: starting it, hearing it, and learning how it ended. */
#ifndef VIB_HARNESS_POOL_CHILD_H
#define VIB_HARNESS_POOL_CHILD_H

#include "harness/pool/deadlock.h"
#include "harness/pool/worker.h"

typedef enum vib_kill_reason {
    VIB_NOT_KILLED,
    VIB_KILLED_LATE,
    VIB_KILLED_OVER_LIMIT,   /* of memory, as the user set it */
    VIB_KILLED_OVER_MACHINE, /* it alone was filling the machine's memory */
    VIB_KILLED_CROWDED       /* several were: it runs again once the others have finished */
} vib_kill_reason;

typedef struct vib_child {
    const vib_job *job;
    vib_queue *queue;
    vib_worker *worker;
    vib_arena *arena;
    int memory_file; /* for vib_worker_memory, or −1 */

    pid_t process; /* 0 while none is running */
    int pipe;
    char *inbox;
    size_t length;
    bool hung_up;

    int failed_starts; /* workers that died before taking any task */
    int answered_task;
    bool second_chance; /* the worker's first task has been tried before */
    vib_kill_reason kill_reason;
    int killed_task;
    double cpu_when_killed;
    vib_deadlock_watch deadlock;
} vib_child;

/* Forks a worker, which first takes up any task that the last one left for it. */
bool vib_child_start(vib_child *child, vib_error *error);

/* Passes the answers that are waiting to the job. */
bool vib_child_read_answers(vib_child *child, vib_error *error);

void vib_child_kill(vib_child *child, vib_kill_reason kill_reason, int task);
bool vib_child_has_ended(const vib_child *child);

/* Clears away a worker that has ended. Its unanswered task is lost, or left for the next. */
bool vib_child_reap(vib_child *child, vib_error *error);

/* Kills and clears away a worker, whatever it is doing. Returns its wait status. */
int vib_child_terminate(vib_child *child);

#endif
