/* A constraint that P does not keep brings its multiplier into the point. F is then replaced by
 * (F + ∇h y + ∇g z, −h, −g), which is monotone if F is. */
#include "algorithms/first_order/driver.h"
#include "core/base/args.h"
#include "core/model/run.h"

#include <float.h>

/* F's slope at the start is measured over this distance, relative to x. */
#define PROBE_LENGTH 1e-6

/* Past this size of x, an undefined F is put down to overflow. */
#define DIVERGED 1e100

/* The adaptive step k exceeds the last by a share of at most excess/k to this power. Above 1 the
 * shares have a finite sum, so the steps converge, and λ·slope ≤ share holds in the limit. Tan, Li
 * and Qin (Comput. Appl. Math. 40, 2021) add such a term; a factor does not depend on F's units. */
#define EXCESS_POWER 1.1

static bool end(vib_first_order *state, vib_status ending)
{
    state->ended = true;
    state->ending = ending;
    return false;
}

bool vib_first_order_stop(vib_first_order *state, vib_status ending, const char *reason)
{
    return end(state, vib_run_end(state->run, ending, "%s", reason));
}

static bool project(vib_first_order *state, double *x)
{
    return (state->constraints ? vib_project_w : vib_project_x)(state->projector, x) ||
           end(state, vib_projector_end(state->projector, state->run));
}

static bool prox(vib_first_order *state, double *x)
{
    return state->constraints ? project(state, x)
                              : vib_prox_x(state->projector, state->step, x) ||
                                    end(state, vib_projector_end(state->projector, state->run));
}

bool vib_first_order_project(vib_first_order *state, double *x)
{
    state->undefined = !vib_all_finite(state->n, x);
    return !state->undefined && project(state, x);
}

bool vib_first_order_prox(vib_first_order *state, const double *from, const double *direction,
                          double *x)
{
    vib_add_scaled(state->n, from, -state->step, direction, state->normal);
    vib_copy(state->n, state->normal, x);
    state->undefined = !vib_all_finite(state->n, x);
    if (state->undefined || !prox(state, x)) {
        return false;
    }
    vib_axpy(state->n, -1, x, state->normal);
    return true;
}

static bool add_constraints(const vib_first_order *state, const vib_sample *sample)
{
    const vib_problem *problem = state->run->problem;
    vib_point *at = state->constraints;
    if (!vib_problem_constraints(problem, sample->x, at->c) ||
        !vib_problem_gradients(problem, sample->x, at->gradients.value)) {
        return false;
    }
    vib_sparse_apply_add(&at->gradients, sample->x + problem->n, sample->f);
    for (int i = 0; i < problem->p + problem->m; i++) {
        sample->f[problem->n + i] = problem->simple[i] ? 0 : -at->c[i];
    }
    return true;
}

bool vib_first_order_evaluate(vib_first_order *state, const vib_sample *sample)
{
    state->undefined = !vib_problem_function(state->run->problem, sample->x, sample->f) ||
                       (state->constraints && !add_constraints(state, sample));
    return !state->undefined;
}

/* F(x) + normal/λ lies in F(x) + ∂g(x), or F(x) + N_X(x), so its norm bounds the natural residual
 * of x. */
bool vib_first_order_step(vib_first_order *state, const double *from, const double *direction,
                          const vib_sample *to)
{
    if (!vib_first_order_prox(state, from, direction, to->x) ||
        !vib_first_order_evaluate(state, to)) {
        return false;
    }
    const double reciprocal = 1 / state->step;
    state->residual = 0;
    for (int i = 0; i < state->n; i++) {
        const double entry = to->f[i] + reciprocal * state->normal[i];
        state->residual += entry * entry;
    }
    return true;
}

double vib_first_order_slope(const vib_first_order *state, const vib_sample *a, const vib_sample *b)
{
    const double distance = vib_distance(state->n, a->x, b->x);
    return distance > 0 ? vib_distance(state->n, a->f, b->f) / distance : 0;
}

