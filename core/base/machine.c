#include "core/base/machine.h"

#include <math.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

double vib_now(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double vib_processor_seconds(pid_t process)
{
    clockid_t clock = CLOCK_PROCESS_CPUTIME_ID;
    struct timespec used;
    return (process == 0 || clock_getcpuclockid(process, &clock) == 0) &&
                   clock_gettime(clock, &used) == 0
               ? (double)used.tv_sec + 1e-9 * (double)used.tv_nsec
               : (double)NAN;
}

double vib_memory_bytes(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        return fmin(physical, (double)limit.rlim_cur);
    }
    return physical;
}
