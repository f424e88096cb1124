/* What the folder holds, and what it lacks. */
#include "harness/report/section.h"
#include "harness/store/manifest/index.h"

static int planned_in_batch(const vib_index *index, int problem, int algorithm)
{
    const vib_manifest *manifest = index->manifest;
    const int starts = vib_manifest_pairs(manifest, problem, algorithm)
                           ? manifest->problems.members[problem].starts
                           : 0;
    int planned = 0;
    for (int start = 1; start <= starts; start++) {
        const vib_run_key key = {problem, algorithm, start};
        planned += manifest->shard_count == 1 || vib_index_shard(index, key) == manifest->shard;
    }
    return planned;
}

static bool list_missing(const vib_section *section, int64_t *planned, int64_t *missing)
{
    const vib_results *results = section->results;
    vib_index index;
    if (!vib_index_create(&index, &results->manifest, section->arena, section->document->error)) {
        return false;
    }
    vib_table table = {.name = "missing",
                       .title = "Runs that are missing",
                       .failures = "they count as made",
                       .arena = section->arena};
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count; a++) {
            const int wanted = planned_in_batch(&index, p, a);
            const int made = vib_batch_of(results, p, a)->made;
            *planned += wanted;
            if (made < wanted) {
                *missing += wanted - made;
                vib_table_batch(&table, results, p, a);
                vib_table_number(&table, "made", "Made", VIB_AS_COUNT, made);
                vib_table_number(&table, "missing", "Missing", VIB_AS_COUNT, wanted - made);
                vib_table_end_row(&table);
            }
        }
    }
    return vib_table_publish(&table, section->document);
}

static void note_origin(const vib_section *section)
{
    const vib_results *results = section->results;
    const vib_manifest *manifest = &results->manifest;
    if (!results->has_manifest) {
        vib_omission(section, "There is no manifest.json, so the report rests on runs.csv alone%s.",
                     results->has_seeds ? ", and its replay commands assume the default limits"
                                        : "");
    } else if (results->unlisted > 0) {
        vib_omission(section,
                     "runs.csv has %s that manifest.json does not list. They are included, and no "
                     "row was checked against the study's settings.",
                     vib_count_phrase(results->unlisted, "run", section->arena));
    }
    if (manifest->shard_count > 1) {
        vib_omission(section, "This is shard %d of %d; `vibench merge` joins the shards.",
                     manifest->shard, manifest->shard_count);
    }
    if (manifest->refused.count > 0) {
        vib_omission(section,
                     "The study left out %s that it could not read; report.html gives the causes.",
                     vib_count_phrase(manifest->refused.count, "file", section->arena));
    }
}

/* "8 solved (Ψ ≤ 1e-10)". With several rules, the table of rules has them. */
static const char *completed_phrase(const vib_results *results, vib_arena *arena)
{
    int counts[2] = {0}; /* solved, and finished */
    bool asked[2] = {results->problem_count == 0, false};
    bool one_aim = results->has_manifest;
    for (int p = 0; p < results->problem_count; p++) {
        const bool finishes = results->rules[p].ending != VIB_AT_A_SOLUTION;
        asked[finishes] = true;
        one_aim &= vib_same_aim(results->rules[p].stopping, results->rule.stopping);
        for (int a = 0; a < results->algorithm_count; a++) {
            const vib_batch *batch = vib_batch_of(results, p, a);
            counts[0] += batch->completed - (finishes ? batch->finished : 0);
            counts[1] += finishes ? batch->finished : 0;
        }
    }
    asked[0] |= counts[0] > 0;
    return vib_phrase(
        arena, "%s%s%s%s", asked[0] ? vib_phrase(arena, "%d solved", counts[0]) : "",
        asked[0] && asked[1] ? " and " : "",
        asked[1] ? vib_phrase(arena, "%d finished", counts[1]) : "",
        one_aim ? vib_phrase(arena, " (%s)", vib_goal_phrase(results, &results->rule, arena))
        : results->has_manifest ? " (each by its problem's rule, in tables/rules.csv)"
                                : "");
}

bool vib_report_coverage(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_arena *arena = section->arena;
    int64_t planned = 0;
    int64_t missing = 0;
    if (!list_missing(section, &planned, &missing)) {
        return false;
    }
    if (missing > 0) {
        vib_omission(section, "%sruns are missing: %ld of %ld. tables/missing.csv says which.",
                     results->unlisted == 0 ? "The study is unfinished, and " : "Some ",
                     (long)missing, (long)planned);
    }
    if (results->made < (int64_t)results->instances * results->algorithm_count) {
        vib_omission(section,
                     "Not every algorithm ran on every instance. Profiles count such a run as "
                     "unsolved, so compare by problem.");
    }
    note_origin(section);
    vib_warn_of_study_labels(&section->document->omissions, &results->manifest,
                             section->document->arena);
    vib_finding(section, "%s on %s: %s, %s%s.",
                vib_count_phrase(results->algorithm_count, "algorithm", arena),
                vib_count_phrase(results->problem_count, "problem", arena),
                vib_count_phrase(results->made, "run", arena), completed_phrase(results, arena),
                missing > 0 ? vib_phrase(arena, ", and %ld more missing", (long)missing) : "");
    const char *timing = vib_timing_note(results, VIB_SECONDS, arena);
    if (*timing) {
        vib_finding(section, "%s", timing + 1);
    }
    return true;
}
