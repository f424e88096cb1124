/* What feasible-newton does far from a solution, in any units. */
#include "tests/support/testing.h"

#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

/* unit·F on x ≥ 0, with a solution at `root` or none. */
typedef struct scalar_case {
    double (*f)(double x, double *slope);
    double start, root, unit;
} scalar_case;

static double linear(double x, double *slope)
{
    *slope = 1;
    return x - 7;
}

static double fading(double x, double *slope)
{
    *slope = (3 - x) * exp(-x);
    return (x - 2) * exp(-x);
}

static double flat(double x, double *slope)
{
    *slope = 3 * pow(x - 4, 2);
    return pow(x - 4, 3);
}

static double square(double x, double *slope)
{
    *slope = 2 * x;
    return x * x - 3;
}

static double rootless(double x, double *slope)
{
    *slope = 2 * exp(-2 * x);
    return -exp(-2 * x);
}

static scalar_case present;
static const char *rescaled; /* an affine problem, to be multiplied by present.unit */

static bool scalar_function(void *data, const double *x, double *f)
{
    (void)data;
    double slope;
    f[0] = present.unit * present.f(x[0], &slope);
    return true;
}

static bool scalar_jacobian(void *data, const double *x, double *values)
{
    (void)data;
    present.f(x[0], values);
    values[0] *= present.unit;
    return true;
}

static bool build_scalar(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    model->function = scalar_function;
    model->jacobian = scalar_jacobian;
    assert_true(vib_model_resize(model, 1, 1, error));
    model->start[0] = present.start;
    return vib_add_box(model, 0, 1, 0, INFINITY, error);
}

static vib_result solve_to_error(vib_arena *arena, const vib_instance *instance, double *w)
{
    const vib_spec method = test_spec(arena, VIB_ALGORITHM, "feasible-newton");
    vib_options options = vib_default_options();
    vib_accuracy accuracy;
    options.tol = 1e-6;
    return vib_solve_until(instance, &method, &options, VIB_STOP_ERROR, w, &accuracy);
}

static void the_answer_does_not_depend_on_the_units_of_f(void **state)
{
    static const vib_problem_type type = {{"scalar", "a test problem"}, build_scalar};
    const scalar_case cases[] = {
        {linear, 0, 7}, {fading, 5, 2}, {flat, 0, 4}, {square, 1, sqrt(3)}, {rootless, 0, NAN}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        for (int power = -12; power <= 12; power++) {
            present = cases[k];
            present.unit = pow(10, power);
            double w[2];
            const vib_result result = solve_to_error(*state, test_instance_of(*state, &type, 1), w);
            assert_int_equal(result.status == VIB_SOLVED, !isnan(present.root));
            assert_true(isnan(present.root) || fabs(w[0] - present.root) <= 2e-5);
            assert_in_range(isnan(present.root) ? 0 : result.iter, 0, 100);
        }
    }
}

static bool build_rescaled(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    const vib_spec spec = test_spec(model->arena, VIB_PROBLEM, rescaled);
    assert_true(spec.entry->problem->build(model, spec.args, error));
    model->offset = vib_keep_reals(model->n, model->offset, model->arena);
    vib_scale(model->n, present.unit, (double *)model->offset);
    vib_scale(model->jacobian_entries.count, present.unit, model->jacobian_entries.value);
    return true;
}

static void nor_does_it_with_constraints(void **state)
{
    static const vib_problem_type type = {{"rescaled", "a test problem"}, build_rescaled};
    const char *const names[] = {"planted:set=box,condition=1e6", "planted:set=ball",
                                 "planted:set=simplex", "planted:set=polyhedron", "planted:n=900"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        for (int power = -12; power <= 12; power += 3) {
            rescaled = names[k];
            present.unit = pow(10, power);
            const vib_instance *instance = test_instance_of(*state, &type, 1);
            double *w = vib_alloc_reals(*state, instance->problem.size);
            const vib_result result = solve_to_error(*state, instance, w);
            if (result.status != VIB_SOLVED || result.iter > 40) {
                fail_msg("%s times 1e%d: %s after %d", rescaled, power,
                         vib_status_name(result.status), result.iter);
            }
            assert_near(vib_distance(instance->problem.n, w, instance->model->solutions), 0, 1e-4);
        }
    }
}

typedef struct extremes {
    double least, last;
} extremes;

static void note_extremes(void *observer, const vib_iterate *iterate)
{
    extremes *seen = observer;
    seen->least = fmin(seen->least, iterate->psi);
    seen->last = iterate->psi;
}

static void an_unsolved_run_returns_its_best_point(void **state)
{
    const char *const methods[] = {"feasible-newton", "fb-newton", "projected-gradient"};
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) {
        const vib_spec method = test_spec(*state, VIB_ALGORITHM, methods[k]);
        int ended_higher = 0;
        for (int run = 0; run < 200; run++) {
            extremes seen = {.least = INFINITY};
            const vib_options options = {1e-10, 2 + run % 10, INFINITY, note_extremes, &seen};
            const vib_instance *instance = test_instance(*state, "kojima-shindo", 1 + run / 10);
            assert_near(vib_solve(instance, &method, &options, NULL).psi, seen.least,
                        1e-9 * seen.least);
            ended_higher += seen.last > 1.1 * seen.least;
        }
        assert_true(ended_higher > 0);
    }
}

static void feasible_names_why_it_failed(void **state)
{
    static const vib_problem_type type = {{"scalar", "a test problem"}, build_scalar};
    present = (scalar_case){linear, 1e6, 7, 1};
    const vib_instance *far = test_instance_of(*state, &type, 1);
    assert_contains(test_solve(*state, far, "feasible", NULL).note, "ended at delta_max");
    const vib_result mended = test_solve(*state, far, "feasible:delta_max=1e6", NULL);
    assert_int_equal(mended.status, VIB_SOLVED);
    assert_string_equal(mended.note, "");

    const vib_instance *billups = test_instance(*state, "billups", 1);
    billups->start[0] = 0;
    assert_contains(test_solve(*state, billups, "feasible", NULL).note, "monotone");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(the_answer_does_not_depend_on_the_units_of_f),
        arena_test(feasible_names_why_it_failed),
        arena_test(nor_does_it_with_constraints),
        arena_test(an_unsolved_run_returns_its_best_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
