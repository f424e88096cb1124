/* An engine is a method that takes turns. It has a point of its own, and can pause after any turn.
 */
#ifndef VIB_ALGORITHMS_NEWTON_ENGINES_ENGINE_H
#define VIB_ALGORITHMS_NEWTON_ENGINES_ENGINE_H

#include "algorithms/newton/workspace.h"

typedef enum vib_turn {
    VIB_TURN_WORKED,   /* towards a step */
    VIB_TURN_REJECTED, /* a trial, of which an engine makes few before it fails */
    VIB_TURN_MOVED,    /* to the point that is now current */
    VIB_TURN_FAILED
} vib_turn;

/* What a turn is told, and what it may tell. */
typedef struct vib_briefing {
    bool is_first;         /* turn of the attempt */
    bool has_new_system;   /* it has been linearised anew since the last turn */
    double error_at_point; /* the root of the merit */

    double error; /* NaN, or a measure in the same units that tells more of its progress */
    bool is_last; /* the attempt ends with this turn */
} vib_briefing;

/* What is known before the first turn. */
typedef struct vib_forecast {
    double factorisations; /* in a turn */
    double turns;          /* to a solution; 0 if the engine does not take the problem */
} vib_forecast;

/* As many as an interior-point method needs, nearly whatever the problem. */
enum { VIB_USUAL_TURNS = 20 };

typedef struct vib_engine {
    vib_forecast (*forecast)(vib_workspace *space); /* given the system at the start */
    void *(*create)(vib_workspace *space);          /* NULL without memory */
    vib_turn (*advance)(void *state, vib_workspace *space, vib_briefing *briefing);

    /* Optional: analyses a matrix of its own, and gives the work of a factorisation. */
    double (*analyse)(void *state, const vib_workspace *space);

    bool restarts;     /* from random points, after a failure */
    bool is_safeguard; /* it works on the whole of H, always from the best point */
} vib_engine;

static inline vib_turn vib_move_if(vib_workspace *space, bool has_trial)
{
    if (has_trial) {
        vib_descent_advance(&space->descent);
    }
    return has_trial ? VIB_TURN_MOVED : VIB_TURN_FAILED;
}

extern const vib_engine vib_iteration_engine, vib_linear_path_engine, vib_active_set_engine,
    vib_interior_engine, vib_josephy_engine, vib_least_squares_engine, vib_safeguard_engine;

#endif
