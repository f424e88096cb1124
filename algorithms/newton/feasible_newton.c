/* A feasible method that scales. It makes attempts, each a series of the steps in search.c that
 * lasts while it makes progress. After each attempt Algorithm 3.1 takes a few iterations from the
 * best point so far. The next attempt goes on from there, or restarts with another strategy. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/newton/aim.h"
#include "algorithms/newton/merit.h"
#include "algorithms/newton/search.h"
#include "algorithms/trust_region/trust_region.h"
#include "core/base/args.h"
#include "core/linear/vector.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <vibench/random.h>

/* Algorithm 3.1 gets one iteration for this many that an attempt may go without progress. */
enum { IDLE_STEPS_PER_SAFE_STEP = 4 };

/* How far a restart is scattered, relative to the size of each variable. */
#define FIRST_SPREAD 0.02
#define WIDEST_SPREAD 3

/* An attempt goes on from the best point, ahead of a restart, once its Ψ has fallen this far. */
#define MARKED_GAIN 0.25

/* A residual this small beside x is rounding error, which no restart will remove. */
#define ROUNDING 1e-13

/* Soon below this Ψ, F would round to 0 and pass for solved. */
#define NEAR_UNDERFLOW 1e-200

typedef struct feasible_newton {
    vib_descent descent;
    vib_newton_search search;
    const vib_args *args;
    vib_trust_region *safeguard; /* Algorithm 3.1, made when first needed */
    const double *start;
    vib_rng *rng; /* made when first needed */
    int patience, most_restarts, restarts;

    int idle;                  /* steps of this attempt since its last progress */
    double record;             /* its level then */
    double last_move, largest; /* the length of its last step, and of its largest x */
    bool recedes;              /* that step led outwards, and was no shorter than the one before */

    bool in_attempt, is_resumed; /* one is under way; the last one went on from the best point */
    int safe_steps;              /* that Algorithm 3.1 still owes */
    double resumed_psi;          /* where an attempt last went on from the best point */
} feasible_newton;

static void begin_attempt(feasible_newton *method, vib_strategy strategy)
{
    vib_search_begin(&method->search, strategy);
    method->in_attempt = true;
    method->idle = 0;
    method->record = method->last_move = INFINITY;
    method->largest = 0;
}

/* Where F fades with distance the merit falls on the way to infinity, but the steps do not. */
static void watch_progress(feasible_newton *method)
{
    const vib_descent *descent = &method->descent;
    const double size = vib_norm(descent->problem->n, descent->current->w);
    const double move = vib_distance(descent->problem->n, descent->current->w, descent->trial->w);
    method->recedes = size > method->largest && move > VIB_PROGRESS * method->last_move;
    method->largest = fmax(method->largest, size);
    method->last_move = move;
    method->idle++;
    if (method->search.level < VIB_PROGRESS * method->record && !method->recedes) {
        method->record = method->search.level;
        method->idle = 0;
    }
}

/* The first restart is from the start itself. The others shrink it by a random factor, since large
 * arguments make F steep, and scatter it ever more widely. */
static bool draw_start(feasible_newton *method, double *w)
{
    const vib_problem *problem = method->descent.problem;
    vib_copy(problem->size, method->start, w);
    if (method->restarts == 1) {
        return true;
    }
    if (!method->rng && !(method->rng = vib_rng_create(0, "", 0, method->descent.run->arena))) {
        return false;
    }
    const double shrinkage = vib_rng_uniform(method->rng, 0, 1);
    const double spread = fmin(WIDEST_SPREAD, FIRST_SPREAD * pow(2, method->restarts - 2));
    for (int j = 0; j < problem->n; j++) {
        const double centre = vib_clamp(shrinkage * w[j], problem->lower[j], problem->upper[j]);
        const double reach = spread * fmax(1, fabs(centre));
        const double low = fmax(problem->lower[j], centre - reach);
        const double high = fmin(problem->upper[j], centre + reach);
        w[j] =
            low < high && isfinite(high - low) ? vib_rng_uniform(method->rng, low, high) : centre;
    }
    return true;
}

/* True if a restart may help. A monotone problem has no local minima that one would avoid. */
static bool check_restart(feasible_newton *method)
{
    const vib_newton_search *search = &method->search;
    const double residual = sqrt(search->merit) * search->unit / search->stepper->mcp->unit;
    const bool is_rounding =
        residual <= ROUNDING * vib_norm(method->descent.problem->n, method->descent.current->w);
    return method->restarts < method->most_restarts && search->proximal &&
           (method->recedes || !is_rounding) && !vib_stepper_check_monotone(search->stepper);
}

