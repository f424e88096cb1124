/* Lemke's complementary pivoting (Management Science 11, 1965) on the KKT system of an affine F
 * over a polyhedron, which is a linear complementarity problem. An iteration is one pivot. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/newton/linear_mcp.h"
#include "algorithms/pivoting/pivoting.h"
#include "core/kkt/multipliers.h"
#include "core/linear/vector.h"
#include "core/model/run.h"

#include <limits.h>

enum { FROM_RAY, FROM_START };

typedef struct lemke {
    vib_run *run;
    vib_point *origin;
    vib_linear_mcp *mcp; /* at w = 0, so that its step u is w without the bounds' multipliers */
    double *u, *value;
    double *w;
} lemke;

static bool show(void *observer, const double *u)
{
    const lemke *method = observer;
    return vib_run_continues_reduced(method->run, u, method->w);
}

static void read_start(const lemke *method)
{
    const vib_problem *problem = method->run->problem;
    vib_copy(problem->n, method->w, method->u);
    for (int j = problem->n; j < method->mcp->size; j++) {
        method->u[j] = method->w[problem->n + vib_kkt_constraint(problem, j)];
    }
}

/* w from u. The bounds' multipliers take up what is left of F + ∇c λ. */
static void write_answer(const lemke *method)
{
    vib_linear_mcp_move(method->mcp, method->origin->w, method->u, method->w);
    vib_linear_mcp_value(method->mcp, method->u, method->value);
    vib_balance_by_bounds(method->run->problem, method->value, method->w);
}

static vib_status pivot(lemke *method, const vib_args *args)
{
    vib_run *run = method->run;
    const vib_linear_mcp *mcp = method->mcp;
    const vib_pivoting_problem problem = {&mcp->k, mcp->g, mcp->low, mcp->high};
    const vib_pivoting_options options = {
        .start = vib_arg_int(args, "from") == FROM_START ? method->u : NULL,
        .max_pivots = INT_MAX,
        .restarts = vib_arg_int(args, "restarts"),
        .timed = run->problem,
        .observe = show,
        .observer = method};
    read_start(method);
    const vib_pivoting_outcome outcome = vib_pivoting_solve(&problem, &options, method->u).outcome;
    if (outcome == VIB_PIVOTING_STOPPED && vib_ends_at_answer(run->verdict)) {
        return run->verdict;
    }
    write_answer(method);
    switch (outcome) {
    case VIB_PIVOTING_SOLVED:
        return vib_run_continues(run, method->w, NULL)
                   ? vib_run_end(run, VIB_STALLED, "the last basis solves it only to rounding")
                   : run->verdict;
    case VIB_PIVOTING_NO_PATH:
        return vib_run_end(run, VIB_STALLED,
                           "every path ended on a ray or in a loop: if F is monotone, there is "
                           "no solution");
    case VIB_PIVOTING_STOPPED:
        return run->verdict == VIB_MAX_ITER ? VIB_MAX_ITER : VIB_TIME_LIMIT;
    default:
        return vib_run_out_of_memory(run);
    }
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    const vib_problem *problem = run->problem;
    if (!problem->affine || !problem->polyhedral) {
        return vib_run_end(run, VIB_UNSUPPORTED, "pivoting needs an affine F and a polyhedral X");
    }
    lemke method = {.run = run,
                    .origin = vib_point_create(problem, run->arena),
                    .mcp = vib_linear_mcp_create(problem, run->arena),
                    .u = vib_alloc_reals(run->arena, problem->size),
                    .value = vib_alloc_reals(run->arena, problem->size),
                    .w = w};
    if (vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    if (!vib_run_continues(run, w, NULL)) {
        return run->verdict;
    }
    if (!vib_point_evaluate(method.origin, problem) ||
        !vib_linear_mcp_update(method.mcp, method.origin)) {
        return vib_run_end(run, VIB_DOMAIN_ERROR, "the problem is undefined at 0");
    }
    return pivot(&method, args);
}

static const vib_param params[] = {
    {"from", VIB_PARAM_CHOICE, "ray", "ray|start",
     "where the first path begins: on Lemke's ray, whatever the start, or at the start"},
    {"restarts", VIB_PARAM_INT, "200", "[0,inf)",
     "paths from random points, once the others have ended without a solution"},
    {0}};

const vib_algorithm vib_lemke = {
    .info = {"lemke", "Lemke's pivoting method, for an affine F on a polyhedron", params, NULL},
    .solve = solve,
};
