/* What the quadratic programme's iteration shares with its measures of error. */
#ifndef VIB_CORE_KKT_QP_QUADRATIC_PARTS_H
#define VIB_CORE_KKT_QP_QUADRATIC_PARTS_H

#include "core/kkt/qp/mehrotra.h"
#include "core/kkt/qp/quadratic.h"

#include <float.h>

/* Relative errors: the aim, and what will do once progress has stopped. */
#define VIB_QP_EXACT (4 * DBL_EPSILON)
#define VIB_QP_ACCEPTABLE 1e-11

/* Of the interior-point method, from one start. */
typedef struct vib_path_progress {
    vib_lengths spread; /* of the start */
    double mark;        /* the error at the last progress */
    double covered;     /* the sum of the step lengths since then */
    int steps, idle, short_steps, regrowths;
    vib_lengths before; /* the size of the point at the first of those short steps */
} vib_path_progress;

struct vib_qp_parts {
    const vib_problem *problem;
    int n, rows;
    const double *x;
    double delta;
    int changes;     /* of the active set, in the last step */
    bool factorised; /* with the saddle's present values */

    /* One entry for each row. */
    bool *active;
    double *u, *centre;
    double *slack;     /* c + Gᵀd */
    double *row_size;  /* the squared length of the gradient, in the metric of A's diagonal */
    double *row_scale; /* the size of the terms that make up the slack */
    size_t *order;

    double *residual, *step, *scratch, *best; /* n + rows each */
    double *curved, *moved;                   /* n each: Ad and x + d */

    vib_mehrotra path;
    vib_qp_goal goal;
    vib_path_progress so_far;
    bool was_rounded; /* the path from the first start has ended so */
};

void vib_qp_find_row_sizes(vib_qp *qp);

/* Fills `slack` and `row_scale`. */
void vib_qp_find_slacks(vib_qp *qp);

/* Fills `curved`, and puts q + Ad + G·multipliers in the first n entries of `residual`. */
void vib_qp_find_dual_residual(vib_qp *qp);

/* The largest residual of the optimality conditions, each relative to its own terms. */
double vib_qp_error(vib_qp *qp);

/* Whether this step of the multipliers proves that no feasible point is within reach. */
bool vib_qp_is_infeasible(vib_qp *qp, const double *change);

typedef struct vib_qp_standing {
    double error;  /* at most 1 where the goal is met */
    bool is_spent; /* it has converged, and μ is lost in rounding */
} vib_qp_standing;

/* Of an interior point whose slacks, dual residual and `moved` are up to date. */
vib_qp_standing vib_qp_measure(const vib_qp *qp, const vib_qp_goal *goal);

#endif
