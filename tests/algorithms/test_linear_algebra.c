/* The factorisations, and the structure that feasible-newton looks for. */
#include "tests/support/testing.h"

#include "algorithms/newton/scaling.h"
#include "core/linear/direct/storage.h"
#include "core/linear/factor.h"
#include "core/linear/factor_backend.h"
#include "core/linear/vector.h"

#include <math.h>

static vib_sparse from_rows(vib_arena *arena, int n, const double *values)
{
    vib_triplets entries = {0};
    for (int k = 0; k < n * n; k++) {
        if (values[k] != 0) {
            vib_triplets_add(&entries, k / n, k % n, values[k], arena);
        }
    }
    vib_sparse matrix;
    assert_true(vib_sparse_compress(&matrix, n, n, &entries, NULL, arena));
    return matrix;
}

static void every_method_solves_and_notices_a_singular_matrix(void **state)
{
    for (vib_factor_method method = VIB_FACTOR_LDL; method <= VIB_FACTOR_LU; method++) {
        const vib_sparse matrix = from_rows(*state, 3, (const double[]){4, 2, 0, 2, 5, 2, 0, 2, 3});
        vib_factor *factor = vib_factor_create(method, &matrix, *state);
        double x[] = {8, 18, 13};
        assert_true(vib_factor_update(factor) && vib_factor_solve(factor, x));
        assert_near(vib_distance(3, x, (const double[]){1, 2, 3}), 0, 1e-14);
        vib_fill(vib_sparse_count(&matrix), 0, matrix.value);
        assert_false(vib_factor_update(factor));
        assert_false(vib_factor_solve(factor, x));
        assert_false(vib_arena_failed(*state));
    }
}

static bool has_signs(vib_arena *arena, const double *values, vib_symmetry *signs)
{
    const vib_sparse matrix = from_rows(arena, 3, values);
    return vib_symmetry_init(signs, 3, arena) && vib_symmetry_find(signs, &matrix);
}

static void symmetry_is_found_up_to_signs(void **state)
{
    vib_symmetry signs;
    assert_true(has_signs(*state, (const double[]){1, 2, 3, 2, 0, 4, 3, 4, 5}, &signs));
    assert_true(signs.all_positive);
    assert_true(has_signs(*state, (const double[]){1, 0, 3, 0, 1, 4, -3, -4, 0}, &signs));
    assert_true(signs.sign[0] == signs.sign[1] && signs.sign[1] == -signs.sign[2]);
    assert_false(has_signs(*state, (const double[]){1, 2, 3, -2, 1, 4, -3, -4, 1}, &signs));
    assert_false(has_signs(*state, (const double[]){1, 2, 0, 2.1, 1, 0, 0, 0, 1}, &signs));
    assert_false(has_signs(*state, (const double[]){1, 2, 0, 0, 1, 0, 0, 0, 1}, &signs));
    assert_false(has_signs(*state, (const double[]){1, 0, 0, 0, 1, 0, 2, 0, 1}, &signs));
}

static vib_linear_mcp *linearised(vib_arena *arena, const char *name, vib_rng *rng)
{
    const vib_problem *problem = &test_instance(arena, name, 1)->problem;
    vib_point *point = vib_point_create(problem, arena);
    vib_linear_mcp *mcp = vib_linear_mcp_create(problem, arena);
    vib_rng_fill(rng, problem->size, 0.5, 1, point->w);
    assert_true(vib_point_evaluate(point, problem) && vib_linear_mcp_update(mcp, point));
    vib_weigh_by_diagonal(mcp, point);
    vib_fill(mcp->size, 0.1, mcp->shift);
    return mcp;
}

static vib_neighbour *neighbour_of(vib_arena *arena, const vib_linear_mcp *mcp, const bool *is_free)
{
    vib_neighbour system = {&mcp->k, mcp->shift, is_free, mcp->problem->n};
    assert_true(vib_symmetry_init(&system.symmetry, mcp->size, arena));
    return vib_alloc_copy(arena, &system, sizeof system);
}

/* With no refinement to hide a wrong factor. */
static void check_storage(vib_arena *arena, const vib_linear_mcp *mcp, bool *is_free,
                          vib_storage *storage, vib_rng *rng)
{
    double *expected = vib_alloc_reals(arena, mcp->size);
    double *x = vib_alloc_reals(arena, mcp->size);
    for (int round = 0; round < 4; round++) {
        for (int j = 0; j < mcp->size; j++) {
            is_free[j] = vib_rng_below(rng, 4) > 0;
            expected[j] = is_free[j] ? vib_rng_uniform(rng, -1, 1) : 0;
        }
        vib_multiply(mcp->size, mcp->shift, expected, x);
        vib_sparse_apply_add(&mcp->k, expected, x);
        for (int j = 0; j < mcp->size; j++) {
            x[j] *= is_free[j];
        }
        assert_true(storage->analyse(storage, round < 2) && storage->factorise(storage) &&
                    storage->solve(storage, x));
        assert_near(vib_distance(mcp->size, x, expected), 0, 1e-9);
    }
}

