#include "core/linear/vector.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

double vib_dot(int n, const double *x, const double *y)
{
    return cblas_ddot(n, x, 1, y, 1);
}

double vib_norm(int n, const double *x)
{
    /* dnrm2 is several times slower, and needed only where the squares leave the range. */
    const double square = vib_dot(n, x, x);
    return square > 1e-280 && square < 1e280 ? sqrt(square) : cblas_dnrm2(n, x, 1);
}

double vib_norm_max(int n, const double *x)
{
    double largest = 0;
    for (int i = 0; i < n; i++) {
        if (isnan(x[i])) {
            return NAN;
        }
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    }
    return largest;
}

double vib_distance(int n, const double *x, const double *y)
{
    double square = 0;
    for (int i = 0; i < n; i++) {
        square += (x[i] - y[i]) * (x[i] - y[i]);
    }
    return sqrt(square);
}

double vib_relative_length(int n, const double *d, const double *x)
{
    double longest = 0;
    for (int j = 0; j < n; j++) {
        const double length = fabs(d[j]) / fmax(1, fabs(x[j]));
        longest = length > longest || isnan(length) ? length : longest;
    }
    return longest;
}

bool vib_all_finite(int n, const double *x)
{
    /* A finite sum of squares settles it at the speed of BLAS. */
    return isfinite(vib_dot(n, x, x)) || isfinite(vib_norm_max(n, x));
}

void vib_fill(int n, double value, double *x)
{
    for (int i = 0; i < n; i++) {
        x[i] = value;
    }
}

void vib_copy(int n, const double *from, double *to)
{
    if (n > 0 && from != to) {
        memmove(to, from, (size_t)n * sizeof *to);
    }
}

void vib_scale(int n, double factor, double *x)
{
    for (int i = 0; i < n; i++) { /* not dscal, which turns 0·NaN into 0 */
        x[i] *= factor;
    }
}

void vib_axpy(int n, double factor, const double *x, double *y)
{
    cblas_daxpy(n, factor, x, 1, y, 1);
}

void vib_add_scaled(int n, const double *x, double factor, const double *y, double *result)
{
    for (int i = 0; i < n; i++) {
        result[i] = x[i] + factor * y[i];
    }
}

void vib_multiply(int n, const double *x, const double *y, double *result)
{
    for (int i = 0; i < n; i++) {
        result[i] = x[i] * y[i];
    }
}

void vib_clip(int n, const double *lower, const double *upper, double *x)
{
    for (int i = 0; i < n; i++) {
        x[i] = vib_clamp(x[i], lower[i], upper[i]);
    }
}

double *vib_keep_reals(int count, const double *values, vib_arena *arena)
{
    double *copy = vib_alloc_reals(arena, count);
    if (copy) {
        vib_copy(count, values, copy);
    }
    return copy;
}
