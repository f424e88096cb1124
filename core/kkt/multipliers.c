/* The multipliers are those of projecting x − F(x) onto X linearised at x. If that moves x by d,
 * then L = −d and min(−g_i, z_i) ≤ |∇g_iᵀd|. */
#include "core/kkt/multipliers.h"

#include "core/linear/structure.h"
#include "core/linear/vector.h"

void vib_balance_by_bounds(const vib_problem *problem, const double *force, double *w)
{
    double *z = w + problem->n + problem->p;
    for (int b = 0; b < problem->bound_count; b++) {
        const int j = problem->bound_variable[b];
        z[b] = vib_larger(0, b < problem->lower_count ? force[j] : -force[j]);
    }
}

bool vib_point_fit_bound_multipliers(vib_point *point, const vib_problem *problem)
{
    vib_fill(problem->bound_count, 0, point->w + problem->n + problem->p);
    vib_sparse_apply(&point->gradients, point->w + problem->n, point->residual);
    vib_axpy(problem->n, 1, point->f, point->residual);
    vib_balance_by_bounds(problem, point->residual, point->w);
    return vib_point_update(point, problem);
}

bool vib_point_fit_multipliers(vib_point *point, const vib_problem *problem, vib_qp *qp)
{
    const int rows = problem->p + problem->m;
    if (rows == problem->bound_count) {
        return vib_point_fit_bound_multipliers(point, problem);
    }
    vib_copy(problem->n, point->f, qp->q);
    vib_copy(rows, point->c, qp->c);
    vib_sparse_copy_values(&point->gradients, &qp->saddle->gradients);
    const vib_qp_outcome outcome = vib_qp_solve(qp, point->w);
    if (outcome != VIB_QP_SOLVED && outcome != VIB_QP_SOLVED_AT_ZERO) {
        vib_fill(rows, 0, qp->multipliers);
    }
    vib_copy(rows, qp->multipliers, point->w + problem->n);
    return vib_point_update(point, problem);
}
