#include "harness/run/referee.h"

#include "core/base/args.h"
#include "core/base/machine.h"
#include "core/linear/vector.h"
#include "core/model/run.h"
#include "harness/run/solve.h"
#include "harness/run/stopping_rule.h"
#include "harness/run/verdict.h"

#include <math.h>
#include <string.h>

/* A thinned trace has every iterate up to this, and then one in each stretch of this ratio. */
enum { DENSE_ITERATES = 200 };
#define TRACE_SPACING 1.02

/* Past this many unknowns and entries, a trace leaves out the measures that need a solver. */
enum { SMALL_PROBLEM = 2000 };

typedef struct referee {
    vib_run run; /* first, so that a method's calls find the rest */
    const vib_instance *instance;
    const vib_rules *rules;
    const vib_watch *watch;
    vib_arena *arena;
    vib_progress progress;
    vib_named pending; /* for the next iterate */
    vib_problem_copy copy;
    vib_rng *rng; /* once the method has asked for it */

    /* Two, so that a trace cannot change a row through a solver's warm start. */
    vib_assessment *judged, *traced;
    double next_observed;
} referee;

static void heartbeat(const referee *ref, double seconds_used)
{
    if (ref->watch) {
        ref->watch->heartbeat(ref->watch->watcher, ref->rules->stopping->time_limit - seconds_used);
    }
}

static void checkpoint(const referee *ref, const double *w)
{
    const vib_problem *problem = &ref->instance->problem;
    if (ref->watch) {
        ref->watch->checkpoint(ref->watch->watcher, &ref->progress, w,
                               ref->progress.shown == VIB_SHOWN_X ? problem->n : problem->size);
    }
}

static void stop(referee *ref, vib_status verdict)
{
    ref->progress.stopped = true;
    ref->run.verdict = ref->progress.verdict = verdict;
}

/* Ends the run with an error that the method cannot overwrite. */
static void disqualify(referee *ref, const char *cause, const char *detail)
{
    (void)snprintf(ref->progress.note, VIB_NOTE_SIZE, "%s%.*s", cause,
                   VIB_NOTE_SIZE - 1 - (int)strlen(cause), detail);
    stop(ref, VIB_ERROR);
}

static void check_model(referee *ref)
{
    const vib_error *fault = ref->instance->model->fault;
    if (fault && fault->code != VIB_OK) {
        disqualify(ref, "", fault->message);
    }
}

static bool is_traced(const referee *ref, vib_measure measure)
{
    const vib_problem *problem = &ref->instance->problem;
    const int size = problem->size + vib_sparse_count(&problem->jacobian) +
                     vib_sparse_count(&problem->gradients);
    return (size <= SMALL_PROBLEM || !vib_measure_needs_solver(problem, measure)) &&
           (measure != VIB_ERROR_ESTIMATE || ref->rules->estimates_error);
}

/* Reports the iterate that `judged` holds. */
static void observe(referee *ref)
{
    vib_progress *progress = &ref->progress;
    const vib_stopping *rule = ref->rules->stopping;
    vib_values values;
    vib_assess(ref->traced, ref->judged->given, progress->shown);
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        values.of[each] = vib_is_cost(each)      ? vib_spent(&progress->last, each)
                          : each == rule->stop   ? vib_assessed(isfinite(rule->budget) ? ref->traced : ref->judged, each)
                          : is_traced(ref, each) ? vib_assessed(ref->traced, each)
                                                 : (double)NAN;
    }
    values.of[VIB_STEP_LENGTH] = progress->step_length;
    values.of[VIB_T] = progress->step.t;
    values.of[VIB_DELTA] = progress->step.delta;
    vib_gather_named(ref->traced, progress, &values.named);
    const vib_iterate iterate = vib_iterate_of(&values, ref->traced->point->w);
    ref->rules->observe(ref->rules->observer, &iterate);
    progress->observed = progress->iterates;
    ref->next_observed =
        ref->rules->thins && iterate.iter >= DENSE_ITERATES ? TRACE_SPACING * iterate.iter : 0;
}

/* The run then ends at the iterate before, or at the start. */
static bool exhausts_budget(referee *ref)
{
    vib_progress *progress = &ref->progress;
    if (!vib_is_over_budget(ref->rules->stopping, &progress->meter)) {
        return false;
    }
    progress->ends_at_last = true;
    stop(ref, VIB_FINISHED);
    if (progress->iterates == 0) {
        progress->shown = VIB_SHOWN_X;
        vib_assess(ref->judged, ref->instance->start, progress->shown);
    }
    return true;
}

