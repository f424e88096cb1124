/* Projected relaxation on the linearised system. A sweep costs one product with K, and moves a free
 * boundary as far as an active-set step does. All keep value = G + (K + diag(shift)) d. */
#ifndef VIB_ALGORITHMS_NEWTON_ITERATIVE_SWEEPS_H
#define VIB_ALGORITHMS_NEWTON_ITERATIVE_SWEEPS_H

#include "algorithms/newton/linear_mcp.h"

typedef struct vib_sweeper {
    const vib_linear_mcp *mcp;
    double *pivot, *inverse; /* the diagonal, or for λ that of the Schur complement; 1 over it */
    int *queue;
    bool *is_queued;
} vib_sweeper;

/* Norms of the part of `value` that the bounds do not explain. */
typedef struct vib_remainder {
    double error;    /* scaled by the pivots */
    double residual; /* in the problem's units: about what ‖H‖ would be after the step */
} vib_remainder;

/* False without memory. */
bool vib_sweeper_init(vib_sweeper *sweeper, const vib_linear_mcp *mcp, vib_arena *arena);

/* Call after a change of K, which needs a positive diagonal in x, or of its shift. */
void vib_sweeper_update(const vib_sweeper *sweeper);

vib_remainder vib_sweeper_measure(const vib_sweeper *sweeper, const double *d, const double *value);

/* A relaxation factor ω ≤ 1 that suits the skew part of K. */
double vib_sweeper_omega(const vib_sweeper *sweeper);

/* Returns the work. */
double vib_sweep(const vib_sweeper *sweeper, int count, double omega, double *d, double *value);

/* Relaxes only the unknowns whose part of the error exceeds `threshold`, until none does or it has
 * visited `budget` entries of K. */
void vib_relax_locally(const vib_sweeper *sweeper, double omega, double threshold, double budget,
                       double *d, double *value);

#endif
