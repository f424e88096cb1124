/* What the proximal maps of every convex function have in common. */
#include "core/linear/vector.h"
#include "core/model/parts.h"
#include "harness/check/checker.h"

#include <math.h>

enum { MOST_ROUNDS = 36, FEWEST_ROUNDS = 4, WORK = 4000000 };

#define ACCURACY 1e-7 /* relative */

typedef struct trial {
    vib_checker *checker;
    int n;
    double step;
    double *x, *y, *p, *q; /* p and q are the results at x and y */
} trial;

static bool fault(const trial *test, const char *text)
{
    vib_add_finding(test->checker, "prox", VIB_CHECK_FAULT, "at step %g, %s", test->step, text);
    return false;
}

static bool apply(const trial *test, double step, const double *point, double *result)
{
    vib_copy(test->n, point, result);
    return vib_apply_prox(test->checker->problem, step, result) ||
           fault(test, "it is undefined or not finite");
}

static double rounding(const trial *test)
{
    return ACCURACY * fmax(1, fmax(vib_norm(test->n, test->x), vib_norm(test->n, test->p)));
}

/* A projection that fails is reported by its own part. */
static bool lands_in_x(const trial *test)
{
    vib_copy(test->n, test->p, test->q);
    return !vib_checker_project(test->checker, test->q) ||
           vib_distance(test->n, test->p, test->q) <= 10 * rounding(test) ||
           fault(test, "it gives a point outside X, which its function must include");
}

/* ‖p − q‖² ≤ (p − q)ᵀ(x − y). */
static bool is_firmly_nonexpansive(const trial *test)
{
    double excess = 0;
    for (int i = 0; i < test->n; i++) {
        const double moved = test->p[i] - test->q[i];
        excess += moved * (moved - (test->x[i] - test->y[i]));
    }
    return excess <= rounding(test) * vib_distance(test->n, test->x, test->y) ||
           fault(test, vib_phrase(test->checker->arena,
                                  "it is not firmly nonexpansive: ‖p − q‖² exceeds (p − q)ᵀ(x − y) "
                                  "by %.3g for its results p and q at x and y",
                                  excess));
}

/* (x − p)/step is a subgradient at p, so half the step takes (x + p)/2 to p as well. */
static bool agrees_with_half_the_step(const trial *test)
{
    vib_add_scaled(test->n, test->x, 1, test->p, test->y);
    vib_scale(test->n, 0.5, test->y);
    if (!apply(test, test->step / 2, test->y, test->q)) {
        return false;
    }
    return vib_distance(test->n, test->p, test->q) <= rounding(test) ||
           fault(test,
                 "it is not of the same function as at half that step: does it use its step?");
}

static bool passes_round(trial *test, int round)
{
    static const double radii[] = {1, 10, 0.1, 1000};
    static const double steps[] = {1, 0.1, 10};
    const double radius = radii[round % 4];
    test->step = steps[round % 3];
    vib_draw_near(test->checker, test->checker->points[round % test->checker->point_count], radius,
                  test->x);
    vib_draw_near(test->checker, test->x, radius, test->y);
    return apply(test, test->step, test->x, test->p) && apply(test, test->step, test->y, test->q) &&
           is_firmly_nonexpansive(test) && lands_in_x(test) && agrees_with_half_the_step(test);
}

void vib_check_prox(vib_checker *checker)
{
    const int n = checker->problem->n;
    trial test = {.checker = checker,
                  .n = n,
                  .x = vib_alloc_reals(checker->arena, n),
                  .y = vib_alloc_reals(checker->arena, n),
                  .p = vib_alloc_reals(checker->arena, n),
                  .q = vib_alloc_reals(checker->arena, n)};
    if (vib_arena_failed(checker->arena) || !vib_problem_has_prox(checker->problem)) {
        return;
    }
    const int rounds = (int)fmin(MOST_ROUNDS, FEWEST_ROUNDS + (double)WORK / n);
    for (int round = 0; round < rounds; round++) {
        if (!passes_round(&test, round)) {
            return;
        }
    }
    vib_add_finding(checker, "prox", VIB_CHECK_OK,
                    "in X, firmly nonexpansive and true to its step at %d random points", rounds);
}