static void every_storage_solves_on_any_free_set(void **state)
{
    const char *const names[] = {
        "norm-sum:m=30,d=8,n=10", "norm-sum:m=6,d=40,n=30", "steiner", "obstacle",
        "planted:set=polyhedron", "hp-hard:set=simplex"};
    vib_rng *rng = vib_rng_create(1, "storage", 1, *state);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const vib_linear_mcp *mcp = linearised(*state, names[i], rng);
        bool *is_free = vib_alloc(*state, mcp->size, sizeof *is_free);
        vib_neighbour *system = neighbour_of(*state, mcp, is_free);
        vib_arrow form;
        vib_arrow_find(&form, &mcp->k, *state); /* right for any matrix, if not always worth it */
        vib_storage *const storages[] = {
            vib_arrow_storage_create(system, &form, *state),
            vib_dense_storage_create(system, *state),
            vib_sparse_storage_create(system, VIB_LINEAR_KLU, *state),
            vib_sparse_storage_create(system, VIB_LINEAR_UMFPACK, *state)};
        for (size_t s = 0; s < sizeof storages / sizeof(vib_storage *); s++) {
            check_storage(*state, mcp, is_free, storages[s], rng);
        }
    }
}

static void dense_rows_are_recognised_and_a_grid_is_not(void **state)
{
    vib_rng *rng = vib_rng_create(1, "forms", 1, *state);
    const vib_linear_mcp *sum = linearised(*state, "norm-sum:m=250,d=20,n=20", rng);
    const vib_linear_mcp *grid = linearised(*state, "obstacle:n=30", rng);
    vib_arrow form;
    assert_true(vib_arrow_find(&form, &sum->k, *state));
    assert_int_equal(form.trunk, 20);
    assert_int_equal(form.branches, 250);
    bool *is_free = vib_alloc(*state, sum->size, sizeof *is_free);
    check_storage(*state, sum, is_free,
                  vib_arrow_storage_create(neighbour_of(*state, sum, is_free), &form, *state), rng);
    assert_false(vib_arrow_find(&form, &grid->k, *state));

    assert_null(vib_order_dense_rows(&grid->k, false, *state));
    const int *order = vib_order_dense_rows(&sum->k, false, *state);
    assert_non_null(order);
    for (int k = 0; k < sum->size; k++) {
        const bool is_y = order[k] >= 20 && order[k] < 20 + 250 * 20;
        assert_true(is_y == (k < 250 * 20));
    }
}

/* Factorisations for a right-hand side of ones, on a chain of 2 × 2 blocks (a, b; c, 0). */
static int64_t factorisations_for(vib_arena *arena, double a, double b, double c, double floor)
{
    enum { N = 60 };
    vib_triplets entries = {0};
    for (int j = 0; j < N; j += 2) {
        vib_triplets_add(&entries, j, j, a, arena);
        vib_triplets_add(&entries, j, j + 1, b, arena);
        vib_triplets_add(&entries, j + 1, j, c, arena);
    }
    vib_sparse k;
    assert_true(vib_sparse_compress(&k, N, N, &entries, NULL, arena));
    double shift[N] = {0}, floors[N], ones[N], tolerance[N], x[N];
    bool is_free[N];
    for (int j = 0; j < N; j++) {
        is_free[j] = true;
    }
    vib_fill(N, floor, floors);
    vib_fill(N, 1, ones);
    vib_fill(N, 1e-12, tolerance);
    vib_direct *direct = vib_direct_create((vib_linear_system){&k, shift, floors, is_free, N}, NULL,
                                           (vib_direct_options){.symmetry = true}, arena);
    assert_true(vib_direct_factorise(direct) && vib_direct_solve(direct, ones, tolerance, 1, x));
    assert_true(c == 0 || fabs(c * x[0] - 1) < 1e-9);
    return vib_direct_factorisations(direct);
}

static void only_poor_factors_give_way_to_pivoting(void **state)
{
    assert_int_equal(factorisations_for(*state, 1, 1, 2, VIB_FLOOR), 1);
    assert_int_equal(factorisations_for(*state, 1, 0, 0, VIB_FLOOR), 1); /* singular */
    assert_int_equal(factorisations_for(*state, 0, 1, 2, 0), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(every_method_solves_and_notices_a_singular_matrix),
        arena_test(symmetry_is_found_up_to_signs),
        arena_test(every_storage_solves_on_any_free_set),
        arena_test(only_poor_factors_give_way_to_pivoting),
        arena_test(dense_rows_are_recognised_and_a_grid_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
