/* Complementarity models and systems of equations in .nl files. */
#include "tests/formats/formats.h"

#include <stdio.h>
#include <string.h>

static void every_kind_of_complementarity_is_paired(void **state)
{
    assert_solution(*state, fixture_path(*state, "sides.nl"), 5, (double[]){2, -1, 1, 4, 3}, 1e-5);
    assert_solution(*state, fixture_path(*state, "auxiliary.nl"), 2, (double[]){3, 0}, 1e-5);
    assert_true(fixture(*state, "auxiliary.nl", 1)->problem.affine);
    /* A writer may name bounds that the variable does not have. */
    assert_solution(*state, edited_fixture(*state, "auxiliary.nl", "5 1 1", "5 3 1"), 2,
                    (double[]){3, 0}, 1e-5);
}

static void a_program_of_the_users_sees_every_variable(void **state)
{
    const vib_spec spec = test_spec(*state, VIB_PROBLEM, fixture_path(*state, "auxiliary.nl"));
    const vib_instance *instance = vib_instance_create(&spec, 1, 1, *state, NULL);
    double *w = vib_alloc_reals(*state, instance->problem.size);
    assert_int_equal(instance->problem.n, 2);
    assert_int_equal(test_solve(*state, instance, "fb-newton", w).status, VIB_SOLVED);
    assert_all_near(2, w, (double[]){3, 0}, 1e-5);
}

static void assert_solves_only_the_vi(vib_arena *arena, const char *path, const char *note)
{
    const vib_result result = test_solve(arena, test_instance(arena, path, 1), "fb-newton", NULL);
    assert_int_equal(result.status, VIB_STATIONARY);
    assert_contains(result.note, note);
}

static void a_bound_never_excuses_a_broken_constraint(void **state)
{
    assert_solution(*state, edited_fixture(*state, "auxiliary.nl", "2 0 # x", "0 0 10"), 2,
                    (double[]){3, 0}, 1e-5);
    assert_solves_only_the_vi(*state, edited_fixture(*state, "auxiliary.nl", "2 0 # x", "0 0 2"),
                              "variable 1 is at a bound, and constraint 1 does not hold");
    const char *infeasible = edited_fixture(*state, "sides.nl", "1 1\n3\n", "1 1\n2 5\n");
    assert_true(test_solve(*state, test_instance(*state, infeasible, 1), "fb-newton", NULL).psi >
                0.01);
}

static void only_an_implied_bound_is_dropped(void **state)
{
    const char *implied = edited_fixture(*state, "auxiliary.nl", "3 # s", "2 0");
    assert_int_equal(test_instance(*state, implied, 1)->problem.n, 1);
    assert_solution(*state, implied, 2, (double[]){3, 0}, 1e-5);
    const char *tighter = edited_fixture(*state, "auxiliary.nl", "3 # s", "0 1 9");
    assert_solves_only_the_vi(*state, tighter, "variable 2 is at a bound");
}

/* Two conditions: s0 ⊥ v0 and s1 ⊥ v1, with s0 = x0 − 1, v0 = x0² + x1 − 7, s1 = x0 + x1 + 1 and
 * v1 = 4 − 2·x1, in the order x0, x1, s0, v0, s1, v1. The second condition is then on x1 ≤ 2. */
static void conditions_between_expressions_lose_their_four_variables(void **state)
{
    char text[] = "g|6 6 0|1 0|0 0|1 0 0|0 0|0 0|12 0|0 0|0 0 0 0 0|"
                  "C0|o16|o5|v0|n2|C1|n0|C2|n0|C3|n0|C4|n0|C5|n0|x1|0 2|"
                  "r|4 -7|4 -1|5 1 4|4 1|4 4|5 1 6|b|3|3|3|2 0|3|2 0|"
                  "J0 3|0 0|1 -1|3 1|J1 2|0 -1|2 1|J2 1|2 1|J3 3|0 -1|1 -1|4 1|J4 2|1 2|5 1|"
                  "J5 1|4 1|";
    const vib_instance *instance = from_lines(*state, text);
    assert_int_equal(instance->problem.n, 2);
    assert_all_near(2, instance->problem.lower, (double[]){1, -INFINITY}, 0);
    assert_all_near(2, instance->problem.upper, (double[]){INFINITY, 2}, 0);
    double values[6];
    assert_true(vib_problem_function(&instance->problem, (double[]){3, 1}, values));
    assert_all_near(2, values, (double[]){3, -5}, 0);
    vib_original_variables(instance, (double[]){3, 1}, values);
    assert_all_near(6, values, (double[]){3, 1, 2, 3, 5, 2}, 0);
}

/* 10 − q − p = 0 times `sign`, and 2 + q − p ≥ 0 ⊥ q ≥ 0, with this bound on p. */
static vib_instance *market(vib_arena *arena, int sign, const char *bound)
{
    return from_lines(arena, vib_format(arena,
                                        "g|2 2 0|0 0|0 0|0 0 0|0 0|0 0|4 0|0 0|0 0 0 0 0|C0|n0|C1|"
                                        "n2|r|4 %d|5 1 1|b|2 0|%s|J0 2|0 %d|1 %d|J1 2|0 1|1 -1|",
                                        -10 * sign, bound, -sign, -sign));
}

