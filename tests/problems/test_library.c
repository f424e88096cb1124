/* What holds for every problem of the library. */
#include "core/base/arena_limits.h"
#include "core/linear/vector.h"
#include "tests/problems/library.h"
#include "tests/support/testing.h"

#include <math.h>
#include <string.h>

static void the_list_here_names_every_problem(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const vib_entry *entry;
    for (int k = 0; (entry = vib_registry_at(registry, VIB_PROBLEM, k)); k++) {
        const vib_param *params = entry->info->params;
        bool listed = params && params->type == VIB_PARAM_FILE;
        for (const char *const *spec = library; *spec; spec++) {
            listed |= strcmp(*spec, entry->info->name) == 0;
        }
        for (const char *const *spec = implicit_library; *spec; spec++) {
            listed |= strcmp(*spec, entry->info->name) == 0;
        }
        for (const char *const *spec = prox_library; *spec; spec++) {
            listed |= strcmp(*spec, entry->info->name) == 0;
        }
        if (!listed) {
            fail_msg("%s is missing", entry->info->name);
        }
    }
}

/* The start, with the constant term of F where a problem has one. */
static double fingerprint(const vib_instance *instance)
{
    const vib_model *model = instance->model;
    return vib_norm(model->n, model->start) +
           (model->offset ? vib_norm(model->n, model->offset) : 0);
}

static void starts_repeat_and_differ_by_number(void **state)
{
    enum { STARTS = 6 };
    for (const char *const *spec = library; *spec; spec++) {
        double seen[STARTS];
        for (int k = 0; k < STARTS; k++) {
            seen[k] = fingerprint(test_instance(*state, *spec, k + 1));
            assert_near(fingerprint(test_instance(*state, *spec, k + 1)), seen[k], 0);
            for (int earlier = 0; earlier < k; earlier++) {
                assert_true(seen[earlier] != seen[k]);
            }
        }
    }
}

static void assert_solved_at_a_known_solution(const char *spec, const vib_instance *instance,
                                              vib_arena *arena)
{
    const vib_model *model = instance->model;
    const vib_spec algorithm = test_spec(arena, VIB_ALGORITHM, "fb-newton");
    vib_options options = vib_default_options();
    options.tol = 1e-22;
    double *w = vib_alloc_reals(arena, instance->problem.size);
    for (int k = 0; k < model->solution_count; k++) {
        const double *solution = model->solutions + k * model->n;
        for (int i = 0; i < model->n; i++) {
            instance->start[i] = solution[i] + vib_rng_uniform(model->rng, 0, 1e-3);
        }
        const vib_result result = vib_solve(instance, &algorithm, &options, w);
        const double distance = vib_distance(model->n, w, solution);
        if (result.status != VIB_SOLVED || !(distance <= 1e-9)) {
            fail_msg("%s: %s at Ψ = %g, %g from solution %d", spec, vib_status_name(result.status),
                     result.psi, distance, k + 1);
        }
    }
}

static void newton_returns_to_each_known_solution(void **state)
{
    int solutions = 0;
    for (const char *const *spec = library; *spec; spec++) {
        const vib_instance *instance = test_instance(*state, *spec, 1);
        assert_solved_at_a_known_solution(*spec, instance, *state);
        solutions += instance->model->solution_count;
    }
    assert_true(solutions >= 17);
}

static void extragradient_finds_the_solutions_planted_in_implicit_sets(void **state)
{
    const vib_spec algorithm = test_spec(*state, VIB_ALGORITHM, "extragradient");
    const vib_options options = {1e-9, 10000, INFINITY};
    for (const char *const *spec = implicit_library; *spec; spec++) {
        const vib_instance *instance = test_instance(*state, *spec, 1);
        assert_int_equal(
            vib_solve_until(instance, &algorithm, &options, VIB_STOP_DISTANCE, NULL, NULL).status,
            VIB_SOLVED);
    }
}

static void sizes_that_cannot_fit_are_refused_before_allocating(void **state)
{
    static const char *const specs[] = {
        "norm-sum:m=2000000000,d=2000000000,n=2000000000",
        "norm-sum:m=1,d=1,n=2147483647",
        "norm-sum:m=65536,d=65536,n=1",
        "hp-hard:n=65536",
        "murty:n=2147483647",
        "obstacle:n=65536",
        "planted:n=2147483647",
        "entropy:n=2147483647",
        "sun:n=2147483647",
        "matrix-game:m=65536,n=65536",
        "nash-cournot:firms=65536",
        "lasso:m=2147483647,n=2",
        "logistic:m=65536,n=65536",
        "cone-lcp:cones=65536,size=65536",
        "bimatrix:m=2147483647,n=2147483647",
    };
    for (size_t k = 0; k < sizeof specs / sizeof *specs; k++) {
        const vib_spec spec = test_spec(*state, VIB_PROBLEM, specs[k]);
        vib_arena *arena = vib_arena_create();
        vib_arena_fail_after(arena, 20);
        vib_error error;
        assert_null(vib_instance_create(&spec, 1, 1, arena, &error));
        assert_false(vib_arena_failed(arena));
        assert_contains(error.message, "too large");
        vib_arena_destroy(arena);
    }
}

static void fail_each_allocation(void **state, const char *const *specs)
{
    for (const char *const *text = specs; *text; text++) {
        const vib_spec spec = test_spec(*state, VIB_PROBLEM, *text);
        bool built = false;
        for (int allowed = 0; !built; allowed++) {
            vib_arena *arena = vib_arena_create();
            vib_arena_fail_after(arena, allowed);
            vib_error error = {0};
            built = vib_instance_create(&spec, 1, 1, arena, &error) != NULL;
            assert_int_equal(error.code, built ? VIB_OK : VIB_ERROR_MEMORY);
            assert_true(built != vib_arena_failed(arena));
            vib_arena_destroy(arena);
        }
    }
}

static void every_failed_allocation_is_reported(void **state)
{
    fail_each_allocation(state, library);
    fail_each_allocation(state, implicit_library);
    fail_each_allocation(state, prox_library);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(the_list_here_names_every_problem),
        arena_test(starts_repeat_and_differ_by_number),
        arena_test(newton_returns_to_each_known_solution),
        arena_test(extragradient_finds_the_solutions_planted_in_implicit_sets),
        arena_test(sizes_that_cannot_fit_are_refused_before_allocating),
        arena_test(every_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
