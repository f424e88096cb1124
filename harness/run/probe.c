#include "harness/run/probe.h"

#include "core/base/format.h"
#include "harness/run/executor.h"
#include "harness/run/outline.h"
#include "harness/run/stopping_rule.h"

#include <string.h>

/* A worker's answer. The corners follow it, and then the names of its measures and starts. */
typedef struct finding {
    vib_error refusal;
    char warning[VIB_MESSAGE_SIZE];
    int variables, unknowns, corner_count, measure_count, start_count;
    bool larger_is_better[VIB_MOST_PROBLEM_MEASURES];
    bool lacks_stop;
} finding;

typedef struct probe {
    vib_plan *plan;
    vib_executor executor;
    const char **refusals; /* per problem; NULL for none */
    int lacking;           /* problems that do not have the measure that they are to stop on */
} probe;

static const char *warning_about(const vib_instance *instance, const vib_stopping *rule)
{
    if (instance->problem.implicit && rule->stop == VIB_PSI) {
        return vib_problem_has_prox(&instance->problem)
                   ? "it has a prox, so there is no Ψ and every run will be unsupported: choose "
                     "--stop natural-residual"
                   : "X is given by its projection alone, so there is no Ψ and every run will be "
                     "unsupported: choose --stop natural-residual";
    }
    if (vib_lacks_stop(instance->model, rule)) {
        return "it has no measure with the name in stop, so every run will be unsupported";
    }
    for (int i = 0; i < instance->model->measure_count; i++) {
        const vib_problem_measure *measure = &instance->model->measures[i];
        if (!measure->larger_is_better &&
            (strcasestr(measure->name, "snr") || strcasestr(measure->name, "ssim") ||
             strcasestr(measure->name, "accuracy"))) {
            return "a lower value of each of its measures counts as better; for one such as snr, "
                   "set "
                   "maximise in Python or larger_is_better in C";
        }
    }
    return instance->model->warning ? instance->model->warning : "";
}

static void examine(finding *found, const vib_instance *instance, const vib_stopping *rule)
{
    const vib_model *model = instance->model;
    found->variables = instance->problem.n;
    found->unknowns = instance->problem.size;
    found->measure_count = model->measure_count;
    found->start_count = model->start_count;
    found->lacks_stop = vib_lacks_stop(model, rule);
    for (int i = 0; i < model->measure_count; i++) {
        found->larger_is_better[i] = model->measures[i].larger_is_better;
    }
    (void)snprintf(found->warning, sizeof found->warning, "%s", warning_about(instance, rule));
    vib_clean_text(found->warning, sizeof found->warning);
}

static bool build(void *context, int problem, vib_worker *worker, FILE *answer, vib_error *error)
{
    vib_executor *executor = &((probe *)context)->executor;
    finding found = {0};
    vib_outline outline = {0};
    (void)error;
    vib_executor_prepare(executor, (vib_run_key){.problem = problem, .start = 1}, worker);
    const bool is_listed = executor->plan->planned[VIB_PROBLEM][problem].rule.listed.count > 0;
    if (executor->instance && (executor->startable || !is_listed)) {
        examine(&found, executor->instance, vib_stopping_on(&executor->plan->manifest, problem));
    } else {
        found.refusal = executor->fault;
    }
    if (found.variables == 2 && vib_outline_find(&outline, executor->instance, executor->arena)) {
        found.corner_count = outline.count;
    }
    (void)fwrite(&found, sizeof found, 1, answer);
    if (found.corner_count > 0) {
        (void)fwrite(outline.corners, sizeof *outline.corners, (size_t)outline.count, answer);
    }
    for (int i = 0; i < found.measure_count + found.start_count; i++) {
        const vib_model *model = executor->instance->model;
        const char *name = i < found.measure_count ? model->measures[i].name
                                                   : model->start_labels[i - found.measure_count];
        (void)fwrite(name, 1, strlen(name) + 1, answer);
    }
    return true;
}

