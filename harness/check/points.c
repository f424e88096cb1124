/* Where to test: near the start, as deep inside X as is easy to get, and off every bound, because
 * a problem may be undefined outside X and have no derivative on its edge. */
#include "core/linear/vector.h"
#include "harness/check/checker.h"

#include <math.h>

enum { ATTEMPTS = 12, MIXED = 4 };

/* A mean of projected points lies further inside than they do. An empty set is reported later. */
static void mix(vib_checker *checker, double radius, bool all_of_x, double *trial, double *x)
{
    const vib_problem *problem = checker->problem;
    const double *start = checker->model->start;
    vib_fill(problem->n, 0, x);
    for (int k = 0; k < MIXED; k++) {
        vib_draw_near(checker, start, radius, trial);
        const bool projected = all_of_x ? vib_checker_project(checker, trial)
                                        : vib_problem_project_simple(problem, trial);
        const bool usable = projected && vib_all_finite(problem->n, trial);
        vib_axpy(problem->n, 1.0 / MIXED, usable ? trial : start, x);
    }
}

static void leave_bounds(vib_checker *checker, double radius, double *x)
{
    const vib_problem *problem = checker->problem;
    vib_clip(problem->n, problem->lower, problem->upper, x);
    for (int i = 0; i < problem->n; i++) {
        const double room = fmin(fmax(1, fabs(x[i])), problem->upper[i] - problem->lower[i]);
        const double margin = room * radius * vib_rng_uniform(checker->rng, 0.01, 0.02);
        x[i] = fmin(fmax(x[i], problem->lower[i] + margin), problem->upper[i] - margin);
    }
}

/* Returns what is undefined at the last point tried, or NULL. The radius shrinks, and every other
 * attempt pays for the projection onto all of X. */
static const char *find_point(vib_checker *checker, double *trial, double *x)
{
    const char *undefined = NULL;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const double radius = ldexp(1, -3 * (attempt / 2));
        mix(checker, radius, attempt % 2 == 1, trial, x);
        leave_bounds(checker, radius, x);
        undefined = vib_inspect_outputs(checker, x);
        if (!undefined || checker->findings->faults > 0) {
            break;
        }
    }
    return undefined;
}

/* Not a fault, since an interior method may still get going. */
static void inspect_start(vib_checker *checker, double *x)
{
    const vib_problem *problem = checker->problem;
    vib_copy(problem->n, checker->model->start, x);
    vib_clip(problem->n, problem->lower, problem->upper, x);
    const char *undefined = vib_inspect_outputs(checker, x);
    if (undefined && checker->findings->faults == 0) {
        vib_add_finding(checker, "start", VIB_CHECK_NOTE, "%s there: expect domain_error",
                        undefined);
    }
}

void vib_choose_points(vib_checker *checker)
{
    vib_arena *arena = checker->arena;
    double *trial = vib_alloc_reals(arena, checker->problem->n);
    const char *undefined = NULL;
    for (int k = 0; k < VIB_CHECK_POINTS && checker->findings->faults == 0; k++) {
        double *x = vib_alloc_reals(arena, checker->problem->n);
        if (vib_arena_failed(arena)) {
            return;
        }
        undefined = find_point(checker, trial, x);
        if (!undefined) {
            checker->points[checker->point_count++] = x;
        }
    }
    if (checker->findings->faults == 0 && checker->point_count == 0) {
        vib_add_finding(checker, "outputs", VIB_CHECK_FAULT, "no point near the start will do: %s",
                        undefined);
    }
    if (checker->findings->faults == 0) {
        inspect_start(checker, trial);
    }
    if (checker->findings->faults == 0) {
        vib_add_finding(checker, "outputs", VIB_CHECK_OK,
                        "all written and finite at %d of %d random points", checker->point_count,
                        VIB_CHECK_POINTS);
    }
}