static bool restart(feasible_newton *method)
{
    static const vib_strategy turns[] = {VIB_STRATEGY_LEAST_SQUARES, VIB_STRATEGY_PIVOTING,
                                         VIB_STRATEGY_NEWTON};
    while (method->restarts < method->most_restarts) {
        const int turn = method->restarts++ % (int)(sizeof turns / sizeof *turns);
        begin_attempt(method, turn == 0 && method->recedes ? VIB_STRATEGY_DOWNHILL : turns[turn]);
        if (draw_start(method, method->descent.trial->w) && vib_search_place(&method->search)) {
            vib_descent_advance(&method->descent);
            method->is_resumed = false;
            return true;
        }
    }
    return false;
}

static bool take_own_step(feasible_newton *method)
{
    if (method->idle >= method->patience || !vib_search_step(&method->search, method->idle)) {
        return false;
    }
    watch_progress(method);
    return true;
}

/* Goes on from where Algorithm 3.1 has led. False if that takes no step. */
static bool resume(feasible_newton *method)
{
    vib_descent *descent = &method->descent;
    method->is_resumed = true;
    method->resumed_psi = descent->current->psi;
    begin_attempt(method, VIB_STRATEGY_NEWTON);
    vib_copy(descent->problem->size, descent->current->w, descent->trial->w);
    if (!vib_newton_evaluate(descent->trial, descent->problem, 0)) {
        return false;
    }
    vib_descent_advance(descent);
    return take_own_step(method);
}

/* False if it takes no first step. `is_stuck` says that Algorithm 3.1 can do no more. */
static bool begin_next_attempt(feasible_newton *method, bool is_stuck)
{
    const double psi = method->descent.current->psi;
    if (check_restart(method)) {
        return (!method->is_resumed && !method->recedes &&
                psi < MARKED_GAIN * method->resumed_psi && resume(method)) ||
               restart(method);
    }
    if (method->idle >= method->patience && method->patience < INT_MAX / 2) {
        method->patience *= 2;
    }
    return (!is_stuck || psi < VIB_PROGRESS * method->resumed_psi) && resume(method);
}

/* To Algorithm 3.1, at the best point so far. False if the descent has ended. */
static bool hand_over(feasible_newton *method)
{
    vib_descent *descent = &method->descent;
    method->in_attempt = false;
    method->safe_steps = method->patience / IDLE_STEPS_PER_SAFE_STEP + 1;
    if (descent->best_psi < descent->current->psi) {
        vib_copy(descent->problem->size, descent->best, descent->current->w);
    }
    if (!vib_point_evaluate(descent->current, descent->problem)) {
        return vib_descent_stop(descent, VIB_DOMAIN_ERROR, "F is undefined where it was defined");
    }
    if (!method->safeguard) {
        method->safeguard = vib_trust_region_create(
            descent, (vib_keep)vib_arg_int(method->args, "keep"), method->args);
    }
    if (!method->safeguard) {
        descent->ending = vib_run_out_of_memory(descent->run);
        return false;
    }
    /* The paper's radii are absolute; here they follow the size of the point. */
    const double scale = fmax(1, vib_norm(descent->problem->size, descent->current->w));
    method->safeguard->delta = scale * vib_arg_real(method->args, "delta0");
    method->safeguard->delta_max = fmin(DBL_MAX, scale * vib_arg_real(method->args, "delta_max"));
    return true;
}

static bool iterate(feasible_newton *method)
{
    vib_descent *descent = &method->descent;
    vib_stepper *stepper = method->search.stepper;
    descent->step = (vib_step){NAN, NAN};
    stepper->aim = vib_next_aim(descent->run, descent->current, stepper->aim);
    if (method->recedes && descent->current->psi < NEAR_UNDERFLOW) {
        return vib_descent_stop(descent, VIB_STALLED,
                                "F fades as x grows, with no solution in sight");
    }
    if (method->safe_steps == 0) {
        if (method->in_attempt ? take_own_step(method) : begin_next_attempt(method, false)) {
            return true;
        }
        if (vib_run_out_of_time(descent->run)) {
            return vib_descent_stop(descent, VIB_TIME_LIMIT, "");
        }
        if (!hand_over(method)) {
            return false;
        }
    }
    if (vib_trust_region_iterate(method->safeguard)) {
        method->safe_steps--;
        return true;
    }
    method->safe_steps = 0;
    if (!begin_next_attempt(method, true)) {
        return false;
    }
    descent->run->note[0] = '\0'; /* Algorithm 3.1's ending does not stand */
    return true;
}

/* Where projecting the start would cost as much as solving, Josephy's step on the whole problem is
 * the first iteration. The start is shown as it is, and F is not evaluated there. */
static bool place(feasible_newton *method)
{
    vib_descent *descent = &method->descent;
    vib_run *run = descent->run;
    if (vib_arena_failed(run->arena)) {
        return vib_descent_place(descent, method->start);
    }
    vib_josephy *josephy = method->search.stepper->josephy;
    double *w = descent->current->w;
    if (method->search.proximal && vib_josephy_suits_whole(josephy)) {
        if (!vib_run_continues(run, method->start, NULL)) {
            descent->current = NULL;
            descent->ending = run->verdict;
            return false;
        }
        if (vib_josephy_solve_whole(josephy, w)) {
            return true;
        }
    }
    vib_copy(run->problem->size, method->start, w);
    return vib_search_admit(run->problem, w) || vib_descent_place(descent, method->start);
}

