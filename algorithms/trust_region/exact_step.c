/* Moré and Sorensen's step: Newton's method on 1/‖d(λ)‖ = 1/Δ, where (VᵀV + λI)d(λ) = −VᵀH.
 * VᵀV is semidefinite, so there is no hard case. */
#include "algorithms/trust_region/subproblem.h"

#include "core/linear/damped.h"
#include "core/linear/vector.h"

#include <math.h>

#define RADIUS_TOLERANCE 1e-3
enum { MOST_FACTORISATIONS = 30 };

typedef struct exact_step {
    vib_subproblem base;
    int n;
    vib_damped *damped;
    /* The last answer for this V: a smaller radius needs a larger λ. */
    double last_radius, last_lambda;
} exact_step;

static void prepare(vib_subproblem *self)
{
    exact_step *step = (exact_step *)self;
    step->last_radius = step->last_lambda = 0;
}

static void solve(vib_subproblem *self, const double *residual, const double *gradient,
                  double radius, double *d)
{
    exact_step *step = (exact_step *)self;
    double lambda = radius < step->last_radius ? step->last_lambda : 0;
    double low = 0;
    double high = vib_norm(step->n, gradient) / radius;
    double length = 0;
    vib_fill(step->n, 0, d);
    for (int attempt = 0; attempt < MOST_FACTORISATIONS; attempt++) {
        double next = NAN;
        if (vib_damped_factorise(step->damped, lambda) &&
            vib_damped_step(step->damped, residual, d)) {
            length = vib_norm(step->n, d);
            if (length <= radius * (1 + RADIUS_TOLERANCE) &&
                (lambda == 0 || length >= radius * (1 - RADIUS_TOLERANCE))) {
                break;
            }
            *(length > radius ? &low : &high) = lambda;
            next = lambda + (length / radius - 1) * length * length /
                                vib_damped_inverse_form(step->damped, d);
        } else {
            low = lambda;
        }
        lambda = next > low && next < high ? next : fmax(sqrt(low * high), 1e-3 * high);
    }
    if (length > radius) {
        vib_scale(step->n, radius / length, d);
    }
    step->last_radius = radius;
    step->last_lambda = lambda;
}

vib_subproblem *vib_exact_step_create(const vib_sparse *v, vib_arena *arena)
{
    const exact_step step = {
        .base = {prepare, solve}, .n = v->cols, .damped = vib_damped_create(v, arena)};
    return vib_alloc_copy(arena, &step, sizeof step);
}