static void take_iterate(referee *ref, const double *w, vib_shown shown, const vib_step *step)
{
    vib_progress *progress = &ref->progress;
    const bool is_first = progress->iterates++ == 0;
    progress->shown = shown;
    progress->step = step && !is_first ? *step : (vib_step){NAN, NAN};
    progress->step_length =
        is_first ? (double)NAN : vib_distance(ref->instance->problem.n, w, ref->judged->given);
    progress->last = progress->meter;
    if (isfinite(progress->step.t)) {
        progress->t_sum += progress->step.t;
        progress->t_count++;
    }
    if (ref->pending.count > 0) {
        progress->recorded = ref->pending;
        vib_fill(ref->pending.count, NAN, ref->pending.values);
    }
    vib_assess(ref->judged, w, shown);
}

static void judge(referee *ref, const double *w, vib_shown shown, const vib_step *step, double now)
{
    vib_progress *progress = &ref->progress;
    const vib_stopping *rule = ref->rules->stopping;
    heartbeat(ref, 0);
    progress->meter.iter = progress->iterates;
    progress->meter.seconds = vib_meter_seconds(&progress->meter, now);
    if (!exhausts_budget(ref)) {
        take_iterate(ref, w, shown, step);
        const vib_status verdict = vib_apply_rule(ref->judged, rule, progress);
        if (verdict != VIB_STATUS_COUNT) {
            stop(ref, verdict);
            progress->ends_at_last = isfinite(rule->budget);
        }
        if (ref->traced && progress->iterates - 1 >= ref->next_observed) {
            observe(ref);
        }
    }
    check_model(ref);
    checkpoint(ref, ref->judged->given);
    heartbeat(ref, fmin(progress->last.seconds, rule->time_limit));
}

static bool show(vib_run *run, const double *w, vib_shown shown, const vib_step *step)
{
    referee *ref = (referee *)run;
    if (!ref->progress.stopped) {
        const double now = vib_now();
        judge(ref, w, shown, step, now);
        ref->progress.meter.off_clock_seconds += vib_now() - now;
    }
    return !ref->progress.stopped;
}

static bool continues(vib_run *run, const double *w, const vib_step *step)
{
    return show(run, w, VIB_SHOWN_ALL, step);
}

static bool continues_x(vib_run *run, const double *x, const vib_step *step)
{
    return show(run, x, VIB_SHOWN_X, step);
}

static bool continues_reduced(vib_run *run, const double *reduced, double *w)
{
    referee *ref = (referee *)run;
    const vib_problem *problem = &ref->instance->problem;
    vib_meter *meter = &ref->progress.meter;
    const double now = vib_now();
    const int before = problem->n + problem->p;
    const int bounds = problem->bound_count;
    vib_copy(before, reduced, w);
    vib_fill(bounds, 0, w + before);
    vib_copy(problem->m - bounds, reduced + before, w + before + bounds);
    if (!ref->progress.stopped) {
        judge(ref, w, VIB_SHOWN_NO_BOUNDS, NULL, now);
        const bool knows_f = meter->nf > 0 && vib_distance(problem->n, w, meter->last_x) == 0;
        if ((knows_f || ref->progress.stopped) && isfinite(vib_assessed(ref->judged, VIB_PSI))) {
            vib_copy(bounds, ref->judged->point->w + before, w + before);
        }
    }
    meter->off_clock_seconds += vib_now() - now;
    return !ref->progress.stopped;
}

static void record(vib_run *run, const char *name, double value)
{
    referee *ref = (referee *)run;
    if (!name || !*name || strlen(name) >= VIB_RECORDED_NAME_SIZE ||
        !vib_named_set(&ref->pending, name, value) || ref->pending.count > VIB_MOST_RECORDED) {
        disqualify(ref,
                   "a method may record 16 quantities, with names of 1 to 31 bytes, and so not ",
                   name ? name : "NULL");
    }
}

static vib_rng *rng(vib_run *run)
{
    referee *ref = (referee *)run;
    if (!ref->rng) {
        const double stopped_at = vib_clock_stop(run->problem);
        ref->rng = vib_rng_create(run->seed, "method", 1, run->arena);
        vib_clock_restart(run->problem, stopped_at);
    }
    return ref->rng;
}

