/* Whichever allocation fails, a section says so and leaves nothing behind. */
#include "core/base/arena_limits.h"
#include "harness/report/section.h"
#include "tests/report/fixtures.h"

#include <ftw.h>

static bool write_all(const char *folder, int64_t allocations)
{
    static bool (*const writers[])(const vib_section *) = {
        vib_report_coverage, vib_report_by_problem,
        vib_report_findings, vib_report_overview,
        vib_report_doubts,   vib_report_pairs,
        vib_report_summary,  vib_report_spreads,
        vib_report_failures, vib_report_profiles,
        vib_report_success,  vib_report_distributions,
        vib_report_html,     NULL};
    vib_error error;
    vib_results loaded;
    vib_arena *arena = vib_arena_create();
    vib_arena_fail_after(arena, allocations);
    vib_section section = {.results = &loaded, .detail = 1, .arena = arena};
    bool written = vib_results_load(&loaded, folder, arena, &error) &&
                   (section.scores = vib_scores(&loaded, arena)) &&
                   (section.document = vib_document_open(loaded.folder, NULL, arena, &error));
    for (int i = 0; written && writers[i]; i++) {
        written = writers[i](&section) && !vib_arena_failed(arena);
    }
    assert_true(written || vib_arena_failed(arena));
    vib_arena_destroy(arena);
    return written;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    return walk->level > 0 ? remove(path) : 0;
}

static void every_failed_allocation_is_reported(void **state)
{
    const vib_results results =
        results_of(*state, RUN("p", "a", 1, "solved", "5") RUN("p", "a", 2, "solved", "6")
                               RUN("p", "b", 1, "stalled", "1"));
    int64_t allocations = 0;
    while (!write_all(results.folder, allocations)) {
        allocations += 1 + allocations / 100;
    }
    assert_true(allocations > 100);
    assert_int_equal(nftw(results.folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(every_failed_allocation_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
