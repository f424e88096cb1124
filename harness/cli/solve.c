/* One run, in a worker as a study's runs are, so that it ends as their rows do. */
#include "core/base/number.h"
#include "core/kkt/minimum.h"
#include "core/model/parts.h"
#include "harness/cli/solution.h"
#include "harness/cli/studies.h"
#include "harness/run/executor.h"
#include "harness/run/stopping_rule.h"
#include "harness/study/variables.h"
#include "problems/common/draw.h"

#include <math.h>
#include <string.h>

typedef struct request {
    cli_call *call;
    vib_executor executor;
    vib_run_key key;
    const double *x0; /* NULL for the problem's own */
    int x0_count;     /* 0 where it is known to be right */
    int draw;
    bool surveys;
    vib_output *trace, *outputs; /* may be NULL */
    cli_solution solution;
} request;

static bool read_x0(request *ask)
{
    cli_call *call = ask->call;
    const char *given = cli_value(call, "x0");
    if (!given) {
        return true;
    }
    if (cli_flag(call, "start-rule")) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "give --x0 or --start-rule, not both");
    }
    char *rest = vib_format(call->arena, "%s", given);
    double *x0 = vib_alloc_reals(call->arena, (int64_t)strlen(given) + 1);
    ask->x0 = x0;
    if (!rest || !x0) {
        return vib_fail_memory(&call->error);
    }
    while (rest) {
        if (!vib_parse_real(strsep(&rest, ","), "(-inf,inf)", &x0[ask->x0_count++], &call->error)) {
            return vib_fail_within(&call->error, "--x0");
        }
    }
    return true;
}

/* A problem's own random starts depend on its file's name, which a modelling system makes up. */
static bool draw_start(const request *ask)
{
    vib_model model = *ask->executor.instance->model;
    model.start = ask->executor.instance->start;
    model.start_number = ask->draw;
    model.rng = vib_rng_create((uint64_t)ask->executor.plan->manifest.seed, "start", ask->draw,
                               model.arena);
    if (model.rng) {
        vib_scatter_start_within(&model, pow(3, fmax(0, ask->draw - CLI_NEAR_STARTS)));
    }
    return model.rng != NULL;
}

static bool set_start(const request *ask, vib_error *error)
{
    const vib_instance *instance = ask->executor.instance;
    const bool is_listed = ask->executor.plan->manifest.problems.members->label_count > 0 ||
                           (instance && ask->key.start > instance->model->start_count &&
                            instance->model->start_count > 0);
    if (!instance || (is_listed && !ask->executor.startable)) {
        *error = ask->executor.fault;
        return false;
    }
    const vib_stopping *rule = &ask->executor.plan->manifest.stopping;
    if (vib_lacks_stop(instance->model, rule)) {
        return vib_refuse_stop(rule->stop_name, error) || vib_fail_within(error, "--stop");
    }
    const int n = vib_variable_count(instance);
    if (ask->x0_count > 0 && ask->x0_count != n) {
        return vib_fail(error, VIB_ERROR_INPUT, "--x0 has %d value%s, but %s has %d variable%s",
                        ask->x0_count, ask->x0_count == 1 ? "" : "s", ask->solution.row.problem, n,
                        n == 1 ? "" : "s");
    }
    if (ask->x0) {
        vib_variables_set_start(instance, ask->x0);
    }
    return ask->draw == 0 || draw_start(ask) || vib_fail_memory(error);
}

static bool pack_start(const vib_instance *instance, vib_row *row, FILE *answer)
{
    vib_row_unmeasured(row, VIB_STALLED, "");
    row->values.of[VIB_OBJECTIVE] = instance->model->objective
                                        ? vib_minimised(&instance->problem, 1, instance->start)
                                        : (double)NAN;
    row->values.of[VIB_INFEASIBILITY] = vib_infeasibility(&instance->problem, instance->start);
    return cli_solution_pack(row, instance, instance->start, answer);
}

static bool work(void *context, int task, vib_worker *worker, FILE *answer, vib_error *error)
{
    request *ask = context;
    (void)task;
    vib_executor_prepare(&ask->executor, ask->key, worker);
    if (!set_start(ask, error)) {
        return false;
    }
    const vib_instance *instance = ask->executor.instance;
    if (ask->surveys) {
        return pack_start(instance, &ask->solution.row, answer) || vib_fail_memory(error);
    }
    if (instance->model->warning) {
        cli_say("warning: %s: %s", ask->solution.row.problem, instance->model->warning);
    }
    if (ask->outputs && !instance->model->outputs.columns) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "--outputs: %s has no table of outputs; --json gives x",
                        ask->solution.row.problem);
    }
    double *w = vib_alloc_reals(ask->executor.arena, instance->problem.size);
    if (!w) {
        return vib_fail_memory(error);
    }
    vib_row *row = &ask->solution.row;
    const bool has_point =
        vib_executor_run(&ask->executor, ask->trace ? VIB_TRACE_ALL : VIB_TRACE_NOTHING, w, row);
    if (ask->x0) {
        *row->start_label = '\0';
    }
    if (!cli_solution_pack(row, has_point ? instance : NULL, w, answer)) {
        return vib_fail_memory(error);
    }
    if (!ask->trace) {
        return true;
    }
    const vib_trace trace = vib_executor_trace(&ask->executor);
    vib_trace_write(&trace, ask->trace->file);
    return (fflush(ask->trace->file) == 0 && !ferror(ask->trace->file)) ||
           vib_fail_system(error, ask->trace->path);
}

