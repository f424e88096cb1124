/* Every registered algorithm on every problem of the library. */
#include "core/model/run.h"
#include "tests/problems/library.h"
#include "tests/support/testing.h"

#include "core/base/arena_limits.h"
#include "core/base/args.h"
#include "core/kkt/minimum.h"
#include "core/linear/vector.h"

#include <math.h>
#include <string.h>

static bool keeps_inside(const vib_entry *entry)
{
    return vib_param_find(entry->info, "keep", NULL) != NULL;
}

static double distance_to_known_solution(const vib_instance *instance, const double *x)
{
    const vib_model *model = instance->model;
    double nearest = model->solution_count > 0 ? (double)INFINITY : 0;
    for (int k = 0; k < model->solution_count; k++) {
        nearest = fmin(nearest, vib_distance(model->n, x, model->solutions + k * model->n));
    }
    return nearest;
}

static bool solves(vib_arena *arena, const vib_entry *entry, const char *problem)
{
    const vib_instance *instance = test_instance(arena, problem, 1);
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, entry->info->name);
    vib_options options = vib_default_options();
    options.max_iter = 200;
    double *w = vib_alloc_reals(arena, instance->problem.size);
    const vib_result result = vib_solve(instance, &spec, &options, w);
    const bool linear = instance->problem.affine && instance->problem.polyhedral;
    const bool simplices = strstr(problem, "simplex") || strstr(problem, "matrix-game");
    if ((strcmp(entry->info->name, "lemke") == 0 && !linear) ||
        (strcmp(entry->info->name, "mirror-prox") == 0 && !simplices) ||
        (strcmp(entry->info->name, "interior-descent") == 0 &&
         vib_objective_sense(&instance->problem, w) == 0) ||
        (strcmp(entry->info->name, "stochastic-extragradient") == 0 &&
         !vib_problem_can_sample(&instance->problem))) {
        assert_int_equal(result.status, VIB_UNSUPPORTED);
    } else if (strcmp(entry->info->name, "subgradient-extragradient") == 0 &&
               result.status == VIB_DOMAIN_ERROR) {
        assert_true(result.outside > 0);
    } else if (result.status > VIB_MAX_ITER || (keeps_inside(entry) && result.outside > 0) ||
               (result.status == VIB_SOLVED && !(distance_to_known_solution(instance, w) < 1e-2))) {
        fail_msg("%s on %s: %s, %d outside, %g from a solution", entry->info->name, problem,
                 vib_status_name(result.status), (int)result.outside,
                 distance_to_known_solution(instance, w));
    }
    return result.status == VIB_SOLVED;
}

static void every_run_ends_honestly(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(registry, VIB_ALGORITHM, i)); i++) {
        int solved = 0;
        for (const char *const *problem = library; *problem; problem++) {
            solved += solves(*state, entry, *problem);
        }
        /* These converge like 1/k at best, or take few of the problems. */
        assert_true(solved >= 5 || strcmp(entry->info->name, "anchored-extragradient") == 0 ||
                    strcmp(entry->info->name, "mirror-prox") == 0 ||
                    (solved >= 1 && strcmp(entry->info->name, "interior-descent") == 0) ||
                    strcmp(entry->info->name, "stochastic-extragradient") == 0);
    }
}

static void a_start_outside_is_projected(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const vib_instance *instance = test_instance(*state, "taji-ball", 1);
    vib_copy(5, (const double[]){-50, 50, -1, 1e6, 2}, instance->start);
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(registry, VIB_ALGORITHM, i)); i++) {
        if (keeps_inside(entry)) {
            const vib_result result = test_solve(*state, instance, entry->info->name, NULL);
            assert_int_equal(result.status, VIB_SOLVED);
            assert_int_equal(result.outside, 0);
        }
    }
}

static void a_local_minimum_is_stationary_not_solved(void **state)
{
    const vib_instance *instance = test_instance(*state, "billups", 1);
    instance->start[0] = 0;
    assert_int_equal(test_solve(*state, instance, "feasible", NULL).status, VIB_STATIONARY);
    assert_int_equal(test_solve(*state, instance, "projected-gradient", NULL).status,
                     VIB_STATIONARY);
}

static bool three_iterations(vib_run *run, const double *w, const vib_step *step)
{
    (void)w, (void)step;
    run->verdict = VIB_MAX_ITER;
    return run->max_iter-- > 0;
}

static void ignore_record(vib_run *run, const char *name, double value)
{
    (void)run, (void)name, (void)value;
}

static vib_rng *new_rng(vib_run *run)
{
    return vib_rng_create(1, "method", 1, run->arena);
}

/* Whether `allowed` allocations were enough. The sanitizers watch what happens when they are not.
 */
static bool runs_within(const vib_spec *problem, const vib_spec *algorithm, int allowed)
{
    vib_arena *arena = vib_arena_create();
    vib_arena_fail_after(arena, allowed);
    vib_error error = {0};
    const vib_instance *instance = vib_instance_create(problem, 1, 1, arena, &error);
    if (instance) {
        assert_false(vib_arena_failed(arena));
        vib_run run = {.problem = &instance->problem,
                       .arena = arena,
                       .tol = 1e-10,
                       .max_iter = 3,
                       .referee = &(struct vib_referee_calls){.continues = three_iterations,
                                                              .continues_x = three_iterations,
                                                              .record = ignore_record,
                                                              .rng = new_rng}};
        algorithm->entry->algorithm->solve(&run, algorithm->args, instance->start);
    } else {
        assert_int_equal(error.code, VIB_ERROR_MEMORY);
    }
    const bool enough = !vib_arena_failed(arena);
    vib_arena_destroy(arena);
    return enough;
}

static void fail_each_allocation(vib_arena *arena, const char *problem, const char *algorithm)
{
    const vib_spec problem_spec = test_spec(arena, VIB_PROBLEM, problem);
    const vib_spec algorithm_spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    int allowed = 0;
    while (!runs_within(&problem_spec, &algorithm_spec, allowed)) {
        allowed++;
    }
    assert_true(allowed > 10);
}

static void any_allocation_may_fail(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(registry, VIB_ALGORITHM, i)); i++) {
        fail_each_allocation(*state, "mathiesen", entry->info->name);
        fail_each_allocation(*state, "norm-sum:m=10,d=20,n=25", entry->info->name);
    }
    fail_each_allocation(*state, "obstacle", "fb-newton:form=box");
    fail_each_allocation(*state, "matrix-game", "mirror-prox");
    fail_each_allocation(*state, "logistic", "stochastic-extragradient:second=same");
    fail_each_allocation(*state, "mathiesen", "extragradient:keep=simple");
    fail_each_allocation(*state, "obstacle", "feasible-newton");
    fail_each_allocation(*state, "obstacle", "feasible-newton:newton=off");
    fail_each_allocation(*state, "taji", "feasible-newton:newton=off,proximal=off");
    fail_each_allocation(*state, "norm-sum:m=10,d=20,n=25", "feasible-newton:condense=off");
    fail_each_allocation(*state, "steiner", "feasible-newton:linear_solver=umfpack");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(every_run_ends_honestly),
        arena_test(a_start_outside_is_projected),
        arena_test(a_local_minimum_is_stationary_not_solved),
        arena_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
