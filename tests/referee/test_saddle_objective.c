/* An objective that F is not the gradient of says nothing about the point. */
#include "tests/support/testing.h"

#include "core/kkt/minimum.h"

static void the_objective_of_a_saddle_point_problem_is_never_taken_for_a_potential(void **state)
{
    for (int start = 1; start <= 200; start++) {
        const vib_instance *instance = test_instance(*state, "norm-sum:m=10,d=10,n=10", start);
        double *w = vib_alloc_reals(*state, instance->problem.size);
        assert_int_equal(test_solve(*state, instance, "feasible-newton", w).status, VIB_SOLVED);
        assert_near(vib_objective_sense(&instance->problem, w), 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(the_objective_of_a_saddle_point_problem_is_never_taken_for_a_potential),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
