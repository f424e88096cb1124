/* Every 95% interval of a report holds its level on the few runs that studies have. */
#include "harness/report/data/published.h"
#include "harness/report/math/statistics.h"
#include "tests/support/testing.h"

#include <gsl/gsl_randist.h>
#include <math.h>

enum { TRIALS = 10000, LARGEST_SAMPLE = 30 };

/* 95%, less three standard errors of the simulation. */
#define LEAST_COVERAGE 0.9435

static const int sizes[] = {2, 5, 10, LARGEST_SAMPLE, 0};

typedef enum law {
    NORMAL,
    UNIFORM,
    EXPONENTIAL,
    WEIBULL,
    LOGNORMAL,
    CHI_SQUARE,
    /* Counts. */
    POISSON,
    NEARLY_CONSTANT,
    GEOMETRIC,
    NEGATIVE_BINOMIAL,
    TWO_REGIMES,
    LAW_COUNT
} law;

typedef struct draw {
    double value, expectation;
} draw;

static draw draw_from(law kind, gsl_rng *rng)
{
    switch (kind) {
    case NORMAL:
        return (draw){100 + gsl_ran_gaussian(rng, 10), 100};
    case UNIFORM:
        return (draw){gsl_rng_uniform(rng), 0.5};
    case EXPONENTIAL:
        return (draw){5 + gsl_ran_exponential(rng, 1), 6};
    case WEIBULL:
        return (draw){gsl_ran_weibull(rng, 1, 1.5), tgamma(1 + 1 / 1.5)};
    case LOGNORMAL:
        return (draw){gsl_ran_lognormal(rng, 0, 1), exp(0.5)};
    case CHI_SQUARE:
        return (draw){gsl_ran_chisq(rng, 1), 1};
    case POISSON:
        return (draw){gsl_ran_poisson(rng, 7), 7};
    case NEARLY_CONSTANT:
        return (draw){7 + gsl_ran_bernoulli(rng, 0.75), 7.75};
    case GEOMETRIC:
        return (draw){gsl_ran_geometric(rng, 0.1), 10};
    case NEGATIVE_BINOMIAL:
        return (draw){gsl_ran_negative_binomial(rng, 0.1, 3), 27};
    default:
        return (draw){gsl_ran_poisson(rng, gsl_ran_bernoulli(rng, 0.2) ? 30 : 10), 14};
    }
}

static bool covers(vib_estimate estimate, double truth)
{
    return estimate.low <= truth && truth <= estimate.high;
}

static double fill(double *values, int count, law kind, gsl_rng *rng)
{
    draw last = {0};
    for (int i = 0; i < count; i++) {
        last = draw_from(kind, rng);
        values[i] = last.value;
    }
    return last.expectation;
}

static bool mean_cost(law kind, int count, gsl_rng *rng)
{
    double values[LARGEST_SAMPLE];
    const double truth = fill(values, count, kind, rng);
    return covers(vib_cost_interval(values, count, kind >= POISSON), truth);
}

/* Two variants with the same law, whose shifted costs have a ratio of 1 in geometric mean. */
static bool ratio_of_equals(law kind, int count, gsl_rng *rng)
{
    double values[LARGEST_SAMPLE];
    double base[LARGEST_SAMPLE];
    double unit = 0;
    fill(values, count, kind, rng);
    fill(base, count, kind, rng);
    for (int i = 0; i < count; i++) {
        values[i] = log((values[i] + 1) / (base[i] + 1));
        unit += (kind >= POISSON) / (base[i] + 1) / count;
    }
    return covers(vib_difference_interval(values, count, unit), 0);
}

/* Differences with a long lower tail. */
static bool skewed_difference(law kind, int count, gsl_rng *rng)
{
    double values[LARGEST_SAMPLE];
    const double truth = fill(values, count, kind, rng);
    for (int i = 0; i < count; i++) {
        values[i] = -values[i];
    }
    return covers(vib_difference_interval(values, count, kind >= POISSON), -truth);
}

static bool slope(law kind, int count, gsl_rng *rng)
{
    double x[LARGEST_SAMPLE + 1];
    double y[LARGEST_SAMPLE + 1] = {0};
    fill(y, count + 1, kind, rng);
    for (int i = 0; i <= count; i++) {
        x[i] = i;
        y[i] += 2 * i;
    }
    return covers(vib_fit_line(x, y, count + 1).slope, 2);
}

/* A published run that comes from the same law as ours. */
static bool agreement(law kind, int count, gsl_rng *rng)
{
    double values[LARGEST_SAMPLE];
    fill(values, count, kind, rng);
    const double margin =
        vib_near_margin(VIB_ITER, vib_standard_deviation(values, count), count, 1);
    return fabs(draw_from(kind, rng).value - vib_mean(values, count)) <= margin;
}

static void check(const char *name, bool (*trial)(law, int, gsl_rng *), law kind, double most)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double least = 1;
    double greatest = 0;
    print_message("%s, law %d:", name, kind);
    for (const int *count = sizes; *count; count++) {
        int covered = 0;
        for (int i = 0; i < TRIALS; i++) {
            covered += trial(kind, *count, rng);
        }
        least = fmin(least, (double)covered / TRIALS);
        greatest = fmax(greatest, (double)covered / TRIALS);
        print_message(" %.1f%% at n = %d", 100.0 * covered / TRIALS, *count);
    }
    print_message("\n");
    gsl_rng_free(rng);
    /* χ² with one degree of freedom is more skewed than two values allow for. */
    assert_true(least >= (kind == CHI_SQUARE ? 0.93 : LEAST_COVERAGE) && greatest <= most);
}

static void means_are_covered(void **state)
{
    (void)state;
    for (law kind = 0; kind < LAW_COUNT; kind++) {
        check("mean", mean_cost, kind, kind == NORMAL ? 0.985 : 1);
    }
}

static void ratios_are_covered(void **state)
{
    (void)state;
    for (law kind = 0; kind < LAW_COUNT; kind++) {
        check("ratio", ratio_of_equals, kind, 1);
    }
    check("difference", skewed_difference, EXPONENTIAL, 1);
    check("difference", skewed_difference, GEOMETRIC, 1);
}

static void slopes_are_covered(void **state)
{
    (void)state;
    check("slope", slope, NORMAL, 0.96);
    check("slope", slope, EXPONENTIAL, 1);
}

static void equal_laws_agree(void **state)
{
    (void)state;
    check("agreement", agreement, NORMAL, 0.98);
    check("agreement", agreement, POISSON, 1);
    check("agreement", agreement, NEARLY_CONSTANT, 1);
}

/* Exactly, from the binomial law. */
static void success_rates_are_covered(void **state)
{
    (void)state;
    for (const int *count = sizes; *count; count++) {
        for (int thousandths = 1; thousandths < 1000; thousandths++) {
            const double rate = thousandths / 1000.0;
            double coverage = 0;
            for (int solved = 0; solved <= *count; solved++) {
                coverage += covers(vib_wilson(solved, *count), rate) *
                            gsl_ran_binomial_pdf((unsigned)solved, rate, (unsigned)*count);
            }
            assert_true(coverage >= (fabs(rate - 0.5) < 0.47 ? 0.95 : 0.947));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(means_are_covered),         cmocka_unit_test(ratios_are_covered),
        cmocka_unit_test(slopes_are_covered),        cmocka_unit_test(equal_laws_agree),
        cmocka_unit_test(success_rates_are_covered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
