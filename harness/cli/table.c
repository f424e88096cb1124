#include "harness/cli/request.h"
#include "harness/report/tables/requested.h"

static bool table(cli_call *call)
{
    return vib_table_build(call->operands[0], &call->given, stdout, stderr, call->arena,
                           &call->error);
}

static const cli_option options[] = {
    CLI_SUBSET_OPTIONS,
    {.name = "columns",
     .value = "COLUMN,...",
     .help = "default the costs and the final measure; a recorded name, or any of:",
     .choices = vib_is_in_rows},
    {.name = "tol", .value = "TOL,...", .help = "some of the study's tolerances (default all)"},
    {.name = "across",
     .value = "WHAT",
     .help = "tolerances (default), algorithms, problems or starts"},
    {.name = "starts",
     .value = "all|START,...",
     .repeats = true,
     .help = "each apart, by label or number, in place of a statistic"},
    {.name = "statistic", .value = "WHICH", .help = "over the starts: mean (default) or median"},
    {.name = "digits", .value = "N", .help = "significant digits of all but counts (default 3)"},
    {.name = "caption", .value = "TEXT", .help = "$...$ is mathematics"},
    {.name = "output",
     .letter = 'o',
     .value = "NAME",
     .help = "also writes NAME.tex, NAME.md and NAME.csv"},
    {0}};

const cli_command cli_table = {
    .name = "table",
    .operands = "DIR",
    .summary = "Makes a table of costs and final measures from a results folder.",
    .details = "A COLUMN may also be solved, finished or doubted, which count runs.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = table,
};
