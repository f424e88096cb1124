/* What descent methods on Ψ share: the current point, a trial point, and how they end. */
#ifndef VIB_ALGORITHMS_COMMON_DESCENT_H
#define VIB_ALGORITHMS_COMMON_DESCENT_H

#include <vibench/kkt.h>

/* A function that returns false has set `ending`, unless it says otherwise. */
typedef struct vib_descent {
    vib_run *run;
    const vib_problem *problem;
    vib_projector *projector; /* NULL for a method that is free to leave Ω */
    vib_point *current, *trial;
    double *best;    /* the w of least Ψ that the descent has left for a worse one */
    double best_psi; /* ∞ until then */
    vib_step step;   /* the last one taken */
    vib_status ending;
} vib_descent;

/* A descent that stays in Ω, as far as `keep` says, and one that need not. */
vib_descent vib_descent_inside(vib_run *run, vib_keep keep);
vib_descent vib_descent_free(vib_run *run);

/* Projects the start. It also reports any allocation that has failed so far. After that, or a
 * failed projection, `current` is NULL. */
bool vib_descent_place(vib_descent *descent, const double *start);

/* The same, and it evaluates the start. */
bool vib_descent_begin(vib_descent *descent, const double *start);

/* Shows the referee the current point. */
bool vib_descent_continues(vib_descent *descent);

bool vib_descent_project(vib_descent *descent, double *w);

/* Records a point that is being left, if it is the best so far. */
void vib_descent_keep_best(vib_descent *descent, const vib_point *point);

/* Makes the trial point the current one. */
void vib_descent_advance(vib_descent *descent);

/* Ends the descent; always false. */
bool vib_descent_stop(vib_descent *descent, vib_status ending, const char *reason);

/* End the descent because the problem is undefined at the start, or F′ or a Hessian at the current
 * point. */
bool vib_descent_stop_at_start(vib_descent *descent);
bool vib_descent_stop_undefined(vib_descent *descent);

/* Ends the descent if the projected gradient vanishes. Overwrites the trial point. */
bool vib_descent_check_slope(vib_descent *descent, const double *gradient);

/* Ends a descent that found no step: `stationary` if rounding explains that, else `stalled`. */
bool vib_descent_stall(vib_descent *descent, const double *gradient, const char *reason);

/* The length below which a step is lost in the rounding of the current point. */
double vib_descent_shortest_step(const vib_descent *descent);

/* Copies the answer to `w` and returns the ending. Unless the run is solved, the answer is the
 * iterate of least Ψ. */
vib_status vib_descent_end(const vib_descent *descent, double *w);

#endif
