/* How often a report names a winner among identical methods, by seeded simulation. */
#include "harness/report/section.h"
#include "tests/report/fixtures.h"

#include <gsl/gsl_randist.h>
#include <math.h>

enum { TRIALS = 1000, STARTS = 20 };

typedef struct study {
    vib_results results;
    vib_score *scores;
    vib_measure criterion;
} study;

static vib_lead lead(const void *context, int first, int second)
{
    const study *of = context;
    return vib_study_lead(&of->results, of->scores, of->criterion, first, second);
}

static bool has_best(const study *of, vib_arena *arena)
{
    const bool of_success = of->criterion == VIB_SUCCESS;
    vib_table table = {.arena = arena};
    for (int a = 0; a < of->results.algorithm_count; a++) {
        const vib_score *score = &of->scores[a];
        vib_table_number(&table, "value", "Value", VIB_AS_SIGNIFICANT,
                         of_success ? score->completed : score->cost[VIB_SECONDS])
            ->contends = true;
        vib_table_end_row(&table);
    }
    vib_table_mark_best(&table, 0, table.row_count, 1,
                        (vib_contest){lead, of, of_success ? VIB_HIGHEST : VIB_LOWEST});
    bool found = false;
    for (int a = 0; a < table.row_count; a++) {
        found |= table.cells[a].best;
    }
    return found;
}

/* The first method takes `factor` times as long as the others. Each fails `failures` of its runs.
 */
static double share_with_a_best(int methods, double factor, double failures, vib_measure criterion)
{
    vib_arena *arena = vib_arena_create();
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    const char *rows = "";
    for (int i = 0; i < methods * STARTS; i++) {
        rows = vib_format(arena, "%sp,m%d,%d,1,solved,1,1,,,,,,0,1\n", rows, i / STARTS,
                          i % STARTS + 1);
    }
    study of = {.results = results_of(arena, rows), .criterion = criterion};
    int count = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        vib_arena *scratch = vib_arena_create();
        for (int i = 0; i < methods * STARTS; i++) {
            vib_record *record = &of.results.batches[i / STARTS].records[i % STARTS];
            record->value[VIB_SECONDS] = (i < STARTS ? factor : 1) * gsl_ran_lognormal(rng, 0, 0.3);
            record->completed = gsl_rng_uniform(rng) >= failures;
        }
        assert_true(vib_results_tally(&of.results, scratch));
        of.scores = vib_scores(&of.results, scratch);
        count += has_best(&of, scratch);
        vib_arena_destroy(scratch);
    }
    gsl_rng_free(rng);
    vib_arena_destroy(arena);
    print_message("%d methods, factor %g, failures %g: %d of %d\n", methods, factor, failures,
                  count, TRIALS);
    return (double)count / TRIALS;
}

static void identical_methods_seldom_have_a_best(void **state)
{
    (void)state;
    const double most = VIB_SIGNIFICANCE + 3 * sqrt(VIB_SIGNIFICANCE / TRIALS);
    const int sizes[] = {2, 3, 10};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        assert_true(share_with_a_best(sizes[i], 1, 0, VIB_SECONDS) <= most);
        assert_true(share_with_a_best(sizes[i], 1, 0.3, VIB_SECONDS) <= most);
        assert_true(share_with_a_best(sizes[i], 1, 0.3, VIB_SUCCESS) <= most);
    }
}

static void a_method_twice_as_fast_is_found(void **state)
{
    (void)state;
    assert_true(share_with_a_best(10, 0.5, 0, VIB_SECONDS) > 0.95);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(identical_methods_seldom_have_a_best),
                                       cmocka_unit_test(a_method_twice_as_fast_is_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