static void the_sign_of_an_equation_changes_nothing(void **state)
{
    static const char *const bounds[] = {"3", "2 0", "0 0 100"};
    for (size_t k = 0; k < LENGTH(bounds); k++) {
        double w[2][8] = {0};
        for (int flip = 0; flip < 2; flip++) {
            const vib_instance *instance = market(*state, flip ? -1 : 1, bounds[k]);
            assert_int_equal(test_solve(*state, instance, "feasible", w[flip]).status, VIB_SOLVED);
        }
        assert_all_near(2, w[0], (double[]){4, 6}, 1e-5);
        assert_all_near(8, w[0], w[1], 0);
    }
}

/* The optimality conditions of min x0² with x0 + x1 = 1 and x1 = 3, their signs mixed up. */
static void equations_get_the_signs_of_a_monotone_map(void **state)
{
    char text[] =
        "g|4 4 0|0 0|0 0|0 0 0|0 0|0 0|7 0|0 0|0 0 0 0 0|C0|n0|C1|n0|C2|n0|C3|n0|"
        "r|4 0|4 0|4 1|4 3|b|3|3|3|3|J0 2|0 -2|2 -1|J1 2|2 -1|3 -1|J2 2|0 1|1 1|J3 1|1 1|";
    const vib_problem *problem = &from_lines(*state, text)->problem;
    double f[4];
    assert_true(vib_problem_function(problem, (double[]){1, 10, 100, 1000}, f));
    assert_all_near(4, f, (double[]){102, 1100, -10, -7}, 0);
}

/* x1³ = 8 and x0² + x1 = 11 on x ≥ 0, from (1, 1) */
static void a_square_system_is_solved_within_its_bounds(void **state)
{
    char text[] = "g|2 2 0|2 0|0 0|2 0 0|0 0|0 0|3 0|0 0|0 0 0 0 0|C0|o5|v1|n3|C1|o5|v0|n2|"
                  "x2|0 1|1 1|r|4 8|4 11|b|2 0|2 0|J0 1|1 0|J1 2|0 0|1 1|";
    const vib_instance *instance = from_lines(*state, text);
    assert_true(instance->problem.exact_projection && instance->problem.p == 0);
    double w[6];
    assert_true(vib_problem_function(&instance->problem, (double[]){1, 1, 0, 0}, w));
    assert_all_near(2, w + 2, (double[]){9, 7}, 0); /* each equation beside its own variable */
    assert_int_equal(test_solve(*state, instance, "feasible-newton", w).status, VIB_SOLVED);
    assert_all_near(2, w, (double[]){3, 2}, 1e-5);
}

/* x0 is fixed at 2; x2 − x0 − 1 ≥ 0 ⊥ x2 ≥ 0, and x1 = x2² */
static void a_variable_may_have_no_row(void **state)
{
    char text[] = "g|3 2 0|1 0|0 0|1 0 0|0 0|0 0|4 0|0 0|0 0 0 0 0|C0|o5|v2|n2|C1|n-1|"
                  "r|4 0|5 1 3|b|4 2|3|2 0|J0 2|1 -1|2 0|J1 2|0 -1|2 1|";
    const vib_instance *instance = from_lines(*state, text);
    double w[6];
    assert_int_equal(instance->problem.n, 3);
    assert_int_equal(test_solve(*state, instance, "feasible-newton", w).status, VIB_SOLVED);
    assert_all_near(3, w, (double[]){2, 9, 3}, 1e-4);
}

/* x ≥ 1 ⊥ x ≥ 0, beside 0.5 ≤ x ≤ `most` */
static void a_side_inequality_is_part_of_the_problem(void **state)
{
    static const char format[] = "g|1 2 0|0 0|0 0|0 0 0|0 0|0 0|2 0|0 0|0 0 0 0 0|C0|n-1|C1|n0|"
                                 "r|5 1 1|0 0.5 %g|b|2 0|J0 1|0 1|J1 1|0 1|";
    double w[6];
    const vib_instance *instance = from_lines(*state, vib_format(*state, format, 2.0));
    assert_int_equal(instance->problem.size, 6);
    assert_int_equal(test_solve(*state, instance, "feasible-newton", w).status, VIB_SOLVED);
    assert_all_near(1, w, (double[]){1}, 1e-5);
    instance = from_lines(*state, vib_format(*state, format, 0.9));
    assert_int_not_equal(test_solve(*state, instance, "feasible-newton", w).status, VIB_SOLVED);
}

static void messages_use_the_names_of_a_row_file_that_fits(void **state)
{
    const char *path = edited_fixture(*state, "program.nl", "0 1 5", "0 5 1");
    const char *rows = vib_format(*state, "%.*srow", (int)strlen(path) - 2, path);
    static const char *const cases[][2] = {{"a\nb\nc\nd\ncost\n", "constraint 'b' has"},
                                           {"a\nb\n", "constraint 2 has"}};
    for (size_t k = 0; k < LENGTH(cases); k++) {
        FILE *file = fopen(rows, "w");
        assert_true(file && fputs(cases[k][0], file) >= 0 && fclose(file) == 0);
        assert_refused(*state, path, cases[k][1]);
    }
    assert_int_equal(remove(rows), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(every_kind_of_complementarity_is_paired),
        arena_test(a_program_of_the_users_sees_every_variable),
        arena_test(a_bound_never_excuses_a_broken_constraint),
        arena_test(only_an_implied_bound_is_dropped),
        arena_test(conditions_between_expressions_lose_their_four_variables),
        arena_test(the_sign_of_an_equation_changes_nothing),
        arena_test(equations_get_the_signs_of_a_monotone_map),
        arena_test(a_square_system_is_solved_within_its_bounds),
        arena_test(a_variable_may_have_no_row),
        arena_test(a_side_inequality_is_part_of_the_problem),
        arena_test(messages_use_the_names_of_a_row_file_that_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
