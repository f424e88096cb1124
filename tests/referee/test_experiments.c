/* Budgets, a method's own rules, and what a problem may give beside F. */
#include "core/linear/spectral_norm.h"
#include "tests/referee/judging.h"

typedef enum variant { PLAIN, NOISY, WITH_PROX, PROX_AS_PROJECTION, SAMPLED } variant;

static variant chosen;

static bool identity(void *data, const double *x, double *f)
{
    f[0] = x[0] + (chosen == NOISY ? vib_rng_normal(data) : 0);
    return true;
}

static bool shrink(void *data, double step, double *x)
{
    (void)data;
    x[0] = copysign(fmax(fabs(x[0]) - step, 0), x[0]);
    return true;
}

static bool shrink_by_one(void *data, const double *lower, const double *upper, double *x)
{
    (void)lower;
    (void)upper;
    return shrink(data, 1, x);
}

static bool component(void *data, int i, const double *x, double *f)
{
    (void)data;
    f[0] = x[0] + i - 1.5;
    return true;
}

static bool doubled(void *data, int which, const double *x, double *value)
{
    (void)data;
    *value = (which == 0 ? 2 : -2) * x[0];
    return true;
}

/* F(x) = x from 8. */
static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    static const double solution = 0;
    static const vib_problem_measure measures[] = {{"twice-x", doubled}, {"score", doubled, true}};
    (void)args;
    assert_true(vib_model_resize(model, 1, 1, error));
    model->start[0] = 8;
    model->data = model->rng;
    model->function = identity;
    model->solutions = &solution;
    model->solution_count = 1;
    model->measures = measures;
    model->measure_count = 2;
    model->prox = chosen == WITH_PROX ? shrink : NULL;
    model->components = chosen == SAMPLED ? 4 : 0;
    model->component = chosen == SAMPLED ? component : NULL;
    return chosen != PROX_AS_PROJECTION ||
           vib_model_add_set(model, &(vib_set){.size = 1, .project = shrink_by_one}, error);
}

static const vib_instance *instance_of(vib_arena *arena, variant which)
{
    static const vib_problem_type type = {.info = {"line", "F(x) = x"}, .build = build};
    chosen = which;
    return test_instance_of(arena, &type, 1);
}

/* Three evaluations and one projection halve x. It returns another point than its last iterate. */
static vib_status halves(vib_run *run, const vib_args *args, double *x)
{
    double f;
    (void)args;
    vib_run_record(run, "r", 0);
    while (vib_run_continues_x(run, x, NULL)) {
        for (int i = 0; i < 3; i++) {
            assert_true(vib_problem_function(run->problem, x, &f));
        }
        x[0] /= 2;
        assert_true(vib_problem_project_simple(run->problem, x));
        vib_run_record(run, "r", x[0] / 4);
    }
    x[0] *= run->stop_tol > 0;
    return run->verdict;
}

static vib_status jumps(vib_run *run, const vib_args *args, double *x)
{
    (void)args;
    assert_true(vib_run_continues_x(run, x, NULL));
    x[0] = 0;
    return vib_run_continues_x(run, x, NULL) ? VIB_SOLVED : run->verdict;
}

/* It tests the step length itself, and so does not show its last iterate. */
static vib_status breaks(vib_run *run, const vib_args *args, double *x)
{
    (void)args;
    while (vib_run_continues_x(run, x, NULL) && (x[0] /= 2) > run->stop_tol) {
    }
    return run->verdict;
}

static vib_status works_unseen(vib_run *run, const vib_args *args, double *x)
{
    (void)args;
    for (int i = 0; i < 10; i++) {
        assert_true(vib_problem_function(run->problem, &(double){1}, x));
    }
    return VIB_SOLVED;
}

