/* The engines of feasible-newton, alone and together, judged by their counted work. Each limit lies
 * between what is needed with the device named above its test and without it. */
#include "algorithms/builtins.h"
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
    if (getenv("SHOW"))
        print_message("%s: %s %d its, work %.0f\n", settings, vib_status_name(result.status),
                      result.iter, last_work / size);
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

static void together_they_take_at_most_four_times_the_best_alone(void **state)
{
    const vib_instance *const instances[] = {
        instance_from(*state, build_plate, 1),
        instance_from(*state, build_membrane, 1),
        instance_from(*state, build_kernel, 1),
        instance_from(*state, build_blur, 1),
        applied(*state, "cge-millions-2"),
        applied(*state, "lubrication-2"),
        applied(*state, "gas-small"),
        test_instance(*state, "entropy:n=1000", 1),
        test_instance(*state, "norm-sum:m=30,d=10,n=10", 1),
        test_instance(*state, "planted:n=300,set=polyhedron,condition=1e6", 1)};
    const char *const engines[] = {iteration, active_sets, interior, josephy, least_squares};
    for (size_t k = 0; k < sizeof instances / sizeof(const vib_instance *); k++) {
        double least = INFINITY;
        if (getenv("SHOW"))
            print_message("-- %d\n", (int)k);
        for (size_t e = 0; e < sizeof engines / sizeof *engines; e++) {
            const int turns = instances[k]->problem.affine && engines[e] != active_sets ? 4 : 30;
            least = fmin(least, work_of(*state, instances[k], engines[e], turns));
        }
        const double together = work_of(*state, instances[k], "", 100);
        if (!(isfinite(least) && together <= 4 * least)) {
            fail_msg("problem %d: %g, against %g alone", (int)k, together, least);
        }
    }
}

/* The modified factorisation, and conjugate gradients. */
static void symmetric_grids_need_few_products(void **state)
{
    assert_in_range(work_of(*state, instance_from(*state, build_membrane, 1), iteration, 2), 1,
                    10001);
    assert_in_range(work_of(*state, instance_from(*state, build_plate, 1), iteration, 2), 1, 10002);
}

/* Multigrid by rows. */
static void so_does_a_grid_with_convection(void **state)
{
    assert_in_range(work_of(*state, instance_from(*state, build_drift, 1), iteration, 2), 1, 10003);
}

/* The search on the energy, and the patience that progress earns. */
static void iteration_solves_a_nearly_singular_programme(void **state)
{
    for (int start = 1; start <= 5; start++) {
        assert_true(
            isfinite(work_of(*state, instance_from(*state, build_kernel, start), iteration, 2)));
    }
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
        arena_test(symmetric_grids_need_few_products),
        arena_test(so_does_a_grid_with_convection),
        arena_test(iteration_solves_a_nearly_singular_programme),
        arena_test(active_sets_solve_an_economy_after_a_large_shock),
        arena_test(active_sets_solve_a_lubricated_contact),
        arena_test(the_central_path_solves_a_market_that_guesses_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
