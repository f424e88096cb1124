/* How far feasible-newton iterates on a linearised problem, whichever measure stops the run. */
#ifndef VIB_ALGORITHMS_NEWTON_AIM_H
#define VIB_ALGORITHMS_NEWTON_AIM_H

#include <vibench/algorithm.h>
#include <vibench/kkt.h>

/* The ‖H‖ at which the run is expected to end, judged at its first point. It is 0 under a budget,
 * and for a measure that is not known to fall with ‖H‖. */
double vib_first_aim(const vib_run *run, const vib_point *start);

/* The same at a point where the run did not end: lower, if the point has met `aim`. */
double vib_next_aim(const vib_run *run, const vib_point *point, double aim);

#endif
