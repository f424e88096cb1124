/* A fork has none of its parent's other threads. A worker that hands work to them, as JAX or a pool
 * of threads does once it has started, waits for ever. */
#ifndef VIB_HARNESS_POOL_DEADLOCK_H
#define VIB_HARNESS_POOL_DEADLOCK_H

#include <stdbool.h>
#include <sys/types.h>

/* What has been seen of one worker since it last made progress. Start with zeros. */
typedef struct vib_deadlock_watch {
    double next_look, first_cpu, last_cpu;
    int waits;
    unsigned beats;
} vib_deadlock_watch;

/* Whether this process has other threads, or the script of which it is itself a fork. */
bool vib_forks_lack_threads(void);

/* Call it often. True once every thread of the process has spent some seconds waiting for another
 * of them, with no change in `beats`; never where /proc does not tell. */
bool vib_is_deadlocked(vib_deadlock_watch *watch, pid_t process, unsigned beats, double now);

#endif
