/* A model in AMPL's .nl format, as AMPL, Pyomo and JuMP write it. */
#include "problems/formats/nl/nl.h"

#include "core/base/arena_limits.h"
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <math.h>

static const vib_param params[] = {
    {"file", VIB_PARAM_FILE, NULL, NULL, "the model, text or binary"},
    {0},
};

typedef enum kind { PROGRAMME, SQUARE, OVERDETERMINED } kind;

/* Enough equations for the variables that are not fixed are solved as F = 0. Linear ones make a
 * convex set, so they stay constraints, unless they are square and there are no bounds. */
static kind kind_of(const vib_nl_file *file)
{
    int unfixed = 0;
    bool bounded = false;
    for (int j = 0; j < file->n; j++) {
        unfixed += file->lower[j] != file->upper[j];
        bounded |= isfinite(file->lower[j]) || isfinite(file->upper[j]);
    }
    int equations = 0;
    bool linear = true;
    for (int i = 0; i < file->constraint_count; i++) {
        if (vib_nl_is_equation(&file->constraints[i])) {
            equations++;
            linear &= file->constraints[i].body.shape.degree <= 1;
        }
    }
    if (equations > unfixed && !linear) {
        return OVERDETERMINED;
    }
    const bool square = equations == file->constraint_count && unfixed <= equations &&
                        equations <= file->n && file->objective.shape.degree == 0;
    return square && !(linear && bounded) ? SQUARE : PROGRAMME;
}

static bool check_ranges(const vib_nl_file *file, vib_error *error)
{
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        if (c->partner < 0 && (c->lower > c->upper || (c->lower == c->upper && isinf(c->lower)))) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "empty range: constraint %s has lower bound %g and upper bound %g",
                            vib_nl_label_of(file->names.constraints, i).text, c->lower, c->upper);
        }
    }
    return true;
}

static bool add_programme(vib_model *model, vib_original *original, const vib_nl_file *file,
                          vib_arena *scratch, vib_error *error)
{
    for (int j = 0; j < file->n; j++) {
        original->recipes[j] = (vib_nl_recipe){VIB_NL_KEPT, j, 1, 0};
    }
    return vib_nl_add_variables(model, file, file->n, error) &&
           vib_nl_add_objective(model, file, error) &&
           vib_nl_add_constraints(model, file, &original->duals, scratch, error);
}

static bool add_rows(vib_model *model, vib_original *original, vib_nl_file *file,
                     vib_arena *scratch, vib_error *error)
{
    const bool has_conditions = file->complementarity_count > 0;
    const kind form = kind_of(file);
    if (!has_conditions && form == PROGRAMME) {
        return add_programme(model, original, file, scratch, error);
    }
    if (file->objective.shape.degree == 0) {
        return vib_nl_pair_rows(model, original, file, NULL, scratch, error);
    }
    if (has_conditions) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "an objective with complementarity constraints (an MPEC) is not a "
                        "variational inequality: remove the objective, or make it a constant");
    }
    /* An objective has no say where the equations leave no freedom. */
    vib_nl_isolation *isolation = vib_nl_isolation_create(file, model->arena, error);
    double *x = vib_alloc_reals(scratch, file->n);
    if (!isolation || !x) {
        return isolation && vib_fail_memory(error);
    }
    vib_nl_near_start(file->n, file->start, file->lower, file->upper, x);
    if (vib_nl_leaves_freedom(isolation, x, false)) {
        return add_programme(model, original, file, scratch, error);
    }
    original->lacks_duals = true; /* a right-hand side cannot move alone */
    return vib_nl_pair_rows(model, original, file, isolation, scratch, error);
}

bool vib_nl_build(vib_model *model, vib_nl_file *file, vib_arena *scratch, vib_error *error)
{
    const vib_original blank = {.n = file->n,
                                .constraint_count = file->constraint_count,
                                .names = file->names.variables,
                                .recipes = vib_alloc(model->arena, file->n, sizeof *blank.recipes)};
    vib_original *original = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (!original) {
        return vib_fail_memory(error);
    }
    model->original = original;
    /* The model's own check would number the variables as the VI does. */
    return vib_check_box(file->n, file->lower, file->upper, original->names, error) &&
           check_ranges(file, error) && add_rows(model, original, file, scratch, error);
}

static bool fill_model(vib_model *model, const char *path, vib_text *text, vib_arena *scratch,
                       vib_error *error)
{
    vib_nl_file file;
    if (!vib_nl_read(&file, text, scratch, error) ||
        !vib_nl_read_names(&file, path, model->arena, error) ||
        !vib_nl_build(model, &file, scratch, error)) {
        return false;
    }
    model->warning = file.may_be_cut ? "the file " VIB_MAY_BE_CUT : NULL;
    vib_scatter_start(model);
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const char *path = vib_arg_text(args, "file");
    vib_arena *scratch = vib_arena_create();
    if (!scratch) {
        return vib_fail_memory(error);
    }
    vib_text text;
    const bool built = vib_read_bytes(&text, path, VIB_LARGEST_MODEL_FILE, scratch, error) &&
                       fill_model(model, path, &text, scratch, error);
    vib_arena_destroy(scratch);
    return built;
}

const vib_problem_type vib_nl = {
    .info = {.name = "nl",
             .summary = "An AMPL .nl file: a complementarity model, or an optimisation "
                        "model with F = ∇f",
             .params = params},
    .build = build,
    .extension = ".nl",
};
