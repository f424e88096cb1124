/* Linear systems in the free unknowns alone: (K + diag(shift))_FF d_F = b_F. */
#ifndef VIB_ALGORITHMS_NEWTON_REDUCED_REDUCED_H
#define VIB_ALGORITHMS_NEWTON_REDUCED_REDUCED_H

#include "algorithms/newton/linear_mcp.h"

typedef enum vib_linear_solver {
    VIB_LINEAR_AUTO,
    VIB_LINEAR_DENSE,
    VIB_LINEAR_KLU,
    VIB_LINEAR_UMFPACK
} vib_linear_solver;

typedef struct vib_reduced_options {
    vib_linear_solver solver;
    bool symmetry; /* look for it, and use it */
    bool condense; /* eliminate around dense rows, where K has the form for it */
} vib_reduced_options;

typedef struct vib_reduced vib_reduced;

/* Nothing is analysed until a system is solved. NULL without memory. */
vib_reduced *vib_reduced_create(const vib_linear_mcp *mcp, vib_reduced_options options,
                                vib_arena *arena);

/* Whether the system is solved by dense kernels. */
bool vib_reduced_is_dense(const vib_reduced *reduced);

/* The predicted work of one factorisation. The first call analyses the pattern. */
double vib_reduced_flops(vib_reduced *reduced);

/* Factorises, solves for d_F and sets the rest of d to 0. False if the system is singular. */
bool vib_reduced_solve(vib_reduced *reduced, const bool *is_free, const double *b, double *d);

#endif
