/* F is the mean of its components, and the expectation of a sample. */
#include "core/linear/vector.h"
#include "harness/check/checker.h"

#include <math.h>

enum { FEWEST_DRAWS = 100, MOST_DRAWS = 10000, WORK = 20000000 };

#define ROUNDING 1e-9     /* relative to the size of the terms */
#define STANDARD_ERRORS 6 /* in one dimension, the worst, chance passes this once in 10⁸ times */

typedef struct average {
    vib_checker *checker;
    double *f, *term, *mean;
    double variance; /* of one term, summed over its entries */
} average;

/* By Welford's updates. False if a term is undefined. */
static bool take_average(average *of, const double *x, int count, bool is_sampled)
{
    const vib_problem *problem = of->checker->problem;
    vib_fill(problem->n, 0, of->mean);
    of->variance = 0;
    for (int k = 0; k < count; k++) {
        vib_fill(problem->n, NAN, of->term);
        if (is_sampled ? !vib_problem_sample(problem, of->checker->rng, x, of->term)
                       : !vib_problem_component(problem, k, x, of->term)) {
            return false;
        }
        vib_axpy(problem->n, -1, of->mean, of->term);
        vib_axpy(problem->n, 1.0 / (k + 1), of->term, of->mean);
        of->variance += vib_dot(problem->n, of->term, of->term) * k / (k + 1) / count;
    }
    return true;
}

static void compare(average *of, const char *subject, int count, bool is_sampled)
{
    vib_checker *checker = of->checker;
    const int n = checker->problem->n;
    double widest = 0;
    for (int k = 0; k < checker->point_count; k++) {
        const double *x = checker->points[k];
        if (!vib_problem_function(checker->problem, x, of->f) ||
            !take_average(of, x, count, is_sampled)) {
            vib_add_finding(checker, subject, VIB_CHECK_FAULT,
                            "one is undefined, not finite or left unwritten where F is defined");
            return;
        }
        const double allowed = ROUNDING * (vib_norm(n, of->f) + sqrt(of->variance)) +
                               (is_sampled ? STANDARD_ERRORS * sqrt(of->variance / count) : 0);
        if (vib_distance(n, of->mean, of->f) > allowed) {
            const int worst = vib_most_different(n, of->mean, of->f);
            vib_add_finding(checker, subject, VIB_CHECK_FAULT,
                            "the mean of %d has %.9g in entry %d, where F has %.9g", count,
                            of->mean[worst], worst + 1, of->f[worst]);
            return;
        }
        widest = fmax(widest, allowed);
    }
    vib_add_finding(checker, subject, VIB_CHECK_OK, "the mean of %d is within %.2g of F", count,
                    widest);
}

void vib_check_estimates(vib_checker *checker)
{
    const vib_model *model = checker->model;
    average of = {.checker = checker,
                  .f = vib_alloc_reals(checker->arena, model->n),
                  .term = vib_alloc_reals(checker->arena, model->n),
                  .mean = vib_alloc_reals(checker->arena, model->n)};
    if (vib_arena_failed(checker->arena)) {
        return;
    }
    if (model->component) {
        compare(&of, "components", model->components, false);
    }
    if (model->sample) {
        compare(&of, "samples", (int)fmin(MOST_DRAWS, FEWEST_DRAWS + (double)WORK / model->n),
                true);
    }
}
