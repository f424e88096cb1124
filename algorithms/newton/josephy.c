#include "algorithms/newton/josephy.h"

#include "core/kkt/qp/quadratic.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <math.h>

/* Relative duality gaps: of the whole problem, of a step, and of a rough first step. */
#define FINAL_GAP 1e-12
#define STEP_GAP 1e-8
#define ROUGH_GAP 1e-3

#define STEP_RESIDUAL 0.01  /* the share of ‖H‖ that a step may leave */
#define RESIDUAL_MARGIN 0.3 /* below the tolerance on ‖H‖ */

enum { SMALL_ORDER = 100 }; /* at which a wasted guess costs next to nothing */

struct vib_josephy {
    const vib_problem *problem;
    vib_arena *arena;
    double residual; /* that a last step aims at */
    double largest;  /* ‖H‖ at any step so far */
    vib_qp *qp;
    double *value;
};

vib_josephy *vib_josephy_create(const vib_problem *problem, double tol, vib_arena *arena)
{
    const vib_josephy josephy = {
        .problem = problem, .arena = arena, .residual = RESIDUAL_MARGIN * sqrt(2 * tol)};
    return vib_alloc_copy(arena, &josephy, sizeof josephy);
}

static bool prepare_programme(vib_josephy *josephy)
{
    if (!josephy->qp) {
        josephy->value = vib_alloc_reals(josephy->arena, josephy->problem->size);
        josephy->qp = vib_qp_create(josephy->problem, true, josephy->arena);
    }
    return josephy->qp != NULL;
}

/* Where every step is this one, the early ones may be rough, as in an inexact Newton method. */
static vib_qp_goal step_goal(vib_josephy *josephy, const vib_linear_mcp *mcp, double residual)
{
    josephy->largest = fmax(josephy->largest, residual);
    const bool rough = !josephy->problem->affine && vib_josephy_leads(mcp);
    return (vib_qp_goal){.gap = rough ? fmax(STEP_GAP, fmin(ROUGH_GAP, residual / josephy->largest))
                                      : STEP_GAP,
                         .residual = fmax(josephy->residual, STEP_RESIDUAL * residual)};
}

double vib_josephy_solve(vib_josephy *josephy, const vib_linear_mcp *mcp, const vib_point *point,
                         double *d)
{
    if (!prepare_programme(josephy) ||
        !vib_problem_constraints(josephy->problem, point->w, josephy->qp->c)) {
        return INFINITY;
    }
    const vib_problem *problem = josephy->problem;
    const int n = problem->n;
    const int rows = problem->p + problem->m;
    vib_qp *qp = josephy->qp;
    vib_sparse_copy_values(&mcp->jacobian, &qp->saddle->jacobian);
    vib_sparse_copy_values(&mcp->hessian, &qp->saddle->hessian);
    vib_sparse_copy_values(&point->gradients, &qp->saddle->gradients);
    vib_copy(n, mcp->shift, qp->saddle->shift);
    vib_copy(n, point->f, qp->q);
    vib_copy(rows, point->w + n, qp->multipliers);
    const vib_qp_goal goal = step_goal(josephy, mcp, sqrt(2 * point->psi));
    vib_qp_follow_path(qp, point->w, &goal);
    vib_copy(n, qp->d, d);
    for (int j = n; j < mcp->size; j++) {
        const int i = vib_kkt_constraint(problem, j);
        d[j] = qp->multipliers[i] - point->w[n + i];
    }
    vib_linear_mcp_value(mcp, d, josephy->value);
    return vib_linear_mcp_error(mcp, d, josephy->value);
}

static bool has_positive_diagonal(const vib_sparse *a)
{
    for (int j = 0; j < a->cols; j++) {
        if (!(vib_sparse_entry(a, j, j) > 0)) {
            return false;
        }
    }
    return true;
}

bool vib_josephy_leads(const vib_linear_mcp *mcp)
{
    return mcp->problem->polyhedral && !mcp->problem->exact_projection && mcp->size > SMALL_ORDER &&
           !has_positive_diagonal(&mcp->jacobian);
}

/* With a positive diagonal in F′, Newton's steps may need no factorisation at all. They keep the
 * problem unless it is a quadratic programme whose projection is as hard as itself. */
bool vib_josephy_suits_whole(const vib_josephy *josephy)
{
    const vib_problem *problem = josephy->problem;
    return problem->affine && problem->polyhedral &&
           problem->size - problem->bound_count > problem->n &&
           (!has_positive_diagonal(&problem->jacobian) ||
            (!problem->exact_projection && vib_is_symmetric(&problem->jacobian)));
}

bool vib_josephy_solve_whole(vib_josephy *josephy, double *w)
{
    const vib_problem *problem = josephy->problem;
    const int n = problem->n;
    vib_fill(n, 0, w);
    if (!prepare_programme(josephy) || !vib_problem_constraints(problem, w, josephy->qp->c) ||
        !vib_problem_offset(problem, josephy->qp->q) ||
        !vib_problem_jacobian(problem, w, josephy->qp->saddle->jacobian.value)) {
        return false;
    }
    vib_qp *qp = josephy->qp;
    vib_fill(n, 0, qp->saddle->shift);
    const double residual = josephy->residual > 0 ? josephy->residual : (double)INFINITY;
    const vib_qp_outcome outcome =
        vib_qp_follow_path(qp, w, &(vib_qp_goal){.gap = FINAL_GAP, .residual = residual});
    vib_copy(n, qp->d, w);
    vib_clip(n, problem->lower, problem->upper, w);
    vib_copy(problem->p + problem->m, qp->multipliers, w + n);
    return (outcome == VIB_QP_SOLVED || outcome == VIB_QP_ROUNDED) &&
           vib_problem_contains(problem, w);
}
