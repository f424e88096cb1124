/* From one entry of a study to the problems or algorithms that it stands for. */
#ifndef VIB_HARNESS_STUDY_EXPAND_H
#define VIB_HARNESS_STUDY_EXPAND_H

#include "harness/study/plan.h"

/* Adds the entry's members and sweeps to the plan, and marks in `varied` which of the study's
 * variations applied to it. */
bool vib_expand_entry(vib_plan *plan, vib_kind kind, const vib_study_entry *entry, bool *varied,
                      vib_error *error);

/* Checks each value against the parameter `key` of `info`. Errors give the value's place. */
bool vib_axis_create(vib_axis *axis, const vib_info *info, const char *key,
                     const vib_param_choice *choice, vib_arena *arena, vib_error *error);

/* A value as a spec has it; NULL on an error. */
const char *vib_canonical_value(const vib_info *info, const vib_param *param, const char *text,
                                vib_arena *arena, vib_error *error);

/* Counts specs or varied values against the limit that keeps a refusal quick. */
bool vib_plan_charge(vib_plan *plan, int count, vib_error *error);

/* Adds one member, unless its spec is there already. Returns its index, or -1 on an error.
 * `label` may be NULL. */
int vib_plan_add(vib_plan *plan, vib_kind kind, const vib_planned *planned, const char *label,
                 vib_error *error);

bool vib_describe_values(vib_member *member, const vib_spec *spec, vib_arena *arena,
                         vib_error *error);

/* Marks the algorithms with that name, label or spec. Fails if there is none. */
bool vib_plan_choose_algorithms(vib_plan *plan, vib_placed wanted, bool *chosen, vib_error *error);

/* Once all entries are expanded: makes labels unique, and fills the problems' `skips` and
 * `tunings`. */
bool vib_plan_settle_labels(vib_plan *plan, vib_kind kind, vib_error *error);
bool vib_plan_restrict_algorithms(vib_plan *plan, vib_error *error);
bool vib_plan_tune(vib_plan *plan, vib_error *error);

#endif
