#include "harness/run/iterates.h"

#include "core/base/hash.h"
#include "core/base/machine.h"
#include "core/linear/vector.h"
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

/* A method may move its start, and evaluate F this often to choose a first step, before it shows
 * it. */
enum { MOST_PROBES = 3 };

/* Once it has taken this share of the time limit and a second, it has only what is known anyway.
 */
#define TRACING_SHARE 0.2

/* With some grace, since a run that returns by itself has a row with numbers. */
void vib_referee_heartbeat(const vib_referee *ref, double refereeing_since)
{
    const vib_stopping *rule = ref->rules->stopping;
    if (!ref->watch) {
        return;
    }
    const double now = isnan(refereeing_since) ? vib_now() : refereeing_since;
    const double own =
        fmax(0, rule->time_limit - ref->progress.last.seconds) + 1 + 0.1 * rule->time_limit;
    const double left = vib_deadline(rule, &ref->progress,
                                     ref->is_recovery ? VIB_FOR_RECOVERING : VIB_FOR_RETURNING) -
                        now;
    ref->watch->heartbeat(ref->watch->watcher,
                          ref->is_recovery          ? fmax(left, 0) + 1
                          : isnan(refereeing_since) ? fmin(own, left)
                                                    : left,
                          refereeing_since);
}

void vib_referee_checkpoint(const vib_referee *ref, const double *w)
{
    const vib_problem *problem = &ref->instance->problem;
    if (ref->watch) {
        ref->watch->checkpoint(ref->watch->watcher, &ref->progress, w,
                               ref->progress.shown == VIB_SHOWN_X ? problem->n : problem->size);
    }
}

static void stop(vib_referee *ref, vib_status verdict)
{
    ref->progress.stopped = true;
    ref->run.verdict = ref->progress.verdict = verdict;
}

void vib_referee_disqualify(vib_referee *ref, const char *cause, const char *detail)
{
    (void)snprintf(ref->progress.note, VIB_NOTE_SIZE, "%s%.*s", cause,
                   VIB_NOTE_SIZE - 1 - (int)strlen(cause), detail);
    stop(ref, VIB_ERROR);
}

void vib_referee_check_model(vib_referee *ref)
{
    const vib_error *fault = ref->instance->model->fault;
    if (fault && fault->code != VIB_OK) {
        vib_referee_disqualify(ref, "", fault->message);
    }
}

static bool has_time_to_trace(const vib_referee *ref)
{
    return ref->tracing_seconds < TRACING_SHARE * ref->rules->stopping->time_limit + 1;
}

static bool is_traced(const vib_referee *ref, vib_measure measure)
{
    const vib_problem *problem = &ref->instance->problem;
    const int size = problem->size + vib_sparse_count(&problem->jacobian) +
                     vib_sparse_count(&problem->gradients);
    return has_time_to_trace(ref) &&
           (size <= SMALL_PROBLEM || measure == ref->rules->stopping->stop ||
            !vib_measure_needs_solver(problem, measure)) &&
           (measure != VIB_ERROR_ESTIMATE || ref->rules->estimates_error);
}

void vib_referee_observe(vib_referee *ref)
{
    vib_progress *progress = &ref->progress;
    const vib_stopping *rule = ref->rules->stopping;
    vib_error *fault = ref->instance->model->fault;
    const vib_error before = fault ? *fault : (vib_error){0};
    const double began = vib_now();
    vib_values values;
    vib_assess(ref->traced, ref->judged->given, progress->shown);
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        values.of[each] = vib_is_cost(each) ? vib_spent(&progress->last, each)
                          : each == rule->stop && !isfinite(rule->budget)
                              ? vib_assessed(ref->judged, each)
                          : is_traced(ref, each) ? vib_assessed(ref->traced, each)
                                                 : (double)NAN;
    }
    values.of[VIB_STEP_LENGTH] = progress->step_length;
    values.of[VIB_T] = progress->step.t;
    values.of[VIB_DELTA] = progress->step.delta;
    vib_gather_named(ref->traced, has_time_to_trace(ref), progress, &values.named);
    if (fault) {
        *fault = before; /* a row must not depend on whether it is traced */
    }
    const vib_iterate iterate = vib_iterate_of(&values, ref->traced->point->w);
    ref->rules->observe(ref->rules->observer, &iterate);
    ref->tracing_seconds += vib_now() - began;
    progress->observed = progress->iterates;
    ref->next_observed =
        ref->rules->thins && iterate.iter >= DENSE_ITERATES ? TRACE_SPACING * iterate.iter : 0;
}

/* The run then ends at the iterate before, or at the start. Returns whether it does. */
static bool end_if_over_budget(vib_referee *ref)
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

