/* What the factorisation of a saddle-point system shares with its solves. */
#ifndef VIB_CORE_KKT_SADDLE_PARTS_H
#define VIB_CORE_KKT_SADDLE_PARTS_H

#include "core/kkt/kkt_matrix.h"
#include "core/kkt/saddle.h"

struct vib_saddle_parts {
    const vib_problem *problem;
    vib_arena *arena;
    bool with_jacobian;
    vib_kkt_matrix matrix;
    vib_direct *direct;  /* NULL until needed */
    vib_sign_rule signs; /* of `direct` */

    /* One entry for each row of the matrix. */
    double *shift, *floor, *folded;
    bool *is_kept;

    double *scratch; /* n + p + m */
};

/* The system with the bounds' rows. */
vib_unfolded vib_saddle_unfolded(vib_saddle *saddle);

#endif
