/* The KKT system linearised, with the bounds' multipliers eliminated. Its unknown is the step d in
 * u = (x, λ), where λ holds the multipliers of the constraints c that are not bounds:
 *
 *     low ≤ d ≤ high  ⟂  G + (K + diag(shift)) d,     G = (F + ∇c λ, −c),
 *
 * with the K of kkt_matrix.h. */
#ifndef VIB_ALGORITHMS_NEWTON_LINEAR_MCP_H
#define VIB_ALGORITHMS_NEWTON_LINEAR_MCP_H

#include "algorithms/newton/shares.h"
#include "core/kkt/kkt_matrix.h"
#include "core/linear/column.h"
#include "core/linear/vector.h"

#include <vibench/kkt.h>

/* Its matrices may alias the problem's, so only vib_linear_mcp_update may write to them. `jacobian`
 * and `hessian` share the problem's patterns; for an affine F, `jacobian` shares the values too;
 * and on a box, `k` is `jacobian`. */
typedef struct vib_linear_mcp {
    const vib_problem *problem;
    int size; /* of u */
    vib_sparse k;
    double *g, *low, *high, *shift;
    double *diagonal; /* of K */
    double *weight; /* K's scale along each unknown: √weight·d and G/√weight are comparable */
    double *rows;   /* the size of each row's terms; see scaling.h */
    double unit;    /* a typical entry of F′ */
    bool positive_diagonal; /* in the block of x */

    vib_sparse jacobian, hessian;
    vib_kkt_matrix parts;
    double *scratch;
    int version; /* of K's values: it grows whenever they change, and is 0 before the first */
} vib_linear_mcp;

/* NULL without memory. */
vib_linear_mcp *vib_linear_mcp_create(const vib_problem *problem, vib_arena *arena);

/* Linearises at an evaluated point. False where a derivative is undefined. */
bool vib_linear_mcp_update(vib_linear_mcp *mcp, const vib_point *point);

/* The work of a few products with K and passes over u, as any small step takes. */
double vib_linear_mcp_work(const vib_linear_mcp *mcp);

/* value = G + (K + diag(shift)) d */
void vib_linear_mcp_value(const vib_linear_mcp *mcp, const double *d, double *value);

/* Adds `change` to d_j as far as its bounds allow, and keeps `value` up to date. Returns the work.
 */
static inline int vib_linear_mcp_nudge(const vib_linear_mcp *mcp, int j, double change, double *d,
                                       double *value)
{
    const vib_sparse *k = &mcp->k;
    const double moved = vib_clamp(d[j] + change, mcp->low[j], mcp->high[j]);
    change = moved - d[j];
    if (change == 0) {
        return 1;
    }
    const int first = k->start[j], end = k->start[j + 1];
    d[j] = moved;
    value[j] += change * mcp->shift[j];
    if (end - first >= 32 && k->row[end - 1] == end - first - 1) { /* a full column, from row 0 */
        vib_axpy(end - first, change, k->value + first, value);
        return (end - first) / 4;
    }
    vib_column_axpy(k, j, change, value);
    return 2 + end - first;
}

/* How far d is from solving the system, in scaled units, given value = G + (K + diag(shift)) d.
 * A NULL d is the zero step. */
double vib_linear_mcp_error(const vib_linear_mcp *mcp, const double *d, const double *value);

/* to = from + d, in terms of w. The bounds' multipliers become 0. */
void vib_linear_mcp_move(const vib_linear_mcp *mcp, const double *from, const double *d,
                         double *to);

/* Where unknown j stands in w. */
static inline int vib_linear_mcp_place(const vib_linear_mcp *mcp, int j)
{
    return j < mcp->problem->n ? j : mcp->problem->n + vib_kkt_constraint(mcp->problem, j);
}

/* G_j at a point that vib_newton_evaluate has filled. */
static inline double vib_linear_mcp_g(const vib_linear_mcp *mcp, const vib_point *point, int j)
{
    return j < mcp->problem->n ? point->residual[j]
                               : -point->c[vib_kkt_constraint(mcp->problem, j)];
}

#endif
