#include "harness/report/compare.h"

#include "core/base/number.h"
#include "harness/report/data/paired.h"
#include "harness/report/section.h"
#include "harness/store/manifest/index.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Where a cost is not judged, a change of this size is still shown. */
#define NOTABLE_CHANGE 0.25

typedef enum verdict { WORSE, BETTER, NOTED, VERDICT_COUNT } verdict;

/* One problem and algorithm of the earlier folder, against the later. */
typedef struct matchup {
    int problem, algorithm;
    int later_problem, later_algorithm; /* −1 where that folder lacks it */
    int shared, missing, lost, gained;
    int unfinished, newly_finished;
    int now_undefined, now_defined; /* final measures, of the runs that finished in both */
    double change,
        size; /* of the final measure: its ratio, or its mean difference and its mean size */
    int now_outside, were_outside;
    int now_doubted, now_uncounted;  /* of the runs completed in both */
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
        pair->unfinished +=
            earlier->completed && earlier->status == VIB_FINISHED && !later->completed;
        pair->newly_finished +=
            later->completed && later->status == VIB_FINISHED && !earlier->completed;
        if (earlier->completed && later->completed) {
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
    const int p = pair->later_problem;
    const int a = pair->later_algorithm;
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
            const double then = vib_outcome(before, pair->problem, pair->algorithm, start, cost);
            const double now = later ? vib_outcome(&both->after, p, a, start, cost) : (double)NAN;
            if (isfinite(then) && isfinite(now)) {
                vib_paired_add(&paired, now, then);
            }
        }
        pair->ratio[cost] = vib_paired_ratio(&paired);
        time_p = cost == VIB_SECONDS ? vib_paired_test(&paired).p : time_p;
    }
    return time_p;
}

/* The rule of the earlier folder, if runs finish in both and end with the same measure. */
static const vib_rule *shared_rule(const comparison *both, const matchup *pair)
{
    const vib_rule *earlier = &both->before.rules[pair->problem];
    const vib_rule *later = pair->shared ? &both->after.rules[pair->later_problem] : NULL;
    return later && earlier->ending != VIB_AT_A_SOLUTION && later->ending == earlier->ending &&
                   later->sign == earlier->sign &&
                   strcmp(vib_quantity(&both->before, earlier->measure)->key,
                          vib_quantity(&both->after, later->measure)->key) == 0
               ? earlier
               : NULL;
}

