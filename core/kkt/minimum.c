#include "core/kkt/minimum.h"

#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "core/model/parts.h"

#include <limits.h>
#include <math.h>

#define AGREEMENT 0.01      /* of a difference of f with F, relatively */
#define FEASIBLE_SHARE 1e-9 /* of a constraint's terms, by which it may be violated too */

enum { DIRECTIONS = 4 }; /* in one alone, an F that is no gradient can agree by chance */

/* Of f and x together, far past any bound that a model states; or of f, before Ψ overflows. */
#define VERY_FAR 1e30
#define VERY_LOW 1e100

double vib_minimised(const vib_problem *problem, double sense, const double *x)
{
    const vib_model *model = problem->parts->model;
    double value = 0;
    return sense == 0 || model->objective(model->data, x, &value) ? sense * value : (double)NAN;
}

/* A point of the box at about this relative distance from x, in one of several directions without
 * symmetry. */
static void step_aside(const vib_problem *problem, const double *x, int direction, double length,
                       double *result)
{
    for (int j = 0; j < problem->n; j++) {
        const double from = vib_clamp(x[j], problem->lower[j], problem->upper[j]);
        const double up = problem->upper[j] - from;
        const double down = from - problem->lower[j];
        const double reach = fmin(fmax(1, fabs(from)), 0.5 * fmax(up, down));
        const double share = 0.2 + 0.8 * vib_sample(direction * (j + 1), INT_MAX) / INT_MAX;
        result[j] = from + (up >= down ? 1 : -1) * length * reach * share;
    }
}

static double compare_at(const vib_problem *problem, const double *x, int direction, double length,
                         double *work)
{
    const int n = problem->n;
    double *point = work;
    double *f = work + n;
    step_aside(problem, x, direction, length, point);
    if (!vib_problem_function(problem, point, f)) {
        return 0;
    }
    double change = 0;
    double predicted = 0;
    for (int side = -1; side <= 1; side += 2) {
        step_aside(problem, x, direction, length * (1 + side * AGREEMENT), point);
        change += side * vib_minimised(problem, 1, point);
        vib_add_scaled(n, point, -1, x, point);
        predicted += side * vib_dot(n, f, point);
    }
    const double ratio = change / predicted;
    return fabs(fabs(ratio) - 1) < AGREEMENT ? copysign(1, ratio) : 0;
}

double vib_objective_sense(const vib_problem *problem, const double *x)
{
    static const double lengths[] = {1e-3, 1e-1, 1e-5, 1, 1e-7};
    const vib_model *model = problem->parts->model;
    const bool has_rows_as_f = vib_checks_of(model).worst_row != NULL; /* and so no gradient */
    vib_arena *arena = model->objective && !has_rows_as_f ? vib_arena_create() : NULL;
    double *work = arena ? vib_alloc_reals(arena, 2 * (int64_t)problem->n) : NULL;
    double sense = 0;
    for (size_t k = 0; work && sense == 0 && k < sizeof lengths / sizeof *lengths; k++) {
        sense = compare_at(problem, x, 1, lengths[k], work);
        for (int direction = 2; sense != 0 && direction <= DIRECTIONS; direction++) {
            sense = compare_at(problem, x, direction, lengths[k], work) == sense ? sense : 0;
        }
    }
    vib_arena_destroy(arena);
    return sense;
}

bool vib_seeks_feasibility(const vib_problem *problem, const double *f)
{
    return problem->affine && vib_norm_max(problem->n, f) == 0 &&
           vib_norm_max(vib_sparse_count(&problem->jacobian), problem->jacobian.value) == 0;
}

double vib_constraint_terms(const vib_point *point, int i)
{
    const vib_sparse *g = &point->gradients;
    double sum = 0;
    for (int k = g->start[i]; k < g->start[i + 1]; k++) {
        sum += fabs(g->value[k] * point->w[g->row[k]]);
    }
    return sum;
}

bool vib_point_is_feasible(const vib_point *point, const vib_problem *problem)
{
    bool feasible = true;
    for (int i = 0; feasible && i < problem->p + problem->m; i++) {
        feasible = (i < problem->p ? fabs(point->c[i]) : point->c[i]) <=
                   VIB_FEASIBLE + FEASIBLE_SHARE * vib_constraint_terms(point, i);
    }
    return feasible;
}

bool vib_has_diverged(int n, const double *x, double f)
{
    return f < (vib_norm_max(n, x) > VERY_FAR ? -VERY_FAR : -VERY_LOW);
}
