#include "harness/pool/child.h"

#include "core/base/arena_limits.h"
#include "core/base/machine.h"
#include "harness/store/io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16, PIPE_SIZE = 1 << 18, MOST_FAILED_STARTS = 10 };

bool vib_child_start(vib_child *child, vib_error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return vib_fail_system(error, "cannot start a worker");
    }
    (void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
    (void)fcntl(ends[0], F_SETFL, O_NONBLOCK);
    child->worker->deadline = INFINITY;
    child->worker->suspect = child->worker->recoverable = false;
    child->worker->memory_file = child->memory_file;
    child->worker->memory = NULL;
    child->worker->memory_size = 0;
    if (!child->worker->recovering && child->memory_file >= 0) {
        (void)!ftruncate(child->memory_file, 0);
    }
    (void)fflush(NULL); /* or a plug-in's exit() would write our buffers again */
    const pid_t parent = getpid();
    const pid_t pid = fork(); /* OpenBLAS ends its idle threads first, by pthread_atfork */
    if (pid == 0) {
        (void)close(ends[0]);
        vib_worker_main(child->job, child->queue, child->worker, ends[1], parent);
    }
    if (pid < 0) {
        vib_fail_system(error, "cannot start a worker");
        (void)close(ends[0]);
    }
    (void)close(ends[1]);
    child->process = pid > 0 ? pid : 0;
    child->pipe = ends[0];
    child->length = 0;
    child->hung_up = false;
    child->deadlock = (vib_deadlock_watch){0};
    child->answered_task = VIB_NO_TASK;
    child->kill_reason = VIB_NOT_KILLED;
    return pid > 0;
}

static bool deliver(vib_child *child, const vib_frame *frame, const char *body, vib_error *error)
{
    if (frame->task < 0 || frame->task >= child->job->task_count) {
        return vib_fail(error, VIB_ERROR_SYSTEM, "a worker sent a damaged answer");
    }
    if (frame->code != VIB_OK) {
        return vib_fail(error, frame->code, "%.*s", (int)frame->length, body);
    }
    child->answered_task = frame->task;
    child->second_chance = false;
    return !child->job->receive ||
           child->job->receive(child->job->context, frame->task, body, frame->length, error);
}

static bool deliver_whole_frames(vib_child *child, vib_error *error)
{
    size_t used = 0;
    vib_frame frame;
    while (child->length - used >= sizeof frame) {
        memcpy(&frame, child->inbox + used, sizeof frame);
        if (frame.length > child->length - used - sizeof frame) {
            break;
        }
        if (!deliver(child, &frame, child->inbox + used + sizeof frame, error)) {
            return false;
        }
        used += sizeof frame + frame.length;
    }
    child->length -= used;
    if (used > 0) {
        memmove(child->inbox, child->inbox + used, child->length);
    }
    return true;
}

bool vib_child_read_answers(vib_child *child, vib_error *error)
{
    ssize_t got = READ_SIZE;
    while (got == READ_SIZE) {
        child->inbox = vib_grow(child->arena, child->inbox, (int64_t)child->length + READ_SIZE, 1);
        if (!child->inbox) {
            return vib_fail_memory(error);
        }
        got = read(child->pipe, child->inbox + child->length, READ_SIZE);
        child->length += got > 0 ? (size_t)got : 0;
        if (!deliver_whole_frames(child, error)) {
            return false;
        }
    }
    child->hung_up = got == 0;
    return true;
}

/* The group too, for the processes that a plug-in started. */
static void kill_all(pid_t process)
{
    (void)kill(-process, SIGKILL);
    (void)kill(process, SIGKILL);
}

void vib_child_kill(vib_child *child, vib_kill_reason kill_reason, int task)
{
    if (child->kill_reason == VIB_NOT_KILLED) {
        child->kill_reason = kill_reason;
        child->killed_task = task;
        child->cpu_when_killed = vib_processor_seconds(child->process);
        kill_all(child->process);
    }
}

bool vib_child_has_ended(const vib_child *child)
{
    siginfo_t info = {0};
    return child->hung_up ||
           waitid(P_PID, (id_t)child->process, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

int vib_child_terminate(vib_child *child)
{
    int status = 0;
    kill_all(child->process);
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR) {
    }
    (void)close(child->pipe);
    child->process = 0;
    return status;
}

/* A SIGKILL that is not ours came from outside: a user, a scheduler or the kernel. */
static bool deserves_second_chance(const vib_child *child, int task, int status)
{
    if (child->kill_reason != VIB_NOT_KILLED &&
        (child->kill_reason == VIB_KILLED_CROWDED || child->killed_task != task)) {
        return true;
    }
    const bool from_outside =
        child->kill_reason == VIB_NOT_KILLED && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    return !child->second_chance && child->kill_reason != VIB_KILLED_LATE &&
           (from_outside || child->worker->suspect);
}

static void describe_loss(const vib_child *child, int status, vib_loss *loss)
{
    static const char *const reasons[] = {
        [VIB_KILLED_LATE] = "did not return within the time limit and was killed",
        [VIB_KILLED_OVER_LIMIT] = "passed the memory limit and was killed",
        [VIB_KILLED_OVER_MACHINE] = "was filling the machine's memory and was killed"};
    if (child->kill_reason != VIB_NOT_KILLED) {
        (void)snprintf(loss->why, sizeof loss->why, "%s", reasons[child->kill_reason]);
    } else if (WIFSIGNALED(status)) {
        (void)snprintf(loss->why, sizeof loss->why, "died of signal %d (%s)", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
    } else {
        (void)snprintf(loss->why, sizeof loss->why, "called exit(%d)", WEXITSTATUS(status));
    }
    loss->status = child->kill_reason == VIB_KILLED_LATE ? VIB_TIME_LIMIT : VIB_CRASHED;
    loss->when = vib_now();
    loss->cpu = child->kill_reason != VIB_NOT_KILLED ? child->cpu_when_killed : (double)NAN;
}

bool vib_child_reap(vib_child *child, vib_error *error)
{
    if (!vib_child_read_answers(child, error)) {
        return false;
    }
    const int status = vib_child_terminate(child);
    const int task = child->worker->task;
    const bool unanswered =
        task >= 0 && task < child->job->task_count && task != child->answered_task;
    if (status != 0 && task == VIB_NO_TASK && child->answered_task == VIB_NO_TASK &&
        ++child->failed_starts == MOST_FAILED_STARTS) {
        return vib_fail(error, VIB_ERROR_SYSTEM, "workers die as soon as they start");
    }
    vib_worker *worker = child->worker;
    const bool is_first_loss = unanswered && !worker->recovering;
    child->second_chance = is_first_loss && deserves_second_chance(child, task, status);
    if (is_first_loss && !child->second_chance) {
        describe_loss(child, status, &worker->loss);
    }
    worker->recovering = unanswered && !child->second_chance && worker->recoverable;
    if (child->second_chance || worker->recovering) {
        return true;
    }
    worker->task = VIB_NO_TASK;
    return !unanswered || !child->job->lose ||
           child->job->lose(child->job->context, task, worker->loss.status, worker->loss.why,
                            error);
}
