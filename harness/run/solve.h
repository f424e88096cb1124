/* The structs that programs see, whose fields are frozen. */
#ifndef VIB_HARNESS_RUN_SOLVE_H
#define VIB_HARNESS_RUN_SOLVE_H

#include <vibench/solve.h>

#include "harness/quantities/quantities.h"

/* It points to both arguments. */
vib_iterate vib_iterate_of(const vib_values *values, const double *w);

#endif
