/* Families of problems that are hard for feasible-newton or the QP engine. The
 * tests ask for outcomes alone, so they hold for any design. Each limit lies between what is needed
 * with the heuristic and without it, with room for rounding. */
#include "tests/solvers/fixtures.h"

enum { MEMBERS = 10 };

/* Solves every member of a family within the limit. Returns the sum of their iterations. */
static int solve_family(vib_arena *arena, builder *build, int max_iter)
{
    const vib_spec method = test_spec(arena, VIB_ALGORITHM, "feasible-newton");
    vib_options options = vib_default_options();
    options.max_iter = max_iter;
    int total = 0;
    for (int member = 1; member <= MEMBERS; member++) {
        const vib_result result =
            vib_solve(instance_from(arena, build, member), &method, &options, NULL);
        if (result.status != VIB_SOLVED) {
            fail_msg("member %d: %s after %d iterations", member, vib_status_name(result.status),
                     result.iter);
        }
        total += result.iter;
    }
    return total;
}

static double *random_reals(vib_model *model, int count, double low, double high)
{
    double *values = vib_alloc_reals(model->arena, count);
    vib_rng_fill(model->rng, count, low, high, values);
    return values;
}

/* A strongly monotone F on a segment: the unit box, cut by one equality fewer than its dimension.
 * Any guess that fixes two variables contradicts the equalities. */
enum { SEGMENT_SIZE = 4 };

static bool cubic(void *data, const double *x, double *f)
{
    const double *q = data;
    for (int j = 0; j < SEGMENT_SIZE; j++) {
        f[j] = x[j] + 0.1 * x[j] * x[j] * x[j] + q[j];
    }
    return true;
}

static bool build_segment(vib_model *model)
{
    enum { N = SEGMENT_SIZE, ROWS = N - 1 };
    assert_true(vib_model_resize(model, N, N * N, NULL));
    model->function = cubic;
    model->data = random_reals(model, N, -1, 1);
    const double *inside = random_reals(model, N, 0, 1);
    double rhs[ROWS];
    vib_triplets a = {0};
    for (int i = 0; i < ROWS; i++) {
        const double *row = random_reals(model, N, -1, 1);
        rhs[i] = vib_dot(N, row, inside);
        for (int j = 0; j < N; j++) {
            vib_triplets_add(&a, i, j, row[j], model->arena);
        }
    }
    vib_rng_fill(model->rng, N, -3, 3, model->start);
    return vib_add_box(model, 0, N, 0, 1, NULL) &&
           vib_add_polyhedron(model, 0, N, ROWS, 0, &a, rhs, NULL);
}

static void an_impossible_active_set_leaves_no_huge_multipliers(void **state)
{
    solve_family(*state, build_segment, 10);
}

/* A sparse bilinear game on balls. F′ is skew, so all curvature comes from the constraints. */
static bool build_game_on_balls(vib_model *model)
{
    enum { BALLS = 60, DIMENSION = 10, N = BALLS * DIMENSION };
    assert_true(vib_model_resize(model, N, 2 * N, NULL));
    model->offset = random_reals(model, N, -1, 1);
    vib_rng_fill(model->rng, N, -30, 30, model->start);
    for (int i = 0; i < N; i++) {
        const int j = (i + 1 + vib_rng_below(model->rng, N - 1)) % N;
        const double payoff = vib_rng_uniform(model->rng, -1, 1);
        vib_triplets_add(&model->jacobian_entries, i, j, payoff, model->arena);
        vib_triplets_add(&model->jacobian_entries, j, i, -payoff, model->arena);
    }
    return vib_add_balls(model, 0, DIMENSION, BALLS, NULL, 1, NULL);
}

/* vib_shift_for_newton */
static void a_vanished_multiplier_does_not_slow_a_game_on_balls(void **state)
{
    assert_in_range(solve_family(*state, build_game_on_balls, 20), 1, 75);
}

