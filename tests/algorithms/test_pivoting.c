/* Lemke's method. Solutions are checked against the data, by their natural residual. */
#include "tests/support/testing.h"

#include "algorithms/pivoting/pivoting.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>

enum { LARGEST = 40 };

typedef struct example {
    int n;
    double m[LARGEST * LARGEST]; /* by rows */
    double shift[LARGEST], q[LARGEST], low[LARGEST], high[LARGEST], x[LARGEST];
} example;

static double function(const example *e, int i, const double *x)
{
    return e->q[i] + vib_dot(e->n, e->m + i * e->n, x) + e->shift[i] * x[i];
}

static double residual(const example *e, const double *x)
{
    double sum = 0;
    for (int i = 0; i < e->n; i++) {
        assert_true(x[i] >= e->low[i] && x[i] <= e->high[i]);
        sum = hypot(sum, x[i] - vib_clamp(x[i] - function(e, i, x), e->low[i], e->high[i]));
    }
    return sum;
}

static vib_pivoting_result solve(vib_arena *arena, example *e, vib_pivoting_options options)
{
    vib_triplets entries = {0};
    vib_sparse matrix;
    vib_triplets_add_dense(&entries, e->n, e->n, e->m, arena);
    for (int i = 0; i < e->n; i++) {
        if (e->shift[i] != 0) {
            vib_triplets_add(&entries, i, i, e->shift[i], arena);
        }
    }
    assert_true(vib_sparse_compress(&matrix, e->n, e->n, &entries, NULL, arena));
    options.max_pivots = options.max_pivots > 0 ? options.max_pivots : 10000;
    return vib_pivoting_solve(&(vib_pivoting_problem){&matrix, e->q, e->low, e->high}, &options,
                              e->x);
}

static int assert_solves(vib_arena *arena, example *e, vib_pivoting_options options)
{
    const vib_pivoting_result result = solve(arena, e, options);
    assert_int_equal(result.outcome, VIB_PIVOTING_SOLVED);
    assert_near(residual(e, e->x), 0, 1e-8);
    return result.pivots;
}

/* M = AAᵀ + a skew matrix, with few, small whole numbers, so that bases are singular and ratios
 * tie. The bounds are of every kind, and many are met by the planted solution with F = 0. */
static example draw_monotone(vib_rng *rng)
{
    const int n = 1 + vib_rng_below(rng, LARGEST);
    example e = {.n = n};
    for (int rank = vib_rng_below(rng, n); rank > 0; rank--) {
        for (int i = 0; i < n; i++) {
            e.x[i] = vib_rng_below(rng, 4) == 0 ? vib_rng_below(rng, 3) - 1 : 0;
        }
        for (int k = 0; k < n * n; k++) {
            e.m[k] += e.x[k / n] * e.x[k % n];
        }
    }
    for (int k = 0; k < n; k++) {
        const int j = vib_rng_below(rng, n);
        e.m[k * n + j] += 1;
        e.m[j * n + k] -= 1;
        e.shift[k] = vib_rng_below(rng, 10) == 0;
        e.x[k] = vib_rng_below(rng, 5) - 2;
        e.low[k] = vib_rng_below(rng, 3) ? e.x[k] - vib_rng_below(rng, 2) : -(double)INFINITY;
        e.high[k] = vib_rng_below(rng, 2) ? e.x[k] + vib_rng_below(rng, 2) : (double)INFINITY;
    }
    for (int i = 0; i < n; i++) {
        const int sign = (e.x[i] == e.low[i]) - (e.x[i] == e.high[i]);
        e.q[i] = sign * vib_rng_below(rng, 2) - function(&e, i, e.x);
    }
    return e;
}

static void the_ray_solves_every_degenerate_monotone_problem(void **state)
{
    vib_rng *rng = vib_rng_create(1, "monotone", 1, *state);
    for (int k = 0; k < 1000; k++) {
        example e = draw_monotone(rng);
        assert_solves(*state, &e, (vib_pivoting_options){0});
        vib_rng_fill(rng, e.n, -3, 3, e.x);
        assert_solves(*state, &e, (vib_pivoting_options){.start = e.x});
    }
}

static void units_do_not_matter(void **state)
{
    vib_rng *rng = vib_rng_create(1, "units", 1, *state);
    for (int k = 0; k < 200; k++) {
        const example e = draw_monotone(rng);
        example scaled = e;
        const double factor = pow(10, vib_rng_uniform(rng, -12, 12));
        vib_scale(e.n * e.n, factor, scaled.m);
        vib_scale(e.n, factor, scaled.shift);
        vib_scale(e.n, factor, scaled.q);
        assert_int_equal(solve(*state, &scaled, (vib_pivoting_options){0}).outcome,
                         VIB_PIVOTING_SOLVED);
        assert_near(residual(&e, scaled.x), 0, 1e-7);
    }
}

