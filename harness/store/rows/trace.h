/* Traces and answers of single runs, and outlines of two-variable sets X. */
#ifndef VIB_HARNESS_STORE_ROWS_TRACE_H
#define VIB_HARNESS_STORE_ROWS_TRACE_H

#include "harness/store/csv/csv.h"
#include "harness/store/manifest/index.h"
#include "harness/store/rows/run_files.h"

#define VIB_OUTLINES_FOLDER "outlines"

/* The table's quantities, then those that came by name; NaN where one does not apply. */
typedef struct vib_trace_point {
    double value[VIB_MEASURE_COUNT + VIB_MOST_NAMED];
} vib_trace_point;

/* `iter` rises from 0. A stored trace has every iterate up to 200, then ever fewer, and the last.
 */
typedef struct vib_trace {
    vib_trace_point *points;
    int count;
    const char *recorded[VIB_MOST_NAMED]; /* the names */
    int recorded_count;
} vib_trace;

#define VIB_REFEREE_PREFIX "referee_"

/* The place of a quantity in a point; −1 if there is none. A recorded name comes first, and the
 * table's quantity of that name is then VIB_REFEREE_PREFIX and the name. */
int vib_trace_column(const vib_trace *trace, const char *name);
double vib_trace_value(const vib_trace_point *point, int column);

/* Past `seconds`, a column without any value is left out. A recorded name that format 2 had as
 * a column is written as own_NAME. */
void vib_trace_write(const vib_trace *trace, FILE *file);

/* A run without a trace gives a count of 0. */
bool vib_trace_read(vib_trace *trace, const char *folder, const vib_manifest *manifest,
                    vib_run_key key, vib_arena *arena, vib_error *error);

/* The x that a run returned, as one column. A run without one has a count of 0. */
typedef struct vib_answer {
    double *x;
    int count;
} vib_answer;

void vib_answer_write(const vib_answer *answer, FILE *file);
bool vib_answer_read(vib_answer *answer, const char *folder, const vib_manifest *manifest,
                     vib_run_key key, vib_arena *arena, vib_error *error);

/* X at start 1 as a polygon, counter-clockwise and not closed. An unbounded X is cut off at about
 * a hundred times the size of the start, so choose the window from the iterates and clip. */
typedef struct vib_outline {
    double (*corners)[2];
    int count;
} vib_outline;

char *vib_outline_path(const char *folder, const vib_member *problem, vib_arena *arena);
bool vib_outline_write(const vib_outline *outline, const char *path, vib_arena *arena,
                       vib_error *error);

/* A problem without an outline gives a count of 0. */
bool vib_outline_read(vib_outline *outline, const char *folder, const vib_member *problem,
                      vib_arena *arena, vib_error *error);

#endif
