/* The matrix of the KKT system in x and the multipliers of the constraints c that are not bounds:
 *
 *     K = ( F′ + Hessian  ∇c )
 *         (     −∇cᵀ       0 )
 *
 * It is positive semidefinite, though not symmetric, when the problem is monotone. */
#ifndef VIB_CORE_KKT_KKT_MATRIX_H
#define VIB_CORE_KKT_KKT_MATRIX_H

#include <vibench/problem.h>

typedef struct vib_kkt_matrix {
    const vib_problem *problem;
    vib_sparse k;                                       /* on a box it shares the values of F′ */
    vib_sparse jacobian, hessian;                       /* they share the caller's values */
    int *jacobian_slots, *hessian_slots, *mirror_slots; /* in K, of those and of −∇cᵀ */
} vib_kkt_matrix;

/* Lays out K. False without memory. */
bool vib_kkt_matrix_init(vib_kkt_matrix *matrix, const vib_problem *problem, vib_sparse jacobian,
                         vib_sparse hessian, vib_arena *arena);

/* Fills K from the present values of its parts. */
void vib_kkt_matrix_assemble(const vib_kkt_matrix *matrix, const vib_sparse *gradients);

/* The index in (h, g) of the constraint behind unknown j ≥ n. */
static inline int vib_kkt_constraint(const vib_problem *problem, int j)
{
    return j - problem->n < problem->p ? j - problem->n : j - problem->n + problem->bound_count;
}

/* The unknown of constraint i, which is not a bound. */
static inline int vib_kkt_place(const vib_problem *problem, int i)
{
    return problem->n + (i < problem->p ? i : i - problem->bound_count);
}

#endif
