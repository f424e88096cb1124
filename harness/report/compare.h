/* What got better or worse between two results folders. */
#ifndef VIB_HARNESS_REPORT_COMPARE_H
#define VIB_HARNESS_REPORT_COMPARE_H

#include <vibench/arena.h>
#include <vibench/base.h>

#include <stdio.h>

typedef struct vib_compare_options {
    FILE *results, *messages;
    double tolerance;      /* on counts: 0.05 lets them grow by 5% */
    double time_tolerance; /* likewise on seconds; NaN to show them without judging */
} vib_compare_options;

/* Pairs the runs of the two folders by problem, algorithm and start. Folders that share no run
 * are an error. */
bool vib_compare(const char *before, const char *after, const vib_compare_options *options,
                 int *regressions, vib_arena *arena, vib_error *error);

#endif
