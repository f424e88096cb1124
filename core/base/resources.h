/* What this process may use of the machine, and what another is using. */
#ifndef VIB_CORE_BASE_RESOURCES_H
#define VIB_CORE_BASE_RESOURCES_H

#include <sys/types.h>

/* The cores that the scheduler, such as Slurm or taskset, leaves us. */
int vib_core_count(void);

/* Bytes of physical memory, or the limit of the container or job where that is lower. */
double vib_granted_bytes(void);

/* The same, within this process's own limit. */
double vib_bytes_for_a_problem(void);

/* 0 where it cannot be told. */
double vib_resident_bytes(pid_t process);

#endif
