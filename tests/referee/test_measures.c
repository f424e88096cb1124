/* The stopping measures, and methods that show x alone. */
#include "tests/referee/judging.h"

static void x_alone_is_judged_on_every_kind_of_set(void **state)
{
    const char *const problems[] = {"hp-hard:n=10,set=simplex",
                                    "ralph-wright",
                                    "taji-ball",
                                    "taji",
                                    "river-basin",
                                    "planted:n=20,set=polyhedron,degenerate=0.5",
                                    "planted:n=20,set=ball,degenerate=0.5",
                                    "planted:n=20,set=box"};
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        const vib_instance *instance = test_instance(*state, problems[i], 1);
        vib_point *point = vib_point_create(&instance->problem, *state);
        const vib_result result =
            judge(instance, &(trial){shows_x, true, .max_iter = 50000, .w = point->w});
        assert_int_equal(result.status, VIB_SOLVED);
        assert_true(result.natural_residual < 1e-4);
        assert_true(vib_point_evaluate(point, &instance->problem) && point->psi <= 1e-10);
    }
}

static vib_status shows_stale_multipliers(vib_run *run, const vib_args *args, double *w)
{
    (void)args;
    return iterate(run, w, true);
}

static void a_right_x_with_wrong_multipliers_is_noted(void **state)
{
    const vib_instance *instance = test_instance(*state, "taji", 1);
    const vib_result result = judge(instance, &(trial){shows_stale_multipliers});
    assert_int_equal(result.status, VIB_MAX_ITER);
    assert_contains(result.note, "x solves the VI");
    assert_string_equal(judge(instance, &(trial){shows_stale_multipliers, .max_iter = 2}).note, "");
}

typedef enum shape { BOX = 1, TRIANGLE, DISC, FAR_LINE } shape;

static bool project_onto_disc(void *data, const double *lower, const double *upper, double *x)
{
    (void)data, (void)lower, (void)upper;
    const double length = fmax(1, hypot(x[0], x[1]));
    x[0] /= length;
    x[1] /= length;
    return true;
}

static bool minimise_over_disc(void *data, const double *lower, const double *upper,
                               const double *f, double *u)
{
    (void)data, (void)lower, (void)upper;
    const double length = hypot(f[0], f[1]);
    u[0] = length > 0 ? -f[0] / length : 0;
    u[1] = length > 0 ? -f[1] / length : 0;
    return true;
}

/* F = x − (3, 4) from 0, over the set that the start number names. */
static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    static const double offset[] = {-3, -4};
    static const double corner[] = {1, 1};
    (void)args;
    assert_true(vib_model_resize(model, 2, 2, error));
    vib_triplets row = {0};
    for (int i = 0; i < 2; i++) {
        vib_triplets_add(&model->jacobian_entries, i, i, model->start_number != FAR_LINE,
                         model->arena);
        vib_triplets_add(&row, 0, i, 1, model->arena);
    }
    model->offset = offset;
    switch ((shape)model->start_number) {
    case BOX:
        model->solutions = corner;
        model->solution_count = 1;
        return vib_add_box(model, 0, 2, 0, 1, error);
    case TRIANGLE:
        return vib_add_box(model, 0, 2, 0, INFINITY, error) &&
               vib_add_polyhedron(model, 0, 2, 0, 1, &row, (const double[]){3}, error);
    case DISC:
        return vib_model_add_set(model, &(vib_set){.size = 2, .project = project_onto_disc},
                                 error) &&
               vib_model_add_minimiser(model, minimise_over_disc, error);
    default:
        model->offset = vib_alloc_reals(model->arena, 2);
        return vib_add_hyperplane(model, 0, 2, NULL, 4e12, error);
    }
}

static const vib_instance *over(vib_arena *arena, shape set)
{
    static const vib_problem_type type = {{"pull", "a test problem"}, build};
    return test_instance_of(arena, &type, (int)set);
}

static void each_measure_has_its_value(void **state)
{
    const vib_instance *box = over(*state, BOX);
    trial given = {stays};
    box->start[1] = 0.5;
    assert_near(judge(box, &given).natural_residual, hypot(1, 0.5), 1e-15);
    assert_near(given.accuracy.relative_residual, 1, 0);
    assert_near(given.accuracy.gap, 3 + 3.5 * 0.5, 1e-15);
    assert_near(given.accuracy.distance, hypot(1, 0.5), 1e-15);
    assert_near(given.accuracy.error, 1, 1e-6);

    /* Numerically: (3, 4) projects to (1, 2). */
    assert_near(judge(over(*state, TRIANGLE), &given).natural_residual, sqrt(5), 1e-12);
    assert_near(given.accuracy.error, 2, 1e-6);
}

static void each_measure_stops_a_run(void **state)
{
    const vib_instance *instance = test_instance(*state, "planted:n=10,set=box", 1);
    for (vib_stop stop = VIB_STOP_NATURAL_RESIDUAL; stop < VIB_STOP_COUNT; stop++) {
        trial given = {shows_x, .stop = stop, .tol = 1e-7, .max_iter = 50000};
        const vib_result result = judge(instance, &given);
        const double values[] = {
            result.psi,         result.natural_residual, given.accuracy.relative_residual,
            given.accuracy.gap, given.accuracy.distance, given.accuracy.error};
        assert_int_equal(result.status, VIB_SOLVED);
        assert_true(values[stop] <= 1e-7);
        given.max_iter = result.iter - 1;
        assert_int_equal(judge(instance, &given).status, VIB_MAX_ITER);
    }
}

