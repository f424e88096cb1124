#include "problems/formats/nl/isolation.h"

#include "core/linear/factor.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"
#include "problems/formats/nl/map.h"

#include <math.h>

/* Of the scaled Jacobian. The square of a smaller one is lost in the rounding of JᵀJ. */
#define LEAST_SINGULAR_VALUE 1e-7

/* Equations that are dependent only where they hold, as by Walras's law, have a singular value of
 * the order of their residual beside such a point. One that counts is this much larger. */
#define RESIDUAL_MARGIN 30

/* A row whose slopes change by this share on the way to the root may have none there, as xy at 0.
 */
#define UNSTEADY 0.1

struct vib_nl_isolation {
    vib_nl_map *map;
    int count;
    vib_triplets entries; /* of Jᵀ, and then a unit column for each fixed variable */
    vib_sparse transpose;
    int *slots;
    const double *coefficients; /* of the linear parts, for each of J's entries */
    int jacobian_entries;
    double *residuals;
    double *largest, *aside; /* n each */
    bool *is_linear;         /* n: in some row */
    vib_factor *factor;
};

vib_nl_isolation *vib_nl_isolation_create(const vib_nl_file *file, vib_arena *arena,
                                          vib_error *error)
{
    vib_nl_rows rows = {file, vib_alloc(arena, file->constraint_count, sizeof *rows.row), 0};
    vib_nl_isolation *self = vib_alloc(arena, 1, sizeof *self);
    if (!rows.row || !self) {
        vib_fail_memory(error);
        return NULL;
    }
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        if (vib_nl_is_equation(c)) {
            rows.row[rows.count++] = (vib_nl_row){&c->body, 1, c->upper};
        }
    }
    vib_triplets jacobian;
    if (!(self->map = vib_nl_map_create(&rows, &jacobian, NULL, arena, error))) {
        return NULL;
    }
    for (int k = 0; k < jacobian.count; k++) {
        vib_triplets_add(&self->entries, jacobian.col[k], jacobian.row[k], 0, arena);
    }
    self->coefficients = jacobian.value;
    self->jacobian_entries = jacobian.count;
    self->count = rows.count;
    for (int j = 0; j < file->n; j++) {
        if (file->lower[j] == file->upper[j]) {
            vib_triplets_add(&self->entries, j, self->count++, 1, arena);
        }
    }
    self->residuals = vib_alloc_reals(arena, self->count);
    self->largest = vib_alloc_reals(arena, file->n);
    self->aside = vib_alloc_reals(arena, file->n);
    self->is_linear = vib_alloc(arena, file->n, sizeof(bool));
    if (!vib_arena_failed(arena) && vib_sparse_compress(&self->transpose, file->n, self->count,
                                                        &self->entries, &self->slots, arena)) {
        self->factor = vib_factor_create(VIB_FACTOR_NORMAL, &self->transpose, arena);
    }
    return self->factor || vib_fail_memory(error) ? self : NULL;
}

/* A variable that is 0 beside large terms, as an objective's is at the start, has a small column.
 * Where a constant slope shows that the column does not vanish, its largest entry becomes 1. */
static void lift_columns(const vib_nl_isolation *self)
{
    const vib_triplets *entries = &self->entries;
    double *values = self->transpose.value;
    for (int j = 0; j < self->transpose.rows; j++) {
        self->largest[j] = 0;
        self->is_linear[j] = false;
    }
    for (int k = 0; k < entries->count; k++) {
        const int j = entries->row[k];
        self->largest[j] = fmax(self->largest[j], fabs(values[self->slots[k]]));
        self->is_linear[j] |= k < self->jacobian_entries && self->coefficients[k] != 0 &&
                              entries->value[k] == self->coefficients[k];
    }
    for (int k = 0; k < entries->count; k++) {
        const int j = entries->row[k];
        values[self->slots[k]] /= self->is_linear[j] && self->largest[j] > 0 ? self->largest[j] : 1;
    }
}

/* Compares the scaled slopes with those at this relative distance from x. `residuals` holds each
 * row's largest slope. */
static void drop_unsteady_rows(const vib_nl_isolation *self, const double *x, double distance)
{
    const vib_triplets *entries = &self->entries;
    const vib_sparse *transpose = &self->transpose;
    for (int j = 0; j < transpose->rows; j++) {
        self->aside[j] = x[j] + copysign(distance, x[j]) * fmax(1, fabs(x[j]));
    }
    const bool is_defined = vib_nl_map_jacobian(self->map, self->aside, entries->value);
    for (int k = 0; is_defined && k < self->jacobian_entries; k++) {
        const int i = entries->col[k];
        const double slope =
            entries->value[k] * fmax(1, fabs(x[entries->row[k]])) / self->residuals[i];
        if (fabs(slope - transpose->value[self->slots[k]]) > UNSTEADY) {
            vib_fill(transpose->start[i + 1] - transpose->start[i], 0,
                     transpose->value + transpose->start[i]);
        }
    }
}

/* Variables are measured relative to their size, and each row to its largest slope. JᵀJ − σ²I is
 * positive definite just if every singular value is above σ. */
bool vib_nl_leaves_freedom(vib_nl_isolation *self, const double *x, bool is_answer)
{
    const vib_triplets *entries = &self->entries;
    const vib_sparse *transpose = &self->transpose;
    if (!vib_nl_map_values(self->map, x, self->residuals) ||
        !vib_nl_map_jacobian(self->map, x, entries->value)) {
        return is_answer;
    }
    for (int k = 0; k < entries->count; k++) {
        transpose->value[self->slots[k]] = entries->value[k] * fmax(1, fabs(x[entries->row[k]]));
    }
    double least = LEAST_SINGULAR_VALUE;
    for (int i = 0; i < self->count; i++) {
        const int length = transpose->start[i + 1] - transpose->start[i];
        double *row = transpose->value + transpose->start[i];
        const double largest = vib_norm_max(length, row);
        if (isnormal(largest)) {
            vib_scale(length, 1 / largest, row);
            least =
                fmax(least, is_answer ? RESIDUAL_MARGIN * fabs(self->residuals[i]) / largest : 0);
        }
        self->residuals[i] = largest;
    }
    if (is_answer) {
        drop_unsteady_rows(self, x, least / RESIDUAL_MARGIN);
    }
    lift_columns(self);
    return !vib_factor_update_shifted(self->factor, -least * least);
}
