#include "harness/run/executor.h"

#include "core/base/arena_limits.h"
#include "core/linear/vector.h"
#include "core/model/instance.h"

#include <math.h>
#include <string.h>

enum { SETUP_GRACE_SECONDS = 5 };

/* Repeats may differ by this share of x, as when threads sum in another order. */
#define SAME_ANSWER 1e-9

static const vib_stopping *rule_of(const vib_executor *executor)
{
    return vib_stopping_on(&executor->plan->manifest, executor->key.problem);
}

static void allow_setup(const vib_executor *executor)
{
    vib_worker_allow(executor->worker, rule_of(executor)->time_limit + SETUP_GRACE_SECONDS);
}

static void allow_running(void *watcher, double seconds, double refereeing_since)
{
    const vib_executor *executor = watcher;
    *vib_checkpoint_refereeing_since(executor->checkpoint) = refereeing_since;
    vib_worker_allow(executor->worker, seconds);
}

/* A crash is the run's own unless other code from a plug-in has been at work in this process. */
static void note_plugins(vib_executor *executor, vib_run_key key)
{
    const vib_entry *const used[] = {
        executor->plan->planned[VIB_PROBLEM][key.problem].spec.entry,
        executor->plan->planned[VIB_ALGORITHM][key.algorithm].spec.entry};
    for (int i = 0; i < 2; i++) {
        executor->mixed |=
            executor->last_plugin_entries[i] && executor->last_plugin_entries[i] != used[i];
        executor->last_plugin_entries[i] =
            used[i]->origin ? used[i] : executor->last_plugin_entries[i];
    }
    if (executor->mixed) {
        vib_worker_suspect(executor->worker);
    }
}

static void tidy_after_plugins(const vib_executor *executor)
{
    if (executor->last_plugin_entries[0] || executor->last_plugin_entries[1]) {
        vib_process_state_restore(&executor->process_state);
    }
}

static bool check_measure_names(const vib_model *model, vib_error *error)
{
    vib_named names = {0};
    for (int i = 0; i < model->measure_count; i++) {
        const char *name = model->measures[i].name;
        if (!vib_is_measure_name(name) || vib_is_column_name(name) ||
            !vib_named_set(&names, name, 0) || names.count <= i) {
            return vib_fail(
                error, VIB_ERROR_INPUT,
                "a measure cannot be called '%.100s': it needs up to 31 letters, digits, "
                "'-' and '_', and a name that no column has",
                name);
        }
    }
    return true;
}

void vib_executor_prepare(vib_executor *executor, vib_run_key key, vib_worker *worker)
{
    const vib_planned *problem = &executor->plan->planned[VIB_PROBLEM][key.problem];
    const uint64_t seed = (uint64_t)executor->plan->manifest.seed;
    const bool same = executor->key.problem == key.problem && executor->key.start == key.start;
    if (!executor->worker) {
        vib_process_state_save(&executor->process_state);
    }
    executor->worker = worker;
    executor->key = key;
    note_plugins(executor, key);
    allow_setup(executor);
    if (same) {
        return;
    }
    vib_arena_destroy(executor->arena);
    executor->kept.points = NULL;
    executor->arena = vib_arena_create();
    vib_fail_memory(&executor->fault);
    executor->instance = executor->arena
                             ? vib_instance_create_presolved(&problem->spec, seed, key.start,
                                                             problem->rule.listed.count > 0,
                                                             executor->arena, &executor->fault)
                             : NULL;
    if (executor->instance && !check_measure_names(executor->instance->model, &executor->fault)) {
        vib_fail_within(&executor->fault, "%s", problem->spec.text);
        executor->instance = NULL;
    }
    executor->startable =
        executor->instance && vib_start_rule_apply(&problem->rule, executor->instance,
                                                   &problem->spec, seed, &executor->fault);
    tidy_after_plugins(executor);
}

static void add_to_trace(void *observer, const vib_iterate *iterate)
{
    vib_executor *executor = observer;
    vib_checkpoint *grown =
        vib_checkpoint_add_to_trace(executor->checkpoint, executor->worker, iterate->values);
    executor->checkpoint = grown ? grown : executor->checkpoint;
}

