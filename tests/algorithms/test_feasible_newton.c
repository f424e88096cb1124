#include "tests/problems/library.h"
#include "tests/support/testing.h"

#include "algorithms/newton/merit.h"
#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

static vib_result solved_inside(vib_arena *arena, const vib_instance *instance,
                                const char *settings, double *w)
{
    const char *spec = vib_format(arena, "feasible-newton:%s", settings);
    const vib_result result = test_solve(arena, instance, spec, w);
    if (result.status != VIB_SOLVED || result.outside > 0) {
        fail_msg("%s: %s at Ψ = %g, %d outside", spec, vib_status_name(result.status), result.psi,
                 (int)result.outside);
    }
    return result;
}

static void solves_the_library_from_random_starts(void **state)
{
    for (const char *const *problem = library; *problem; problem++) {
        for (int start = 1; start <= 10; start++) {
            solved_inside(*state, test_instance(*state, *problem, start), "", NULL);
        }
    }
}

static void no_device_changes_the_answer(void **state)
{
    const char *const problems[] = {"obstacle:n=20", "norm-sum:m=20,d=15,n=15", "hp-hard:n=250",
                                    "entropy:n=200", "planted:set=polyhedron"};
    const char *const devices[] = {"newton=off",
                                   "active_set=off",
                                   "sweeps=off,interior=off",
                                   "sweeps=off,josephy=off",
                                   "memory=1,scaling=off,reuse=off",
                                   "refit=off",
                                   "sweeps=off",
                                   "krylov=off",
                                   "multigrid=off",
                                   "condense=off",
                                   "sweeps=off,symmetry=off",
                                   "sweeps=off,linear_solver=dense",
                                   "sweeps=off,linear_solver=klu",
                                   "sweeps=off,linear_solver=umfpack"};
    for (size_t p = 0; p < sizeof problems / sizeof *problems; p++) {
        const vib_instance *instance = test_instance(*state, problems[p], 1);
        double *expected = vib_alloc_reals(*state, instance->problem.size);
        double *w = vib_alloc_reals(*state, instance->problem.size);
        solved_inside(*state, instance, "", expected);
        for (size_t d = 0; d < sizeof devices / sizeof *devices; d++) {
            solved_inside(*state, instance, devices[d], w);
            assert_near(vib_distance(instance->problem.n, w, expected), 0, 1e-3);
        }
    }
}

static void the_iterations_do_not_grow_with_size(void **state)
{
    const vib_instance *sum = test_instance(*state, "norm-sum:m=1000,d=30,n=30", 1);
    assert_in_range(solved_inside(*state, sum, "", NULL).iter, 1, 6);
    const vib_instance *obstacle = test_instance(*state, "obstacle:n=50", 1);
    double *w = vib_alloc_reals(*state, obstacle->problem.size);
    assert_in_range(solved_inside(*state, obstacle, "", w).iter, 1, 2);
    double total = 0;
    for (int i = 0; i < obstacle->problem.n; i++) {
        total += w[i];
    }
    assert_near(total, 624.553085, 1e-4);
}

static void algorithm_3_1_alone_still_solves(void **state)
{
    const vib_instance *instance = test_instance(*state, "taji-ball", 1);
    const vib_result result = solved_inside(*state, instance, "newton=off,proximal=off", NULL);
    assert_true(isfinite(result.t_avg)); /* only its steps have a t* */
}

static void leaves_the_local_minimum_of_billups(void **state)
{
    const vib_instance *instance = test_instance(*state, "billups", 1);
    instance->start[0] = 0;
    double w[2];
    solved_inside(*state, instance, "", w);
    assert_near(w[0], 1 + sqrt(1.01), 1e-5);
    assert_int_equal(test_solve(*state, instance, "feasible-newton:proximal=off", w).status,
                     VIB_STATIONARY);
}