static void a_measure_that_does_not_apply_is_unsupported(void **state)
{
    const struct {
        shape set;
        vib_stop stop;
        const char *reason;
    } cases[] = {{TRIANGLE, VIB_STOP_GAP, "bounded X"},
                 {FAR_LINE, VIB_STOP_GAP, "bounded X"},
                 {TRIANGLE, VIB_STOP_DISTANCE, "known solution"},
                 {DISC, VIB_STOP_PSI, "--stop natural-residual"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const vib_result result =
            judge(over(*state, cases[i].set), &(trial){shows_x, .stop = cases[i].stop});
        assert_int_equal(result.status, VIB_UNSUPPORTED);
        assert_contains(result.note, cases[i].reason);
    }
}

static void a_point_outside_x_has_no_small_gap(void **state)
{
    const vib_instance *box = over(*state, BOX);
    memcpy(box->start, (const double[]){3, 4}, 2 * sizeof(double)); /* where F = 0 */
    assert_int_equal(judge(box, &(trial){stays, .stop = VIB_STOP_GAP}).status, VIB_STALLED);
}

static void a_set_may_be_given_by_its_projection_alone(void **state)
{
    const vib_instance *disc = over(*state, DISC);
    const vib_stop stops[] = {VIB_STOP_NATURAL_RESIDUAL, VIB_STOP_GAP, VIB_STOP_ERROR};
    double x[2];
    for (int i = 0; i < 3; i++) {
        const vib_result result = judge(disc, &(trial){shows_x, .stop = stops[i], .w = x});
        assert_int_equal(result.status, VIB_SOLVED);
        assert_int_equal(result.outside, 0);
        assert_true(isnan(result.psi));
        assert_near(hypot(x[0] - 0.6, x[1] - 0.8), 0, 1e-9);
    }
    const vib_options options = vib_default_options();
    const char *const need_g[] = {"feasible", "feasible-newton", "fb-newton", "interior-point",
                                  "projected-gradient"};
    for (int i = 0; i < 5; i++) {
        const vib_spec spec = test_spec(*state, VIB_ALGORITHM, need_g[i]);
        const vib_result result =
            vib_solve_until(disc, &spec, &options, VIB_STOP_NATURAL_RESIDUAL, NULL, NULL);
        assert_int_equal(result.status, VIB_UNSUPPORTED);
        assert_contains(result.note, "projection alone");
    }
}

static void a_large_term_hides_no_small_one(void **state)
{
    const vib_instance *line = over(*state, FAR_LINE);
    memcpy(line->start, (const double[]){4e12, 2e-4}, 2 * sizeof(double));
    const vib_result result = judge(line, &(trial){stays, .stop = VIB_STOP_NATURAL_RESIDUAL});
    assert_near(result.infeasibility, 2e-4, 1e-18);
    assert_near(result.natural_residual, sqrt(2) * 1e-4, 1e-12);
}

static void note_jacobians(void *observer, const vib_iterate *iterate)
{
    *(double *)observer = vib_iterate_value(iterate, "nj");
    assert_near(vib_iterate_value(iterate, "psi"), iterate->psi, 0);
    assert_true(isnan(vib_iterate_value(iterate, "no such name")));
}

static void a_program_gets_quantities_by_name(void **state)
{
    const vib_instance *instance = test_instance(*state, "taji-ball", 1);
    const vib_spec method = test_spec(*state, VIB_ALGORITHM, "feasible");
    vib_options options = vib_default_options();
    double last_nj = NAN;
    double values[3];
    options.observe = note_jacobians;
    options.observer = &last_nj;
    const vib_result result =
        vib_solve_by_name(instance, &method, &options, "natural-residual", NULL, NULL,
                          (const char *[]){"natural-residual", "nj", "none", NULL}, values);
    assert_int_equal(result.status, VIB_SOLVED);
    assert_near(values[0], result.natural_residual, 0);
    assert_true(values[1] > 0 && values[1] == result.nj && last_nj == values[1]);
    assert_true(isnan(values[2]));
    assert_int_equal(
        vib_solve_by_name(instance, &method, &options, "nj", NULL, NULL, NULL, NULL).status,
        VIB_ERROR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(x_alone_is_judged_on_every_kind_of_set),
        arena_test(a_right_x_with_wrong_multipliers_is_noted),
        arena_test(a_program_gets_quantities_by_name),
        arena_test(each_measure_has_its_value),
        arena_test(each_measure_stops_a_run),
        arena_test(a_measure_that_does_not_apply_is_unsupported),
        arena_test(a_point_outside_x_has_no_small_gap),
        arena_test(a_set_may_be_given_by_its_projection_alone),
        arena_test(a_large_term_hides_no_small_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
