/* Paired rows as a VI over a box: F_i is the row paired with variable i. */
#include "problems/formats/nl/nl.h"
#include "problems/formats/nl/pairing.h"

#include "core/linear/vector.h"

#include <math.h>

/* A variable of the VI. */
typedef struct unknown {
    int variable; /* in the file, or past its last for an added one */
    int sides;    /* of its pair */
} unknown;

typedef struct paired_map {
    int n, file_n;
    unknown *unknowns;
    int *constraints; /* n: the one behind each F_i, or −1 */
    vib_nl_names names;

    vib_nl_map *objective; /* it has no say in F */
    vib_nl_isolation *isolation;

    /* Unless F is affine, it is the map's rows and the entries after the map's, which are 1. */
    vib_nl_map *map;
    int row_count, map_entries;
    int *row_places;
    double *file_x, *row_values; /* scratch; the removed variables stay 0 */
    const vib_triplets *entries;
    double *signs; /* n */
} paired_map;

static const double *in_file_order(const paired_map *s, const double *x)
{
    for (int i = 0; i < s->n && s->unknowns[i].variable < s->file_n; i++) {
        s->file_x[s->unknowns[i].variable] = x[i];
    }
    return s->file_x;
}

static bool evaluate_function(void *data, const double *x, double *f)
{
    const paired_map *s = data;
    if (!vib_nl_map_values(s->map, in_file_order(s, x), s->row_values)) {
        return false;
    }
    vib_fill(s->n, 0, f);
    for (int r = 0; r < s->row_count; r++) {
        f[s->row_places[r]] = s->signs[s->row_places[r]] * s->row_values[r];
    }
    for (int k = s->map_entries; k < s->entries->count; k++) {
        f[s->entries->row[k]] = x[s->entries->col[k]];
    }
    return true;
}

static bool evaluate_jacobian(void *data, const double *x, double *values)
{
    const paired_map *s = data;
    if (!vib_nl_map_jacobian(s->map, in_file_order(s, x), values)) {
        return false;
    }
    for (int k = 0; k < s->entries->count; k++) {
        values[k] = k < s->map_entries ? s->signs[s->entries->row[k]] * values[k] : 1;
    }
    return true;
}

static bool evaluate_objective(void *data, const double *x, double *value)
{
    const paired_map *s = data;
    return vib_nl_map_values(s->objective, in_file_order(s, x), value);
}

/* The VI lets F_i be positive at a lower bound and negative at an upper one. The file does not if
 * the row's condition does not name that bound. */
static bool confirm(void *data, const double *x, const double *f, double slack, vib_error *why)
{
    const paired_map *s = data;
    for (int i = 0; i < s->n; i++) {
        const unknown *u = &s->unknowns[i];
        if (fabs(f[i]) > slack && !(u->sides & (f[i] > 0 ? VIB_NL_LOWER : VIB_NL_UPPER))) {
            return vib_fail(why, VIB_ERROR_INPUT,
                            "solves the VI but not the model: variable %s is at a bound, and "
                            "constraint %s does not hold",
                            vib_nl_label_of(s->names.variables, u->variable).text,
                            vib_nl_label_of(s->names.constraints, s->constraints[i]).text);
        }
    }
    double objective = 0;
    if (s->isolation && !evaluate_objective(data, x, &objective)) {
        return vib_fail(why, VIB_ERROR_INPUT,
                        "the constraints hold, but the objective is undefined there");
    }
    return !s->isolation || !vib_nl_leaves_freedom(s->isolation, in_file_order(s, x), true) ||
           vib_fail(why, VIB_ERROR_INPUT,
                    "the constraints hold, but may leave room for a better objective: remove the "
                    "equations that follow from the others");
}

static bool worst_row(const vib_model *model, const double *x, const double *f, vib_error *why)
{
    const paired_map *s = model->data;
    int worst = -1;
    double largest = 0;
    for (int i = 0; i < s->n; i++) {
        const double miss = fabs(vib_clamp(f[i], x[i] - model->upper[i], x[i] - model->lower[i]));
        if (s->constraints[i] >= 0 && miss > largest) {
            worst = s->constraints[i];
            largest = miss;
        }
    }
    if (worst >= 0) {
        vib_fail(why, VIB_ERROR_INPUT, "constraint %s is violated most, by %.2g",
                 vib_nl_label_of(s->names.constraints, worst).text, largest);
    }
    return worst >= 0;
}

