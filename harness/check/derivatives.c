/* Each derivative that a problem gives, against differences of what it is the derivative of. */
#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "harness/check/slopes.h"

#include <math.h>

typedef struct workspace {
    vib_checker *checker;
    const vib_problem *problem;
    vib_differencer *differencer;
    vib_sparse jacobian, gradients, hessian;
    double *weights; /* (y, z) for the Hessian */
    const double *x; /* the point under test */
} workspace;

typedef struct subject {
    const char *name;
    vib_mismatches (*compare)(workspace *work);
    const char *(*name_entry)(workspace *work, const vib_mismatch *at);
    const char *success;
} subject;

static vib_mismatches compare_all(workspace *work, const vib_map *map, bool defined)
{
    const int n = work->problem->n;
    return defined ? vib_compare_slopes(work->differencer, map, work->x, 0, n)
                   : (vib_mismatches){.untested = n};
}

static bool evaluate_function(void *context, const double *x, double *f)
{
    return vib_problem_function(((workspace *)context)->problem, x, f);
}

static vib_mismatches compare_jacobian(workspace *work)
{
    const vib_map map = {evaluate_function, work, &work->jacobian, !work->checker->model->jacobian};
    const bool defined =
        map.pattern_only || vib_problem_jacobian(work->problem, work->x, work->jacobian.value);
    return compare_all(work, &map, defined);
}

static const char *name_jacobian_entry(workspace *work, const vib_mismatch *at)
{
    return vib_phrase(work->checker->arena, "entry (%d, %d), of F%d by %s,", at->row + 1,
                      at->col + 1, at->row + 1, vib_variable_label(work->checker, at->col));
}

static bool evaluate_constraints(void *context, const double *x, double *c)
{
    return vib_problem_constraints(((workspace *)context)->problem, x, c);
}

static vib_mismatches compare_gradients(workspace *work)
{
    vib_sparse rows;
    const vib_map map = {evaluate_constraints, work, &rows, false};
    const bool defined = vib_problem_gradients(work->problem, work->x, work->gradients.value) &&
                         vib_sparse_transpose(&rows, &work->gradients, NULL, work->checker->arena);
    return compare_all(work, &map, defined);
}

static const char *name_gradient_entry(workspace *work, const vib_mismatch *at)
{
    return vib_phrase(work->checker->arena, "the derivative of %s by %s",
                      vib_constraint_label(work->checker, at->row),
                      vib_variable_label(work->checker, at->col));
}

static bool evaluate_weighted_gradient(void *context, const double *x, double *sum)
{
    workspace *work = context;
    const bool defined = vib_problem_gradients(work->problem, x, work->gradients.value);
    vib_sparse_apply(&work->gradients, work->weights, sum);
    return defined;
}

/* Weighs the nonlinear constraints from `first` to `last` − 1, and compares some columns. */
static vib_mismatches compare_weighted(workspace *work, int first, int last, int first_column,
                                       int columns)
{
    const vib_problem *problem = work->problem;
    for (int k = 0; k < problem->p + problem->m; k++) {
        const bool counts = k >= first && k < last && !problem->linear[k];
        work->weights[k] = counts ? vib_rng_uniform(work->checker->rng, 1.5, 3) : 0;
    }
    if (!vib_problem_hessian(problem, work->x, work->weights, work->hessian.value)) {
        return (vib_mismatches){.untested = columns};
    }
    const vib_map map = {evaluate_weighted_gradient, work, &work->hessian, false};
    return vib_compare_slopes(work->differencer, &map, work->x, first_column,
                              first_column + columns);
}

static vib_mismatches compare_hessian(workspace *work)
{
    return compare_weighted(work, 0, work->problem->p + work->problem->m, 0, work->problem->n);
}

static bool is_wrong_with(workspace *work, const vib_mismatch *at, int first, int last)
{
    const vib_mismatches found = compare_weighted(work, first, last, at->col, 1);
    for (int k = 0; k < found.count; k++) {
        if (found.all[k].row == at->row) {
            return true;
        }
    }
    return false;
}

/* Halves the constraints that have a weight, until one is left. */
static const char *culprit(workspace *work, const vib_mismatch *at)
{
    if (is_wrong_with(work, at, 0, 0)) {
        return "a term that lacks its multiplier";
    }
    int first = 0;
    for (int last = work->problem->p + work->problem->m; last - first > 1;) {
        const int middle = (first + last) / 2;
        if (is_wrong_with(work, at, first, middle)) {
            last = middle;
        } else {
            first = middle;
        }
    }
    return vib_constraint_label(work->checker, first);
}

static const char *name_hessian_entry(workspace *work, const vib_mismatch *at)
{
    return vib_phrase(work->checker->arena, "entry (%d, %d), through %s,", at->row + 1, at->col + 1,
                      culprit(work, at));
}

static bool evaluate_objective(void *context, const double *x, double *value)
{
    const vib_model *model = ((workspace *)context)->checker->model;
    *value = NAN;
    return model->objective(model->data, x, value) && isfinite(*value);
}

/* Largest where the signs are opposite. */
static double discord(const vib_mismatches *found)
{
    double sum = 0;
    for (const vib_mismatch *at = found->all; at < found->all + found->count; at++) {
        sum += fabs(at->given - at->measured) / (fabs(at->given) + fabs(at->measured));
    }
    return sum;
}

