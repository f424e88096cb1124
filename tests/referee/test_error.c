/* The error estimate and the doubt, on problems whose error is known. */
#include "tests/referee/judging.h"

typedef enum kind { LINE = 1, CUBE, NO_ROOT, SQUARE, SEGMENT, ON_BALL, ON_PLANE, EMPTY, SLIT } kind;

static double f_scale = 1;
static double c_scale = 1;

/* In one variable on x ≥ 0, and then F = x − (3, 4) over sets in two. */
static bool function(void *data, const double *x, double *f)
{
    const kind which = (kind)((const vib_model *)data)->start_number;
    if (which >= SEGMENT) {
        f[0] = f_scale * (which == SEGMENT ? x[0] + x[1] - 1 : x[0] - 3);
        f[1] = f_scale * (which == SEGMENT ? x[0] + x[1] - 1 : x[1] - 4);
        return true;
    }
    const double values[] = {x[0] - 5, pow(x[0] - 2, 3), which == NO_ROOT ? -exp(-x[0]) : 0,
                             x[0] * x[0] - 2};
    f[0] = f_scale * values[which - LINE];
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    const kind which = (kind)((const vib_model *)data)->start_number;
    if (which >= SEGMENT) {
        values[0] = values[3] = f_scale;
        values[1] = values[2] = which == SEGMENT ? f_scale : 0;
        return true;
    }
    const double slopes[] = {1, 3 * pow(x[0] - 2, 2), exp(-x[0]), 2 * x[0]};
    values[0] = f_scale * slopes[which - LINE];
    return true;
}

static bool objective(void *data, const double *x, double *value)
{
    (void)data;
    *value = f_scale * (x[0] * x[0] / 2 - 3 * x[0] + x[1] * x[1] / 2 - 4 * x[1] + 8.5);
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const kind which = (kind)model->start_number;
    const int n = which >= SEGMENT ? 2 : 1;
    (void)args;
    model->data = model;
    model->function = function;
    model->jacobian = jacobian;
    model->objective = which == ON_PLANE ? objective : NULL;
    return vib_model_resize(model, n, n * n, error) &&
           vib_add_box(model, 0, n, 0, INFINITY, error) &&
           (which < EMPTY ||
            (vib_add_half_space(model, 0, 2, (const double[]){1, 1}, which == EMPTY ? 1 : 2,
                                error) &&
             vib_add_half_space(model, 0, 2, (const double[]){-1, -1}, -2, error))) &&
           (which != ON_BALL || vib_add_ball(model, 0, 2, NULL, 1, error)) &&
           (which != ON_PLANE || vib_add_half_space(model, 0, 2, (const double[]){c_scale, c_scale},
                                                    3 * c_scale, error));
}

static vib_status keeps_its_multipliers(vib_run *run, const vib_args *args, double *w)
{
    (void)args;
    return vib_run_continues(run, w, NULL) ? VIB_STALLED : run->verdict;
}

static const vib_instance *starting_at(vib_arena *arena, kind which, double x1, double x2)
{
    static const vib_problem_type type = {{"known", "a test problem"}, build};
    const vib_instance *instance = test_instance_of(arena, &type, (int)which);
    memcpy(instance->start, (const double[]){x1, x2}, (size_t)instance->problem.n * sizeof x1);
    return instance;
}

static void the_error_is_right_in_any_units(void **state)
{
    const struct {
        kind which;
        double x1, x2, error;
    } cases[] = {{LINE, 0, 0, 5},
                 {LINE, 5.001, 0, 2e-4},
                 {CUBE, 2.02, 0, 0.01},
                 {SQUARE, 1.4143, 0, 6.1e-5},
                 {SEGMENT, 0.3, 0.702, 1e-3},
                 {ON_BALL, 0.6, 0.799, 1e-3},
                 {ON_PLANE, 1.001, 2, 1e-3},
                 {ON_PLANE, 0.999, 1.999, 1e-3}};
    solver *const methods[] = {stays, keeps_its_multipliers};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (int units = 0; units < 2 * 9 * 3; units++) {
            f_scale = pow(1e3, units % 9 - 4);
            c_scale = pow(1e6, units / 9 % 3 - 1);
            trial given = {methods[units >= 9 * 3]};
            judge(starting_at(*state, cases[i].which, cases[i].x1, cases[i].x2), &given);
            assert_near(given.accuracy.error / cases[i].error, 1, 0.1);
        }
    }
    f_scale = c_scale = 1;
}

