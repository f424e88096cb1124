/* From a finished run to its row. */
#ifndef VIB_HARNESS_RUN_VERDICT_H
#define VIB_HARNESS_RUN_VERDICT_H

#include "harness/run/referee.h"

/* Whether the assessed point, which meets `tol`, also meets what the model asks beyond its VI. */
bool vib_model_confirms(vib_assessment *assessment, vib_measure stop, double tol, vib_error *why);

/* Measures the point returned, and completes its multipliers. Unless `thorough`, it leaves out the
 * measures that need a numerical solver, but for the stopping measure. */
void vib_conclude(vib_assessment *assessment, const vib_rules *rules, const vib_progress *progress,
                  bool thorough, double *w, vib_row *row);

#endif
