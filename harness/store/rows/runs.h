/* Reading the runs of a results folder, finished or not, against its manifest. */
#ifndef VIB_HARNESS_STORE_ROWS_RUNS_H
#define VIB_HARNESS_STORE_ROWS_RUNS_H

#include "harness/store/manifest/index.h"
#include "harness/store/rows/rows.h"

typedef struct vib_runs {
    const vib_index *index;
    vib_row_reader *reader;
    bool *seen;
    bool adopted; /* the manifest was extended from these rows, and lacks their fingerprints */
} vib_runs;

vib_runs *vib_runs_open(const char *folder, const vib_index *index, vib_arena *arena,
                        vib_error *error);

/* Rows come in any order, and some may be missing. A row that comes twice, or that the manifest
 * does not ask for, is an error. The row's text is valid until the next call. */
vib_read vib_runs_next(vib_runs *runs, vib_run_key *key, vib_row *row, vib_error *error);

#endif
