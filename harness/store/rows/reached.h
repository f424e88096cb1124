/* When a run met each of a study's tolerances. A cell of its row holds that, so that it is resumed,
 * merged and set aside with the row. reached.csv is made from those cells. */
#ifndef VIB_HARNESS_STORE_ROWS_REACHED_H
#define VIB_HARNESS_STORE_ROWS_REACHED_H

#include "harness/quantities/stopping.h"

#define VIB_REACHED_FILE "reached.csv"

typedef struct vib_milestone {
    double tol;
    int iter; /* −1 where unknown */
    int64_t nf;
    double seconds;
} vib_milestone;

typedef struct vib_reached {
    int count;
    vib_milestone items[VIB_MOST_TOLERANCES]; /* the loosest first */
} vib_reached;

enum { VIB_REACHED_TEXT_SIZE = 100 * VIB_MOST_TOLERANCES };

/* The cell: "tol/iter/nf/seconds" for each, with spaces between. Returns `text`. */
char *vib_reached_write(const vib_reached *reached, char text[VIB_REACHED_TEXT_SIZE]);
bool vib_reached_read(const char *text, vib_reached *reached);

#endif
