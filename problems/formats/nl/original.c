#include "problems/formats/nl/original.h"

#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

void vib_original_variables(const vib_instance *instance, const double *w, double *x)
{
    const vib_original *original = instance->model->original;
    if (original->f && !vib_problem_function(&instance->problem, w, original->f)) {
        vib_fill(instance->problem.n, NAN, original->f);
    }
    for (int j = 0; j < original->n; j++) {
        const vib_nl_recipe *recipe = &original->recipes[j];
        const double *from = original->f && recipe->source == VIB_NL_FROM_F ? original->f : w;
        x[j] = recipe->slope * from[recipe->i] + recipe->shift;
    }
}

void vib_original_duals(const vib_instance *instance, const double *w, double *duals)
{
    const vib_model *model = instance->model;
    const vib_triplets *parts = &model->original->duals;
    vib_fill(model->original->constraint_count, model->original->lacks_duals ? (double)NAN : 0,
             duals);
    for (int s = 0, k = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        const vib_placement *place = &instance->problem.parts->placements[s];
        for (int row = 0; row < set->equalities + set->inequalities; row++, k++) {
            duals[parts->row[k]] +=
                parts->value[k] * w[model->n + vib_constraint_index(set, place, row)];
        }
    }
}

void vib_original_start(const vib_instance *instance, const double *x)
{
    const vib_original *original = instance->model->original;
    for (int j = 0; j < original->n; j++) {
        if (original->recipes[j].source == VIB_NL_KEPT) {
            instance->start[original->recipes[j].i] = x[j];
        }
    }
}
