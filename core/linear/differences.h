/* A sparse Jacobian by one-sided differences. */
#ifndef VIB_CORE_LINEAR_DIFFERENCES_H
#define VIB_CORE_LINEAR_DIFFERENCES_H

#include <vibench/sparse.h>

typedef struct vib_differenced_map {
    bool (*evaluate)(const void *data, const double *x, double *values); /* false if undefined */
    const void *data;

    /* The set that steps should stay in, and its bounds, which they do. Without these three, a step
     * turns back where the map is undefined. */
    bool (*contains)(const void *data, const double *x);
    const double *lower, *upper;
} vib_differenced_map;

typedef struct vib_differences vib_differences;

/* For a square pattern, whose arrays it keeps. NULL without memory. */
vib_differences *vib_differences_create(const vib_sparse *pattern, vib_arena *arena);

/* Fills `values` in the pattern's order. False where the map is undefined. */
bool vib_difference(const vib_differences *differences, const vib_differenced_map *map,
                    const double *x, double *values);

#endif
