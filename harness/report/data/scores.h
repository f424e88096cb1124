/* How each algorithm did over the whole study. */
#ifndef VIB_HARNESS_REPORT_DATA_SCORES_H
#define VIB_HARNESS_REPORT_DATA_SCORES_H

#include "harness/report/data/paired.h"

typedef struct vib_score {
    int made, completed, doubted, unchecked;
    int by_status[VIB_STATUS_LIMIT];
    int unknown[VIB_COST_COUNT]; /* by vib_slot: completed runs that lack the cost, which then has
                                    no mean */
    double cost[VIB_COST_COUNT]; /* shifted geometric means, with failures charged */
    double median,
        worst;   /* of the rule's final measure: under a budget with failures as the worst */
    double rank; /* under a budget: its mean place by that measure, from 1 */
    double total[VIB_ROW_QUANTITIES]; /* over all its runs */
    int runs_outside;                 /* that evaluated F outside X */
    bool declined;                    /* it was unsupported on an instance that another completed */
    bool escapes_budget;              /* see vib_budget_is_fair */
    int reference;       /* what it is tested against: its sweep's base, or the first */
    bool in_large_sweep; /* of more variants than a figure can tell apart */
    int style;           /* in every figure */
} vib_score;

/* One per algorithm; NULL without memory. Five of the variants in large sweeps get a style, and ten
 * algorithms in all where the styles run out: the references, the best, and others that span the
 * range. */
vib_score *vib_scores(const vib_results *results, vib_arena *arena);

/* Means over different instances cannot be compared. An instance that it declined was not run. */
bool vib_ran_everything(const vib_results *results, const vib_score *score);

/* Whether it can be called the best. One with a finished run that is doubted cannot. */
bool vib_contends(const vib_results *results, const vib_score *score);

/* Over the study, by a criterion of its rule or by VIB_SUCCESS. */
vib_lead vib_study_lead(const vib_results *results, const vib_score *scores, vib_measure criterion,
                        int first, int second);

/* The member of a sweep that its others are variants of: in a grid, the one nearest the defaults.
 */
int vib_sweep_base(const vib_results *results, const vib_sweep *sweep);

#endif
