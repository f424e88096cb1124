/* Starting points other than a problem's own: "radius=R,where=inside,around=solution", or a list.
 */
#ifndef VIB_HARNESS_STUDY_START_RULE_H
#define VIB_HARNESS_STUDY_START_RULE_H

#include "harness/study/listed_starts.h"

typedef enum vib_region { VIB_START_ANYWHERE, VIB_START_INSIDE, VIB_START_OUTSIDE } vib_region;

typedef struct vib_start_rule {
    const char *text; /* canonical; "" leaves the problem's own start */
    double radius;
    vib_region where;
    bool around_solution;
    vib_listed_starts listed; /* in place of the above, if there are any */
} vib_start_rule;

bool vib_start_rule_parse(vib_start_rule *rule, const char *text, vib_arena *arena,
                          vib_error *error);

/* Redraws x⁰ from (seed, problem, start number). Fails with VIB_ERROR_INPUT where the problem has
 * no such start. */
bool vib_start_rule_apply(const vib_start_rule *rule, vib_instance *instance,
                          const vib_spec *problem, uint64_t seed, vib_error *error);

#endif
