/* Under the CSV reader: a file as a stream of records, with no notion of a header. */
#ifndef VIB_HARNESS_STORE_CSV_CSV_RECORDS_H
#define VIB_HARNESS_STORE_CSV_CSV_RECORDS_H

#include "harness/store/csv/csv.h"

#include <csv.h>

enum { VIB_CSV_BLOCK = 1 << 16 };

typedef struct vib_records {
    vib_arena *arena;
    FILE *file;                /* NULL where all the text is in memory */
    char block[VIB_CSV_BLOCK]; /* of the file */
    const char *next, *end;    /* what the parser has not seen */
    struct csv_parser parser;
    int64_t lines_ended;
    bool after_return;

    /* The current record. */
    int64_t line;
    char *cells; /* one after another, each with its NUL */
    size_t length;
    int *offsets;
    int count;
    bool complete, open, out_of_memory;
} vib_records;

/* Leaves the start of the text, without a byte-order mark, between `next` and `end`. */
bool vib_records_open_file(vib_records *records, const char *path, vib_arena *arena,
                           vib_error *error);

/* Passes over one line unparsed, and returns its length. */
size_t vib_records_take_line(vib_records *records);

/* The next record that has any text. Errors do not name the file. */
vib_read vib_records_next(vib_records *records, vib_error *error);

#endif