static void a_map_that_only_tends_to_zero_is_never_solved(void **state)
{
    for (int power = 0; power < 80; power++) {
        trial given = {stays, .stop = VIB_STOP_ERROR, .tol = 1e-2};
        assert_int_equal(judge(starting_at(*state, NO_ROOT, pow(1.3, power), 0), &given).status,
                         VIB_STALLED);
    }
    trial given = {stays, .stop = VIB_STOP_ERROR};
    assert_int_equal(judge(starting_at(*state, CUBE, 2, 0), &given).status,
                     VIB_SOLVED); /* F′ = 0 here too */
}

static void a_wrong_point_that_passes_is_doubted(void **state)
{
    trial given = {stays};
    assert_int_equal(judge(starting_at(*state, NO_ROOT, 20, 0), &given).status, VIB_SOLVED);
    assert_contains(given.accuracy.doubt, "far from");
    f_scale = 1e-6;
    assert_int_equal(judge(starting_at(*state, LINE, 0, 0), &given).status, VIB_SOLVED);
    assert_contains(given.accuracy.doubt, "far from");
    assert_int_equal(judge(starting_at(*state, LINE, 5, 0), &given).status, VIB_SOLVED);
    assert_string_equal(given.accuracy.doubt, "");

    /* A tiny violation, with a multiplier so large that the objective is off by 4e-3. */
    f_scale = 1e3;
    c_scale = 1e-3;
    given.tol = 1e-5;
    assert_int_equal(judge(starting_at(*state, ON_PLANE, 1 + 1e-6, 2 + 1e-6), &given).status,
                     VIB_SOLVED);
    assert_contains(given.accuracy.doubt, "objective may be off by about 0.004");
    f_scale = c_scale = 1;
}

static void a_right_point_that_fails_is_noted(void **state)
{
    f_scale = 1e12;
    const vib_result result = judge(starting_at(*state, SQUARE, sqrt(2), 0), &(trial){stays});
    assert_int_equal(result.status, VIB_STALLED);
    assert_contains(result.note, "x solves the VI");
    f_scale = 1;
}

static vib_status shows_huge_multipliers(vib_run *run, const vib_args *args, double *w)
{
    w[run->problem->size - 2] = w[run->problem->size - 1] = 4.8e15;
    return keeps_its_multipliers(run, args, w);
}

/* They cancel, and their rounding is as large as F. The second point is 0.5 from the solution. */
static void huge_multipliers_excuse_nothing(void **state)
{
    const vib_instance *instances[] = {starting_at(*state, EMPTY, 0.25, 1.25),
                                       starting_at(*state, SLIT, 1, 1)};
    for (int i = 0; i < 4; i++) {
        trial given = {i < 2 ? shows_huge_multipliers : keeps_its_multipliers};
        assert_null(strstr(judge(instances[i % 2], &given).note, "solves the VI"));
        assert_true(given.accuracy.error > 0.1);
    }
}

/* Too large to factorise, so by GMRES. */
static void a_large_problem_has_an_estimate_too(void **state)
{
    const char *const problems[] = {"planted:n=25000,set=box,condition=10",
                                    "planted:n=25000,set=simplex,condition=10"};
    for (int i = 0; i < 2; i++) {
        const vib_instance *instance = test_instance(*state, problems[i], 1);
        const double *solution = instance->model->solutions;
        double error = 0;
        for (int j = 0; j < instance->problem.n; j++) {
            instance->start[j] = solution[j] + 1e-6 * sin(j);
            error = fmax(error, 1e-6 * fabs(sin(j)) / fmax(1, fabs(solution[j])));
        }
        trial given = {keeps_its_multipliers};
        judge(instance, &given);
        assert_near(given.accuracy.error / error, 1, 0.2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(the_error_is_right_in_any_units),
        arena_test(a_map_that_only_tends_to_zero_is_never_solved),
        arena_test(a_wrong_point_that_passes_is_doubted),
        arena_test(a_right_point_that_fails_is_noted),
        arena_test(huge_multipliers_excuse_nothing),
        arena_test(a_large_problem_has_an_estimate_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
