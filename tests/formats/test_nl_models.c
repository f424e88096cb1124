/* What .nl files mean. The models are in models/, each described in its comments. */
#include "tests/formats/formats.h"

#include "core/base/arena_limits.h"

#include <float.h>

/* minimise `expression` over two free variables */
static const vib_problem *minimising(vib_arena *arena, const char *expression)
{
    char *text = vib_format(arena,
                            "g|2 0 1|0 1|0 0|0 2 0|0 0|0 0|0 2|0 0|0 0 0 0 0|"
                            "O0 0|%sb|3|3|G0 2|0 0|1 0|",
                            expression);
    return &from_lines(arena, text)->problem;
}

/* minimise 7 subject to 2x = 6 */
static void equations_report_their_constant_objective(void **state)
{
    char text[] = "g|1 1 1 0 1|0 0|0 0|0 0 0|0 0|0 0|1 0|0 0|0 0 0 0 0|"
                  "C0|n0|O0 0|n7|r|4 6|b|3|k0|J0 1|0 2|";
    double x;
    const vib_result result = test_solve(*state, from_lines(*state, text), "feasible", &x);
    assert_near(x, 3, 1e-9);
    assert_near(result.objective, 7, 0);
}

static void a_program_becomes_a_vi(void **state)
{
    const vib_instance *instance = fixture(*state, "program.nl", 1);
    const vib_problem *problem = &instance->problem;
    assert_int_equal(problem->p, 1);
    assert_int_equal(problem->m, 3 + 2 + 1); /* bounds, the range's sides, the ball */
    assert_all_near(3, instance->start, (double[]){1, 2, 0.5}, 0);
    assert_string_equal(instance->model->names[1], "b[1,\"é\"]");

    double f[3];
    double c[7];
    assert_true(vib_problem_function(problem, instance->start, f));
    assert_all_near(3, f, (double[]){-1, -0.5, -1}, 1e-15);
    assert_true(vib_problem_constraints(problem, instance->start, c));
    assert_all_near(7, c, (double[]){-0.5, -0.99, -1.99, -8, -3, -1, -90.75}, 1e-14);
    assert_memory_equal(problem->linear, ((bool[]){1, 1, 1, 1, 1, 1, 0}), 7);

    double hessian[5];
    assert_int_equal(vib_sparse_count(&problem->hessian), 5);
    assert_true(
        vib_problem_hessian(problem, instance->start, (double[]){1, 1, 1, 1, 1, 1, 3}, hessian));
    assert_all_near(5, hessian, (double[]){6, 6, 6, 6, 6}, 1e-14);
}

static void a_maximum_is_reported_with_its_own_sign(void **state)
{
    const vib_instance *instance = fixture(*state, "program.nl", 1);
    double w[10];
    const vib_result result = test_solve(*state, instance, "feasible", w);
    assert_int_equal(result.status, VIB_SOLVED);
    const double a = w[0];
    assert_all_near(2, w + 1, (double[]){4 - a, a}, 1e-5);
    assert_near(1 / a - 1 / (4 - a) - 2 * (a - 1), 0, 1e-4);
    assert_near(result.objective, log(a * (4 - a)) - (a - 1) * (a - 1), 1e-4);
}

static void constraints_are_defined_where_the_objective_is_not(void **state)
{
    const vib_problem *problem = &fixture(*state, "program.nl", 1)->problem;
    const double outside[] = {-1, 2, 0};
    double values[7];
    for (int again = 0; again < 2; again++) {
        assert_false(vib_problem_function(problem, outside, values));
        assert_false(vib_problem_jacobian(problem, outside, values));
        assert_true(vib_problem_constraints(problem, outside, values));
    }
    assert_true(vib_problem_function(problem, (double[]){2, 2, 1}, values));
    assert_near(values[0], -0.5, 1e-15);
}

