#include "problems/formats/nl/nl.h"

#include "core/linear/vector.h"

#include <math.h>

static const char *const *names_of_kept(const vib_model *model)
{
    const vib_original *original = model->original;
    const char **names = vib_alloc(model->arena, model->n, sizeof *names);
    for (int i = 0; names && i < model->n; i++) {
        names[i] = "(added for an equation)";
    }
    for (int j = 0; names && j < original->n; j++) {
        if (original->recipes[j].source == VIB_NL_KEPT) {
            names[original->recipes[j].i] = original->names[j];
        }
    }
    return names;
}

bool vib_nl_add_variables(vib_model *model, const vib_nl_file *file, int n, vib_error *error)
{
    if (!vib_model_resize(model, n, 0, error)) {
        return false;
    }
    for (int j = 0; j < file->n; j++) {
        const vib_nl_recipe *recipe = &model->original->recipes[j];
        if (recipe->source == VIB_NL_KEPT) {
            model->lower[recipe->i] = file->lower[j];
            model->upper[recipe->i] = file->upper[j];
            model->start[recipe->i] = file->start[j];
        }
    }
    model->names = model->original->names ? names_of_kept(model) : NULL;
    return !vib_arena_failed(model->arena) || vib_fail_memory(error);
}

/* The offsets all differ, so that x_i − x_j does not vanish either. */
void vib_nl_near_start(int n, const double *start, const double *lower, const double *upper,
                       double *x)
{
    const double reach = 1e-3;
    for (int i = 0; i < n; i++) {
        const double centre = vib_clamp(start[i], lower[i], upper[i]);
        const double offset = reach * (1 + (double)i / n) * fmax(1, fabs(centre));
        const double moved = centre + offset <= upper[i] ? centre + offset : centre - offset;
        x[i] = fmax(moved, lower[i]);
    }
}
