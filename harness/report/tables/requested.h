/* A table that the user describes, on the command line or in a study file, or a preset of the
 * report. */
#ifndef VIB_HARNESS_REPORT_TABLES_REQUESTED_H
#define VIB_HARNESS_REPORT_TABLES_REQUESTED_H

#include "harness/report/data/results.h"
#include "harness/report/request/subset.h"
#include "harness/report/write/table.h"

/* Rows run over these in turn, but for the one that runs across the columns. */
typedef enum vib_dimension {
    VIB_BY_PROBLEM,
    VIB_BY_START,
    VIB_BY_TOLERANCE,
    VIB_BY_ALGORITHM,
    VIB_BY_NOTHING /* across: a row for each of the others */
} vib_dimension;

/* A column is a quantity, or counts runs. The user can ask for the first three of these. */
enum {
    VIB_COLUMN_SOLVED = -5,
    VIB_COLUMN_FINISHED,
    VIB_COLUMN_DOUBTED,
    VIB_COLUMN_RUNS,
    VIB_COLUMN_SUCCESS
};

/* The table has room for as many again of its own. */
enum { VIB_MOST_COLUMNS = 64 };

/* Over the starts. The ratio is that of the medians. */
typedef enum vib_statistic { VIB_MEAN, VIB_MEDIAN, VIB_RATIO_TO_BEST } vib_statistic;

typedef struct vib_table_request {
    const char *name, *caption; /* NULL if not given */
    vib_subset problems, algorithms;
    vib_lines starts; /* labels or numbers; none for the statistic over all */
    bool every_start; /* so that one with a label is not there under its number too */
    double tolerances[VIB_MOST_TOLERANCES]; /* NaN alone for each problem's tightest */
    int tolerance_count;
    const char **names; /* of the columns that were asked for; ends with NULL */
    int columns[2 * VIB_MOST_COLUMNS];
    int column_count;
    vib_dimension across;
    vib_statistic statistic;
    int digits;       /* 0 for the usual ones */
    bool solved_only; /* of a preset: failures are left out, and else its lowest is marked */
    bool single_runs; /* no cell has two starts */
    bool preset;      /* one column, whose cells say how many runs they leave out */
} vib_table_request;

/* Needs the manifest alone, and so can check a study before it runs. */
bool vib_table_request_read(vib_table_request *wanted, const vib_request *request,
                            const vib_manifest *manifest, vib_arena *arena, vib_error *error);
bool vib_table_request_check(const vib_request *request, const vib_manifest *manifest,
                             vib_arena *arena, vib_error *error);

/* False for a name that is no count of runs, nor a quantity of these results. */
bool vib_column_named(int *column, const vib_results *results, const char *name);

/* The runs in a cell: all of a pair's, or the one from the request's start number `start`. */
vib_batch vib_runs_in_cell(const vib_table_request *wanted, const vib_results *results, int problem,
                           int algorithm, int start);

bool vib_is_final(int column);
bool vib_has_column(const vib_table_request *wanted, int column);

/* Gives the table its columns and cells, of which it must have some. `views` has the results at
 * each of the tolerances. False without memory. */
bool vib_table_lay_out(vib_table *table, const vib_table_request *wanted,
                       const vib_results *results, const vib_results *views);

/* Prints the table, and if it has a name writes NAME.csv, .md and .tex. */
bool vib_table_build(const char *folder, const vib_request *request, FILE *terminal, FILE *messages,
                     vib_arena *arena, vib_error *error);

#endif
