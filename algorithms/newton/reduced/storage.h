/* The ways to hold and factorise a reduced system. */
#ifndef VIB_ALGORITHMS_NEWTON_REDUCED_STORAGE_H
#define VIB_ALGORITHMS_NEWTON_REDUCED_STORAGE_H

#include "algorithms/newton/reduced/reduced.h"

typedef struct vib_storage vib_storage;
struct vib_storage {
    bool (*factorise)(vib_storage *self, const bool *is_free);
    /* In place, on a vector of the full size that is 0 outside the free set. */
    bool (*solve)(vib_storage *self, double *x);
    /* The predicted work of factorise; NULL if that is about a few products with K. */
    double (*flops)(vib_storage *self);

    /* Set by factorise. */
    bool pivoted; /* if not, the factors may be inaccurate */

    bool symmetry; /* factorise may use it; the owner clears this to insist on pivoting */
};

/* No two leaves touch, and once the leaves are eliminated no two branches do. */
typedef struct vib_arrow {
    int trunk, branches; /* how many of each */
    int *place;          /* −1 for a leaf; the trunk's unknowns count from 0, then the branches */
    int *unknown;        /* at each place */
} vib_arrow;

/* False if K has no such form that dense storage suits, or without memory. */
bool vib_arrow_find(vib_arrow *arrow, const vib_sparse *k, vib_arena *arena);

/* All return NULL without memory. */
vib_storage *vib_arrow_storage_create(const vib_linear_mcp *mcp, const vib_arrow *form,
                                      vib_arena *arena);
vib_storage *vib_dense_storage_create(const vib_linear_mcp *mcp, vib_arena *arena);
vib_storage *vib_sparse_storage_create(const vib_linear_mcp *mcp, vib_linear_solver solver,
                                       vib_arena *arena);

#endif