static void take_iterate(vib_referee *ref, const double *w, vib_shown shown, const vib_step *step)
{
    vib_progress *progress = &ref->progress;
    const bool is_first = progress->iterates++ == 0;
    progress->shown = shown;
    progress->step = step && !is_first ? *step : (vib_step){NAN, NAN};
    progress->step_length =
        is_first ? (double)NAN : vib_distance(ref->instance->problem.n, w, ref->judged->given);
    progress->last = progress->meter;
    progress->first_seconds =
        progress->iterates <= 2 ? progress->last.seconds : progress->first_seconds;
    if (isfinite(progress->step.t)) {
        progress->t_sum += progress->step.t;
        progress->t_count++;
    }
    if (ref->pending.count > 0) {
        progress->recorded = ref->pending;
        vib_fill(ref->pending.count, NAN, ref->pending.values);
    }
    vib_assess(ref->judged, w, shown);
    if (is_first && vib_ending_of(ref->rules->stopping) != VIB_AT_A_SOLUTION) {
        progress->began_late = progress->last.nf + fmax(progress->last.samples, 0) > MOST_PROBES &&
                               !vib_is_start(ref->judged);
    }
}

static uint64_t hash_of_x(const vib_referee *ref, const double *x)
{
    return vib_hash_bytes(VIB_HASH_START, x, (size_t)ref->instance->problem.n * sizeof *x);
}

static void judge(vib_referee *ref, const double *w, vib_shown shown, const vib_step *step,
                  double now)
{
    vib_progress *progress = &ref->progress;
    const vib_stopping *rule = ref->rules->stopping;
    vib_referee_heartbeat(ref, now);
    progress->meter.iter = progress->iterates;
    vib_meter_read(&progress->meter, now);
    if (!end_if_over_budget(ref)) {
        take_iterate(ref, w, shown, step);
        const vib_status verdict = vib_apply_rule(ref->judged, rule, progress);
        if (verdict != VIB_STATUS_COUNT) {
            stop(ref, verdict);
            progress->ends_at_last = isfinite(rule->budget);
        }
        if (ref->traced && progress->iterates - 1 >= ref->next_observed) {
            vib_referee_observe(ref);
        }
    }
    if (progress->ends_at_last) {
        progress->last_shown = hash_of_x(ref, w);
    }
    vib_referee_check_model(ref);
    vib_referee_checkpoint(ref, ref->judged->given);
    vib_referee_heartbeat(ref, NAN);
}

void vib_referee_take_answer(vib_referee *ref, double *w, double now)
{
    vib_progress *progress = &ref->progress;
    const vib_stopping *rule = ref->rules->stopping;
    const vib_problem *problem = &ref->instance->problem;
    progress->returned_another = progress->ends_at_last &&
                                 hash_of_x(ref, w) != progress->last_shown &&
                                 vib_distance(problem->n, w, ref->judged->given) > 0;
    if (!progress->stopped && progress->claim != VIB_ERROR && progress->claim != VIB_UNSUPPORTED &&
        !end_if_over_budget(ref) && progress->iterates > 0) {
        const double step = vib_distance(problem->n, w, ref->judged->given);
        const bool counts = isfinite(rule->budget)
                                ? rule->budget_cost == VIB_ITER
                                : rule->stop == VIB_STEP_LENGTH && step <= vib_tightest(rule);
        if (step > 0 && counts) {
            judge(ref, w, progress->shown, NULL, now);
            vib_referee_heartbeat(ref, now);
        }
    }
    if (progress->ends_at_last) {
        vib_copy(problem->size, ref->judged->given, w);
    }
}

static bool show(vib_run *run, const double *w, vib_shown shown, const vib_step *step)
{
    vib_referee *ref = (vib_referee *)run;
    if (!ref->progress.stopped) {
        const double now = vib_meter_stop(&ref->progress.meter);
        judge(ref, w, shown, step, now);
        vib_meter_restart(&ref->progress.meter, now);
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
    vib_referee *ref = (vib_referee *)run;
    const vib_problem *problem = &ref->instance->problem;
    vib_meter *meter = &ref->progress.meter;
    const double now = vib_meter_stop(meter);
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
    vib_meter_restart(meter, now);
    return !ref->progress.stopped;
}

static void record(vib_run *run, const char *name, double value)
{
    vib_referee *ref = (vib_referee *)run;
    if (!name || !*name || strlen(name) >= VIB_RECORDED_NAME_SIZE ||
        !vib_named_set(&ref->pending, name, value) || ref->pending.count > VIB_MOST_RECORDED) {
        vib_referee_disqualify(
            ref, "a method may record 16 quantities, with names of 1 to 31 bytes, and so not ",
            name ? name : "NULL");
    }
}

static vib_rng *rng(vib_run *run)
{
    vib_referee *ref = (vib_referee *)run;
    if (!ref->rng) {
        const double stopped_at = vib_clock_stop(run->problem);
        ref->rng = vib_rng_create(run->seed, "method", 1, run->arena);
        vib_clock_restart(run->problem, stopped_at);
    }
    return ref->rng;
}

const struct vib_referee_calls vib_referee_calls = {continues, continues_x, continues_reduced,
                                                    record, rng};
