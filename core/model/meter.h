/* Counting what a method uses, and keeping the referee's own work off its clock. */
#ifndef VIB_CORE_MODEL_METER_H
#define VIB_CORE_MODEL_METER_H

#include <vibench/problem.h>

typedef struct vib_meter {
    /* The costs, as reals so that one table can list them. The referee sets the first, and
     * vib_meter_read the next two. */
    double iter, seconds, cpu_seconds, nf, nj, outside, projections, projection_seconds;
    double samples, epochs; /* NaN for a problem that has none */

    double work; /* of linear algebra, in entries of a matrix visited; no clock enters it */

    double began, off_clock_seconds, time_limit;
    double waited;            /* `seconds` less `cpu_seconds`, as of the next two */
    double read_at, cpu_read; /* the last reading of the processor's clock */
    int projection_depth;     /* a projection within another is not counted again */
    double *last_x;           /* optional: receives each x at which F is evaluated */
    bool f_only;
    bool was_refused_jacobian, was_refused_constraints, has_used_prox;
} vib_meter;

/* Nothing spent, and no time limit. */
vib_meter vib_meter_for(const vib_problem *problem);

/* The method's own time at a moment of vib_now. */
double vib_meter_seconds(const vib_meter *meter, double now);

/* Starts the method's clock, stops it, and starts it again. Stopping returns vib_now. */
void vib_meter_begin(vib_meter *meter);
double vib_meter_stop(vib_meter *meter);
void vib_meter_restart(vib_meter *meter, double stopped_at);

/* Brings `seconds` and `cpu_seconds` up to the moment at which the clock was stopped. */
void vib_meter_read(vib_meter *meter, double stopped_at);

/* Takes in a reading of the processor's clock. The last `off_clock` seconds were the referee's. */
void vib_meter_note_processor(vib_meter *meter, double now, double cpu, double off_clock);

/* False for a problem without a meter, on which the functions below do nothing. */
bool vib_time_is_up(const vib_problem *problem);

/* The meter's `work`, or NULL. */
double *vib_work_counter(const vib_problem *problem);

/* Around work that is the referee's. */
double vib_clock_stop(const vib_problem *problem);
void vib_clock_restart(const vib_problem *problem, double stopped_at);

/* Around `count` projections. */
double vib_projection_begin(const vib_problem *problem);
void vib_projection_end(const vib_problem *problem, int count, double began);

/* Whether (h, g) is withheld from a method because it does not describe X. That is noted. */
bool vib_constraints_withheld(const vib_problem *problem);

/* Fills `values` with NaN, off the clock, which catches an entry that a callback leaves unwritten.
 */
double *vib_blank(const vib_problem *problem, int count, double *values);

#endif
