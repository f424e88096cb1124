/* F(x) = Mx + q over a box, from files. Without bounds, the LCP on x ≥ 0. */
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"
#include "problems/formats/matrix_file.h"

static const vib_param params[] = {
    {"M", VIB_PARAM_FILE, NULL, NULL, "the square matrix"},
    {"q", VIB_PARAM_FILE, NULL, NULL, "the constant term, a column or a row"},
    {"lower", VIB_PARAM_FILE, "", NULL, "lower bounds, which may be -inf; 0 without a file"},
    {"upper", VIB_PARAM_FILE, "", NULL, "upper bounds, which may be inf; none without a file"},
    {0},
};

static bool read_file(vib_model *model, const char *path, vib_file_matrix *matrix, vib_error *error)
{
    if (!vib_matrix_read(matrix, path, model->arena, error)) {
        return false;
    }
    if (matrix->may_be_cut) {
        model->warning = model->warning
                             ? vib_format(model->arena, "%s; so does %s", model->warning, path)
                             : vib_format(model->arena, "%s " VIB_MAY_BE_CUT, path);
    }
    return true;
}

static const char *remark_on(const vib_file_matrix *matrix)
{
    return matrix->has_heading ? ", below what was taken for a heading" : "";
}

/* Leaves `values` alone if the parameter names no file. */
static bool read_vector(vib_model *model, const vib_args *args, const char *name, double *values,
                        vib_error *error)
{
    const char *path = vib_arg_text(args, name);
    vib_file_matrix vector;
    if (!*path || !read_file(model, path, &vector, error)) {
        return !*path;
    }
    if ((int64_t)vector.rows * vector.cols != model->n || (vector.rows > 1 && vector.cols > 1)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "sizes disagree: M is %d by %d, but %s is %d by %d%s", model->n, model->n,
                        name, vector.rows, vector.cols, remark_on(&vector));
    }
    vib_fill(model->n, 0, values);
    for (int k = 0; k < vector.entries.count; k++) {
        values[vector.entries.row[k] + vector.entries.col[k]] += vector.entries.value[k];
    }
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    vib_file_matrix matrix;
    if (!read_file(model, vib_arg_text(args, "M"), &matrix, error)) {
        return false;
    }
    if (matrix.rows != matrix.cols) {
        return vib_fail(error, VIB_ERROR_INPUT, "M is not square: it is %d by %d%s", matrix.rows,
                        matrix.cols, remark_on(&matrix));
    }
    model->jacobian_entries = matrix.entries;
    double *q = vib_model_resize_affine(model, matrix.rows, matrix.entries.count, error);
    if (!q) {
        return false;
    }
    vib_fill(model->n, 0, model->lower);
    if (!read_vector(model, args, "q", q, error) ||
        !read_vector(model, args, "lower", model->lower, error) ||
        !read_vector(model, args, "upper", model->upper, error)) {
        return false;
    }
    vib_scatter_start(model);
    return true;
}

const vib_problem_type vib_lcp = {
    .info = {.name = "lcp",
             .summary =
                 "A linear complementarity problem from Matrix Market files or tables of numbers",
             .params = params},
    .build = build,
};
