/* A vector of an .nl file's functions, evaluated and differentiated by the AMPL Solver Library.
 * Each map has library objects of its own, so F may be undefined where the constraints are not. */
#ifndef VIB_PROBLEMS_FORMATS_NL_MAP_H
#define VIB_PROBLEMS_FORMATS_NL_MAP_H

#include "problems/formats/nl/file.h"

#include <vibench/sparse.h>

typedef struct vib_nl_map vib_nl_map;

/* The map lives in `arena` and needs neither the rows nor the file afterwards. `jacobian` receives
 * the pattern of its Jacobian and `hessian`, unless it is NULL, that of the Hessian of a weighted
 * sum of the rows, both triangles. */
vib_nl_map *vib_nl_map_create(const vib_nl_rows *rows, vib_triplets *jacobian,
                              vib_triplets *hessian, vib_arena *arena, vib_error *error);

/* False where undefined. Derivatives come in the order of the patterns. */
bool vib_nl_map_values(vib_nl_map *map, const double *x, double *values);
bool vib_nl_map_jacobian(vib_nl_map *map, const double *x, double *values);
bool vib_nl_map_hessian(vib_nl_map *map, const double *x, const double *weights, double *values);

/* False where the Hessian comes from differences of the Jacobian: see map.c. */
bool vib_nl_map_is_exact(const vib_nl_map *map);

/* Gives rows of degree 0 or 1 as matrix·x + offset, in `arena`. */
bool vib_nl_affine_form(const vib_nl_rows *rows, vib_triplets *matrix, double **offset,
                        vib_arena *arena, vib_error *error);

/* A row is a weighted sum of nonlinear elements, and two variables meet in its Hessian only if they
 * share one. `pattern` receives the places for all the rows, both triangles, in `arena`. */
bool vib_nl_element_pattern(const vib_nl_rows *rows, vib_sparse *pattern, vib_arena *arena,
                            vib_error *error);

#endif
