/* What `plot` and `table` share. */
#ifndef VIB_HARNESS_CLI_REQUEST_H
#define VIB_HARNESS_CLI_REQUEST_H

#include "harness/cli/cli.h"
#include "harness/store/manifest/manifest.h"

// clang-format off
#define CLI_SUBSET_OPTIONS                                                                         \
    {.name = "problem", .letter = 'p', .value = "PROBLEM", .repeats = true,                        \
     .help = "a spec, label or name; in this order (default all)"},                                \
    {.name = "algorithm", .letter = 'a', .value = "ALGORITHM", .repeats = true,                    \
     .help = "likewise"},                                                                          \
    {.name = "label", .value = "TEXT", .repeats = true,                                            \
     .help = "renames the -p or -a before it; $...$ is mathematics"},                              \
    {.name = "best", .help = "show each sweep by its best member on each problem"}
// clang-format on

/* Checks a study's figures and tables before it runs, and warns of its labels. */
bool cli_check_requests(cli_call *call, const vib_manifest *manifest);

#endif
