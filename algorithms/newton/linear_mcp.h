/* The KKT system linearised, with the bounds' multipliers eliminated. Its unknown is the step d in
 * u = (x, λ), where λ holds the multipliers of the constraints c that are not bounds:
 *
 *     low ≤ d ≤ high  ⟂  G + (K + diag(shift)) d,     G = (F + ∇c λ, −c),
 *
 * with the K of kkt_matrix.h. */
#ifndef VIB_ALGORITHMS_NEWTON_LINEAR_MCP_H
#define VIB_ALGORITHMS_NEWTON_LINEAR_MCP_H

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
    double unit;    /* a typical entry of F′ */
    bool positive_diagonal; /* in the block of x */

    vib_sparse jacobian, hessian;
    vib_kkt_matrix parts;
    double *scratch;
    bool has_matrix;
} vib_linear_mcp;

/* NULL without memory. */
vib_linear_mcp *vib_linear_mcp_create(const vib_problem *problem, vib_arena *arena);

/* Linearises at an evaluated point. False where a derivative is undefined. */
bool vib_linear_mcp_update(vib_linear_mcp *mcp, const vib_point *point);

/* result = (K + diag(shift)) d */
void vib_linear_mcp_apply(const vib_linear_mcp *mcp, const double *d, double *result);

/* value = G + (K + diag(shift)) d */
void vib_linear_mcp_value(const vib_linear_mcp *mcp, const double *d, double *value);

/* Adds `change` to d_j as far as its bounds allow, and keeps `value` up to date. */
static inline void vib_linear_mcp_nudge(const vib_linear_mcp *mcp, int j, double change, double *d,
                                        double *value)
{
    const vib_sparse *k = &mcp->k;
    const double moved = vib_clamp(d[j] + change, mcp->low[j], mcp->high[j]);
    change = moved - d[j];
    if (change == 0) {
        return;
    }
    const int first = k->start[j], end = k->start[j + 1];
    d[j] = moved;
    value[j] += change * mcp->shift[j];
    if (end - first >= 32 && k->row[end - 1] == end - first - 1) { /* a full column, from row 0 */
        vib_axpy(end - first, change, k->value + first, value);
    } else {
        vib_column_axpy(k, j, change, value);
    }
}

/* How far d is from solving the system, in scaled units, given value = G + (K + diag(shift)) d.
 * A NULL d is the zero step. */
double vib_linear_mcp_error(const vib_linear_mcp *mcp, const double *d, const double *value);

/* to = from + d, in terms of w. The bounds' multipliers become 0. */
void vib_linear_mcp_move(const vib_linear_mcp *mcp, const double *from, const double *d,
                         double *to);

#endif