static vib_status samples(vib_run *run, const vib_args *args, double *x)
{
    double f;
    (void)args;
    assert_true(vib_problem_function(run->problem, x, &f));
    while (vib_run_continues_x(run, x, NULL)) {
        assert_true(vib_problem_sample(run->problem, vib_run_rng(run), x, &f));
        x[0] -= 0.1 * f;
    }
    return run->verdict;
}

static vib_status proxes(vib_run *run, const vib_args *args, double *x)
{
    vib_projector *projector = vib_projector_create(run->problem, VIB_KEEP_ALL, run->arena);
    (void)args;
    while (vib_run_continues_x(run, x, NULL)) {
        assert_true(vib_prox_x(projector, 2, x));
    }
    return run->verdict;
}

typedef struct outcome {
    vib_result result;
    double x, value;
} outcome;

static outcome run_as(const vib_instance *instance, solver *solve, const char *stop, double tol,
                      const char *budget, const char *name)
{
    const vib_algorithm algorithm = {.info = {"suspect", "a test method"}, .solve = solve};
    const vib_entry entry = {.info = &algorithm.info, .algorithm = &algorithm};
    const vib_options options = {.tol = tol, .max_iter = 200000, .time_limit = INFINITY};
    outcome got;
    got.result = vib_solve_by_name(instance, &(vib_spec){.entry = &entry}, &options, stop, budget,
                                   &got.x, (const char *[]){name, NULL}, &got.value);
    return got;
}

static void a_budget_ends_at_the_last_iterate_within_it(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    const struct {
        const char *budget;
        int iter;
    } cases[] = {{"iter=3", 3}, {"iter=0", 0}, {"nf=9", 3},
                 {"nf=11", 3},  {"nf=2", 0},   {"projections=5", 5}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome got = run_as(line, halves, "distance", 100, cases[i].budget, "distance");
        assert_int_equal(got.result.status, VIB_FINISHED);
        assert_int_equal(got.result.iter, cases[i].iter);
        assert_int_equal(got.result.nf, 3 * cases[i].iter);
        assert_near(got.x, ldexp(8, -cases[i].iter), 0);
        assert_near(got.value, got.x, 0);
    }
}

static void work_past_a_budget_wins_nothing(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    outcome got = run_as(line, works_unseen, "distance", 0, "nf=9", NULL);
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_near(got.x, 8, 0);
    assert_contains(got.result.note, "this is its start");
    got = run_as(line, works_unseen, "distance", 0, "nf=10", NULL);
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_near(got.x, 1, 0);
}

static void a_budget_that_cannot_be_spent_is_unsupported(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    assert_contains(run_as(line, halves, "psi", 0, "nj=1", NULL).result.note, "spends no");
    assert_contains(run_as(line, halves, "psi", 0, "epochs=1", NULL).result.note, "components");
    assert_int_equal(run_as(line, halves, "psi", 0, "psi=1", NULL).result.status, VIB_ERROR);
}

static void a_method_stops_by_its_own_rule(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    outcome got = run_as(line, halves, "step-length", 1, NULL, "step_length");
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_int_equal(got.result.iter, 3);
    assert_near(got.value, 1, 0);
    got = run_as(line, halves, "own:r", 0.5, NULL, "r"); /* it records 0 with the start */
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_int_equal(got.result.iter, 2);
    assert_near(got.value, 0.5, 0);
    assert_contains(run_as(line, halves, "own:s", 1, NULL, NULL).result.note,
                    "records no 's', only 'r'");
    got = run_as(line, breaks, "step-length", 1, NULL, "step_length");
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_int_equal(got.result.iter, 3);
    assert_near(got.value, 1, 0);
}

static void a_finite_method_finishes_only_at_a_solution(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    const outcome got = run_as(line, jumps, "step-length", 1e-6, NULL, NULL);
    assert_int_equal(got.result.status, VIB_FINISHED);
    assert_int_equal(got.result.iter, 1);
    assert_int_equal(run_as(line, stays, "step-length", 1e-6, NULL, NULL).result.status,
                     VIB_STALLED);
}

