/* From a model's pieces to the fixed patterns of a vib_problem. */
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "core/model/parts.h"

#include <math.h>

static bool compress(vib_sparse *matrix, vib_scatter *scatter, int rows, int cols,
                     const vib_triplets *entries, vib_arena *arena)
{
    scatter->count = entries->count;
    if (!vib_sparse_compress(matrix, rows, cols, entries, &scatter->slots, arena)) {
        return false;
    }
    for (int k = 0; k < entries->count; k++) {
        if (scatter->slots[k] != k) {
            scatter->scratch = vib_alloc_reals(arena, entries->count);
            return scatter->scratch != NULL;
        }
    }
    vib_release(arena, scatter->slots);
    scatter->slots = NULL;
    return true;
}

static bool list_bounds(vib_problem *problem, vib_arena *arena)
{
    int *variable = vib_alloc_ints(arena, 2 * (int64_t)problem->n);
    if (!variable) {
        return false;
    }
    for (int i = 0; i < problem->n; i++) {
        if (isfinite(problem->lower[i])) {
            variable[problem->bound_count++] = i;
        }
    }
    problem->lower_count = problem->bound_count;
    for (int i = 0; i < problem->n; i++) {
        if (isfinite(problem->upper[i])) {
            variable[problem->bound_count++] = i;
        }
    }
    problem->bound_variable = variable;
    return true;
}

/* The sums are reals because they are checked only afterwards. */
static bool count_constraints(vib_problem *problem, const vib_model *model, vib_error *error)
{
    double p = 0;
    double m = problem->bound_count;
    const bool dense =
        !model->offset && !model->without_jacobian && model->jacobian_entries.count == 0;
    double entries = dense ? (double)model->n * model->n : model->jacobian_entries.count;
    for (const vib_set *set = model->sets; set < model->sets + model->set_count; set++) {
        p += set->equalities;
        m += set->inequalities;
        entries += (double)set->jacobian_entries.count + set->hessian_entries.count;
    }
    if (!vib_check_size(model->n + p + m, entries, error)) {
        return false;
    }
    problem->p = (int)p;
    problem->m = (int)m;
    problem->size = problem->n + problem->p + problem->m;
    return true;
}

/* Exact projections compose only on disjoint variables; earlier sets go first. */
static bool claim_variables(const vib_model *model, const vib_set *set, bool *claimed)
{
    if (!set->project) {
        return false;
    }
    for (int i = set->first; i < set->first + set->size; i++) {
        const bool bounded = isfinite(model->lower[i]) || isfinite(model->upper[i]);
        if (claimed[i] || (bounded && !set->projects_within_bounds)) {
            return false;
        }
    }
    for (int i = set->first; i < set->first + set->size; i++) {
        claimed[i] = true;
    }
    return true;
}

static bool place_sets(vib_problem *problem, const vib_model *model)
{
    bool *claimed = vib_alloc(model->arena, problem->n, sizeof *claimed);
    bool *linear = vib_alloc(model->arena, problem->p + problem->m, sizeof *linear);
    bool *simple = vib_alloc(model->arena, problem->p + problem->m, sizeof *simple);
    vib_placement *places = vib_alloc(model->arena, model->set_count, sizeof *places);
    if (!claimed || !linear || !simple || !places) {
        return false;
    }
    for (int i = problem->p; i < problem->p + problem->bound_count; i++) {
        linear[i] = simple[i] = true;
    }
    problem->polyhedral = problem->exact_projection = true;
    vib_placement next = {.first_inequality = problem->p + problem->bound_count,
                          .first_gradient_entry = problem->bound_count};
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        next.simple = claim_variables(model, set, claimed);
        next.largest_slope = vib_norm_max(set->jacobian_entries.count, set->jacobian_entries.value);
        places[s] = next;
        for (int row = 0; row < set->equalities + set->inequalities; row++) {
            linear[vib_constraint_index(set, &next, row)] = set->rhs != NULL;
            simple[vib_constraint_index(set, &next, row)] = next.simple;
        }
        problem->polyhedral &= set->rhs != NULL;
        problem->implicit |= vib_set_is_implicit(set);
        problem->exact_projection &= next.simple;
        next.first_equality += set->equalities;
        next.first_inequality += set->inequalities;
        next.first_gradient_entry += set->jacobian_entries.count;
        next.first_hessian_entry += set->hessian_entries.count;
    }
    problem->linear = linear;
    problem->simple = simple;
    problem->parts->placements = places;
    return true;
}