/* Numbers the variables that stay. `places` receives each pair's number. */
static void list_unknowns(paired_map *s, const vib_nl_pairing *pairing, int *places,
                          vib_nl_rows *rows)
{
    for (int j = 0; j < pairing->count; j++) {
        const vib_nl_pair *pair = &pairing->pairs[j];
        if (pair->recipe.source != VIB_NL_KEPT) {
            continue;
        }
        const int named = pair->row.function && !pair->equation ? pair->sides : ~0;
        const int absent = j < s->file_n ? ~vib_nl_finite_sides(pairing->file, j) : ~0;
        s->unknowns[s->n] = (unknown){j, named | absent};
        s->constraints[s->n] = pair->row.function ? pair->constraint : -1;
        s->signs[s->n] = 1;
        if (pair->row.function) {
            s->row_places[rows->count] = s->n;
            rows->row[rows->count++] = pair->row;
        }
        places[j] = s->n++;
    }
    s->row_count = rows->count;
}

static bool place_variables(vib_model *model, vib_original *original, const vib_nl_pairing *pairing,
                            const int *places, vib_error *error)
{
    const paired_map *s = model->data;
    for (int j = 0; j < original->n; j++) {
        vib_nl_recipe recipe = pairing->pairs[j].recipe;
        recipe.i = places[recipe.source == VIB_NL_KEPT ? j : recipe.i];
        recipe.slope = recipe.source == VIB_NL_KEPT ? 1 : recipe.slope;
        original->recipes[j] = recipe;
        if (recipe.source == VIB_NL_FROM_F && !original->f) {
            original->f = vib_alloc_reals(model->arena, s->n);
        }
    }
    if (!vib_nl_add_variables(model, pairing->file, s->n, error)) {
        return false;
    }
    for (int j = original->n; j < pairing->count; j++) {
        model->lower[places[j]] = pairing->pairs[j].equation ? -(double)INFINITY : 0;
    }
    return true;
}

static bool set_function(vib_model *model, const vib_nl_pairing *pairing, const vib_nl_rows *rows,
                         const int *places, vib_arena *scratch, vib_error *error)
{
    paired_map *s = model->data;
    bool affine = true;
    for (int r = 0; r < rows->count; r++) {
        affine &= rows->row[r].function->shape.degree <= 1;
    }
    vib_triplets of_rows = {0};
    if (affine ? !vib_nl_affine_form(rows, &of_rows, &s->row_values, scratch, error)
               : !(s->map = vib_nl_map_create(rows, &of_rows, NULL, model->arena, error))) {
        return false;
    }
    vib_triplets *entries = &model->jacobian_entries;
    for (int k = 0; k < of_rows.count; k++) {
        vib_triplets_add(entries, s->row_places[of_rows.row[k]], places[of_rows.col[k]],
                         of_rows.value[k], model->arena);
    }
    s->map_entries = entries->count;
    s->entries = entries;
    for (int j = 0; j < s->file_n; j++) {
        if (pairing->pairs[j].added) {
            vib_triplets_add(entries, places[j], places[pairing->pairs[j].added], 1, model->arena);
        }
    }
    if (!affine) {
        s->row_values = vib_alloc_reals(model->arena, s->row_count);
        model->function = evaluate_function;
        model->jacobian = evaluate_jacobian;
    }
    return !vib_arena_failed(model->arena) || vib_fail_memory(error);
}

static void sample_jacobian(const vib_model *model, vib_triplets *sample, double *x)
{
    vib_nl_near_start(model->n, model->start, model->lower, model->upper, x);
    if (!evaluate_jacobian(model->data, x, sample->value) &&
        !evaluate_jacobian(model->data, model->start, sample->value)) {
        vib_fill(sample->count, 0, sample->value);
    }
}

