/* The columns of runs.csv, which drive its writers and its reader. */
#ifndef VIB_HARNESS_STORE_ROWS_ROW_COLUMNS_H
#define VIB_HARNESS_STORE_ROWS_ROW_COLUMNS_H

#include "harness/store/rows/rows.h"

typedef enum vib_cell_type {
    VIB_CELL_COUNT, /* this and the next are quantities */
    VIB_CELL_REAL,
    VIB_CELL_SPEC,
    VIB_CELL_STATUS,
    VIB_CELL_INT,
    VIB_CELL_NOTE,
    VIB_CELL_DOUBT,
    VIB_CELL_LABEL,
    VIB_CELL_REACHED,
    VIB_CELL_REACHED_COSTS,
    VIB_CELL_NAMED,
    VIB_CELL_FINGERPRINT,
} vib_cell_type;

typedef struct vib_row_column {
    const char *name;
    vib_cell_type type;
    size_t offset; /* in a vib_row */
} vib_row_column;

/* Going on from rows needs those up to `seconds`. */
enum { VIB_MOST_ROW_COLUMNS = VIB_MEASURE_COUNT + 13, VIB_REQUIRED_COLUMNS = 14 };

/* Returns how many there are. The last two are `named` and the fingerprint, which has a fixed
 * length and so tells a whole line from a torn one. */
int vib_row_columns(vib_row_column columns[VIB_MOST_ROW_COLUMNS]);

#endif
