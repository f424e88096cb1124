/* The iterative solvers of feasible-newton, judged by counts and residuals. */
#include "tests/support/testing.h"

#include "algorithms/newton/iterative/iterative.h"
#include "algorithms/newton/merit.h"
#include "algorithms/newton/scaling.h"
#include "core/linear/multigrid.h"
#include "core/linear/structure.h"

#include <math.h>

/* Diffusion on a grid with `side` points along each axis. The edges' weights vary by `contrast`. */
static vib_sparse diffusion(vib_arena *arena, int side, int axes, double contrast)
{
    vib_rng *rng = vib_rng_create(1, "diffusion", 1, arena);
    vib_triplets entries = {0};
    const int n = (int)pow(side, axes);
    for (int j = 0; j < n; j++) {
        for (int stride = 1; stride < n; stride *= side) {
            const int place = j / stride % side;
            const double weight = vib_rng_uniform(rng, 0, contrast - 1 + 1e-9) + 1;
            vib_triplets_add(&entries, j, j, weight + (place == 0), arena);
            if (place + 1 < side) {
                vib_triplets_add(&entries, j + stride, j + stride, weight, arena);
                vib_triplets_add(&entries, j, j + stride, -weight, arena);
                vib_triplets_add(&entries, j + stride, j, -weight, arena);
            }
        }
    }
    vib_sparse a;
    assert_true(vib_sparse_compress(&a, n, n, &entries, NULL, arena));
    return a;
}

/* A membrane pressed onto a flat floor. */
static int cycles_needed(vib_arena *arena, int side, int axes, double contrast)
{
    const vib_sparse a = diffusion(arena, side, axes, contrast);
    const int n = a.cols;
    double *b = vib_alloc_reals(arena, 5 * n), *lower = b + n, *upper = lower + n, *x = upper + n;
    double *f = x + n;
    vib_fill(n, -30 * contrast / side / side, b);
    vib_fill(n, -0.5, lower);
    vib_fill(n, INFINITY, upper);
    assert_true(vib_multigrid_suits(&a, false));
    vib_multigrid *grid = vib_multigrid_create(&a, arena);
    vib_multigrid_pose(grid, b, lower, upper, x);
    vib_multigrid_guess(grid);
    const double target = 1e-7 * vib_norm(n, b);
    int cycles = 0, resting = 0;
    while (vib_multigrid_cycle(grid, target) > target && cycles < 100) {
        cycles++;
    }
    vib_sparse_apply(&a, x, f);
    for (int j = 0; j < n; j++) {
        assert_near(fmin(x[j] - lower[j], f[j] - b[j]), 0, target);
        resting += x[j] == lower[j];
    }
    assert_in_range(resting, 1, n - 1);
    return cycles;
}

static void multigrid_needs_few_cycles_on_any_grid(void **state)
{
    const int cases[][3] = {{30, 2, 1}, {201, 2, 1}, {3000, 1, 1}, {22, 3, 1}, {100, 2, 5}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const int cycles = cycles_needed(*state, cases[k][0], cases[k][1], cases[k][2]);
        assert_in_range(cycles, 0, 20);
    }
}

static void multigrid_declines_other_matrices(void **state)
{
    assert_false(
        vib_multigrid_suits(&test_instance(*state, "planted:n=500", 1)->problem.jacobian, false));
    assert_false(
        vib_multigrid_suits(&test_instance(*state, "hp-hard:n=50", 1)->problem.jacobian, false));
}

/* A hub that touches every other unknown makes the coarse matrix full. */
static void multigrid_gives_up_where_it_fills_in(void **state)
{
    enum { N = 500 };
    vib_triplets entries = {0};
    for (int j = 0; j < N - 1; j++) {
        vib_triplets_add(&entries, j, j, 1.01, *state);
        vib_triplets_add(&entries, N - 1, N - 1, 1, *state);
        vib_triplets_add(&entries, j, N - 1, -1, *state);
        vib_triplets_add(&entries, N - 1, j, -1, *state);
    }
    vib_sparse star;
    assert_true(vib_sparse_compress(&star, N, N, &entries, NULL, *state));
    assert_true(vib_multigrid_suits(&star, false));
    assert_true(!vib_multigrid_create(&star, *state) && !vib_arena_failed(*state));
}

static void pairs_cover_a_pattern_that_is_not_symmetric(void **state)
{
    const int rows[] = {0, 2, 1, 2, 3, 0}, cols[] = {0, 0, 2, 1, 1, 3};
    vib_triplets entries = {0};
    for (int k = 0; k < 6; k++) {
        vib_triplets_add(&entries, rows[k], cols[k], k + 1, *state);
    }
    vib_sparse a;
    vib_pair *pairs;
    assert_true(vib_sparse_compress(&a, 4, 4, &entries, NULL, *state));
    assert_int_equal(vib_list_pairs(&a, &pairs, *state), 4);
    for (const vib_pair *pair = pairs; pair < pairs + 4; pair++) {
        assert_true(pair->early < pair->late && (pair == pairs || pair[-1].late <= pair->late));
        assert_near(pair->below < 0 ? 0 : a.value[pair->below],
                    vib_sparse_entry(&a, pair->late, pair->early), 0);
        assert_near(pair->above < 0 ? 0 : a.value[pair->above],
                    vib_sparse_entry(&a, pair->early, pair->late), 0);
    }
}

static void iteration_alone_solves_the_linearised_system(void **state)
{
    const char *const names[] = {"planted:n=3000,condition=100", "planted:n=3000,set=simplex",
                                 "planted:n=3000,set=ball",      "planted:n=3000,set=polyhedron",
                                 "planted:n=3000,degenerate=1",  "hp-hard:n=400",
                                 "hp-hard:n=400,set=simplex",    "obstacle:n=40"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const vib_instance *instance = test_instance(*state, names[k], 2);
        const vib_problem *problem = &instance->problem;
        vib_point *point = vib_point_create(problem, *state);
        vib_linear_mcp *mcp = vib_linear_mcp_create(problem, *state);
        vib_copy(problem->size, instance->start, point->w);
        assert_true(vib_newton_evaluate(point, problem, 0) && vib_linear_mcp_update(mcp, point));
        vib_weigh_by_diagonal(mcp, point);
        double work = 0;
        vib_iterative *solver =
            vib_iterative_create(mcp, (vib_iterative_options){true, true, &work}, *state);
        vib_iterative_begin(solver, (vib_iterative_goal){1e-9, 0}, point->w);
        vib_iterative_state reached = {0};
        for (int turn = 0; turn < 40 && !reached.is_done; turn++) {
            reached = vib_iterative_advance(solver);
        }
        if (!reached.is_done) {
            fail_msg("%s", names[k]);
        }
        const double *d = reached.d;
        double *value = vib_alloc_reals(*state, mcp->size);
        vib_linear_mcp_value(mcp, d, value);
        assert_near(vib_linear_mcp_error(mcp, d, value) / vib_linear_mcp_error(mcp, NULL, mcp->g),
                    0, 2e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(multigrid_needs_few_cycles_on_any_grid),
        arena_test(multigrid_declines_other_matrices),
        arena_test(multigrid_gives_up_where_it_fills_in),
        arena_test(pairs_cover_a_pattern_that_is_not_symmetric),
        arena_test(iteration_alone_solves_the_linearised_system),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
