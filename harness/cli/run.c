#include "core/base/number.h"
#include "core/base/resources.h"
#include "harness/cli/request.h"
#include "harness/cli/studies.h"
#include "harness/report/tables/verdict.h"
#include "harness/run/probe.h"
#include "harness/run/runner.h"

#include <string.h>

static volatile sig_atomic_t stop_signal;

static void note_signal(int number)
{
    stop_signal = number;
}

/* One that is ignored, as under nohup, stays so. */
static void handle_stop_signals(void (*handler)(int))
{
    const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (signal(numbers[i], handler) == SIG_IGN) {
            (void)signal(numbers[i], SIG_IGN);
        }
    }
}

static bool add_entries(cli_call *call, vib_study *study, vib_kind kind, const char *option)
{
    const char *spec;
    for (int i = 0; (spec = vib_request_value(&call->given, option, i)); i++) {
        if (!vib_study_add(study, kind, spec)) {
            return vib_fail_memory(&call->error);
        }
    }
    return true;
}

static bool read_study(cli_call *call, vib_study *study)
{
    const char *variation;
    *study = vib_study_create("custom", call->arena);
    bool valid = (call->operand_count == 0 ||
                  vib_study_read(study, call->operands[0], call->arena, &call->error)) &&
                 add_entries(call, study, VIB_PROBLEM, "problem") &&
                 add_entries(call, study, VIB_ALGORITHM, "algorithm") &&
                 cli_apply_settings(call, study);
    for (int i = 0; valid && (variation = vib_request_value(&call->given, "vary", i)); i++) {
        valid = vib_study_vary(study, variation, &call->error);
    }
    study->one_at_a_time = cli_flag(call, "one-at-a-time");
    return valid;
}

/* Read now, so that a mistake does not wait for the report. */
static bool check_published(cli_call *call, const vib_plan *plan)
{
    const vib_study *study = plan->study;
    vib_published published;
    if (!study->published.text || plan->published_is_built_in) {
        return true;
    }
    if (!vib_published_read(&published, study->published.text, call->arena, &call->error)) {
        return vib_fail_at(&call->error, study->published.place);
    }
    vib_lines warnings = {0};
    vib_warn_of_published_starts(&warnings, &published, &plan->manifest, call->arena);
    for (int i = 0; i < warnings.count; i++) {
        cli_say("warning: %s", vib_printable(warnings.lines[i], call->arena));
    }
    return true;
}

static bool read_shard(cli_call *call, vib_manifest *manifest)
{
    const char *given = cli_value(call, "shard");
    if (!given) {
        return true;
    }
    char *count = vib_format(call->arena, "%s", given);
    const char *shard = strsep(&count, "/");
    return (count && vib_parse_int(shard, "[1,inf)", &manifest->shard, NULL) &&
            vib_parse_int(count, "[1,inf)", &manifest->shard_count, NULL) &&
            manifest->shard <= manifest->shard_count) ||
           vib_fail(&call->error, VIB_ERROR_INPUT,
                    "--shard: '%.200s' is not I/N with I from 1 to N", given);
}

static bool check_combination(cli_call *call)
{
    const bool slurm = cli_flag(call, "slurm");
    const char *fault = NULL;
    if (slurm && (cli_flag(call, "shard") || cli_flag(call, "reuse"))) {
        fault = "--slurm goes with neither --shard nor --reuse; --shards N sets the array's size";
    } else if (!slurm &&
               (cli_flag(call, "shards") || cli_flag(call, "throttle") || call->passed_count > 0)) {
        fault = "--shards, --throttle and sbatch options after -- go with --slurm";
    } else if (cli_flag(call, "one-at-a-time") && !cli_flag(call, "vary")) {
        fault = "--one-at-a-time goes with --vary";
    }
    return !fault || vib_fail(&call->error, VIB_ERROR_INPUT, "%s", fault);
}

static const char *folder_for(cli_call *call, const vib_manifest *manifest)
{
    if (cli_flag(call, "output")) {
        return cli_value(call, "output");
    }
    const char *whole = vib_path(call->arena, "results", manifest->name);
    return manifest->shard_count > 1 ? vib_shard_path(whole, manifest, call->arena) : whole;
}

static void say_problem_faults(const vib_manifest *manifest)
{
    for (int i = 0; i < manifest->refused.count; i++) {
        cli_say("left out %s: %s", manifest->refused.items[i].name,
                manifest->refused.items[i].value);
    }
    for (int i = 0; i < manifest->problems.count; i++) {
        if (manifest->problems.members[i].unknowns == 0) {
            cli_say("%s crashed or hung while it was being built",
                    manifest->problems.members[i].spec);
        }
    }
}

