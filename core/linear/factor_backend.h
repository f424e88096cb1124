/* What each factorisation library offers to factor.c. */
#ifndef VIB_CORE_LINEAR_FACTOR_BACKEND_H
#define VIB_CORE_LINEAR_FACTOR_BACKEND_H

#include "core/linear/factor.h"

typedef struct vib_factor_backend {
    bool (*analyse)(
        vib_factor *factor); /* sets `state` and the predictions; false without memory */
    bool (*update)(vib_factor *factor);
    bool (*solve)(vib_factor *factor, double *x);
} vib_factor_backend;

struct vib_factor {
    const vib_factor_backend *backend;
    vib_factor_method method;
    const vib_sparse *matrix;
    vib_arena *arena;
    void *state;
    double flops, entries; /* predicted */
    double shift;
    int negative_pivots;
    bool ready;
};

extern const vib_factor_backend vib_cholmod_backend, vib_klu_backend, vib_umfpack_backend,
    vib_lapack_backend, vib_ldu_backend;

enum { VIB_DEAR_ORDERING = 200 }; /* below this many rows AMD costs nothing, whatever they hold */

/* A fill-reducing order for the pattern of A + Aᵀ where it has dense rows; with `upper_only`, the
 * entries below the diagonal are ignored. NULL where AMD alone will do, and without memory, which
 * the arena then tells. */
int *vib_order_dense_rows(const vib_sparse *matrix, bool upper_only, vib_arena *arena);

#endif
