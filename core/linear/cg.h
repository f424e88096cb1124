/* Ax = b for a positive definite A that is known by its products, by conjugate gradients. */
#ifndef VIB_CORE_LINEAR_CG_H
#define VIB_CORE_LINEAR_CG_H

#include "core/linear/gmres.h"

/* As vib_gmres_solve, but with no preconditioner. It overwrites b by the residual, and needs 2n
 * numbers of `work`. It ends early at a direction without positive curvature. */
vib_krylov_result vib_cg_solve(int n, const vib_operator *a, double *b, double tolerance,
                               int max_iterations, double *x, double *work);

#endif
