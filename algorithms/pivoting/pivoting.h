/* Lemke's method for the linear mixed complementarity problem
 *
 *     low ≤ x ≤ high  ⟂  q + Mx,
 *
 * with sparse factors and lexicographic tie-breaking. It follows paths until one ends at a
 * solution: from `start`; from Lemke's ray, which solves every monotone problem that has a
 * solution; from Lemke and Howson's rays, which solve every bimatrix game; from random points. */
#ifndef VIB_ALGORITHMS_PIVOTING_PIVOTING_H
#define VIB_ALGORITHMS_PIVOTING_PIVOTING_H

#include <vibench/problem.h>

typedef struct vib_pivoting_problem {
    const vib_sparse *matrix;
    const double *q;
    const double *low, *high; /* ∓INFINITY where there is none */
} vib_pivoting_problem;

typedef struct vib_pivoting_options {
    const double *start;      /* may be NULL, or the x of the call */
    int max_pivots;           /* of all paths together */
    int restarts;             /* paths from random points */
    const vib_problem *timed; /* whose run's time limit holds; may be NULL */
    /* Optional: sees the point after each pivot, and returns false to stop. */
    bool (*observe)(void *observer, const double *x);
    void *observer;
} vib_pivoting_options;

typedef enum vib_pivoting_outcome {
    VIB_PIVOTING_SOLVED,
    VIB_PIVOTING_NO_PATH, /* every path ended on a ray, in a loop or at a singular basis */
    VIB_PIVOTING_STOPPED, /* by max_pivots, the time limit or the observer */
    VIB_PIVOTING_NO_MEMORY
} vib_pivoting_outcome;

typedef struct vib_pivoting_result {
    vib_pivoting_outcome outcome;
    int pivots;
} vib_pivoting_result;

/* x receives the solution or, failing that, the point of least natural residual that was met. It
 * lies within the bounds. The call frees all the memory that it takes. */
vib_pivoting_result vib_pivoting_solve(const vib_pivoting_problem *problem,
                                       const vib_pivoting_options *options, double *x);

#endif