static bool arrange_equations(vib_model *model, const vib_nl_pairing *pairing, vib_arena *scratch)
{
    paired_map *s = model->data;
    if (pairing->file->complementarity_count == s->row_count) {
        return true;
    }
    vib_triplets sample = model->jacobian_entries;
    int *variables = vib_alloc_ints(scratch, s->n);
    int *moves = vib_alloc_ints(scratch, s->n);
    const int *constraints = vib_alloc_copy(scratch, s->constraints, (size_t)s->n * sizeof(int));
    double *x = vib_alloc_reals(scratch, s->n);
    sample.value = vib_keep_reals(sample.count, sample.value, scratch);
    if (vib_arena_failed(scratch)) {
        return false;
    }
    if (s->map) {
        sample_jacobian(model, &sample, x);
    }
    for (int i = 0; i < s->n; i++) {
        const bool equation = pairing->pairs[s->unknowns[i].variable].equation;
        variables[i] = equation ? i : -1;
        s->signs[i] = equation ? 0 : 1;
    }
    for (int k = s->map_entries; k < sample.count; k++) {
        variables[sample.col[k]] = sample.row[k];
    }
    if (!vib_nl_choose_places(s->n, &sample, variables, moves, scratch)) {
        return false;
    }
    for (int k = 0; k < s->map_entries; k++) {
        sample.row[k] = moves[sample.row[k]]; /* the model's too */
    }
    for (int r = 0; r < s->row_count; r++) {
        s->constraints[moves[s->row_places[r]]] = constraints[s->row_places[r]];
        s->row_places[r] = moves[s->row_places[r]];
    }
    return vib_nl_choose_signs(s->n, &sample, s->signs, scratch);
}

static bool finish_affine(vib_model *model)
{
    const paired_map *s = model->data;
    double *offset = vib_alloc_reals(model->arena, s->n);
    for (int r = 0; offset && r < s->row_count; r++) {
        offset[s->row_places[r]] = s->signs[s->row_places[r]] * s->row_values[r];
    }
    for (int k = 0; k < s->map_entries; k++) {
        model->jacobian_entries.value[k] *= s->signs[s->entries->row[k]];
    }
    model->offset = offset;
    return offset != NULL;
}

/* Equations under an objective are an optimisation model, which reports it. */
static bool keep_objective(vib_model *model, const vib_nl_file *file, vib_error *error)
{
    if (!file->has_objective || file->complementarity_count > 0) {
        return true;
    }
    paired_map *s = model->data;
    vib_nl_row row = {.function = &file->objective, .sign = 1};
    vib_triplets slope;
    s->objective =
        vib_nl_map_create(&(vib_nl_rows){file, &row, 1}, &slope, NULL, model->arena, error);
    model->objective = evaluate_objective;
    return s->objective != NULL;
}

bool vib_nl_pair_rows(vib_model *model, vib_original *original, vib_nl_file *file,
                      vib_nl_isolation *isolation, vib_arena *scratch, vib_error *error)
{
    vib_nl_pairing pairing;
    if (!vib_nl_pair_conditions(&pairing, file, scratch, error)) {
        return false;
    }
    if (model->may_presolve && !vib_nl_remove_auxiliaries(&pairing, scratch)) {
        return vib_fail_memory(error);
    }
    vib_nl_pair_others(&pairing);
    vib_nl_rows rows = {file, vib_alloc(scratch, pairing.count, sizeof *rows.row), 0};
    int *places = vib_alloc_ints(scratch, pairing.count);
    const paired_map blank = {.file_n = file->n,
                              .names = file->names,
                              .isolation = isolation,
                              .constraints = vib_alloc_ints(model->arena, pairing.count),
                              .file_x = vib_alloc_reals(model->arena, file->n),
                              .unknowns =
                                  vib_alloc(model->arena, pairing.count, sizeof *blank.unknowns),
                              .row_places = vib_alloc_ints(model->arena, pairing.count),
                              .signs = vib_alloc_reals(model->arena, pairing.count)};
    paired_map *s = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (!rows.row || !places || !s) {
        return vib_fail_memory(error);
    }
    model->data = s;
    model->confirm = confirm;
    const bool has_extra_rows = pairing.has_extra_equations || pairing.has_inequalities;
    original->checks =
        (vib_file_checks){.error = has_extra_rows ? vib_nl_error_with_extra_rows : NULL,
                          .error_replaces = pairing.has_extra_equations,
                          .worst_row = worst_row};
    list_unknowns(s, &pairing, places, &rows);
    return place_variables(model, original, &pairing, places, error) &&
           set_function(model, &pairing, &rows, places, scratch, error) &&
           ((arrange_equations(model, &pairing, scratch) && (s->map || finish_affine(model))) ||
            vib_fail_memory(error)) &&
           keep_objective(model, file, error);
}