static void save(void *watcher, const vib_progress *progress, const double *w, int length)
{
    const vib_executor *executor = watcher;
    vib_checkpoint_save(executor->checkpoint, progress, w, length);
    vib_worker_offer_recovery(executor->worker);
}

/* A method that crashed keeps its trace, but no number of its row is to be trusted. */
static bool recover(vib_executor *executor, const vib_rules *rules, const vib_loss *loss, double *w,
                    vib_row *row)
{
    vib_progress progress = vib_checkpoint_load(executor->checkpoint, w);
    if (!progress.returned && loss->status == VIB_CRASHED) {
        vib_row_unmeasured(row, loss->status, loss->why);
        return false;
    }
    if (!progress.returned) {
        progress.stopped = true;
        progress.claim = progress.verdict = VIB_TIME_LIMIT;
        const double refereeing_since = *vib_checkpoint_refereeing_since(executor->checkpoint);
        const bool in_method = isnan(refereeing_since);
        if (in_method) {
            vib_meter_note_processor(&progress.meter, loss->when, loss->cpu, 0);
        }
        vib_meter_read(&progress.meter, in_method ? loss->when : refereeing_since);
        (void)snprintf(progress.note, VIB_NOTE_SIZE, "%.100s; this is its %s",
                       in_method ? loss->why : "was killed while the referee measured an iterate",
                       progress.iterates > 0 ? "last iterate"
                                             : "start, since it showed no iterate");
    }
    vib_referee_recover(executor->instance, rules, &executor->watch, &progress, w, row);
    const bool saved_nothing =
        progress.iterates == 0 && progress.stopped && progress.verdict == VIB_TIME_LIMIT;
    for (vib_measure each = 0; saved_nothing && each < VIB_MEASURE_COUNT; each++) {
        if (vib_is_cost(each) && each != VIB_SECONDS && each != VIB_CPU_SECONDS) {
            row->values.of[each] = NAN;
        }
    }
    return true;
}

static bool run_or_recover(vib_executor *executor, vib_tracing tracing, double *w, vib_row *row)
{
    const vib_loss *loss = vib_worker_loss(executor->worker);
    const int size = executor->instance->problem.size;
    const vib_rules rules = {.stopping = rule_of(executor),
                             .observe = tracing == VIB_TRACE_NOTHING ? NULL : add_to_trace,
                             .observer = executor,
                             .thins = tracing == VIB_TRACE_THINNED,
                             .estimates_error = true};
    executor->watch =
        (vib_watch){.heartbeat = allow_running, .checkpoint = save, .watcher = executor};
    executor->checkpoint = loss ? vib_checkpoint_reopen(executor->worker, size)
                                : vib_checkpoint_begin(executor->worker, size);
    if (!executor->checkpoint || (loss && !w && !(w = vib_alloc_reals(executor->arena, size)))) {
        vib_row_unmeasured(row, loss ? loss->status : VIB_ERROR,
                           loss ? loss->why : "out of memory");
        return false;
    }
    if (loss) {
        return recover(executor, &rules, loss, w, row);
    }
    vib_referee_run(
        executor->instance,
        vib_plan_algorithm_on(executor->plan, executor->key.problem, executor->key.algorithm),
        &rules, &executor->watch, w, row);
    return true;
}

/* One that met a limit in time would not end the same way again. */
static bool is_worth_repeating(const vib_executor *executor, const vib_row *row)
{
    const vib_stopping *rule = rule_of(executor);
    const bool has_timed_budget = isfinite(rule->budget) && vib_is_time(rule->budget_cost);
    return !vib_worker_loss(executor->worker) && !has_timed_budget && row->status != VIB_ERROR &&
           row->status != VIB_UNSUPPORTED && row->status != VIB_TIME_LIMIT;
}

