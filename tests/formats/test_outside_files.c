/* Public model files under $VIBENCH_DATA, against their known answers. */
#include "tests/formats/formats.h"

#include <glob.h>

static const char *lcp(vib_arena *arena, const char *name)
{
    const char *stem = test_data_path(arena, vib_format(arena, "lcp/%s", name));
    return vib_format(arena, "lcp:M=%s.M.mtx,q=%s.q.mtx", stem, stem);
}

/* The first of these methods to solve it: the point is the model, not the method. */
static vib_result solve(vib_arena *arena, const char *spec_text, double **w)
{
    static const char *const methods[] = {"interior-point", "fb-newton", "feasible"};
    const vib_instance *instance = test_instance(arena, spec_text, 1);
    *w = vib_alloc_reals(arena, instance->problem.size);
    vib_result result = {.status = VIB_ERROR};
    for (size_t k = 0; k < LENGTH(methods) && result.status != VIB_SOLVED; k++) {
        result = test_solve(arena, instance, methods[k], *w);
    }
    *w = file_variables(arena, instance, *w);
    return result;
}

static void assert_objective(vib_arena *arena, const char *name, double expected)
{
    double *w;
    const vib_result result = solve(arena, test_data_path(arena, name), &w);
    /* A file with no objective is listed with 0. */
    const double objective = isnan(result.objective) ? 0 : result.objective;
    if (result.status != VIB_SOLVED ||
        !(fabs(objective - expected) <= 1e-4 * fmax(1, fabs(expected)))) {
        fail_msg("%s: %s at %.10g, not %.10g", name, vib_status_name(result.status), objective,
                 expected);
    }
}

static void programs_reach_their_listed_optimum(void **state)
{
    static const char *const folders[] = {"nl-convex", "nl-pyomo"};
    for (size_t k = 0; k < LENGTH(folders); k++) {
        const char *list = test_data_path(*state, vib_format(*state, "%s/optima.csv", folders[k]));
        char *rest = file_bytes(*state, list).bytes;
        int count = 0;
        for (strsep(&rest, "\n"); rest && *rest; count++) {
            char *line = strsep(&rest, "\n");
            const char *name = strsep(&line, ",");
            vib_arena *arena = vib_arena_create();
            assert_objective(arena, vib_format(arena, "%s/%s", folders[k], name),
                             strtod(line, NULL));
            vib_arena_destroy(arena);
        }
        assert_true(count >= 10);
    }
    assert_objective(*state, "nl-edge/hs6max.nl", 0);
    assert_objective(*state, "nl-edge/hs071.nl", 17.0140173);
}

static void assert_point(vib_arena *arena, const char *spec_text, int n, const double *expected,
                         double tolerance)
{
    double *w;
    assert_int_equal(solve(arena, spec_text, &w).status, VIB_SOLVED);
    assert_all_near(n, w, expected, tolerance);
}

static void complementarity_models_have_their_solutions(void **state)
{
    const struct {
        const char *name;
        int n;
        double x[8];
    } cases[] = {
        {"nl-mcp/josephy.nl", 4, {sqrt(6) / 2, 0, 0, 0.5}},
        {"nl-mcp/nash1.nl", 3, {7.4415466971, 4.0978104473, 2.5906437474}},
        {"nl-mcp/nash2.nl", 3, {7.4415466971, 4.0978104473, 2.5906437474}},
        {"nl-mcp/nash3.nl", 3, {7.4415466971, 4.0978104473, 2.5906437474}},
        {"nl-mcp/nash4.nl", 3, {7.4415466971, 4.0978104473, 2.5906437474}},
        {"nl-mcp/sample.nl", 8, {2.8, 0, 0.8, 1.2, -2, -1.6, 2, 6}},
        {"nl-equilibrium-pyomo/munson1.nl", 6, {0, 1, 0, 0, 1, 2}},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        assert_point(*state, test_data_path(*state, cases[k].name), cases[k].n, cases[k].x, 1e-4);
    }
    assert_point(*state, lcp(*state, "cps-4"), 4, (double[]){2, 2, 2, 92}, 1e-3);
    assert_point(*state, lcp(*state, "deudeu"), 2, (double[]){4.0 / 3, 7.0 / 3}, 1e-4);
    assert_point(*state, lcp(*state, "exp-murty"), 6, (double[]){0, 0, 0, 0, 0, 1}, 1e-4);
    assert_point(*state, lcp(*state, "mmc"), 1, (double[]){1.4913882e-4}, 1e-8);
    double *z;
    assert_int_equal(solve(*state, lcp(*state, "cps-1"), &z).status, VIB_SOLVED);
    assert_near(z[0] + z[1], 1, 1e-4);
}

