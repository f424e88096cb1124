/* Random data that several problems share. */
#ifndef VIB_PROBLEMS_COMMON_DRAW_H
#define VIB_PROBLEMS_COMMON_DRAW_H

#include <vibench/model.h>

/* A point from the uniform distribution on {x ≥ 0, Σx = total}. */
void vib_draw_on_simplex(vib_rng *rng, int n, double total, double *x);

#define VIB_ORTHANT_OR_SIMPLEX_PARAM                                                               \
    {                                                                                              \
        "set", VIB_PARAM_CHOICE, "orthant", "orthant|simplex", "X: x ≥ 0, or also Σx = n"       \
    }

/* Adds the X that this parameter names, and draws a start from (0, 1)ⁿ or from the simplex. */
bool vib_start_on_orthant_or_simplex(vib_model *model, const vib_args *args, vib_error *error);

/* Entries in a row of the matrix below, at most. */
enum { VIB_MONOTONE_ROW_ENTRIES = 6 };

/* A sparse, unsymmetric n × n matrix whose symmetric part has eigenvalues from 1 to `condition`,
 * evenly spaced in the logarithm. False without memory. */
bool vib_draw_monotone_matrix(vib_model *model, double condition, vib_sparse *matrix);

/* Gives the model M's entries and the solution x*, and turns `q` from r into −(Mx* + r). */
void vib_plant(vib_model *model, const vib_sparse *matrix, const double *solution, double *q);

/* For problems from files. Start 1 stays as it is. For a later one, with c the point of the box
 * nearest to start 1, x_i is uniform on the part of the box within max(1, |c_i|) of c_i. */
void vib_scatter_start(vib_model *model);

/* The same, `reach` times as far. */
void vib_scatter_start_within(vib_model *model, double reach);

#endif