static void a_problem_brings_measures(void **state)
{
    const vib_instance *line = instance_of(*state, PLAIN);
    outcome got = run_as(line, halves, "twice_x", 2, NULL, "twice-x");
    assert_int_equal(got.result.status, VIB_SOLVED);
    assert_near(got.value, 2, 0);
    assert_contains(run_as(line, halves, "score", 2, NULL, NULL).result.note, "give a budget");
    assert_near(run_as(line, halves, "score", 0, "iter=1", "score").value, -8, 0);
}

static void samples_are_counted_and_replay(void **state)
{
    const vib_instance *line = instance_of(*state, SAMPLED);
    const outcome got = run_as(line, samples, "distance", 0, "epochs=3.6", "epochs");
    assert_int_equal(got.result.iter, 10);
    assert_int_equal(got.result.nf, 1);
    assert_near(got.value, 1 + 10 / 4.0, 0);
    assert_near(run_as(line, samples, "distance", 0, "samples=10", NULL).x, got.x, 0);
}

static void a_noisy_f_gives_no_verdict(void **state)
{
    const vib_instance *line = instance_of(*state, NOISY);
    outcome got = run_as(line, halves, "natural-residual", 10, NULL, NULL);
    assert_int_equal(got.result.status, VIB_ERROR);
    assert_contains(got.result.note, "two values at one point");
    got = run_as(line, halves, "distance", 1, NULL, "natural_residual");
    assert_int_equal(got.result.status, VIB_SOLVED);
    assert_contains(got.result.note, "two values at one point");
    assert_true(isnan(got.value));
}

static void a_prox_is_no_projection(void **state)
{
    const vib_instance *line = instance_of(*state, WITH_PROX);
    outcome got = run_as(line, proxes, "natural-residual", 0, NULL, NULL);
    assert_int_equal(got.result.status, VIB_SOLVED);
    assert_int_equal(got.result.projections, 4);
    got = run_as(line, halves, "natural-residual", 0, "iter=2", NULL);
    assert_int_equal(got.result.status, VIB_UNSUPPORTED);
    assert_contains(got.result.note, "has a prox");
    assert_contains(run_as(line, proxes, "psi", 0, NULL, NULL).result.note, "no Ψ");
    got =
        run_as(instance_of(*state, PROX_AS_PROJECTION), halves, "natural-residual", 1, NULL, NULL);
    assert_int_equal(got.result.status, VIB_ERROR);
    assert_contains(got.result.note, "no projection");
}

/* The second differences of n points have the norm 2 + 2cos(π/(n + 1)). */
static void the_spectral_norm_is_found(void **state)
{
    const int sizes[] = {1, 2, 50, 1000};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        const int n = sizes[k];
        vib_triplets entries = {0};
        vib_sparse matrix;
        for (int i = 0; i < n; i++) {
            vib_triplets_add(&entries, i, i, 2e200, *state);
            if (i > 0) {
                vib_triplets_add(&entries, i, i - 1, -1e200, *state);
                vib_triplets_add(&entries, i - 1, i, -1e200, *state);
            }
        }
        assert_true(vib_sparse_compress(&matrix, n, n, &entries, NULL, *state));
        assert_near(vib_spectral_norm(&matrix) / 1e200, 2 + 2 * cos(M_PI / (n + 1)), 1e-11);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(a_budget_ends_at_the_last_iterate_within_it),
        arena_test(work_past_a_budget_wins_nothing),
        arena_test(a_budget_that_cannot_be_spent_is_unsupported),
        arena_test(a_method_stops_by_its_own_rule),
        arena_test(a_finite_method_finishes_only_at_a_solution),
        arena_test(a_problem_brings_measures),
        arena_test(samples_are_counted_and_replay),
        arena_test(a_noisy_f_gives_no_verdict),
        arena_test(a_prox_is_no_projection),
        arena_test(the_spectral_norm_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
