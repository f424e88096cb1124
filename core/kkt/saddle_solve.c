/* Solving a saddle-point system with the factors of its neighbour. */
#include "core/kkt/saddle_parts.h"

#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <float.h>
#include <math.h>

#define ACCURATE 1e-14 /* the relative residual that vib_saddle_solve aims at */
#define REAL_GAIN 0.9  /* the most that a refinement may leave of the residual */

enum { USUAL_REFINEMENTS = 10, GMRES_RESTART = 10 };

/* `solution` may be `right_side`. A row that is left out stands alone in the matrix. */
static bool solve_once(const vib_saddle *saddle, const double *right_side, double *solution)
{
    const vib_problem *problem = saddle->parts->problem;
    const vib_sparse *g = &saddle->gradients;
    const int n = problem->n;
    const int p = problem->p;
    const int after_bounds = p + problem->bound_count;
    double *folded = saddle->parts->folded;
    vib_copy(n + p, right_side, folded);
    vib_copy(g->cols - after_bounds, right_side + n + after_bounds, folded + n + p);
    for (int i = p; i < after_bounds; i++) {
        solution[n + i] = right_side[n + i] / saddle->weight[i];
        folded[problem->bound_variable[i - p]] += g->value[g->start[i]] * solution[n + i];
    }
    if (!vib_factor_solve(saddle->parts->factor, folded)) {
        return false;
    }
    vib_copy(n, folded, solution);
    for (int i = 0; i < g->cols; i++) {
        if (vib_is_bound(problem, i)) {
            const double dx = folded[problem->bound_variable[i - p]];
            solution[n + i] = g->value[g->start[i]] * dx / saddle->weight[i] - solution[n + i];
        } else {
            solution[n + i] =
                isfinite(saddle->weight[i]) ? folded[vib_saddle_place(problem, i)] : 0;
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

/* The system with each row divided by its tolerance. */
typedef struct weighted_system {
    const vib_saddle *saddle;
    const double *tolerance;
} weighted_system;

/* y = (Kx − b)/tolerance, where b may be NULL. It comes last, or huge terms that cancel would
 * absorb it. */
static void find_excess(const weighted_system *system, const double *x, const double *b, double *y)
{
    const vib_saddle *saddle = system->saddle;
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
            y[n + i] = (sum - (b ? b[n + i] : 0)) / system->tolerance[n + i];
        }
    }
    for (int j = 0; j < n; j++) {
        y[j] = (y[j] - (b ? b[j] : 0)) / system->tolerance[j];
    }
}

static bool apply(void *data, const double *x, double *y)
{
    find_excess(data, x, NULL, y);
    return true;
}

static bool precondition(void *data, const double *x, double *y)
{
    const weighted_system *system = data;
    const vib_problem *problem = system->saddle->parts->problem;
    vib_multiply(problem->size, x, system->tolerance, y);
    return !vib_time_is_up(problem) && solve_once(system->saddle, y, y);
}

/* On a singular system GMRES can mistake rounding for progress, so its answer is checked. */
static void refine(weighted_system system, const double *right_side, int refinements,
                   double *solution)
{
    struct vib_saddle_parts *parts = system.saddle->parts;
    const int size = parts->problem->size;
    find_excess(&system, solution, right_side, parts->residual);
    const double worst = vib_norm_max(size, parts->residual);
    const double before = vib_norm(size, parts->residual);
    if (worst > 1 && !parts->gmres) {
        parts->gmres = vib_gmres_create(size, GMRES_RESTART, parts->arena);
    }
    if (!(worst > 1) || !parts->gmres) {
        return;
    }
    vib_gmres_solve(parts->gmres, size, &(vib_operator){apply, precondition, &system},
                    parts->residual, 0.5 / worst, refinements, parts->correction);
    vib_add_scaled(size, solution, -1, parts->correction, parts->correction);
    find_excess(&system, parts->correction, right_side, parts->residual);
    if (vib_norm(size, parts->residual) < REAL_GAIN * before) {
        vib_copy(size, parts->correction, solution);
    }
}

bool vib_saddle_solve_within(vib_saddle *saddle, const double *right_side, const double *tolerance,
                             int refinements, double *solution)
{
    if (!saddle->parts->factor || !solve_once(saddle, right_side, solution)) {
        return false;
    }
    if (refinements > 0) {
        refine((weighted_system){saddle, tolerance}, right_side, refinements, solution);
    }
    return vib_all_finite(saddle->parts->problem->size, solution);
}

bool vib_saddle_solve(vib_saddle *saddle, const double *right_side, double *solution)
{
    const int size = saddle->parts->problem->size;
    const int n = saddle->gradients.rows;
    double *tolerance = saddle->parts->tolerance;
    double largest = sqrt(DBL_MIN);
    for (int j = 0; j < size; j++) {
        const double part = fabs(right_side[j]) * saddle->scale[j];
        largest = part > largest && (j < n || isfinite(saddle->weight[j - n])) ? part : largest;
    }
    for (int j = 0; j < size; j++) {
        tolerance[j] = ACCURATE * largest / saddle->scale[j];
    }
    return vib_saddle_solve_within(saddle, right_side, tolerance, USUAL_REFINEMENTS, solution);
}
