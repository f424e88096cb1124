/* The sizes of a saddle-point system's rows and columns. */
#include "core/kkt/saddle_parts.h"

#include "core/linear/column.h"
#include "core/linear/ruiz.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <math.h>

#define FLAT 1e-6 /* an A below this share of `slope` says nothing about the units */

enum { MOST_PASSES = 10 };

static void measure_block(const vib_saddle *saddle, const vib_ruiz *ruiz)
{
    vib_fill(ruiz->size, 0, ruiz->largest);
    vib_ruiz_measure(ruiz, &saddle->jacobian, 0, saddle->jacobian.cols, 0);
    vib_ruiz_measure(ruiz, &saddle->hessian, 0, saddle->hessian.cols, 0);
}

/* Ruiz's fixed point depends on where it starts. This start is the same in any units of F and of
 * the constraints. */
static void start_scales(vib_saddle *saddle, double slope, const vib_ruiz *ruiz)
{
    const vib_problem *problem = saddle->parts->problem;
    const vib_sparse *g = &saddle->gradients;
    vib_fill(problem->n, 1, saddle->scale);
    measure_block(saddle, ruiz);
    double mean = 0;
    for (int j = 0; j < problem->n; j++) {
        mean +=
            (ruiz->largest[j] + (saddle->parts->with_jacobian ? 0 : saddle->shift[j])) / problem->n;
    }
    mean = mean > 0 ? fmax(mean, FLAT * slope) : slope;
    const double root = mean > VIB_NEGLIGIBLE ? sqrt(mean) : 1;
    vib_fill(problem->n, 1 / root, saddle->scale);
    for (int i = 0; i < g->cols; i++) {
        const double size = vib_column_norm_max(g, i);
        saddle->scale[problem->n + i] = size > VIB_NEGLIGIBLE ? root / size : root;
    }
}

void vib_saddle_equilibrate(vib_saddle *saddle, double slope)
{
    const vib_problem *problem = saddle->parts->problem;
    const vib_sparse *g = &saddle->gradients;
    const int n = problem->n;
    double *scale = saddle->scale;
    const vib_ruiz ruiz = {problem->size, scale, saddle->parts->scratch, false};
    vib_saddle_assemble(saddle);
    start_scales(saddle, slope, &ruiz);
    bool balanced = false;
    for (int pass = 0; pass < MOST_PASSES && !balanced; pass++) {
        measure_block(saddle, &ruiz);
        for (int j = 0; j < n; j++) {
            ruiz.largest[j] += saddle->shift[j] * scale[j] * scale[j];
        }
        vib_ruiz_measure(&ruiz, g, 0, problem->p, n);
        vib_ruiz_measure(&ruiz, g, problem->p + problem->bound_count, g->cols, n);
        balanced = vib_ruiz_rescale(&ruiz);
    }
    for (int b = 0; b < problem->bound_count; b++) {
        scale[n + problem->p + b] = 1 / scale[problem->bound_variable[b]];
    }
}

static void add_diagonal(const vib_sparse *block, double *diagonal)
{
    for (int j = 0; j < block->cols; j++) {
        diagonal[j] += fabs(vib_sparse_entry(block, j, j));
    }
}

void vib_saddle_diagonal(const vib_saddle *saddle, double *diagonal)
{
    vib_copy(saddle->hessian.cols, saddle->shift, diagonal);
    add_diagonal(&saddle->jacobian, diagonal);
    add_diagonal(&saddle->hessian, diagonal);
}
