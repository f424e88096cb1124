/* The ways to hold and factorise a system in its free unknowns. */
#ifndef VIB_CORE_LINEAR_DIRECT_STORAGE_H
#define VIB_CORE_LINEAR_DIRECT_STORAGE_H

#include "core/linear/direct/direct.h"
#include "core/linear/direct/symmetry.h"

/* What is factorised: a vib_linear_system whose shifts are raised to their floors. */
typedef struct vib_neighbour {
    const vib_sparse *k;
    double *shift;
    const bool *is_free;
    int primal;
    vib_symmetry symmetry;
} vib_neighbour;

typedef struct vib_storage vib_storage;
struct vib_storage {
    /* Chooses the kind of factors for K's present values. False without memory. */
    bool (*analyse)(vib_storage *self, bool may_skip_pivoting);
    bool (*factorise)(vib_storage *self);
    /* In place, on a vector of the full size that is 0 outside the free set. */
    bool (*solve)(vib_storage *self, double *x);

    double flops, entries; /* of the factors, predicted */
    bool pivoted;          /* if not, they may be inaccurate */
    bool has_right_signs;  /* as many pivots of each sign as a monotone system would have */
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
vib_storage *vib_arrow_storage_create(const vib_neighbour *system, const vib_arrow *form,
                                      vib_arena *arena);
vib_storage *vib_dense_storage_create(vib_neighbour *system, vib_arena *arena);
vib_storage *vib_sparse_storage_create(vib_neighbour *system, vib_linear_solver solver,
                                       vib_arena *arena);

#endif
