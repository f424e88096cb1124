/* A report is a function of a results folder alone: summary.csv, tables/, figures/, report.html. */
#ifndef VIB_HARNESS_REPORT_REPORT_H
#define VIB_HARNESS_REPORT_REPORT_H

#include <vibench/arena.h>

#include <stdio.h>

enum { VIB_DEFAULT_DETAIL = 16 };

typedef struct vib_report_options {
    FILE *results;  /* takes the main tables and the findings */
    FILE *messages; /* takes what is missing, and where the report is */
    int jobs;       /* gnuplot processes at a time; 0 for one per core */
    int detail;     /* how many problems get figures of their own */
} vib_report_options;

/* Builds the report of a folder, an unfinished one too, in place of any earlier one. Missing runs
 * and a missing gnuplot are messages, not errors. */
bool vib_report_build(const char *folder, const vib_report_options *options, vib_arena *arena,
                      vib_error *error);

/* Writes summary.csv alone. `messages` takes any warning about the seconds. */
bool vib_summary_build(const char *folder, FILE *messages, vib_arena *arena, vib_error *error);

#endif
