/* The Newton steps of feasible-newton, from the linearised system in linear_mcp.h. */
#ifndef VIB_ALGORITHMS_NEWTON_STEP_H
#define VIB_ALGORITHMS_NEWTON_STEP_H

#include "algorithms/newton/iterative/iterative.h"
#include "algorithms/newton/josephy.h"

typedef struct vib_stepper_options {
    vib_direct_options linear;
    vib_iterative_options iterative;
    bool scaling;
    double tol; /* on Ψ, or 0: Josephy's steps must meet it as well as their own goals */
} vib_stepper_options;

typedef struct vib_stepper {
    vib_stepper_options options;
    vib_arena *arena;
    vib_linear_mcp *mcp;
    vib_direct *direct;
    vib_josephy *josephy;
    vib_iterative *iterative;
    const vib_point *point;
    double aim; /* the ‖H‖ past which iteration need not go; the caller sets it */
    bool is_equilibrated, is_not_monotone;
    double *d;     /* the step in u */
    double *value; /* G + (K + diag(shift)) d */
    double *correction, *floor, *tolerance;
    bool *is_free;
} vib_stepper;

/* NULL without memory. */
vib_stepper *vib_stepper_create(const vib_problem *problem, vib_stepper_options options,
                                vib_arena *arena);

/* Linearises at a point that must stay as it is meanwhile. False where that is undefined. */
bool vib_stepper_linearise(vib_stepper *stepper, const vib_point *point);

/* Newton's step. Where iteration pays, it solves the linearised system: the more exactly, the
 * smaller `progress` is, the share that is left of the first residual. Otherwise it is the
 * semismooth step, with one guess at the active set and one factorisation. */
bool vib_newton_step(vib_stepper *stepper, double progress);

/* Tests the present F′, and remembers a failure: false once any has shown F not to be monotone. */
bool vib_stepper_check_monotone(vib_stepper *stepper);

/* Josephy's step with no proximal term, by Lemke's method, which needs no monotonicity. */
bool vib_pivoting_step(vib_stepper *stepper);

/* Josephy's step: it solves the linearised system, with a proximal term that keeps a monotone
 * problem's step in x within `radius` times the size of x. */
bool vib_proximal_step(vib_stepper *stepper, double radius);

/* A radius at which the last proximal step would be markedly shorter. */
double vib_shorter_radius(const vib_stepper *stepper, double radius);

#endif
