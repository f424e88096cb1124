/* Solving a saddle-point system with the factors of its neighbour. */
#include "core/kkt/saddle_parts.h"

#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

#define ACCURATE 1e-14 /* the relative residual that vib_saddle_solve aims at */

/* `solution` may be `right_side`. The matrix has the constraints' rows negated. */
static bool substitute(void *data, const double *right_side, double *solution)
{
    const vib_saddle *saddle = data;
    const vib_problem *problem = saddle->parts->problem;
    const vib_sparse *g = &saddle->gradients;
    const int n = problem->n;
    const int p = problem->p;
    const int after_bounds = p + problem->bound_count;
    double *folded = saddle->parts->folded;
    vib_copy(n, right_side, folded);
    for (int j = n; j < saddle->parts->matrix.k.cols; j++) {
        folded[j] = saddle->parts->is_kept[j] ? -right_side[n + vib_kkt_constraint(problem, j)] : 0;
    }
    for (int i = p; i < after_bounds; i++) {
        solution[n + i] = right_side[n + i] / saddle->weight[i];
        folded[problem->bound_variable[i - p]] += g->value[g->start[i]] * solution[n + i];
    }
    if (!vib_direct_substitute(saddle->parts->direct, folded)) {
        return false;
    }
    vib_copy(n, folded, solution);
    for (int i = 0; i < g->cols; i++) {
        if (vib_is_bound(problem, i)) {
            const double dx = folded[problem->bound_variable[i - p]];
            solution[n + i] = g->value[g->start[i]] * dx / saddle->weight[i] - solution[n + i];
        } else {
            solution[n + i] = folded[vib_kkt_place(problem, i)];
        }
    }
    return true;
}

void vib_saddle_apply_block(const vib_saddle *saddle, const double *x, double *y)
{
    vib_multiply(saddle->hessian.cols, saddle->shift, x, y);
    if (vib_sparse_count(&saddle->hessian) > 0) {
        vib_sparse_apply_add(&saddle->hessian, x, y);
    }
    if (saddle->parts->with_jacobian) {
        vib_sparse_apply_add(&saddle->jacobian, x, y);
    }
}

/* b comes last, or huge terms that cancel would absorb it. */
static void find_excess(void *data, const double *x, const double *b, double *y)
{
    const vib_saddle *saddle = data;
    const vib_sparse *g = &saddle->gradients;
    const int n = g->rows;
    vib_saddle_apply_block(saddle, x, y);
    for (int i = 0; i < g->cols; i++) {
        y[n + i] = 0;
        if (isfinite(saddle->weight[i])) {
            const double dy = x[n + i];
            double sum = -saddle->weight[i] * dy;
            for (int k = g->start[i]; k < g->start[i + 1]; k++) {
                sum += g->value[k] * x[g->row[k]];
                y[g->row[k]] += g->value[k] * dy;
            }
            y[n + i] = sum - (b ? b[n + i] : 0);
        }
    }
    if (b) {
        vib_axpy(n, -1, b, y);
    }
}

vib_unfolded vib_saddle_unfolded(vib_saddle *saddle)
{
    return (vib_unfolded){saddle->parts->problem->size, find_excess, substitute, saddle};
}

bool vib_saddle_solve_within(vib_saddle *saddle, const double *right_side, const double *tolerance,
                             int refinements, double *solution)
{
    return saddle->parts->direct &&
           vib_direct_solve(saddle->parts->direct, right_side, tolerance, refinements, solution) &&
           vib_all_finite(saddle->parts->problem->size, solution);
}

bool vib_saddle_solve(vib_saddle *saddle, const double *right_side, double *solution)
{
    const int size = saddle->parts->problem->size;
    const int n = saddle->gradients.rows;
    double *tolerance = saddle->parts->scratch;
    double largest = sqrt(DBL_MIN);
    for (int j = 0; j < size; j++) {
        const double part = fabs(right_side[j]) * saddle->scale[j];
        largest = part > largest && (j < n || isfinite(saddle->weight[j - n])) ? part : largest;
    }
    for (int j = 0; j < size; j++) {
        tolerance[j] = ACCURATE * largest / saddle->scale[j];
    }
    return vib_saddle_solve_within(saddle, right_side, tolerance, VIB_USUAL_REFINEMENTS, solution);
}
