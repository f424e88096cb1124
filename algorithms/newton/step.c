#include "algorithms/newton/step.h"

#include "algorithms/newton/scaling.h"
#include "algorithms/pivoting/pivoting.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

#define ACCURATE 1e-10 /* the share of the error that refinement aims to leave */
enum { MOST_REFINEMENTS = 8 };

/* Relative to the weights. It makes a singular, monotone K invertible. */
#define LEAST_SHIFT 1e-12
#define MOST_SHIFT_SHARE 1e-4

/* Shares of the error at d = 0: what a proximal step aims at, and the most that it may leave. */
#define MODEL_ACCURACY 1e-8
#define USEFUL_ACCURACY 0.1
enum { ACTIVE_SET_ROUNDS = 3 };

/* Iteration goes this far below the aim for ‖H‖, so that one step can solve an affine problem.
 * For any other, it leaves a share of the error between these two. */
#define RESIDUAL_MARGIN 0.5
#define SMALLEST_FORCING 1e-11
#define LARGEST_FORCING 0.05

#define LONGEST_FLAT_STEP 5 /* relative to the size of a variable */

enum { PIVOTING_RESTARTS = 200 };

vib_stepper *vib_stepper_create(const vib_problem *problem, vib_stepper_options options,
                                vib_arena *arena)
{
    vib_linear_mcp *mcp = vib_linear_mcp_create(problem, arena);
    if (!mcp) {
        return NULL;
    }
    vib_stepper stepper = {.options = options,
                           .arena = arena,
                           .mcp = mcp,
                           .josephy = vib_josephy_create(problem, options.tol, arena),
                           .d = vib_alloc_reals(arena, mcp->size),
                           .value = vib_alloc_reals(arena, mcp->size),
                           .correction = vib_alloc_reals(arena, mcp->size),
                           .floor = vib_alloc_reals(arena, mcp->size),
                           .tolerance = vib_alloc_reals(arena, mcp->size),
                           .is_free = vib_alloc(arena, mcp->size, sizeof(bool))};
    stepper.direct = vib_direct_create(
        (vib_linear_system){&mcp->k, mcp->shift, stepper.floor, stepper.is_free, problem->n}, NULL,
        options.linear, arena);
    stepper.iterative = vib_iterative_create(mcp, stepper.direct, options.iterative, arena);
    return vib_alloc_copy(arena, &stepper, sizeof stepper);
}

bool vib_stepper_linearise(vib_stepper *stepper, const vib_point *point)
{
    if (!vib_linear_mcp_update(stepper->mcp, point)) {
        return false;
    }
    vib_direct_renew(stepper->direct);
    stepper->point = point;
    stepper->is_equilibrated = false;
    vib_weigh_by_diagonal(stepper->mcp, point);
    return true;
}

static void start_from_zero(const vib_stepper *stepper)
{
    vib_fill(stepper->mcp->size, 0, stepper->d);
    vib_copy(stepper->mcp->size, stepper->mcp->g, stepper->value);
}

static void set_shift(const vib_stepper *stepper, double proximal)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    if (!stepper->options.scaling) {
        vib_fill(mcp->problem->n, mcp->unit, mcp->weight);
        vib_fill(mcp->size - mcp->problem->n, 1 / mcp->unit, mcp->weight + mcp->problem->n);
    }
    for (int j = 0; j < mcp->size; j++) {
        mcp->shift[j] = mcp->weight[j] * (LEAST_SHIFT + (j < mcp->problem->n ? proximal : 0));
    }
}

/* Fixes the unknowns that a scaled gradient step would take past a bound, which drops inactive
 * constraints too, and solves for the others. It leaves `value` out of date. */
static bool active_set_round(const vib_stepper *stepper)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    double *d = stepper->d;
    bool moved = false;
    for (int j = 0; j < mcp->size; j++) {
        const double aim = d[j] - stepper->value[j] / mcp->weight[j];
        const double kept = vib_clamp(aim, mcp->low[j], mcp->high[j]);
        stepper->is_free[j] = kept == aim && mcp->low[j] < mcp->high[j];
        if (!stepper->is_free[j]) {
            moved |= d[j] != kept;
            d[j] = kept;
        }
    }
    if (moved) {
        vib_linear_mcp_value(mcp, stepper->d, stepper->value);
    }
    const double error = vib_linear_mcp_error(mcp, d, stepper->value);
    for (int j = 0; j < mcp->size; j++) {
        stepper->tolerance[j] = fmax(DBL_MIN, ACCURATE * error * sqrt(mcp->weight[j]));
    }
    if (!vib_direct_factorise(stepper->direct) ||
        !vib_direct_solve(stepper->direct, stepper->value, stepper->tolerance, MOST_REFINEMENTS,
                          stepper->correction)) {
        return false;
    }
    vib_axpy(mcp->size, -1, stepper->correction, d);
    return true;
}

static bool solve_iteratively(const vib_stepper *stepper, double share, const double *x)
{
    const vib_iterative_goal goal = {.share = fmax(SMALLEST_FORCING, share),
                                     .residual = RESIDUAL_MARGIN * stepper->aim};
    return vib_iterative_solve(stepper->iterative, goal, x, stepper->d, stepper->value);
}