/* The long way to x₀ = 100 makes a step look downhill that sends the exponentials far up. */
enum { EXPONENTIALS = 3 };

static bool exponentials(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = x[0] - 100;
    for (int j = 1; j <= EXPONENTIALS; j++) {
        f[j] = 2 - exp(x[j]) - 0.01 * x[j];
    }
    return true;
}

static bool build_exponentials(vib_model *model)
{
    assert_true(vib_model_resize(model, 1 + EXPONENTIALS, 0, NULL));
    model->function = exponentials;
    vib_rng_fill(model->rng, EXPONENTIALS, -4.5, -3.5, model->start + 1);
    return true;
}

static void a_move_downhill_does_not_climb_an_exponential(void **state)
{
    assert_in_range(solve_family(*state, build_exponentials, 1000), 1, 1300);
}

/* A g(x − root) = 0 for a g that levels off, with A's rows in units from 1e-3 to 1e3. It is not
 * monotone, but F′ is regular everywhere. A row of `data` is one of A, and the last is the root. */
enum { SYSTEM_SIZE = 30 };

static bool levelling_system(void *data, const double *x, double *f)
{
    const double *a = data, *root = a + SYSTEM_SIZE * SYSTEM_SIZE;
    double g[SYSTEM_SIZE];
    for (int j = 0; j < SYSTEM_SIZE; j++) {
        g[j] = atan(x[j] - root[j]) + 0.01 * (x[j] - root[j]);
    }
    for (int i = 0; i < SYSTEM_SIZE; i++) {
        f[i] = vib_dot(SYSTEM_SIZE, a + i * SYSTEM_SIZE, g);
    }
    return true;
}

static bool build_system_in_mixed_units(vib_model *model)
{
    enum { N = SYSTEM_SIZE };
    double *rows = random_reals(model, (N + 1) * N, -1, 1);
    for (int i = 0; i < N; i++) {
        vib_scale(N, pow(10, vib_rng_uniform(model->rng, -3, 3)), rows + i * N);
    }
    vib_scale(N, 6, rows + N * N);
    model->function = levelling_system;
    model->data = rows;
    return vib_model_resize(model, N, N * N, NULL);
}

static void solves_equations_in_mixed_units_from_afar(void **state)
{
    solve_family(*state, build_system_in_mixed_units, 1000);
}

