/* G′ = [F′ + Σ y_j h_j″ + Σ z_i g_i″, ∇h, ∇g; −∇hᵀ, 0, 0; −∇gᵀ, 0, 0], dense or by rows. */
#include "mcp.h"

#include <string.h>

typedef void visitor(void *context, int row, int col, double value);

static inline void visit_column(const vib_sparse *block, int j, int col, visitor *visit,
                                void *context)
{
    for (int k = block->start[j]; k < block->start[j + 1]; k++) {
        visit(context, block->row[k], col, block->value[k]);
    }
}

/* Each row's entries come in the order of their columns, and repeats add up. */
static inline void visit_entries(const vib_mcp *mcp, bool with_jacobian, visitor *visit,
                                 void *context)
{
    for (int j = 0; j < mcp->problem->n; j++) {
        if (with_jacobian) {
            visit_column(&mcp->jacobian, j, j, visit, context);
        }
        visit_column(&mcp->hessian, j, j, visit, context);
        visit(context, j, j, mcp->shift);
    }
    const vib_sparse *gradients = &mcp->gradients;
    for (int i = mcp->problem->n; i < mcp->size; i++) {
        const int j = vib_mcp_constraint(mcp, i);
        visit_column(gradients, j, i, visit, context);
        for (int k = gradients->start[j]; k < gradients->start[j + 1]; k++) {
            visit(context, i, gradients->row[k], -gradients->value[k]);
        }
        visit(context, i, i, mcp->shift);
    }
}

typedef struct dense {
    const int *place;
    size_t rows;
    double *values;
} dense;

static void add_dense(void *context, int row, int col, double value)
{
    const dense *matrix = context;
    const int *place = matrix->place;
    matrix->values[(size_t)(place ? place[col] : col) * matrix->rows +
                   (size_t)(place ? place[row] : row)] += value;
}

void vib_mcp_fill_dense(const vib_mcp *mcp, const int *place, int rows, double *matrix)
{
    const size_t count = (size_t)rows * (size_t)rows;
    const bool is_jacobian = !place && (size_t)vib_sparse_count(&mcp->jacobian) == count;
    if (is_jacobian) {
        memcpy(matrix, mcp->jacobian.value, count * sizeof *matrix);
    } else {
        memset(matrix, 0, count * sizeof *matrix);
    }
    visit_entries(mcp, !is_jacobian, add_dense, &(dense){place, (size_t)rows, matrix});
}

/* The first pass only counts. */
typedef struct row_builder {
    int *next;       /* by row: the first free slot */
    int *last_col;   /* by row: one more than the column last added */
    int *col, *slot; /* NULL in the first pass */
} row_builder;

static void place_entry(void *context, int row, int col, double value)
{
    (void)value;
    row_builder *builder = context;
    builder->next[row] += builder->last_col[row] != col + 1;
    builder->last_col[row] = col + 1;
    if (builder->col) {
        builder->col[builder->next[row] - 1] = col;
        *builder->slot++ = builder->next[row] - 1;
    }
}

bool vib_mcp_rows_init(vib_mcp_rows *rows, const vib_mcp *mcp, vib_arena *arena)
{
    const int size = mcp->size;
    *rows = (vib_mcp_rows){.start = vib_alloc_ints(arena, size + 1),
                           .slots = vib_alloc_ints(arena, (int64_t)vib_mcp_entry_count(mcp))};
    row_builder builder = {.next = vib_alloc_ints(arena, size),
                           .last_col = vib_alloc_ints(arena, size)};
    if (vib_arena_failed(arena)) {
        return false;
    }
    visit_entries(mcp, true, place_entry, &builder);
    for (int i = 0; i < size; i++) {
        rows->start[i + 1] = rows->start[i] + builder.next[i];
        builder.next[i] = rows->start[i];
        builder.last_col[i] = 0;
    }
    builder.col = rows->col = vib_alloc_ints(arena, rows->start[size]);
    builder.slot = rows->slots;
    if (rows->col) {
        visit_entries(mcp, true, place_entry, &builder);
    }
    return rows->col != NULL;
}

typedef struct scatter {
    const int *slot;
    double *values;
} scatter;

static void add_sparse(void *context, int row, int col, double value)
{
    (void)row, (void)col;
    scatter *to = context;
    to->values[*to->slot++] += value;
}

void vib_mcp_fill_rows(const vib_mcp *mcp, const vib_mcp_rows *rows, double *values)
{
    memset(values, 0, (size_t)rows->start[mcp->size] * sizeof *values);
    visit_entries(mcp, true, add_sparse, &(scatter){rows->slots, values});
}
