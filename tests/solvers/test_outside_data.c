/* The projection, interior-point and feasible-newton on public models. */
#include "tests/solvers/fixtures.h"

#include <glob.h>

/* Its first guess at the active set has no solution, and must not be taken. */
static void feasible_newton_solves_a_degenerate_linear_programme(void **state)
{
    const char *degenerate = test_data_path(*state, "nl-convex/degenlpb.nl");
    assert_int_equal(
        test_solve(*state, test_instance(*state, degenerate, 2), "feasible-newton", NULL).status,
        VIB_SOLVED);
}

static void check_objective(vib_arena *arena, const char *problem, double optimum, double share)
{
    const vib_result result =
        test_solve(arena, test_instance(arena, problem, 1), "feasible-newton", NULL);
    assert_int_equal(result.status, VIB_SOLVED);
    assert_int_equal(result.outside, 0);
    assert_near(result.objective, optimum, share * fabs(optimum));
}

/* Degenerate; without an interior; with an unbounded face; and with huge multipliers. */
static void feasible_newton_solves_hard_quadratic_programmes(void **state)
{
    check_objective(*state, test_data_path(*state, "nl-qp/QGROW22.nl"), -1.4962895e8, 1e-7);
    check_objective(*state, test_data_path(*state, "nl-qp/QFFFFF80.nl"), 873147.47, 1e-7);
    check_objective(*state, test_data_path(*state, "nl-qp/QGFRDXPN.nl"), 1.0079059e11, 1e-7);
    check_objective(*state, test_data_path(*state, "nl-qp/YAO.nl"), 197.70426, 1e-7);
}

static void feasible_newton_solves_sioux_falls(void **state)
{
    const char *base = test_data_path(*state, "tntp");
    check_objective(*state,
                    vib_format(*state,
                               "traffic:net=%s/SiouxFalls_net.tntp,trips=%s/SiouxFalls_trips.tntp",
                               base, base),
                    4231335.28710744, 1e-10);
}

static vib_instance *lcp_instance(vib_arena *arena, const char *name)
{
    const char *base = test_data_path(arena, "lcp");
    return test_instance(
        arena, vib_format(arena, "lcp:M=%s/%s.M.mtx,q=%s/%s.q.mtx", base, name, base, name), 1);
}

static void check_complementarity_problems(vib_arena *arena, const char *algorithm)
{
    const char *const matrices[] = {
        "cps-1", "cps-3", "cps-4", "deudeu", "exp-murty", "inf-sol-perturbed", "mmc"};
    const char *const models[] = {"nl-mcp/josephy.nl", "nl-mcp/nash1.nl", "nl-mcp/nash2.nl",
                                  "nl-mcp/nash3.nl",   "nl-mcp/nash4.nl", "nl-mcp/sample.nl"};
    for (size_t k = 0; k < sizeof matrices / sizeof *matrices; k++) {
        const vib_instance *instance = lcp_instance(arena, matrices[k]);
        assert_int_equal(test_solve(arena, instance, algorithm, NULL).status, VIB_SOLVED);
    }
    for (size_t k = 0; k < sizeof models / sizeof *models; k++) {
        const vib_instance *instance = test_instance(arena, test_data_path(arena, models[k]), 1);
        assert_int_equal(test_solve(arena, instance, algorithm, NULL).status, VIB_SOLVED);
    }
}

static void both_solve_the_complementarity_problems(void **state)
{
    check_complementarity_problems(*state, "interior-point");
    check_complementarity_problems(*state, "feasible-newton");
}

/* The tolerance allows for vertices with a condition number near 1e6. */
static void projects_onto_every_convex_set(void **state)
{
    glob_t found;
    assert_int_equal(glob(test_data_path(*state, "nl-convex/*.nl"), 0, NULL, &found), 0);
    for (char **path = found.gl_pathv; *path; path++) {
        check_projections(*state, test_instance(*state, *path, 1), 1e6, 1e-8);
    }
    globfree(&found);
}

static void nobody_solves_what_has_no_solution(void **state)
{
    check_nobody_solves(*state,
                        test_instance(*state, test_data_path(*state, "nl-edge/isolated.nl"), 1));
    check_nobody_solves(*state, lcp_instance(*state, "pang-isolated-sol-perturbed"));
}

static void check_note(vib_arena *arena, const char *name, const char *note)
{
    const vib_instance *instance = test_instance(arena, test_data_path(arena, name), 1);
    const vib_result result = test_solve(arena, instance, "feasible", NULL);
    assert_int_equal(result.status, VIB_UNSUPPORTED);
    assert_contains(result.note, note);
}

static void names_empty_and_nonconvex_sets(void **state)
{
    check_note(*state, "nl-edge/isolated.nl", "X is empty");
    check_note(*state, "nl-edge/hs071.nl", "X is not convex");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(feasible_newton_solves_a_degenerate_linear_programme),
        arena_test(feasible_newton_solves_hard_quadratic_programmes),
        arena_test(feasible_newton_solves_sioux_falls),
        arena_test(both_solve_the_complementarity_problems),
        arena_test(projects_onto_every_convex_set),
        arena_test(nobody_solves_what_has_no_solution),
        arena_test(names_empty_and_nonconvex_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
