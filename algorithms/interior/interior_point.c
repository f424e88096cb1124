/* A primal-dual interior-point method for monotone problems, with Mehrotra's predictor and
 * corrector. core/kkt/qp/mehrotra.h has the equations. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/interior/barrier.h"
#include "core/linear/vector.h"
#include "core/model/run.h"

#include <math.h>

#define PROGRESS 0.5 /* the share to which Ψ must fall within `patience` iterations */

enum { START_TRIES = 4 };

typedef struct settings {
    vib_mehrotra_rules rules;
    double mu0, push, defect, primal_reg, restart_growth;
    int patience, restarts;
} settings;

typedef struct interior_point {
    vib_run *run;
    settings set;
    vib_barrier *barrier;
    vib_projector *projector; /* made by the first restart */
    const double *start;
    double *restart; /* the start, projected onto X */
    bool projection_failed;
    double *best, best_psi; /* over all attempts */

    /* Of this attempt. */
    bool common_length;
    double share;     /* of the last step, that the line search left */
    double milestone; /* Ψ when it last made progress */
    int idle;         /* iterations since then */
    double patience;  /* the most of those */
    vib_status ending;
    const char *reason;
} interior_point;

static settings read_settings(const vib_args *args)
{
    return (settings){.rules = {.to_boundary = vib_arg_real(args, "to_boundary"),
                                .power = vib_arg_real(args, "power"),
                                .sigma_min = vib_arg_real(args, "sigma_min"),
                                .corrector = vib_arg_real(args, "corrector"),
                                .dual_reg = vib_arg_real(args, "dual_reg"),
                                .common_length = vib_arg_int(args, "steps") == 1},
                      .mu0 = vib_arg_real(args, "mu0"),
                      .push = vib_arg_real(args, "push"),
                      .defect = vib_arg_real(args, "defect"),
                      .primal_reg = vib_arg_real(args, "primal_reg"),
                      .restart_growth = vib_arg_real(args, "restart_growth"),
                      .patience = vib_arg_int(args, "patience"),
                      .restarts = vib_arg_int(args, "restarts")};
}

static bool give_up(interior_point *method, vib_status ending, const char *reason)
{
    method->ending = ending;
    method->reason = reason;
    return false;
}

/* After a step that the line search cut, σ is at least the share that was lost. */
static bool aim(interior_point *method)
{
    if (!vib_barrier_linearise(method->barrier)) {
        return give_up(method, VIB_DOMAIN_ERROR, "a derivative is undefined");
    }
    vib_mehrotra_rules rules = method->set.rules;
    rules.sigma_min = fmax(rules.sigma_min, 1 - method->share);
    rules.common_length = method->common_length;
    return vib_barrier_aim(method->barrier, method->set.primal_reg, &rules) ||
           give_up(method, VIB_STALLED, "the Newton system is singular");
}

static bool advance(interior_point *method)
{
    method->share = vib_barrier_advance(method->barrier, method->set.defect);
    return method->share > 0 || give_up(method, VIB_STALLED, "the line search failed");
}

static bool watch_progress(interior_point *method)
{
    const vib_point *point = method->barrier->point;
    if (point->psi < method->best_psi) {
        method->best_psi = point->psi;
        vib_copy(method->run->problem->size, point->w, method->best);
    }
    if (point->psi < PROGRESS * method->milestone) {
        method->milestone = point->psi;
        method->idle = 0;
    }
    return method->idle++ < method->patience || give_up(method, VIB_STALLED, "Ψ stopped falling");
}

/* The start projected onto X, where F is defined and no constraint is huge; failing that, the
 * start itself. */
static const double *feasible_start(interior_point *method)
{
    const vib_problem *problem = method->run->problem;
    if (!method->projector) {
        method->projector = vib_projector_create(problem, VIB_KEEP_ALL, method->run->arena);
        vib_copy(problem->n, method->start, method->restart);
        method->projection_failed =
            !method->projector || !vib_project_x(method->projector, method->restart);
    }
    return method->projection_failed ? method->start : method->restart;
}

/* Infeasible interior-point methods converge from a start that is large enough, so each attempt
 * begins further inside than the last. Every other one takes the cautious, common step. Where
 * the problem is undefined that far inside, the push shrinks. */
