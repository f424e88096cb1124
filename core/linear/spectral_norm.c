/* Lanczos's method on AᵀA. Lost orthogonality only repeats Ritz values, so none is restored. */
#include "core/linear/spectral_norm.h"

#include <vibench/random.h>

#include "core/linear/vector.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>

enum { FIRST_CHECK = 16, MOST_STEPS = 2048 };
#define SETTLED 1e-13

/* `scratch` has twice `count` entries. */
static double largest_eigenvalue(int count, const double *diagonal, const double *beside,
                                 double *scratch)
{
    vib_copy(count, diagonal, scratch);
    vib_copy(count, beside, scratch + count);
    return LAPACKE_dsterf_work(count, scratch, scratch + count) == 0 ? scratch[count - 1]
                                                                     : (double)NAN;
}

/* Of A/scale, whose square cannot overflow. */
static double scaled_norm(const vib_sparse *matrix, double scale, vib_arena *arena)
{
    const int n = matrix->cols;
    vib_rng *rng = vib_rng_create(0, "spectral norm", 1, arena);
    double *v = vib_alloc_reals(arena, n);
    double *before = vib_alloc_reals(arena, n);
    double *next = vib_alloc_reals(arena, n);
    double *image = vib_alloc_reals(arena, matrix->rows);
    double *alpha = vib_alloc_reals(arena, 4 * (int64_t)MOST_STEPS);
    if (vib_arena_failed(arena)) {
        return NAN;
    }
    double *beta = alpha + MOST_STEPS;
    double largest = 0;
    vib_rng_fill(rng, n, -1, 1, v);
    vib_scale(n, 1 / vib_norm(n, v), v);
    for (int k = 0, check = FIRST_CHECK;; k++) {
        vib_sparse_apply(matrix, v, image);
        vib_scale(matrix->rows, 1 / scale, image);
        vib_sparse_apply_transpose(matrix, image, next);
        vib_scale(n, 1 / scale, next);
        alpha[k] = vib_dot(n, v, next);
        vib_axpy(n, -alpha[k], v, next);
        vib_axpy(n, k > 0 ? -beta[k - 1] : 0, before, next);
        beta[k] = vib_norm(n, next);
        const bool exhausted = !(beta[k] > DBL_EPSILON * alpha[0]) || k + 1 == MOST_STEPS;
        if (exhausted || k + 1 == check) {
            const double last = largest;
            largest = largest_eigenvalue(k + 1, alpha, beta, beta + MOST_STEPS);
            if (exhausted || !(largest - last > SETTLED * largest)) {
                return sqrt(largest);
            }
            check *= 2;
        }
        vib_copy(n, v, before);
        vib_copy(n, next, v);
        vib_scale(n, 1 / beta[k], v);
    }
}

double vib_spectral_norm(const vib_sparse *matrix)
{
    const double scale = vib_norm_max(vib_sparse_count(matrix), matrix->value);
    if (scale < DBL_MIN) {
        return 0;
    }
    vib_arena *arena = vib_arena_create();
    const double norm = arena ? scale * scaled_norm(matrix, scale, arena) : (double)NAN;
    vib_arena_destroy(arena);
    return norm;
}
