/* Final measures in pairs: 0, a sign, and values that are not finite. */
#include "harness/report/data/paired.h"
#include "tests/support/testing.h"

#include <math.h>

static void a_zero_wins_by_more_than_any_ratio_and_less_than_a_failure_loses(void **state)
{
    (void)state;
    double differences[4];
    vib_paired paired = {.cost = VIB_DISTANCE, .differences = differences};
    vib_paired_add(&paired, 1e-30, 1e-10);
    vib_paired_add(&paired, 0, 1e-300);
    vib_paired_add(&paired, HUGE_VAL, 0);
    vib_paired_add(&paired, 0, 0);
    assert_true(paired.wins == 2 && paired.ties == 1 && paired.losses == 1);
    assert_near(vib_paired_ratio(&paired), 1e-10, 1e-20);
    const vib_rank_test test = vib_paired_test(&paired);
    assert_true(test.negative == 1 + 2 && test.positive == 3);
}

static void a_measure_with_a_sign_is_compared_by_differences(void **state)
{
    (void)state;
    double differences[3];
    vib_paired paired = {.cost = (vib_measure)VIB_FIRST_NAMED, .differences = differences};
    vib_paired_add(&paired, -30, -20);
    vib_paired_add(&paired, 1, -1);
    vib_paired_add(&paired, -5, HUGE_VAL);
    assert_true(paired.wins == 2 && paired.losses == 1);
    assert_near(vib_paired_ratio(&paired), -4, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_zero_wins_by_more_than_any_ratio_and_less_than_a_failure_loses),
        cmocka_unit_test(a_measure_with_a_sign_is_compared_by_differences)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
