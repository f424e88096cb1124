#include "algorithms/newton/scaling.h"

#include "core/linear/column.h"
#include "core/linear/ruiz.h"
#include "core/linear/vector.h"

#include <math.h>

enum { EQUILIBRATION_PASSES = 6 };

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

void vib_weigh_rows(const vib_linear_mcp *mcp, const double *x, double *rows)
{
    const vib_sparse *jacobian = &mcp->jacobian;
    vib_fill(jacobian->rows, 0, rows);
    for (int j = 0; j < jacobian->cols; j++) {
        const double size = fmax(1, fabs(x[j]));
        for (int entry = jacobian->start[j]; entry < jacobian->start[j + 1]; entry++) {
            rows[jacobian->row[entry]] =
                fmax(rows[jacobian->row[entry]], size * fabs(jacobian->value[entry]));
        }
    }
    for (int i = 0; i < jacobian->rows; i++) {
        rows[i] = rows[i] > VIB_NEGLIGIBLE ? rows[i] : mcp->unit;
    }
}

void vib_equilibrate(vib_linear_mcp *mcp, double balance)
{
    double *scale = mcp->weight;
    const vib_ruiz ruiz = {mcp->size, scale, mcp->scratch, false};
    for (int j = 0; j < mcp->size; j++) {
        scale[j] = j < mcp->problem->n ? 1 / sqrt(balance) : sqrt(balance);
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
