/* Guesses at the active set of the linearised system, each solved by one factorisation. */
#ifndef VIB_ALGORITHMS_NEWTON_GUESS_H
#define VIB_ALGORITHMS_NEWTON_GUESS_H

#include "algorithms/newton/linear_mcp.h"
#include "core/linear/direct/direct.h"

typedef struct vib_guesser {
    const vib_linear_mcp *mcp;
    vib_direct *direct;
    int version; /* of K, when `direct` last saw it */
    bool *is_free;
    double *floor, *tolerance, *correction;
} vib_guesser;

/* NULL without memory. */
vib_guesser *vib_guesser_create(const vib_linear_mcp *mcp, vib_direct_options options,
                                vib_arena *arena);

/* Fixes the unknowns that a scaled gradient step would take past a bound, which drops inactive
 * constraints too, and solves for the others, to that share of their residual. It needs value = G +
 * (K + diag(shift)) d, and leaves that out of date. False if the system is singular. */
bool vib_guess_and_solve(vib_guesser *guesser, double accuracy, double *d, double *value);

#endif
