/* Signs that seconds are not a method's own work: waiting, and one-off compilation. */
#ifndef VIB_HARNESS_REPORT_DATA_TIMING_H
#define VIB_HARNESS_REPORT_DATA_TIMING_H

#include "harness/report/data/results.h"

/* Sets `timing` from the records. */
void vib_timing_settle(vib_results *results);

/* A label: "", or sentences that each start with a space. `cost` is the time that is compared. */
const char *vib_timing_note(const vib_results *results, vib_measure cost, vib_arena *arena);

#endif