static bool did_the_same(const vib_row *first, const vib_row *again)
{
    bool same = first->status == again->status;
    for (vib_measure cost = 0; cost < VIB_ALL_COSTS; cost++) {
        const double a = first->values.of[cost];
        const double b = again->values.of[cost];
        same =
            same && (vib_about(cost)->kind != VIB_KIND_COUNT || a == b || (isnan(a) && isnan(b)));
    }
    return same;
}

/* The next run overwrites the checkpoint. Without memory, the trace is left empty. */
static void keep_trace(vib_executor *executor)
{
    const vib_trace trace = vib_checkpoint_trace(executor->checkpoint);
    vib_release(executor->arena, executor->kept.points);
    executor->kept = trace;
    executor->kept.points =
        vib_alloc_copy(executor->arena, trace.points, (size_t)trace.count * sizeof *trace.points);
    executor->kept.count = executor->kept.points ? trace.count : 0;
    for (int i = 0; i < trace.recorded_count; i++) {
        executor->kept.recorded[i] =
            memcpy(executor->kept_names[i], trace.recorded[i], VIB_NAME_SIZE);
    }
}

/* Keeps the row and trace of the fastest, and the least processor time. Choosing among runs that
 * differ in more than time would flatter the method, so then the first stands. */
static void repeat(vib_executor *executor, vib_tracing tracing, const double *w, vib_row *row)
{
    const int n = executor->instance->problem.n;
    double *other = vib_alloc_reals(executor->arena, executor->instance->problem.size);
    keep_trace(executor);
    for (int i = 1; other && i < executor->plan->manifest.repeat; i++) {
        vib_row again = *row;
        allow_setup(executor);
        (void)run_or_recover(executor, tracing, other, &again);
        if (!did_the_same(row, &again) ||
            vib_distance(n, w, other) > SAME_ANSWER * vib_norm(n, w)) {
            vib_row_add_note(row, "a repeat took another course, so the repeats ended there");
            break;
        }
        const double cpu = fmin(row->values.of[VIB_CPU_SECONDS], again.values.of[VIB_CPU_SECONDS]);
        if (again.values.of[VIB_SECONDS] < row->values.of[VIB_SECONDS]) {
            *row = again;
            keep_trace(executor);
        }
        row->values.of[VIB_CPU_SECONDS] = cpu;
    }
    vib_release(executor->arena, other);
    executor->checkpoint = NULL;
}

bool vib_executor_run(vib_executor *executor, vib_tracing tracing, double *w, vib_row *row)
{
    const vib_instance *instance = executor->instance;
    row->unknowns = instance ? instance->problem.size : -1;
    executor->checkpoint = NULL;
    executor->kept.count = executor->kept.recorded_count = 0;
    if (instance && executor->key.start <= instance->model->start_count && !*row->start_label) {
        (void)snprintf(row->start_label, VIB_START_LABEL_SIZE, "%s",
                       instance->model->start_labels[executor->key.start - 1]);
        vib_clean_text(row->start_label, VIB_START_LABEL_SIZE);
    }
    if (!instance || !executor->startable) {
        const bool by_rule = instance && executor->fault.code == VIB_ERROR_INPUT;
        vib_row_unmeasured(row, by_rule ? VIB_UNSUPPORTED : VIB_ERROR, executor->fault.message);
        return false;
    }
    allow_setup(executor);
    const bool repeats = executor->plan->manifest.repeat > 1;
    w = repeats && !w ? vib_alloc_reals(executor->arena, instance->problem.size) : w;
    const bool has_point = run_or_recover(executor, tracing, w, row);
    if (repeats && w && has_point && is_worth_repeating(executor, row)) {
        repeat(executor, tracing, w, row);
    }
    vib_worker_allow(executor->worker, INFINITY); /* a slow disk is not the algorithm's fault */
    tidy_after_plugins(executor);
    vib_clean_text(row->note, VIB_NOTE_SIZE);
    if (rule_of(executor)->tolerance_count == 1) {
        row->reached.count = 0;
    }
    return has_point;
}

vib_trace vib_executor_trace(const vib_executor *executor)
{
    return executor->checkpoint ? vib_checkpoint_trace(executor->checkpoint) : executor->kept;
}