static bool complete(cli_call *call, vib_plan *plan, vib_store *store, int jobs)
{
    cli_progress progress = cli_progress_begin(store->wanted, store->missing);
    const vib_runner_options options = {.workers = jobs,
                                        .stop = &stop_signal,
                                        .progress = cli_progress_update,
                                        .watcher = &progress};
    cli_say("%d runs: %d already done, %d to do", store->wanted, store->wanted - store->missing,
            store->missing);
    handle_stop_signals(note_signal);
    const bool completed = vib_runner_complete(plan, store, &options, &call->error);
    handle_stop_signals(SIG_DFL);
    cli_progress_end(&progress);
    if (stop_signal) {
        cli_say("stopped with %d runs to do; the same command goes on from here", store->missing);
        (void)raise(stop_signal); /* so that a shell loop around us ends too */
    }
    return completed;
}

static bool run_here(cli_call *call, vib_plan *plan, const char *folder, int jobs)
{
    vib_store *store = vib_runner_open(plan, folder, call->arena, &call->error);
    const char *source;
    if (!store) {
        return false;
    }
    cli_say_archived(store);
    for (int i = 0; (source = vib_request_value(&call->given, "reuse", i)); i++) {
        if (!vib_store_import(store, source, &call->error)) {
            return false;
        }
    }
    return complete(call, plan, store, jobs) && cli_conclude(call, store, jobs);
}

static bool run(cli_call *call)
{
    int jobs = vib_core_count();
    vib_study study;
    vib_plan plan;
    if (!check_combination(call) || !cli_int(call, "jobs", "[1,4096]", &jobs) ||
        !read_study(call, &study) ||
        !vib_plan_create(&plan, &study, &call->plugins, &call->error) ||
        !cli_check_requests(call, &plan.manifest) || !read_shard(call, &plan.manifest) ||
        !vib_probe_problems(&plan, cli_flag(call, "slurm") ? 1 : jobs, &call->error) ||
        !check_published(call, &plan)) {
        return false;
    }
    say_problem_faults(&plan.manifest);
    for (int i = 0; i < plan.warnings.count; i++) {
        cli_say("warning: %s: %s", plan.warnings.items[i].name, plan.warnings.items[i].value);
    }
    if (cli_flag(call, "dry-run")) {
        return cli_dry_run(call, &plan);
    }
    const char *folder = folder_for(call, &plan.manifest);
    return cli_flag(call, "slurm") ? cli_submit(call, &plan, folder, jobs)
                                   : run_here(call, &plan, folder, jobs);
}

static const cli_option options[] = {
    {.name = "problem",
     .letter = 'p',
     .value = "SPEC",
     .repeats = true,
     .help = "add a problem, or a folder or quoted pattern of files"},
    {.name = "algorithm",
     .letter = 'a',
     .value = "SPEC",
     .repeats = true,
     .help = "add an algorithm (default feasible)"},
    {.name = "vary",
     .value = "KEY=V,V,...",
     .repeats = true,
     .help = "or KEY=log:FROM:TO:COUNT, or KEY=linear:FROM:TO:COUNT"},
    {.name = "one-at-a-time", .help = "vary each parameter alone, not in a grid"},
    {.name = "starts", .value = "N", .help = "per problem (default 10)"},
    CLI_SETTING_OPTIONS("600"),
    {.name = "traces",
     .value = "N",
     .help = "keep the iterates of the first N starts (default 10)"},
    {.name = "keep-x", .value = "N", .help = "keep the answers of the first N starts (default 0)"},
    {.name = "jobs", .letter = 'j', .value = "N", .help = "worker processes (default all cores)"},
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "the results folder (default results/STUDY)"},
    {.name = "reuse",
     .value = "DIR",
     .repeats = true,
     .help = "copy matching rows from another results folder"},
    {.name = "shard", .value = "I/N", .help = "do part I, from 1, of N"},
    {.name = "slurm", .help = "submit a job array, and a job that merges and reports"},
    {.name = "shards", .value = "N", .help = "the size of that array (default up to 16)"},
    {.name = "throttle", .value = "N", .help = "run at most N of its tasks at once"},
    {.name = "dry-run", .help = "check the study and list what would run"},
    {.name = "no-report", .help = "write runs.csv and summary.csv, but no tables or figures"},
    {0}};

const cli_command cli_run = {.name = "run",
                             .operands = "[STUDY]",
                             .summary = "Runs a study, or the rest of one, and builds its report.",
                             .details =
                                 "STUDY is a shipped study's name, a YAML file, or a folder with a "
                                 "study.yaml.\nWith --slurm, what follows -- goes to sbatch.",
                             .most_operands = 1,
                             .passes_on = true,
                             .options = options,
                             .run = run};
