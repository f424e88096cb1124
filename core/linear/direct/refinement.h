/* Improves an answer by GMRES, with the factors as preconditioner. */
#ifndef VIB_CORE_LINEAR_DIRECT_REFINEMENT_H
#define VIB_CORE_LINEAR_DIRECT_REFINEMENT_H

#include "core/linear/direct/direct.h"
#include "core/linear/gmres.h"

typedef struct vib_refinement {
    const vib_unfolded *system;
    const double *tolerance; /* of the solve at hand */
    vib_arena *arena;
    vib_gmres *gmres; /* made when first needed */
    double *residual, *correction;
} vib_refinement;

/* False without memory. */
bool vib_refinement_init(vib_refinement *refinement, const vib_unfolded *system, vib_arena *arena);

/* Returns 0 if each row meets its tolerance, and otherwise the residual over that of x = 0. */
double vib_refine(vib_refinement *refinement, const double *b, const double *tolerance,
                  int iterations, double *x);

#endif
