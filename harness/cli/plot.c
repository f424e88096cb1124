#include "harness/report/figures/plot.h"
#include "harness/cli/request.h"

static bool plot(cli_call *call)
{
    if (!cli_flag(call, "output")) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "give the figure a name with -o NAME");
    }
    return vib_plot_build(call->operands[0], &call->given, cli_value(call, "output"), stderr,
                          call->arena, &call->error);
}

static const cli_option options[] = {
    CLI_SUBSET_OPTIONS,
    {.name = "x",
     .value = "COST,...",
     .repeats = true,
     .help = "default iter, epochs or the budget's; any --y, or any of:",
     .choices = vib_is_cost},
    {.name = "y",
     .value = "MEASURE,...",
     .repeats = true,
     .help = "default the problem's stop; x, a recorded name, or any of:",
     .choices = vib_is_in_traces},
    {.name = "starts",
     .value = "median|all|each|START",
     .help = "default median, or a panel for each listed start"},
    {.name = "curves",
     .value = "together|apart",
     .help = "apart: a panel for each algorithm, the default for a long x"},
    {.name = "profile",
     .value = "performance|data",
     .help = "a profile of the cost, in place of curves"},
    {.name = "tol",
     .value = "TOL,...",
     .repeats = true,
     .help = "of a profile (default the tightest); with curves, a line"},
    {.name = "x-scale", .value = "linear|log", .help = "default linear, and log in a profile"},
    {.name = "y-scale", .value = "linear|log", .help = "default log for a measure"},
    {.name = "x-limits", .value = "LOW,HIGH", .repeats = true, .help = "either may be auto"},
    {.name = "y-limits", .value = "LOW,HIGH", .repeats = true, .help = "likewise"},
    {.name = "x-label", .value = "TEXT", .repeats = true, .help = "one, or one for each cost"},
    {.name = "y-label", .value = "TEXT", .repeats = true, .help = "one, or one for each measure"},
    {.name = "title", .value = "TEXT", .repeats = true, .help = "one, or one for each panel"},
    {.name = "caption", .value = "TEXT", .help = "of a study's figure, in its report"},
    {.name = "size",
     .value = "WIDTHxHEIGHT",
     .help = "such as 12x8cm, 3.4x2.5in, or a width alone"},
    {.name = "panel-columns", .value = "N", .help = "panels side by side (default up to 3)"},
    {.name = "panel-letters", .help = "start the panels' titles with (a), (b) and so on"},
    {.name = "output",
     .letter = 'o',
     .value = "NAME",
     .help = "writes NAME.pdf, .svg, .png, .csv and .gp"},
    {0}};

const cli_command cli_plot = {
    .name = "plot",
    .operands = "DIR",
    .summary = "Draws a figure from a results folder, without running anything.",
    .details = "Curves get a panel for each problem, measure and cost, and profiles one for each\n"
               "tolerance and cost. Put labels with $...$ in single quotes.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = plot,
};
