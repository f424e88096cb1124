/* The statistics against values worked by hand or by enumeration. */
#include "harness/report/data/published.h"
#include "harness/report/math/statistics.h"
#include "tests/support/testing.h"

#include <math.h>

static void wilson_matches_worked_values(void **state)
{
    (void)state;
    /* The roots p of |k − np| − ½ = z √(np(1 − p)). */
    assert_near(vib_wilson(81, 263).low, 0.2535, 5e-5);
    assert_near(vib_wilson(81, 263).high, 0.3682, 5e-5);
    assert_near(vib_wilson(0, 20).high, 0.2005, 5e-5);
    assert_near(vib_wilson(8, 10).low, 0.442181, 1e-6);
    assert_true(vib_wilson(10, 10).high == 1 && vib_wilson(0, 10).low == 0);
    assert_true(isnan(vib_wilson(0, 0).value));
}

static void summaries_match_worked_values(void **state)
{
    (void)state;
    double values[] = {9, 2, 4, 4, 5, 4, 7, 5};
    assert_near(vib_mean(values, 8), 5, 1e-15);
    assert_near(vib_standard_deviation(values, 8), sqrt(32.0 / 7), 1e-15);
    assert_true(isnan(vib_standard_deviation(values, 1)) && isnan(vib_mean(values, 0)));
    const vib_estimate median = vib_quartiles(values, 8);
    assert_true(median.value == 4.5 && median.low == 4 && median.high == 5.5);
    assert_true(isnan(vib_quartiles(values, 0).value));
    /* ∛(1 · 4 · 16) − 1: a zero does not make the mean zero. */
    assert_near(vib_shifted_geometric_mean((double[]){0, 3, 15}, 3, 1), 3, 1e-14);
}

static void intervals_of_means_match_worked_values(void **state)
{
    (void)state;
    /* The variance is 10/3, and t with 3 degrees of freedom is 3.182446. */
    const double values[] = {8, 9, 11, 12};
    const double arm = 3.182446 * sqrt(10.0 / 3 / 4);
    assert_near(vib_cost_interval(values, 4, 0).low, 10 - arm, 1e-5);
    assert_near(vib_cost_interval(values, 4, 0).high, 10 + 3 * arm, 1e-5);
    assert_near(vib_difference_interval(values, 4, 0).low, 10 - 2 * arm, 1e-5);
    assert_near(vib_cost_interval((double[]){7, 7, 7, 7}, 4, 1).low, 7 - 3.182446 / sqrt(8), 1e-5);
    assert_true(vib_cost_interval((double[]){1, 9}, 2, 0).low == 0);
    assert_true(vib_cost_interval(values, 1, 1).value == 8);
    assert_true(isnan(vib_cost_interval(values, 1, 1).low));
    assert_true(isnan(vib_cost_interval(values, 0, 1).high));
}

static void wilcoxon_matches_worked_values(void **state)
{
    (void)state;
    /* Of the 2⁹ choices of signs, 10 have a negative sum of 5 or less. */
    const vib_rank_test test = vib_wilcoxon((double[]){-1, 2, 3, -4, 5, 6, 7, 8, 9}, 9);
    assert_true(test.positive == 40 && test.negative == 5);
    assert_near(test.p, 20.0 / 512, 1e-15);
    assert_near(vib_wilcoxon((double[]){2, 0, 2, 2, 0, 2, 2}, 7).p, 2.0 / 32, 1e-15);
    assert_true(vib_wilcoxon((double[]){-INFINITY, 1e300, 1}, 3).negative == 3);
    assert_true(vib_wilcoxon((double[]){0, 0, 0}, 3).p == 1);
    assert_true(vib_wilcoxon((double[]){5}, 1).p == 1);
    assert_true(isnan(vib_wilcoxon((double[]){0}, 0).p));

    /* Ranks 1 to 60, the first 35 negative: z = (915 − 630 − ½) / √(60 · 61 · 121 / 24). */
    double many[60];
    for (int i = 0; i < 60; i++) {
        many[i] = i < 35 ? -(i + 1) : i + 1;
    }
    assert_near(vib_wilcoxon(many, 60).p, erfc(284.5 / sqrt(2 * 18452.5)), 1e-12);
}