static bool begin(feasible_newton *method)
{
    vib_descent *descent = &method->descent;
    if (!place(method)) {
        return false;
    }
    begin_attempt(method, VIB_STRATEGY_NEWTON);
    if (vib_newton_evaluate(descent->current, descent->problem, 0)) {
        return true;
    }
    vib_copy(descent->problem->size, descent->current->w, descent->trial->w);
    if (!vib_search_step_off_bounds(&method->search)) {
        return vib_descent_stop_at_start(descent);
    }
    vib_descent_advance(descent);
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    if (run->problem->implicit) {
        return vib_run_end(
            run, VIB_UNSUPPORTED,
            "the method needs constraint functions, and X is given by its projection alone");
    }
    const vib_stepper_options options = {
        .linear = {.solver = (vib_linear_solver)vib_arg_int(args, "linear_solver"),
                   .symmetry = vib_arg_is_on(args, "symmetry"),
                   .condense = vib_arg_is_on(args, "condense")},
        .scaling = vib_arg_is_on(args, "scaling"),
        .iterative = {.sweeps = vib_arg_is_on(args, "sweeps"),
                      .krylov = vib_arg_is_on(args, "krylov"),
                      .multigrid = vib_arg_is_on(args, "multigrid")},
        .tol = run->tol};
    feasible_newton method = {
        .descent = vib_descent_inside(run, (vib_keep)vib_arg_int(args, "keep")),
        .search = {.descent = &method.descent,
                   .stepper = vib_stepper_create(run->problem, options, run->arena),
                   .newton = vib_arg_is_on(args, "newton"),
                   .proximal = vib_arg_is_on(args, "proximal"),
                   .refit = vib_arg_is_on(args, "refit"),
                   .first_radius = vib_arg_real(args, "radius"),
                   .history = {.length = vib_arg_int(args, "memory")}},
        .args = args,
        .start = w,
        .patience = vib_arg_int(args, "patience"),
        .most_restarts = vib_arg_int(args, "restarts"),
        .resumed_psi = INFINITY};

    bool going = begin(&method);
    if (going) {
        method.search.stepper->aim = vib_first_aim(run, method.descent.current);
    }
    while (going) {
        going = vib_descent_continues(&method.descent) && iterate(&method);
    }
    return vib_descent_end(&method.descent, w);
}

static const vib_param params[] = {
    {"newton", VIB_PARAM_CHOICE, "on", "on|off", "try the full projected Newton step first"},
    {"proximal", VIB_PARAM_CHOICE, "on", "on|off", "try Josephy's step before Algorithm 3.1's"},
    VIB_MEMORY_PARAM("5"),
    {"patience", VIB_PARAM_INT, "20", "[1,1000000]",
     "iterations without progress that end an attempt; doubles once no restart is left"},
    {"restarts", VIB_PARAM_INT, "30", "[0,1000000]",
     "most attempts from the start again, or from random points around it"},
    {"radius", VIB_PARAM_REAL, "100", "[1e-12,1e12]",
     "first radius of Josephy's step, relative to the size of x"},
    {"refit", VIB_PARAM_CHOICE, "on", "on|off", "refit active multipliers after each projection"},
    {"scaling", VIB_PARAM_CHOICE, "on", "on|off", "weigh the unknowns by the Newton matrix"},
    {"sweeps", VIB_PARAM_CHOICE, "on", "on|off",
     "on a large problem, iterate before factorising; off also turns off the next two"},
    {"krylov", VIB_PARAM_CHOICE, "on", "on|off", "let preconditioned GMRES help slow sweeps"},
    {"multigrid", VIB_PARAM_CHOICE, "on", "on|off",
     "use it where F′ is like a Laplacian, on a box"},
    {"condense", VIB_PARAM_CHOICE, "on", "on|off",
     "eliminate blocks that meet only in a few dense rows"},
    {"symmetry", VIB_PARAM_CHOICE, "on", "on|off",
     "try factors without pivoting: Cholesky, LDLᵀ, or LDU on a symmetric pattern"},
    {"reuse", VIB_PARAM_CHOICE, "on", "on|off", "has no effect; accepted for older studies"},
    {"linear_solver", VIB_PARAM_CHOICE, "auto", "auto|dense|klu|umfpack",
     "the factorisation: chosen by structure, or forced"},
    VIB_KEEP_PARAM,
    VIB_TRUST_REGION_PARAMS("cholesky"),
    {0}};

const vib_algorithm vib_feasible_newton = {
    .info = {"feasible-newton", "Projected Newton steps inside X, with Algorithm 3.1 as safeguard",
             params, vib_trust_region_check},
    .solve = solve,
};
