#include "harness/report/compare.h"
#include "harness/cli/cli.h"

#include <math.h>

static bool compare(cli_call *call)
{
    vib_compare_options limits = {
        .results = stdout, .messages = stderr, .tolerance = 0.05, .time_tolerance = NAN};
    int regressions;
    if (!cli_real(call, "tolerance", "[0,inf)", &limits.tolerance) ||
        !cli_real(call, "time-tolerance", "[0,inf)", &limits.time_tolerance) ||
        !vib_compare(call->operands[0], call->operands[1], &limits, &regressions, call->arena,
                     &call->error)) {
        return false;
    }
    call->found_fault = regressions > 0;
    return true;
}

static const cli_option options[] = {
    {.name = "tolerance",
     .value = "FRACTION",
     .help = "how much counts, or the measure at a budget, may worsen (default 0.05)"},
    {.name = "time-tolerance",
     .value = "FRACTION",
     .help = "how much seconds may grow (default: not judged)"},
    {0}};

const cli_command cli_compare = {
    .name = "compare",
    .operands = "DIR DIR",
    .summary = "Says what got better or worse from one results folder to another.",
    .details = "Exit status 1 means a regression: a run is missing, no longer solved or no longer\n"
               "finishes, a method that stayed in X now leaves it, or a cost or the measure at a\n"
               "budget worsened by more than its tolerance.",
    .fewest_operands = 2,
    .most_operands = 2,
    .options = options,
    .run = compare,
};
