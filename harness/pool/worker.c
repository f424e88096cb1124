#include "harness/pool/worker.h"

#include "core/base/machine.h"
#include "harness/store/io/files.h"

#include <fcntl.h>
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

/* A worker that has grown by this much makes way for a fresh one, so that what one task leaked is
 * never charged to another. */
enum { RETIRING_KILOBYTES = 256 * 1024 };

void vib_worker_allow(vib_worker *worker, double seconds)
{
    atomic_store_explicit(&worker->deadline, vib_now() + seconds, memory_order_relaxed);
    atomic_fetch_add_explicit(&worker->beats, 1, memory_order_relaxed);
}

void vib_worker_suspect(vib_worker *worker)
{
    worker->suspect = true;
}

static bool write_all(int descriptor, const char *bytes, size_t length)
{
    return vib_write_all(descriptor, bytes, length) == length;
}

static void volunteer_for_oom_killer(void)
{
    const int descriptor = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)write_all(descriptor, "1000", 4);
        (void)close(descriptor);
    }
}

/* A plug-in must be able to end the processes that it forks, as Python's pools do. */
static void heed_termination(void)
{
    (void)signal(SIGTERM, SIG_DFL);
}

/* Requests to stop are the pool's to handle: a worker that died of one would pass for a crash. */
static void detach(pid_t parent, bool keep_core)
{
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
    (void)setpgid(0, 0);
    const int ignored[] = {SIGINT, SIGTERM, SIGHUP, SIGTTOU, SIGTTIN};
    for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++) {
        (void)signal(ignored[i], SIG_IGN);
    }
    (void)pthread_atfork(NULL, NULL, heed_termination);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO); /* a plug-in's printing is no result */
    if (!keep_core) {
        (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    }
    volunteer_for_oom_killer();
}

/* glibc would adapt these thresholds to what was freed last, so that a task's page faults, up to a
 * third of its time, would depend on the task before it. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    (void)mallopt(M_MMAP_THRESHOLD, 32 << 20); /* the most that it takes */
    (void)mallopt(M_TRIM_THRESHOLD, 1024 * RETIRING_KILOBYTES);
#endif
}

static long peak_kilobytes(void)
{
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static void send_error(int pipe, int task, const vib_error *error)
{
    const vib_frame frame = {.task = task,
                             .code = error->code == VIB_OK ? VIB_ERROR_SYSTEM : error->code,
                             .length = strnlen(error->message, VIB_MESSAGE_SIZE - 1)};
    (void)(write_all(pipe, (const char *)&frame, sizeof frame) &&
           write_all(pipe, error->message, frame.length));
}

typedef struct outbox {
    FILE *stream;
    char *bytes;
    size_t length;
} outbox;

static bool answer_task(const vib_job *job, vib_worker *worker, outbox *box, int pipe)
{
    vib_frame frame = {.task = worker->task};
    vib_error error = {.code = VIB_ERROR_MEMORY, .message = "out of memory"};
    bool answered = box->stream && fseek(box->stream, 0, SEEK_SET) == 0 &&
                    fwrite(&frame, sizeof frame, 1, box->stream) == 1 &&
                    job->work(job->context, frame.task, worker, box->stream, &error) &&
                    fflush(box->stream) == 0 && !ferror(box->stream);
    vib_worker_allow(worker, INFINITY);
    (void)fflush(stdout);
    if (!answered) {
        send_error(pipe, frame.task, &error);
        return false;
    }
    frame.length = box->length - sizeof frame;
    memcpy(box->bytes, &frame, sizeof frame);
    return write_all(pipe, box->bytes, box->length);
}

static bool claim_task(const vib_job *job, vib_queue *queue, vib_worker *worker)
{
    worker->recoverable = worker->recovering = false;
    const int task = atomic_fetch_add(&queue->next_task, 1);
    worker->task = task < job->task_count ? task : VIB_NO_TASK;
    worker->suspect = false;
    return task < job->task_count;
}

_Noreturn void vib_worker_main(const vib_job *job, vib_queue *queue, vib_worker *worker, int pipe,
                               pid_t parent)
{
    detach(parent, job->task_count == 1);
    keep_freed_memory();
    outbox box = {0};
    box.stream = open_memstream(&box.bytes, &box.length);
    const long most_kilobytes = peak_kilobytes() + RETIRING_KILOBYTES;
    bool working = worker->task != VIB_NO_TASK || claim_task(job, queue, worker);
    while (working) {
        working = answer_task(job, worker, &box, pipe) && peak_kilobytes() <= most_kilobytes &&
                  claim_task(job, queue, worker);
    }
    _exit(EXIT_SUCCESS);
}
