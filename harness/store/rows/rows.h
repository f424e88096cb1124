/* The rows of runs.csv. To read a folder against its manifest, use runs.h. */
#ifndef VIB_HARNESS_STORE_ROWS_ROWS_H
#define VIB_HARNESS_STORE_ROWS_ROWS_H

#include <vibench/solve.h>

#include "harness/store/csv/csv.h"
#include "harness/store/io/clean_text.h"
#include "harness/store/io/json.h"
#include "harness/store/manifest/manifest.h"
#include "harness/store/rows/reached.h"

#define VIB_RUNS_FILE "runs.csv"

/* An empty cell, as when a run crashed, is NaN in a quantity and -1 in an int. */
typedef struct vib_row {
    const char *problem, *algorithm;
    int start, seed;
    vib_status status;
    vib_values values;
    int unknowns;
    uint64_t fingerprint; /* 0 where the file has none */
    char note[VIB_NOTE_SIZE], doubt[VIB_DOUBT_SIZE], start_label[VIB_START_LABEL_SIZE];
    vib_reached reached; /* empty in a study with one tolerance, where the status tells */
} vib_row;

/* Makes it the row of a run that measured nothing. */
void vib_row_unmeasured(vib_row *row, vib_status status, const char *note);

/* After what the note holds, which is cut to make room. */
void vib_row_add_note(vib_row *row, const char *text);

/* Reports know such a run by this part of its note. */
#define VIB_ENDED_EARLY "it ended before its budget was spent"

/* Whether every row has a column of that name, or `solve --json` a key. */
bool vib_is_column_name(const char *name);

/* Adds those that have a value, each under the name of its column: with _ for punctuation, and
 * after own_ if every row has that column. Names that then coincide get a closing _. */
void vib_row_add_named(vib_row *row, const vib_named *named);

void vib_rows_put_header(vib_csv_writer *writer);
void vib_rows_put(vib_csv_writer *writer, const vib_row *row);

/* The cells that are not empty, one to a line after their names, for people to read. */
void vib_row_print(const vib_row *row, FILE *file);

/* The same columns as an object, with null for an empty cell. */
json_t *vib_row_json(const vib_row *row);

typedef struct vib_row_reader vib_row_reader;

/* Any column of numbers that is not built in is read as a named quantity. */
vib_row_reader *vib_rows_open(const char *path, vib_arena *arena, vib_error *error);

/* For a caller that goes on from the rows: fails where they have no fingerprints and, if it is
 * `rewriting` the file, where that would lose a column. Only the manifest's are named quantities.
 */
vib_row_reader *vib_rows_open_to_reuse(const char *path, const vib_manifest *manifest,
                                       bool rewriting, vib_arena *arena, vib_error *error);

/* The row's text is valid until the next call. A last line that a kill or a full disk cut short
 * is no row. */
vib_read vib_rows_next(vib_row_reader *reader, vib_row *row, vib_error *error);

/* Puts the current row's "file:line: " before the message in `error`, and returns false. */
bool vib_rows_fail_within(const vib_row_reader *reader, vib_error *error);

#endif
