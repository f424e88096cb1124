#include "core/linear/direct/refinement.h"

#include "core/linear/vector.h"

#include <math.h>

#define REAL_GAIN 0.9 /* the most that a refinement may leave of the residual */

enum { GMRES_RESTART = 10 };

bool vib_refinement_init(vib_refinement *refinement, const vib_unfolded *system, vib_arena *arena)
{
    *refinement = (vib_refinement){.system = system,
                                   .arena = arena,
                                   .residual = vib_alloc_reals(arena, system->size),
                                   .correction = vib_alloc_reals(arena, system->size)};
    return !vib_arena_failed(arena);
}

/* y = (Kx − b)/tolerance */
static void weigh_excess(const vib_refinement *refinement, const double *x, const double *b,
                         double *y)
{
    const vib_unfolded *system = refinement->system;
    system->excess(system->data, x, b, y);
    for (int j = 0; j < system->size; j++) {
        y[j] /= refinement->tolerance[j];
    }
}

static bool apply(void *data, const double *x, double *y)
{
    weigh_excess(data, x, NULL, y);
    return true;
}

static bool precondition(void *data, const double *x, double *y)
{
    const vib_refinement *refinement = data;
    vib_multiply(refinement->system->size, x, refinement->tolerance, y);
    return refinement->system->substitute(refinement->system->data, y, y);
}

/* On a singular system GMRES can mistake rounding for progress, so its answer is checked. */
double vib_refine(vib_refinement *refinement, const double *b, const double *tolerance,
                  int iterations, double *x)
{
    const int size = refinement->system->size;
    double *residual = refinement->residual, *correction = refinement->correction;
    refinement->tolerance = tolerance;
    weigh_excess(refinement, x, b, residual);
    const double worst = vib_norm_max(size, residual);
    if (worst <= 1) {
        return 0;
    }
    if (!refinement->gmres) {
        refinement->gmres = vib_gmres_create(size, GMRES_RESTART, refinement->arena);
    }
    if (isnan(worst) || !refinement->gmres) {
        return INFINITY;
    }
    double left = vib_norm(size, residual);
    vib_gmres_solve(refinement->gmres, size, &(vib_operator){apply, precondition, refinement},
                    residual, 0.5 / worst, iterations, correction);
    vib_add_scaled(size, x, -1, correction, correction);
    weigh_excess(refinement, correction, b, residual);
    if (vib_norm(size, residual) < REAL_GAIN * left) {
        vib_copy(size, correction, x);
        if (vib_norm_max(size, residual) <= 1) {
            return 0;
        }
        left = vib_norm(size, residual);
    }
    vib_fill(size, 0, correction);
    weigh_excess(refinement, correction, b, residual);
    return left / vib_norm(size, residual);
}
