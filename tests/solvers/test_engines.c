/* The engines of feasible-newton, alone and together, judged by their counted work. Each limit lies
 * between what is needed with the device named above its test and without it. */
#include "algorithms/builtins.h"
#include "algorithms/newton/schedule.h"
#include "core/model/meter.h"
#include "tests/solvers/fixtures.h"

static double last_work;

static vib_status solve_and_count(vib_run *run, const vib_args *args, double *w)
{
    const vib_status status = vib_feasible_newton.solve(run, args, w);
    last_work = *vib_work_counter(run->problem);
    return status;
}

/* In entries of F′ and unknowns; INFINITY if it is not solved within that many iterations. */
static double work_of(vib_arena *arena, const vib_instance *instance, const char *settings,
                      int max_iter)
{
    vib_spec method =
        test_spec(arena, VIB_ALGORITHM, vib_format(arena, "feasible-newton:%s", settings));
    vib_algorithm counting = vib_feasible_newton;
    vib_entry entry = *method.entry;
    counting.solve = solve_and_count;
    entry.algorithm = &counting;
    method.entry = &entry;
    vib_options options = vib_default_options();
    options.max_iter = max_iter;
    const vib_result result = vib_solve(instance, &method, &options, NULL);
    assert_int_equal(result.outside, 0);
    const double size = vib_sparse_count(&instance->problem.jacobian) + instance->problem.n;
    return result.status == VIB_SOLVED ? last_work / size : (double)INFINITY;
}

static const char iteration[] = "proximal=off,active_set=off";
static const char active_sets[] = "proximal=off,sweeps=off";
static const char interior[] = "newton=off,josephy=off,least_squares=off,restarts=0";
static const char josephy[] = "newton=off,interior=off,least_squares=off,restarts=0";
static const char least_squares[] = "newton=off,interior=off,josephy=off,restarts=0";

/* A stencil of 5 × 5 weights on a square grid, loaded so that it rests on a bump in the middle. */
static bool build_grid(vib_model *model, int side, const double stencil[5][5], double load)
{
    const int n = side * side;
    assert_true(vib_model_resize(model, n, 13 * n, NULL));
    double *q = vib_alloc_reals(model->arena, n);
    for (int j = 0; j < n; j++) {
        const int row = j / side, col = j % side;
        for (int k = 0; k < 25; k++) {
            const int r = row + k / 5 - 2, c = col + k % 5 - 2;
            if (stencil[k / 5][k % 5] != 0 && r >= 0 && r < side && c >= 0 && c < side) {
                vib_triplets_add(&model->jacobian_entries, j, r * side + c, stencil[k / 5][k % 5],
                                 model->arena);
            }
        }
        q[j] = load;
        model->lower[j] =
            -2 - 9 * (pow((double)row / side - 0.5, 2) + pow((double)col / side - 0.5, 2));
    }
    model->offset = q;
    return true;
}

static bool build_plate(vib_model *model)
{
    static const double twice[5][5] = {
        {0, 0, 1}, {0, 2, -8, 2}, {1, -8, 20, -8, 1}, {0, 2, -8, 2}, {0, 0, 1}};
    return build_grid(model, 40, twice, 1e-3);
}

static bool build_membrane(vib_model *model)
{
    static const double once[5][5] = {{0}, {0, 0, -1}, {0, -1, 4, -1}, {0, 0, -1}};
    return build_grid(model, 60, once, 0.02);
}

static bool build_drift(vib_model *model)
{
    static const double upwind[5][5] = {{0}, {0, 0, -1.2}, {0, -1.1, 4.3, -1}, {0, 0, -1}};
    return build_grid(model, 100, upwind, 0.02);
}

