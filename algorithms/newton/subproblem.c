#include "algorithms/newton/subproblem.h"

#include "core/kkt/qp/quadratic.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <math.h>

#define FINAL_GAP 1e-12 /* the relative duality gap of a whole problem */

#define RESIDUAL_MARGIN 0.3 /* below the tolerance on ‖H‖ */

struct vib_subproblem_solver {
    const vib_problem *problem;
    vib_arena *arena;
    double residual; /* that a last step aims at */
    double largest;  /* ‖H‖ at any step so far */
    vib_qp *qp;
    vib_qp_outcome outcome;
    double *value;
};

vib_subproblem_solver *vib_subproblem_solver_create(const vib_problem *problem, double tol,
                                                    vib_arena *arena)
{
    const vib_subproblem_solver solver = {
        .problem = problem, .arena = arena, .residual = RESIDUAL_MARGIN * sqrt(2 * tol)};
    return vib_alloc_copy(arena, &solver, sizeof solver);
}

static bool prepare_programme(vib_subproblem_solver *solver)
{
    if (!solver->qp) {
        solver->value = vib_alloc_reals(solver->arena, solver->problem->size);
        solver->qp = vib_qp_create(solver->problem, true, solver->arena);
    }
    return solver->qp != NULL;
}

double vib_subproblem_work(vib_subproblem_solver *solver, const vib_sparse *jacobian)
{
    if (!prepare_programme(solver)) {
        return INFINITY;
    }
    vib_sparse_copy_values(jacobian, &solver->qp->saddle->jacobian);
    return vib_saddle_work(solver->qp->saddle);
}

/* The early steps of a nonlinear problem may be rough, as in any inexact Newton method. */
static vib_qp_goal step_goal(vib_subproblem_solver *solver, double residual)
{
    solver->largest = fmax(solver->largest, residual);
    const double roughness =
        solver->problem->affine ? 0 : fmin(VIB_MARKED, residual / solver->largest);
    return (vib_qp_goal){.gap = fmax(VIB_FLOOR, roughness),
                         .residual = fmax(solver->residual, VIB_MARKED * VIB_MARKED * residual)};
}

double vib_subproblem_solve(vib_subproblem_solver *solver, const vib_linear_mcp *mcp,
                            const vib_point *point, double *d)
{
    if (!prepare_programme(solver) ||
        !vib_problem_constraints(solver->problem, point->w, solver->qp->c)) {
        return INFINITY;
    }
    const vib_problem *problem = solver->problem;
    const int n = problem->n;
    const int rows = problem->p + problem->m;
    vib_qp *qp = solver->qp;
    vib_sparse_copy_values(&mcp->jacobian, &qp->saddle->jacobian);
    vib_sparse_copy_values(&mcp->hessian, &qp->saddle->hessian);
    vib_sparse_copy_values(&point->gradients, &qp->saddle->gradients);
    vib_copy(n, mcp->shift, qp->saddle->shift);
    vib_copy(n, point->f, qp->q);
    vib_copy(rows, point->w + n, qp->multipliers);
    const vib_qp_goal goal = step_goal(solver, sqrt(2 * point->psi));
    vib_qp_follow_path(qp, point->w, &goal);
    vib_copy(n, qp->d, d);
    for (int j = n; j < mcp->size; j++) {
        const int i = vib_kkt_constraint(problem, j);
        d[j] = qp->multipliers[i] - point->w[n + i];
    }
    vib_linear_mcp_value(mcp, d, solver->value);
    return vib_linear_mcp_error(mcp, d, solver->value);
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

bool vib_guesses_are_wasted(const vib_linear_mcp *mcp)
{
    return mcp->problem->polyhedral && !mcp->problem->exact_projection &&
           mcp->size > VIB_SMALL_ORDER && !has_positive_diagonal(&mcp->jacobian);
}

/* With a positive diagonal in F′, Newton's steps may need no factorisation at all. They keep the
 * problem unless it is a quadratic programme whose projection is as hard as itself. */
bool vib_suits_whole_step(const vib_problem *problem)
{
    return problem->affine && problem->polyhedral &&
           problem->size - problem->bound_count > problem->n &&
           (!has_positive_diagonal(&problem->jacobian) ||
            (!problem->exact_projection && vib_is_symmetric(&problem->jacobian)));
}

bool vib_subproblem_begin_whole(vib_subproblem_solver *solver, const double *x, const double *f)
{
    const vib_problem *problem = solver->problem;
    if (!prepare_programme(solver)) {
        return false;
    }
    vib_qp *qp = solver->qp;
    double *origin = solver->value;
    vib_fill(problem->n, 0, origin);
    if (x) {
        vib_copy(problem->n, x, origin);
        vib_copy(problem->n, f, qp->q);
    }
    vib_fill(problem->n, 0, qp->saddle->shift);
    vib_fill(problem->p + problem->m, 0, qp->multipliers);
    const double residual = solver->residual > 0 ? solver->residual : (double)INFINITY;
    return vib_problem_constraints(problem, origin, qp->c) &&
           (x || vib_problem_offset(problem, qp->q)) &&
           vib_problem_jacobian(problem, origin, qp->saddle->jacobian.value) &&
           vib_qp_begin_path(qp, origin, &(vib_qp_goal){.gap = FINAL_GAP, .residual = residual});
}

bool vib_subproblem_advance(vib_subproblem_solver *solver, double *error)
{
    solver->outcome = vib_qp_advance_path(solver->qp);
    *error = solver->qp->least_error;
    return solver->outcome == VIB_QP_UNDER_WAY;
}

bool vib_subproblem_end_whole(const vib_subproblem_solver *solver, double *w)
{
    const vib_problem *problem = solver->problem;
    vib_add_scaled(problem->n, solver->value, 1, solver->qp->d, w);
    vib_clip(problem->n, problem->lower, problem->upper, w);
    vib_copy(problem->p + problem->m, solver->qp->multipliers, w + problem->n);
    return (solver->outcome == VIB_QP_SOLVED || solver->outcome == VIB_QP_ROUNDED) &&
           vib_problem_contains(problem, w);
}
