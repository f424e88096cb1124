/* The iterates of a primal-dual interior-point method on a nonlinear problem. The bounds hold
 * throughout; the other constraints only in the limit. */
#ifndef VIB_ALGORITHMS_INTERIOR_BARRIER_H
#define VIB_ALGORITHMS_INTERIOR_BARRIER_H

#include "core/kkt/qp/mehrotra.h"

#include <vibench/kkt.h>

typedef struct vib_barrier {
    const vib_problem *problem;
    vib_mehrotra path;
    vib_point *point, *trial;
    double *scratch; /* n + p + m */
} vib_barrier;

/* NULL without memory. */
vib_barrier *vib_barrier_create(const vib_problem *problem, vib_arena *arena);

/* x, moved inside its bounds by `push` times their size, or their distance if that is less. */
double vib_push_inside(double x, double lower, double upper, double push);

/* Starts `push` inside the bounds from x, perfectly centred, with μ at `mu` times the problem's
 * own scale. False if the problem is undefined there. */
bool vib_barrier_start(vib_barrier *barrier, const double *x, double push, double mu);

/* Evaluates F′ and the constraints' Hessian. False where they are undefined. */
bool vib_barrier_linearise(vib_barrier *barrier);

/* Finds the direction, with this proximal weight on x. False if the system is singular. */
bool vib_barrier_aim(vib_barrier *barrier, double primal_reg, const vib_mehrotra_rules *rules);

/* Evaluates the trial point at these lengths along the direction; false where it is undefined. And
 * moves there, with its primal length. */
bool vib_barrier_try(vib_barrier *barrier, vib_lengths lengths);
void vib_barrier_accept(vib_barrier *barrier, double length);

/* Shortens the step until the linearisation holds well enough, and takes it. Returns the share
 * that was left of it, or 0 if the point stays. */
double vib_barrier_advance(vib_barrier *barrier, double tolerance);

#endif
