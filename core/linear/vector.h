/* Dense vectors, on BLAS. */
#ifndef VIB_CORE_LINEAR_VECTOR_H
#define VIB_CORE_LINEAR_VECTOR_H

#include "core/base/arena_limits.h"

double vib_dot(int n, const double *x, const double *y);
double vib_norm(int n, const double *x);     /* Euclidean */
double vib_norm_max(int n, const double *x); /* NaN if an entry is */
double vib_distance(int n, const double *x, const double *y);
bool vib_all_finite(int n, const double *x);

/* The largest |d_j| / max(1, |x_j|). */
double vib_relative_length(int n, const double *d, const double *x);

void vib_fill(int n, double value, double *x);
void vib_copy(int n, const double *from, double *to);
void vib_scale(int n, double factor, double *x);
void vib_axpy(int n, double factor, const double *x, double *y); /* y += factor·x */

/* result = x + factor·y; it may be either of them. */
void vib_add_scaled(int n, const double *x, double factor, const double *y, double *result);

/* The product entry by entry; `result` may be x or y. */
void vib_multiply(int n, const double *x, const double *y, double *result);

/* A copy that lives in the arena, or NULL. */
double *vib_keep_reals(int count, const double *values, vib_arena *arena);

/* For long loops, where fmax would be a call. */
static inline double vib_larger(double a, double b)
{
    return b > a ? b : a;
}

/* NaN stays NaN. */
static inline double vib_clamp(double value, double lower, double upper)
{
    const double raised = value < lower ? lower : value;
    return raised > upper ? upper : raised;
}

/* Moves x into the box. */
void vib_clip(int n, const double *lower, const double *upper, double *x);

#endif
