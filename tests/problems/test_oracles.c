/* The components, samples, proxes and Lipschitz constants of the library. */
#include "core/linear/vector.h"
#include "tests/support/testing.h"

#include <math.h>

enum { MOST_VARIABLES = 100 };

static void components_have_f_as_their_mean(void **state)
{
    static const char *const specs[] = {"logistic", "matrix-game", "matrix-game:m=3,n=7",
                                        "matrix-game:m=7,n=3", NULL};
    for (const char *const *spec = specs; *spec; spec++) {
        const vib_instance *instance = test_instance(*state, *spec, 1);
        const vib_problem *problem = &instance->problem;
        const int count = vib_problem_components(problem);
        double rest[MOST_VARIABLES];
        double f[MOST_VARIABLES];
        assert_true(vib_problem_function(problem, instance->start, rest));
        for (int i = 0; i < count; i++) {
            assert_true(vib_problem_component(problem, i, instance->start, f));
            vib_axpy(problem->n, -1.0 / count, f, rest);
        }
        assert_near(vib_norm(problem->n, rest), 0, 1e-14);
    }
}

/* At z = e_k, a
 * sample is nonzero when line k is drawn. */
static void a_game_is_sampled_by_squared_norms_without_bias(void **state)
{
    enum { N = 5, DRAWS = 40000 };
    const vib_problem *problem =
        &test_instance(*state, "matrix-game:m=2,n=3,entries=normal", 1)->problem;
    const double total =
        pow(vib_norm(vib_sparse_count(&problem->jacobian), problem->jacobian.value), 2) / 2;
    vib_rng *rng = vib_rng_create(1, "samples", 1, *state);
    for (int k = 0; k < N; k++) {
        double z[N] = {0};
        double exact[N];
        double f[N];
        z[k] = 1;
        assert_true(vib_problem_function(problem, z, exact));
        const double probability = vib_dot(N, exact, exact) / total;
        int hits = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            assert_true(vib_problem_sample(problem, rng, z, f));
            if (vib_norm(N, f) > 0) {
                hits++;
                vib_scale(N, probability, f);
                assert_near(vib_distance(N, f, exact), 0, 1e-12);
            }
        }
        assert_near((double)hits / DRAWS, probability, 4 * sqrt(probability / DRAWS));
    }
}

/* The power method on F′ at `centre`, by differences. It finds the norm of a symmetric F′, and is
 * below that of any other. */
static double steepest_slope(const vib_instance *instance, double centre)
{
    const int n = instance->problem.n;
    double x[MOST_VARIABLES];
    double f[MOST_VARIABLES];
    double d[MOST_VARIABLES];
    double beside[MOST_VARIABLES];
    vib_fill(n, centre, x);
    vib_copy(n, instance->start, d);
    assert_true(vib_problem_function(&instance->problem, x, f));
    for (int k = 0; k < 2000; k++) {
        vib_add_scaled(n, x, 1e-5 / vib_norm(n, d), d, beside);
        assert_true(vib_problem_function(&instance->problem, beside, d));
        vib_axpy(n, -1, f, d);
    }
    return vib_norm(n, d) / 1e-5;
}

static void stated_lipschitz_constants_are_the_steepest_slopes(void **state)
{
    const struct {
        const char *spec;
        double centre, least_share;
    } cases[] = {{"logistic", 0, 1}, {"lasso", 0, 1}, {"taji", 2, 0.7}, {"taji-ball", 2, 0.7}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const vib_instance *instance = test_instance(*state, cases[k].spec, 1);
        const double share =
            steepest_slope(instance, cases[k].centre) / vib_problem_lipschitz(&instance->problem);
        assert_near(share, vib_clamp(share, cases[k].least_share, 1), 1e-6);
    }
}

enum { EXAMPLES = 60, FEATURES = 12 };

typedef struct regression {
    double examples[EXAMPLES][FEATURES]; /* each times its label */
    double gamma, x[FEATURES];
} regression;

static double loss(const regression *fit, int i)
{
    return log(1 + exp(-vib_dot(FEATURES, fit->examples[i], fit->x)));
}

/* The objective's slope in x_j, from the right. */
static double slope(const regression *fit, int j)
{
    double sum = fit->x[j] < 0 ? -fit->gamma : fit->gamma;
    for (int i = 0; i < EXAMPLES; i++) {
        sum -= fit->examples[i][j] * (1 - exp(-loss(fit, i))) / EXAMPLES;
    }
    return sum;
}

/* Coordinate descent by bisection, which needs neither the problem's F nor its prox. */
static double minimise(regression *fit)
{
    for (int k = 0; k < 60 * FEATURES; k++) {
        const int j = k % FEATURES;
        fit->x[j] = 0;
        for (int power = 3; power > -45; power--) {
            fit->x[j] -= copysign(ldexp(1, power), slope(fit, j));
        }
    }
    double value = 0;
    for (int i = 0; i < EXAMPLES; i++) {
        value += loss(fit, i) / EXAMPLES;
    }
    for (int j = 0; j < FEATURES; j++) {
        value += fit->gamma * fabs(fit->x[j]);
    }
    return value;
}

static void logistic_agrees_with_coordinate_descent(void **state)
{
    const vib_instance *instance = test_instance(*state, "logistic:m=60,n=12,penalty=0.3", 1);
    regression fit = {0};
    double x[FEATURES];
    for (int i = 0; i < EXAMPLES; i++) { /* at 0, an example's gradient is minus half of it */
        assert_true(vib_problem_component(&instance->problem, i, fit.x, fit.examples[i]));
        vib_scale(FEATURES, -2, fit.examples[i]);
    }
    assert_true(vib_problem_function(&instance->problem, fit.x, x));
    fit.gamma = 0.3 * vib_norm_max(FEATURES, x);

    const vib_spec spec = test_spec(*state, VIB_ALGORITHM, "golden-ratio");
    const vib_result result = vib_solve_until(
        instance, &spec, &(vib_options){1e-12, 5000, INFINITY}, VIB_STOP_NATURAL_RESIDUAL, x, NULL);
    assert_near(result.objective, minimise(&fit), 1e-12);
    assert_near(vib_distance(FEATURES, x, fit.x), 0, 1e-9);
    int zeros = 0;
    for (int j = 0; j < FEATURES; j++) {
        zeros += x[j] == 0;
    }
    assert_in_range(zeros, 1, FEATURES - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(components_have_f_as_their_mean),
        arena_test(a_game_is_sampled_by_squared_norms_without_bias),
        arena_test(stated_lipschitz_constants_are_the_steepest_slopes),
        arena_test(logistic_agrees_with_coordinate_descent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
