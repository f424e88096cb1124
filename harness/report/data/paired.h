/* Two sets of runs, paired by problem and start. */
#ifndef VIB_HARNESS_REPORT_DATA_PAIRED_H
#define VIB_HARNESS_REPORT_DATA_PAIRED_H

#include "harness/report/data/results.h"
#include "harness/report/math/statistics.h"

/* Start with {.cost, .differences}; the cost may be a final measure. Outcomes are those of the
 * first of each pair. */
typedef struct vib_paired {
    vib_measure cost;
    double *differences; /* scratch, with room for every pair */
    int wins, ties, losses;
    int neither; /* pairs of failures, which are no tie */
    int both;    /* pairs of successes */
    double sum;  /* of their log ratios, or of their differences */
} vib_paired;

/* Takes two values of vib_outcome. A pair of which either run was not made does not count. */
void vib_paired_add(vib_paired *paired, double first, double second);

/* Every start of one problem, or of all. The cost may be VIB_SUCCESS. */
enum { VIB_ALL_PROBLEMS = -1 };
#define VIB_SUCCESS VIB_MEASURE_COUNT
vib_paired vib_pair_algorithms(const vib_results *results, vib_measure cost, int problem, int first,
                               int second);

/* The geometric mean of first over second, both shifted, where both are completed and neither
 * or both are 0; else NaN. For a quantity with a sign it is the mean difference of the outcomes. */
double vib_paired_ratio(const vib_paired *paired);

/* Wilcoxon's test on the ratios or differences, where a failure against a success is the largest
 * loss. Call it once, after the last pair. */
vib_rank_test vib_paired_test(vib_paired *paired);

/* The same test's p if it favours the first, and else 1. */
double vib_paired_favour(vib_paired *paired);

/* One that shares no instance with another, or may not be compared with it, is no rival. */
typedef enum vib_lead { VIB_NO_RIVAL, VIB_NO_CLEAR_LEAD, VIB_CLEAR_LEAD } vib_lead;

/* Of the first, by that test. The best of several must lead every rival. Each test is two-sided, so
 * that picking it after the fact needs no further correction. */
vib_lead vib_paired_lead(vib_paired *paired);

/* An outcome for any count, by which the test becomes McNemar's on success. */
double vib_success_outcome(const vib_record *record);

#endif
