#include "algorithms/newton/scaling.h"

#include "core/linear/column.h"
#include "core/linear/ruiz.h"
#include "core/linear/vector.h"

#include <math.h>

enum { EQUILIBRATION_PASSES = 6 };

#define LONGEST_FLAT_STEP 5 /* relative to the size of a variable */

/* So many weights tell the typical one. */
enum { SAMPLES = 200 };

/* The geometric mean of the weights that are set. Failing any, F is nearly constant. */
static double typical_weight(const vib_linear_mcp *mcp, const vib_point *point)
{
    const int n = mcp->problem->n;
    double sum = 0;
    int count = 0;
    for (int j = 0; j < n; j++) {
        if (mcp->weight[j] > VIB_NEGLIGIBLE) {
            sum += log(mcp->weight[j]);
            count++;
            j += n / SAMPLES;
        }
    }
    if (count > 0) {
        return exp(sum / count);
    }
    const double slope = vib_norm_max(n, point->f) / fmax(1, vib_norm_max(n, point->w));
    return slope > VIB_NEGLIGIBLE ? slope : 1;
}

void vib_weigh_by_diagonal(vib_linear_mcp *mcp, const vib_point *point)
{
    const int n = mcp->problem->n;
    for (int j = 0; j < n; j++) {
        mcp->weight[j] = mcp->diagonal[j] > VIB_NEGLIGIBLE ? mcp->diagonal[j]
                                                           : vib_column_norm_max(&mcp->jacobian, j);
    }
    mcp->unit = typical_weight(mcp, point);
    for (int j = 0; j < n; j++) {
        mcp->weight[j] = mcp->weight[j] > VIB_NEGLIGIBLE ? mcp->weight[j] : mcp->unit;
    }
    for (int j = n; j < mcp->size; j++) {
        const double weight = vib_column_schur(&mcp->k, j, mcp->weight);
        mcp->weight[j] = weight > VIB_NEGLIGIBLE ? weight : 1 / mcp->unit;
    }
}

void vib_weigh_rows(const vib_linear_mcp *mcp, const double *w)
{
    const vib_sparse *k = &mcp->k;
    double *rows = mcp->rows;
    vib_fill(mcp->size, 0, rows);
    for (int j = 0; j < mcp->size; j++) {
        const double size = vib_larger(1, fabs(w[vib_linear_mcp_place(mcp, j)]));
        for (int entry = k->start[j]; entry < k->start[j + 1]; entry++) {
            rows[k->row[entry]] = vib_larger(rows[k->row[entry]], size * fabs(k->value[entry]));
        }
    }
    for (int i = 0; i < mcp->size; i++) {
        rows[i] = rows[i] > VIB_NEGLIGIBLE ? rows[i] : mcp->weight[i];
    }
}

/* Constraints fix only the product of x's and λ's weights, so they start from a typical ‖F‖/‖x‖ and
 * its inverse. */
void vib_equilibrate(vib_linear_mcp *mcp, const vib_point *point)
{
    const int n = mcp->problem->n;
    const double force = vib_norm_max(n, point->f);
    const double balance = force > 0 ? force / fmax(1, vib_norm_max(n, point->w)) : 1;
    double *scale = mcp->weight;
    const vib_ruiz ruiz = {mcp->size, scale, mcp->scratch, false};
    for (int j = 0; j < mcp->size; j++) {
        scale[j] = j < n ? 1 / sqrt(balance) : sqrt(balance);
    }
    for (int pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
        vib_fill(mcp->size, 0, ruiz.largest);
        vib_ruiz_measure(&ruiz, &mcp->k, 0, mcp->size, 0);
        vib_ruiz_rescale(&ruiz);
    }
    for (int j = 0; j < mcp->size; j++) {
        mcp->weight[j] = 1 / (scale[j] * scale[j]);
    }
}

void vib_shift_by_weights(const vib_linear_mcp *mcp, double proximal)
{
    for (int j = 0; j < mcp->size; j++) {
        mcp->shift[j] = mcp->weight[j] * (VIB_LEAST_SHIFT + (j < mcp->problem->n ? proximal : 0));
    }
}

/* Once such a constraint's multiplier has dropped to 0, the step along its variables has no bound.
 * They get a shift that vanishes with their residual. */
void vib_shift_for_newton(const vib_linear_mcp *mcp, const double *x)
{
    const int *start = mcp->hessian.start;
    vib_shift_by_weights(mcp, 0);
    for (int j = 0; !mcp->problem->polyhedral && j < mcp->problem->n; j++) {
        if (mcp->diagonal[j] == 0 && start[j] < start[j + 1]) {
            const double force =
                vib_clamp(-mcp->g[j], mcp->weight[j] * mcp->low[j], mcp->weight[j] * mcp->high[j]);
            mcp->shift[j] += fabs(force) / (LONGEST_FLAT_STEP * fmax(1, fabs(x[j])));
        }
    }
}
