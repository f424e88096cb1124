/* Checking what a problem's `build` filled in. */
#ifndef VIB_CORE_MODEL_MODEL_H
#define VIB_CORE_MODEL_MODEL_H

#include <vibench/model.h>

bool vib_model_validate(const vib_model *model, vib_error *error);

/* Refuses sizes that could not be indexed or solved in this machine's memory. */
bool vib_check_size(double variables, double entries, vib_error *error);

/* vib_model_resize for F = Mx + q, with room for M. Returns q, which is 0, or NULL on failure. */
double *vib_model_resize_affine(vib_model *model, double n, double entries, vib_error *error);

/* Refuses bounds that no x meets. `names` may be NULL. */
bool vib_check_box(int n, const double *lower, const double *upper, const char *const *names,
                   vib_error *error);

#endif
