/* Finds the command that the words ask for, and runs it. */
#ifndef VIB_HARNESS_CLI_DISPATCH_H
#define VIB_HARNESS_CLI_DISPATCH_H

#include "harness/cli/cli.h"

/* vib_main, where `host` is NULL unless Python is the caller. */
int cli_main(int count, char **words, const vib_host *host);

#endif
