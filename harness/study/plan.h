/* A study resolved against the registry: every problem and algorithm that will run. */
#ifndef VIB_HARNESS_STUDY_PLAN_H
#define VIB_HARNESS_STUDY_PLAN_H

#include "core/base/text_file.h"
#include "harness/store/rows/trace.h"
#include "harness/study/plugins.h"
#include "harness/study/start_rule.h"
#include "harness/study/study.h"

/* What running needs beyond a vib_member of the manifest. */
typedef struct vib_planned {
    vib_spec spec;
    vib_start_rule rule;
    vib_outline outline;
    uint64_t contents;            /* a hash of the spec and its files */
    const vib_study_entry *entry; /* the first that gave it */
    bool of_set;                  /* it came from a folder or pattern */
    enum { VIB_UNLABELLED, VIB_LABEL_DERIVED, VIB_LABEL_GIVEN } labelled;
    const vib_stopping *stopping; /* NULL where the study's holds */
    const vib_node *tuned_key;    /* in the entry; or NULL */
    struct vib_planned *tuned;    /* in step with the member's tunings */
} vib_planned;

typedef struct vib_plan {
    const vib_study *study;
    vib_plugins *plugins;
    vib_manifest manifest;
    vib_planned
        *planned[VIB_PROBLEM + 1]; /* by vib_kind, in step with the manifest's member lists */
    vib_text published;
    bool published_is_built_in;
    vib_facts warnings; /* about problems, by spec; vib_probe_problems finds them */
    int expansions;     /* specs and varied values so far, repeats too */
} vib_plan;

/* Loads the study's plug-ins and expands its entries, in the study's arena. It builds no problem.
 */
bool vib_plan_create(vib_plan *plan, const vib_study *study, vib_plugins *plugins,
                     vib_error *error);

/* The part of that which loads and reads no file. */
bool vib_plan_expand(vib_plan *plan, const vib_study *study, vib_plugins *plugins,
                     vib_error *error);

vib_member_list *vib_plan_members(vib_plan *plan, vib_kind kind);

/* The algorithm's spec, as it is tuned for the problem. */
const vib_spec *vib_plan_algorithm_on(const vib_plan *plan, int problem, int algorithm);

/* Gives a problem its list of starts, or as many of them as the study asks for. */
void vib_plan_label_starts(vib_plan *plan, int problem, const char **labels, int count);

/* Removes the problems that are marked, and the sweeps that they were part of. */
bool vib_plan_drop_problems(vib_plan *plan, const bool *dropped, vib_error *error);

/* Sets the members' fingerprints and the manifest's `directory`. */
bool vib_plan_fingerprint(vib_plan *plan, vib_error *error);

/* Fails if an input file is no longer what it was when the plan was made. */
bool vib_plan_check_inputs(vib_plan *plan, vib_error *error);

#endif