static void the_other_files_end_as_they_should(void **state)
{
    const char *const solvable[] = {lcp(*state, "cps-3"), lcp(*state, "inf-sol-perturbed"),
                                    test_data_path(*state, "nl-edge/hubfit.nl"),
                                    test_data_path(*state, "nl-edge/dallass.nl")};
    const char *const unsolvable[] = {lcp(*state, "pang-isolated-sol-perturbed"),
                                      test_data_path(*state, "nl-edge/isolated.nl")};
    double *w;
    for (size_t k = 0; k < LENGTH(solvable); k++) {
        assert_int_equal(solve(*state, solvable[k], &w).status, VIB_SOLVED);
    }
    for (size_t k = 0; k < LENGTH(unsolvable); k++) {
        assert_int_not_equal(solve(*state, unsolvable[k], &w).status, VIB_SOLVED);
    }
    assert_true(solve(*state, test_data_path(*state, "nl-edge/hs13.nl"), &w).status <
                VIB_FALSE_CLAIM);
}

static void unsupported_files_are_refused_with_their_cause(void **state)
{
    static const char *const cases[][2] = {
        {"nl-edge/bard1.nl", "an objective with complementarity"},
        {"nl-edge/t2b_nlxfrm.nl", "line 19: the complementing variable is 6"},
        {"nl-edge/hs068.nl", "imported function 'myerf'"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        assert_refused(*state, test_data_path(*state, cases[k][0]), cases[k][1]);
    }
}

static void pyomo_s_encoding_gives_a_problem_of_the_same_size(void **state)
{
    glob_t found;
    assert_int_equal(glob(test_data_path(*state, "nl-equilibrium-pyomo/*.nl"), 0, NULL, &found), 0);
    for (size_t k = 0; k < found.gl_pathc; k++) {
        vib_arena *arena = vib_arena_create();
        const char *name = vib_format(arena, "nl-equilibrium%s", strrchr(found.gl_pathv[k], '/'));
        assert_int_equal(test_instance(arena, found.gl_pathv[k], 1)->problem.size,
                         test_instance(arena, test_data_path(arena, name), 1)->problem.size);
        vib_arena_destroy(arena);
    }
    globfree(&found);
}

static void names_come_from_the_col_file(void **state)
{
    const char *path = test_data_path(*state, "nl-pyomo/hs076.ampl.nl");
    assert_string_equal(test_instance(*state, path, 1)->model->names[3], "x[4]");
}

static void truncated_files_are_refused(void **state)
{
    enum { CUTS = 40 };
    glob_t found;
    assert_int_equal(glob(test_data_path(*state, "nl-[cmp]*/*.nl"), 0, NULL, &found), 0);
    for (size_t k = 0; k < found.gl_pathc; k++) {
        const vib_text text = file_bytes(*state, found.gl_pathv[k]);
        assert_truncations_noticed(
            text, text.bytes[0] == 'b' && text.length < 3000 ? 1 : text.length / CUTS + 1);
    }
    globfree(&found);
}

int main(void)
{
    vib_arena *arena = vib_arena_create();
    test_data_path(arena, ""); /* skips before any test begins */
    vib_arena_destroy(arena);
    const struct CMUnitTest tests[] = {
        arena_test(programs_reach_their_listed_optimum),
        arena_test(complementarity_models_have_their_solutions),
        arena_test(the_other_files_end_as_they_should),
        arena_test(unsupported_files_are_refused_with_their_cause),
        arena_test(pyomo_s_encoding_gives_a_problem_of_the_same_size),
        arena_test(names_come_from_the_col_file),
        arena_test(truncated_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