/* The dual of a kernel classifier: nearly singular, with most unknowns on a bound. */
static bool build_kernel(vib_model *model)
{
    enum { N = 300 };
    double place[N][2], label[N];
    assert_true(begin_model(model, N, 0, -1));
    for (int j = 0; j < N; j++) {
        vib_rng_fill(model->rng, 2, -3, 3, place[j]);
        label[j] = copysign(1, sin(2 * place[j][0]) + place[j][1] + vib_rng_normal(model->rng));
        for (int i = 0; i <= j; i++) {
            const double entry =
                label[i] * label[j] * exp(-pow(vib_distance(2, place[i], place[j]), 2));
            vib_triplets_add(&model->jacobian_entries, i, j, entry, model->arena);
            vib_triplets_add(&model->jacobian_entries, j, i, i < j ? entry : 0, model->arena);
        }
    }
    return vib_add_box(model, 0, N, 0, 10, NULL);
}

/* Non-negative deconvolution, on which guesses at the active set cycle. */
static bool build_blur(vib_model *model)
{
    enum { N = 2000, REACH = 12 };
    assert_true(begin_model(model, N, 1e-4, 0));
    double *q = vib_alloc_reals(model->arena, N);
    for (int j = 0; j < N; j++) {
        const double signal =
            (vib_rng_below(model->rng, 10) == 0) + 0.01 * vib_rng_normal(model->rng);
        for (int i = j > REACH ? j - REACH : 0; i < N && i <= j + REACH; i++) {
            const double entry = exp(-(i - j) * (i - j) / 10.0);
            vib_triplets_add(&model->jacobian_entries, i, j, entry, model->arena);
            q[i] -= entry * signal;
        }
    }
    model->offset = q;
    return vib_add_box(model, 0, N, 0, INFINITY, NULL);
}

static const vib_instance *applied(vib_arena *arena, const char *name)
{
    return test_instance(arena, test_case_path(arena, vib_format(arena, "applied/%s.nl.gz", name)),
                         1);
}

/* The work of all engines over that of the best alone, which needs at most `max_iter` iterations.
 */
static double overhead(vib_arena *arena, const vib_instance *instance, const char *const *engines,
                       int max_iter)
{
    double least = INFINITY;
    for (const char *const *engine = engines; *engine; engine++) {
        least = fmin(least, work_of(arena, instance, *engine, *engine == josephy ? 8 : max_iter));
    }
    assert_true(isfinite(least));
    return work_of(arena, instance, "", 100) / least;
}

static void together_they_take_at_most_four_times_the_best_alone(void **state)
{
    const char *const monotone[] = {iteration, active_sets, interior, josephy, NULL};
    builder *const builders[] = {build_plate, build_membrane, build_blur};
    for (size_t k = 0; k < sizeof builders / sizeof(builder *); k++) {
        assert_true(overhead(*state, instance_from(*state, builders[k], 1), monotone, 14) <= 4);
    }
    const char *const names[] = {"entropy:n=1000", "norm-sum:m=30,d=10,n=10",
                                 "planted:n=300,set=polyhedron,condition=1e6"};
    const char *const files[] = {"cge-millions-2", "lubrication-2", "gas-small"};
    const char *const others[] = {active_sets, interior, josephy, least_squares, NULL};
    for (int k = 0; k < 3; k++) {
        assert_true(overhead(*state, test_instance(*state, names[k], 1), monotone, 14) <= 4);
        assert_true(overhead(*state, applied(*state, files[k]), others, 25) <= 4);
    }
}

/* Here iteration gains little until its last rounds, so the central path is predicted to win. */
static void a_wrong_prediction_costs_no_more_than_promised(void **state)
{
    const char *const alone[] = {iteration, NULL};
    assert_true(overhead(*state, instance_from(*state, build_kernel, 1), alone, 2) <=
                1 + 2 * VIB_WORK_RATIO);
}

/* The modified factorisation, and conjugate gradients. */
static void symmetric_grids_need_few_products(void **state)
{
    assert_in_range(work_of(*state, instance_from(*state, build_membrane, 1), iteration, 2), 1,
                    125);
    assert_in_range(work_of(*state, instance_from(*state, build_plate, 1), iteration, 2), 1, 300);
}

/* Multigrid by rows. */
static void so_does_a_grid_with_convection(void **state)
{
    assert_in_range(work_of(*state, instance_from(*state, build_drift, 1), iteration, 2), 1, 150);
}

