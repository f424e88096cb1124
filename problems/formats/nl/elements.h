/* The pattern of a Hessian, from the expressions alone. */
#ifndef VIB_PROBLEMS_FORMATS_NL_ELEMENTS_H
#define VIB_PROBLEMS_FORMATS_NL_ELEMENTS_H

#include "problems/formats/nl/file.h"

#include <vibench/sparse.h>

/* A row is a weighted sum of nonlinear elements, and two variables meet in its Hessian only if they
 * share one. `pattern` receives the places for all the rows, both triangles, in `arena`. */
bool vib_nl_element_pattern(const vib_nl_rows *rows, vib_sparse *pattern, vib_arena *arena,
                            vib_error *error);

#endif