static void record_names(vib_plan *plan, int problem, const finding *found, const char *name)
{
    vib_arena *arena = plan->study->arena;
    vib_member *member = &plan->manifest.problems.members[problem];
    const char **labels = vib_alloc(arena, found->start_count, sizeof *labels);
    for (int i = 0; i < found->measure_count; i++, name += strlen(name) + 1) {
        vib_facts_add(&member->measures, name, found->larger_is_better[i] ? "higher" : "lower",
                      arena);
    }
    for (int i = 0; labels && i < found->start_count; i++, name += strlen(name) + 1) {
        labels[i] = vib_printable(name, arena);
    }
    if (labels && found->start_count > 0 && member->label_count == 0) {
        vib_plan_label_starts(plan, problem, labels, found->start_count);
    }
}

static bool record(void *context, int problem, const char *answer, size_t length, vib_error *error)
{
    probe *state = context;
    vib_arena *arena = state->plan->study->arena;
    vib_outline *outline = &state->plan->planned[VIB_PROBLEM][problem].outline;
    finding found;
    memcpy(&found, answer, sizeof found);
    state->plan->manifest.problems.members[problem].variables = found.variables;
    state->plan->manifest.problems.members[problem].unknowns = found.unknowns;
    if (found.variables == 0) {
        vib_clean_text(found.refusal.message, sizeof found.refusal.message);
        state->refusals[problem] = vib_format(arena, "%s", found.refusal.message);
    }
    if (*found.warning) {
        vib_facts_add(&state->plan->warnings, state->plan->manifest.problems.members[problem].spec,
                      found.warning, arena);
    }
    const size_t corners_size = (size_t)found.corner_count * sizeof *outline->corners;
    (void)length;
    state->lacking += found.lacks_stop;
    record_names(state->plan, problem, &found, answer + sizeof found + corners_size);
    outline->corners = vib_alloc(arena, found.corner_count, sizeof *outline->corners);
    if (!outline->corners || vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    outline->count = found.corner_count;
    memcpy(outline->corners, answer + sizeof found, corners_size);
    return true;
}

/* A refusal begins with the spec, which the list of refused files gives already. */
static const char *cause_in(const char *refusal, const char *spec)
{
    const size_t length = strlen(spec);
    while (strncmp(refusal, spec, length) == 0 && strncmp(refusal + length, ": ", 2) == 0) {
        refusal += length + 2;
    }
    return refusal;
}

static bool leave_out_refused(vib_plan *plan, const char **refusals, vib_error *error)
{
    vib_manifest *manifest = &plan->manifest;
    bool *dropped = vib_alloc(plan->study->arena, manifest->problems.count, sizeof(bool));
    bool any_left = false;
    for (int i = 0; i < manifest->problems.count; i++) {
        any_left = any_left || !refusals[i];
    }
    for (int i = 0; dropped && i < manifest->problems.count; i++) {
        const vib_planned *planned = &plan->planned[VIB_PROBLEM][i];
        dropped[i] = refusals[i] != NULL;
        if (refusals[i] && !(planned->of_set && any_left)) {
            vib_fail(error, VIB_ERROR_INPUT, "%s", refusals[i]);
            return vib_fail_at(error, planned->entry->spec.place);
        }
        if (refusals[i] &&
            !vib_facts_add(&manifest->refused, planned->spec.text,
                           cause_in(refusals[i], planned->spec.text), plan->study->arena)) {
            return vib_fail_memory(error);
        }
    }
    return dropped ? vib_plan_drop_problems(plan, dropped, error) : vib_fail_memory(error);
}

bool vib_probe_problems(vib_plan *plan, int workers, vib_error *error)
{
    const int count = plan->manifest.problems.count;
    probe state = {.plan = plan,
                   .executor = {.plan = plan},
                   .refusals = vib_alloc(plan->study->arena, count, sizeof(const char *))};
    const vib_job job = {.task_count = count, .context = &state, .work = build, .receive = record};
    const vib_pool_limits limits = {.workers = workers, .memory = plan->manifest.memory_limit};
    if (!state.refusals) {
        return vib_fail_memory(error);
    }
    if (!vib_pool_run(&job, &limits, error) || !leave_out_refused(plan, state.refusals, error)) {
        return false;
    }
    return state.lacking < plan->manifest.problems.count ||
           vib_refuse_stop(vib_stopping_on(&plan->manifest, 0)->stop_name, error) ||
           vib_fail_within(error, "stop");
}
