/* VᵀV fills in badly, so this factorises the quasi-definite
 *
 *     ( −λI  Vᵀ ) ( d )   (  0 )
 *     (  V   I  ) ( r ) = ( −H )
 */
#include "core/linear/damped.h"

#include "core/linear/factor.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>

/* LDLᵀ does not pivot, so each column's λ is at least this times its squared norm. Iterative
 * refinement then removes the effect wherever V is not singular. */
#define PIVOT_FLOOR 1e-12
#define REFINED_ENOUGH 1e-10
enum { MOST_REFINEMENTS = 8 };

struct vib_damped {
    const vib_sparse *v;
    vib_arena *arena;
    vib_sparse upper; /* the first n entries are the diagonal of d's block */
    int *slots;       /* of V's entries, after those */
    vib_factor *factor;
    double lambda;
    double *right_side, *solution, *correction; /* 2n each */
};

vib_damped *vib_damped_create(const vib_sparse *v, vib_arena *arena)
{
    const vib_damped damped = {.v = v, .arena = arena};
    return vib_alloc_copy(arena, &damped, sizeof damped);
}

static bool analyse(vib_damped *damped)
{
    const vib_sparse *v = damped->v;
    const int n = v->cols;
    vib_triplets entries = {0};
    for (int j = 0; j < n; j++) {
        for (int k = v->start[j]; k < v->start[j + 1]; k++) {
            vib_triplets_add(&entries, j, n + v->row[k], 0, damped->arena);
        }
    }
    for (int j = 0; j < 2 * n; j++) {
        vib_triplets_add(&entries, j, j, 1, damped->arena);
    }
    damped->right_side = vib_alloc_reals(damped->arena, 2 * (int64_t)n);
    damped->solution = vib_alloc_reals(damped->arena, 2 * (int64_t)n);
    damped->correction = vib_alloc_reals(damped->arena, 2 * (int64_t)n);
    if (!vib_triplets_finish(&entries, 2 * n, 2 * n, &damped->upper, &damped->slots,
                             damped->arena)) {
        return false;
    }
    damped->factor = vib_factor_create(VIB_FACTOR_LDL, &damped->upper, damped->arena);
    return damped->factor != NULL;
}

bool vib_damped_factorise(vib_damped *damped, double lambda)
{
    if (!damped->factor && !analyse(damped)) {
        return false;
    }
    const vib_sparse *v = damped->v;
    for (int k = 0; k < vib_sparse_count(v); k++) {
        damped->upper.value[damped->slots[k]] = v->value[k];
    }
    for (int j = 0; j < v->cols; j++) {
        const double pivot = fmax(lambda, PIVOT_FLOOR * vib_sparse_column_square(v, j));
        damped->upper.value[j] = pivot > 0 ? -pivot : -1;
    }
    damped->lambda = lambda;
    return vib_factor_update(damped->factor);
}

double vib_damped_work(const vib_damped *damped)
{
    return damped->factor ? vib_factor_work(vib_factor_flops(damped->factor),
                                            vib_factor_entries(damped->factor))
                          : 0;
}

/* correction = right side − K·solution, for the true λ. */
static void compute_remainder(const vib_damped *damped)
{
    const int n = damped->v->cols;
    const double *d = damped->solution;
    const double *r = damped->solution + n;
    double *product = damped->correction;
    vib_sparse_apply_transpose(damped->v, r, product);
    vib_axpy(n, -damped->lambda, d, product);
    vib_copy(n, r, product + n);
    vib_sparse_apply_add(damped->v, d, product + n);
    vib_add_scaled(2 * n, damped->right_side, -1, product, damped->correction);
}

static bool solve(vib_damped *damped)
{
    const int n = damped->v->cols;
    vib_copy(2 * n, damped->right_side, damped->solution);
    if (!vib_factor_solve(damped->factor, damped->solution)) {
        return false;
    }
    double previous = vib_norm(n, damped->solution);
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
        compute_remainder(damped);
        const bool solved = vib_factor_solve(damped->factor, damped->correction);
        const double change = vib_norm(n, damped->correction);
        if (!solved || !(change < previous)) {
            break;
        }
        vib_axpy(2 * n, 1, damped->correction, damped->solution);
        if (change <= REFINED_ENOUGH * vib_norm(n, damped->solution)) {
            break;
        }
        previous = change;
    }
    return true;
}

bool vib_damped_step(vib_damped *damped, const double *residual, double *d)
{
    const int n = damped->v->cols;
    vib_fill(2 * n, 0, damped->right_side);
    vib_axpy(n, -1, residual, damped->right_side + n);
    if (!solve(damped)) {
        return false;
    }
    vib_copy(n, damped->solution, d);
    return true;
}

double vib_damped_inverse_form(vib_damped *damped, const double *d)
{
    const int n = damped->v->cols;
    vib_fill(2 * n, 0, damped->right_side);
    vib_axpy(n, -1, d, damped->right_side);
    return solve(damped) ? vib_dot(n, d, damped->solution) : (double)NAN;
}
