/* p is the projection of x when it is in the set and (x − p)ᵀ(u − p) ≤ 0 for every u in the set.
 * The exact projections act on separate variables, so one call tests them all. */
#include "core/linear/vector.h"
#include "core/model/parts.h"
#include "harness/check/checker.h"

#include <math.h>

enum { MOST_ROUNDS = 40, FEWEST_ROUNDS = 4, WORK = 4000000 };

#define MEMBERSHIP 1e-9 /* relative, as for `outside` */
#define ANGLE 1e-7

typedef struct trial {
    vib_checker *checker;
    const vib_problem *problem;
    double *x, *p, *u;
    double *c_p, *c_u; /* (h, g) at p and at u */
} trial;

static bool fault(const trial *test, const char *text)
{
    vib_add_finding(test->checker, "projection", VIB_CHECK_FAULT, "%s", text);
    return false;
}

static double violation_of(const vib_problem *problem, const double *c, int index)
{
    return index < problem->p ? fabs(c[index]) : fmax(c[index], 0);
}

/* Projects `point` and checks that it lands in the sets. */
static bool lands_inside(const trial *test, double *point, double *c)
{
    const vib_problem *problem = test->problem;
    if (!vib_problem_project_simple(problem, point)) {
        return fault(test, "a projection says that its set is empty");
    }
    if (!vib_all_finite(problem->n, point)) {
        return fault(test, "a projection is not finite");
    }
    if (!vib_problem_constraints(problem, point, c)) {
        vib_fill(problem->p + problem->m, NAN, c); /* another set may be undefined here */
    }
    const double allowed = MEMBERSHIP * fmax(1, vib_norm_max(problem->n, point));
    const double moved = problem->implicit ? vib_infeasibility(problem, point) : 0;
    if (!(moved <= allowed)) {
        return fault(test, vib_phrase(test->checker->arena,
                                      "it moves a point that it gave, by %.3g", moved));
    }
    for (int k = 0; k < problem->p + problem->m; k++) {
        if (problem->simple[k] && violation_of(problem, c, k) > allowed) {
            return fault(test, vib_phrase(test->checker->arena, "it leaves %s at %.3g",
                                          vib_constraint_label(test->checker, k), c[k]));
        }
    }
    return true;
}

static bool u_is_as_feasible_as_p(const trial *test, int s)
{
    const vib_problem *problem = test->problem;
    const vib_set *set = &test->checker->model->sets[s];
    for (int row = 0; row < set->equalities + set->inequalities; row++) {
        const int k = vib_constraint_index(set, &problem->parts->placements[s], row);
        if (!(violation_of(problem, test->c_u, k) <= violation_of(problem, test->c_p, k))) {
            return false;
        }
    }
    return true;
}

static bool is_obtuse(const trial *test, int s)
{
    const vib_set *set = &test->checker->model->sets[s];
    const double *x = test->x + set->first;
    const double *p = test->p + set->first;
    const double *u = test->u + set->first;
    double product = 0;
    for (int i = 0; i < set->size; i++) {
        product += (x[i] - p[i]) * (u[i] - p[i]);
    }
    const double lengths = vib_distance(set->size, x, p) + vib_distance(set->size, u, p);
    if (product <= ANGLE * lengths * fmax(1, vib_norm(set->size, p))) {
        return true;
    }
    const int worst = vib_most_different(set->size, u, p);
    return fault(test, vib_phrase(test->checker->arena,
                                  "that of set %d takes %s from %.9g to %.9g, but the set has "
                                  "nearer points, towards %.9g",
                                  s + 1, vib_variable_label(test->checker, set->first + worst),
                                  x[worst], p[worst], u[worst]));
}

static bool u_is_no_nearer(const trial *test, bool u_is_inside)
{
    for (int s = 0; s < test->checker->model->set_count; s++) {
        if (test->problem->parts->placements[s].simple &&
            (u_is_inside || u_is_as_feasible_as_p(test, s)) && !is_obtuse(test, s)) {
            return false;
        }
    }
    return true;
}

/* u = p + pull·(x − p) + noise. */
static void place_witness(const trial *test, double pull, double noise)
{
    for (int i = 0; i < test->problem->n; i++) {
        test->u[i] = test->p[i] + pull * (test->x[i] - test->p[i]) +
                     noise * fmax(1, fabs(test->p[i])) * vib_rng_uniform(test->checker->rng, -1, 1);
    }
}

/* Catches a projection onto too small a set, which its own results would never show. */
static bool cannot_go_further(const trial *test)
{
    const vib_problem *problem = test->problem;
    const double distance = vib_distance(problem->n, test->x, test->p);
    place_witness(test, 1e-3 / fmax(1, distance / fmax(1, vib_norm(problem->n, test->p))), 0);
    vib_clip(problem->n, problem->lower, problem->upper, test->u);
    return !vib_problem_constraints(problem, test->u, test->c_u) || u_is_no_nearer(test, false);
}

static bool passes_round(const trial *test, int round)
{
    static const double radii[] = {1, 10, 0.1, 1000};
    static const double pulls_and_noises[][2] = {{0.01, 0}, {0.5, 0}, {0, 0.01}, {0, 1}};
    const double *centre = test->checker->points[round % test->checker->point_count];
    for (int i = 0; i < test->problem->n; i++) {
        const double radius = radii[round % 4] * fmax(1, fabs(centre[i]));
        test->p[i] = test->x[i] = centre[i] + vib_rng_uniform(test->checker->rng, -radius, radius);
    }
    bool passes = lands_inside(test, test->p, test->c_p) && cannot_go_further(test);
    for (int k = 0; passes && k < 4; k++) {
        place_witness(test, pulls_and_noises[k][0], pulls_and_noises[k][1]);
        passes = lands_inside(test, test->u, test->c_u) && u_is_no_nearer(test, true);
    }
    return passes;
}

static bool has_exact_projection(const vib_checker *checker)
{
    for (int s = 0; s < checker->model->set_count; s++) {
        if (checker->problem->parts->placements[s].simple) {
            return true;
        }
    }
    return false;
}

void vib_check_projections(vib_checker *checker)
{
    const vib_problem *problem = checker->problem;
    vib_arena *arena = checker->arena;
    const trial test = {.checker = checker,
                        .problem = problem,
                        .x = vib_alloc_reals(arena, problem->n),
                        .p = vib_alloc_reals(arena, problem->n),
                        .u = vib_alloc_reals(arena, problem->n),
                        .c_p = vib_alloc_reals(arena, problem->p + problem->m),
                        .c_u = vib_alloc_reals(arena, problem->p + problem->m)};
    if (vib_arena_failed(arena) || !has_exact_projection(checker)) {
        return;
    }
    const int rounds = (int)fmin(MOST_ROUNDS, FEWEST_ROUNDS + (double)WORK / problem->size);
    for (int round = 0; round < rounds; round++) {
        if (!passes_round(&test, round)) {
            return;
        }
    }
    vib_add_finding(checker, "projection", VIB_CHECK_OK,
                    "feasible and nearest from %d random points", rounds);
}
