#include "algorithms/pivoting/basis.h"

#include "core/base/arena_limits.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

static void release_factors(void *object)
{
    vib_arena_destroy(((vib_basis *)object)->factors);
}

vib_basis *vib_basis_create(const vib_sparse *matrix, vib_arena *arena)
{
    const int n = matrix->cols;
    vib_basis *basis = vib_alloc(arena, 1, sizeof *basis);
    if (!basis || !vib_defer(arena, release_factors, basis)) {
        return NULL;
    }
    *basis =
        (vib_basis){.matrix = matrix,
                    .arena = arena,
                    .n = n,
                    .covering = vib_alloc_reals(arena, n),
                    .variable = vib_alloc_ints(arena, n),
                    .kernel_index = vib_alloc_ints(arena, n),
                    .scratch = vib_alloc_reals(arena, n),
                    .pivot_columns = vib_alloc_reals(arena, (int64_t)VIB_MOST_BASIS_UPDATES * n)};
    vib_sparse_allocate(&basis->kernel, n, n, vib_sparse_count(matrix) + n, arena);
    vib_sparse_allocate(&basis->border, n, n, vib_sparse_count(matrix) + n, arena);
    return vib_arena_failed(arena) ? NULL : basis;
}

void vib_basis_add_column(const vib_basis *basis, int variable, double factor, double *y)
{
    if (variable == 2 * basis->n) {
        vib_axpy(basis->n, factor, basis->covering, y);
    } else if (variable >= basis->n) {
        y[variable - basis->n] -= factor;
    } else {
        vib_column_axpy(basis->matrix, variable, factor, y);
    }
}

/* Adds an entry to the last column of the kernel or of the border. */
static void append(vib_basis *basis, int row, double value)
{
    const int index = basis->kernel_index[row];
    vib_sparse *part = index >= 0 ? &basis->kernel : &basis->border;
    if (value != 0) {
        const int at = part->start[part->cols]++;
        part->row[at] = index >= 0 ? index : row;
        part->value[at] = value;
    }
}

static void append_column(vib_basis *basis, int variable)
{
    const vib_sparse *matrix = basis->matrix;
    const int j = basis->border.cols = ++basis->kernel.cols;
    basis->kernel.start[j] = basis->kernel.start[j - 1];
    basis->border.start[j] = basis->border.start[j - 1];
    if (variable < basis->n) {
        for (int k = matrix->start[variable]; k < matrix->start[variable + 1]; k++) {
            append(basis, matrix->row[k], matrix->value[k]);
        }
    } else {
        for (int i = 0; i < basis->n; i++) {
            append(basis, i, basis->covering[i]);
        }
    }
}

bool vib_basis_factorise(vib_basis *basis)
{
    basis->updates = basis->kernel.rows = basis->kernel.cols = basis->border.cols = 0;
    for (int i = 0; i < basis->n; i++) {
        basis->kernel_index[i] = basis->variable[i] == basis->n + i ? -1 : basis->kernel.rows++;
    }
    for (int i = 0; i < basis->n; i++) {
        if (basis->kernel_index[i] >= 0) {
            append_column(basis, basis->variable[i]);
        }
    }
    vib_arena_destroy(basis->factors);
    basis->factors = vib_arena_create();
    basis->factor =
        basis->factors ? vib_factor_create(VIB_FACTOR_LU, &basis->kernel, basis->factors) : NULL;
    const bool regular = basis->factor && vib_factor_update(basis->factor);
    if (!basis->factors || vib_arena_failed(basis->factors)) {
        vib_arena_mark_failed(basis->arena);
    }
    return regular;
}

static bool solve_factorised(const vib_basis *basis, double *y)
{
    const int *index = basis->kernel_index;
    for (int i = 0; i < basis->n; i++) {
        if (index[i] >= 0) {
            basis->scratch[index[i]] = y[i];
        }
    }
    if (!vib_factor_solve(basis->factor, basis->scratch)) {
        return false;
    }
    for (int i = 0; i < basis->n; i++) {
        y[i] = index[i] >= 0 ? basis->scratch[index[i]] : -y[i];
    }
    vib_sparse_apply_add(&basis->border, basis->scratch, y);
    return true;
}

bool vib_basis_solve(const vib_basis *basis, double *y)
{
    if (!solve_factorised(basis, y)) {
        return false;
    }
    for (int k = 0; k < basis->updates; k++) {
        const double *column = basis->pivot_columns + (int64_t)k * basis->n;
        const int position = basis->pivot_position[k];
        const double value = y[position] / column[position];
        if (value != 0) {
            vib_axpy(basis->n, -value, column, y);
            y[position] = value;
        }
    }
    return vib_all_finite(basis->n, y);
}

void vib_basis_pivot(vib_basis *basis, int position, int variable, const double *column)
{
    vib_copy(basis->n, column, basis->pivot_columns + (int64_t)basis->updates * basis->n);
    basis->pivot_position[basis->updates++] = position;
    basis->variable[position] = variable;
}
