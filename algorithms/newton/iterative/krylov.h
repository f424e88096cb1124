/* A system in the free unknowns, by CG or GMRES with an incomplete factorisation that changes the
 * diagonal alone. In Eisenstat's form, a preconditioned product then costs no more than a plain
 * one. */
#ifndef VIB_ALGORITHMS_NEWTON_ITERATIVE_KRYLOV_H
#define VIB_ALGORITHMS_NEWTON_ITERATIVE_KRYLOV_H

#include "algorithms/newton/linear_mcp.h"

typedef struct vib_krylov vib_krylov;

/* NULL without memory. */
vib_krylov *vib_krylov_create(const vib_linear_mcp *mcp, vib_arena *arena);

/* Frees the unknowns that no force holds on a bound at d. Returns how many have changed sides. */
int vib_krylov_choose(vib_krylov *krylov, const double *d, const double *value);

typedef enum vib_skewness { VIB_SYMMETRIC, VIB_NEARLY_SYMMETRIC, VIB_SKEWED } vib_skewness;

/* Gathers their system and its preconditioner. `pivot` has a positive stand-in for each diagonal
 * entry, and `damping` times that is added to the diagonal. */
void vib_krylov_factorise(vib_krylov *krylov, const double *pivot, vib_skewness skewness,
                          double damping);

typedef struct vib_krylov_gain {
    double work;
    double length; /* the share of the solve's step that was taken */
    double energy; /* by which ½dᵀKd + Gᵀd has fallen, where K is symmetric */
} vib_krylov_gain;

/* Moves the free part of d, within the bounds, towards where `value` there is `share` of itself. */
vib_krylov_gain vib_krylov_improve(vib_krylov *krylov, double share, double *d, double *value);

#endif
