#include "core/model/model.h"

#include "core/base/resources.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The least that a problem, the referee and a solver hold between them. */
enum { BYTES_PER_VARIABLE = 400, BYTES_PER_ENTRY = 80 };

/* V and its augmented forms repeat entries and add a diagonal, all under int indices. */
enum { INDEX_HEADROOM = 8 };

enum { SMALL_PROBLEM_BYTES = 64000000 };

bool vib_check_size(double variables, double entries, vib_error *error)
{
    const double bytes = BYTES_PER_VARIABLE * variables + BYTES_PER_ENTRY * entries;
    if (!(bytes <= SMALL_PROBLEM_BYTES) && !(bytes <= vib_bytes_for_a_problem())) {
        return vib_fail(error, VIB_ERROR_MEMORY,
                        "too large to fit in memory: %.3g variables and %.3g derivative entries "
                        "need about %.3g GB, and there are %.3g",
                        variables, entries, bytes / 1e9, vib_bytes_for_a_problem() / 1e9);
    }
    if (INDEX_HEADROOM * (variables + entries) > INT_MAX) {
        return vib_fail(error, VIB_ERROR_MEMORY,
                        "too large: variables and derivative entries together may number %d",
                        INT_MAX / INDEX_HEADROOM);
    }
    return true;
}

bool vib_model_resize(vib_model *model, double n, double entries, vib_error *error)
{
    if (!(n >= 1)) {
        return vib_fail(error, VIB_ERROR_INPUT, "a problem needs at least one variable");
    }
    if (!vib_check_size(n, entries, error)) {
        return false;
    }
    model->n = (int)n;
    model->lower = vib_alloc_reals(model->arena, model->n);
    model->upper = vib_alloc_reals(model->arena, model->n);
    model->start = vib_alloc_reals(model->arena, model->n);
    model->sets = model->sets ? model->sets : vib_alloc(model->arena, 0, sizeof *model->sets);
    if (vib_arena_failed(model->arena)) {
        return vib_fail_memory(error);
    }
    vib_fill(model->n, -(double)INFINITY, model->lower);
    vib_fill(model->n, INFINITY, model->upper);
    model->z_start = 1;
    return true;
}

double *vib_model_resize_affine(vib_model *model, double n, double entries, vib_error *error)
{
    if (!vib_model_resize(model, n, entries, error)) {
        return NULL;
    }
    double *q = vib_alloc_reals(model->arena, model->n);
    model->offset = q;
    vib_triplets_reserve(&model->jacobian_entries, (int64_t)entries, model->arena);
    return !vib_arena_failed(model->arena) || vib_fail_memory(error) ? q : NULL;
}

static bool validate_entries(const char *what, const vib_triplets *entries, int rows, int cols,
                             vib_error *error)
{
    for (int k = 0; k < entries->count; k++) {
        const int row = entries->row[k];
        const int col = entries->col[k];
        if (row < 0 || row >= rows || col < 0 || col >= cols) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "%s has an entry at (%d, %d), outside its %d rows and %d columns", what,
                            row, col, rows, cols);
        }
        if (!isfinite(entries->value[k])) {
            return vib_fail(error, VIB_ERROR_INPUT, "%s is not finite at (%d, %d)", what, row, col);
        }
    }
    return true;
}

static bool validate_set(const vib_model *model, const vib_set *set, vib_error *error)
{
    if (set->first < 0 || set->size < 1 || set->size > model->n - set->first ||
        set->equalities < 0 || set->inequalities < 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "a set of %d variables from index %d does not fit a problem with %d",
                        set->size, set->first, model->n);
    }
    const int rows = set->equalities + set->inequalities;
    if (set->rhs && !vib_all_finite(rows, set->rhs)) {
        return vib_fail(error, VIB_ERROR_INPUT, "a set's right-hand side is not finite");
    }
    if (set->rhs || vib_set_is_implicit(set)
            ? set->hessian_entries.count > 0
            : !set->values || !set->jacobian ||
                  (set->hessian_entries.count > 0) != (set->hessian != NULL)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "a set needs either rhs, or values, jacobian and hessian with entries, "
                        "or project and no rows");
    }
    return validate_entries("a set's Jacobian", &set->jacobian_entries, rows, set->size, error) &&
           validate_entries("a set's Hessian", &set->hessian_entries, set->size, set->size, error);
}

