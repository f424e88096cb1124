/* Which runs answer a modelling system, and what their answer is called. */
#ifndef VIB_HARNESS_CLI_AMPL_STRATEGY_H
#define VIB_HARNESS_CLI_AMPL_STRATEGY_H

#include "harness/cli/solution.h"

/* Values of solve_result_num. Callers go by the hundreds. */
typedef enum cli_result_number {
    CLI_SOLVED = 0,
    CLI_DOUBTED = 100,
    CLI_INFEASIBLE = 200,
    CLI_LOCALLY_INFEASIBLE = 201,
    CLI_UNBOUNDED = 300,
    CLI_ITERATION_LIMIT = 400,
    CLI_TIME_LIMIT = 401,
    CLI_NO_OPTIMUM = 402,
    CLI_NO_PROGRESS = 500,
    CLI_UNDEFINED = 501,
    CLI_UNSUPPORTED = 502,
    CLI_FAILED = 503
} cli_result_number;

typedef struct cli_outcome {
    cli_result_number number;
    const char *message;
    cli_solution solution;
} cli_outcome;

/* Takes a call of `solve`, and prints a line for each run. False for bad input. */
bool cli_find_outcome(cli_call *call, cli_outcome *outcome);

#endif
