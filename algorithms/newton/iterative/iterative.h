/* Solves the linearised system, bounds and all, without factorising. */
#ifndef VIB_ALGORITHMS_NEWTON_ITERATIVE_ITERATIVE_H
#define VIB_ALGORITHMS_NEWTON_ITERATIVE_ITERATIVE_H

#include "algorithms/newton/linear_mcp.h"
#include "core/linear/direct/direct.h"

typedef struct vib_iterative_options {
    bool sweeps, krylov, multigrid;
} vib_iterative_options;

/* Meeting either is enough. */
typedef struct vib_iterative_goal {
    double share;    /* of the error at d = 0 */
    double residual; /* in the problem's own units */
} vib_iterative_goal;

typedef struct vib_iterative vib_iterative;

/* `direct` predicts what a factorisation would cost. NULL without memory. */
vib_iterative *vib_iterative_create(const vib_linear_mcp *mcp, vib_direct *direct,
                                    vib_iterative_options options, vib_arena *arena);

/* From d = 0 and value = G, which it keeps as G + (K + diag(shift)) d. False where K does not suit,
 * or once factorising would have been cheaper; d is then 0 or a better guess. Multigrid needs `x`,
 * the point of the linearisation, and a negligible shift; give NULL otherwise. */
bool vib_iterative_solve(vib_iterative *solver, vib_iterative_goal goal, const double *x, double *d,
                         double *value);

#endif
