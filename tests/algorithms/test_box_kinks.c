/* fb-newton's box form where a variable is at a bound and its F is 0. */
#include "algorithms/newton/fb_newton_box.h"
#include "tests/solvers/fixtures.h"

/* F₄ = x₄ = 0 at this start. */
static void kojima_shindo_is_solved_from_a_kink(void **state)
{
    const vib_instance *instance = test_instance(*state, "kojima-shindo", 1);
    vib_copy(4, (double[]){1, 0, 1, 0}, instance->start);
    const vib_result result = test_solve(*state, instance, "fb-newton:form=box,memory=1", NULL);
    assert_int_equal(result.status, VIB_SOLVED);
    assert_in_range(result.iter, 1, 5);
}

enum { N = 7 };

/* At x = 0, every kind of kink, and last a variable without one. */
static const struct {
    double lower, upper, f, inwards;
} variables[N] = {{0, INFINITY, 0, 1}, {-INFINITY, 0, 0, -1}, {0, 1, 0, 1}, {-1, 0, 0, -1},
                  {0, 0, 0, 1},        {0, 0, -1, 1},         {0, 1, 2, 0}};

static bool build_kinks(vib_model *model)
{
    double *q = vib_alloc_reals(model->arena, N);
    bool built = vib_model_resize(model, N, N * N, NULL);
    for (int i = 0; built && i < N; i++) {
        for (int j = 0; j < N; j++) {
            vib_triplets_add(&model->jacobian_entries, i, j, vib_rng_normal(model->rng),
                             model->arena);
        }
        q[i] = variables[i].f;
        built = vib_add_box(model, i, 1, variables[i].lower, variables[i].upper, NULL);
    }
    model->offset = q;
    return built;
}

static void the_jacobian_at_a_kink_is_a_limit_of_jacobians(void **state)
{
    for (int start = 1; start <= 10; start++) {
        const vib_problem *system =
            vib_box_equations(&instance_from(*state, build_kinks, start)->problem, *state);
        assert_int_equal(vib_sparse_count(&system->jacobian), N * N);
        double x[N] = {0};
        double phi[N];
        double at[N * N];
        double near[N * N];
        assert_true(vib_problem_function(system, x, phi) && vib_problem_jacobian(system, x, at));
        for (int i = 0; i < N; i++) {
            x[i] = 1e-9 * variables[i].inwards;
        }
        assert_true(vib_problem_jacobian(system, x, near));
        assert_near(vib_distance(N * N, at, near), 0, 1e-6);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(kojima_shindo_is_solved_from_a_kink),
        arena_test(the_jacobian_at_a_kink_is_a_limit_of_jacobians),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
