#include "harness/report/math/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_EXACT = 50 };

static const vib_estimate unknown = {NAN, NAN, NAN};

double vib_critical_z(void)
{
    return gsl_cdf_ugaussian_Qinv(VIB_SIGNIFICANCE / 2);
}

double vib_critical_t(int freedom)
{
    return freedom > 0 ? gsl_cdf_tdist_Qinv(VIB_SIGNIFICANCE / 2, freedom) : (double)NAN;
}

/* The rate p at which `successes` lies z standard deviations from its expectation. */
static double score_limit(double successes, int trials, double z)
{
    const double root = sqrt(successes * (1 - successes / trials) + z * z / 4);
    return (successes + z * z / 2 + z * root) / (trials + z * z);
}

double vib_success_rate(int successes, int trials)
{
    return trials > 0 ? (double)successes / trials : (double)NAN;
}

vib_estimate vib_wilson(int successes, int trials)
{
    if (trials == 0) {
        return unknown;
    }
    const double z = vib_critical_z();
    return (vib_estimate){.value = vib_success_rate(successes, trials),
                          .low = successes == 0 ? 0 : score_limit(successes - 0.5, trials, -z),
                          .high =
                              successes == trials ? 1 : score_limit(successes + 0.5, trials, z)};
}

double vib_mean(const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        if (isinf(values[i])) { /* GSL's running mean would make it NaN */
            return values[i];
        }
    }
    return count > 0 ? gsl_stats_mean(values, 1, (size_t)count) : (double)NAN;
}

double vib_standard_deviation(const double *values, int count)
{
    return count > 1 ? gsl_stats_sd(values, 1, (size_t)count) : (double)NAN;
}

vib_estimate vib_quartiles(double *values, int count)
{
    if (count == 0) {
        return unknown;
    }
    const size_t n = (size_t)count;
    gsl_sort(values, 1, n);
    return (vib_estimate){.value = gsl_stats_median_from_sorted_data(values, 1, n),
                          .low = gsl_stats_quantile_from_sorted_data(values, 1, n, 0.25),
                          .high = gsl_stats_quantile_from_sorted_data(values, 1, n, 0.75)};
}

double vib_shifted_geometric_mean(const double *values, int count, double shift)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += log1p(values[i] / shift);
    }
    return count > 0 ? shift * expm1(sum / count) : (double)NAN;
}

/* Student's interval misses on the side of a long tail, by an amount of order 1/√n (Edgeworth's
 * expansion), and a few values cannot tell how long the tail is. So an arm is lengthened by a fixed
 * allowance over √n. Whole numbers that happen to be equal still have a spread: that of two more
 * values, one unit away. */
static vib_estimate widened_student(const double *values, int count, double unit, double below,
                                    double above)
{
    const double mean = vib_mean(values, count);
    const double deviation = vib_standard_deviation(values, count);
    const double variance = deviation * deviation + 2 * unit * unit / count;
    const double arm = vib_critical_t(count - 1) * sqrt(variance / count);
    return (vib_estimate){mean, mean - arm * (1 + below / sqrt(count)),
                          mean + arm * (1 + above / sqrt(count))};
}

vib_estimate vib_cost_interval(const double *values, int count, double unit)
{
    vib_estimate mean = widened_student(values, count, unit, 0, 4);
    mean.low = mean.low < 0 ? 0 : mean.low;
    return mean;
}

vib_estimate vib_difference_interval(const double *values, int count, double unit)
{
    return widened_student(values, count, unit, 2, 2);
}

static int by_magnitude(const void *a, const void *b)
{
    const double x = fabs(*(const double *)a);
    const double y = fabs(*(const double *)b);
    return (x > y) - (x < y);
}

/* Replaces the nonzero differences by their signed ranks, and returns how many there are. */
static int signed_ranks(double *differences, int count)
{
    int n = 0;
    for (int i = 0; i < count; i++) {
        if (fabs(differences[i]) > 0) {
            differences[n++] = differences[i];
        }
    }
    qsort(differences, (size_t)n, sizeof *differences, by_magnitude);
    for (int first = 0, end = 0; first < n; first = end) {
        while (end < n && fabs(differences[end]) == fabs(differences[first])) {
            end++;
        }
        for (int i = first; i < end; i++) {
            differences[i] = copysign((first + 1.0 + end) / 2, differences[i]);
        }
    }
    return n;
}

/* The chance that a random subset of the ranks sums to `sum` or less. Doubled ranks are whole. */
static double exact_tail(const double *ranks, int n, double sum)
{
    double ways[MOST_EXACT * (MOST_EXACT + 1) / 2 + 1] = {1};
    const int limit = (int)(2 * sum);
    for (int i = 0; i < n; i++) {
        const int rank = (int)(2 * fabs(ranks[i]));
        for (int total = limit; total >= rank; total--) {
            ways[total] += ways[total - rank];
        }
    }
    double tail = 0;
    for (int total = 0; total <= limit; total++) {
        tail += ways[total];
    }
    return ldexp(tail, -n);
}

vib_rank_test vib_wilcoxon(double *differences, int count)
{
    const int n = signed_ranks(differences, count);
    double positive = 0;
    double negative = 0;
    double variance = 0;
    for (int i = 0; i < n; i++) {
        *(differences[i] > 0 ? &positive : &negative) += fabs(differences[i]);
        variance += differences[i] * differences[i] / 4;
    }
    const double distance = fabs(positive - negative) / 2 - 0.5; /* with continuity correction */
    const double tail = n <= MOST_EXACT ? exact_tail(differences, n, fmin(positive, negative))
                                        : gsl_cdf_ugaussian_Q(distance / sqrt(variance));
    return (vib_rank_test){positive, negative, count > 0 ? fmin(1, 2 * tail) : (double)NAN};
}

bool vib_holm(double *p, int count, vib_arena *arena)
{
    double *sorted = vib_alloc_reals(arena, 2 * (int64_t)count);
    if (!sorted) {
        return false;
    }
    double *places = sorted + count;
    int tests = 0;
    for (int i = 0; i < count; i++) {
        if (!isnan(p[i])) {
            sorted[tests] = p[i];
            places[tests++] = i;
        }
    }
    gsl_sort2(sorted, 1, places, 1, (size_t)tests);
    double largest = 0;
    for (int i = 0; i < tests; i++) {
        largest = fmax(largest, fmin(1, (tests - i) * sorted[i]));
        p[(int)places[i]] = largest;
    }
    vib_release(arena, sorted);
    return true;
}

vib_line vib_fit_line(const double *x, const double *y, int count)
{
    vib_line line = {.intercept = NAN, .slope = unknown};
    if (!(vib_standard_deviation(x, count) > 0)) {
        return line;
    }
    double unused;
    double variance;
    gsl_fit_linear(x, 1, y, 1, (size_t)count, &line.intercept, &line.slope.value, &unused, &unused,
                   &variance, &unused);
    if (count > 2) {
        const double radius = vib_critical_t(count - 2) * sqrt(variance);
        line.slope.low = line.slope.value - radius;
        line.slope.high = line.slope.value + radius;
    }
    return line;
}
