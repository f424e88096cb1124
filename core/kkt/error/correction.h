/* The Newton correction at a point: the d for which x + d solves the linearised VI. */
#ifndef VIB_CORE_KKT_ERROR_CORRECTION_H
#define VIB_CORE_KKT_ERROR_CORRECTION_H

#include <vibench/kkt.h>

/* Both ways of finding it start from this. */
typedef struct vib_correction {
    const vib_problem *problem;
    const vib_problem *timed;
    const vib_point *point;
    vib_sparse jacobian;
    double
        *stiffness;   /* n: the change of F_j for a unit move of x, which turns forces to lengths */
    double *rounding; /* n: the rounding error of F_j */
    double *d;        /* n: the answer */
    double *multipliers; /* p + m: those of x + d, where they are found */
    double left;         /* the relative distance from x + d to the linearised X, at least */
} vib_correction;

/* By factorising the KKT system, for a guess at the active set that is mended in a few rounds. */
typedef struct vib_active_set vib_active_set;

/* NULL without memory, or if a factorisation would take more than `most_flops`. */
vib_active_set *vib_active_set_create(vib_correction *correction, double most_flops,
                                      vib_arena *arena);
bool vib_correct_by_active_set(vib_active_set *self);

/* By GMRES on the natural map, for an X with an exact projection. It stops after a fixed number of
 * products, so on an ill-conditioned problem d may come out too short. */
typedef struct vib_natural_map vib_natural_map;

/* NULL without memory. */
vib_natural_map *vib_natural_map_create(vib_correction *correction, vib_arena *arena);
bool vib_correct_by_natural_map(vib_natural_map *self);

#endif
