/* V as one sparse matrix, (2.1):
 *
 *     ( F′ + Σ y h″ + Σ z g″   ∇h   ∇g  )
 *     ( ∇hᵀ                    0    0   )
 *     ( −D_a ∇gᵀ               0    D_b )
 */
#include "core/kkt/derivatives.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

struct vib_linearisation_parts {
    vib_derivatives derivatives;
    int *slots; /* where each block's entries go, in the order of list_entries */
};

static void list_entries(vib_triplets *entries, const vib_problem *problem, vib_arena *arena)
{
    const vib_sparse *gradients = &problem->gradients;
    const int64_t in_block =
        (int64_t)vib_sparse_count(&problem->jacobian) + vib_sparse_count(&problem->hessian);
    const int64_t in_border = 2 * (int64_t)vib_sparse_count(gradients) + gradients->cols;
    if (!vib_triplets_reserve(entries, in_block + in_border, arena)) {
        return;
    }
    vib_triplets_add_sparse(entries, &problem->jacobian, arena);
    vib_triplets_add_sparse(entries, &problem->hessian, arena);
    for (int i = 0; i < gradients->cols; i++) {
        const int multiplier = problem->n + i;
        for (int k = gradients->start[i]; k < gradients->start[i + 1]; k++) {
            vib_triplets_add(entries, gradients->row[k], multiplier, 0, arena);
            vib_triplets_add(entries, multiplier, gradients->row[k], 0, arena);
        }
        vib_triplets_add(entries, multiplier, multiplier, 0, arena);
    }
}

vib_linearisation *vib_linearisation_create(const vib_problem *problem, vib_arena *arena)
{
    vib_linearisation linear = {.gradient = vib_alloc_reals(arena, problem->size)};
    struct vib_linearisation_parts parts = {0};
    vib_triplets entries = {0};
    list_entries(&entries, problem, arena);
    vib_triplets_finish(&entries, problem->size, problem->size, &linear.v, &parts.slots, arena);
    vib_derivatives_init(&parts.derivatives, problem, arena);
    linear.parts = vib_alloc_copy(arena, &parts, sizeof parts);
    return vib_alloc_copy(arena, &linear, sizeof linear);
}

static const int *add_block(double *v, const int *slot, const vib_sparse *block)
{
    for (int k = 0; k < vib_sparse_count(block); k++) {
        v[*slot++] += block->value[k];
    }
    return slot;
}

bool vib_linearise(vib_linearisation *linear, const vib_problem *problem, const vib_point *point)
{
    vib_derivatives *blocks = &linear->parts->derivatives;
    if (!vib_derivatives_evaluate(blocks, problem, point)) {
        return false;
    }
    double *v = linear->v.value;
    vib_fill(vib_sparse_count(&linear->v), 0, v);
    const int *slot = add_block(v, linear->parts->slots, &blocks->jacobian);
    slot = add_block(v, slot, &blocks->hessian);
    const vib_sparse *gradients = &point->gradients;
    for (int i = 0; i < gradients->cols; i++) {
        for (int k = gradients->start[i]; k < gradients->start[i + 1]; k++) {
            v[*slot++] = gradients->value[k];
            v[*slot++] = blocks->by_c[i] * gradients->value[k];
        }
        v[*slot++] = blocks->by_multiplier[i];
    }
    vib_sparse_apply_transpose(&linear->v, point->residual, linear->gradient);
    return vib_all_finite(problem->size, linear->gradient);
}
