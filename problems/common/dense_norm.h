/* For the Lipschitz constants of problems that hold a dense matrix. */
#ifndef VIB_PROBLEMS_COMMON_DENSE_NORM_H
#define VIB_PROBLEMS_COMMON_DENSE_NORM_H

#include <vibench/arena.h>

/* ‖A‖₂ of a matrix stored by columns. Without memory it is NaN, and the arena has failed. */
double vib_dense_norm(int rows, int cols, double *values, vib_arena *arena);

#endif