void vib_first_order_limit(vib_first_order *state, double share, double slope)
{
    if (state->adaptive) {
        const double growth = 1 + state->excess / pow(state->k + 1, EXCESS_POWER);
        state->next_step = fmin(growth * state->step, share / slope);
    } else {
        state->next_step = state->knows_lipschitz ? state->step : fmin(state->step, share / slope);
    }
}

bool vib_first_order_accept(vib_first_order *state, double share, double slope)
{
    if (state->adaptive || state->knows_lipschitz) {
        vib_first_order_limit(state, share, slope);
        return true;
    }
    state->next_step =
        state->growth > 0 ? state->growth * state->step : state->step / state->shrink;
    return state->step * slope <= share;
}

bool vib_first_order_check(const vib_args *args, vib_error *error)
{
    const double growth = vib_arg_real(args, "growth");
    if (growth > 0 && growth < 1) {
        return vib_fail(error, VIB_ERROR_INPUT, "growth must be at least 1, or 0 for 1/shrink");
    }
    if (growth > 1 && vib_arg_text(args, "grow") && !vib_arg_is_on(args, "grow")) {
        return vib_fail(error, VIB_ERROR_INPUT, "a growth above 1 needs grow=on");
    }
    if (vib_arg_real(args, "first_step") > 0 && vib_arg_real(args, "lipschitz") > 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "first_step and lipschitz both set the first step");
    }
    return true;
}

static const double *answer(const vib_first_order *state)
{
    return state->shown ? state->shown : state->now.x;
}

static bool show(vib_first_order *state)
{
    if (state->residual <= state->best_residual) {
        state->best_residual = state->residual;
        vib_copy(state->run->problem->n, answer(state), state->best);
    }
    return vib_run_continues_x(state->run, answer(state), NULL) || end(state, state->run->verdict);
}

static void advance(vib_first_order *state)
{
    const vib_sample spare = state->previous;
    state->previous = state->now;
    state->now = state->next;
    state->next = spare;
    state->k++;
    vib_run_record(state->run, "step", state->step);
    if (!isnan(state->trial_distance)) {
        vib_run_record(state->run, "trial_distance", state->trial_distance);
    }
    state->last_step = state->step;
    state->step = state->fixed ? state->step : fmin(state->next_step, DBL_MAX);
    show(state);
}

static void shorten(vib_first_order *state)
{
    state->step *= state->shrink;
    if (!state->fixed && state->step > DBL_MIN) {
        return;
    }
    if (vib_norm_max(state->n, state->now.x) > DIVERGED) {
        vib_first_order_stop(state, VIB_STALLED, "the iterates diverge");
    } else if (state->undefined) {
        vib_first_order_stop(state, VIB_DOMAIN_ERROR, "F is undefined where the step leads");
    } else {
        vib_first_order_stop(state, VIB_STALLED, "no step is short enough for F's slope");
    }
}

/* Whether ‖F‖ bounds the natural residual at x_0, as it does in X and without a prox. */
static bool f_bounds_start(const vib_first_order *state)
{
    return state->projects_start && !vib_problem_has_prox(state->run->problem);
}

/* F's slope along a short step, at the cost of one evaluation. Where F is flat, the floor keeps
 * the first step finite. */
static double probe_slope(vib_first_order *state)
{
    const double size = vib_norm(state->n, state->now.f);
    const double scale =
        (size > 0 || f_bounds_start(state) ? size : 1) / fmax(1, vib_norm(state->n, state->now.x));
    state->step = PROBE_LENGTH / scale;
    return vib_first_order_step(state, state->now.x, state->now.f, &state->ahead)
               ? fmax(vib_first_order_slope(state, &state->now, &state->ahead),
                      PROBE_LENGTH * scale)
               : scale;
}

