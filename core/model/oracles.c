/* What a problem may give beside F: estimates of F, a proximal map and a Lipschitz constant. */
#include "core/linear/spectral_norm.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

int vib_problem_components(const vib_problem *problem)
{
    return problem->parts->model->components;
}

bool vib_problem_can_sample(const vib_problem *problem)
{
    return problem->parts->model->sample || problem->parts->model->component;
}

bool vib_problem_component(const vib_problem *problem, int i, const double *x, double *f)
{
    const vib_model *model = problem->parts->model;
    if (i < 0 || i >= model->components) {
        return false;
    }
    vib_count_evaluation(problem, x, true);
    return model->component(model->data, i, x, vib_blank(problem, model->n, f)) &&
           vib_all_finite(model->n, f);
}

bool vib_problem_sample(const vib_problem *problem, vib_rng *rng, const double *x, double *f)
{
    const vib_model *model = problem->parts->model;
    if (!model->sample) {
        return vib_problem_component(problem, vib_rng_below(rng, model->components), x, f);
    }
    vib_count_evaluation(problem, x, true);
    return model->sample(model->data, rng, x, vib_blank(problem, model->n, f)) &&
           vib_all_finite(model->n, f);
}

bool vib_problem_has_prox(const vib_problem *problem)
{
    return problem->parts->model->prox != NULL;
}

bool vib_apply_prox(const vib_problem *problem, double step, double *x)
{
    const vib_model *model = problem->parts->model;
    const double began = vib_projection_begin(problem);
    const bool defined = model->prox(model->data, step, x);
    vib_projection_end(problem, 1, began);
    if (problem->parts->meter) {
        problem->parts->meter->has_used_prox = true;
    }
    return defined && vib_all_finite(model->n, x);
}

double vib_problem_lipschitz(const vib_problem *problem)
{
    const vib_problem *built = problem->parts->built;
    if (built->parts->model->lipschitz > 0) {
        return built->parts->model->lipschitz;
    }
    if (built->affine && built->parts->jacobian_norm == 0) {
        const double stopped_at = vib_clock_stop(problem);
        built->parts->jacobian_norm = vib_spectral_norm(&built->jacobian);
        vib_clock_restart(problem, stopped_at);
    }
    return built->affine ? built->parts->jacobian_norm : (double)NAN;
}
