/* Solves the linearised system, bounds and all, without factorising. It can pause after any round.
 */
#ifndef VIB_ALGORITHMS_NEWTON_ITERATIVE_ITERATIVE_H
#define VIB_ALGORITHMS_NEWTON_ITERATIVE_ITERATIVE_H

#include "algorithms/newton/linear_mcp.h"

typedef struct vib_iterative_options {
    bool krylov, multigrid;
    double *work; /* it grows by the entries of K visited */
} vib_iterative_options;

/* Meeting either is enough. */
typedef struct vib_iterative_goal {
    double share;    /* of the error at d = 0 */
    double residual; /* in the problem's own units */
} vib_iterative_goal;

typedef struct vib_iterative_state {
    bool is_done;
    double share;    /* of the error at d = 0, that is left */
    const double *d; /* once it is done */
} vib_iterative_state;

typedef struct vib_iterative vib_iterative;

/* NULL without memory. */
vib_iterative *vib_iterative_create(const vib_linear_mcp *mcp, vib_iterative_options options,
                                    vib_arena *arena);

/* From d = 0. K needs a positive diagonal in x, and `x` is the point of the linearisation. */
void vib_iterative_begin(vib_iterative *solver, vib_iterative_goal goal, const double *x);

/* One multigrid cycle, a few sweeps or one round of a Krylov method. The system must be as it was
 * at the beginning. */
vib_iterative_state vib_iterative_advance(vib_iterative *solver);

#endif
