/* A study's published figures, and the rule by which ours agree with them. */
#ifndef VIB_HARNESS_REPORT_DATA_PUBLISHED_H
#define VIB_HARNESS_REPORT_DATA_PUBLISHED_H

#include "harness/report/data/results.h"
#include "harness/report/write/document.h"

#define VIB_UNNAMED_TABLE "Published"

enum { VIB_MOST_FIGURES = VIB_MEASURE_COUNT + 16 };

typedef struct vib_printed {
    double value;    /* NaN where none is published */
    int digits;      /* significant ones */
    double rounding; /* half a unit of the last */
} vib_printed;

typedef struct vib_claim {
    const char *table, *problem, *algorithm, *source, *note;
    const char *start;                     /* a label or a number; "" for a mean */
    int starts;                            /* how many runs its figures are the mean of */
    vib_printed figures[VIB_MOST_FIGURES]; /* the table's quantities, then the other columns */
} vib_claim;

typedef struct vib_published {
    vib_claim *claims;
    int count;
    vib_lines other_columns; /* of numbers, which may be quantities that runs have by name */
    vib_lines ignored_columns;
} vib_published;

bool vib_published_read(vib_published *published, const char *path, vib_arena *arena,
                        vib_error *error);

/* Student's 95% bound on the difference of our mean, of `our_runs` values with standard deviation
 * `spread`, and a published mean of `published_runs`. NaN from one run of ours. */
double vib_bound_on_means(double spread, int our_runs, int published_runs);

/* The wider margin within which a mean of counts, or of t*, is near ours. */
double vib_near_margin(vib_measure measure, double spread, int our_runs, int published_runs);

#define VIB_AGREEMENT_RULE                                                                         \
    "A figure agrees if it is within its rounding, or Student's 95% bound on the difference "      \
    "between our mean and the published one. It is near within a wider margin, which takes the "   \
    "deviation of a count as about 1 at least, and is at least 0.05 for t*."

#endif