/* A P-matrix on which every first ratio ties, and choosing by index cycles. */
static void ties_do_not_cycle(void **state)
{
    example e = {.n = 3, .m = {1, 2, 0, 0, 1, 2, 2, 0, 1}, .q = {-1, -1, -1}};
    vib_fill(3, INFINITY, e.high);
    assert_in_range(assert_solves(*state, &e, (vib_pivoting_options){0}), 4, 8);
    assert_near(e.x[0], 1.0 / 3, 1e-15);
}

/* F = 1 − x has the solutions 0 and 1, and the ray finds 0. */
static void a_start_leads_to_the_solution_near_it(void **state)
{
    example e = {.n = 1, .m = {-1}, .q = {1}, .high = {INFINITY}, .x = {1.2}};
    assert_int_equal(assert_solves(*state, &e, (vib_pivoting_options){.start = e.x}), 0);
    assert_near(e.x[0], 1, 0);
    assert_solves(*state, &e, (vib_pivoting_options){0});
    assert_near(e.x[0], 0, 0);
}

static void restarts_find_what_the_ray_misses(void **state)
{
    example e = {.n = 2, .m = {-1, 2, 2, -1}, .q = {-1, -1}, .high = {INFINITY, INFINITY}};
    assert_int_equal(solve(*state, &e, (vib_pivoting_options){0}).outcome, VIB_PIVOTING_NO_PATH);
    assert_solves(*state, &e, (vib_pivoting_options){.restarts = 50});
}

typedef struct record {
    const example *e;
    double least;
} record;

static bool note_residual(void *observer, const double *x)
{
    record *seen = observer;
    seen->least = fmin(seen->least, residual(seen->e, x));
    return true;
}

static void a_failure_returns_the_best_point(void **state)
{
    example e = {.n = 2, .m = {1, -1, -1, 1}, .q = {-3, 1}, .high = {INFINITY, INFINITY}};
    record seen = {&e, INFINITY};
    vib_pivoting_options options = {.restarts = 5, .observe = note_residual, .observer = &seen};
    assert_int_equal(solve(*state, &e, options).outcome, VIB_PIVOTING_NO_PATH);
    assert_true(residual(&e, e.x) <= seen.least + 1e-12 && seen.least < 3);
    options.max_pivots = 2;
    const vib_pivoting_result stopped = solve(*state, &e, options);
    assert_int_equal(stopped.outcome, VIB_PIVOTING_STOPPED);
    assert_int_equal(stopped.pivots, 2);
}

static void lemke_solves_every_game(void **state)
{
    vib_rng *rng = vib_rng_create(1, "games", 1, *state);
    for (int k = 1; k <= 300; k++) {
        const int m = 1 + vib_rng_below(rng, 50);
        const char *spec = vib_format(*state, "bimatrix:m=%d,n=%d,levels=%d", m,
                                      1 + vib_rng_below(rng, 50), k <= 200 ? 0 : 2 + k % 10);
        const vib_result result =
            test_solve(*state, test_instance(*state, spec, k), "lemke:restarts=0", NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_near(result.natural_residual, 0, 1e-12);
    }
}

static void lemke_solves_affine_problems_on_polyhedra_alone(void **state)
{
    static const char *const problems[] = {"river-basin", "hp-hard:set=simplex", "obstacle",
                                           "planted:set=polyhedron,degenerate=0.5", NULL};
    for (const char *const *problem = problems; *problem; problem++) {
        const vib_instance *instance = test_instance(*state, *problem, 1);
        assert_near(test_solve(*state, instance, "lemke:restarts=0", NULL).psi, 0, 1e-18);
        assert_near(test_solve(*state, instance, "lemke:from=start", NULL).psi, 0, 1e-18);
    }
    assert_int_equal(test_solve(*state, test_instance(*state, "sun", 1), "lemke", NULL).status,
                     VIB_UNSUPPORTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(the_ray_solves_every_degenerate_monotone_problem),
        arena_test(units_do_not_matter),
        arena_test(ties_do_not_cycle),
        arena_test(a_start_leads_to_the_solution_near_it),
        arena_test(restarts_find_what_the_ray_misses),
        arena_test(a_failure_returns_the_best_point),
        arena_test(lemke_solves_every_game),
        arena_test(lemke_solves_affine_problems_on_polyhedra_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
