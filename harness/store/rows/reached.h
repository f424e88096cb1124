/* When a run met each of a study's tolerances. A cell of its row holds that, so that it is resumed,
 * merged and set aside with the row. reached.csv is made from those cells. */
#ifndef VIB_HARNESS_STORE_ROWS_REACHED_H
#define VIB_HARNESS_STORE_ROWS_REACHED_H

#include "harness/quantities/stopping.h"

#define VIB_REACHED_FILE "reached.csv"

typedef struct vib_milestone {
    double tol;
    double cost[VIB_ALL_COSTS]; /* NaN where unknown */
} vib_milestone;

typedef struct vib_reached {
    int count;
    vib_milestone items[VIB_MOST_TOLERANCES]; /* the loosest first */
} vib_reached;

enum { VIB_REACHED_TEXT_SIZE = 50 * VIB_ALL_COSTS * VIB_MOST_TOLERANCES };

/* The cell `reached`: "tol/iter/nf/seconds" for each, with spaces between. Returns `text`. */
char *vib_reached_write(const vib_reached *reached, char text[VIB_REACHED_TEXT_SIZE]);
bool vib_reached_read(const char *text, vib_reached *reached);

/* The cell `reached_costs`, in step with that one: "nj=3/outside=0" and so on. It is read second.
 */
char *vib_reached_costs_write(const vib_reached *reached, char text[VIB_REACHED_TEXT_SIZE]);
bool vib_reached_costs_read(const char *text, vib_reached *reached);

#endif