/* Local relaxation between the rounds. */
static void a_free_set_that_would_cycle_settles(void **state)
{
    double total = 0;
    for (int start = 1; start <= 5; start++) {
        total += work_of(*state, test_instance(*state, "planted:n=15000,condition=30", start),
                         iteration, 1);
    }
    assert_in_range(fmin(total, 1e18), 1, 200);
}

/* The search on the energy, and damping after a short step. */
static void iteration_solves_a_nearly_singular_programme(void **state)
{
    double total = 0;
    for (int start = 1; start <= 5; start++) {
        total += work_of(*state, instance_from(*state, build_kernel, start), iteration, 2);
    }
    assert_true(total <= 200);
}

/* Stopping short of a bound. */
static void active_sets_solve_an_economy_after_a_large_shock(void **state)
{
    assert_true(isfinite(work_of(*state, applied(*state, "cge-millions-2"), active_sets, 10)));
}

/* Backtracking with scaled rows. */
static void active_sets_solve_a_lubricated_contact(void **state)
{
    assert_true(isfinite(work_of(*state, applied(*state, "lubrication-2"), active_sets, 12)));
}

/* Rosenbrock's valley as two equations. A step along it raises the residual, but not by much in x.
 */
static bool valley(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = x[1] - x[0] * x[0];
    f[1] = f[0] + 1e-4 * (x[0] - 1);
    return true;
}

static bool build_valley(vib_model *model)
{
    assert_true(vib_model_resize(model, 2, 4, NULL));
    model->function = valley;
    vib_copy(2, (const double[]){-3, 9}, model->start);
    return true;
}

/* Deuflhard's test. */
static void active_sets_follow_a_narrow_valley(void **state)
{
    assert_true(isfinite(work_of(*state, instance_from(*state, build_valley, 1), active_sets, 12)));
}

/* (x − 1)e⁻ˣ on the whole line, from where Newton's steps lead away from the root. */
static bool fading(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = (x[0] - 1) * exp(-x[0]);
    return true;
}

static bool build_fading(vib_model *model)
{
    assert_true(vib_model_resize(model, 1, 1, NULL));
    model->function = fading;
    model->start[0] = 50;
    return true;
}

/* Refusing moves in the direction of an F that has faded. */
static void josephys_engine_turns_back_from_infinity(void **state)
{
    const vib_spec method = test_spec(*state, VIB_ALGORITHM, "feasible-newton:restarts=1");
    vib_options options = vib_default_options();
    options.tol = 1e-6;
    vib_accuracy accuracy;
    double x = NAN;
    const vib_instance *instance = instance_from(*state, build_fading, 1);
    const vib_result result =
        vib_solve_until(instance, &method, &options, VIB_STOP_ERROR, &x, &accuracy);
    assert_int_equal(result.status, VIB_SOLVED);
    assert_near(x, 1, 1e-5);
}

/* Eight equations that five unknowns satisfy, and three unknowns that occur nowhere. */
enum { EQUATIONS = 8, USED = 5 };

static bool redundant(void *data, const double *x, double *f)
{
    const double *a = data;
    for (int i = 0; i < EQUATIONS; i++) {
        const double sum = vib_dot(USED, a + i * USED, x), root = vib_dot(USED, a + i * USED, a);
        f[i] = sinh(sum) - sinh(root);
    }
    return true;
}

static bool build_redundant(vib_model *model)
{
    assert_true(vib_model_resize(model, EQUATIONS, EQUATIONS * EQUATIONS, NULL));
    model->function = redundant;
    model->data = vib_alloc_reals(model->arena, EQUATIONS * USED);
    vib_rng_fill(model->rng, EQUATIONS * USED, -1, 1, model->data);
    return true;
}

/* The engine of least squares. */
static void a_singular_system_is_solved_soon(void **state)
{
    for (int start = 1; start <= 10; start++) {
        assert_true(
            isfinite(work_of(*state, instance_from(*state, build_redundant, start), "", 14)));
    }
}

