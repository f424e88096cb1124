#include "core/linear/gmres.h"

#include "core/base/arena_limits.h"
#include "core/linear/vector.h"

#include <cblas.h>
#include <math.h>

/* A product this nearly in the span of the earlier ones is rounding error. */
static const double DEPENDENT = 1e-14;
/* Gram-Schmidt is repeated where it leaves less than this of a vector. */
static const double CANCELLED = 0.01;
/* A cycle that leaves more than this of the residual would only be repeated. */
static const double STAGNANT = 0.999;

struct vib_gmres {
    int n, restart;
    vib_arena *arena;
    double *basis;          /* restart + 1 orthonormal columns V */
    double *preconditioned; /* restart columns Z, with AZ = VH; made when first needed */
    double *triangle;       /* H after the rotations, in columns of restart + 1 */
    double *cosine, *sine, *rotated, *overlap; /* restart + 1 each; `rotated` starts as ‖r‖e₁ */
};

vib_gmres *vib_gmres_create(int n, int restart, vib_arena *arena)
{
    restart = restart < n ? restart : n;
    restart = restart > 1 ? restart : 1;
    const int64_t columns = restart + 1;
    const vib_gmres gmres = {.n = n,
                             .restart = restart,
                             .arena = arena,
                             .basis = vib_alloc_unset(arena, columns * n, sizeof(double)),
                             .triangle = vib_alloc_reals(arena, columns * restart),
                             .cosine = vib_alloc_reals(arena, columns),
                             .sine = vib_alloc_reals(arena, columns),
                             .rotated = vib_alloc_reals(arena, columns),
                             .overlap = vib_alloc_reals(arena, columns)};
    return vib_alloc_copy(arena, &gmres, sizeof gmres);
}

/* Takes the first `count` columns of V out of v, and puts their weights and what is left of its
 * length in h. */
static void orthogonalise(vib_gmres *gmres, int n, int count, double *v, double *h)
{
    vib_fill(count, 0, h);
    for (int pass = 0; pass < 2; pass++) {
        cblas_dgemv(CblasColMajor, CblasTrans, n, count, 1, gmres->basis, n, v, 1, 0,
                    gmres->overlap, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, -1, gmres->basis, n, gmres->overlap, 1,
                    1, v, 1);
        vib_axpy(count, 1, gmres->overlap, h);
        h[count] = vib_norm(n, v);
        if (h[count] > CANCELLED * vib_norm(count, h)) {
            break;
        }
    }
}

/* Brings column k of H to triangular form. False if it adds nothing to the others. */
static bool rotate(vib_gmres *gmres, int k, double *h)
{
    const double size = vib_norm(k + 2, h);
    for (int i = 0; i < k; i++) {
        const double upper = gmres->cosine[i] * h[i] + gmres->sine[i] * h[i + 1];
        h[i + 1] = gmres->cosine[i] * h[i + 1] - gmres->sine[i] * h[i];
        h[i] = upper;
    }
    const double pivot = hypot(h[k], h[k + 1]);
    if (!(pivot > DEPENDENT * size)) {
        return false;
    }
    gmres->cosine[k] = h[k] / pivot;
    gmres->sine[k] = h[k + 1] / pivot;
    h[k] = pivot;
    gmres->rotated[k + 1] = -gmres->sine[k] * gmres->rotated[k];
    gmres->rotated[k] *= gmres->cosine[k];
    return true;
}

/* Up to `limit` iterations from the residual in the first column of V, whose norm is `*norm`.
 * Updates x and that norm, and returns how many iterations it completed. */
static int cycle(vib_gmres *gmres, int n, const vib_operator *a, double target, int limit,
                 double *x, double *norm)
{
    const int height = gmres->restart + 1;
    double *directions = a->precondition ? gmres->preconditioned : gmres->basis;
    double length = gmres->rotated[0] = *norm;
    int k = 0;
    for (; *norm > target && k < limit; k++) {
        double *v = gmres->basis + (size_t)k * (size_t)n, *z = directions + (size_t)k * (size_t)n;
        double *h = gmres->triangle + (size_t)k * (size_t)height;
        vib_scale(n, 1 / length, v);
        if ((a->precondition && !a->precondition(a->data, v, z)) || !a->apply(a->data, z, v + n)) {
            break;
        }
        orthogonalise(gmres, n, k + 1, v + n, h);
        length = h[k + 1];
        if (!rotate(gmres, k, h)) {
            break;
        }
        *norm = fabs(gmres->rotated[k + 1]);
    }
    if (k > 0) {
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, k, gmres->triangle,
                    height, gmres->rotated, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, k, 1, directions, n, gmres->rotated, 1, 1, x,
                    1);
    }
    return k;
}

vib_krylov_result vib_gmres_solve(vib_gmres *gmres, int n, const vib_operator *a, const double *b,
                                  double tolerance, int max_iterations, double *x)
{
    const double initial = vib_norm(n, b), target = tolerance * initial;
    double norm = initial;
    int iterations = 0;
    vib_fill(n, 0, x);
    if (a->precondition && !gmres->preconditioned &&
        !(gmres->preconditioned =
              vib_alloc_reals(gmres->arena, (int64_t)gmres->restart * gmres->n))) {
        return (vib_krylov_result){.residual = 1};
    }
    vib_copy(n, b, gmres->basis);
    while (norm > target && iterations < max_iterations) {
        const int left = max_iterations - iterations;
        const double before = norm;
        const int done =
            cycle(gmres, n, a, target, left < gmres->restart ? left : gmres->restart, x, &norm);
        iterations += done;
        if (norm <= target || done < gmres->restart || done == left || norm > STAGNANT * before ||
            !a->apply(a->data, x, gmres->basis)) {
            break;
        }
        vib_add_scaled(n, b, -1, gmres->basis, gmres->basis);
        norm = vib_norm(n, gmres->basis);
    }
    return (vib_krylov_result){.converged = isfinite(norm) && norm <= target,
                               .iterations = iterations,
                               .residual = initial == 0 ? 0 : norm / initial};
}
