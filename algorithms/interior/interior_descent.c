/* An interior-point method for a local minimum of an objective, which need not be convex. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/interior/filter.h"
#include "core/kkt/minimum.h"
#include "core/linear/column.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

#define STEEPEST 100 /* f and each constraint are scaled down to this slope */
#define CENTRED 10   /* μ falls once the barrier problem's residuals are this many μ */
#define MU_SHARE 0.2
#define MU_POWER 1.5
#define LEAST_MU 1e-30
#define USUAL_TOL 1e-10 /* on Ψ, where the run stops on another measure */
#define TINY_STEP 1e-14
#define RUNAWAY 1e10 /* multipliers, as dependent equalities leave them, whose rounding hides F */

/* After a saddle point: the barrier's share of the fall in f, and the largest μ and push. */
#define BARRIER_SHARE 1e-3
#define NEARBY 1e-4

#define RESTORED 0.5      /* the share of θ at which restoration may end */
#define RESTORING_MU 1e-3 /* as a share of the squared violation */
#define PROGRESS 0.999    /* the share to which it must fall within PATIENCE steps */

enum { PATIENCE = 30, MOST_SETBACKS = 8, MOST_ESCAPES = 50 };

typedef struct interior_descent {
    vib_run *run;
    vib_filter filter;
    double *start, *lower; /* n */
    bool met_feasible;
    double left_theta; /* where restoration began */
    double milestone;  /* its squared violation when that last made progress */
    int idle;          /* steps since then */
    int setbacks, escapes;
    vib_status ending;
} interior_descent;

static bool give_up(interior_descent *method, vib_status ending, const char *reason)
{
    method->ending = vib_run_end(method->run, ending, "%s", reason);
    return false;
}

static void scale_rows(const vib_filter *filter)
{
    const vib_problem *problem = filter->barrier->problem;
    for (int i = 0; i < problem->p + problem->m; i++) {
        const double slope = vib_column_norm_max(&filter->barrier->point->gradients, i);
        filter->row_scale[i] = vib_is_bound(problem, i) ? 0 : STEEPEST / fmax(STEEPEST, slope);
    }
}

/* `largest_mu` is in the objective's own unit. */
static bool begin(interior_descent *method, const double *x, double push, double mu,
                  double largest_mu)
{
    vib_filter *filter = &method->filter;
    vib_barrier *barrier = filter->barrier;
    const vib_problem *problem = barrier->problem;
    const vib_point *point = barrier->point;
    if (!vib_barrier_start(barrier, x, push, mu)) {
        return give_up(method, VIB_DOMAIN_ERROR, "the problem is undefined at the start");
    }
    vib_filter_meet_definitions(filter, barrier->point);
    scale_rows(filter);
    for (int i = 0; i < problem->p + problem->m; i++) {
        if (!vib_is_bound(problem, i)) {
            barrier->path.s[i] =
                i < problem->p ? 0 : fmax(-point->c[i], push / filter->row_scale[i]);
        }
    }
    filter->unit = fmax(1, vib_norm_max(problem->n, point->f) / STEEPEST);
    filter->mu = fmin(mu, largest_mu / filter->unit);
    filter->shift = filter->restoring_mu = 0;
    filter->entry_count = 0;
    filter->first_theta = fmax(1, vib_filter_merits(filter, point, 0).theta);
    vib_filter_reset_multipliers(filter);
    return true;
}

/* The barrier problem's largest residual, with L and s∘z relative to large multipliers. */
static double barrier_error(const vib_filter *filter)
{
    const vib_barrier *barrier = filter->barrier;
    const vib_problem *problem = barrier->problem;
    const int rows = problem->p + problem->m;
    const double *z = barrier->point->w + problem->n;
    double dual = vib_norm_max(problem->n, barrier->point->residual);
    double primal = 0;
    double mean = 0;
    for (int i = 0; i < rows; i++) {
        const double s = barrier->path.s[i];
        primal = fmax(primal, filter->row_scale[i] * fabs(barrier->point->c[i] + s));
        mean += fabs(z[i]) / rows;
        if (vib_filter_has_slack(filter, i)) {
            dual = fmax(dual, fabs(s * z[i] - filter->mu * filter->unit));
        }
    }
    return fmax(primal, dual / fmax(filter->unit, mean / STEEPEST));
}

static void lower_mu(vib_filter *filter)
{
    filter->mu = fmax(LEAST_MU, fmin(MU_SHARE * filter->mu, pow(filter->mu, MU_POWER)));
    filter->entry_count = 0;
}

static bool begin_restoring(interior_descent *method)
{
    vib_filter *filter = &method->filter;
    const vib_merits merits = vib_filter_merits(filter, filter->barrier->point, 0);
    vib_filter_add(filter, merits);
    method->left_theta = merits.theta;
    method->milestone = INFINITY;
    filter->shift = 0;
    filter->restoring_mu = RESTORING_MU * merits.square;
    vib_filter_reset_multipliers(filter);
    return true;
}

/* One step that reduces the violation alone. It goes on until the filter accepts the point. */
static bool restore(interior_descent *method)
{
    vib_filter *filter = &method->filter;
    const vib_barrier *barrier = filter->barrier;
    const bool aimed = vib_filter_aim(filter);
    const double fall = aimed ? -vib_filter_slope(filter) : 0;
    const bool moved = aimed && vib_filter_advance(filter);
    const double mu = filter->restoring_mu;
    filter->restoring_mu = 0;
    const vib_merits merits = vib_filter_merits(filter, barrier->point, 0);
    const bool feasible = vib_point_is_feasible(barrier->point, barrier->problem);
    if (feasible ||
        (merits.theta <= RESTORED * method->left_theta && vib_filter_accepts(filter, merits))) {
        filter->entry_count = feasible ? 0 : filter->entry_count;
        filter->shift = 0;
        vib_filter_reset_multipliers(filter);
        return true;
    }
    if (merits.square < PROGRESS * method->milestone) {
        method->milestone = merits.square;
        method->idle = 0;
    }
    const bool centred = !moved || fall <= mu * (1 + barrier->path.pairs);
    filter->restoring_mu = fmin(centred ? MU_SHARE * mu : mu, RESTORING_MU * merits.square);
    return ++method->idle < PATIENCE || give_up(method, aimed ? VIB_STATIONARY : VIB_STALLED,
                                                "the constraints' violation has stopped falling");
}

