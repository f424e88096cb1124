#include "core/kkt/kkt_matrix.h"

#include "core/base/arena_limits.h"
#include "core/linear/structure.h"

/* Lays out column j of F′ + Hessian from `at` on, and returns its end. */
static int merge_column(const vib_kkt_matrix *matrix, int j, int at)
{
    const vib_sparse a = matrix->jacobian, b = matrix->hessian;
    const int a_end = a.start[j + 1];
    int in_a = a.start[j];
    for (int in_b = b.start[j]; in_b < b.start[j + 1]; in_b++, at++) {
        for (; in_a < a_end && a.row[in_a] < b.row[in_b]; in_a++, at++) {
            matrix->k.row[at] = a.row[in_a];
            matrix->jacobian_slots[in_a] = at;
        }
        if (in_a < a_end && a.row[in_a] == b.row[in_b]) {
            matrix->jacobian_slots[in_a++] = at;
        }
        matrix->k.row[at] = b.row[in_b];
        matrix->hessian_slots[in_b] = at;
    }
    for (; in_a < a_end; in_a++, at++) {
        matrix->k.row[at] = a.row[in_a];
        matrix->jacobian_slots[in_a] = at;
    }
    return at;
}

/* `cursor` starts as 0, and `k` with room for every entry. */
static void lay_out(const vib_kkt_matrix *matrix, int *cursor)
{
    const vib_problem *problem = matrix->problem;
    const vib_sparse *gradients = &problem->gradients, *k = &matrix->k;
    for (int j = problem->n; j < matrix->k.cols; j++) {
        const int i = vib_kkt_constraint(problem, j);
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            cursor[gradients->row[entry]]++;
        }
    }
    for (int j = 0; j < problem->n; j++) {
        const int end = merge_column(matrix, j, k->start[j]);
        k->start[j + 1] = end + cursor[j];
        cursor[j] = end;
    }
    for (int j = problem->n, *mirror = matrix->mirror_slots; j < matrix->k.cols; j++) {
        const int i = vib_kkt_constraint(problem, j);
        int at = k->start[j];
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            k->row[at++] = gradients->row[entry];
            *mirror = cursor[gradients->row[entry]]++;
            k->row[*mirror++] = j;
        }
        k->start[j + 1] = at;
    }
}

bool vib_kkt_matrix_init(vib_kkt_matrix *matrix, const vib_problem *problem, vib_sparse jacobian,
                         vib_sparse hessian, vib_arena *arena)
{
    *matrix = (vib_kkt_matrix){
        .problem = problem, .k = jacobian, .jacobian = jacobian, .hessian = hessian};
    const int order = problem->size - problem->bound_count;
    if (order == problem->n || vib_arena_failed(arena)) {
        return !vib_arena_failed(arena);
    }
    const int in_f = vib_sparse_count(&jacobian), in_hessian = vib_sparse_count(&hessian);
    const int in_rows = vib_sparse_count(&problem->gradients) - problem->bound_count;
    const int64_t most = (int64_t)in_f + in_hessian + 2 * (int64_t)in_rows;
    int *cursor = vib_alloc_ints(arena, problem->n);
    matrix->jacobian_slots = vib_alloc_unset(arena, in_f, sizeof(int));
    matrix->hessian_slots = vib_alloc_unset(arena, in_hessian, sizeof(int));
    matrix->mirror_slots = vib_alloc_unset(arena, in_rows, sizeof(int));
    vib_sparse_allocate(&matrix->k, order, order, most, arena);
    if (!vib_arena_failed(arena)) {
        lay_out(matrix, cursor);
    }
    vib_release(arena, cursor);
    return !vib_arena_failed(arena);
}

void vib_kkt_matrix_assemble(const vib_kkt_matrix *matrix, const vib_sparse *gradients)
{
    const vib_problem *problem = matrix->problem;
    if (matrix->k.cols == problem->n) {
        return;
    }
    const int in_f = vib_sparse_count(&matrix->jacobian),
              in_hessian = vib_sparse_count(&matrix->hessian);
    double *value = matrix->k.value;
    for (int entry = 0; entry < in_hessian; entry++) {
        value[matrix->hessian_slots[entry]] = 0;
    }
    for (int entry = 0; entry < in_f; entry++) {
        value[matrix->jacobian_slots[entry]] = matrix->jacobian.value[entry];
    }
    for (int entry = 0; entry < in_hessian; entry++) {
        value[matrix->hessian_slots[entry]] += matrix->hessian.value[entry];
    }
    const int *mirror = matrix->mirror_slots;
    for (int j = problem->n, at = matrix->k.start[j]; j < matrix->k.cols; j++) {
        const int i = vib_kkt_constraint(problem, j);
        for (int entry = gradients->start[i]; entry < gradients->start[i + 1]; entry++) {
            value[at++] = gradients->value[entry];
            value[*mirror++] = -gradients->value[entry];
        }
    }
}
