/* What `solve`, `run` and `merge` share. */
#ifndef VIB_HARNESS_CLI_STUDIES_H
#define VIB_HARNESS_CLI_STUDIES_H

#include "harness/cli/cli.h"
#include "harness/store/folder/store.h"
#include "harness/study/plan.h"

#define CLI_SETTING_OPTIONS(default_time_limit)                                                    \
    {.name = "seed", .value = "N", .help = "of data and starts (default 1)"},                      \
        {.name = "stop",                                                                           \
         .value = "MEASURE",                                                                       \
         .help = "own:NAME, a measure of the problem's, or one of:",                               \
         .choices = vib_can_stop},                                                                 \
        {.name = "tol",                                                                            \
         .value = "V,V,...",                                                                       \
         .help = "a run ends when that (default psi) is at most this (default 1e-10)"},            \
        {.name = "budget",                                                                         \
         .value = "COST=AMOUNT",                                                                   \
         .help = "end there instead, such as nf=1000; none lifts a budget"},                       \
        {.name = "max-iter",                                                                       \
         .value = "N",                                                                             \
         .help = "iterations per run (default 1000, none with a budget)"},                         \
        {.name = "time-limit",                                                                     \
         .value = "SECONDS",                                                                       \
         .help = "per run (default " default_time_limit ")"},                                      \
        {.name = "repeat",                                                                         \
         .value = "N",                                                                             \
         .help = "time each run N times, and keep the least (default 1)"},                         \
        {.name = "memory-limit", .value = "GB", .help = "per run (default inf)"},                  \
    {                                                                                              \
        .name = "start-rule", .value = "RULE",                                                     \
        .help = "such as radius=10,where=outside,around=solution"                                  \
    }

/* Applies the options that are settings of a study, such as --max-iter for max_iter. */
bool cli_apply_settings(cli_call *call, vib_study *study);

/* Says which rows opening the folder set aside, and why. */
void cli_say_archived(const vib_store *store);

/* Says how the runs ended, and builds the report, or with --no-report the summary alone. */
bool cli_conclude(cli_call *call, const vib_store *store, int jobs);

/* A progress bar on standard error, where that is a terminal. */
typedef struct cli_progress {
    int total, missing_at_first;
    double began, next_drawing;
    bool visible;
} cli_progress;

cli_progress cli_progress_begin(int total, int missing);
void cli_progress_update(void *progress, int missing);

/* Clears the line. */
void cli_progress_end(const cli_progress *progress);

/* Parts of `run`. */
bool cli_dry_run(cli_call *call, const vib_plan *plan);
bool cli_submit(cli_call *call, vib_plan *plan, const char *folder, int jobs);

#endif
