/* An answer in the terms of an .nl file, whose variables and constraints need not be the VI's. */
#ifndef VIB_PROBLEMS_FORMATS_NL_ORIGINAL_H
#define VIB_PROBLEMS_FORMATS_NL_ORIGINAL_H

#include "core/model/model.h"

#include <vibench/solve.h>

typedef enum vib_nl_source { VIB_NL_KEPT, VIB_NL_FROM_X, VIB_NL_FROM_F } vib_nl_source;

/* A variable of the file is x_i itself, or slope·x_i + shift, or slope·F_i + shift. */
typedef struct vib_nl_recipe {
    vib_nl_source source;
    int i;
    double slope, shift;
} vib_nl_recipe;

typedef struct vib_original {
    vib_file_checks checks;
    int n, constraint_count;
    const char *const *names; /* may be NULL */
    vib_nl_recipe *recipes;   /* n */
    double *f;                /* scratch for F, where a recipe needs it */

    /* The multiplier of the kth row of the model's sets, times value[k], adds to the dual of
     * constraint row[k]. */
    vib_triplets duals;
    bool lacks_duals; /* they are then NaN */
} vib_original;

/* These take an instance whose model has an `original`. */

/* The file's variables at w. Those that follow from F are NaN where it is undefined. */
void vib_original_variables(const vib_instance *instance, const double *w, double *x);

/* AMPL's duals at w: the rate at which the optimal objective grows with each right-hand side. */
void vib_original_duals(const vib_instance *instance, const double *w, double *duals);

/* Sets the start from values for the file's variables. */
void vib_original_start(const vib_instance *instance, const double *x);

#endif