static bool descend(interior_descent *method)
{
    vib_filter *filter = &method->filter;
    const vib_barrier *barrier = filter->barrier;
    const vib_problem *problem = barrier->problem;
    while (filter->mu > LEAST_MU && barrier_error(filter) <= CENTRED * filter->mu) {
        lower_mu(filter);
    }
    const double psi = barrier->point->psi;
    if (vib_filter_aim(filter) && vib_filter_advance(filter) &&
        (barrier->point->psi < 0.9 * psi ||
         vib_relative_length(problem->n, barrier->path.dw, barrier->point->w) > TINY_STEP)) {
        return true;
    }
    if (vib_point_is_feasible(barrier->point, problem)) {
        lower_mu(filter);
        if (vib_norm_max(problem->p, barrier->point->w + problem->n) > RUNAWAY * filter->unit) {
            vib_filter_reset_multipliers(filter);
        }
        return ++method->setbacks < MOST_SETBACKS ||
               give_up(method, VIB_STALLED, "no step improves the objective");
    }
    return begin_restoring(method);
}

/* Far out, rounding hides whether constraints contradict each other. So unless a point of X was met
 * on the way, restoration looks for one from the start. */
static bool end_divergence(interior_descent *method)
{
    const vib_filter *filter = &method->filter;
    if (method->met_feasible) {
        return vib_point_is_feasible(filter->barrier->point, filter->barrier->problem)
                   ? give_up(method, VIB_STALLED, VIB_UNBOUNDED)
                   : begin_restoring(method);
    }
    const bool began =
        begin(method, method->start, NEARBY, NEARBY, INFINITY) && begin_restoring(method);
    method->left_theta = 0;
    return began;
}

static bool step(interior_descent *method)
{
    vib_filter *filter = &method->filter;
    const vib_problem *problem = filter->barrier->problem;
    const double *x = filter->barrier->point->w;
    method->met_feasible = method->met_feasible || vib_infeasibility(problem, x) <= VIB_FEASIBLE;
    if (filter->restoring_mu == 0 &&
        vib_has_diverged(problem->n, x, vib_minimised(problem, filter->sense, x))) {
        return end_divergence(method);
    }
    if (!vib_barrier_linearise(filter->barrier)) {
        return give_up(method, VIB_DOMAIN_ERROR, "a derivative is undefined");
    }
    return filter->restoring_mu > 0 ? restore(method) : descend(method);
}

/* The referee would end the run at any solution of the VI, so the step goes on past one that is no
 * minimum. */
static bool leave_saddle_point(interior_descent *method)
{
    const vib_barrier *barrier = method->filter.barrier;
    const double tol = method->run->tol > 0 ? method->run->tol : USUAL_TOL;
    bool defined = true;
    while (defined && barrier->point->psi <= tol && method->escapes < MOST_ESCAPES) {
        const double fall = vib_find_lower_point(barrier->problem, barrier->point, method->lower);
        const double mu = BARRIER_SHARE * fall / (1 + barrier->path.pairs);
        if (fall == 0) {
            break;
        }
        method->escapes++;
        defined = begin(method, method->lower, fmin(mu, NEARBY), NEARBY, mu);
    }
    return defined;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    const vib_problem *problem = run->problem;
    vib_barrier *barrier = vib_barrier_create(problem, run->arena);
    interior_descent method = {
        .run = run,
        .filter = {.barrier = barrier,
                   .sense = vib_objective_sense(problem, w),
                   .row_scale = vib_alloc_reals(run->arena, problem->p + problem->m),
                   .uses = vib_alloc_ints(run->arena, problem->n),
                   .gap = vib_alloc_reals(run->arena, problem->p + problem->m)},
        .start = vib_keep_reals(problem->n, w, run->arena),
        .lower = vib_alloc_reals(run->arena, problem->n)};
    if (!barrier || vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    for (int k = 0; k < vib_sparse_count(&problem->gradients); k++) {
        method.filter.uses[problem->gradients.row[k]]++;
    }
    if (!begin(&method, w, vib_arg_real(args, "push"), vib_arg_real(args, "mu0"), INFINITY)) {
        return method.ending;
    }
    if (method.filter.sense == 0 && !vib_seeks_feasibility(problem, barrier->point->f)) {
        return vib_run_end(run, VIB_UNSUPPORTED, "F is not the gradient of an objective");
    }
    while (leave_saddle_point(&method)) {
        vib_copy(problem->size, barrier->point->w, w);
        if (!vib_run_continues(run, w, NULL)) {
            return run->verdict;
        }
        if (!step(&method)) {
            break;
        }
    }
    return method.ending;
}

static const vib_param params[] = {
    {"mu0", VIB_PARAM_REAL, "0.1", "(0,1)", "the first μ, in units of max(1, ‖F‖∞/100)"},
    {"push", VIB_PARAM_REAL, "0.01", "(0,inf)",
     "how far the start moves inside the bounds, relatively"},
    {0}};

const vib_algorithm vib_interior_descent = {
    .info = {"interior-descent",
             "Interior-point method with a filter line search, for a local optimum of an objective",
             params, NULL},
    .solve = solve,
};
