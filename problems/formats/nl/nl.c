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

/* As many equations as variables, with or without the fixed ones, are solved as F = 0. Only linear
 * equations with bounds stay constraints: they make a convex set. */
static bool is_square_system(const vib_nl_file *file)
{
    int unfixed = 0;
    bool bounded = false;
    for (int j = 0; j < file->n; j++) {
        unfixed += file->lower[j] != file->upper[j];
        bounded |= isfinite(file->lower[j]) || isfinite(file->upper[j]);
    }
    bool square = unfixed <= file->constraint_count && file->constraint_count <= file->n &&
                  file->objective.shape.degree == 0;
    bool linear = true;
    for (int i = 0; square && i < file->constraint_count; i++) {
        square = file->constraints[i].lower == file->constraints[i].upper;
        linear &= file->constraints[i].body.shape.degree <= 1;
    }
    return square && !(linear && bounded);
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

bool vib_nl_build(vib_model *model, vib_nl_file *file, const char *const *names, vib_arena *scratch,
                  vib_error *error)
{
    const vib_original blank = {.n = file->n,
                                .constraint_count = file->constraint_count,
                                .names = names,
                                .recipes = vib_alloc(model->arena, file->n, sizeof *blank.recipes)};
    vib_original *original = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (!original) {
        return vib_fail_memory(error);
    }
    model->original = original;
    /* The model's own check would number the variables as the VI does. */
    return vib_check_box(file->n, file->lower, file->upper, names, error) &&
           (file->complementarity_count > 0 || is_square_system(file)
                ? vib_nl_pair_rows(model, original, file, scratch, error)
                : add_programme(model, original, file, scratch, error));
}

static bool fill_model(vib_model *model, const char *path, vib_text *text, vib_arena *scratch,
                       vib_error *error)
{
    vib_nl_file file;
    const char **names = NULL;
    if (!vib_nl_read(&file, text, scratch, error) ||
        !vib_nl_read_names(&names, path, file.n, model->arena, error) ||
        !vib_nl_build(model, &file, names, scratch, error)) {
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
             .summary = "An AMPL .nl file: a square complementarity model, or an optimisation "
                        "model with F = ∇f",
             .params = params},
    .build = build,
    .extension = ".nl",
};