static bool assemble_jacobian(vib_problem *problem, vib_model *model)
{
    const int n = model->n;
    vib_triplets *entries = &model->jacobian_entries;
    if (model->offset) {
        problem->parts->largest_slope = vib_norm_max(entries->count, entries->value);
        return vib_sparse_compress(&problem->jacobian, n, n, entries, NULL, model->arena);
    }
    if (entries->count == 0 && !model->without_jacobian) {
        for (int k = 0; k < n * n; k++) {
            vib_triplets_add(entries, k / n, k % n, 0, model->arena);
        }
    }
    if (!compress(&problem->jacobian, &problem->parts->jacobian, n, n, entries, model->arena)) {
        return false;
    }
    if (!model->jacobian && !model->without_jacobian) {
        problem->parts->differences = vib_differences_create(&problem->jacobian, model->arena);
    }
    return !vib_arena_failed(model->arena);
}

static bool assemble_gradients(vib_problem *problem, const vib_model *model)
{
    vib_triplets all = {0};
    for (int b = 0; b < problem->bound_count; b++) {
        vib_triplets_add(&all, problem->bound_variable[b], problem->p + b,
                         b < problem->lower_count ? -1 : 1, model->arena);
    }
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        const vib_triplets *own = &set->jacobian_entries;
        for (int k = 0; k < own->count; k++) {
            vib_triplets_add(&all, set->first + own->col[k],
                             vib_constraint_index(set, &problem->parts->placements[s], own->row[k]),
                             own->value[k], model->arena);
        }
    }
    const bool done = compress(&problem->gradients, &problem->parts->gradients, problem->n,
                               problem->p + problem->m, &all, model->arena);
    vib_triplets_release(&all, model->arena);
    return done;
}

static bool assemble_hessian(vib_problem *problem, const vib_model *model)
{
    vib_triplets all = {0};
    for (const vib_set *set = model->sets; set < model->sets + model->set_count; set++) {
        const vib_triplets *own = &set->hessian_entries;
        for (int k = 0; k < own->count; k++) {
            vib_triplets_add(&all, set->first + own->row[k], set->first + own->col[k], 0,
                             model->arena);
        }
    }
    const bool done = compress(&problem->hessian, &problem->parts->hessian, problem->n, problem->n,
                               &all, model->arena);
    vib_triplets_release(&all, model->arena);
    return done;
}

bool vib_problem_assemble(vib_problem *problem, vib_model *model, vib_error *error)
{
    *problem = (vib_problem){.n = model->n,
                             .lower = model->lower,
                             .upper = model->upper,
                             .affine = model->offset != NULL,
                             .parts = vib_alloc(model->arena, 1, sizeof *problem->parts)};
    if (!problem->parts || !list_bounds(problem, model->arena)) {
        return vib_fail_memory(error);
    }
    if (!count_constraints(problem, model, error)) {
        return false;
    }
    problem->parts->model = model;
    problem->parts->built = problem;
    problem->parts->constraints = vib_alloc_reals(model->arena, problem->p + problem->m);
    problem->parts->lost = vib_alloc_reals(model->arena, problem->size);
    if (!place_sets(problem, model)) {
        return vib_fail_memory(error);
    }
    problem->implicit |= model->prox != NULL;
    if (problem->implicit && !problem->exact_projection) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "with a prox, or where a set is given by its projection alone, every set "
                        "needs an exact "
                        "projection that respects its bounds, and no two sets may overlap");
    }
    problem->parts->projected = vib_alloc_reals(model->arena, problem->implicit ? problem->n : 0);
    return (assemble_jacobian(problem, model) && assemble_gradients(problem, model) &&
            assemble_hessian(problem, model) && !vib_arena_failed(model->arena)) ||
           vib_fail_memory(error);
}
