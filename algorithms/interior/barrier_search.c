/* The interior-point method's line search. */
#include "algorithms/interior/barrier.h"

#include "core/linear/vector.h"

#include <math.h>

#define CLEAR_DECREASE 0.1 /* a first trial with this share of Ψ needs no other test */

enum { MAX_HALVINGS = 60 };

bool vib_barrier_try(vib_barrier *barrier, vib_lengths lengths)
{
    const vib_problem *problem = barrier->problem;
    const int n = problem->n;
    double *w = barrier->trial->w;
    vib_add_scaled(n, barrier->point->w, lengths.primal, barrier->path.dw, w);
    vib_add_scaled(problem->size - n, barrier->point->w + n, lengths.dual, barrier->path.dw + n,
                   w + n);
    vib_clip(n, problem->lower, problem->upper, w); /* against rounding */
    vib_mehrotra_split_fixed(&barrier->path, w + n);
    return vib_point_evaluate(barrier->trial, problem);
}

/* The squared length of the direction in the Newton matrix's own metric. */
static double find_energy(vib_barrier *barrier)
{
    const vib_problem *problem = barrier->problem;
    const int n = problem->n;
    vib_saddle_apply_block(barrier->path.saddle, barrier->path.dw, barrier->scratch);
    double energy = fabs(vib_dot(n, barrier->path.dw, barrier->scratch));
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        if (barrier->path.role[i] == VIB_ROW_INEQUALITY) {
            const double ratio = barrier->path.s[i] / barrier->point->w[n + i];
            energy += barrier->path.ds[i] * barrier->path.ds[i] / ratio +
                      barrier->path.dw[n + i] * barrier->path.dw[n + i] * ratio;
        }
    }
    return energy;
}

/* What the linearisation missed, in the units of the energy: the growth of F along the step, and
 * the constraints' bending, weighted by their multipliers. For F = ∇f the first part keeps the step
 * from passing f's minimum along the line. No scaling of x, F, h or g changes the comparison. */
static double find_defect(vib_barrier *barrier, double length)
{
    const vib_problem *problem = barrier->problem;
    const vib_point *point = barrier->point;
    const vib_point *trial = barrier->trial;
    const int n = problem->n;
    double *predicted = barrier->scratch;
    vib_sparse_apply(&barrier->path.saddle->jacobian, barrier->path.dw, predicted);
    double defect = 0;
    for (int j = 0; j < n; j++) {
        defect += barrier->path.dw[j] * (trial->f[j] - point->f[j] - length * predicted[j]);
    }
    defect = fmax(defect, 0);
    vib_sparse_apply_transpose(&point->gradients, barrier->path.dw, predicted + n);
    for (int i = 0; i < problem->p + problem->m; i++) {
        if (!problem->linear[i]) {
            const double bend = trial->c[i] - point->c[i] - length * predicted[n + i];
            defect += fabs(bend) * fmax(fabs(point->w[n + i]), fabs(trial->w[n + i])) / length;
        }
    }
    return defect;
}

void vib_barrier_accept(vib_barrier *barrier, double length)
{
    const vib_problem *problem = barrier->problem;
    vib_point *old = barrier->point;
    barrier->point = barrier->trial;
    barrier->trial = old;
    vib_axpy(problem->p + problem->m, length, barrier->path.ds, barrier->path.s);
}

double vib_barrier_advance(vib_barrier *barrier, double tolerance)
{
    const vib_lengths lengths = barrier->path.lengths;
    const bool linear = barrier->problem->affine && barrier->problem->polyhedral;
    const double energy = linear ? 0 : find_energy(barrier);
    for (int k = 0; k < MAX_HALVINGS; k++) {
        const double share = ldexp(1, -k);
        const vib_lengths tried = {share * lengths.primal, share * lengths.dual};
        if (vib_barrier_try(barrier, tried) &&
            (linear || (k == 0 && barrier->trial->psi < CLEAR_DECREASE * barrier->point->psi) ||
             find_defect(barrier, tried.primal) <= tolerance * energy)) {
            vib_barrier_accept(barrier, tried.primal);
            return share;
        }
    }
    return 0;
}
