#include "core/base/resources.h"

#include "core/base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int vib_core_count(void)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) {
        return CPU_COUNT(&cores);
    }
    return (int)fmax(1, (double)sysconf(_SC_NPROCESSORS_ONLN));
}

/* Whole number `place`, from 0, of a file's first line; 0 if there is none. */
static double number_in(const char *path, int place)
{
    char line[128] = "";
    FILE *file = fopen(path, "re");
    if (file) {
        (void)!fgets(line, sizeof line, file);
        (void)fclose(file);
    }
    char *next = line;
    unsigned long long number = 0;
    for (int i = 0; i <= place; i++) {
        number = strtoull(next, &next, 10);
    }
    return (double)number;
}

/* The lowest limit from a control group up to its root. */
static double group_limit(const char *root, char *group, const char *name)
{
    double lowest = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char path[2 * PATH_MAX];
        *end = '\0';
        (void)snprintf(path, sizeof path, "%s%s/%s", root, group, name);
        const double limit = number_in(path, 0);
        lowest = limit > 0 ? fmin(lowest, limit) : lowest;
    }
    return lowest;
}

double vib_granted_bytes(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    char line[PATH_MAX];
    FILE *groups = fopen("/proc/self/cgroup", "re");
    while (groups && fgets(line, sizeof line, groups)) {
        char *version_1 = strstr(line, ":memory:");
        if (version_1) {
            bytes = fmin(bytes, group_limit("/sys/fs/cgroup/memory", version_1 + strlen(":memory:"),
                                            "memory.limit_in_bytes"));
        } else if (strncmp(line, "0::", 3) == 0) {
            bytes = fmin(bytes, group_limit("/sys/fs/cgroup", line + 3, "memory.max"));
        }
    }
    if (groups) {
        (void)fclose(groups);
    }
    return bytes;
}

double vib_bytes_for_a_problem(void)
{
    return fmin(vib_granted_bytes(), vib_memory_bytes());
}

double vib_resident_bytes(pid_t process)
{
    char path[64];
    (void)snprintf(path, sizeof path, "/proc/%ld/statm", (long)process);
    return number_in(path, 1) * (double)sysconf(_SC_PAGESIZE);
}
