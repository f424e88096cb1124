/* F = ∇f for an .nl file's objective. */
#include "problems/formats/nl/nl.h"

#include "core/linear/vector.h"

typedef struct objective {
    vib_nl_map *map; /* one row: the function to minimise */
    double sign;     /* −1 if the file maximises */
    int n;
    vib_triplets gradient; /* its values are scratch */
} objective;

static bool evaluate_objective(void *data, const double *x, double *value)
{
    const objective *f = data;
    if (!vib_nl_map_values(f->map, x, value)) {
        return false;
    }
    *value *= f->sign;
    return true;
}

static bool evaluate_gradient(void *data, const double *x, double *gradient)
{
    const objective *f = data;
    if (!vib_nl_map_jacobian(f->map, x, f->gradient.value)) {
        return false;
    }
    vib_fill(f->n, 0, gradient);
    for (int k = 0; k < f->gradient.count; k++) {
        gradient[f->gradient.col[k]] = f->gradient.value[k];
    }
    return true;
}

static bool evaluate_hessian(void *data, const double *x, double *values)
{
    const objective *f = data;
    const double weight = 1;
    values[0] = 0; /* for the entry that stands in an empty pattern */
    return vib_nl_map_hessian(f->map, x, &weight, values);
}

/* ∇f(x) = ∇²f(0)x + ∇f(0) */
static bool make_affine(vib_model *model, vib_error *error)
{
    const double *origin = vib_alloc_reals(model->arena, model->n);
    double *offset = vib_alloc_reals(model->arena, model->n);
    if (!origin || !offset) {
        return vib_fail_memory(error);
    }
    model->offset = offset;
    vib_triplets *hessian = &model->jacobian_entries;
    return (evaluate_gradient(model->data, origin, offset) &&
            (hessian->count == 0 || evaluate_hessian(model->data, origin, hessian->value))) ||
           vib_fail(error, VIB_ERROR_INPUT, "the objective has an undefined coefficient");
}

bool vib_nl_add_objective(vib_model *model, const vib_nl_file *file, vib_error *error)
{
    if (!file->has_objective) {
        model->offset = vib_alloc_reals(model->arena, model->n);
        return model->offset || vib_fail_memory(error);
    }
    objective f = {.sign = file->maximise ? -1 : 1, .n = model->n};
    vib_nl_row row = {.function = &file->objective, .sign = f.sign};
    const int degree = file->objective.shape.degree;
    f.map = vib_nl_map_create(&(vib_nl_rows){file, &row, 1}, &f.gradient,
                              degree > 1 ? &model->jacobian_entries : NULL, model->arena, error);
    if (!f.map) {
        return false;
    }
    model->data = vib_alloc_copy(model->arena, &f, sizeof f);
    model->objective = evaluate_objective;
    if (degree < VIB_NL_GENERAL && vib_nl_map_is_exact(f.map)) {
        return model->data ? make_affine(model, error) : vib_fail_memory(error);
    }
    model->function = evaluate_gradient;
    model->jacobian = evaluate_hessian;
    /* No entries would mean a dense matrix. */
    return model->jacobian_entries.count > 0 ||
           vib_triplets_add(&model->jacobian_entries, 0, 0, 0, model->arena) ||
           vib_fail_memory(error);
}
