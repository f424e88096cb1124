#include "harness/pool/deadlock.h"

#include "core/base/machine.h"

#include <glob.h>
#include <linux/futex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { WAITS_OF_A_DEADLOCK = 8 };

#define SECONDS_BETWEEN_LOOKS 0.25
#define MOST_IDLE_CPU_SECONDS 0.01 /* for waking to look for signals, as JAX does every 0.2 s */

/* A process is as active as its most active thread. */
typedef enum activity { WAITS_FOR_EVER, WAITS_A_WHILE, RUNS, OTHER } activity;

static bool list_threads(pid_t process, glob_t *threads)
{
    char pattern[64];
    (void)snprintf(pattern, sizeof pattern, "/proc/%ld/task/*/syscall", (long)process);
    return glob(pattern, GLOB_NOSORT, NULL, threads) == 0;
}

static bool has_other_threads(pid_t process)
{
    glob_t threads = {0};
    const bool has = list_threads(process, &threads) && threads.gl_pathc > 1;
    globfree(&threads);
    return has;
}

static bool runs_our_program(pid_t process)
{
    char path[64];
    struct stat ours;
    struct stat theirs;
    (void)snprintf(path, sizeof path, "/proc/%ld/exe", (long)process);
    return stat("/proc/self/exe", &ours) == 0 && stat(path, &theirs) == 0 &&
           ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

bool vib_forks_lack_threads(void)
{
    return has_other_threads(getpid()) ||
           (runs_our_program(getppid()) && has_other_threads(getppid()));
}

/* The file holds "running", or a system call's number and arguments. Only a thread of the same
 * process can wake a private futex. */
static activity thread_activity(const char *path)
{
    enum { NUMBER, ADDRESS, OPERATION, VALUE, TIMEOUT, FIELD_COUNT };
    char line[256] = "";
    FILE *file = fopen(path, "re");
    if (file) {
        (void)!fgets(line, sizeof line, file);
        (void)fclose(file);
    }
    if (strcmp(line, "running\n") == 0) {
        return RUNS;
    }
    unsigned long call[FIELD_COUNT];
    char *next = line;
    for (int i = 0; i < FIELD_COUNT; i++) {
        call[i] = strtoul(next, &next, 0);
    }
    const int operation = (int)call[OPERATION] & ~FUTEX_CLOCK_REALTIME;
    if (call[NUMBER] != SYS_futex ||
        (operation != FUTEX_WAIT_PRIVATE && operation != FUTEX_WAIT_BITSET_PRIVATE)) {
        return OTHER;
    }
    return call[TIMEOUT] ? WAITS_A_WHILE : WAITS_FOR_EVER;
}

static activity process_activity(pid_t process)
{
    glob_t threads = {0};
    activity most = list_threads(process, &threads) ? WAITS_FOR_EVER : OTHER;
    for (size_t i = 0; i < threads.gl_pathc; i++) {
        const activity own = thread_activity(threads.gl_pathv[i]);
        most = MAX(most, own);
    }
    globfree(&threads);
    return most;
}

bool vib_is_deadlocked(vib_deadlock_watch *watch, pid_t process, unsigned beats, double now)
{
    if (now < watch->next_look) {
        return false;
    }
    const double cpu = vib_processor_seconds(process);
    const bool is_idle = beats == watch->beats && cpu - watch->first_cpu <= MOST_IDLE_CPU_SECONDS;
    const activity seen = is_idle ? process_activity(process) : OTHER;
    if (seen == OTHER) {
        *watch = (vib_deadlock_watch){.first_cpu = cpu, .beats = beats};
    }
    /* One long wait with a timeout ends by itself. One that is renewed again and again does not. */
    watch->waits += seen == WAITS_FOR_EVER || (seen == WAITS_A_WHILE && cpu > watch->last_cpu);
    watch->last_cpu = cpu;
    watch->next_look = now + SECONDS_BETWEEN_LOOKS;
    return watch->waits >= WAITS_OF_A_DEADLOCK;
}
