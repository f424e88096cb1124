/* The one CSV layer: every table that vibench writes or reads goes through it. */
#ifndef VIB_HARNESS_STORE_CSV_CSV_H
#define VIB_HARNESS_STORE_CSV_CSV_H

#include <vibench/arena.h>

#include "core/base/number.h"

#include <stdio.h>

enum { VIB_CSV_RECENT_BITS = 6 };

/* Start with {.file = output->file}; vib_output_commit reports any write that failed. */
typedef struct vib_csv_writer {
    FILE *file;
    bool within_row;
    /* Numbers written lately, by their hash. A profile repeats a few fractions a million times. */
    struct vib_csv_recent {
        uint64_t bits;
        char text[VIB_NUMBER_SIZE];
    } recent[1 << VIB_CSV_RECENT_BITS];
} vib_csv_writer;

/* Text that a spreadsheet would take for a formula gets a leading ', which the reader removes. */
bool vib_looks_like_formula(const char *text);
void vib_csv_put_text(vib_csv_writer *writer, const char *text);
void vib_csv_put_real(vib_csv_writer *writer, double value); /* NaN is an empty cell */
void vib_csv_put_reals(vib_csv_writer *writer, const double *values, int count);
void vib_csv_put_int(vib_csv_writer *writer, int64_t value);
void vib_csv_end_row(vib_csv_writer *writer);

/* A whole row of text, such as a header. `cells` ends with NULL. */
void vib_csv_put_row(vib_csv_writer *writer, const char *const *cells);

typedef enum vib_read { VIB_READ_FAILED = -1, VIB_READ_END, VIB_READ_ROW } vib_read;

/* Reads row by row what we or a spreadsheet saved: with a byte-order mark, in UTF-16, with any
 * line ends, with semicolons, tabs or bars between cells, with empty rows. */
typedef struct vib_csv_reader vib_csv_reader;

/* The header is the first line that has the column `key`, so a title may stand above it. With a
 * NULL key it is the first line that is neither empty nor a # comment. */
vib_csv_reader *vib_csv_open(const char *path, const char *key, vib_arena *arena, vib_error *error);

/* The same for a file in which methods name columns, so that L and l may both be there. */
vib_csv_reader *vib_csv_open_cased(const char *path, const char *key, vib_arena *arena,
                                   vib_error *error);

/* A column by name, ignoring letter case, with ' ' for '_'; -1 if there is none. */
int vib_csv_column(const vib_csv_reader *reader, const char *name);
bool vib_csv_require(const vib_csv_reader *reader, const char *name, int *column, vib_error *error);
int vib_csv_column_count(const vib_csv_reader *reader);
const char *vib_csv_column_name(const vib_csv_reader *reader, int column);

vib_read vib_csv_next(vib_csv_reader *reader, vib_error *error);

/* After vib_csv_next: whether it met the end of the file before a line end. */
bool vib_csv_row_is_open(const vib_csv_reader *reader);

/* Cells of the current row, valid until the next. Column -1 reads as an empty cell. */
const char *vib_csv_text(const vib_csv_reader *reader, int column);

/* Whether a cell is empty, or has what R, pandas, Julia or a spreadsheet writes for that: NA. */
bool vib_csv_is_blank(const vib_csv_reader *reader, int column);

/* These read decimal commas too. A blank cell is NaN, or -1 for a count. */
bool vib_csv_real(const vib_csv_reader *reader, int column, double *value, vib_error *error);
bool vib_csv_count(const vib_csv_reader *reader, int column, int64_t *value, vib_error *error);

/* Puts "file:line: column: " before the message in `error` and returns false. Without a column,
 * pass -1. */
bool vib_csv_fail_within(const vib_csv_reader *reader, int column, vib_error *error);

#endif
