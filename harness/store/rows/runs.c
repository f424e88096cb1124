#include "harness/store/rows/runs.h"

#include "harness/store/io/files.h"

vib_runs *vib_runs_open(const char *folder, const vib_index *index, vib_arena *arena,
                        vib_error *error)
{
    vib_runs *runs = vib_alloc(arena, 1, sizeof *runs);
    if (!runs || !(runs->seen = vib_alloc(arena, index->run_count, sizeof(bool)))) {
        vib_fail_memory(error);
        return NULL;
    }
    runs->index = index;
    runs->reader = vib_rows_open(vib_path(arena, folder, VIB_RUNS_FILE), arena, error);
    return runs->reader ? runs : NULL;
}

static bool place(vib_runs *runs, const vib_row *row, vib_run_key *key, vib_error *error)
{
    const int problem = vib_index_problem(runs->index, row->problem);
    *key = (vib_run_key){problem, vib_index_algorithm_on(runs->index, problem, row->algorithm),
                         row->start};
    const int run = vib_index_run(runs->index, *key);
    if (runs->adopted) {
        return run >= 0 ||
               vib_fail(error, VIB_ERROR_INPUT, "the file changed while it was being read");
    }
    const char *fault = NULL;
    if (run < 0) {
        fault = "is not a run of the study in " VIB_MANIFEST_FILE;
    } else if (runs->seen[run]) {
        fault = "is there twice";
    } else if (row->fingerprint &&
               row->fingerprint !=
                   vib_manifest_fingerprint(runs->index->manifest, key->problem, key->algorithm)) {
        fault = "was made with other settings or code than " VIB_MANIFEST_FILE " gives";
    } else {
        runs->seen[run] = true;
    }
    return !fault || vib_fail(error, VIB_ERROR_INPUT, "%.300s on %.300s from start %d %s",
                              row->algorithm, row->problem, row->start, fault);
}

vib_read vib_runs_next(vib_runs *runs, vib_run_key *key, vib_row *row, vib_error *error)
{
    const vib_read read = vib_rows_next(runs->reader, row, error);
    if (read == VIB_READ_ROW && !place(runs, row, key, error)) {
        vib_rows_fail_within(runs->reader, error);
        return VIB_READ_FAILED;
    }
    return read;
}
