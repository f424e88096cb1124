#include "harness/pool/pool.h"

#include "core/base/machine.h"
#include "core/base/resources.h"
#include "harness/pool/child.h"

#include <poll.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { WATCH_MILLISECONDS = 20, BATCH_NANOSECONDS = 2000000 };

#define USABLE_SHARE_OF_MEMORY 0.75

typedef struct pool {
    const vib_job *job;
    const vib_pool_limits *limits;
    vib_queue *queue;
    vib_child *children;
    struct pollfd *pipes;
    int child_count, running;
    double usable_bytes, next_watch;
} pool;

static bool needs_worker(const pool *state, const vib_child *child)
{
    if (child->process) {
        return false;
    }
    const bool has_work =
        child->worker->task != VIB_NO_TASK || state->queue->next_task < state->job->task_count;
    return has_work && (child->kill_reason != VIB_KILLED_CROWDED || state->running == 0);
}

static bool start_children(pool *state, vib_error *error)
{
    for (int i = 0; i < state->child_count; i++) {
        if (needs_worker(state, &state->children[i])) {
            if (!vib_child_start(&state->children[i], error)) {
                return false;
            }
            state->running++;
        }
    }
    return true;
}

static void watch_memory(pool *state)
{
    vib_child *largest = NULL;
    int largest_task = VIB_NO_TASK;
    double most = 0;
    double total = 0;
    for (vib_child *child = state->children; child < state->children + state->child_count;
         child++) {
        const int task = child->worker->task;
        const bool alive = child->process && child->kill_reason == VIB_NOT_KILLED;
        const double bytes = alive ? vib_resident_bytes(child->process) : 0;
        total += bytes;
        if (bytes > 1e9 * state->limits->memory) {
            vib_child_kill(child, VIB_KILLED_OVER_LIMIT, task);
        }
        if (bytes > most) {
            most = bytes;
            largest = child;
            largest_task = task;
        }
    }
    if (largest && total > state->usable_bytes) {
        vib_child_kill(largest, most > 0.9 * total ? VIB_KILLED_OVER_MACHINE : VIB_KILLED_CROWDED,
                       largest_task);
    }
}

static void watch_deadlines(pool *state, double now)
{
    for (vib_child *child = state->children; child < state->children + state->child_count;
         child++) {
        const int task = child->worker->task;
        if (child->process && now > child->worker->deadline) {
            vib_child_kill(child, VIB_KILLED_LATE, task);
        }
    }
}

/* The fault is not the run's, and mending it need not change a fingerprint, so no row is kept. */
static bool watch_deadlocks(pool *state, double now, vib_error *error)
{
    for (vib_child *child = state->children; child < state->children + state->child_count;
         child++) {
        if (child->process &&
            vib_is_deadlocked(&child->deadlock, child->process, child->worker->beats, now) &&
            vib_forks_lack_threads()) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "a function waits for threads that were started before it was called, "
                            "as JAX's are by its first array. Functions run in a fork, which lacks "
                            "those threads: first use such a library, or start a pool of threads, "
                            "inside your problem or method, and keep data outside them in NumPy "
                            "arrays. A notebook must be restarted first");
        }
    }
    return true;
}

/* The pause lets the answers to short tasks gather, where each would otherwise wake us. */
static void wait_for_answers(pool *state)
{
    (void)nanosleep(&(struct timespec){.tv_nsec = BATCH_NANOSECONDS}, NULL);
    for (int i = 0; i < state->child_count; i++) {
        const vib_child *child = &state->children[i];
        state->pipes[i] =
            (struct pollfd){.fd = child->process ? child->pipe : -1, .events = POLLIN};
    }
    (void)poll(state->pipes, (nfds_t)state->child_count, WATCH_MILLISECONDS);
}

static bool serve(pool *state, vib_error *error)
{
    wait_for_answers(state);
    const double now = vib_now();
    const bool watching = now >= state->next_watch;
    for (int i = 0; i < state->child_count; i++) {
        vib_child *child = &state->children[i];
        if (state->pipes[i].revents && !vib_child_read_answers(child, error)) {
            return false;
        }
        if (child->process && (watching || child->hung_up) && vib_child_has_ended(child)) {
            state->running--;
            if (!vib_child_reap(child, error)) {
                return false;
            }
        }
    }
    if (watching) {
        watch_deadlines(state, now);
        watch_memory(state);
        state->next_watch = now + 1e-3 * WATCH_MILLISECONDS;
        if (!watch_deadlocks(state, now, error)) {
            return false;
        }
    }
    return !state->job->tick || state->job->tick(state->job->context, error);
}

static bool supervise(pool *state, vib_arena *arena, vib_error *error)
{
    for (int i = 0; i < state->child_count; i++) {
        state->queue->workers[i].task = VIB_NO_TASK;
        state->children[i] = (vib_child){.job = state->job,
                                         .queue = state->queue,
                                         .worker = &state->queue->workers[i],
                                         .arena = arena,
                                         .memory_file = memfd_create("vibench", MFD_CLOEXEC)};
    }
    bool fine = start_children(state, error);
    while (fine && state->running > 0 && !(state->limits->stop && *state->limits->stop)) {
        fine = serve(state, error) && start_children(state, error);
    }
    for (int i = 0; i < state->child_count; i++) {
        if (state->children[i].process) {
            (void)vib_child_terminate(&state->children[i]);
        }
        if (state->children[i].memory_file >= 0) {
            (void)close(state->children[i].memory_file);
        }
    }
    return fine;
}

bool vib_pool_run(const vib_job *job, const vib_pool_limits *limits, vib_error *error)
{
    const int count = limits->workers < job->task_count ? limits->workers : job->task_count;
    const size_t queue_size = sizeof(vib_queue) + (size_t)count * sizeof(vib_worker);
    vib_arena *arena = vib_arena_create();
    pool state = {
        .job = job,
        .limits = limits,
        .queue = mmap(NULL, queue_size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0),
        .children = arena ? vib_alloc(arena, count, sizeof(vib_child)) : NULL,
        .pipes = arena ? vib_alloc(arena, count, sizeof(struct pollfd)) : NULL,
        .child_count = count,
        .usable_bytes = limits->total_memory > 0 ? 1e9 * limits->total_memory
                                                 : USABLE_SHARE_OF_MEMORY * vib_granted_bytes()};
    const bool mapped = state.queue != MAP_FAILED;
    const bool done = mapped && state.children && state.pipes ? supervise(&state, arena, error)
                                                              : vib_fail_memory(error);
    if (mapped) {
        (void)munmap(state.queue, queue_size);
    }
    vib_arena_destroy(arena);
    return done;
}
