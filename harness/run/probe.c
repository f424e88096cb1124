#include "harness/run/probe.h"

#include "harness/run/executor.h"
#include "harness/run/outline.h"

#include <string.h>

/* A worker's answer. The corners follow it. */
typedef struct finding {
    vib_error refusal;
    char warning[VIB_MESSAGE_SIZE];
    int variables, unknowns, corner_count;
} finding;

typedef struct probe {
    vib_plan *plan;
    vib_executor executor;
    const char **refusals; /* per problem; NULL for none */
} probe;

static const char *warning_about(const vib_instance *instance, const vib_manifest *manifest)
{
    if (instance->problem.implicit && manifest->stop == VIB_PSI) {
        return "X is given by its projection alone, so there is no Ψ and every run will be "
               "unsupported: choose --stop natural-residual";
    }
    return instance->model->warning ? instance->model->warning : "";
}

static bool build(void *context, int problem, vib_worker *worker, FILE *answer, vib_error *error)
{
    vib_executor *executor = &((probe *)context)->executor;
    finding found = {0};
    vib_outline outline = {0};
    (void)error;
    vib_executor_prepare(executor, (vib_run_key){.problem = problem, .start = 1}, worker);
    if (!executor->instance) {
        found.refusal = executor->fault;
    } else {
        found.variables = executor->instance->problem.n;
        found.unknowns = executor->instance->problem.size;
        (void)snprintf(found.warning, sizeof found.warning, "%s",
                       warning_about(executor->instance, &executor->plan->manifest));
        vib_clean_text(found.warning, sizeof found.warning);
    }
    if (found.variables == 2 && vib_outline_find(&outline, executor->instance, executor->arena)) {
        found.corner_count = outline.count;
    }
    (void)fwrite(&found, sizeof found, 1, answer);
    if (found.corner_count > 0) {
        (void)fwrite(outline.corners, sizeof *outline.corners, (size_t)outline.count, answer);
    }
    return true;
}

static bool record(void *context, int problem, const char *answer, size_t length, vib_error *error)
{
    const probe *state = context;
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
    outline->corners = vib_alloc(arena, found.corner_count, sizeof *outline->corners);
    if (!outline->corners || vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    outline->count = found.corner_count;
    memcpy(outline->corners, answer + sizeof found, length - sizeof found);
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
    return vib_pool_run(&job, &limits, error) && leave_out_refused(plan, state.refusals, error);
}
