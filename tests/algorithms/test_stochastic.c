/* stochastic-extragradient. */
#include "tests/solvers/fixtures.h"

enum { SAMPLES, EPOCHS, GAP, COLUMN_COUNT };

typedef struct outcome {
    vib_result result;
    double column[COLUMN_COUNT];
} outcome;

static outcome run(vib_arena *arena, const vib_instance *instance, const char *settings,
                   const char *budget, double *w)
{
    static const char *const names[] = {"samples", "epochs", "gap", NULL};
    const vib_spec spec =
        test_spec(arena, VIB_ALGORITHM, vib_format(arena, "stochastic-extragradient:%s", settings));
    outcome out;
    out.result = vib_solve_by_name(instance, &spec, &(vib_options){0, 10000000, INFINITY},
                                   "natural-residual", budget, w, names, out.column);
    return out;
}

/* The components x − 1 and x + 1. */
static bool component(void *data, int i, const double *x, double *f)
{
    (void)data;
    *f = *x + (i == 0 ? -1 : 1);
    return true;
}

static bool identity(void *data, const double *x, double *f)
{
    (void)data;
    *f = *x;
    return true;
}

static bool exact_sample(void *data, vib_rng *rng, const double *x, double *f)
{
    (void)rng;
    return identity(data, x, f);
}

static bool build_noisy(vib_model *model)
{
    model->components = 2;
    model->component = component;
    return begin_model(model, 1, 1, 0);
}

/* F = x from 1, with samples that have no noise, and no Lipschitz constant. */
static bool build_exact(vib_model *model)
{
    model->function = identity;
    model->sample = exact_sample;
    const bool built = vib_model_resize(model, 1, 1, NULL);
    model->start[0] = 1;
    return built;
}

static void iterates_follow_the_formulas(void **state)
{
    const vib_instance *instance = instance_from(*state, build_exact, 1);
    const double second = 0.5 / sqrt(2);
    const struct {
        const char *settings;
        double x;
    } cases[] = {
        {"step=0.5,schedule=constant,iterate=last", 0.75 * 0.75},
        {"step=0.5,schedule=constant,batch=4", (0.5 + 0.75 * 0.5) / 2},
        {"step=0.5,iterate=last", 0.75 * (1 - second * (1 - second))},
        {"step=0.5", (0.5 * 0.5 + second * 0.75 * (1 - second)) / (0.5 + second)},
        {"lipschitz=2,schedule=constant,iterate=last", pow(1 - 1 / sqrt(12) + 1.0 / 12, 2)},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        double x;
        run(*state, instance, cases[k].settings, "iter=2", &x);
        assert_near(x, cases[k].x, 1e-15);
    }
}

/* With λ = 1 from 0, x⁺ is the first sample's noise less the second's. */
static void the_same_sample_serves_both_steps_on_request(void **state)
{
    int moved = 0;
    for (int start = 1; start <= 20; start++) {
        const vib_instance *instance = instance_from(*state, build_noisy, start);
        double x;
        run(*state, instance, "step=1,iterate=last,batch=2,second=same", "iter=1", &x);
        assert_near(x, 0, 0);
        run(*state, instance, "step=1,iterate=last", "iter=1", &x);
        moved += x != 0;
    }
    assert_in_range(moved, 3, 17);
}

static void samples_and_epochs_are_counted(void **state)
{
    const vib_instance *instance = test_instance(*state, "matrix-game:m=8,n=10", 1);
    const char *const settings[] = {"batch=3", "batch=3,second=same"};
    for (int k = 0; k < 2; k++) {
        const outcome out = run(*state, instance, settings[k], "epochs=10", NULL);
        assert_int_equal(out.result.status, VIB_FINISHED);
        assert_int_equal(out.result.iter, 16);
        assert_int_equal(out.result.nf, 0);
        assert_near(out.column[SAMPLES], 96, 0);
        assert_near(out.column[EPOCHS], 9.6, 1e-14);
    }
}

static void the_start_is_projected_unless_that_is_off(void **state)
{
    const vib_instance *instance = test_instance(*state, "matrix-game", 1);
    instance->start[0] = -1;
    assert_int_equal(run(*state, instance, "project_start=on", "iter=1", NULL).result.outside, 0);
    assert_int_equal(run(*state, instance, "project_start=off", "iter=1", NULL).result.outside, 1);
}

static double mean_gap(vib_arena *arena, const char *settings, const char *budget)
{
    enum { GAMES = 8 };
    double sum = 0;
    for (int start = 1; start <= GAMES; start++) {
        sum +=
            run(arena, test_instance(arena, "matrix-game:m=6,n=6", start), settings, budget, NULL)
                .column[GAP];
    }
    return sum / GAMES;
}

/* A hundred times the iterations should divide the gap by 10, but for a logarithm. */
static void the_gap_falls_like_one_over_the_root_of_k(void **state)
{
    const double gain =
        mean_gap(*state, "batch=1", "iter=200") / mean_gap(*state, "batch=1", "iter=20000");
    assert_in_range(gain, 5, 20);
}

static void it_solves_the_problem_with_its_penalty(void **state)
{
    const vib_instance *instance = test_instance(*state, "logistic:m=40,n=5,penalty=0.5", 1);
    const outcome out = run(*state, instance, "batch=10", "iter=10000", NULL);
    const vib_spec exact = test_spec(*state, VIB_ALGORITHM, "forward-backward");
    const vib_result least = vib_solve_until(instance, &exact, &(vib_options){1e-9, 1000, INFINITY},
                                             VIB_STOP_NATURAL_RESIDUAL, NULL, NULL);
    assert_near(out.result.objective, least.objective, 0.01);
}

static void it_says_what_the_problem_lacks(void **state)
{
    const vib_instance *exact = instance_from(*state, build_exact, 1);
    const vib_result refused[] = {
        run(*state, test_instance(*state, "murty", 1), "step=1", "iter=1", NULL).result,
        run(*state, exact, "batch=1", "iter=1", NULL).result,
        run(*state, exact, "step=1,second=same", "iter=1", NULL).result};
    const char *const notes[] = {"no samples", "give step or lipschitz", "with components"};
    for (int k = 0; k < 3; k++) {
        assert_int_equal(refused[k].status, VIB_UNSUPPORTED);
        assert_contains(refused[k].note, notes[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(iterates_follow_the_formulas),
        arena_test(the_same_sample_serves_both_steps_on_request),
        arena_test(samples_and_epochs_are_counted),
        arena_test(the_start_is_projected_unless_that_is_off),
        arena_test(the_gap_falls_like_one_over_the_root_of_k),
        arena_test(it_solves_the_problem_with_its_penalty),
        arena_test(it_says_what_the_problem_lacks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
