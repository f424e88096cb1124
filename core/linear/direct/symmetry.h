/* Finds signs s with diag(s)·K symmetric. Optimisation and saddle-point problems have them. */
#ifndef VIB_CORE_LINEAR_DIRECT_SYMMETRY_H
#define VIB_CORE_LINEAR_DIRECT_SYMMETRY_H

#include <vibench/sparse.h>

typedef struct vib_symmetry {
    signed char *sign; /* ±1 for each row */
    bool exists, all_positive;
    bool is_current; /* the owner clears this when the values change */
    int *parent, *cursor;
} vib_symmetry;

bool vib_symmetry_init(vib_symmetry *symmetry, int size, vib_arena *arena);

/* False if there are none. Unless the answer is current, it takes one pass over the square matrix.
 */
bool vib_symmetry_find(vib_symmetry *symmetry, const vib_sparse *k);

#endif
