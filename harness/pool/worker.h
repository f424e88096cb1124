/* What the pool and its worker processes share. */
#ifndef VIB_HARNESS_POOL_WORKER_H
#define VIB_HARNESS_POOL_WORKER_H

#include "harness/pool/pool.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <sys/types.h>

enum { VIB_NO_TASK = -1 };

/* In shared memory, where the pool can read it even after the worker has died. */
struct vib_worker {
    alignas(64) _Atomic double deadline; /* by vib_now */
    atomic_int task;
    atomic_uint beats; /* calls of vib_worker_allow, which show progress */
    int memory_file;   /* behind vib_worker_memory; −1 where that is private after all */
    void *memory;      /* in the worker's address space */
    size_t memory_size;
    vib_loss loss;
    atomic_bool suspect, recoverable;
    bool recovering;
};

/* Workers take the next task themselves, which balances the load at no cost to short tasks. */
typedef struct vib_queue {
    atomic_int next_task;
    vib_worker workers[];
} vib_queue;

/* On the pipe, before `length` bytes: an answer or, unless `code` is VIB_OK, an error's message. */
typedef struct vib_frame {
    int task;
    vib_code code;
    size_t length;
} vib_frame;

/* The life of a forked child. It starts with the task that `worker` names, if any. */
_Noreturn void vib_worker_main(const vib_job *job, vib_queue *queue, vib_worker *worker, int pipe,
                               pid_t parent);

#endif
