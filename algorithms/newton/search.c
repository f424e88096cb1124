#include "algorithms/newton/search.h"

#include "algorithms/newton/merit.h"
#include "algorithms/newton/scaling.h"
#include "core/linear/vector.h"

#include <math.h>

#define OVERSHOOT_GAIN 0.1

/* No iterate's merit exceeds that at the start of its attempt by more than this factor. */
#define LARGEST_EXCURSION 1e6

#define RADIUS_GROWTH 10
#define SMALLEST_RADIUS 1e-12
#define LARGEST_RADIUS 1e12

/* Up to this order Lemke's method costs no more than the other steps do. */
enum { SMALL_ORDER = 200 };

#define LEAST_GAIN 1e-4
#define SMALLEST_DAMPING 1e-14
#define LARGEST_DAMPING 1e8
enum { DAMPING_RISE = 4, DAMPING_FALL = 8 };

/* How far to step off a bound at which the problem is undefined, relative to the bound's size. */
#define BOUND_CLEARANCE 1e-2

void vib_search_begin(vib_newton_search *search, vib_strategy strategy)
{
    search->strategy = strategy;
    search->history = (vib_history){.length = search->history.length};
    search->radius = search->first_radius;
    search->unit = 0;
    search->damping = 1;
    search->level = search->merit = search->first_merit = INFINITY;
}

static double merit_of(const vib_newton_search *search, const vib_point *point)
{
    return vib_merit(point, search->descent->problem, search->unit, NULL);
}

bool vib_search_admit(const vib_problem *problem, double *w)
{
    if (!problem->polyhedral || problem->exact_projection || !vib_problem_contains(problem, w)) {
        return false;
    }
    for (int i = problem->n + problem->p; i < problem->size; i++) {
        w[i] = w[i] < 0 ? 0 : w[i];
    }
    return true;
}

/* A projection that fails here only rejects the trial point. */
static bool project_and_evaluate(vib_newton_search *search)
{
    const vib_descent *descent = search->descent;
    if (!(vib_search_admit(descent->problem, descent->trial->w) ||
          vib_project_w(descent->projector, descent->trial->w)) ||
        !vib_newton_evaluate(descent->trial, descent->problem, search->refit ? search->unit : 0)) {
        return false;
    }
    search->trial_merit = search->unit > 0 ? merit_of(search, descent->trial) : (double)INFINITY;
    return true;
}

/* Prices and quantities often have a logarithm or a root at their bound. */
bool vib_search_step_off_bounds(vib_newton_search *search)
{
    const vib_problem *problem = search->descent->problem;
    const double clearance = BOUND_CLEARANCE * fmin(1, 2 * search->merit);
    double *x = search->descent->trial->w;
    bool moved = false;
    for (int j = 0; j < problem->n; j++) {
        const double step =
            clearance * fmin(fmax(1, fabs(x[j])), problem->upper[j] - problem->lower[j]);
        const double inside = vib_clamp(x[j], problem->lower[j] + step, problem->upper[j] - step);
        moved |= inside != x[j];
        x[j] = inside;
    }
    return moved && project_and_evaluate(search);
}

bool vib_search_place(vib_newton_search *search)
{
    return project_and_evaluate(search) || vib_search_step_off_bounds(search);
}

typedef enum move_kind { MOVE_UPHILL, MOVE_DOWNHILL, MOVE_OVERSHOOT } move_kind;

/* By Fᵀ(x⁺ − x) at both ends. If F = ∇f, downhill is Armijo's test on f by the trapezoidal rule. */
static move_kind kind_of_move(const vib_descent *descent)
{
    double slope_before = 0;
    double slope_after = 0;
    for (int i = 0; i < descent->problem->n; i++) {
        const double move = descent->trial->w[i] - descent->current->w[i];
        slope_before += descent->current->f[i] * move;
        slope_after += descent->trial->f[i] * move;
    }
    if (!(slope_before < 0)) {
        return MOVE_UPHILL;
    }
    return slope_after <= -0.5 * slope_before ? MOVE_DOWNHILL : MOVE_OVERSHOOT;
}

static bool try_step(vib_newton_search *search)
{
    const vib_descent *descent = search->descent;
    vib_linear_mcp_move(search->stepper->mcp, descent->current->w, search->stepper->d,
                        descent->trial->w);
    return project_and_evaluate(search) &&
           search->trial_merit <= LARGEST_EXCURSION * search->first_merit &&
           (search->strategy != VIB_STRATEGY_DOWNHILL || kind_of_move(descent) != MOVE_UPHILL);
}

