/* Problems without a solution: nobody says `solved`, and an empty X is named. */
#include "tests/solvers/fixtures.h"

/* F = −e on x ≥ 0. */
static bool build_unbounded(vib_model *model)
{
    return begin_model(model, 2, 0, -1) && vib_add_box(model, 0, 2, 0, INFINITY, NULL);
}

/* F = −x − e on x ≥ 0, which is not monotone. */
static bool build_repelling(vib_model *model)
{
    return begin_model(model, 2, -1, -1) && vib_add_box(model, 0, 2, 0, INFINITY, NULL);
}

/* F = e along the line x₀ = x₁. */
static bool build_endless_line(vib_model *model)
{
    return begin_model(model, 2, 0, 1) && add_line(model, 1, -1, true, 0);
}

static bool build_clashing_equalities(vib_model *model)
{
    return begin_model(model, 2, 1, 0) && add_line(model, 1, 1, true, 1) &&
           add_line(model, 2, 2, true, 2.01);
}

static bool build_row_beyond_bounds(vib_model *model)
{
    return begin_model(model, 2, 1, 0) && vib_add_box(model, 0, 2, 0, 1, NULL) &&
           add_line(model, -1, -1, false, -3);
}

static bool build_row_beyond_disc(vib_model *model)
{
    return begin_model(model, 2, 1, 0) && add_curve(model, unit_circle, false) &&
           add_line(model, -1, -1, false, -2);
}

static jet always_positive(double x, double y)
{
    return (jet){(x - 1) * (x - 1) + y * y + 1, 2 * (x - 1), 2 * y, 2, 0, 2};
}

static bool build_imaginary_disc(vib_model *model)
{
    return begin_model(model, 2, 1, 0) && add_curve(model, always_positive, false);
}

static void nobody_solves_an_unbounded_problem(void **state)
{
    builder *const builders[] = {build_unbounded, build_repelling, build_endless_line};
    for (size_t k = 0; k < sizeof builders / sizeof *builders; k++) {
        const vib_instance *instance = instance_from(*state, builders[k], 1);
        check_nobody_solves(*state, instance);
        assert_int_equal(test_solve(*state, instance, "interior-point", NULL).status, VIB_STALLED);
    }
}

static void nobody_solves_a_file_without_a_solution(void **state)
{
    check_nobody_solves(*state,
                        test_instance(*state, test_case_path(*state, "cases/no-solution.nl"), 1));
}

static void an_empty_set_is_named(void **state)
{
    builder *const builders[] = {build_clashing_equalities, build_row_beyond_bounds,
                                 build_row_beyond_disc, build_imaginary_disc};
    const char *const algorithms[] = {"feasible", "extragradient", "interior-point"};
    for (size_t k = 0; k < sizeof builders / sizeof *builders; k++) {
        const vib_instance *instance = instance_from(*state, builders[k], 1);
        check_nobody_solves(*state, instance);
        for (size_t a = 0; a < sizeof algorithms / sizeof *algorithms; a++) {
            const vib_result result = test_solve(*state, instance, algorithms[a], NULL);
            assert_int_equal(result.status, VIB_UNSUPPORTED);
            assert_contains(result.note, "X is empty");
            assert_true(!instance->problem.polyhedral || result.note[sizeof "X is empty" - 1] == 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(nobody_solves_an_unbounded_problem),
        arena_test(nobody_solves_a_file_without_a_solution),
        arena_test(an_empty_set_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