static void read_rule(vib_first_order *state, const vib_args *args)
{
    const double shrink = vib_arg_real(args, "shrink");
    state->fixed = vib_arg_real(args, "step") > 0;
    state->adaptive = vib_arg_int(args, "rule") == VIB_RULE_ADAPTIVE;
    state->knows_lipschitz = vib_arg_real(args, "lipschitz") > 0;
    state->shrink = shrink > 0 ? shrink : 0.5;
    state->growth = vib_arg_is_on(args, "grow") ? vib_arg_real(args, "growth") : 1;
    state->projects_start =
        !vib_arg_text(args, "project_start") || vib_arg_is_on(args, "project_start");
    state->excess = vib_arg_real(args, "excess");
}

static void choose_first_step(vib_first_order *state, const vib_args *args,
                              const vib_first_order_method *method)
{
    const double lipschitz = vib_arg_real(args, "lipschitz");
    const double first = vib_arg_real(args, "first_step");
    const double margin = vib_arg_real(args, "shrink") > 0 ? state->shrink : 1;
    const double step = state->fixed             ? vib_arg_real(args, "step")
                        : first > 0              ? first
                        : method->first_step > 0 ? method->first_step
                        : lipschitz > 0          ? method->share / lipschitz
                                                 : method->share * margin / probe_slope(state);
    state->last_step = state->step = fmin(step, DBL_MAX);
}

static bool allocate(vib_first_order *state, vib_keep keep)
{
    const vib_problem *problem = state->run->problem;
    vib_arena *arena = state->run->arena;
    const bool has_multipliers = keep != VIB_KEEP_ALL && !problem->exact_projection;
    state->n = has_multipliers ? problem->size : problem->n;
    state->constraints = has_multipliers ? vib_point_create(problem, arena) : NULL;
    state->projector = vib_projector_create(problem, keep, arena);
    double **const vectors[] = {&state->previous.x, &state->previous.f, &state->now.x,
                                &state->now.f,      &state->ahead.x,    &state->ahead.f,
                                &state->next.x,     &state->next.f,     &state->memory,
                                &state->base,       &state->normal,     &state->best};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        *vectors[k] = vib_alloc_reals(arena, state->n);
    }
    return !vib_arena_failed(arena) || end(state, vib_run_out_of_memory(state->run));
}

static bool begin(vib_first_order *state, double *w)
{
    const vib_problem *problem = state->run->problem;
    for (int i = 0; i < state->n; i++) {
        state->now.x[i] = i >= problem->n && problem->simple[i - problem->n] ? 0 : w[i];
    }
    if (state->projects_start && !project(state, state->now.x)) {
        return false;
    }
    vib_copy(problem->n, state->now.x, w);
    if (!vib_first_order_evaluate(state, &state->now)) {
        return vib_first_order_stop(state, VIB_DOMAIN_ERROR,
                                    "the problem is undefined at the start");
    }
    vib_copy(state->n, state->now.x, state->memory);
    vib_copy(state->n, state->now.x, state->previous.x);
    vib_copy(state->n, state->now.f, state->previous.f);
    state->residual =
        f_bounds_start(state) ? vib_dot(state->n, state->now.f, state->now.f) : (double)INFINITY;
    return show(state);
}

vib_status vib_first_order_solve(vib_run *run, const vib_args *args,
                                 const vib_first_order_method *method, double *w)
{
    vib_first_order state = {.run = run, .trial_distance = NAN, .best_residual = INFINITY};
    read_rule(&state, args);
    if (!allocate(&state, method->keep) || !begin(&state, w)) {
        return state.ending;
    }
    choose_first_step(&state, args, method);
    while (!state.ended) {
        if (method->iterate(&state, method->data)) {
            advance(&state);
        } else if (vib_run_out_of_time(run)) {
            end(&state, VIB_TIME_LIMIT);
        } else if (!state.ended) {
            shorten(&state);
        }
    }
    vib_copy(run->problem->n, vib_ends_at_answer(state.ending) ? answer(&state) : state.best, w);
    return state.ending;
}
