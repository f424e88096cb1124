#include "harness/run/runner.h"

#include "harness/run/executor.h"
#include "harness/study/variables.h"

typedef struct runner {
    vib_store *store;
    const vib_runner_options *options;
    int *runs; /* per task */
    vib_executor executor;
} runner;

static bool write_attachments(const vib_plan *plan, const char *folder, vib_arena *arena,
                              vib_error *error)
{
    const vib_manifest *manifest = &plan->manifest;
    bool written = !manifest->published ||
                   vib_write_file(vib_path(arena, folder, VIB_PUBLISHED_FILE),
                                  plan->published.bytes, plan->published.length, arena, error);
    for (int i = 0; written && i < manifest->problems.count; i++) {
        const vib_outline *outline = &plan->planned[VIB_PROBLEM][i].outline;
        written = outline->count == 0 ||
                  (vib_make_folder(vib_path(arena, folder, VIB_OUTLINES_FOLDER), error) &&
                   vib_outline_write(
                       outline, vib_outline_path(folder, &manifest->problems.members[i], arena),
                       arena, error));
    }
    return written;
}

vib_store *vib_runner_open(vib_plan *plan, const char *folder, vib_arena *arena, vib_error *error)
{
    vib_store *store = vib_store_open(folder, &plan->manifest, arena, error);
    return store && write_attachments(plan, folder, arena, error) && vib_store_gather(store, error)
               ? store
               : NULL;
}

static void reverse(int *first, int *end)
{
    while (end - first > 1) {
        const int kept = *first;
        *first++ = *--end;
        *end = kept;
    }
}

/* The algorithms that run on an instance take turns at meeting it first, with cold caches. */
static int *list_instance(const vib_store *store, int problem, int start, int *first)
{
    int *end = first;
    for (int algorithm = 0; algorithm < store->manifest->algorithms.count; algorithm++) {
        const vib_run_key key = {problem, algorithm, start};
        if (vib_store_lacks(store, key)) {
            *end++ = vib_index_run(&store->index, key);
        }
    }
    if (end > first) { /* three reversals rotate */
        int *opener = first + (start - 1 + problem) % (end - first);
        reverse(first, opener);
        reverse(opener, end);
        reverse(first, end);
    }
    return end;
}

/* Start by start, so that an unfinished folder has some of everything and the time left can be
 * told from the time so far. */
static int *list_missing(const vib_store *store)
{
    const vib_member_list *problems = &store->manifest->problems;
    int *runs = vib_alloc_ints(store->arena, store->missing);
    int *active = vib_alloc_ints(store->arena, problems->count);
    int active_count = runs && active ? problems->count : 0;
    int *end = runs;
    for (int start = 1; active_count > 0 && end - runs < store->missing; start++) {
        int kept = 0;
        for (int i = 0; i < active_count; i++) {
            const int problem = start == 1 ? i : active[i];
            end = list_instance(store, problem, start, end);
            if (start < problems->members[problem].starts) {
                active[kept++] = problem;
            }
        }
        active_count = kept;
    }
    return active ? runs : NULL;
}

/* `w` is NULL for a run that gave no point. */
static bool write_file(const runner *state, vib_run_file kind, const vib_row *row, const double *w,
                       vib_arena *arena, vib_error *error)
{
    const vib_instance *instance = state->executor.instance;
    vib_output *output = vib_output_open(
        vib_run_file_path(kind, state->store->folder, row->fingerprint, row->start, arena), arena,
        error);
    if (output && kind == VIB_TRACE_FILE) {
        const vib_trace trace = vib_executor_trace(&state->executor);
        vib_trace_write(&trace, output->file);
    } else if (output) {
        vib_answer answer = {.count = w ? vib_variable_count(instance) : 0};
        if (!(answer.x = vib_alloc_reals(arena, answer.count))) {
            return vib_fail_memory(error);
        }
        if (w) {
            vib_variables_at(instance, w, answer.x);
        }
        vib_answer_write(&answer, output->file);
    }
    return output && vib_output_commit(output, error);
}

static bool run_and_keep_files(runner *state, vib_row *row, vib_arena *arena, vib_error *error)
{
    const vib_manifest *manifest = state->store->manifest;
    const vib_instance *instance = state->executor.instance;
    const bool traced = vib_keeps(manifest, VIB_TRACE_FILE, row->start);
    const bool answers = vib_keeps(manifest, VIB_ANSWER_FILE, row->start);
    double *w = answers && instance ? vib_alloc_reals(arena, instance->problem.size) : NULL;
    const bool has_point =
        vib_executor_run(&state->executor, traced ? VIB_TRACE_THINNED : VIB_TRACE_NOTHING, w, row);
    return (!traced || write_file(state, VIB_TRACE_FILE, row, NULL, arena, error)) &&
           (!answers ||
            write_file(
                state, VIB_ANSWER_FILE, row,
                has_point && row->status != VIB_UNSUPPORTED && row->status != VIB_ERROR ? w : NULL,
                arena, error));
}

/* The answer is the status in one byte, then the line for runs.csv. */
static bool work(void *context, int task, vib_worker *worker, FILE *answer, vib_error *error)
{
    runner *state = context;
    const vib_run_key key = vib_index_key(&state->store->index, state->runs[task]);
    vib_row row = vib_row_of(state->store->manifest, key);
    vib_executor_prepare(&state->executor, key, worker);
    vib_arena *arena = vib_arena_create();
    const bool kept =
        arena ? run_and_keep_files(state, &row, arena, error) : vib_fail_memory(error);
    vib_arena_destroy(arena);
    if (!kept) {
        return false;
    }
    (void)putc((int)row.status, answer);
    vib_rows_put(&(vib_csv_writer){.file = answer}, &row);
    return true;
}

static bool receive(void *context, int task, const char *answer, size_t length, vib_error *error)
{
    const runner *state = context;
    return vib_store_add_line(state->store, state->runs[task], (vib_status)*answer, answer + 1,
                              length - 1, error);
}

static bool lose(void *context, int task, vib_status status, const char *why, vib_error *error)
{
    const runner *state = context;
    const vib_run_key key = vib_index_key(&state->store->index, state->runs[task]);
    vib_row row = {.unknowns = -1};
    vib_row_unmeasured(&row, status, why);
    return vib_store_add_row(state->store, key, &row, error);
}

static bool tick(void *context, vib_error *error)
{
    const runner *state = context;
    if (state->options->progress) {
        state->options->progress(state->options->watcher, state->store->missing);
    }
    return vib_journal_flush(state->store->journal, error);
}

bool vib_runner_complete(vib_plan *plan, vib_store *store, const vib_runner_options *options,
                         vib_error *error)
{
    runner state = {.store = store,
                    .options = options,
                    .runs = list_missing(store),
                    .executor = {.plan = plan}};
    const vib_job job = {.task_count = store->missing,
                         .context = &state,
                         .work = work,
                         .receive = receive,
                         .lose = lose,
                         .tick = tick};
    const vib_pool_limits limits = {
        .workers = options->workers, .memory = plan->manifest.memory_limit, .stop = options->stop};
    if (!state.runs) {
        return vib_fail_memory(error);
    }
    if (!vib_pool_run(&job, &limits, error)) {
        return false;
    }
    if (store->missing > 0) {
        return (options->stop && *options->stop) ||
               vib_fail(error, VIB_ERROR_SYSTEM,
                        "%d runs were lost with their workers; run the study again",
                        store->missing);
    }
    return vib_store_finish(store, error) && vib_plan_check_inputs(plan, error);
}