static double p_by_enumeration(const double *differences, int count)
{
    double ranks[16];
    double observed = 0;
    for (int i = 0; i < count; i++) {
        ranks[i] = 0.5;
        for (int j = 0; j < count; j++) {
            ranks[i] += (fabs(differences[j]) < fabs(differences[i])) +
                        0.5 * (fabs(differences[j]) == fabs(differences[i]));
        }
        observed += copysign(ranks[i], differences[i]);
    }
    int as_extreme = 0;
    for (int signs = 0; signs < 1 << count; signs++) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += signs >> i & 1 ? ranks[i] : -ranks[i];
        }
        as_extreme += fabs(sum) >= fabs(observed);
    }
    return ldexp(as_extreme, -count);
}

static void wilcoxon_is_exact_with_ties(void **state)
{
    vib_rng *rng = vib_rng_create(1, "ties", 0, *state);
    for (int trial = 0; trial < 100; trial++) {
        const int count = 1 + vib_rng_below(rng, 12);
        double differences[16];
        for (int i = 0; i < count; i++) {
            differences[i] = (1 + vib_rng_below(rng, 4)) * (vib_rng_below(rng, 3) ? 1 : -1);
        }
        const double expected = p_by_enumeration(differences, count);
        assert_near(vib_wilcoxon(differences, count).p, expected, 1e-14);
    }
}

static void holm_matches_worked_values(void **state)
{
    double p[] = {0.01, 0.04, NAN, 0.03, 0.005, 0.6};
    const double expected[] = {0.04, 0.09, NAN, 0.09, 0.025, 0.6};
    assert_true(vib_holm(p, 6, *state));
    for (int i = 0; i < 6; i++) {
        assert_true(isnan(expected[i]) ? isnan(p[i]) : fabs(p[i] - expected[i]) < 1e-15);
    }
}

static void slope_matches_worked_values(void **state)
{
    (void)state;
    /* Sxx = 5, Sxy = 7 and the residual sum is 0.2; t with 2 degrees of freedom is 4.302653. */
    const vib_line line = vib_fit_line((double[]){1, 2, 3, 4}, (double[]){2, 3, 5, 6}, 4);
    assert_near(line.slope.value, 1.4, 1e-14);
    assert_near(line.intercept, 0.5, 1e-14);
    assert_near(line.slope.high, 1.4 + 4.302653 * sqrt(0.1 / 5), 1e-6);
    assert_true(isnan(vib_fit_line((double[]){1, 2}, (double[]){1, 3}, 2).slope.low));
    assert_true(isnan(vib_fit_line((double[]){2, 2}, (double[]){1, 3}, 2).slope.value));
}

static void agreement_margin_follows_its_rule(void **state)
{
    (void)state;
    assert_near(vib_near_margin(VIB_ITER, 0, 10, 1), 1.959964 * sqrt(1.1) + 0.5, 1e-6);
    assert_near(vib_near_margin(VIB_NF, 3, 10, 10), 2.262157 * 3 * sqrt(0.2) + 0.05, 1e-6);
    assert_near(vib_near_margin(VIB_ITER, NAN, 1, 1), 1.959964 * sqrt(2) + 0.5, 1e-6);
    assert_near(vib_near_margin(VIB_T_AVG, 0.1, 10, 1), 0.2262157 * sqrt(1.1), 1e-6);
    assert_true(vib_near_margin(VIB_T_AVG, 0, 10, 1) == 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wilson_matches_worked_values),
        cmocka_unit_test(summaries_match_worked_values),
        cmocka_unit_test(intervals_of_means_match_worked_values),
        cmocka_unit_test(wilcoxon_matches_worked_values),
        arena_test(wilcoxon_is_exact_with_ties),
        arena_test(holm_matches_worked_values),
        cmocka_unit_test(slope_matches_worked_values),
        cmocka_unit_test(agreement_margin_follows_its_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
