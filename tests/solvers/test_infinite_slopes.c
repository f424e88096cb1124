/* The error estimate where F′ is infinite or nearly so, as a Cobb–Douglas function's is at 0. */
#include "tests/referee/judging.h"

/* F(x) = scale·(sign(x)·|x|^power − level) on x ≥ lower. */
typedef struct root {
    double scale, power, level, lower;
} root;

static root shape;

static bool function(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = shape.scale * (copysign(pow(fabs(x[0]), shape.power), x[0]) - shape.level);
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    (void)data;
    values[0] = shape.scale * shape.power * pow(fabs(x[0]), shape.power - 1);
    return isfinite(values[0]);
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    model->function = function;
    model->jacobian = jacobian;
    return vib_model_resize(model, 1, 1, error) &&
           vib_add_box(model, 0, 1, shape.lower, INFINITY, error);
}

/* Ψ passes x in every case here. */
static vib_accuracy accuracy_at(vib_arena *arena, root chosen, double x)
{
    static const vib_problem_type type = {{"root", "a test problem"}, build};
    shape = chosen;
    const vib_instance *instance = test_instance_of(arena, &type, 1);
    instance->start[0] = x;
    trial given = {stays};
    assert_int_equal(judge(instance, &given).status, VIB_SOLVED);
    return given.accuracy;
}

static void a_solution_with_an_infinite_slope_is_not_doubted(void **state)
{
    const root cases[] = {{1, 0.5, -1, 0}, {1, 0.5, 0, 0}, {1, 0.5, 0, -1}, {1e9, 0.3, -1, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const vib_accuracy accuracy = accuracy_at(*state, cases[i], 0);
        assert_true(accuracy.error <= (cases[i].lower == 0 ? 1e-12 : 1e-7));
        assert_string_equal(accuracy.doubt, "");
    }
}

static void a_near_solution_is_found_at_its_distance(void **state)
{
    assert_near(accuracy_at(*state, (root){1e-6, 0.5, 0.1, 0}, 0).error, 0.01, 1e-3);
    assert_near(accuracy_at(*state, (root){1e-6, 0.5, 1e-3, 0}, 0).error, 1e-6, 1e-7);
}

/* The solution is 1. Each first correction is short. */
static void a_far_solution_is_not_hidden_by_the_slope(void **state)
{
    const double starts[] = {0, 1e-12};
    for (int i = 0; i < 2; i++) {
        const vib_accuracy accuracy = accuracy_at(*state, (root){1e-6, 0.5, 1, 0}, starts[i]);
        assert_true(accuracy.error > 0.1);
        assert_contains(accuracy.doubt, "far from");
    }
    assert_true(accuracy_at(*state, (root){1e-6, 0.01, 1, 0}, 0).error > 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(a_solution_with_an_infinite_slope_is_not_doubted),
        arena_test(a_near_solution_is_found_at_its_distance),
        arena_test(a_far_solution_is_not_hidden_by_the_slope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
