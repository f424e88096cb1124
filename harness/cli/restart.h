/* Python plug-ins run in the user's own interpreter, which calls this library. The library never
 * links with Python: a program that meets such a plug-in starts again under the interpreter. */
#ifndef VIB_HARNESS_CLI_RESTART_H
#define VIB_HARNESS_CLI_RESTART_H

#include "harness/cli/cli.h"

/* Takes the words of main(). It returns only if it fails, and then adds why to call->error. */
void cli_restart_under_python(cli_call *call, int count, char **words);

#endif
