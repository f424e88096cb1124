/* Rows from elsewhere: another program's results, with or without a study of ours beside them. */
#include "core/base/arena_limits.h"
#include "harness/report/data/results.h"
#include "harness/report/write/escape.h"
#include "harness/store/io/files.h"
#include "harness/store/rows/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MEMBERS = 10000 };

static vib_manifest blank_manifest(const char *folder, vib_arena *arena)
{
    return (vib_manifest){.name = "runs.csv",
                          .description = "",
                          .directory = "",
                          .seed = 1,
                          .stopping = vib_default_stopping(),
                          .memory_limit = INFINITY,
                          .shard = 1,
                          .shard_count = 1,
                          .published =
                              vib_path_exists(vib_path(arena, folder, VIB_PUBLISHED_FILE))};
}

/* Rows come in streaks, so the search starts where the last one ended. */
static vib_member *find(const vib_member_list *member_list, const char *spec, int *last)
{
    for (int i = 0; i < member_list->count; i++) {
        const int place = (*last + i) % member_list->count;
        if (strcmp(member_list->members[place].spec, spec) == 0) {
            *last = place;
            return &member_list->members[place];
        }
    }
    return NULL;
}

static vib_member *add(vib_member_list *member_list, const char *spec, vib_arena *arena,
                       vib_error *error)
{
    if (member_list->count >= MOST_MEMBERS) {
        vib_fail(error, VIB_ERROR_INPUT, "more than %d problems or algorithms", MOST_MEMBERS);
        return NULL;
    }
    const char *kept = vib_format(arena, "%s", spec);
    const vib_member member = {
        .spec = kept,
        .label = kept,
        .name = vib_phrase(arena, "%.*s", (int)strcspn(spec, ":"), spec),
        .plugin = "",
        .start_rule = "",
    };
    if (!kept || !VIB_APPEND(arena, member_list->members, member_list->count, member)) {
        vib_fail_memory(error);
        return NULL;
    }
    return &member_list->members[member_list->count - 1];
}

static int by_spec(const void *a, const void *b)
{
    return strverscmp(((const vib_member *)a)->spec, ((const vib_member *)b)->spec);
}

/* The order of the rows must not change the report. */
static void sort_from(vib_member_list *member_list, int first)
{
    if (member_list->count > first) {
        qsort(member_list->members + first, (size_t)(member_list->count - first),
              sizeof(vib_member), by_spec);
    }
}

typedef struct listing {
    vib_manifest *manifest;
    vib_manifest before; /* for its counts */
    int last_problem, last_algorithm;
    int unlisted;
} listing;

static bool list(listing *state, const vib_row *row, vib_arena *arena, vib_error *error)
{
    vib_manifest *manifest = state->manifest;
    if (row->start < 1) {
        return vib_fail(error, VIB_ERROR_INPUT, "start must be a whole number from 1");
    }
    vib_member *problem = find(&manifest->problems, row->problem, &state->last_problem);
    const int tuned = problem ? vib_tuned_as(problem, row->algorithm) : -1;
    state->last_algorithm = tuned >= 0 ? tuned : state->last_algorithm;
    const bool known =
        tuned >= 0 || find(&manifest->algorithms, row->algorithm, &state->last_algorithm);
    state->unlisted += !problem || !known || row->start > problem->starts ||
                       state->last_problem >= state->before.problems.count ||
                       state->last_algorithm >= state->before.algorithms.count ||
                       (problem->skips && problem->skips[state->last_algorithm]);
    if ((!known && !add(&manifest->algorithms, row->algorithm, arena, error)) ||
        (!problem && !(problem = add(&manifest->problems, row->problem, arena, error)))) {
        return false;
    }
    problem->starts = row->start > problem->starts ? row->start : problem->starts;
    problem->unknowns = row->unknowns > problem->unknowns ? row->unknowns : problem->unknowns;
    if (state->before.problems.count == 0 && row->seed >= 0) {
        manifest->seed = row->seed;
    }
    return true;
}

bool vib_list_all_rows(vib_manifest *manifest, const char *folder, int *unlisted, vib_arena *arena,
                       vib_error *error)
{
    if (!manifest->name) {
        *manifest = blank_manifest(folder, arena);
    }
    listing state = {.manifest = manifest, .before = *manifest};
    vib_row_reader *rows = vib_rows_open(vib_path(arena, folder, VIB_RUNS_FILE), arena, error);
    vib_read read = VIB_READ_FAILED;
    vib_row row;
    while (rows && (read = vib_rows_next(rows, &row, error)) == VIB_READ_ROW) {
        if (!list(&state, &row, arena, error)) {
            return vib_rows_fail_within(rows, error);
        }
    }
    sort_from(&manifest->problems, state.before.problems.count);
    sort_from(&manifest->algorithms, state.before.algorithms.count);
    for (int p = 0; p < manifest->problems.count; p++) {
        manifest->problems.members[p].skips = NULL; /* made for the old list of algorithms */
    }
    *unlisted = state.unlisted;
    return read == VIB_READ_END;
}
