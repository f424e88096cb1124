/* Reading a folder's runs into memory. */
#include "core/base/arena_limits.h"
#include "core/linear/vector.h"
#include "harness/report/data/rule.h"
#include "harness/report/write/escape.h"
#include "harness/store/io/files.h"
#include "harness/store/rows/runs.h"

#include <math.h>
#include <string.h>

/* A million different notes would outweigh the numbers. */
enum { MOST_NOTES = 100000, NO_NOTE = 0, NOTE_NOT_KEPT = 1 };

static void tidy_labels(vib_member_list *member_list, vib_arena *arena)
{
    for (int i = 0; i < member_list->count; i++) {
        member_list->members[i].label = vib_printable(member_list->members[i].label, arena);
    }
    for (int i = member_list->sweep_count - 1; i >= 0; i--) {
        vib_sweep *sweep = &member_list->sweeps[i];
        int namesakes = 0;
        for (int earlier = 0; earlier < i; earlier++) {
            namesakes += strcmp(member_list->sweeps[earlier].label, sweep->label) == 0;
        }
        sweep->label = vib_printable(sweep->label, arena);
        if (namesakes > 0) {
            sweep->label = vib_phrase(arena, "%s #%d", sweep->label, namesakes + 1);
        }
    }
}

static bool prepare(vib_results *results, vib_index *index, vib_arena *arena, vib_error *error)
{
    const vib_manifest *manifest = &results->manifest;
    if (!vib_index_create(index, manifest, arena, error)) {
        return false;
    }
    results->problems = manifest->problems.members;
    results->algorithms = manifest->algorithms.members;
    results->problem_count = manifest->problems.count;
    results->algorithm_count = manifest->algorithms.count;
    results->quantity_count = VIB_FIRST_NAMED;
    int64_t starts = 0;
    for (int p = 0; p < results->problem_count; p++) {
        starts += results->problems[p].starts;
    }
    results->sample = vib_alloc_reals(arena, starts);
    results->batches =
        vib_alloc(arena, results->problem_count * results->algorithm_count, sizeof(vib_batch));
    results->notes = vib_alloc(arena, MOST_NOTES, sizeof(char *));
    if (!vib_rules_read(results, arena)) {
        return vib_fail_memory(error);
    }
    results->notes[NO_NOTE] = "";
    results->notes[NOTE_NOT_KEPT] = "see runs.csv";
    results->note_count = NOTE_NOT_KEPT + 1;
    return true;
}

static int keep_note(vib_results *results, const char *note, vib_arena *arena)
{
    const int last = results->note_count - 1;
    if (!*note) {
        return NO_NOTE;
    }
    if (strcmp(results->notes[last], note) == 0) {
        return last;
    }
    if (results->note_count == MOST_NOTES) {
        return NOTE_NOT_KEPT;
    }
    results->notes[last + 1] = vib_phrase(arena, "%s", note);
    return results->note_count++;
}

/* The measures in other rows are those of the start. */
static bool has_answer(const vib_row *row)
{
    return row->status != VIB_UNSUPPORTED && row->status != VIB_ERROR;
}

static vib_record record_from(const vib_row *row, vib_ending ending)
{
    const bool completed =
        row->status == VIB_SOLVED || (row->status == VIB_FINISHED && ending != VIB_AT_A_SOLUTION);
    vib_record record = {.status = (unsigned char)row->status,
                         .made = true,
                         .completed = completed,
                         .early = completed && strstr(row->note, VIB_ENDED_EARLY),
                         .doubted = completed && *row->doubt};
    memcpy(record.value, row->values.of, sizeof record.value);
    for (int i = VIB_ALL_COSTS; !has_answer(row) && i < VIB_ROW_QUANTITIES; i++) {
        record.value[i] = NAN;
    }
    return record;
}

/* A batch has room only for the names that it has. */
static bool keep_named(vib_results *results, vib_batch *batch, vib_run_key key, const vib_row *row,
                       vib_arena *arena)
{
    const vib_named *named = &row->values.named;
    const int starts = results->problems[key.problem].starts;
    for (int i = 0; i < named->count; i++) {
        const int place = (int)vib_quantity_add(results, named->names[i], arena) - VIB_FIRST_NAMED;
        double *none = NULL;
        while (batch->named_count <= place && !vib_arena_failed(arena)) {
            (void)VIB_APPEND(arena, batch->named, batch->named_count, none);
        }
        if (vib_arena_failed(arena)) {
            return false;
        }
        if (!batch->named[place]) {
            if (!(batch->named[place] = vib_alloc_reals(arena, starts))) {
                return false;
            }
            vib_fill(starts, NAN, batch->named[place]);
        }
        batch->named[place][key.start - 1] = has_answer(row) ? named->values[i] : (double)NAN;
    }
    return true;
}

