#include "harness/check/check.h"
#include "core/model/instance.h"

#include "harness/cli/cli.h"

static void print_findings(const vib_findings *findings)
{
    static const char *const verdicts[] = {
        [VIB_CHECK_OK] = "ok", [VIB_CHECK_NOTE] = "note", [VIB_CHECK_FAULT] = "FAULT"};
    for (const vib_finding *at = findings->all; at < findings->all + findings->count; at++) {
        printf("  %-5s  %-11s  %s\n", verdicts[at->verdict], at->subject, at->text);
    }
    if (findings->faults == 0) {
        printf("No fault found.\n");
    } else {
        printf("%d fault%s found. Indices count from 1.\n", findings->faults,
               findings->faults == 1 ? "" : "s");
    }
}

static bool check(cli_call *call)
{
    int seed = 1;
    int start = 1;
    vib_spec spec;
    if (!cli_int(call, "seed", "[0,inf)", &seed) || !cli_int(call, "start", "[1,inf)", &start) ||
        !vib_spec_parse(&spec, call->registry, VIB_PROBLEM, call->operands[0], call->arena,
                        &call->error)) {
        return false;
    }
    const vib_instance *instance = vib_instance_create_presolved(&spec, (uint64_t)seed, start,
                                                                 false, call->arena, &call->error);
    vib_findings findings;
    if (!instance ||
        !vib_check_problem(instance, (uint64_t)seed, &findings, call->arena, &call->error)) {
        return false;
    }
    if (instance->model->warning) {
        cli_say("warning: %s: %s", spec.text, instance->model->warning);
    }
    const vib_problem *problem = &instance->problem;
    printf("%s: variables %d, equalities %d, inequalities %d (bounds %d)\n", spec.text, problem->n,
           problem->p, problem->m, problem->bound_count);
    print_findings(&findings);
    call->found_fault = findings.faults > 0;
    return true;
}

static const cli_option options[] = {
    {.name = "seed", .value = "N", .help = "seed of the data and the test points (default 1)"},
    {.name = "start", .value = "N", .help = "test the instance of this start number (default 1)"},
    {0},
};

const cli_command cli_check = {
    .name = "check",
    .operands = "PROBLEM",
    .summary = "Tests a problem's derivatives, projections, samples and stated solutions.",
    .details = "Names the entry that is wrong. Exit status 1 means a fault.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = check,
};
