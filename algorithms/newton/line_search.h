/* Backtracking until the linearisation holds along the step. Its tests do not depend on the units
 * of any row, or on how equations are paired with variables. */
#ifndef VIB_ALGORITHMS_NEWTON_LINE_SEARCH_H
#define VIB_ALGORITHMS_NEWTON_LINE_SEARCH_H

#include "algorithms/newton/workspace.h"

/* The factors that gave a direction. In place, on a vector over u. */
typedef struct vib_inverse {
    bool (*apply)(void *data, double *x);
    void *data;
} vib_inverse;

/* Places the trial point along d, and returns the share of d taken, or 0. `inverse` may be NULL.
 * It overwrites the workspace's vectors, which d must not be. */
double vib_line_search(vib_workspace *space, const double *d, const vib_inverse *inverse);

#endif