static void play_final_measure(matchup *pair, const comparison *both, vib_measure measure)
{
    const vib_measure later_measure = both->after.rules[pair->later_problem].measure;
    double sum = 0;
    int count = 0;
    for (int start = 1; start <= both->before.problems[pair->problem].starts; start++) {
        const vib_record *earlier =
            vib_record_of(&both->before, pair->problem, pair->algorithm, start);
        const vib_record *later =
            vib_record_of(&both->after, pair->later_problem, pair->later_algorithm, start);
        if (!earlier || !later || !earlier->completed || !later->completed) {
            continue;
        }
        const double then =
            vib_outcome(&both->before, pair->problem, pair->algorithm, start, measure);
        const double now = vib_outcome(&both->after, pair->later_problem, pair->later_algorithm,
                                       start, later_measure);
        pair->now_undefined += isfinite(then) && !isfinite(now);
        pair->now_defined += !isfinite(then) && isfinite(now);
        if (isfinite(then) && isfinite(now)) {
            /* Beside a 0, any other value is a change without bound. */
            sum += vib_has_sign(measure) ? now - then
                                         : log(fmax(now, DBL_MIN)) - log(fmax(then, DBL_MIN));
            pair->size += fabs(then);
            count++;
        }
    }
    pair->change = vib_has_sign(measure) ? sum / count : exp(sum / count);
    pair->size /= count;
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

/* Under a method's own rule it is noted beside the costs. What a budget of time buys varies as
 * timings do. */
static void judge_final_measure(comparison *both, matchup *pair, const vib_rule *rule)
{
    vib_arena *arena = both->table.arena;
    const bool timed = vib_about(rule->stopping->budget_cost)->kind == VIB_KIND_AMOUNT &&
                       rule->stopping->budget_cost != VIB_EPOCHS;
    const double tolerance = rule->ending != VIB_AT_THE_BUDGET ? (double)NAN
                             : timed                           ? both->options->time_tolerance
                                                               : both->options->tolerance;
    const double allowed = isnan(tolerance) ? NOTABLE_CHANGE : tolerance;
    const char *words = vib_criterion_words(&both->before, rule->measure, arena);
    play_final_measure(pair, both, rule->measure);
    judge_count(both, pair, WORSE, pair->now_undefined, pair->shared,
                "final measures no longer finite");
    judge_count(both, pair, BETTER, pair->now_defined, pair->shared, "final measures now finite");
    const bool has_sign = vib_has_sign(rule->measure);
    const double loss = has_sign ? pair->change : log(pair->change);
    if (fabs(loss) > (has_sign ? allowed * pair->size : log1p(allowed))) {
        add_change(both, pair,
                   isnan(tolerance) ? NOTED
                   : loss > 0       ? WORSE
                                    : BETTER,
                   has_sign ? vib_phrase(arena, "%s %+.3g", words, rule->sign * pair->change)
                            : vib_phrase(arena, "%s ×%.3g", words, pair->change));
    }
}

static const char *parameters_of(const char *spec)
{
    return strchr(spec, ':') ? strchr(spec, ':') + 1 : "defaults";
}

static void note_tuning(comparison *both, const matchup *pair)
{
    const char *earlier =
        vib_algorithm_on(&both->before.manifest, pair->problem, pair->algorithm)->spec;
    const char *later =
        vib_algorithm_on(&both->after.manifest, pair->later_problem, pair->later_algorithm)->spec;
    if (strcmp(earlier, later) != 0) {
        add_change(both, pair, NOTED,
                   vib_printable(vib_phrase(both->table.arena, "tuned: %s, then %s",
                                            parameters_of(earlier), parameters_of(later)),
                                 both->table.arena));
    }
}

static void judge(comparison *both, matchup *pair, double time_p)
{
    const vib_rule *rule = shared_rule(both, pair);
    const bool budgeted = both->before.rules[pair->problem].ending == VIB_AT_THE_BUDGET;
    const double tolerance = budgeted ? (double)NAN : both->options->tolerance;
    if (pair->shared > 0) {
        note_tuning(both, pair);
    }
    judge_count(both, pair, WORSE, pair->missing, pair->missing + pair->shared, "runs missing");
    judge_count(both, pair, WORSE, pair->lost, pair->shared, "runs no longer solved");
    judge_count(both, pair, BETTER, pair->gained, pair->shared, "runs newly solved");
    judge_count(both, pair, WORSE, pair->unfinished, pair->shared, "runs no longer finish");
    judge_count(both, pair, BETTER, pair->newly_finished, pair->shared, "runs newly finish");
    if (rule) {
        judge_final_measure(both, pair, rule);
    }
    judge_count(both, pair, WORSE, pair->were_outside ? 0 : pair->now_outside, pair->shared,
                "runs now evaluate F outside X");
    judge_count(both, pair, BETTER, pair->now_outside ? 0 : pair->were_outside, pair->shared,
                "runs no longer evaluate F outside X");
    judge_count(both, pair, NOTED, pair->now_doubted, pair->shared, "runs now doubted");
    judge_count(both, pair, NOTED, pair->now_uncounted, pair->shared,
                "runs no longer count iterations");
    judge_cost(both, pair, VIB_ITER, tolerance);
    judge_cost(both, pair, VIB_NF, tolerance);
    if (both->before.rules[pair->problem].sampled) {
        judge_cost(both, pair, VIB_EPOCHS, tolerance);
    }
    for (vib_measure cost = VIB_COST_COUNT; vib_is_cost(cost); cost++) {
        if (vib_about(cost)->kind == VIB_KIND_COUNT && cost != VIB_OUTSIDE) {
            judge_cost(both, pair, cost, NAN);
        }
    }
    /* Timings are noisy. Asked to judge them, it goes by the tolerance alone, since a few starts
     * can never be significant. */
    if (!isnan(both->options->time_tolerance) || time_p < VIB_SIGNIFICANCE) {
        judge_cost(both, pair, VIB_SECONDS, both->options->time_tolerance);
        if (both->before.timing.waited || both->after.timing.waited) {
            judge_cost(both, pair, VIB_CPU_SECONDS, NAN);
        }
    }
}

/* Returns the number of runs that the folders share. */
static int judge_all(comparison *both)
{
    int shared = 0;
    for (int p = 0; p < both->before.problem_count; p++) {
        for (int a = 0; a < both->before.algorithm_count; a++) {
            matchup pair = {.problem = p,
                            .algorithm = a,
                            .later_problem = vib_index_problem(&both->after_index,
                                                               both->before.problems[p].spec),
                            .later_algorithm = vib_index_algorithm(
                                &both->after_index, both->before.algorithms[a].spec)};
            const double time_p = play(&pair, both);
            judge(both, &pair, time_p);
            shared += pair.shared;
        }
    }
    return shared;
}

/* A problem is named only if it has a rule of its own. */
static void warn_of_rules(vib_lines *warnings, const comparison *both, int problem,
                          int later_problem)
{
    vib_arena *arena = both->table.arena;
    const vib_member *member = &both->before.problems[problem];
    const vib_rule *earlier = &both->before.rules[problem];
    const vib_rule *later = &both->after.rules[later_problem];
    const char *where = member->stopping || both->after.problems[later_problem].stopping
                            ? vib_phrase(arena, " on %s", vib_name_phrase(member, arena))
                            : "";
    const char *then = vib_goal_phrase(&both->before, earlier, arena);
    const char *now = vib_goal_phrase(&both->after, later, arena);
    if (strcmp(then, now) != 0) {
        vib_lines_add_new(warnings, arena,
                          vib_phrase(arena, "The folders stop by different rules%s: %s, then %s.",
                                     where, then, now));
    } else if (!vib_same_name(earlier->stopping->stop_name, later->stopping->stop_name)) {
        vib_lines_add_new(
            warnings, arena,
            vib_phrase(
                arena,
                "The folders rank by different measures%s, so neither is judged: %s, then %s.",
                where, earlier->stopping->stop_name, later->stopping->stop_name));
    }
    if (vib_iteration_limit(earlier->stopping) != vib_iteration_limit(later->stopping) ||
        earlier->stopping->time_limit != later->stopping->time_limit) {
        vib_lines_add_new(
            warnings, arena,
            vib_phrase(arena, "The folders were made with different limits%s.", where));
    }
}

/* The same rule may name a file, or a plug-in may list the starts; the fingerprint covers those. */
static void warn_of_starts(vib_lines *warnings, const comparison *both, int problem,
                           int later_problem)
{
    vib_arena *arena = both->table.arena;
    const vib_member *earlier = &both->before.problems[problem];
    const vib_member *later = &both->after.problems[later_problem];
    if (strcmp(earlier->start_rule, later->start_rule) != 0) {
        vib_lines_add(warnings, arena,
                      "The starts differ on %s, so paired runs may have begun at different points.",
                      vib_name_phrase(earlier, arena));
    } else if (earlier->fingerprint != later->fingerprint &&
               (*earlier->start_rule || earlier->label_count > 0)) {
        vib_lines_add(warnings, arena,
                      "The files behind %s have changed, so its starts may differ.",
                      vib_name_phrase(earlier, arena));
    }
}

static void warn_of_timing(const vib_results *results, FILE *out, vib_arena *arena)
{
    const char *note = vib_timing_note(results, VIB_SECONDS, arena);
    if (*note) {
        fprintf(out, "%s:%s\n", vib_printable(results->folder, arena),
                vib_label_as(note, VIB_MARKUP_PLAIN, arena));
    }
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
    vib_lines warnings = {0};
    for (int p = 0; p < both->before.problem_count; p++) {
        const int match = vib_index_problem(&both->after_index, both->before.problems[p].spec);
        if (match >= 0) {
            warn_of_rules(&warnings, both, p, match);
            warn_of_starts(&warnings, both, p, match);
        }
    }
    for (int i = 0; i < warnings.count; i++) {
        fprintf(out, "%s\n", warnings.lines[i]);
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
        .all_solved = both->before.completed == both->before.made &&
                      both->after.completed == both->after.made,
        .failures = "counted run by run, and left out of the ratios",
        .note = isnan(both->options->time_tolerance)
                    ? "Ratios are geometric means, paired by start. Seconds are noted, not judged."
                    : "Ratios are geometric means, paired by start.",
        .arena = arena};
}

bool vib_compare(const char *before, const char *after, const vib_compare_options *options,
                 int *regressions, vib_arena *arena, vib_error *error)
{
    comparison both = {.options = options};
    if (!vib_use_c_locale(arena, error) || !vib_results_load(&both.before, before, arena, error) ||
        !vib_results_load(&both.after, after, arena, error) ||
        !vib_index_create(&both.after_index, &both.after.manifest, arena, error)) {
        return false;
    }
    both.table = change_table(&both, arena);
    const int shared = judge_all(&both);
    if (shared == 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s and %s have no run with the same problem, algorithm and start", before,
                        after);
    }
    *regressions = both.counts[WORSE];
    warn_of_settings(&both, options->messages);
    warn_of_timing(&both.before, options->messages, arena);
    warn_of_timing(&both.after, options->messages, arena);
    if (!vib_arena_failed(arena)) {
        conclude(&both, shared, options->results);
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}
