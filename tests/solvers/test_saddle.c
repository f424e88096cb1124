/* Factors without pivoting, and the saddle-point systems that they solve. */
#include "core/kkt/saddle.h"
#include "core/linear/factor.h"
#include "tests/solvers/fixtures.h"

/* Random entries in a diagonally dominant matrix, in which every third diagonal entry is negative.
 * They fill in, so its supernodes run from one column to several hundred. */
static vib_sparse quasi_definite(vib_arena *arena, int n, bool symmetric)
{
    vib_rng *rng = vib_rng_create(1, "matrix", n, arena);
    vib_triplets entries = {0};
    for (int k = 0; k < 4 * n; k++) {
        const int i = (int)vib_rng_uniform(rng, 0, n);
        const int j = k / 4;
        const double value = vib_rng_uniform(rng, -1, 1);
        vib_triplets_add(&entries, i, j, value, arena);
        if (symmetric) {
            vib_triplets_add(&entries, j, i, value, arena);
        }
        vib_triplets_add(&entries, j, j, j % 3 == 0 ? -4 : 4, arena);
    }
    vib_sparse matrix;
    assert_true(vib_sparse_compress(&matrix, n, n, &entries, NULL, arena));
    return matrix;
}

static void supernodal_factors_solve_and_count_negative_pivots(void **state)
{
    for (int k = 0; k < 6; k++) {
        const int n = (const int[]){3, 60, 1200}[k / 2];
        const vib_sparse matrix = quasi_definite(*state, n, k % 2);
        vib_factor *factor =
            vib_factor_create(k % 2 ? VIB_FACTOR_LDL : VIB_FACTOR_LDU, &matrix, *state);
        double *expected = vib_alloc_reals(*state, n);
        double *x = vib_alloc_reals(*state, n);
        vib_rng_fill(vib_rng_create(1, "x", n, *state), n, -1, 1, expected);
        for (int again = 0; again < 2; again++) {
            vib_scale(vib_sparse_count(&matrix), 3, matrix.value);
            vib_sparse_apply(&matrix, expected, x);
            assert_true(vib_factor_update(factor) && vib_factor_solve(factor, x));
            assert_near(vib_distance(n, x, expected), 0, 1e-12);
            assert_int_equal(vib_factor_negative_pivots(factor), n / 3);
        }
    }
}

enum { N = 90, ROWS = 30 };

/* By start number F′ is symmetric and singular, or monotone, or indefinite. Rows differ in size. */
static bool build_system(vib_model *model)
{
    const int kind = model->start_number;
    vib_triplets a = {0};
    if (!begin_model(model, N, kind == 3 ? -1 : 0, 0)) {
        return false;
    }
    for (int j = 0; j + 1 < N; j++) {
        vib_triplets_add(&model->jacobian_entries, j, j, 1, model->arena);
        vib_triplets_add(&model->jacobian_entries, j + 1, j + 1, kind == 3 ? 0 : 1, model->arena);
        vib_triplets_add(&model->jacobian_entries, j, j + 1, -1, model->arena);
        vib_triplets_add(&model->jacobian_entries, j + 1, j, kind == 2 ? 0.5 : -1, model->arena);
    }
    for (int k = 0; k < 3 * ROWS; k++) {
        const double size = pow(10, k / 3 % 7 - 3);
        vib_triplets_add(&a, k / 3, k, size * vib_rng_uniform(model->rng, 1, 2), model->arena);
    }
    return vib_add_box(model, 0, 10, 0, INFINITY, NULL) &&
           vib_add_polyhedron(model, 0, N, ROWS / 2, ROWS / 2, &a, (double[ROWS]){0}, NULL);
}

static double check_system(vib_arena *arena, int kind)
{
    const vib_problem *problem = &instance_from(arena, build_system, kind)->problem;
    vib_saddle *saddle = vib_saddle_create(problem, true, arena);
    const double flops = vib_saddle_flops(saddle);
    assert_int_equal(vib_saddle_factorisations(saddle), 0);
    double *expected = vib_alloc_reals(arena, problem->size);
    double *b = vib_alloc_reals(arena, problem->size);
    double *solution = vib_alloc_reals(arena, problem->size);
    vib_rng_fill(vib_rng_create(1, "x", 1, arena), problem->size, -1, 1, expected);
    vib_sparse_apply_transpose(&problem->gradients, expected, b + N);
    for (int i = 0; i < problem->p + problem->m; i++) {
        saddle->weight[i] = i < problem->p ? 0 : i % 2 ? 0.5 : (double)INFINITY;
        expected[N + i] *= isfinite(saddle->weight[i]);
        b[N + i] -= isfinite(saddle->weight[i]) ? saddle->weight[i] * expected[N + i] : 7;
    }
    vib_saddle_apply_block(saddle, expected, b);
    vib_sparse_apply_add(&problem->gradients, expected + N, b);
    assert_true(vib_saddle_factorise(saddle) && vib_saddle_solve(saddle, b, solution));
    assert_near(vib_distance(problem->size, solution, expected), 0, 1e-6); /* the rows span 1e6 */
    assert_true(kind == 3 ? vib_saddle_factorisations(saddle) > 1
                          : vib_saddle_factorisations(saddle) == 1);
    return flops;
}

static void only_a_system_that_is_not_monotone_is_pivoted(void **state)
{
    const double symmetric = check_system(*state, 1);
    assert_true(symmetric > N);
    assert_near(check_system(*state, 2), 2 * symmetric, 0);
    check_system(*state, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(supernodal_factors_solve_and_count_negative_pivots),
        arena_test(only_a_system_that_is_not_monotone_is_pivoted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
