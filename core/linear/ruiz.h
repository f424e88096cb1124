/* Ruiz's equilibration: scales that bring the largest entry of each row and column near 1. A pass
 * measures the blocks of a matrix, and then rescales. Row i and column i share scale i, so a matrix
 * whose columns have scales of their own is given as a block beside the diagonal. */
#ifndef VIB_CORE_LINEAR_RUIZ_H
#define VIB_CORE_LINEAR_RUIZ_H

#include <vibench/sparse.h>

/* An entry counts as 0 below this. */
#define VIB_NEGLIGIBLE 1e-100

typedef struct vib_ruiz {
    int size;
    double *scale;
    double *largest; /* of the scaled entries so far in this pass, which starts it at 0 */
    bool exact;      /* scales change by powers of two */
} vib_ruiz;

/* Takes in columns [from, to) of a block, which stand `offset` further on in the matrix. */
void vib_ruiz_measure(const vib_ruiz *ruiz, const vib_sparse *block, int from, int to, int offset);

/* Divides each scale by the root of `largest`. True if those were all within a factor of 2 of 1. */
bool vib_ruiz_rescale(const vib_ruiz *ruiz);

#endif
