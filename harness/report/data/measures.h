/* Tolerances and goals, in words. */
#ifndef VIB_HARNESS_REPORT_DATA_MEASURES_H
#define VIB_HARNESS_REPORT_DATA_MEASURES_H

#include "harness/report/data/results.h"
#include "harness/report/write/table.h"

/* "1e-06", "2.5e-04". */
const char *vib_tolerance_phrase(double tol, vib_arena *arena);

/* "Ψ ≤ 1e-10". */
const char *vib_goal_phrase(const vib_results *results, vib_arena *arena);

#define VIB_SHIFTS "shifted by 1 for counts and by 10 µs for seconds"

#endif
