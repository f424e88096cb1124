#include "harness/report/compare.h"

#include "core/base/number.h"
#include "harness/report/data/paired.h"
#include "harness/report/section.h"
#include "harness/store/manifest/index.h"

#include <math.h>

/* Where a cost is not judged, a change of this size is still shown. */
#define NOTABLE_CHANGE 0.25

typedef enum verdict { WORSE, BETTER, NOTED, VERDICT_COUNT } verdict;

/* One problem and algorithm of the earlier folder, against the later. */
typedef struct matchup {
    int problem, algorithm;
    int shared, missing, lost, gained;
    int now_outside, were_outside;
    int now_doubted, now_uncounted;  /* of the runs solved in both */
    double ratio[VIB_MEASURE_COUNT]; /* later over earlier */
} matchup;

typedef struct comparison {
    const vib_compare_options *options;
    vib_results before, after;
    vib_index after_index;
    vib_table table;
    int counts[VERDICT_COUNT];
} comparison;

static void count_changes(matchup *pair, const vib_record *earlier, const vib_record *later)
{
    pair->missing += earlier && !later;
    if (earlier && later) {
        pair->shared++;
        pair->lost += earlier->status == VIB_SOLVED && later->status != VIB_SOLVED;
        pair->gained += earlier->status != VIB_SOLVED && later->status == VIB_SOLVED;
        if (earlier->status == VIB_SOLVED && later->status == VIB_SOLVED) {
            pair->now_doubted += later->doubted && !earlier->doubted;
            pair->now_uncounted +=
                isnan(later->value[VIB_ITER]) && !isnan(earlier->value[VIB_ITER]);
        }
        pair->now_outside += later->value[VIB_OUTSIDE] > 0;
        pair->were_outside += earlier->value[VIB_OUTSIDE] > 0;
    }
}

/* Returns the p of the test on seconds. */
static double play(matchup *pair, const comparison *both)
{
    const vib_results *before = &both->before;
    const int p = vib_index_problem(&both->after_index, before->problems[pair->problem].spec);
    const int a = vib_index_algorithm(&both->after_index, before->algorithms[pair->algorithm].spec);
    double time_p = NAN;
    for (vib_measure cost = 0; vib_is_cost(cost); cost++) {
        vib_paired paired = (vib_paired){.cost = cost, .differences = before->sample};
        for (int start = 1; start <= before->problems[pair->problem].starts; start++) {
            const vib_record *earlier =
                vib_record_of(before, pair->problem, pair->algorithm, start);
            const vib_record *later =
                p < 0 || a < 0 ? NULL : vib_record_of(&both->after, p, a, start);
            if (cost == VIB_ITER) {
                count_changes(pair, earlier, later);
            }
            if (isfinite(vib_cost(earlier, cost)) && isfinite(vib_cost(later, cost))) {
                vib_paired_add(&paired, later, earlier);
            }
        }
        pair->ratio[cost] = vib_paired_ratio(&paired);
        time_p = cost == VIB_SECONDS ? vib_paired_test(&paired).p : time_p;
    }
    return time_p;
}

static void add_change(comparison *both, const matchup *pair, verdict kind, const char *what)
{
    static const char *const names[] = {"worse", "better", "noted"};
    both->counts[kind]++;
    vib_table_batch(&both->table, &both->before, pair->problem, pair->algorithm);
    vib_table_text(&both->table, NULL, "Change", VIB_AS_TEXT,
                   vib_phrase(both->table.arena, "%-6s  %s", names[kind], what));
    vib_table_end_row(&both->table);
}

static void judge_count(comparison *both, const matchup *pair, verdict kind, int count, int of,
                        const char *what)
{
    if (count > 0) {
        add_change(both, pair, kind, vib_phrase(both->table.arena, "%d of %d %s", count, of, what));
    }
}

static void judge_cost(comparison *both, const matchup *pair, vib_measure cost, double tolerance)
{
    const double ratio = pair->ratio[cost];
    const double limit = 1 + (isnan(tolerance) ? NOTABLE_CHANGE : tolerance);
    if (ratio > limit || ratio < 1 / limit) {
        add_change(both, pair,
                   isnan(tolerance) ? NOTED
                   : ratio > 1      ? WORSE
                                    : BETTER,
                   vib_phrase(both->table.arena, "%s ×%.2f", vib_about(cost)->words, ratio));
    }
}

