/* The paper's Table 4.2 does not fit Example 3 as printed. ‖∇Ψ‖ = ‖VᵀH‖ ≤ ‖V‖ √(2Ψ), so each row
 * bounds ‖V‖ near the solution from below, and most rows ask for more than V has. */
#include "core/linear/vector.h"
#include "harness/report/data/published.h"
#include "harness/report/math/statistics.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DRAWS = 100, WEISZFELD_STEPS = 40, POWER_STEPS = 200, LARGEST_D = 200 };

typedef struct example {
    int m, d, n;
    const double *minus_b;
} example;

static example example_of(vib_arena *arena, const char *problem, const vib_instance *instance)
{
    const vib_spec spec = test_spec(arena, VIB_PROBLEM, problem);
    const int n = vib_arg_int(spec.args, "n");
    return (example){vib_arg_int(spec.args, "m"), vib_arg_int(spec.args, "d"), n,
                     instance->model->offset + n};
}

/* ‖b_i − A_iᵀx‖, where x has d entries and is 0 from n on. */
static double distance(const example *sum, int i, const double *x)
{
    double square = 0;
    for (int k = 0; k < sum->d; k++) {
        square += (x[k] + sum->minus_b[i * sum->d + k]) * (x[k] + sum->minus_b[i * sum->d + k]);
    }
    return sqrt(square);
}

/* The largest distance at the minimiser, by Weiszfeld's iteration and so by none of our methods. */
static double largest_distance(const example *sum)
{
    double x[LARGEST_D] = {0};
    for (int step = 0; step < WEISZFELD_STEPS; step++) {
        double weighted[LARGEST_D] = {0};
        double total = 0;
        for (int i = 0; i < sum->m; i++) {
            const double weight = 1 / distance(sum, i, x);
            total += weight;
            for (int k = 0; k < sum->d; k++) {
                weighted[k] -= weight * sum->minus_b[i * sum->d + k];
            }
        }
        for (int k = 0; k < sum->d && k < sum->n; k++) {
            x[k] = weighted[k] / total;
        }
    }
    double largest = 0;
    for (int i = 0; i < sum->m; i++) {
        largest = fmax(largest, distance(sum, i, x));
    }
    return largest;
}

/* At the solution 2 z_i is the distance to b_i, and the blocks of V have the norms
 * [0 √m 0; √m r 2; 0 2 0], with r the largest distance. This is that matrix's norm. */
static double bound_on_v(const example *sum)
{
    const double r = largest_distance(sum);
    return (r + sqrt(r * r + 4 * (sum->m + 4))) / 2;
}

static double norm_by_powers(const vib_sparse *v, int size, vib_arena *arena)
{
    double *x = vib_alloc_reals(arena, size);
    double *y = vib_alloc_reals(arena, size);
    vib_rng_fill(vib_rng_create(1, "powers", 0, arena), size, -1, 1, x);
    for (int step = 0; step < POWER_STEPS; step++) {
        const double length = vib_norm(size, x);
        for (int i = 0; i < size; i++) {
            x[i] /= length;
        }
        vib_sparse_apply(v, x, y);
        vib_sparse_apply_transpose(v, y, x);
    }
    return vib_norm(size, y);
}

static vib_published table_rows(vib_arena *arena)
{
    vib_published published;
    vib_error error;
    assert_true(vib_published_read(
        &published, vib_path(arena, getenv("VIBENCH_SOURCE"), "results/published/paper.csv"), arena,
        &error));
    while (strcmp(published.claims->table, "Table 4.2") != 0) {
        published.claims++;
        published.count--;
    }
    assert_int_equal(published.count, 12);
    return published;
}

static double least_norm(double psi, double grad_norm)
{
    return grad_norm / sqrt(2 * psi);
}

static void the_bound_is_close_and_our_runs_keep_to_it(void **state)
{
    const vib_published rows = table_rows(*state);
    for (const vib_claim *row = rows.claims; row < rows.claims + rows.count; row++) {
        const vib_instance *instance = test_instance(*state, row->problem, 1);
        const vib_problem *problem = &instance->problem;
        const example sum = example_of(*state, row->problem, instance);
        vib_point *point = vib_point_create(problem, *state);
        vib_linearisation *linear = vib_linearisation_create(problem, *state);
        const vib_result ours = test_solve(*state, instance, "feasible", point->w);
        assert_true(vib_point_evaluate(point, problem) && vib_linearise(linear, problem, point));
        const double norm = norm_by_powers(&linear->v, problem->size, *state);
        assert_true(norm <= bound_on_v(&sum) && norm >= 0.9 * bound_on_v(&sum));
        assert_true(least_norm(ours.psi, ours.grad_norm) <= bound_on_v(&sum));
    }
}

static void nine_published_rows_exceed_it_on_every_draw(void **state)
{
    const vib_published rows = table_rows(*state);
    int exceeding = 0;
    for (const vib_claim *row = rows.claims; row < rows.claims + rows.count; row++) {
        double bounds[DRAWS];
        for (int draw = 0; draw < DRAWS; draw++) {
            vib_arena *arena = vib_arena_create();
            const example sum =
                example_of(arena, row->problem, test_instance(arena, row->problem, draw + 1));
            bounds[draw] = bound_on_v(&sum);
            vib_arena_destroy(arena);
        }
        const double median = vib_quartiles(bounds, DRAWS).value;
        const double needed =
            least_norm(row->figures[VIB_PSI].value, row->figures[VIB_GRAD_NORM].value);
        print_message("%-27s needs %.1f; median %.1f, largest %.1f\n", row->problem, needed, median,
                      bounds[DRAWS - 1]);
        exceeding += needed > bounds[DRAWS - 1];
        /* With Ψ = ‖H‖² and ∇Ψ = 2VᵀH, the row would need √2 times less. */
        assert_true(needed / sqrt(2) <= bounds[DRAWS - 1]);
    }
    assert_int_equal(exceeding, 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(the_bound_is_close_and_our_runs_keep_to_it),
                                       arena_test(nine_published_rows_exceed_it_on_every_draw)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
