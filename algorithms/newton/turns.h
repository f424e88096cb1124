/* Runs the engines of feasible-newton in turns, and decides what follows when one fails. */
#ifndef VIB_ALGORITHMS_NEWTON_TURNS_H
#define VIB_ALGORITHMS_NEWTON_TURNS_H

#include "algorithms/newton/workspace.h"

typedef struct vib_turns vib_turns;

/* NULL without memory. */
vib_turns *vib_turns_create(vib_workspace *space);

/* Until an engine has a new point, which becomes the descent's current one. The point that is
 * current at the first call is every engine's start. False if the descent has ended. */
bool vib_take_turns(vib_turns *turns);

#endif
