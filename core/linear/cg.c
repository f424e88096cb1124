#include "core/linear/cg.h"

#include "core/linear/vector.h"

#include <math.h>

vib_krylov_result vib_cg_solve(int n, const vib_operator *a, double *b, double tolerance,
                               int max_iterations, double *x, double *work)
{
    double *direction = work, *product = work + n;
    const double first = vib_dot(n, b, b), target = tolerance * tolerance * first;
    double square = first;
    int iterations = 0;
    vib_fill(n, 0, x);
    vib_copy(n, b, direction);
    for (; square > target && iterations < max_iterations; iterations++) {
        const double curvature =
            a->apply(a->data, direction, product) ? vib_dot(n, direction, product) : 0;
        if (!(curvature > 0)) {
            break;
        }
        const double before = square;
        vib_axpy(n, before / curvature, direction, x);
        vib_axpy(n, -before / curvature, product, b);
        square = vib_dot(n, b, b);
        vib_add_scaled(n, b, square / before, direction, direction);
    }
    return (vib_krylov_result){.converged = square <= target,
                               .iterations = iterations,
                               .residual = first == 0 ? 0 : sqrt(square / first)};
}
