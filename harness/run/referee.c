#include "core/base/args.h"
#include "core/base/machine.h"
#include "core/linear/vector.h"
#include "harness/run/iterates.h"
#include "harness/run/stopping_rule.h"
#include "harness/run/verdict.h"

#include <math.h>
#include <string.h>

/* What the method did that voids its answer, or that X does not allow. */
static void check_conduct(vib_referee *ref)
{
    vib_progress *progress = &ref->progress;
    const char *changed = vib_problem_change(&ref->copy);
    if (changed) {
        vib_referee_disqualify(ref, "the method changed the problem's data: problem->", changed);
    } else if (progress->meter.was_refused_jacobian && progress->meter.f_only) {
        vib_referee_disqualify(
            ref, "the method declares that it uses F alone, but asked for the Jacobian", "");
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
static void run_method(vib_referee *ref, const vib_spec *algorithm, double *w)
{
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
                         .referee = &vib_referee_calls,
                         .stop = vib_stop_of_quantity(rule->stop),
                         .stop_tol = tol,
                         .stop_name = rule->stop_name,
                         .seed = ref->instance->model->run_seed,
                         .start = ref->instance->model->start_number};
    vib_meter_begin(&progress->meter);
    vib_referee_checkpoint(ref, w);
    vib_referee_heartbeat(ref, NAN);
    vib_meter_restart(&progress->meter, progress->meter.began);
    progress->claim =
        arena ? algorithm->entry->algorithm->solve(&ref->run, algorithm->args, w) : VIB_ERROR;
    if (!arena || (progress->claim != VIB_SOLVED && vib_arena_failed(arena))) {
        progress->claim = vib_run_out_of_memory(&ref->run);
    }
    vib_arena_destroy(arena); /* on the clock, as other libraries' clean-up is */
    const double ended = vib_meter_stop(&progress->meter);
    vib_meter_read(&progress->meter, ended);
    progress->returned = true;
    vib_referee_heartbeat(ref, ended);
    vib_referee_check_model(ref);
    check_conduct(ref);
    vib_referee_take_answer(ref, w, ended);

    /* A method that showed nothing and moved x alone has no multipliers. */
    const int n = ref->instance->problem.n;
    const double *start = ref->instance->start;
    if (progress->iterates == 0 && vib_distance(n, w, start) > 0 &&
        vib_distance(ref->instance->problem.size - n, w + n, start + n) == 0) {
        progress->shown = VIB_SHOWN_X;
    }
}

static void allow_measuring(const vib_referee *ref, vib_stage stage)
{
    const double deadline = vib_deadline(ref->rules->stopping, &ref->progress, stage);
    ref->judged->deadline = deadline;
    if (ref->traced) {
        ref->traced->deadline = deadline;
    }
}

static bool equip(vib_referee *ref, const vib_watch *watch, double **w)
{
    const double time_limit = ref->rules->stopping->time_limit;
    if (!ref->arena) {
        return false;
    }
    ref->judged = vib_assessment_create(ref->instance, time_limit, ref->arena);
    ref->traced =
        ref->rules->observe ? vib_assessment_create(ref->instance, time_limit, ref->arena) : NULL;
    *w = *w ? *w : vib_alloc_reals(ref->arena, ref->instance->problem.size);
    ref->watch = watch;
    return !vib_arena_failed(ref->arena);
}

static void observe_last(vib_referee *ref)
{
    if (ref->traced && ref->progress.observed < ref->progress.iterates) {
        vib_referee_observe(ref);
    }
}

/* Puts in the problem's Lipschitz constant, for parameters that are given by it. */
static bool resolve_l(const vib_referee *ref, vib_spec *algorithm, vib_row *row)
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
static bool run_on_copy(vib_referee *ref, const vib_spec *algorithm, double *w, vib_row *row)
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

static bool may_begin(vib_referee *ref, vib_spec *algorithm, vib_row *row)
{
    allow_measuring(ref, VIB_FOR_JUDGING);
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
    vib_referee ref = {.instance = instance,
                       .rules = rules,
                       .arena = vib_arena_create(),
                       .progress = {.began = vib_now(), .step_length = NAN}};
    vib_spec resolved = *algorithm;
    if (instance->model->fault) {
        instance->model->fault->code = VIB_OK;
        *instance->model->fault->message = '\0';
    }
    const bool equipped = equip(&ref, watch, &w);
    if (w) {
        vib_copy(instance->problem.size, instance->start, w);
    }
    if (!equipped) {
        vib_row_unmeasured(row, VIB_ERROR, "out of memory");
    } else if (may_begin(&ref, &resolved, row) && run_on_copy(&ref, &resolved, w, row)) {
        observe_last(&ref);
        vib_referee_checkpoint(&ref, w);
        allow_measuring(&ref, VIB_FOR_MEASURING);
        vib_conclude(ref.judged, rules, &ref.progress, true, w, row);
    }
    vib_arena_destroy(ref.arena);
}

void vib_referee_recover(const vib_instance *instance, const vib_rules *rules,
                         const vib_watch *watch, const vib_progress *progress, double *w,
                         vib_row *row)
{
    vib_referee ref = {.instance = instance,
                       .rules = rules,
                       .arena = vib_arena_create(),
                       .progress = *progress,
                       .is_recovery = true};
    if (equip(&ref, watch, &w)) {
        vib_referee_heartbeat(&ref, vib_now());
        allow_measuring(&ref, VIB_FOR_RECOVERING);
        vib_assess(ref.judged, w, progress->shown);
        observe_last(&ref);
        /* If the method had returned, it was the thorough measures that took too long. */
        if (!progress->returned) {
            ref.progress.returned = true;
            vib_referee_checkpoint(&ref, w);
        }
        vib_conclude(ref.judged, rules, progress, !progress->returned, w, row);
    } else {
        vib_row_unmeasured(row, VIB_ERROR, "out of memory");
    }
    vib_arena_destroy(ref.arena);
}