/* A chain that nothing holds, pushed one way: F′ is singular, and there is no solution. */
static bool build_loose_chain(vib_model *model)
{
    enum { N = 200 };
    assert_true(begin_model(model, N, 0, -1));
    for (int j = 0; j + 1 < N; j++) {
        for (int k = 0; k < 4; k++) {
            vib_triplets_add(&model->jacobian_entries, j + k / 2, j + k % 2, k % 3 == 0 ? 1 : -1,
                             model->arena);
        }
    }
    return vib_add_box(model, 0, N, 0, INFINITY, NULL);
}

static void iteration_that_overflows_comes_to_an_end(void **state)
{
    const vib_instance *instance = instance_from(*state, build_loose_chain, 1);
    assert_in_range(test_solve(*state, instance, "feasible-newton", NULL).status, VIB_STATIONARY,
                    VIB_MAX_ITER);
    assert_in_range(test_solve(*state, instance, "feasible-newton:proximal=off", NULL).status,
                    VIB_STATIONARY, VIB_MAX_ITER);
}

/* A loaded string above a floor, whose tension grows with the cube of its slope. F′ nearly vanishes
 * at the start. */
enum { STRING_SIZE = 200 };

static double tension(double rise)
{
    const double slope = STRING_SIZE * rise;
    return slope * (slope * slope + 1e-4);
}

static bool stiffening_string(void *data, const double *x, double *f)
{
    (void)data;
    for (int j = 0; j < STRING_SIZE; j++) {
        const double left = j > 0 ? x[j - 1] : 0, right = j + 1 < STRING_SIZE ? x[j + 1] : 0;
        f[j] = tension(x[j] - left) - tension(right - x[j]) + 5.0 / STRING_SIZE;
    }
    return true;
}

/* An F whose Jacobian has three diagonals. */
static void begin_chain(vib_model *model, int n, bool (*function)(void *, const double *, double *))
{
    assert_true(vib_model_resize(model, n, 3 * n, NULL));
    for (int k = 1; k < 3 * n - 1; k++) {
        vib_triplets_add(&model->jacobian_entries, k / 3, k / 3 + k % 3 - 1, 0, model->arena);
    }
    model->function = function;
}

static bool build_string(vib_model *model)
{
    begin_chain(model, STRING_SIZE, stiffening_string);
    return vib_add_box(model, 0, STRING_SIZE, -0.3, INFINITY, NULL);
}

/* Slow engines that go on, and for active sets the test of a move downhill. */
static void a_convex_problem_with_a_flat_start_is_solved(void **state)
{
    const vib_instance *instance = instance_from(*state, build_string, 1);
    assert_true(isfinite(work_of(*state, instance, "", 400)));
    assert_true(isfinite(work_of(*state, instance, active_sets, 270)));
}

/* A ladder of resistors with a diode at each node, and a strong current into every tenth. */
enum { RUNGS = 200 };

static bool ladder(void *data, const double *x, double *f)
{
    (void)data;
    for (int j = 0; j < RUNGS; j++) {
        const double left = j > 0 ? x[j - 1] : 0, right = j + 1 < RUNGS ? x[j + 1] : 0;
        f[j] = 2 * x[j] - left - right + 1e-12 * expm1(x[j] / 0.026) - (j % 10 == 0 ? 100 : 0);
    }
    return true;
}

static bool build_ladder(vib_model *model)
{
    begin_chain(model, RUNGS, ladder);
    return vib_add_box(model, 0, RUNGS, 0, 15, NULL);
}

/* A gap that falls alone is no progress. */
static void the_central_path_does_not_keep_the_lead_while_its_residual_stalls(void **state)
{
    assert_true(isfinite(work_of(*state, instance_from(*state, build_ladder, 1), "", 180)));
}

/* Flows with a cubic loss and a capacity, on a ring with chords. */
enum { NODES = 120, ARCS = 3 * NODES };

static bool losses(void *data, const double *x, double *f)
{
    const double *resistance = data;
    for (int j = 0; j < ARCS; j++) {
        f[j] = resistance[j] * x[j] * (1 + x[j] * x[j]) + 10 * (j % 3);
    }
    return true;
}

static bool loss_slopes(void *data, const double *x, double *values)
{
    const double *resistance = data;
    for (int j = 0; j < ARCS; j++) {
        values[j] = resistance[j] * (1 + 3 * x[j] * x[j]);
    }
    return true;
}