static bool receive(void *context, int task, const char *answer, size_t length, vib_error *error)
{
    request *ask = context;
    (void)task;
    return cli_solution_unpack(&ask->solution, answer, length, ask->call->arena) ||
           vib_fail_memory(error);
}

static bool lose(void *context, int task, vib_status status, const char *why, vib_error *error)
{
    (void)task;
    (void)error;
    vib_row_unmeasured(&((request *)context)->solution.row, status, why);
    return true;
}

static bool make_plan(cli_call *call, vib_study *study, vib_plan *plan)
{
    const char *algorithm = cli_value(call, "algorithm");
    *study = vib_study_create("solve", call->arena);
    study->manifest.stopping.time_limit = INFINITY;
    if (!vib_study_add(study, VIB_PROBLEM, call->operands[0]) ||
        (algorithm && !vib_study_add(study, VIB_ALGORITHM, algorithm))) {
        return vib_fail_memory(&call->error);
    }
    if (!cli_apply_settings(call, study) ||
        !vib_plan_create(plan, study, &call->plugins, &call->error)) {
        return false;
    }
    return plan->manifest.problems.count == 1 ||
           vib_fail(&call->error, VIB_ERROR_INPUT,
                    "%s is a set of %d problems; 'vibench run -p' takes those", call->operands[0],
                    plan->manifest.problems.count);
}

/* A run that returned no point leaves the file as it was. */
static bool write_outputs(request *ask)
{
    if (!ask->outputs || !ask->solution.outputs) {
        return true;
    }
    cli_outputs_write(ask->solution.outputs, ask->outputs->file);
    return vib_output_commit(ask->outputs, &ask->call->error);
}

static bool perform(request *ask, const vib_plan *plan)
{
    cli_call *call = ask->call;
    const char *trace = ask->surveys ? NULL : cli_value(call, "trace");
    const char *outputs = cli_value(call, "outputs");
    const vib_job job = {
        .task_count = 1, .context = ask, .work = work, .receive = receive, .lose = lose};
    const vib_pool_limits limits = {.workers = 1, .memory = plan->manifest.memory_limit};
    ask->executor.plan = plan;
    ask->solution.row = vib_row_of(&plan->manifest, ask->key);
    ask->solution.row.fingerprint = ask->x0 ? 0 : ask->solution.row.fingerprint;
    return (!trace || (ask->trace = vib_output_open(trace, call->arena, &call->error))) &&
           (!outputs || (ask->outputs = vib_output_open(outputs, call->arena, &call->error))) &&
           vib_pool_run(&job, &limits, &call->error) && write_outputs(ask) &&
           (!trace || vib_output_commit(ask->trace, &call->error));
}

static bool find(request ask, cli_solution *solution, vib_stopping *rule)
{
    vib_study study;
    vib_plan plan;
    ask.key.start = 1;
    const bool ran = cli_int(ask.call, "start", "[1,inf)", &ask.key.start) && read_x0(&ask) &&
                     make_plan(ask.call, &study, &plan) && perform(&ask, &plan);
    *solution = ask.solution;
    if (ran && rule) {
        *rule = plan.manifest.stopping;
    }
    return ran;
}

bool cli_solution_find(cli_call *call, const double *x0, int draw, cli_solution *solution)
{
    return find((request){.call = call, .x0 = x0, .draw = draw}, solution, NULL);
}

bool cli_solution_survey(cli_call *call, cli_solution *start, vib_stopping *rule)
{
    return find((request){.call = call, .surveys = true}, start, rule);
}

/* The default is the paper's method, and not the one that solves most. */
static void suggest_method(const vib_row *row)
{
    const vib_status status = row->status;
    const size_t length = strcspn(row->algorithm, ":");
    if (length == strlen("feasible") && strncmp(row->algorithm, "feasible", length) == 0 &&
        (status == VIB_STATIONARY || status == VIB_STALLED || status == VIB_MAX_ITER ||
         status == VIB_TIME_LIMIT || status == VIB_DOMAIN_ERROR)) {
        cli_say("feasible is the paper's method; try -a feasible-newton, which solves more");
    }
}

static bool solve(cli_call *call)
{
    cli_solution solution;
    if (!cli_solution_find(call, NULL, 0, &solution)) {
        return false;
    }
    if (!cli_flag(call, "json")) {
        cli_solution_print(&solution);
    } else if (!vib_json_print(cli_solution_json(&solution), false, stdout, &call->error)) {
        return false;
    }
    suggest_method(&solution.row);
    call->found_fault = solution.row.status != VIB_SOLVED;
    return true;
}

static const cli_option options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .value = "SPEC",
     .help = "the algorithm (default feasible)"},
    {.name = "start", .value = "N", .help = "the start number, as in runs.csv (default 1)"},
    {.name = "x0", .value = "V,V,...", .help = "start from this point"},
    CLI_SETTING_OPTIONS("inf"),
    {.name = "trace", .value = "FILE.csv", .help = "write one row per iterate"},
    {.name = "outputs",
     .value = "FILE.csv",
     .help = "write the problem's own table, such as traffic's link flows"},
    {.name = "json", .help = "print one object: the columns of runs.csv, and x, y and z"},
    {0}};

const cli_command cli_solve = {
    .name = "solve",
    .operands = "PROBLEM",
    .summary = "Runs one algorithm on one problem, or replays a row of runs.csv.",
    .details = "Exit status: 0 solved, 1 not solved, 2 bad usage or input.",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = solve};
