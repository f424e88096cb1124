/* Algebraic multigrid for lower ≤ x ≤ upper ⟂ Ax − b, where A is like a discrete Laplacian. It is a
 * truncated method in the manner of Gräser and Kornhuber (2009) on one fixed hierarchy. */
#ifndef VIB_CORE_LINEAR_MULTIGRID_H
#define VIB_CORE_LINEAR_MULTIGRID_H

#include <vibench/sparse.h>

typedef struct vib_multigrid vib_multigrid;

/* About the work of making the hierarchy and of a cycle, in products with A. */
enum { VIB_MULTIGRID_SETUP = 25, VIB_MULTIGRID_CYCLE = 8 };

/* Whether A's columns mostly sum to about 0 through negative entries off the
 * diagonal. It looks at a sample of them. */
bool vib_multigrid_suits(const vib_sparse *a, bool is_symmetric);

/* Coarsens A, whose diagonal is positive and which must stay as it is. NULL if the coarse
 * matrices fill in, as those of a random graph do, or without memory. */
vib_multigrid *vib_multigrid_create(const vib_sparse *a, vib_arena *arena);

/* The arrays must stay as they are while the two below are used. */
void vib_multigrid_pose(vib_multigrid *grid, const double *b, const double *lower,
                        const double *upper, double *x);

/* Overwrites x with a guess from the coarser problems, each solved from the guess of the next. */
void vib_multigrid_guess(vib_multigrid *grid);

/* Smooths x and returns the norm of the residual that the bounds do not explain. If that exceeds
 * `target`, it goes on to correct x from the coarser levels. */
double vib_multigrid_cycle(vib_multigrid *grid, double target);

#endif
