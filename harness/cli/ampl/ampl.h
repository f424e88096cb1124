/* The protocol by which AMPL, Pyomo and JuMP call a solver: `vibench STUB -AMPL [KEY=VALUE]...`
 * solves STUB.nl and writes STUB.sol. */
#ifndef VIB_HARNESS_CLI_AMPL_AMPL_H
#define VIB_HARNESS_CLI_AMPL_AMPL_H

#include "harness/cli/cli.h"

struct ASL;
struct Option_Info;

typedef struct cli_ampl {
    struct ASL *library;
    struct Option_Info *options;
    const char *stub;
} cli_ampl;

/* Makes `call` the equivalent call of `solve`. `words` are the whole command line, and end with
 * NULL. For -v and -=, the AMPL library prints the answer and exits. */
bool cli_ampl_read_options(cli_ampl *ampl, cli_call *call, char **words);

/* After a failure, makes the call again without the words of $path_options that only a run could
 * check. False if there are none. */
bool cli_ampl_pass_over(const cli_ampl *ampl, cli_call *call);

/* Solves, and writes the .sol file. How the run ended is in that file, not in the exit status. */
bool cli_ampl_solve(const cli_ampl *ampl, cli_call *call);

#endif
