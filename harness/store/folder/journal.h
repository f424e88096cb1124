/* runs.csv while a study runs: whole rows are appended, and sorted at the end. Memory holds only
 * where each row lies. */
#ifndef VIB_HARNESS_STORE_FOLDER_JOURNAL_H
#define VIB_HARNESS_STORE_FOLDER_JOURNAL_H

#include "harness/store/io/files.h"
#include "harness/store/rows/rows.h"

typedef struct vib_journal vib_journal;

/* Starts a new file beside `path`, which it replaces at vib_journal_install. */
vib_journal *vib_journal_create(const char *path, int run_count, vib_arena *arena,
                                vib_error *error);
bool vib_journal_install(vib_journal *journal, vib_error *error);

bool vib_journal_has(const vib_journal *journal, int run);

/* Adds a run's row, or the line that vib_rows_put made of it. */
bool vib_journal_add_row(vib_journal *journal, int run, const vib_row *row, vib_error *error);
bool vib_journal_add_line(vib_journal *journal, int run, const char *line, size_t length,
                          vib_error *error);

/* Writes what was added. After a failure the file ends with a whole row, and the journal is not
 * to be used again. */
bool vib_journal_flush(vib_journal *journal, vib_error *error);

/* Flushes, and lists the names that the rows have quantities under. */
bool vib_journal_find_names(vib_journal *journal, vib_names *columns, vib_error *error);

/* Replaces the file by one in the order of the runs' numbers. This ends the journal. */
bool vib_journal_finish(vib_journal *journal, const vib_names *columns, vib_error *error);

#endif