static bool begin(interior_point *method, int attempt)
{
    const double *x = attempt == 0 ? method->start : feasible_start(method);
    const double growth = pow(method->set.restart_growth, attempt);
    method->common_length = method->set.rules.common_length || attempt % 2 == 1;
    method->share = 1;
    method->patience = (attempt + 1.0) * method->set.patience;
    method->milestone = INFINITY;
    for (int k = 0; k < (attempt == 0 ? 1 : START_TRIES); k++) {
        const double push = method->set.push * (k == 0 ? growth : pow(1e-3, k - 1));
        if (vib_barrier_start(method->barrier, x, push, method->set.mu0 * growth)) {
            return true;
        }
    }
    return false;
}

/* Returns the best point seen. A fault of X explains more than the last attempt's end does. */
static vib_status fail(const interior_point *method, double *w)
{
    vib_copy(method->run->problem->size, method->best, w);
    return method->projector && method->projection_failed
               ? vib_projector_end(method->projector, method->run)
               : vib_run_end(method->run, method->ending, "%s", method->reason);
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    const vib_problem *problem = run->problem;
    interior_point method = {.run = run,
                             .set = read_settings(args),
                             .barrier = vib_barrier_create(problem, run->arena),
                             .start = w,
                             .restart = vib_alloc_reals(run->arena, problem->n),
                             .best = vib_alloc_reals(run->arena, problem->size),
                             .best_psi = INFINITY,
                             .ending = VIB_DOMAIN_ERROR,
                             .reason = "the problem is undefined at the start"};
    if (!method.barrier || vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    vib_copy(problem->size, w, method.best);

    for (int attempt = 0; attempt <= method.set.restarts; attempt++) {
        bool going = begin(&method, attempt);
        while (going) {
            if (!vib_run_continues(run, method.barrier->point->w, NULL)) {
                const vib_point *last = method.barrier->point;
                const bool keep = vib_ends_at_answer(run->verdict) || last->psi <= method.best_psi;
                vib_copy(problem->size, keep ? last->w : method.best, w);
                return run->verdict;
            }
            going = watch_progress(&method) && aim(&method) && advance(&method);
        }
    }
    return fail(&method, w);
}

static const vib_param params[] = {
    {"mu0", VIB_PARAM_REAL, "1", "(0,inf)", "the first μ, in units of ‖F‖∞·max(1, ‖x‖∞)"},
    {"push", VIB_PARAM_REAL, "0.1", "(0,inf)",
     "how far the start moves inside the bounds, relatively"},
    {"to_boundary", VIB_PARAM_REAL, "0.995", "(0,1)",
     "the share of the way to s = 0 or z = 0 that a step may go"},
    {"steps", VIB_PARAM_CHOICE, "separate", "separate|common",
     "one step length for x and another for the multipliers, or one for both"},
    {"power", VIB_PARAM_REAL, "3", "(0,inf)", "σ is the predictor's share of μ to this power"},
    {"sigma_min", VIB_PARAM_REAL, "0.001", "[0,1)", "the least σ"},
    {"corrector", VIB_PARAM_REAL, "1", "[0,1]", "the weight of Mehrotra's second-order term"},
    {"defect", VIB_PARAM_REAL, "0.5", "(0,inf)",
     "the linearisation error that a step may have, relative to its squared length"},
    {"primal_reg", VIB_PARAM_REAL, "1e-12", "(0,inf)", "the proximal weight on x"},
    {"dual_reg", VIB_PARAM_REAL, "1e-14", "(0,inf)", "the proximal weight on the multipliers"},
    {"patience", VIB_PARAM_INT, "30", "[1,inf)",
     "iterations in which Ψ must halve; as many more at each restart"},
    {"restarts", VIB_PARAM_INT, "3", "[0,20]",
     "further attempts, from the start's projection onto X"},
    {"restart_growth", VIB_PARAM_REAL, "30", "[1,1e6]",
     "the factor on mu0 and push at each restart"},
    {0}};

const vib_algorithm vib_interior_point = {
    .info = {"interior-point", "Primal-dual predictor-corrector method for monotone problems",
             params, NULL},
    .solve = solve,
};
