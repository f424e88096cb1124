/* The attempts of one engine. An attempt lasts while it makes progress. The next begins at the best
 * point of all engines, if that has become much better, or else at a random point. */
#ifndef VIB_ALGORITHMS_NEWTON_ATTEMPTS_H
#define VIB_ALGORITHMS_NEWTON_ATTEMPTS_H

#include "algorithms/newton/engines/engine.h"

/* Of the next turn. */
typedef enum vib_origin {
    VIB_FROM_START,
    VIB_FROM_BEST,
    VIB_FROM_RANDOM,
    VIB_UNDER_WAY,
    VIB_WAITING /* for a better point */
} vib_origin;

typedef struct vib_attempts {
    const vib_engine *engine;
    void *state;
    vib_point *point;
    vib_origin origin;
    vib_briefing briefing;
    double resumed_psi; /* at the start, or where it last went on from the best point */
    int failures, restarts;

    /* Of the present attempt. */
    double first_error, least_error;
    double record;             /* the error at its last progress */
    int idle;                  /* turns since then */
    double last_move, largest; /* the length of its last step, and of its largest x */
    bool recedes;              /* it seems to follow a fading F to infinity */
} vib_attempts;

/* Gives a waiting engine the best point, if that is worth an attempt. */
void vib_attempts_wake(vib_attempts *attempts, const vib_workspace *space);

/* One turn, from the engine's point, which must be the current one. */
vib_turn vib_attempts_advance(vib_attempts *attempts, vib_workspace *space);

/* Judges that turn, while the points are as it left them, and may end the attempt. `has_hope` says
 * that the safeguard is not stuck. Returns its gain, the digits by which the least error fell. */
double vib_attempts_judge(vib_attempts *attempts, vib_workspace *space, vib_turn turn,
                          bool has_hope);

#endif
