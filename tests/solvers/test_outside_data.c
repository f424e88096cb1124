/* The projection, interior-point and feasible-newton on public models. */
#include "core/base/number.h"
#include "core/base/text_file.h"
#include "tests/solvers/fixtures.h"

#include <string.h>

typedef struct listed_model {
    const char *path;
    double optimum;
} listed_model;

/* The rows of a folder's optima.csv, ending with a NULL path. */
static const listed_model *list_models(vib_arena *arena, const char *folder)
{
    const char *base = test_data_path(arena, folder);
    vib_text text;
    assert_true(
        vib_read_text(&text, vib_format(arena, "%s/optima.csv", base), 1 << 20, arena, NULL));
    listed_model *models = vib_alloc(arena, (int64_t)text.length, sizeof *models);
    char *rest = text.bytes;
    strsep(&rest, "\n");
    for (listed_model *model = models; rest && *rest; model++) {
        char *line = strsep(&rest, "\n");
        model->path = vib_format(arena, "%s/%s", base, strsep(&line, ","));
        assert_true(vib_read_real(strsep(&line, ","), &model->optimum));
    }
    assert_non_null(models->path);
    return models;
}

/* The share of a folder that is solved, from starts moved at random by about `spread`. */
static double score(vib_arena *arena, const char *algorithm, const char *folder, double spread)
{
    vib_rng *rng = vib_rng_create(1, "starts", 1, arena);
    int count = 0;
    int solved = 0;
    for (const listed_model *model = list_models(arena, folder); model->path; model++, count++) {
        vib_instance *instance = test_instance(arena, model->path, 1);
        for (int j = 0; j < instance->problem.n; j++) {
            instance->start[j] += spread * vib_rng_normal(rng);
        }
        const vib_result result = test_solve(arena, instance, algorithm, NULL);
        const double tolerance = 1e-4 * fmax(1, fabs(model->optimum));
        assert_true(result.outside == 0 || strcmp(algorithm, "feasible-newton") != 0);
        if (result.status == VIB_SOLVED && fabs(result.objective - model->optimum) <= tolerance) {
            solved++;
        } else {
            print_message("%s: %s, %g\n", model->path, vib_status_name(result.status),
                          result.objective);
        }
    }
    return (double)solved / count;
}

static void interior_point_solves_the_convex_programmes(void **state)
{
    assert_true(score(*state, "interior-point", "nl-convex", 0) >= 0.95);
    assert_true(score(*state, "interior-point", "nl-convex", 5) >= 0.95);
    assert_true(score(*state, "interior-point", "nl-pyomo", 0) == 1);
}

static void feasible_newton_solves_the_convex_programmes(void **state)
{
    assert_true(score(*state, "feasible-newton", "nl-convex", 0) >= 0.9);
    assert_true(score(*state, "feasible-newton", "nl-convex", 5) >= 0.9);
    assert_true(score(*state, "feasible-newton", "nl-pyomo", 0) == 1);
    /* Its first guess at the active set has no solution, and must not be taken. */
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
    for (const listed_model *model = list_models(*state, "nl-convex"); model->path; model++) {
        check_projections(*state, test_instance(*state, model->path, 1), 1e6, 1e-8);
    }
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
        arena_test(interior_point_solves_the_convex_programmes),
        arena_test(feasible_newton_solves_the_convex_programmes),
        arena_test(feasible_newton_solves_hard_quadratic_programmes),
        arena_test(feasible_newton_solves_sioux_falls),
        arena_test(both_solve_the_complementarity_problems),
        arena_test(projects_onto_every_convex_set),
        arena_test(nobody_solves_what_has_no_solution),
        arena_test(names_empty_and_nonconvex_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
