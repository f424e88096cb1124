/* The sets of X for an .nl file's constraints: one for the linear ones, one for the others. */
#include "problems/formats/nl/nl.h"

#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

typedef struct curved {
    vib_nl_map *map;
    int equalities, inequalities;
    double *joined; /* (h, g) or (y, z) */
} curved;

static bool curved_values(void *data, const double *x, double *h, double *g)
{
    const curved *set = data;
    if (!vib_nl_map_values(set->map, x, set->joined)) {
        return false;
    }
    vib_copy(set->equalities, set->joined, h);
    vib_copy(set->inequalities, set->joined + set->equalities, g);
    return true;
}

static bool curved_jacobian(void *data, const double *x, double *values)
{
    return vib_nl_map_jacobian(((const curved *)data)->map, x, values);
}

static bool curved_hessian(void *data, const double *x, const double *y, const double *z,
                           double *values)
{
    const curved *set = data;
    vib_copy(set->equalities, y, set->joined);
    vib_copy(set->inequalities, z, set->joined + set->equalities);
    return vib_nl_map_hessian(set->map, x, set->joined, values);
}

/* Lists h's rows, then g's, each in the file's order; a range gives its lower side first. */
static vib_set list_rows(vib_nl_rows *rows, bool linear)
{
    const vib_nl_constraint *first = rows->file->constraints;
    const vib_nl_constraint *end = first + rows->file->constraint_count;
    rows->count = 0;
    for (const vib_nl_constraint *c = first; c < end; c++) {
        if ((c->body.shape.degree <= 1) == linear && c->lower == c->upper) {
            rows->row[rows->count++] = (vib_nl_row){&c->body, 1, c->upper};
        }
    }
    const int equalities = rows->count;
    for (const vib_nl_constraint *c = first; c < end; c++) {
        const bool wanted = (c->body.shape.degree <= 1) == linear && c->lower < c->upper;
        if (wanted && isfinite(c->lower)) {
            rows->row[rows->count++] = (vib_nl_row){&c->body, -1, c->lower};
        }
        if (wanted && isfinite(c->upper)) {
            rows->row[rows->count++] = (vib_nl_row){&c->body, 1, c->upper};
        }
    }
    return (vib_set){
        .size = rows->file->n, .equalities = equalities, .inequalities = rows->count - equalities};
}

static bool has_bounds(const vib_model *model)
{
    for (int i = 0; i < model->n; i++) {
        if (isfinite(model->lower[i]) || isfinite(model->upper[i])) {
            return true;
        }
    }
    return false;
}

static bool add_single_row(vib_model *model, const vib_set *set, vib_error *error)
{
    const vib_triplets *entries = &set->jacobian_entries;
    double *normal = vib_alloc_reals(model->arena, model->n);
    if (!normal) {
        return vib_fail_memory(error);
    }
    for (int k = 0; k < entries->count; k++) {
        normal[entries->col[k]] = entries->value[k];
    }
    return (set->equalities == 1 ? vib_add_hyperplane : vib_add_half_space)(
        model, 0, model->n, normal, set->rhs[0], error);
}

/* Uses a set with an exact projection where there is one. */
static bool add_linear_set(vib_model *model, const vib_set *set, vib_error *error)
{
    if (set->equalities + set->inequalities == 1 && set->jacobian_entries.count > 0) {
        return add_single_row(model, set, error);
    }
    if (set->inequalities == 0 && !has_bounds(model)) {
        return vib_add_affine_set(model, 0, model->n, set->equalities, &set->jacobian_entries,
                                  set->rhs, error);
    }
    return vib_model_add_set(model, set, error);
}

/* A row's multiplier is the rate at which the minimum falls as that row's level moves outwards. */
static void note_duals(const vib_nl_rows *rows, vib_triplets *duals, vib_arena *arena)
{
    const vib_nl_file *file = rows->file;
    for (int r = 0, i = 0; r < rows->count; r++) {
        while (&file->constraints[i].body != rows->row[r].function) {
            i = (i + 1) % file->constraint_count;
        }
        vib_triplets_add(duals, i, 0, (file->maximise ? 1 : -1) * rows->row[r].sign, arena);
    }
}

static bool add_linear(vib_model *model, vib_nl_rows *rows, vib_triplets *duals, vib_error *error)
{
    vib_set set = list_rows(rows, true);
    note_duals(rows, duals, model->arena);
    if (rows->count == 0) {
        return true;
    }
    double *rhs;
    if (!vib_nl_affine_form(rows, &set.jacobian_entries, &rhs, model->arena, error)) {
        return false;
    }
    vib_scale(rows->count, -1, rhs);
    set.rhs = rhs;
    return add_linear_set(model, &set, error);
}

static bool add_curved(vib_model *model, vib_nl_rows *rows, vib_triplets *duals, vib_error *error)
{
    vib_set set = list_rows(rows, false);
    note_duals(rows, duals, model->arena);
    if (rows->count == 0) {
        return true;
    }
    const curved data = {.map = vib_nl_map_create(rows, &set.jacobian_entries, &set.hessian_entries,
                                                  model->arena, error),
                         .equalities = set.equalities,
                         .inequalities = set.inequalities,
                         .joined = vib_alloc_reals(model->arena, rows->count)};
    set.data = vib_alloc_copy(model->arena, &data, sizeof data);
    set.values = curved_values;
    set.jacobian = curved_jacobian;
    set.hessian = set.hessian_entries.count > 0 ? curved_hessian : NULL;
    return data.map && vib_model_add_set(model, &set, error);
}

bool vib_nl_add_constraints(vib_model *model, const vib_nl_file *file, vib_triplets *duals,
                            vib_arena *scratch, vib_error *error)
{
    vib_nl_rows rows = {file, vib_alloc(scratch, 2 * file->constraint_count, sizeof *rows.row), 0};
    if (!rows.row) {
        return vib_fail_memory(error);
    }
    return add_linear(model, &rows, duals, error) && add_curved(model, &rows, duals, error);
}
