/* Performance profiles (Dolan and Moré) and data profiles (Moré and Wild) as numbers. */
#ifndef VIB_HARNESS_REPORT_DATA_PROFILE_H
#define VIB_HARNESS_REPORT_DATA_PROFILE_H

#include "harness/report/data/results.h"
#include "harness/report/request/subset.h"

typedef enum vib_profile_kind {
    VIB_PROFILE_OF_RATIOS, /* cost over the least cost on the instance */
    VIB_PROFILE_OF_BUDGETS /* the cost itself */
} vib_profile_kind;

/* Step functions: the fraction of the instances that each algorithm solved within each threshold.
 * There is a threshold at every step, or at about a thousand where there are more, and one last
 * beyond them all. */
typedef struct vib_profile {
    vib_profile_kind kind;
    vib_measure cost;
    const vib_subset *problems, *algorithms; /* the best is the best of these */

    int instances, made;
    int unknown; /* solved runs that lack the cost */
    double *thresholds;
    double *fractions; /* per threshold, one for each algorithm */
    int count;
} vib_profile;

/* Start with the first four fields. False without memory. */
bool vib_profile_create(vib_profile *profile, const vib_results *results, vib_arena *arena);

#endif