/* Pivoting on a large problem. */
static void solves_a_large_bimatrix_game(void **state)
{
    for (int member = 1; member <= 3; member++) {
        const vib_instance *game = test_instance(*state, "bimatrix:m=4,n=200", member);
        const vib_result result = test_solve(*state, game, "feasible-newton", NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_in_range(result.iter, 1, 25);
    }
}

/* 1e12(c − x²), which is not monotone, and whose Ψ rounding may keep far above the tolerance. */
static bool huge_parabola(void *data, const double *x, double *f)
{
    f[0] = 1e12 * (*(const double *)data - x[0] * x[0]);
    return true;
}

static bool build_huge_parabola(vib_model *model)
{
    assert_true(vib_model_resize(model, 1, 1, NULL));
    model->function = huge_parabola;
    model->data = random_reals(model, 1, 2, 3);
    model->start[0] = 1;
    return true;
}

/* is_at_rounding */
static void does_not_restart_from_a_root_that_rounding_hides(void **state)
{
    for (int member = 1; member <= MEMBERS; member++) {
        const vib_instance *instance = instance_from(*state, build_huge_parabola, member);
        double x;
        assert_in_range(test_solve(*state, instance, "feasible-newton", &x).iter, 1, 100);
        assert_near(x * x, *(const double *)instance->model->data, 1e-12);
    }
}

/* NEAR_UNDERFLOW. F is −exp(−x), and so Ψ rounds to 0 past x = 373. */
static void underflow_does_not_pass_for_a_solution(void **state)
{
    const vib_instance *instance =
        test_instance(*state, test_case_path(*state, "verdicts/no-solution-exp.nl"), 1);
    const vib_spec method = test_spec(*state, VIB_ALGORITHM, "feasible-newton");
    vib_options options = vib_default_options();
    options.tol = 0;
    options.max_iter = 100000;
    instance->start[0] = 360;
    assert_int_equal(vib_solve(instance, &method, &options, NULL).status, VIB_STALLED);
}

/* vib_admit and rests_on_shift */
static void steps_that_stay_in_a_polyhedron_need_few_projections(void **state)
{
    int64_t projections = 0;
    for (int member = 1; member <= MEMBERS; member++) {
        const vib_instance *instance = test_instance(*state, "planted:set=polyhedron", member);
        const vib_result result = test_solve(*state, instance, "feasible-newton", NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        projections += result.projections;
    }
    assert_in_range(projections, 0, 24);
}

/* The least ½‖x + e‖² with x₀ ≥ 1 and each variable about a fifth above the last. The data are near
 * 1, the answer near 1e4 and its multipliers near 1e9. */
static bool build_compound_growth(vib_model *model)
{
    enum { N = 60 };
    assert_true(begin_model(model, N, 1, 1));
    model->lower[0] = 1;
    vib_triplets a = {0};
    for (int i = 0; i < N - 1; i++) {
        vib_triplets_add(&a, i, i, 1.2 * vib_rng_uniform(model->rng, 0.9, 1.1), model->arena);
        vib_triplets_add(&a, i, i + 1, -1, model->arena);
    }
    return vib_add_polyhedron(model, 0, N, 0, N - 1, &a, (const double[N]){0}, NULL);
}

/* watch_growth */
static void solves_a_programme_whose_answer_dwarfs_its_data(void **state)
{
    assert_in_range(solve_family(*state, build_compound_growth, 10), 1, 2 * MEMBERS);
}

/* Two half-spaces through 0 whose normals are opposite but for about 1e-8. */
enum { WEDGE_SIZE = 10 };

static bool build_thin_wedge(vib_model *model)
{
    const double *normal = random_reals(model, WEDGE_SIZE, -1, 1);
    const double *tilt = random_reals(model, WEDGE_SIZE, -1e-8, 1e-8);
    vib_triplets a = {0};
    for (int j = 0; j < WEDGE_SIZE; j++) {
        vib_triplets_add(&a, 0, j, normal[j], model->arena);
        vib_triplets_add(&a, 1, j, tilt[j] - normal[j], model->arena);
    }
    return begin_model(model, WEDGE_SIZE, 1, 0) &&
           vib_add_polyhedron(model, 0, WEDGE_SIZE, 0, 2, &a, (const double[]){0, 0}, NULL);
}

/* leap */
static void projects_onto_a_thin_wedge(void **state)
{
    for (int member = 1; member <= MEMBERS; member++) {
        const vib_problem *problem = &instance_from(*state, build_thin_wedge, member)->problem;
        vib_projector *projector = vib_projector_create(problem, VIB_KEEP_ALL, *state);
        vib_rng *rng = vib_rng_create(1, "points", member, *state);
        for (int k = 0; k < 5; k++) {
            double x[WEDGE_SIZE];
            vib_rng_fill(rng, WEDGE_SIZE, -5, 5, x);
            assert_true(vib_project_x(projector, x));
            assert_true(vib_problem_contains(problem, x));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(an_impossible_active_set_leaves_no_huge_multipliers),
        arena_test(a_vanished_multiplier_does_not_slow_a_game_on_balls),
        arena_test(a_move_downhill_does_not_climb_an_exponential),
        arena_test(solves_equations_in_mixed_units_from_afar),
        arena_test(solves_a_large_bimatrix_game),
        arena_test(does_not_restart_from_a_root_that_rounding_hides),
        arena_test(underflow_does_not_pass_for_a_solution),
        arena_test(steps_that_stay_in_a_polyhedron_need_few_projections),
        arena_test(solves_a_programme_whose_answer_dwarfs_its_data),
        arena_test(projects_onto_a_thin_wedge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