/* What the method did that voids its answer, or that X does not allow. */
static void check_conduct(referee *ref)
{
    vib_progress *progress = &ref->progress;
    const char *changed = vib_problem_change(&ref->copy);
    if (changed) {
        disqualify(ref, "the method changed the problem's data: problem->", changed);
    } else if (progress->meter.was_refused_jacobian && progress->meter.f_only) {
        disqualify(ref, "the method declares that it uses F alone, but asked for the Jacobian", "");
    } else if (progress->meter.was_refused_jacobian && !progress->stopped) {
        progress->claim =
            vib_run_end(&ref->run, VIB_UNSUPPORTED,
                        "the method needs the Jacobian, which this problem does not give");
    } else if (progress->meter.was_refused_constraints && !progress->stopped) {
        progress->claim = vib_run_end(
            &ref->run, VIB_UNSUPPORTED,
            "the method needs constraint functions, and X is given by its projection alone");
    }
    if (!progress->stopped || progress->verdict != VIB_ERROR) {
        memcpy(progress->note, ref->run.note, VIB_NOTE_SIZE);
    }
}

/* The method has its own arena, which is gone before the final checks need memory. */
static void run_method(referee *ref, const vib_spec *algorithm, double *w)
{
    static const struct vib_referee_calls calls = {continues, continues_x, continues_reduced, record, rng};
    const vib_stopping *rule = ref->rules->stopping;
    const double tol = isfinite(rule->budget) ? 0 : vib_tightest(rule);
    const double most = rule->budget_cost == VIB_ITER ? rule->budget : (double)INFINITY;
    vib_progress *progress = &ref->progress;
    vib_arena *arena = vib_arena_create();
    ref->run = (vib_run){.problem = &ref->copy.problem,
                         .arena = arena,
                         .tol = rule->stop == VIB_PSI ? tol : 0,
                         .max_iter = (int)fmin(most, vib_iteration_limit(rule)),
                         .verdict = VIB_STALLED,
                         .referee = &calls,
                         .stop = vib_stop_of_quantity(rule->stop),
                         .stop_tol = tol,
                         .stop_name = rule->stop_name,
                         .seed = ref->instance->model->run_seed};
    heartbeat(ref, 0);
    progress->meter.began = vib_now();
    checkpoint(ref, w);
    progress->meter.off_clock_seconds = vib_now() - progress->meter.began;
    progress->claim =
        arena ? algorithm->entry->algorithm->solve(&ref->run, algorithm->args, w) : VIB_ERROR;
    if (!arena || (progress->claim != VIB_SOLVED && vib_arena_failed(arena))) {
        progress->claim = vib_run_out_of_memory(&ref->run);
    }
    vib_arena_destroy(arena); /* on the clock, as other libraries' clean-up is */
    progress->meter.seconds = vib_meter_seconds(&progress->meter, vib_now());
    progress->returned = true;
    heartbeat(ref, 0);
    check_model(ref);
    check_conduct(ref);
    if (!progress->stopped && progress->claim != VIB_ERROR && progress->claim != VIB_UNSUPPORTED) {
        (void)exhausts_budget(ref);
    }
    if (progress->ends_at_last) {
        vib_copy(ref->instance->problem.size, ref->judged->given, w);
        return;
    }

    /* A method that showed nothing and moved x alone has no multipliers. */
    const int n = ref->instance->problem.n;
    const double *start = ref->instance->start;
    if (progress->iterates == 0 && vib_distance(n, w, start) > 0 &&
        vib_distance(ref->instance->problem.size - n, w + n, start + n) == 0) {
        progress->shown = VIB_SHOWN_X;
    }
}

static bool equip(referee *ref, const vib_watch *watch, double **w)
{
    const double time_limit = ref->rules->stopping->time_limit;
    if (!ref->arena) {
        return false;
    }
    ref->judged = vib_assessment_create(ref->instance, time_limit, ref->arena);
    ref->traced = ref->rules->observe
                      ? vib_assessment_create(ref->instance, time_limit, ref->arena)
                      : NULL;
    *w = *w ? *w : vib_alloc_reals(ref->arena, ref->instance->problem.size);
    ref->watch = watch;
    return !vib_arena_failed(ref->arena);
}

static void observe_last(referee *ref)
{
    if (ref->traced && ref->progress.observed < ref->progress.iterates) {
        observe(ref);
    }
}

