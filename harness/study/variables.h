/* x in the user's terms. Those of a model file need not be the VI's. */
#ifndef VIB_HARNESS_STUDY_VARIABLES_H
#define VIB_HARNESS_STUDY_VARIABLES_H

#include <vibench/solve.h>

int vib_variable_count(const vib_instance *instance);
void vib_variables_set_start(const vib_instance *instance, const double *x);
void vib_variables_at(const vib_instance *instance, const double *w, double *x);

#endif