static void judge(comparison *both, const matchup *pair, double time_p)
{
    judge_count(both, pair, WORSE, pair->missing, pair->missing + pair->shared, "runs missing");
    judge_count(both, pair, WORSE, pair->lost, pair->shared, "runs no longer solved");
    judge_count(both, pair, BETTER, pair->gained, pair->shared, "runs newly solved");
    judge_count(both, pair, WORSE, pair->were_outside ? 0 : pair->now_outside, pair->shared,
                "runs now evaluate F outside X");
    judge_count(both, pair, BETTER, pair->now_outside ? 0 : pair->were_outside, pair->shared,
                "runs no longer evaluate F outside X");
    judge_count(both, pair, NOTED, pair->now_doubted, pair->shared, "runs now doubted");
    judge_count(both, pair, NOTED, pair->now_uncounted, pair->shared,
                "runs no longer count iterations");
    judge_cost(both, pair, VIB_ITER, both->options->tolerance);
    judge_cost(both, pair, VIB_NF, both->options->tolerance);
    for (vib_measure cost = VIB_COST_COUNT; vib_is_cost(cost); cost++) {
        if (vib_about(cost)->kind == VIB_KIND_COUNT && cost != VIB_OUTSIDE) {
            judge_cost(both, pair, cost, NAN);
        }
    }
    /* Timings are noisy. Asked to judge them, it goes by the tolerance alone, since a few starts
     * can never be significant. */
    if (!isnan(both->options->time_tolerance) || time_p < VIB_SIGNIFICANCE) {
        judge_cost(both, pair, VIB_SECONDS, both->options->time_tolerance);
    }
}

/* Returns the number of runs that the folders share. */
static int judge_all(comparison *both)
{
    int shared = 0;
    for (int p = 0; p < both->before.problem_count; p++) {
        for (int a = 0; a < both->before.algorithm_count; a++) {
            matchup pair = {.problem = p, .algorithm = a};
            const double time_p = play(&pair, both);
            judge(both, &pair, time_p);
            shared += pair.shared;
        }
    }
    return shared;
}

static void warn_of_settings(const comparison *both, FILE *out)
{
    const vib_manifest *earlier = &both->before.manifest;
    const vib_manifest *later = &both->after.manifest;
    if (earlier->seed != later->seed) {
        fprintf(out, "The seeds differ (%d and %d), so paired runs had different starts.\n",
                earlier->seed, later->seed);
    }
    if (!both->before.has_manifest || !both->after.has_manifest) {
        return;
    }
    if (earlier->stopping.stop != later->stopping.stop ||
        vib_tightest(&earlier->stopping) != vib_tightest(&later->stopping)) {
        fprintf(out, "The folders stop by different rules: %s, then %s.\n",
                vib_goal_phrase(&both->before, both->table.arena),
                vib_goal_phrase(&both->after, both->table.arena));
    }
    if (vib_iteration_limit(&earlier->stopping) != vib_iteration_limit(&later->stopping) ||
        earlier->stopping.time_limit != later->stopping.time_limit) {
        fputs("The folders were made with different limits.\n", out);
    }
}

static void conclude(const comparison *both, int shared, FILE *out)
{
    if (both->table.cell_count > 0) {
        vib_table_write_terminal(&both->table, out);
    }
    fprintf(out, "%s compared: %s, %s", vib_count_phrase(shared, "run", both->table.arena),
            vib_count_phrase(both->counts[WORSE], "regression", both->table.arena),
            vib_count_phrase(both->counts[BETTER], "improvement", both->table.arena));
    if (both->after.made > shared) {
        fprintf(out, "; %d new, with nothing to compare", both->after.made - shared);
    }
    fputs(".\n", out);
}

static vib_table change_table(const comparison *both, vib_arena *arena)
{
    return (vib_table){
        .title = vib_label_literal(
            vib_printable(
                vib_phrase(arena, "From %s to %s", both->before.folder, both->after.folder), arena),
            arena),
        .all_solved =
            both->before.solved == both->before.made && both->after.solved == both->after.made,
        .failures = "counted run by run, and left out of the ratios",
        .note = isnan(both->options->time_tolerance)
                    ? "Ratios are geometric means, paired by start. Seconds are noted, not judged."
                    : "Ratios are geometric means, paired by start.",
        .arena = arena};
}

static bool compare(comparison *both, const char *before, const char *after, vib_arena *arena,
                    vib_error *error)
{
    if (!vib_use_c_locale(arena, error) || !vib_results_load(&both->before, before, arena, error) ||
        !vib_results_load(&both->after, after, arena, error) ||
        !vib_index_create(&both->after_index, &both->after.manifest, arena, error)) {
        return false;
    }
    both->table = change_table(both, arena);
    const int shared = judge_all(both);
    if (shared == 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s and %s have no run with the same problem, algorithm and start", before,
                        after);
    }
    if (both->options->messages) {
        warn_of_settings(both, both->options->messages);
    }
    if (both->options->results && !vib_arena_failed(arena)) {
        conclude(both, shared, both->options->results);
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}

bool vib_compare(const char *before, const char *after, const vib_compare_options *options,
                 int *regressions, vib_error *error)
{
    comparison both = {.options = options};
    vib_arena *arena = vib_arena_create();
    const bool compared =
        arena ? compare(&both, before, after, arena, error) : vib_fail_memory(error);
    vib_arena_destroy(arena);
    *regressions = both.counts[WORSE];
    return compared;
}