static void an_undefined_derivative_is_no_exit(void **state)
{
    double values[4];
    const vib_problem *root = minimising(*state, "o39|v0|");
    assert_false(vib_problem_function(root, (double[]){0, 0}, values));
    assert_false(vib_problem_jacobian(root, (double[]){0, 0}, values));
    const vib_problem *power = minimising(*state, "o5|v0|n1.5|");
    assert_true(vib_problem_function(power, (double[]){0, 0}, values));
    assert_false(vib_problem_jacobian(power, (double[]){0, 0}, values));
    assert_true(vib_problem_jacobian(power, (double[]){4, 0}, values));
    assert_near(values[0], 0.375, 1e-15);
}

static void only_a_quadratic_objective_gives_an_affine_map(void **state)
{
    static const struct {
        const char *expression;
        bool affine;
        double gradient[2]; /* at (2, 3) */
    } cases[] = {
        {"n5|", true, {0, 0}},
        {"o2|o44|n0|v1|", true, {0, 1}},
        {"o3|o2|v0|o0|v1|s1|l2|", true, {2, 1}},
        {"o54|2|o5|o1|v0|v1|n2|o54|1|v0|", true, {-1, 2}},
        {"o2|v0|o2|v0|v1|", false, {12, 4}},
        {"o3|v0|v1|", false, {1.0 / 3, -2.0 / 9}},
        {"v1|", true, {0, 1}},
        {"o5|v0|n1|", true, {1, 0}},
        {"o2|o22|v0|n9|v1|", false, {0, 1}},
        {"o0|o54|3|o22|n0|v1|n1|n0|o2|v0|v1|", false, {3, 2}},
        {"o15|v0|", false, {1, 0}},
        {"o12|2|v0|v1|", false, {0, 1}},
        {"o11|1|v1|", false, {0, 1}},
        {"o35|o22|v0|n0|v0|o2|v1|v1|", false, {0, 6}},
        {"o64|2|n-1|n1|n4|v0|", false, {4, 0}},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        const vib_problem *problem = minimising(*state, cases[k].expression);
        double f[2];
        double jacobian[4];
        assert_int_equal(problem->affine, cases[k].affine);
        assert_true(vib_problem_function(problem, (double[]){2, 3}, f));
        assert_all_near(2, f, cases[k].gradient, 1e-15);
        assert_true(vib_problem_jacobian(problem, (double[]){2, 3}, jacobian));
    }
}

static void one_linear_constraint_is_projected_onto_exactly(void **state)
{
    const char *path = edited_fixture(*state, "program.nl", "1 100\n0 1 5\n4 0\n", "3\n1 5\n3\n");
    const vib_problem *problem = &test_instance(*state, path, 1)->problem;
    double x[] = {4, 2, 7};
    assert_true(problem->exact_projection && vib_problem_project_simple(problem, x));
    assert_all_near(3, x, (double[]){3, 1, 7}, 1e-12);
}

/* x0 + x1 + x2² = 4e12 as a constraint, and as a row of a square system */
static void a_large_term_does_not_swallow_a_small_one(void **state)
{
    char constraint[] = "g|3 1 0|1 0|0 0|1 0 0|0 0|0 0|3 0|0 0|0 0 0 0 0|C0|o5|v2|n2|r|4 4e12|"
                        "b|3|3|3|J0 3|0 1|1 1|2 0|";
    char row[] = "g|3 1 0|1 0|0 0|1 0 0|0 0|0 0|3 0|0 0|0 0 0 0 0|C0|o5|v2|n2|r|5 0 1|"
                 "b|3|3|3|J0 3|0 1|1 1|2 -4e12|";
    double values[3];
    assert_true(vib_problem_constraints(&from_lines(*state, constraint)->problem,
                                        (double[]){4e12, 2e-4, 0.01}, values));
    assert_near(values[0], 3e-4, 1e-18);
    assert_true(
        vib_problem_function(&from_lines(*state, row)->problem, (double[]){4e12, 2e-4, 1}, values));
    assert_near(values[0], 1.0002, 1e-15);
}

