/* Profiles, wins and means where runs fail, cost nothing, tie or are missing. */
#include "harness/report/data/paired.h"
#include "harness/report/data/profile.h"
#include "harness/report/data/scores.h"
#include "tests/report/fixtures.h"

#include <math.h>
#include <stdio.h>

enum { A, B, C };

static vib_profile profile_of(const vib_results *results, vib_profile_kind kind, vib_measure cost,
                              vib_arena *arena)
{
    vib_subset problems;
    vib_subset algorithms;
    assert_true(vib_subset_all(&problems, &results->manifest.problems, arena));
    assert_true(vib_subset_all(&algorithms, &results->manifest.algorithms, arena));
    vib_profile profile = {
        .kind = kind, .cost = cost, .problems = &problems, .algorithms = &algorithms};
    assert_true(vib_profile_create(&profile, results, arena));
    profile.problems = profile.algorithms = NULL;
    return profile;
}

static double profile_at(const vib_results *results, vib_profile_kind kind, vib_measure cost,
                         int algorithm, double threshold, vib_arena *arena)
{
    const vib_profile profile = profile_of(results, kind, cost, arena);
    double fraction = 0;
    for (int i = 0; i < profile.count && profile.thresholds[i] <= threshold; i++) {
        assert_true(i == 0 || profile.thresholds[i] > profile.thresholds[i - 1]);
        fraction = profile.fractions[i * results->algorithm_count + algorithm];
    }
    return fraction;
}

#define assert_rho(algorithm, tau, expected)                                                       \
    assert_near(profile_at(&results, VIB_PROFILE_OF_RATIOS, VIB_ITER, algorithm, tau, *state),     \
                expected, 1e-15)

static vib_paired paired_of(const vib_results *results, int first, int second)
{
    return vib_pair_algorithms(results, VIB_ITER, VIB_ALL_PROBLEMS, first, second);
}

// clang-format off
static void a_failure_is_never_a_win_even_when_all_successes_tie(void **state)
{
    const vib_results results = results_of(*state,
        RUN("p", "a", 1, "solved", "5") RUN("p", "b", 1, "solved", "5")
        RUN("p", "a", 2, "solved", "5") RUN("p", "b", 2, "stalled", "1"));
    assert_rho(A, 1, 1);
    assert_rho(B, 1, 0.5);
    assert_rho(B, INFINITY, 0.5);
    const vib_paired paired = paired_of(&results, B, A);
    assert_true(paired.wins == 0 && paired.ties == 1 && paired.losses == 1);
    assert_true(vib_charged_cost(&results, 0, B, 2, VIB_ITER) == 10);
    assert_near(vib_scores(&results, *state)[B].cost[VIB_ITER], sqrt(6 * 11) - 1, 1e-14);
}

static void a_zero_cost_shifts_no_other_ratio(void **state)
{
    const vib_results results = results_of(*state,
        RUN("p", "a", 1, "solved", "0") RUN("p", "b", 1, "solved", "0")
        RUN("p", "a", 2, "solved", "0") RUN("p", "b", 2, "solved", "1")
        RUN("q", "a", 1, "solved", "2") RUN("q", "b", 1, "solved", "6")
        RUN("q", "a", 2, "solved", "0") RUN("q", "b", 2, "stalled", "0"));
    assert_rho(A, 1, 1);
    assert_rho(B, 1, 0.25);
    assert_rho(B, 2.999, 0.5);
    assert_rho(B, 3, 0.75);
    assert_rho(B, INFINITY, 0.75);
    assert_true(vib_charged_cost(&results, 1, B, 2, VIB_ITER) > 0);
}

static void what_nobody_solves_stays_in_the_denominator(void **state)
{
    const vib_results results = results_of(*state,
        RUN("easy", "a", 1, "solved", "4") RUN("easy", "b", 1, "max_iter", "1000")
        RUN("hard", "a", 1, "stalled", "3") RUN("hard", "b", 1, "crashed", ""));
    assert_rho(A, INFINITY, 0.5);
    assert_rho(B, INFINITY, 0);
    const vib_paired paired = paired_of(&results, A, B);
    assert_true(paired.wins == 1 && paired.ties == 0 && paired.neither == 1);
    assert_true(isnan(vib_paired_ratio(&paired)));
    assert_true(vib_charged_cost(&results, 0, B, 1, VIB_ITER) == 1000);
    const vib_score *scores = vib_scores(&results, *state);
    assert_near(scores[A].cost[VIB_ITER], 4, 1e-14);
    assert_true(isnan(scores[B].cost[VIB_ITER]));
}

static void a_cost_that_is_no_number_wins_nothing(void **state)
{
    const vib_results results = results_of(*state,
        "p,a,1,1,solved,1,1,,,,,,0,nan\n" RUN("p", "b", 1, "solved", "9")
        "p,c,1,1,solved,,1,,,,,,0,-1\n");
    for (int a = A; a <= C; a++) {
        assert_true(profile_at(&results, VIB_PROFILE_OF_RATIOS, VIB_SECONDS, a, INFINITY, *state) == (a == B));
    }
    assert_rho(C, INFINITY, 0);
}

static void a_run_that_was_not_made_solves_nothing_and_loses_nothing(void **state)
{
    const vib_results results = results_of(*state,
        RUN("p", "a", 1, "solved", "4") RUN("p", "b", 1, "solved", "2")
        RUN("q", "a", 1, "solved", "8"));
    assert_rho(A, 2, 1);
    assert_rho(B, INFINITY, 0.5);
    const vib_paired paired = paired_of(&results, A, B);
    assert_true(paired.wins + paired.ties + paired.neither == 0 && paired.losses == 1);
    assert_near(vib_paired_ratio(&paired), 5.0 / 3, 1e-15);
    assert_true(profile_at(&results, VIB_PROFILE_OF_BUDGETS, VIB_NF, A, 7, *state) == 0.5);
    assert_true(profile_at(&results, VIB_PROFILE_OF_BUDGETS, VIB_NF, A, 8, *state) == 1);
}
// clang-format on

static void a_single_run_makes_a_profile(void **state)
{
    vib_results results = results_of(*state, RUN("p", "a", 1, "solved", "7"));
    assert_rho(A, 1, 1);
    results = results_of(*state, RUN("p", "a", 1, "stalled", "7"));
    assert_rho(A, INFINITY, 0);
}

static void a_thinned_profile_is_exact_at_its_thresholds(void **state)
{
    enum { STARTS = 5000 };
    char *rows = vib_alloc(*state, STARTS, 100);
    for (int start = 1, length = 0; start <= STARTS; start++) {
        length += sprintf(rows + length, "p,a,%d,1,solved,1,,,,,,,,\np,b,%d,1,solved,%d,,,,,,,,\n",
                          start, start, start);
    }
    const vib_results results = results_of(*state, rows);
    const vib_profile profile = profile_of(&results, VIB_PROFILE_OF_RATIOS, VIB_ITER, *state);
    assert_in_range(profile.count, 100, 2002);
    for (int i = 0; i < profile.count; i++) {
        assert_near(profile.fractions[2 * i + B], fmin(1, profile.thresholds[i] / STARTS), 1e-15);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(a_failure_is_never_a_win_even_when_all_successes_tie),
        arena_test(a_zero_cost_shifts_no_other_ratio),
        arena_test(what_nobody_solves_stays_in_the_denominator),
        arena_test(a_cost_that_is_no_number_wins_nothing),
        arena_test(a_run_that_was_not_made_solves_nothing_and_loses_nothing),
        arena_test(a_single_run_makes_a_profile),
        arena_test(a_thinned_profile_is_exact_at_its_thresholds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
