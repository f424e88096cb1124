/* From a finished run to its row. */
#ifndef VIB_HARNESS_RUN_VERDICT_H
#define VIB_HARNESS_RUN_VERDICT_H

#include "harness/run/referee.h"

/* The problem's own measures at the assessed point, or NaN unless `measures`, and then what the
 * method recorded last. A recorded name that a measure has gets own_ before it. */
void vib_gather_named(const vib_assessment *assessment, bool measures, const vib_progress *progress,
                      vib_named *named);

/* Measures the point returned, and completes its multipliers. Unless `thorough`, it leaves out the
 * measures that need a numerical solver, but for the stopping measure. */
void vib_conclude(vib_assessment *assessment, const vib_rules *rules, const vib_progress *progress,
                  bool thorough, double *w, vib_row *row);

#endif