/* Whether the shift, not K, set the step's length. The active set guessed then has no solution, and
 * its enormous multipliers would never wear off, even where they cancel in Ψ. */
static bool rests_on_shift(const vib_stepper *stepper)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    double square = 0;
    for (int j = 0; j < mcp->size; j++) {
        square += mcp->weight[j] * stepper->d[j] * stepper->d[j];
    }
    return LEAST_SHIFT * sqrt(square) > MOST_SHIFT_SHARE * vib_linear_mcp_error(mcp, NULL, mcp->g);
}

/* A curved constraint whose multiplier has dropped to 0 leaves its variables without curvature, and
 * the step along them without bound. They get a shift that vanishes with their residual. */
static void restore_curvature(const vib_stepper *stepper)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    const int *start = mcp->hessian.start;
    for (int j = 0; j < mcp->problem->n; j++) {
        if (mcp->diagonal[j] == 0 && start[j] < start[j + 1]) {
            const double force =
                vib_clamp(-mcp->g[j], mcp->weight[j] * mcp->low[j], mcp->weight[j] * mcp->high[j]);
            mcp->shift[j] +=
                fabs(force) / (LONGEST_FLAT_STEP * fmax(1, fabs(stepper->point->w[j])));
        }
    }
}

bool vib_newton_step(vib_stepper *stepper, double progress)
{
    const vib_problem *problem = stepper->mcp->problem;
    const bool is_linear = problem->affine && problem->polyhedral;
    start_from_zero(stepper);
    set_shift(stepper, 0);
    if (!problem->polyhedral) {
        restore_curvature(stepper);
    }
    return solve_iteratively(stepper, is_linear ? 0 : fmin(LARGEST_FORCING, progress),
                             stepper->point->w) ||
           (active_set_round(stepper) && !rests_on_shift(stepper));
}

bool vib_stepper_check_monotone(vib_stepper *stepper)
{
    stepper->is_not_monotone =
        stepper->is_not_monotone ||
        !vib_has_monotone_pairs(&stepper->mcp->jacobian, stepper->mcp->scratch);
    return !stepper->is_not_monotone;
}

bool vib_pivoting_step(vib_stepper *stepper)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    start_from_zero(stepper);
    const vib_pivoting_options options = {.start = stepper->d,
                                          .max_pivots = mcp->problem->affine ? 2000 + 20 * mcp->size
                                                                             : 100 + 5 * mcp->size,
                                          .restarts = mcp->problem->affine ? PIVOTING_RESTARTS : 0,
                                          .timed = mcp->problem};
    return vib_pivoting_solve(&(vib_pivoting_problem){&mcp->k, mcp->g, mcp->low, mcp->high},
                              &options, stepper->d)
               .outcome == VIB_PIVOTING_SOLVED;
}

/* The scaled norm of max(1, |x|). */
static double size_of_x(const vib_stepper *stepper)
{
    double square = 0;
    for (int j = 0; j < stepper->mcp->problem->n; j++) {
        const double x = stepper->point->w[j];
        square += stepper->mcp->weight[j] * fmax(1, x * x);
    }
    return sqrt(square);
}

bool vib_proximal_step(vib_stepper *stepper, double radius)
{
    vib_linear_mcp *mcp = stepper->mcp;
    if (!stepper->is_equilibrated) {
        const int n = mcp->problem->n;
        const double force = vib_norm_max(n, stepper->point->f);
        vib_equilibrate(mcp, force > 0 ? force / fmax(1, vib_norm_max(n, stepper->point->w)) : 1);
        set_shift(stepper, 0);
        stepper->is_equilibrated = true;
    }
    const double error = vib_linear_mcp_error(mcp, NULL, mcp->g);
    set_shift(stepper, error / (radius * size_of_x(stepper)));

    start_from_zero(stepper);
    if (solve_iteratively(stepper, MODEL_ACCURACY, NULL)) {
        return true;
    }
    const int rounds = vib_josephy_leads(mcp) ? 0 : ACTIVE_SET_ROUNDS;
    for (int round = 0; round < rounds && active_set_round(stepper); round++) {
        vib_linear_mcp_value(mcp, stepper->d, stepper->value);
        if (vib_linear_mcp_error(mcp, stepper->d, stepper->value) <= MODEL_ACCURACY * error) {
            return true;
        }
    }
    return vib_josephy_solve(stepper->josephy, mcp, stepper->point, stepper->d) <=
           USEFUL_ACCURACY * error;
}

double vib_shorter_radius(const vib_stepper *stepper, double radius)
{
    const vib_linear_mcp *mcp = stepper->mcp;
    double square = 0;
    double gain = 0;
    for (int j = 0; j < mcp->problem->n; j++) {
        square += mcp->weight[j] * stepper->d[j] * stepper->d[j];
        gain -= stepper->point->f[j] * stepper->d[j];
    }
    /* A proximal term equal to the model's curvature along d would halve the step. */
    const double halving =
        vib_linear_mcp_error(mcp, NULL, mcp->g) * square / (fabs(gain) * size_of_x(stepper));
    return halving > 0 ? fmin(radius / 4, halving) : radius / 4;
}