static void keep_passages(vib_passage *passages, const vib_stopping *stopping,
                          const vib_reached *reached)
{
    for (int i = 0; i < stopping->tolerance_count - 1; i++) {
        for (const vib_milestone *at = reached->items; at < reached->items + reached->count; at++) {
            if (at->tol == stopping->tolerances[i]) {
                memcpy(passages[i].cost, at->cost, sizeof at->cost);
                passages[i].met = true;
            }
        }
    }
}

static bool keep(vib_results *results, vib_run_key key, const vib_row *row, vib_arena *arena,
                 vib_error *error)
{
    vib_batch *batch = &results->batches[key.problem * results->algorithm_count + key.algorithm];
    const int starts = results->problems[key.problem].starts;
    vib_rule *rule = &results->rules[key.problem];
    const int looser = rule->stopping->tolerance_count - 1;
    if (!batch->records) {
        batch->records = vib_alloc(arena, starts, sizeof(vib_record));
        batch->passages =
            looser ? vib_alloc(arena, (int64_t)starts * looser, sizeof(vib_passage)) : NULL;
    }
    if (!batch->records || (looser && !batch->passages)) {
        return vib_fail_memory(error);
    }
    if (batch->records[key.start - 1].made) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%.300s on %.300s from start %d is there twice; repeated runs need "
                        "different numbers in the column 'start'",
                        row->algorithm, row->problem, row->start);
    }
    if (!results->has_manifest && row->status == VIB_FINISHED) {
        rule->ending = VIB_BY_OWN_RULE; /* all that is known is that the referee did not end it */
    }
    vib_record *record = &batch->records[key.start - 1];
    *record = record_from(row, rule->ending);
    record->unchecked = results->has_checks && row->status == VIB_SOLVED && !record->doubted &&
                        isnan(record->value[VIB_ERROR_ESTIMATE]);
    record->note = keep_note(results, record->completed ? row->doubt : row->note, arena);
    if (looser) {
        keep_passages(batch->passages + (key.start - 1) * looser, rule->stopping, &row->reached);
    }
    results->has_seeds |= row->seed >= 0;
    return keep_named(results, batch, key, row, arena) || vib_fail_memory(error);
}

static bool read_rows(vib_results *results, bool adopted, vib_arena *arena, vib_error *error)
{
    vib_index index;
    vib_runs *runs = prepare(results, &index, arena, error)
                         ? vib_runs_open(results->folder, &index, arena, error)
                         : NULL;
    if (!runs) {
        return false;
    }
    runs->adopted = adopted;
    vib_read read;
    vib_run_key key;
    vib_row row;
    while ((read = vib_runs_next(runs, &key, &row, error)) == VIB_READ_ROW) {
        if (!keep(results, key, &row, arena, error)) {
            return vib_rows_fail_within(runs->reader, error);
        }
    }
    return read == VIB_READ_END;
}

static bool read_runs(vib_results *results, vib_arena *arena, vib_error *error)
{
    if (results->has_manifest) {
        if (!vib_manifest_read(&results->manifest, results->folder, arena, error)) {
            return false;
        }
        if (read_rows(results, false, arena, error)) {
            return true;
        }
    }
    if (!vib_list_all_rows(&results->manifest, results->folder, &results->unlisted, arena, error)) {
        return false;
    }
    /* With no row unlisted, the error from the first reading stands. */
    return (!results->has_manifest || results->unlisted > 0) &&
           read_rows(results, true, arena, error);
}

bool vib_results_load(vib_results *results, const char *folder, vib_arena *arena, vib_error *error)
{
    *results =
        (vib_results){.folder = folder,
                      .has_manifest = vib_path_exists(vib_path(arena, folder, VIB_MANIFEST_FILE))};
    if (!vib_is_folder(folder)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s", folder,
                        vib_path_exists(folder) ? "not a folder" : "no such folder");
    }
    /* A file that cannot be read is refused when its rows are. */
    const vib_csv_reader *csv =
        vib_csv_open(vib_path(arena, folder, VIB_RUNS_FILE), "problem", arena, NULL);
    results->has_checks = csv && vib_csv_column(csv, vib_about(VIB_ERROR_ESTIMATE)->key) >= 0;
    if (!read_runs(results, arena, error)) {
        return false;
    }
    tidy_labels(&results->manifest.problems, arena);
    tidy_labels(&results->manifest.algorithms, arena);
    return vib_results_tally(results, arena) || vib_fail_memory(error);
}
