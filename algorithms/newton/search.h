/* The steps of feasible-newton, with the tests that accept them. F is evaluated at projected points
 * only. */
#ifndef VIB_ALGORITHMS_NEWTON_SEARCH_H
#define VIB_ALGORITHMS_NEWTON_SEARCH_H

#include "algorithms/common/descent.h"
#include "algorithms/common/history.h"
#include "algorithms/newton/least_squares.h"
#include "algorithms/newton/step.h"

/* A merit counts as progress on another when it is below this share of it. */
#define VIB_PROGRESS 0.9

typedef enum vib_strategy {
    VIB_STRATEGY_NEWTON,        /* Newton's step, Lemke's if small, or Josephy's */
    VIB_STRATEGY_PIVOTING,      /* the same, with Lemke's at any size */
    VIB_STRATEGY_DOWNHILL,      /* as the first, but never a move in the direction of F */
    VIB_STRATEGY_LEAST_SQUARES, /* Levenberg–Marquardt steps on the merit with scaled rows */
} vib_strategy;

typedef struct vib_newton_search {
    vib_descent *descent;
    vib_stepper *stepper;
    bool newton, proximal, refit;
    double first_radius;
    vib_least_squares *least_squares; /* these two are made when first needed */
    double *rows;

    /* Of the present attempt. */
    vib_strategy strategy;
    vib_history history;
    double radius, damping;
    double unit; /* of F in the merit; 0 until the first linearisation */
    double first_merit, merit, trial_merit;
    double level; /* what the strategy lowers: the merit, or that with scaled rows */
} vib_newton_search;

/* Begins an attempt from the descent's current point. */
void vib_search_begin(vib_newton_search *search, vib_strategy strategy);

/* Puts w in Ω without a numerical projection, by raising any negative z to 0. False unless x passes
 * the test of membership. On a degenerate polyhedron the last digits cost a whole solve. */
bool vib_search_admit(const vib_problem *problem, double *w);

/* Moves the trial point slightly off its bounds, and evaluates it. */
bool vib_search_step_off_bounds(vib_newton_search *search);

/* Projects and evaluates the trial point, or failing that does the above. */
bool vib_search_place(vib_newton_search *search);

/* Advances the descent by one step; `idle` counts those since the last progress. False if no step
 * passes its test, which does not end the descent. */
bool vib_search_step(vib_newton_search *search, int idle);

#endif