bool vib_model_add_set(vib_model *model, const vib_set *set, vib_error *error)
{
    if (vib_arena_failed(model->arena)) {
        return vib_fail_memory(error);
    }
    if (!validate_set(model, set, error)) {
        return false;
    }
    if (model->set_count == model->set_capacity) {
        const int capacity = 2 * model->set_capacity + 1;
        vib_set *sets = vib_resize(model->arena, model->sets, capacity, sizeof *sets);
        model->sets = sets ? sets : model->sets;
        vib_minimiser **minimisers =
            vib_resize(model->arena, model->minimisers, capacity, sizeof *minimisers);
        if (!sets || !minimisers) {
            return vib_fail_memory(error);
        }
        model->minimisers = minimisers;
        model->set_capacity = capacity;
    }
    model->sets[model->set_count++] = *set;
    return true;
}

bool vib_model_add_minimiser(vib_model *model, vib_minimiser *minimise, vib_error *error)
{
    if (model->set_count == 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "a minimiser needs a set to be added first");
    }
    model->minimisers[model->set_count - 1] = minimise;
    return true;
}

bool vib_check_box(int n, const double *lower, const double *upper, const char *const *names,
                   vib_error *error)
{
    for (int i = 0; i < n; i++) {
        if (!(lower[i] <= upper[i]) || (isinf(lower[i]) && lower[i] == upper[i])) {
            return names
                       ? vib_fail(error, VIB_ERROR_INPUT,
                                  "empty box: variable '%s' has lower bound %g and upper bound %g",
                                  names[i], lower[i], upper[i])
                       : vib_fail(error, VIB_ERROR_INPUT,
                                  "empty box: variable %d has lower bound %g and upper bound %g",
                                  i + 1, lower[i], upper[i]);
        }
    }
    return true;
}

static bool validate_options(const vib_model *model, vib_error *error)
{
    if (!(model->lipschitz >= 0) || isinf(model->lipschitz)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "the Lipschitz constant must be positive and finite");
    }
    if (model->components < 0 || (model->components > 0) != (model->component != NULL)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "components, a positive number, and component go together");
    }
    for (int i = 0; i < model->start_count; i++) {
        const char *label = model->start_labels ? model->start_labels[i] : NULL;
        if (!label || !*label || strlen(label) >= VIB_START_LABEL_SIZE) {
            return vib_fail(error, VIB_ERROR_INPUT, "start %d needs a label of 1 to %d bytes",
                            i + 1, VIB_START_LABEL_SIZE - 1);
        }
    }
    for (int i = 0; i < model->measure_count; i++) {
        if (i == VIB_MOST_PROBLEM_MEASURES || !model->measures || !model->measures[i].name ||
            !model->measures[i].compute) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "a problem may have %d measures, each with a name and a function",
                            VIB_MOST_PROBLEM_MEASURES);
        }
    }
    return true;
}

bool vib_model_validate(const vib_model *model, vib_error *error)
{
    if (vib_arena_failed(model->arena)) {
        return vib_fail_memory(error);
    }
    if (!model->start || !model->function == !model->offset) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "build must call vib_model_resize and set either function or offset");
    }
    if (!vib_all_finite(model->n, model->start) || !isfinite(model->z_start)) {
        return vib_fail(error, VIB_ERROR_INPUT, "the start is not finite");
    }
    if (model->offset && !vib_all_finite(model->n, model->offset)) {
        return vib_fail(error, VIB_ERROR_INPUT, "the constant term of F is not finite");
    }
    return validate_options(model, error) &&
           vib_check_box(model->n, model->lower, model->upper, model->names, error) &&
           validate_entries("the Jacobian", &model->jacobian_entries, model->n, model->n, error);
}
