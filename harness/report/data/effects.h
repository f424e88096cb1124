/* What the parameters of a sweep do to an algorithm. */
#ifndef VIB_HARNESS_REPORT_DATA_EFFECTS_H
#define VIB_HARNESS_REPORT_DATA_EFFECTS_H

#include "harness/report/data/results.h"
#include "harness/report/math/statistics.h"

/* The outcome of one value of a parameter, or of a pair of values. In a grid it is pooled over the
 * other parameters. */
typedef struct vib_effect {
    const char *value;
    double number;        /* NaN if the value is none */
    bool is_base;         /* what the ratios refer to */
    vib_estimate success; /* with Wilson's interval */
    /* By vib_slot, paired by instance, with failures charged. For a criterion with a sign it is the
     * difference of the outcomes. */
    vib_estimate ratio[VIB_SLOT_COUNT];
    int doubted;
} vib_effect;

/* A varied parameter, with numbers in rising order and other values in the study's. */
typedef struct vib_varied_param {
    const vib_sweep *sweep;
    const vib_axis *axis;
    int base; /* the algorithm that the sweep varies */
    vib_effect *effects;
    int count;
    double least[VIB_SLOT_COUNT], most[VIB_SLOT_COUNT]; /* of the ratios */
} vib_varied_param;

/* Every parameter that takes two values or more, sweep by sweep. NULL without memory. */
vib_varied_param *vib_effects(const vib_results *results, int *count, vib_arena *arena);

/* Value number i of one factor with number j of another of the same grid. */
vib_effect vib_joint_effect(const vib_results *results, const vib_varied_param *first, int i,
                            const vib_varied_param *second, int j, vib_arena *arena);

/* The paired test's p if it favours value number i over number j, and else 1. NaN without a pair.
 */
double vib_effect_favour(const vib_results *results, const vib_varied_param *factor, int i, int j,
                         vib_measure cost, vib_arena *arena);

/* Whether it can be called the best. */
bool vib_effect_contends(const vib_results *results, const vib_effect *effect);

/* Its dearest value's cost over its cheapest's, or the difference for a criterion with a sign. */
double vib_varied_param_spread(const vib_varied_param *factor, vib_measure cost);

/* Copies of the factors, by falling spread; NULL without memory. */
vib_varied_param *vib_varied_params_ranked(const vib_varied_param *factors, int count,
                                           vib_measure cost, vib_arena *arena);

#endif