/* An interior-point step leaves variables a rounding error off their bounds. */
static void refitting_spares_a_solution_just_off_its_bounds(void **state)
{
    const vib_instance *instance = test_instance(*state, "planted:set=simplex", 1);
    const vib_problem *problem = &instance->problem;
    vib_point *point = vib_point_create(problem, *state);
    solved_inside(*state, instance, "", point->w);
    for (int i = 0; i < problem->n; i++) {
        point->w[i] += 1e-14;
    }
    vib_fill(problem->bound_count, 0, point->w + problem->n + problem->p);
    assert_true(vib_newton_evaluate(point, problem, 1));
    assert_near(point->psi, 0, 1e-10);
}

/* On x ≥ 0 from x = 0: log x − 1 is undefined there, and √x − 1 has no derivative. */
static bool edge_function(void *data, const double *x, double *f)
{
    f[0] = (data ? log(x[0]) : sqrt(x[0])) - 1;
    return true;
}

static bool edge_jacobian(void *data, const double *x, double *values)
{
    values[0] = data ? 1 / x[0] : 0.5 / sqrt(x[0]);
    return true;
}

static bool build_edge(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    model->function = edge_function;
    model->jacobian = edge_jacobian;
    model->data = model->start_number == 1 ? model : NULL;
    return vib_model_resize(model, 1, 1, error) && vib_add_box(model, 0, 1, 0, INFINITY, error);
}

static void steps_off_a_bound_where_the_problem_is_undefined(void **state)
{
    static const vib_problem_type edge = {{"edge", "a test problem"}, build_edge};
    for (int start = 1; start <= 2; start++) {
        const vib_instance *instance = test_instance_of(*state, &edge, start);
        double w[2];
        assert_string_equal(solved_inside(*state, instance, "", w).note, "");
        assert_near(w[0], start == 1 ? M_E : 1, 1e-4);
        assert_int_equal(test_solve(*state, instance, "feasible", w).status, VIB_DOMAIN_ERROR);
    }
}

/* The gradient of Σ √(1 + r_k²) with r = Ax − b, which is bounded. A row of `data` is (a_k, b_k).
 */
enum { FIT_SIZE = 10, FIT_ROWS = 40 };

static bool fit_function(void *data, const double *x, double *f)
{
    vib_fill(FIT_SIZE, 0, f);
    for (int k = 0; k < FIT_ROWS; k++) {
        const double *row = (const double *)data + k * (FIT_SIZE + 1);
        const double r = vib_dot(FIT_SIZE, row, x) - row[FIT_SIZE];
        vib_axpy(FIT_SIZE, r / sqrt(1 + r * r), row, f);
    }
    return true;
}

static bool build_fit(vib_model *model, const vib_args *args, vib_error *error)
{
    (void)args;
    model->function = fit_function;
    model->data = vib_alloc_reals(model->arena, FIT_ROWS * (FIT_SIZE + 1));
    assert_true(vib_model_resize(model, FIT_SIZE, 0, error));
    vib_rng_fill(model->rng, FIT_ROWS * (FIT_SIZE + 1), -10, 10, model->data);
    vib_rng_fill(model->rng, FIT_SIZE, -100, 100, model->start);
    return true;
}

static void does_not_wander_where_f_levels_off(void **state)
{
    static const vib_problem_type fit = {{"fit", "a test problem"}, build_fit};
    for (int start = 1; start <= 10; start++) {
        assert_in_range(solved_inside(*state, test_instance_of(*state, &fit, start), "", NULL).iter,
                        1, 120);
    }
}

static void solves_bimatrix_games(void **state)
{
    for (int start = 1; start <= 30; start++) {
        const char *game = vib_format(*state, "bimatrix:m=%d,n=%d,levels=%d", 1 + start,
                                      2 + start % 20, start % 2 ? 3 : 0);
        assert_in_range(solved_inside(*state, test_instance(*state, game, start), "", NULL).iter, 0,
                        2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(solves_the_library_from_random_starts),
        arena_test(no_device_changes_the_answer),
        arena_test(the_iterations_do_not_grow_with_size),
        arena_test(algorithm_3_1_alone_still_solves),
        arena_test(refitting_spares_a_solution_just_off_its_bounds),
        arena_test(does_not_wander_where_f_levels_off),
        arena_test(leaves_the_local_minimum_of_billups),
        arena_test(solves_bimatrix_games),
        arena_test(steps_off_a_bound_where_the_problem_is_undefined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
