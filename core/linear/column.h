/* Column j of a sparse matrix, as a vector. These are inline for the sake of inner loops. */
#ifndef VIB_CORE_LINEAR_COLUMN_H
#define VIB_CORE_LINEAR_COLUMN_H

#include "core/linear/vector.h"

#include <vibench/sparse.h>

static inline int vib_column_length(const vib_sparse *a, int j)
{
    return a->start[j + 1] - a->start[j];
}

static inline double vib_column_norm(const vib_sparse *a, int j)
{
    return vib_norm(vib_column_length(a, j), a->value + a->start[j]);
}

static inline double vib_column_norm_max(const vib_sparse *a, int j)
{
    return vib_norm_max(vib_column_length(a, j), a->value + a->start[j]);
}

/* y += factor·a_j */
static inline void vib_column_axpy(const vib_sparse *a, int j, double factor, double *y)
{
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        y[a->row[k]] += factor * a->value[k];
    }
}

/* b − a_jᵀx */
static inline double vib_column_residual(const vib_sparse *a, int j, const double *x, double b)
{
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        b -= a->value[k] * x[a->row[k]];
    }
    return b;
}

/* a_jᵀD⁻¹a_j, a diagonal entry of the Schur complement of the diagonal matrix D. */
static inline double vib_column_schur(const vib_sparse *a, int j, const double *diagonal)
{
    double sum = 0;
    for (int k = a->start[j]; k < a->start[j + 1]; k++) {
        sum += a->value[k] * a->value[k] / diagonal[a->row[k]];
    }
    return sum;
}

#endif
