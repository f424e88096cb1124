#include "harness/report/report.h"
#include "harness/cli/cli.h"

static bool report(cli_call *call)
{
    vib_report_options wanted = {
        .results = stdout, .messages = stderr, .detail = VIB_DEFAULT_DETAIL};
    if (!cli_int(call, "jobs", "[1,1024]", &wanted.jobs) ||
        !cli_int(call, "detail", "[0,inf)", &wanted.detail)) {
        return false;
    }
    return vib_report_build(call->operands[0], &wanted, call->arena, &call->error);
}

static const cli_option options[] = {
    {.name = "detail", .value = "N", .help = "problems that get figures of their own (default 16)"},
    {.name = "jobs",
     .letter = 'j',
     .value = "N",
     .help = "gnuplot processes (default: one per core)"},
    {0}};

const cli_command cli_report = {
    .name = "report",
    .operands = "DIR",
    .summary = "Builds the tables, figures and report.html of a results folder.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = report,
};
