/* A stated Lipschitz constant, against F's slopes between points of X. */
#include "core/linear/vector.h"
#include "harness/check/checker.h"

#include <math.h>

#define SLACK 1e-6

void vib_check_lipschitz(vib_checker *checker)
{
    const int n = checker->problem->n;
    const double stated = checker->model->lipschitz;
    double *x =
        stated > 0 ? vib_alloc_reals(checker->arena, 2 * (int64_t)n * VIB_CHECK_POINTS) : NULL;
    double steepest = 0;
    for (int i = 0, kept = 0; x && i < checker->point_count; i++) {
        double *here = x + 2 * (int64_t)n * kept; /* a point, and then F there */
        vib_copy(n, checker->points[i], here);
        if (!vib_checker_project(checker, here) ||
            !vib_problem_function(checker->problem, here, here + n)) {
            continue;
        }
        for (const double *other = x; other < here; other += 2 * (int64_t)n) {
            const double distance = vib_distance(n, here, other);
            if (distance > SLACK * vib_norm(n, here)) {
                steepest = fmax(steepest, vib_distance(n, here + n, other + n) / distance);
            }
        }
        kept++;
    }
    if (steepest > (1 + SLACK) * stated) {
        vib_add_finding(checker, "lipschitz", VIB_CHECK_FAULT,
                        "%g is stated, but F has a slope of %g between two points of X", stated,
                        steepest);
    }
}
