#include "algorithms/newton/merit.h"

#include "algorithms/newton/linear_mcp.h"
#include "core/kkt/multipliers.h"
#include "core/linear/column.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

/* An inequality is active within this distance, to first order. */
#define ACTIVE_DISTANCE 1e-10

enum { BLOCK = 256 };

static void add_gradient(const vib_point *point, int i, double factor)
{
    if (factor != 0) {
        vib_column_axpy(&point->gradients, i, factor, point->residual);
    }
}

/* Least squares in one multiplier, keeping G up to date. Where g_i = 0, φ is 0 for any z_i ≥ 0, so
 * Ψ can only fall. `reach` turns a force into a distance. */
static void refit(vib_point *point, const vib_problem *problem, int i, double reach)
{
    const vib_sparse *gradients = &point->gradients;
    const bool is_equality = i < problem->p;
    double square = 0;
    double slope = 0;
    for (int k = gradients->start[i]; k < gradients->start[i + 1]; k++) {
        const int j = gradients->row[k];
        const double move = reach * fabs(point->residual[j]);
        if (point->w[j] - problem->lower[j] <= move || problem->upper[j] - point->w[j] <= move) {
            return; /* this near a bound, G_j may be for the bound's multiplier to balance */
        }
        square += gradients->value[k] * gradients->value[k];
        slope += gradients->value[k] * point->residual[j];
    }
    if (!(square > 0) || (!is_equality && point->c[i] < -ACTIVE_DISTANCE * sqrt(square))) {
        return;
    }
    double *multiplier = &point->w[problem->n + i];
    const double change = is_equality ? -slope / square : fmax(-slope / square, -*multiplier);
    *multiplier += change;
    add_gradient(point, i, change);
}

bool vib_newton_evaluate(vib_point *point, const vib_problem *problem, double refit_unit)
{
    const int n = problem->n;
    const int size = problem->size - problem->bound_count;
    point->psi = INFINITY;
    if (!vib_all_finite(n, point->w) || !vib_problem_function(problem, point->w, point->f) ||
        (size > n && !(vib_problem_constraints(problem, point->w, point->c) &&
                       vib_problem_gradients(problem, point->w, point->gradients.value)))) {
        return false;
    }
    vib_fill(n, 0, point->residual);
    for (int j = n; j < size; j++) {
        const int i = vib_kkt_constraint(problem, j);
        add_gradient(point, i, point->w[n + i]);
    }
    vib_axpy(n, 1, point->f, point->residual); /* last, or multipliers that cancel absorb it */
    for (int j = n; refit_unit > 0 && j < size; j++) {
        refit(point, problem, vib_kkt_constraint(problem, j), 1 / refit_unit);
    }
    if (!vib_all_finite(n, point->residual)) {
        return false;
    }
    vib_balance_by_bounds(problem, point->residual, point->w);
    const double psi = vib_merit(point, problem, 1);
    point->psi = isnan(psi) ? (double)INFINITY : psi;
    return isfinite(psi);
}

/* Like vib_larger, a single instruction. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

/* Overwrites each force by |φ(room, |force|)|, with the room to the bound that it pushes towards.
 * This form of φ has no branch and cannot overflow, so the compiler vectorises it. */
static void apply_fischer(int count, const double *x, const double *lower, const double *upper,
                          double *restrict force)
{
    for (int j = 0; j < count; j++) {
        const double side = copysign(INFINITY, force[j]), size = fabs(force[j]);
        const double room =
            vib_larger(smaller(-side, upper[j] - x[j]), smaller(side, x[j] - lower[j]));
        const double less = smaller(room, size), more = vib_larger(size, room);
        const double ratio = less / (more + DBL_MIN);
        force[j] = 2 * less / (1 + ratio + sqrt(1 + ratio * ratio));
    }
}

double vib_merit(const vib_point *point, const vib_problem *problem, double unit)
{
    const int n = problem->n;
    const double inverse = 1 / unit;
    double square = 0, force[BLOCK];
    for (int first = 0; first < n; first += BLOCK) {
        const int count = n - first < BLOCK ? n - first : BLOCK;
        for (int j = 0; j < count; j++) {
            force[j] = point->residual[first + j] * inverse;
        }
        if (problem->bound_count > 0) {
            apply_fischer(count, point->w + first, problem->lower + first, problem->upper + first,
                          force);
        }
        square += vib_dot(count, force, force);
    }
    for (int j = n; j < problem->size - problem->bound_count; j++) {
        const int i = vib_kkt_constraint(problem, j);
        const double phi =
            i < problem->p ? point->c[i] : vib_fischer(-point->c[i], inverse * point->w[n + i]);
        square += phi * phi;
    }
    return 0.5 * square;
}
