#include "harness/study/variables.h"

#include "core/linear/vector.h"
#include "problems/formats/nl/original.h"

int vib_variable_count(const vib_instance *instance)
{
    return instance->model->original ? instance->model->original->n : instance->problem.n;
}

void vib_variables_set_start(const vib_instance *instance, const double *x)
{
    if (instance->model->original) {
        vib_original_start(instance, x);
    } else {
        vib_copy(instance->problem.n, x, instance->start);
    }
}

void vib_variables_at(const vib_instance *instance, const double *w, double *x)
{
    if (instance->model->original) {
        vib_original_variables(instance, w, x);
    } else {
        vib_copy(instance->problem.n, w, x);
    }
}