/* F is the gradient of an objective that is minimised, and minus that of one that is maximised. */
static vib_mismatches compare_objective(workspace *work)
{
    const int n = work->problem->n;
    vib_arena *arena = work->checker->arena;
    vib_sparse f = {1, n, vib_alloc_ints(arena, n + 1), vib_alloc_ints(arena, n),
                    vib_alloc_reals(arena, n)};
    if (vib_arena_failed(arena) || !vib_problem_function(work->problem, work->x, f.value)) {
        return (vib_mismatches){.untested = n};
    }
    for (int j = 0; j <= n; j++) {
        f.start[j] = j;
    }
    const vib_map map = {evaluate_objective, work, &f, false};
    const vib_mismatches minimised = compare_all(work, &map, true);
    vib_scale(n, -1, f.value);
    const vib_mismatches maximised = compare_all(work, &map, minimised.count > 0);
    return discord(&maximised) < discord(&minimised) ? maximised : minimised;
}

static const char *name_objective_entry(workspace *work, const vib_mismatch *at)
{
    return vib_phrase(work->checker->arena,
                      "F′ is symmetric, so F should be its gradient: ±F%d, for %s,", at->col + 1,
                      vib_variable_label(work->checker, at->col));
}

static void report(workspace *work, const subject *topic, const vib_mismatch *at)
{
    vib_arena *arena = work->checker->arena;
    const char *entry = topic->name_entry(work, at);
    const char *given =
        at->declared ? vib_phrase(arena, "%.9g", at->given) : "missing from the pattern";
    vib_add_finding(work->checker, topic->name, VIB_CHECK_FAULT,
                    "%s is %s, but differences give %.9g ± %.1g", entry, given, at->measured,
                    at->error);
}

static void skip(workspace *work, const subject *topic, const char *reason)
{
    vib_add_finding(work->checker, topic->name, VIB_CHECK_NOTE, "%s", reason);
}

/* Stops at the first point that shows a fault. */
static void check_subject(workspace *work, const subject *topic)
{
    vib_checker *checker = work->checker;
    int untested = work->problem->n;
    for (int k = 0; k < checker->point_count; k++) {
        work->x = checker->points[k];
        const vib_mismatches found = topic->compare(work);
        for (int i = 0; i < found.count; i++) {
            report(work, topic, &found.all[i]);
        }
        if (found.count > 0) {
            return;
        }
        untested = found.untested < untested ? found.untested : untested;
    }
    if (untested > 0) {
        skip(work, topic,
             vib_phrase(checker->arena, "%d of %d variables cannot move without leaving the domain",
                        untested, work->problem->n));
    } else {
        vib_add_finding(checker, topic->name, VIB_CHECK_OK, "%s", topic->success);
    }
}

/* F′ is symmetric, as far as differences could tell. */
static bool f_is_a_gradient(const workspace *work)
{
    const vib_sparse *jacobian = &work->jacobian;
    bool symmetric = vib_problem_jacobian(work->problem, work->checker->points[0], jacobian->value);
    const double noise = 1e-6 * vib_norm_max(vib_sparse_count(jacobian), jacobian->value);
    for (int j = 0; symmetric && j < jacobian->cols; j++) {
        symmetric = vib_column_is_mirrored(jacobian, j, 0, noise);
    }
    return symmetric;
}

/* As the placeholder of a system of equations is. */
static bool objective_is_constant(workspace *work)
{
    const vib_checker *checker = work->checker;
    double first;
    double last;
    return checker->point_count > 1 && evaluate_objective(work, checker->points[0], &first) &&
           evaluate_objective(work, checker->points[checker->point_count - 1], &last) &&
           first == last;
}

static void check_all(workspace *work)
{
    const vib_model *model = work->checker->model;
    const char *agrees = "agrees with differences";
    const subject jacobian = {"jacobian", compare_jacobian, name_jacobian_entry,
                              model->jacobian ? agrees : "none is given; its pattern is complete"};
    const subject gradients = {"constraints", compare_gradients, name_gradient_entry,
                               "their gradients agree with differences"};
    const subject hessian = {"hessian", compare_hessian, name_hessian_entry, agrees};
    const subject objective = {"objective", compare_objective, name_objective_entry,
                               "its gradient is F, or −F"};
    if (work->problem->affine) {
        vib_add_finding(work->checker, jacobian.name, VIB_CHECK_OK, "F is computed from it");
    } else if (model->without_jacobian) {
        skip(work, &jacobian, "there is none, so only methods that use F alone apply");
    } else {
        check_subject(work, &jacobian);
    }
    if (work->problem->implicit) {
        skip(work, &gradients, "X is given by its projection alone, so there is no Ψ to stop on");
    } else if (!work->problem->polyhedral) {
        check_subject(work, &gradients);
        check_subject(work, &hessian);
    }
    if (model->objective && objective_is_constant(work)) {
        skip(work, &objective, "it is constant");
    } else if (model->objective && f_is_a_gradient(work)) {
        check_subject(work, &objective);
    } else if (model->objective && !model->without_jacobian) {
        skip(work, &objective, "F′ is not symmetric, so F is not its gradient");
    }
}

void vib_check_derivatives(vib_checker *checker)
{
    const vib_problem *problem = checker->problem;
    workspace work = {.checker = checker,
                      .problem = problem,
                      .differencer = vib_differencer_create(checker),
                      .weights = vib_alloc_reals(checker->arena, problem->p + problem->m)};
    if (work.differencer && work.weights &&
        vib_sparse_like(&work.jacobian, &problem->jacobian, checker->arena) &&
        vib_sparse_like(&work.gradients, &problem->gradients, checker->arena) &&
        vib_sparse_like(&work.hessian, &problem->hessian, checker->arena)) {
        check_all(&work);
    }
}
