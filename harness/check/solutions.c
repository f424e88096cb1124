/* A solution is a fixed point of x ↦ P_X(x − τF(x)), for any τ > 0; a prox takes P_X's place. */
#include "core/linear/vector.h"
#include "core/model/parts.h"
#include "harness/check/checker.h"

#include <math.h>

/* Relative; it lets a solution be stated to seven digits. */
#define ACCURACY 1e-6

/* So that rounding in x moves the point about as much as it moved x. */
static double step_length(const vib_problem *problem, const double *x, double *jacobian)
{
    const bool defined = vib_problem_jacobian(problem, x, jacobian);
    return defined ? 1 / fmax(1, vib_norm_max(vib_sparse_count(&problem->jacobian), jacobian)) : 1;
}

static void judge(vib_checker *checker, int number, const double *x, double *moved,
                  double *jacobian)
{
    const vib_problem *problem = checker->problem;
    if (!vib_all_finite(problem->n, x) || !vib_problem_function(problem, x, moved)) {
        vib_add_finding(checker, "solution", VIB_CHECK_FAULT,
                        "number %d is a point where F is undefined", number);
        return;
    }
    const double step = step_length(problem, x, jacobian);
    vib_add_scaled(problem->n, x, -step, moved, moved);
    if (vib_problem_has_prox(problem) ? !vib_apply_prox(problem, step, moved)
                                      : !vib_checker_project(checker, moved)) {
        vib_add_finding(checker, "solution", VIB_CHECK_NOTE,
                        "number %d cannot be tested, because the projection onto X failed", number);
        return;
    }
    const int worst = vib_most_different(problem->n, moved, x);
    if (fabs(moved[worst] - x[worst]) <= ACCURACY * fmax(1, vib_norm_max(problem->n, x))) {
        vib_add_finding(checker, "solution", VIB_CHECK_OK, "number %d solves the problem", number);
        return;
    }
    vib_add_finding(checker, "solution", VIB_CHECK_FAULT,
                    "number %d is none: a projected step along −F takes %s from %.9g to %.9g",
                    number, vib_variable_label(checker, worst), x[worst], moved[worst]);
}

void vib_check_solutions(vib_checker *checker)
{
    const vib_model *model = checker->model;
    double *moved = vib_alloc_reals(checker->arena, model->n);
    double *jacobian =
        vib_alloc_reals(checker->arena, vib_sparse_count(&checker->problem->jacobian));
    for (int k = 0; moved && jacobian && model->solutions && k < model->solution_count; k++) {
        judge(checker, k + 1, model->solutions + (int64_t)k * model->n, moved, jacobian);
    }
}