/* Puts in the problem's Lipschitz constant, for parameters that are given by it. */
static bool resolve_l(const referee *ref, vib_spec *algorithm, vib_row *row)
{
    const char *parameter = vib_args_use_l(algorithm->args);
    const double lipschitz = parameter ? vib_problem_lipschitz(&ref->instance->problem) : 0;
    vib_error error;
    if (!parameter) {
        return true;
    }
    if (isnan(lipschitz)) {
        vib_fail(&error, VIB_ERROR_INPUT,
                 "%s needs L, but the problem states no Lipschitz constant and F is not affine",
                 parameter);
    } else if ((algorithm->args = vib_args_at_l(algorithm->entry->info, algorithm->args, lipschitz,
                                                ref->arena, &error))) {
        return true;
    } else {
        vib_fail_within(&error, "with L = %g", lipschitz);
    }
    vib_row_unmeasured(row, VIB_UNSUPPORTED, error.message);
    return false;
}

/* False, with the row filled, if the method could not be started. */
static bool run_on_copy(referee *ref, const vib_spec *algorithm, double *w, vib_row *row)
{
    const vib_problem *problem = &ref->instance->problem;
    const vib_model *model = ref->instance->model;
    const vib_algorithm *method = algorithm->entry->algorithm;
    vib_error error = {.code = VIB_ERROR_MEMORY, .message = "out of memory"};
    vib_meter *meter = &ref->progress.meter;
    vib_arena *arena = vib_arena_create();
    ref->progress.last = *meter = vib_meter_for(problem);
    meter->time_limit = ref->rules->stopping->time_limit;
    meter->f_only = algorithm->entry->f_only;
    meter->last_x = arena ? vib_alloc_reals(arena, problem->n) : NULL;
    const bool ready = arena && vib_problem_duplicate(&ref->copy, problem, meter, arena) &&
                       (!method->prepare || method->prepare(&error));
    if (ready && model->begin_run) {
        model->begin_run(model->data);
    }
    if (ready) {
        run_method(ref, algorithm, w);
    } else {
        vib_row_unmeasured(row, VIB_ERROR, error.message);
    }
    vib_arena_destroy(arena);
    return ready;
}

static bool may_begin(referee *ref, vib_spec *algorithm, vib_row *row)
{
    if (!vib_rule_applies(ref->judged, ref->rules->stopping, row)) {
        return false;
    }
    if (ref->traced) {
        ref->traced->is_noisy = ref->judged->is_noisy;
    }
    return resolve_l(ref, algorithm, row);
}

void vib_referee_run(const vib_instance *instance, const vib_spec *algorithm,
                     const vib_rules *rules, const vib_watch *watch, double *w, vib_row *row)
{
    referee ref = {.instance = instance, .rules = rules, .arena = vib_arena_create(), .progress.step_length = NAN};
    vib_spec resolved = *algorithm;
    if (instance->model->fault) {
        instance->model->fault->code = VIB_OK;
    }
    const bool equipped = equip(&ref, watch, &w);
    if (w) {
        vib_copy(instance->problem.size, instance->start, w);
    }
    if (!equipped) {
        vib_row_unmeasured(row, VIB_ERROR, "out of memory");
    } else if (may_begin(&ref, &resolved, row) && run_on_copy(&ref, &resolved, w, row)) {
        observe_last(&ref);
        checkpoint(&ref, w);
        vib_conclude(ref.judged, rules, &ref.progress, true, w, row);
    }
    vib_arena_destroy(ref.arena);
}

void vib_referee_recover(const vib_instance *instance, const vib_rules *rules,
                         const vib_watch *watch, const vib_progress *progress, double *w,
                         vib_row *row)
{
    referee ref = {
        .instance = instance, .rules = rules, .arena = vib_arena_create(), .progress = *progress};
    if (equip(&ref, watch, &w)) {
        heartbeat(&ref, 0);
        vib_assess(ref.judged, w, progress->shown);
        observe_last(&ref);
        /* If the method had returned, it was the thorough measures that took too long. */
        if (!progress->returned) {
            ref.progress.returned = true;
            checkpoint(&ref, w);
        }
        vib_conclude(ref.judged, rules, progress, !progress->returned, w, row);
    } else {
        vib_row_unmeasured(row, VIB_ERROR, "out of memory");
    }
    vib_arena_destroy(ref.arena);
}
