/* Estimates, intervals and tests. Intervals are at 95%; what a sample cannot give is NaN. */
#ifndef VIB_HARNESS_REPORT_MATH_STATISTICS_H
#define VIB_HARNESS_REPORT_MATH_STATISTICS_H

#include <vibench/arena.h>

#define VIB_SIGNIFICANCE 0.05

typedef struct vib_estimate {
    double value, low, high;
} vib_estimate;

/* The two-sided 95% quantiles: the normal one, 1.96, and Student's. */
double vib_critical_z(void);
double vib_critical_t(int freedom);

double vib_success_rate(int successes, int trials);

/* A success rate with Wilson's score interval, corrected for continuity. */
vib_estimate vib_wilson(int successes, int trials);

double vib_mean(const double *values, int count);
double vib_standard_deviation(const double *values, int count); /* divides by count − 1 */

/* The median between the quartiles. Sorts `values`. */
vib_estimate vib_quartiles(double *values, int count);

/* exp(mean(log(value + shift))) − shift. */
double vib_shifted_geometric_mean(const double *values, int count, double shift);

/* Means with intervals that hold their level from two values on. `unit` is the step between
 * possible values, such as 1 for counts, or 0. Costs are not negative, and may have a long upper
 * tail; differences may have a long tail on either side. */
vib_estimate vib_cost_interval(const double *values, int count, double unit);
vib_estimate vib_difference_interval(const double *values, int count, double unit);

typedef struct vib_rank_test {
    double positive, negative; /* sums of ranks */
    double p;                  /* two-sided */
} vib_rank_test;

/* Wilcoxon's signed-rank test. Zeros are dropped and ties share their mean
 * rank; infinite differences rank last. Exact, with ties too, up to 50 nonzero differences.
 * Reorders `differences`. */
vib_rank_test vib_wilcoxon(double *differences, int count);

/* Adjusts p-values by Holm's method, in place; a NaN is no test. False without memory. */
bool vib_holm(double *p, int count, vib_arena *arena);

/* The least-squares line; the interval of its slope needs three points. */
typedef struct vib_line {
    double intercept;
    vib_estimate slope;
} vib_line;
vib_line vib_fit_line(const double *x, const double *y, int count);

#endif
