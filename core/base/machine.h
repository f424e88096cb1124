/* What the computer offers. */
#ifndef VIB_CORE_BASE_MACHINE_H
#define VIB_CORE_BASE_MACHINE_H

#include <sys/types.h>

/* Seconds on a clock that never goes back. */
double vib_now(void);

/* Of all the threads of a process, or of this one for 0. NaN if that cannot be read. */
double vib_processor_seconds(pid_t process);

/* Bytes of physical memory, or the process's address-space limit where that is lower. */
double vib_memory_bytes(void);

#endif
