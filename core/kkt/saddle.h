/* The Newton system of a constrained problem, with a fixed pattern:
 *
 *     ⎡ A    G ⎤ ⎡dx⎤     A = jacobian + hessian + diag(shift)
 *     ⎣ Gᵀ  −W ⎦ ⎣dy⎦     G = gradients, W = diag(weight)
 *
 * The bounds' rows are folded into A's diagonal, and core/linear/direct solves what is left. For a
 * monotone problem that is quasi-definite under its floors, and needs no pivoting. */
#ifndef VIB_CORE_KKT_SADDLE_H
#define VIB_CORE_KKT_SADDLE_H

#include "core/linear/direct/direct.h"

#include <vibench/problem.h>

typedef struct vib_saddle {
    /* The caller fills in the values. The patterns are the problem's. */
    vib_sparse jacobian, hessian, gradients;
    double *shift;  /* n */
    double *weight; /* p + m, positive on bounds; INFINITY leaves a constraint out, with dy = 0 */

    double *scale; /* n + p + m: with these on both sides, no entry of A or G is far above 1 */

    struct vib_saddle_parts *parts; /* private */
} vib_saddle;

/* Without F′, `jacobian` is empty. Nothing is analysed until that is needed. NULL without memory.
 */
vib_saddle *vib_saddle_create(const vib_problem *problem, bool with_jacobian, vib_arena *arena);

/* The predicted work of a factorisation. Fill in `jacobian` first, since its symmetry counts.
 * INFINITY without memory. */
double vib_saddle_flops(vib_saddle *saddle);
double vib_saddle_work(vib_saddle *saddle); /* as vib_direct_work */

/* So far. */
int64_t vib_saddle_factorisations(const vib_saddle *saddle);

/* Equilibrates and factorises. False if the matrix is singular, or without memory. */
bool vib_saddle_factorise(vib_saddle *saddle);

/* Both vectors have n + p + m entries. False if the solution is not finite. */
bool vib_saddle_solve(vib_saddle *saddle, const double *right_side, double *solution);

/* The same in parts, for a caller that changes the weights more often than A and G, and knows how
 * accurate it must be. Ruiz's equilibration fills `scale`; `slope`, such as ‖F‖/‖x‖,
 * stands in for the size of an A that is nearly 0. The floors are in those units. At most
 * `refinements` iterations bring each row's residual down to about its positive `tolerance`. */
void vib_saddle_equilibrate(vib_saddle *saddle, double slope);
bool vib_saddle_factorise_above(vib_saddle *saddle, double least_shift, double least_weight);
bool vib_saddle_solve_within(vib_saddle *saddle, const double *right_side, const double *tolerance,
                             int refinements, double *solution);

/* For an equilibrated system with a symmetric A. False unless the signs of the pivots show that
 * A + GW⁻¹Gᵀ is positive definite, so that dx minimises. */
bool vib_saddle_factorise_convex(vib_saddle *saddle);

/* Takes in new values of A's two blocks and of G, as equilibrating does too. */
void vib_saddle_assemble(vib_saddle *saddle);

/* y = Ax. */
void vib_saddle_apply_block(const vib_saddle *saddle, const double *x, double *y);

/* |A|'s diagonal. */
void vib_saddle_diagonal(const vib_saddle *saddle, double *diagonal);

/* Whether constraint i is a bound. */
static inline bool vib_is_bound(const vib_problem *problem, int i)
{
    return i >= problem->p && i < problem->p + problem->bound_count;
}

#endif
