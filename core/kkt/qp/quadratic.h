/* The convex quadratic programme over X linearised at x:
 *
 *     minimise qᵀd + ½dᵀAd   subject to   h + ∇hᵀd = 0,   g + ∇gᵀd ≤ 0.
 *
 * It is solved to rounding error by the proximal method of multipliers, after an interior-point
 * method where the guess is poor. The constraints may be dependent, degenerate or leave no
 * interior. */
#ifndef VIB_CORE_KKT_QP_QUADRATIC_H
#define VIB_CORE_KKT_QP_QUADRATIC_H

#include "core/kkt/saddle.h"

typedef enum vib_qp_outcome {
    VIB_QP_SOLVED,
    VIB_QP_SOLVED_AT_ZERO, /* by d = 0 and the multipliers given */
    VIB_QP_ROUNDED,        /* from vib_qp_follow_path: as near to the goal as rounding allows */
    VIB_QP_UNDER_WAY,      /* from vib_qp_advance_path */
    VIB_QP_INFEASIBLE,
    VIB_QP_FAILED /* as when A is indefinite */
} vib_qp_outcome;

typedef struct vib_qp {
    /* The caller fills in these. At first A = I, and the gradients are the problem's. */
    vib_saddle *saddle; /* A and (∇h ∇g) */
    double *q;          /* n */
    double *c;          /* (h, g) */
    double margin;      /* draws in the inequalities, bounds aside, by this share of their terms */

    double *d;           /* n: the answer */
    bool exact;          /* to rounding error; else only as an interior-point method left it */
    double *multipliers; /* p + m: a guess, then the answer */
    double least_error;  /* on the path so far; at most 1 where the goal is met */

    struct vib_qp_parts *parts; /* private */
} vib_qp;

/* NULL without memory. `with_jacobian` makes F′ a part of A, for vib_qp_follow_path alone. A then
 * need not be symmetric, and the programme stands for its optimality conditions. */
vib_qp *vib_qp_create(const vib_problem *problem, bool with_jacobian, vib_arena *arena);

/* `x` tells how large rounding errors are. On a polyhedral X, where A must stay I, a
 * factorisation lasts until the active set changes. */
vib_qp_outcome vib_qp_solve(vib_qp *qp, const double *x);

typedef struct vib_qp_goal {
    double gap;      /* the duality gap and the dual residual, relative to the step's own terms */
    double residual; /* the norm of all residuals, in the problem's units; may be INFINITY */
} vib_qp_goal;

/* By the interior-point method alone, which also aims to satisfy the constraints as
 * vib_problem_contains asks. Short of the goal, it leaves the best point found. */
vib_qp_outcome vib_qp_follow_path(vib_qp *qp, const double *x, const vib_qp_goal *goal);

/* The same, one factorisation at a time. `x` must stay meanwhile. False if it cannot begin. */
bool vib_qp_begin_path(vib_qp *qp, const double *x, const vib_qp_goal *goal);
vib_qp_outcome vib_qp_advance_path(vib_qp *qp);

/* Whether d = 0 satisfies the constraints, to rounding error. */
bool vib_qp_holds(vib_qp *qp, const double *x);

#endif
