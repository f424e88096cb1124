/* The stopping rule, as the referee applies it. */
#ifndef VIB_HARNESS_RUN_STOPPING_RULE_H
#define VIB_HARNESS_RUN_STOPPING_RULE_H

#include "harness/run/referee.h"

/* Whether the rule can be applied to the instance. If not, it fills the row. */
bool vib_rule_applies(vib_assessment *assessment, const vib_stopping *rule, vib_row *row);

/* Whether the rule names a measure that neither the table nor the problem has. */
bool vib_lacks_stop(const vib_model *model, const vib_stopping *rule);

/* If so, a noisy F leaves no verdict. */
bool vib_stop_needs_f(const vib_stopping *rule);

/* The stopping quantity at the assessed point, or for a method's own rule at the last iterate. */
double vib_stop_value(vib_assessment *assessment, const vib_stopping *rule,
                      const vib_progress *progress);

/* For the iterate that was just shown and is being assessed. Notes the tolerances that it meets,
 * and returns the status that ends the run, or VIB_STATUS_COUNT to go on. */
vib_status vib_apply_rule(vib_assessment *assessment, const vib_stopping *rule,
                          vib_progress *progress);

/* A run returns within three times its limit and ten seconds, the referee's own work included. Each
 * stage ends at a moment of vib_now: the iterations, the final measures, the worker's life, and the
 * measures of a killed run. */
typedef enum vib_stage {
    VIB_FOR_JUDGING,
    VIB_FOR_MEASURING,
    VIB_FOR_RETURNING,
    VIB_FOR_RECOVERING
} vib_stage;
double vib_deadline(const vib_stopping *rule, const vib_progress *progress, vib_stage stage);

bool vib_is_over_budget(const vib_stopping *rule, const vib_meter *meter);

/* Whether the assessed point, which meets `tol`, also meets what the model asks beyond its VI. */
bool vib_model_confirms(vib_assessment *assessment, vib_measure stop, double tol, vib_error *why);

#endif
