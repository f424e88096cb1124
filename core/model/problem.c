/* Evaluating F and the constraints. Every call of an algorithm passes through here, and is metered.
 */
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

#define MEMBERSHIP_TOLERANCE 1e-9

/* A projection by an iteration may move its own result by this share of its first move, or of x. */
#define SHARE_OF_MOVE 1e-3
#define SHARE_OF_POINT 1e-6

/* Epochs are worked out afresh, so that N samples make exactly one. */
static void charge(const vib_problem *problem, double *count)
{
    vib_meter *meter = problem->parts->meter;
    const int components = problem->parts->model->components;
    ++*count;
    meter->epochs = components > 0 ? meter->nf + meter->samples / components : (double)NAN;
}

void vib_count_evaluation(const vib_problem *problem, const double *x, bool is_sample)
{
    vib_meter *meter = problem->parts->meter;
    if (!meter) {
        return;
    }
    const double stopped_at = vib_clock_stop(problem);
    charge(problem, is_sample ? &meter->samples : &meter->nf);
    meter->outside += !vib_problem_contains(problem, x);
    if (meter->last_x && !is_sample) {
        vib_copy(problem->parts->built->n, x, meter->last_x);
    }
    vib_clock_restart(problem, stopped_at);
}

bool vib_problem_function(const vib_problem *problem, const double *x, double *f)
{
    const vib_problem *built = problem->parts->built;
    const vib_model *model = problem->parts->model;
    vib_count_evaluation(problem, x, false);
    if (built->affine) {
        vib_affine_function(built, x, f);
    } else if (!model->function(model->data, x, vib_blank(problem, built->n, f))) {
        return false;
    }
    return vib_all_finite(built->n, f);
}

bool vib_problem_offset(const vib_problem *problem, double *q)
{
    vib_meter *meter = problem->parts->meter;
    const double *offset = problem->parts->model->offset;
    if (!offset || (meter && meter->f_only)) {
        return false;
    }
    if (meter) {
        charge(problem, &meter->nf);
    }
    vib_copy(problem->parts->built->n, offset, q);
    return true;
}

static bool evaluate_rows(const vib_problem *problem, const double *x, double *c)
{
    const vib_model *model = problem->parts->model;
    if (!problem->polyhedral) {
        vib_blank(problem, problem->p + problem->m, c);
    }
    for (int b = 0; b < problem->bound_count; b++) {
        const int i = problem->bound_variable[b];
        c[problem->p + b] =
            b < problem->lower_count ? problem->lower[i] - x[i] : x[i] - problem->upper[i];
    }
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        const vib_placement *place = &problem->parts->placements[s];
        if (set->rhs) {
            vib_linear_constraints(problem, s, x + set->first, c);
        } else if (set->values && !set->values(set->data, x + set->first, c + place->first_equality,
                                               c + place->first_inequality)) {
            return false;
        }
    }
    return vib_all_finite(problem->p + problem->m, c);
}

bool vib_problem_constraints(const vib_problem *problem, const double *x, double *c)
{
    return !vib_constraints_withheld(problem) && evaluate_rows(problem, x, c);
}

static bool project_simple(const vib_problem *problem, double *x)
{
    const vib_model *model = problem->parts->model;
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        if (problem->parts->placements[s].simple &&
            !set->project(set->data, problem->lower + set->first, problem->upper + set->first,
                          x + set->first)) {
            return false;
        }
    }
    if (problem->bound_count > 0) {
        vib_clip(problem->n, problem->lower, problem->upper, x);
    }
    return true;
}

bool vib_problem_project_simple(const vib_problem *problem, double *x)
{
    const double began = vib_projection_begin(problem);
    const bool projected = project_simple(problem, x);
    vib_projection_end(problem, 1, began);
    return projected;
}

/* At the start and far from it, since a prox leaves its minimiser where it is. */
bool vib_projection_is_idempotent(const vib_problem *problem, const double *start, double *x)
{
    static const double reaches[] = {0, 1, 100};
    const int n = problem->n;
    double *once = problem->parts->projected;
    for (size_t k = 0; problem->implicit && k < sizeof reaches / sizeof *reaches; k++) {
        for (int i = 0; i < n; i++) {
            once[i] = x[i] = start[i] + reaches[k] * (1 + fabs(start[i])) * cos(i);
        }
        if (!project_simple(problem, once)) {
            return true;
        }
        const double allowed = fmax(SHARE_OF_MOVE * vib_distance(n, x, once),
                                    SHARE_OF_POINT * fmax(1, vib_norm(n, once)));
        vib_copy(n, once, x);
        if (project_simple(problem, x) && vib_distance(n, x, once) > allowed) {
            return false;
        }
    }
    return true;
}

double vib_problem_violation(const vib_problem *problem, const double *c)
{
    double worst = vib_norm_max(problem->p, c);
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        worst = c[i] > worst || isnan(c[i]) ? c[i] : worst;
    }
    return worst;
}

double vib_infeasibility(const vib_problem *problem, const double *x)
{
    if (problem->implicit) {
        double *nearest = problem->parts->projected;
        vib_copy(problem->n, x, nearest);
        return project_simple(problem, nearest) ? vib_distance(problem->n, x, nearest)
                                                : (double)NAN;
    }
    double *c = problem->parts->constraints;
    return evaluate_rows(problem, x, c) ? vib_problem_violation(problem, c) : (double)NAN;
}

bool vib_problem_contains(const vib_problem *problem, const double *x)
{
    const vib_problem *built = problem->parts->built;
    for (int i = 0; i < built->n; i++) {
        if (!(x[i] >= built->lower[i] && x[i] <= built->upper[i])) {
            return false;
        }
    }
    const double violation = built->parts->model->set_count > 0 ? vib_infeasibility(built, x) : 0;
    return violation <= MEMBERSHIP_TOLERANCE ||
           violation <= MEMBERSHIP_TOLERANCE * vib_norm_max(built->n, x);
}