/* Where a nonlinear F levels off, the merit hardly notices an overshoot, which must therefore gain
 * much more. */
static bool lowers_merit(const vib_newton_search *search, double reference)
{
    return search->trial_merit <= OVERSHOOT_GAIN * search->merit ||
           (search->trial_merit <= VIB_PROGRESS * reference &&
            (search->descent->problem->affine || kind_of_move(search->descent) != MOVE_OVERSHOOT));
}

static bool try_newton_step(vib_newton_search *search)
{
    return search->newton && !(search->proximal && vib_josephy_leads(search->stepper->mcp)) &&
           vib_newton_step(search->stepper, sqrt(search->merit / search->first_merit)) &&
           try_step(search) &&
           lowers_merit(search, vib_history_worst(&search->history, search->merit));
}

static bool try_pivoting_step(vib_newton_search *search)
{
    return search->proximal &&
           (search->strategy == VIB_STRATEGY_PIVOTING ||
            search->stepper->mcp->size <= SMALL_ORDER) &&
           !vib_stepper_check_monotone(search->stepper) && vib_pivoting_step(search->stepper) &&
           try_step(search) && lowers_merit(search, search->merit);
}

/* Accepting a move downhill carries the method over plateaus and local minima of the merit. */
static bool is_acceptable(const vib_newton_search *search)
{
    return lowers_merit(search, search->merit) || kind_of_move(search->descent) == MOVE_DOWNHILL;
}

static bool try_proximal_step(vib_newton_search *search)
{
    double radius = search->radius;
    while (search->proximal && radius >= SMALLEST_RADIUS &&
           !vib_run_out_of_time(search->descent->run)) {
        if (!vib_proximal_step(search->stepper, radius)) {
            radius = fmin(1, radius / RADIUS_GROWTH);
        } else if (try_step(search) && is_acceptable(search)) {
            search->descent->step.delta = radius;
            search->radius =
                radius < search->radius ? radius : fmin(LARGEST_RADIUS, RADIUS_GROWTH * radius);
            return true;
        } else {
            radius = vib_shorter_radius(search->stepper, radius);
        }
    }
    return false;
}

/* The rows' scales follow the point, so each step compares merits of its own. */
static bool try_least_squares_step(vib_newton_search *search)
{
    const vib_descent *descent = search->descent;
    const vib_linear_mcp *mcp = search->stepper->mcp;
    if (!search->least_squares) {
        search->least_squares = vib_least_squares_create(mcp, descent->run->arena);
        search->rows = vib_alloc_reals(descent->run->arena, mcp->problem->n);
    }
    if (!search->least_squares || !search->rows) {
        return false;
    }
    vib_weigh_rows(mcp, descent->current->w, search->rows);
    vib_least_squares_update(search->least_squares, search->unit, search->rows);
    const double goal =
        (1 - LEAST_GAIN) * vib_merit(descent->current, mcp->problem, search->unit, search->rows);
    while (search->damping <= LARGEST_DAMPING && !vib_run_out_of_time(descent->run)) {
        if (vib_least_squares_step(search->least_squares, search->damping, search->stepper->d) &&
            try_step(search) &&
            (search->level = vib_merit(descent->trial, mcp->problem, search->unit, search->rows)) <
                goal) {
            search->damping = fmax(SMALLEST_DAMPING, search->damping / DAMPING_FALL);
            return true;
        }
        search->damping *= DAMPING_RISE;
    }
    return false;
}

static bool find_step(vib_newton_search *search, bool newton_is_due)
{
    const vib_descent *descent = search->descent;
    if (!vib_stepper_linearise(search->stepper, descent->current)) {
        vib_copy(descent->problem->size, descent->current->w, descent->trial->w);
        return vib_search_step_off_bounds(search);
    }
    if (search->unit == 0) { /* it stays for the attempt, so that the merits compare */
        search->unit = search->stepper->mcp->unit;
        search->merit = search->first_merit = merit_of(search, descent->current);
    }
    if (search->strategy == VIB_STRATEGY_LEAST_SQUARES) {
        return try_least_squares_step(search);
    }
    return (newton_is_due && try_newton_step(search)) || try_pivoting_step(search) ||
           try_proximal_step(search);
}

bool vib_search_step(vib_newton_search *search, int idle)
{
    if (!find_step(search, idle < search->history.length)) {
        return false;
    }
    if (search->unit > 0) {
        vib_history_add(&search->history, search->merit);
    }
    search->merit = search->trial_merit;
    if (search->strategy != VIB_STRATEGY_LEAST_SQUARES) {
        search->level = search->merit;
    }
    vib_descent_advance(search->descent);
    return true;
}
