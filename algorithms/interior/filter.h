/* The steps of an interior-point method that minimises f, after Wächter and Biegler (2006). For a
 * given μ they reduce the violation θ = ‖(h, g + s)‖₁ or the barrier function φ = f − μ Σ log s. */
#ifndef VIB_ALGORITHMS_INTERIOR_FILTER_H
#define VIB_ALGORITHMS_INTERIOR_FILTER_H

#include "algorithms/interior/barrier.h"

enum { VIB_FILTER_SIZE = 100 };

typedef struct vib_merits {
    double theta, phi;
    double square; /* ‖(h, g + s)‖² */
} vib_merits;

typedef struct vib_filter {
    vib_barrier *barrier;
    double sense;
    double unit;       /* of f, in which φ and μ are given */
    double *row_scale; /* p + m: θ weighs each row by this, and the bounds by 0 */
    double *gap;       /* p + m: the part of (h, g + s) that a direction is to remove */
    int *uses;         /* n: how many constraints and bounds a variable enters */
    double mu;
    double shift; /* the last that made the Newton matrix convex */
    double first_theta;

    /* The merits that a step must improve on, in one or the other; the latest of `entry_count`. */
    vib_merits entries[VIB_FILTER_SIZE];
    int entry_count;

    /* While this is positive, the steps minimise ½‖(h, g + s)‖² − restoring_mu Σ log s instead. */
    double restoring_mu;
} vib_filter;

static inline bool vib_filter_has_slack(const vib_filter *filter, int i)
{
    return filter->barrier->path.role[i] == VIB_ROW_INEQUALITY;
}

/* Of the barrier's point, or of its trial point at this length. */
vib_merits vib_filter_merits(const vib_filter *filter, const vib_point *point, double length);

static inline bool vib_is_linear_in(const vib_problem *problem, int j)
{
    return problem->jacobian.start[j] == problem->jacobian.start[j + 1] &&
           problem->hessian.start[j] == problem->hessian.start[j + 1];
}

/* Meets each equality that has a free, linear variable of its own, such as one that stands for the
 * objective, by moving that variable. The point's Ψ is then out of date. */
void vib_filter_meet_definitions(const vib_filter *filter, vib_point *point);

/* The μ that is in force, in the problem's units. */
static inline double vib_filter_barrier_weight(const vib_filter *filter)
{
    return filter->restoring_mu > 0 ? filter->restoring_mu : filter->mu * filter->unit;
}

/* Centres the inequalities' multipliers, and fits those of the equalities by least squares. */
void vib_filter_reset_multipliers(vib_filter *filter);

/* Finds Newton's direction, with the matrix shifted until it is convex. False if there is none. */
bool vib_filter_aim(vib_filter *filter);

/* Finds it again for another `gap`. */
bool vib_filter_solve(vib_filter *filter);

/* The rate at which φ, or the function that restoration minimises, changes along it. */
double vib_filter_slope(const vib_filter *filter);

/* Searches along the direction and moves. False if the point stays. */
bool vib_filter_advance(vib_filter *filter);

bool vib_filter_accepts(const vib_filter *filter, vib_merits merits);
void vib_filter_add(vib_filter *filter, vib_merits merits);

#endif