/* Σ max(0, x_j − x_{j+1})² / 2 */
static void a_sum_of_hinges_has_a_sparse_hessian(void **state)
{
    enum { N = 50 };
    char *terms = "";
    char *bounds = "";
    char *gradient = "";
    double x[N];
    for (int j = 0; j < N; j++) {
        const char *term = vib_format(*state, "o5|o12|2|n0|o1|v%d|v%d|n2|", j, j + 1);
        terms = vib_format(*state, "%s%s", terms, j + 1 < N ? term : "");
        bounds = vib_format(*state, "%s3|", bounds);
        gradient = vib_format(*state, "%s%d 0|", gradient, j);
        x[j] = -j;
    }
    char *text = vib_format(
        *state,
        "g|%d 0 1|0 1|0 0|0 %d 0|0 0|0 0|0 %d|0 0|0 0 0 0 0|O0 0|o3|o54|%d|%sn2|b|%sG0 %d|%s", N, N,
        N, N - 1, terms, bounds, N, gradient);
    const vib_problem *problem = &from_lines(*state, text)->problem;
    double values[3 * N - 2];
    assert_int_equal(vib_sparse_count(&problem->jacobian), LENGTH(values));
    assert_true(vib_problem_jacobian(problem, x, values));
    for (size_t k = 0; k < LENGTH(values); k++) {
        assert_near(values[k], k % 3 ? -1 : k == 0 || k + 1 == LENGTH(values) ? 1 : 2, 1e-6);
    }
}

static void later_starts_are_seeded_and_in_the_box(void **state)
{
    const double *second = fixture(*state, "sides.nl", 2)->start;
    assert_memory_equal(second, fixture(*state, "sides.nl", 2)->start, 5 * sizeof *second);
    for (int start = 3; start < 20; start++) {
        const vib_instance *instance = fixture(*state, "sides.nl", start);
        assert_true(vib_problem_contains(&instance->problem, instance->start));
        assert_true(instance->start[3] != second[3]);
    }
}

static void instances_do_not_disturb_each_other(void **state)
{
    vib_arena *brief = vib_arena_create();
    const vib_problem *first = minimising(*state, "o44|v0|");
    const vib_problem *second = minimising(brief, "o41|v0|");
    const vib_problem *third = minimising(*state, "o43|v0|");
    double value[2];
    assert_true(vib_problem_function(second, (double[]){1, 0}, value));
    vib_arena_destroy(brief);
    assert_false(vib_problem_function(third, (double[]){-1, 0}, value));
    assert_true(vib_problem_jacobian(first, (double[]){1, 0}, value));
    assert_near(value[0], exp(1), 1e-15);
    assert_true(vib_problem_jacobian(third, (double[]){2, 0}, value));
    assert_near(value[0], -0.25, 1e-15);
}

static void reading_leaves_the_arithmetic_alone(void **state)
{
    fixture(*state, "program.nl", 1);
    volatile long double one = 1;
    assert_true(one + LDBL_EPSILON > one);
}

static void a_lack_of_memory_is_reported(void **state)
{
    static const char *const names[] = {"program.nl", "sides.nl", "auxiliary.nl"};
    for (size_t k = 0; k < LENGTH(names); k++) {
        const vib_spec spec = test_spec(*state, VIB_PROBLEM, fixture_path(*state, names[k]));
        bool built = false;
        for (int allowed = 0; !built; allowed++) {
            vib_arena *arena = vib_arena_create();
            vib_error error = {0};
            vib_arena_fail_after(arena, allowed);
            built = vib_instance_create_presolved(&spec, 1, 1, false, arena, &error) != NULL;
            assert_int_equal(error.code, built ? VIB_OK : VIB_ERROR_MEMORY);
            vib_arena_destroy(arena);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(a_program_becomes_a_vi),
        arena_test(equations_report_their_constant_objective),
        arena_test(a_maximum_is_reported_with_its_own_sign),
        arena_test(constraints_are_defined_where_the_objective_is_not),
        arena_test(an_undefined_derivative_is_no_exit),
        arena_test(only_a_quadratic_objective_gives_an_affine_map),
        arena_test(one_linear_constraint_is_projected_onto_exactly),
        arena_test(a_large_term_does_not_swallow_a_small_one),
        arena_test(a_sum_of_hinges_has_a_sparse_hessian),
        arena_test(later_starts_are_seeded_and_in_the_box),
        arena_test(instances_do_not_disturb_each_other),
        arena_test(reading_leaves_the_arithmetic_alone),
        arena_test(a_lack_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
