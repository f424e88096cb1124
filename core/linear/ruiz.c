#include "core/linear/ruiz.h"

#include <math.h>

void vib_ruiz_measure(const vib_ruiz *ruiz, const vib_sparse *block, int from, int to, int offset)
{
    const double *scale = ruiz->scale;
    double *largest = ruiz->largest;
    for (int j = from; j < to; j++) {
        double in_column = largest[offset + j];
        for (int k = block->start[j]; k < block->start[j + 1]; k++) {
            const int i = block->row[k];
            const double size = fabs(block->value[k]) * scale[i] * scale[offset + j];
            largest[i] = size > largest[i] ? size : largest[i];
            in_column = size > in_column ? size : in_column;
        }
        largest[offset + j] = in_column;
    }
}

bool vib_ruiz_rescale(const vib_ruiz *ruiz)
{
    bool balanced = true;
    for (int j = 0; j < ruiz->size; j++) {
        const double largest = ruiz->largest[j];
        if (largest > VIB_NEGLIGIBLE) {
            ruiz->scale[j] /= ruiz->exact ? ldexp(1, ilogb(largest) / 2) : sqrt(largest);
            balanced &= largest > 0.5 && largest < 2;
        }
    }
    return balanced;
}
