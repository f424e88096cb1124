/* Evaluating the derivatives of F and of the constraints. */
#include "core/linear/vector.h"
#include "core/model/parts.h"

static double *begin_scatter(const vib_problem *problem, const vib_scatter *scatter, double *values)
{
    return vib_blank(problem, scatter->count, scatter->slots ? scatter->scratch : values);
}

static bool finish_scatter(const vib_scatter *scatter, const vib_sparse *matrix, double *values)
{
    if (scatter->slots) {
        vib_fill(vib_sparse_count(matrix), 0, values);
        for (int k = 0; k < scatter->count; k++) {
            values[scatter->slots[k]] += scatter->scratch[k];
        }
    }
    return vib_all_finite(vib_sparse_count(matrix), values);
}

static bool evaluate_function(const void *problem, const double *x, double *f)
{
    return vib_problem_function(problem, x, f);
}

static bool contains(const void *problem, const double *x)
{
    return vib_problem_contains(problem, x);
}

bool vib_problem_jacobian(const vib_problem *problem, const double *x, double *values)
{
    const vib_model *model = problem->parts->model;
    const vib_scatter *scatter = &problem->parts->jacobian;
    vib_meter *meter = problem->parts->meter;
    const bool withheld = model->without_jacobian || (meter && meter->f_only);
    if (meter) {
        meter->was_refused_jacobian |= withheld;
        meter->nj += !withheld;
    }
    if (withheld) {
        return false;
    }
    if (problem->affine) {
        vib_copy(vib_sparse_count(&problem->jacobian), problem->jacobian.value, values);
        return true;
    }
    if (!model->jacobian) {
        const vib_differenced_map map = {evaluate_function, problem, contains, problem->lower,
                                         problem->upper};
        return vib_difference(problem->parts->differences, &map, x, values) &&
               vib_all_finite(vib_sparse_count(&problem->jacobian), values);
    }
    return model->jacobian(model->data, x, begin_scatter(problem, scatter, values)) &&
           finish_scatter(scatter, &problem->jacobian, values);
}

bool vib_problem_gradients(const vib_problem *problem, const double *x, double *values)
{
    const vib_model *model = problem->parts->model;
    if (vib_constraints_withheld(problem)) {
        return false;
    }
    if (problem->polyhedral) {
        vib_copy(vib_sparse_count(&problem->gradients), problem->gradients.value, values);
        return true;
    }
    double *entries = begin_scatter(problem, &problem->parts->gradients, values);
    vib_fill(problem->lower_count, -1, entries);
    vib_fill(problem->bound_count - problem->lower_count, 1, entries + problem->lower_count);
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        double *own = entries + problem->parts->placements[s].first_gradient_entry;
        if (set->rhs) {
            vib_copy(set->jacobian_entries.count, set->jacobian_entries.value, own);
        } else if (!set->jacobian(set->data, x + set->first, own)) {
            return false;
        }
    }
    return finish_scatter(&problem->parts->gradients, &problem->gradients, values);
}

bool vib_problem_hessian(const vib_problem *problem, const double *x, const double *multipliers,
                         double *values)
{
    const vib_model *model = problem->parts->model;
    double *entries = begin_scatter(problem, &problem->parts->hessian, values);
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        const vib_placement *place = &problem->parts->placements[s];
        if (set->hessian_entries.count > 0 &&
            !set->hessian(set->data, x + set->first, multipliers + place->first_equality,
                          multipliers + place->first_inequality,
                          entries + place->first_hessian_entry)) {
            return false;
        }
    }
    return finish_scatter(&problem->parts->hessian, &problem->hessian, values);
}