static bool build_flows(vib_model *model)
{
    assert_true(begin_model(model, ARCS, 0, 0));
    model->offset = NULL;
    model->function = losses;
    model->jacobian = loss_slopes;
    model->data = vib_alloc_reals(model->arena, ARCS);
    vib_rng_fill(model->rng, ARCS, 0.1, 10, model->data);
    double supply[NODES] = {0};
    vib_triplets a = {0};
    for (int j = 0; j < ARCS; j++) {
        const int from = j / 3, to = (from + 1 + 5 * (j % 3)) % NODES;
        const double flow = vib_rng_uniform(model->rng, 0, 4);
        vib_triplets_add(&a, from, j, 1, model->arena);
        vib_triplets_add(&a, to, j, -1, model->arena);
        supply[from] += flow;
        supply[to] -= flow;
    }
    return vib_add_box(model, 0, ARCS, 0, 4, NULL) &&
           vib_add_polyhedron(model, 0, ARCS, NODES, 0, &a, supply, NULL);
}

/* The central path outside X, and the price of a numerical projection. */
static void a_nonlinear_problem_on_a_polyhedron_needs_few_projections(void **state)
{
    for (int start = 1; start <= 3; start++) {
        assert_true(work_of(*state, instance_from(*state, build_flows, start), "", 30) <= 1800);
    }
}

/* Entropy, with a mean so low that the start's projection has zeros. */
enum { OUTCOMES = 20 };

static bool log_odds(void *data, const double *x, double *f)
{
    (void)data;
    for (int j = 0; j < OUTCOMES; j++) {
        f[j] = log(x[j]);
    }
    return true;
}

static bool build_most_entropy(vib_model *model)
{
    assert_true(vib_model_resize(model, OUTCOMES, 0, NULL));
    model->function = log_odds;
    vib_triplets a = {0};
    for (int j = 0; j < OUTCOMES; j++) {
        vib_triplets_add(&a, 0, j, 1, model->arena);
        vib_triplets_add(&a, 1, j, j, model->arena);
        model->start[j] = 1.0 / OUTCOMES;
    }
    return vib_add_box(model, 0, OUTCOMES, 0, INFINITY, NULL) &&
           vib_add_polyhedron(model, 0, OUTCOMES, 2, 0, &a, (const double[]){1, 2}, NULL);
}

static void a_start_is_moved_off_bounds_that_other_constraints_press_it_onto(void **state)
{
    assert_int_equal(
        test_solve(*state, instance_from(*state, build_most_entropy, 1), "feasible-newton", NULL)
            .status,
        VIB_SOLVED);
}

/* The interior engine. */
static void the_central_path_solves_a_market_that_guesses_do_not(void **state)
{
    assert_true(isinf(work_of(*state, applied(*state, "gas-small"), active_sets, 40)));
    assert_true(isfinite(work_of(*state, applied(*state, "gas-small"), interior, 40)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(together_they_take_at_most_four_times_the_best_alone),
        arena_test(a_wrong_prediction_costs_no_more_than_promised),
        arena_test(symmetric_grids_need_few_products),
        arena_test(so_does_a_grid_with_convection),
        arena_test(iteration_solves_a_nearly_singular_programme),
        arena_test(active_sets_solve_an_economy_after_a_large_shock),
        arena_test(active_sets_solve_a_lubricated_contact),
        arena_test(active_sets_follow_a_narrow_valley),
        arena_test(a_free_set_that_would_cycle_settles),
        arena_test(josephys_engine_turns_back_from_infinity),
        arena_test(a_singular_system_is_solved_soon),
        arena_test(iteration_that_overflows_comes_to_an_end),
        arena_test(a_convex_problem_with_a_flat_start_is_solved),
        arena_test(a_start_is_moved_off_bounds_that_other_constraints_press_it_onto),
        arena_test(the_central_path_does_not_keep_the_lead_while_its_residual_stalls),
        arena_test(a_nonlinear_problem_on_a_polyhedron_needs_few_projections),
        arena_test(the_central_path_solves_a_market_that_guesses_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
