/* All that the referee can tell of a point. Each part is computed when first asked for. */
#ifndef VIB_HARNESS_QUANTITIES_ASSESSMENT_H
#define VIB_HARNESS_QUANTITIES_ASSESSMENT_H

#include <vibench/solve.h>

#include "core/kkt/derivatives.h"
#include "core/kkt/error/estimate.h"
#include "core/kkt/multipliers.h"
#include "core/model/copy.h"
#include "harness/quantities/quantities.h"

/* Which multipliers a method gives. The others are fitted. */
typedef enum vib_shown { VIB_SHOWN_ALL, VIB_SHOWN_NO_BOUNDS, VIB_SHOWN_X } vib_shown;

typedef struct vib_assessment {
    const vib_instance *instance;
    const vib_problem *problem;
    vib_arena *arena;
    vib_point *point;
    double deadline; /* by vib_now; at first INFINITY */

    /* For this folder. */
    vib_shown shown;
    double *given, *scratch; /* problem->size each */
    bool has_point, tried_f, has_f, tried_kkt, has_kkt, is_noisy;
    bool known[VIB_MEASURE_COUNT];
    double value[VIB_MEASURE_COUNT];
    vib_error_estimate estimate; /* once that has been assessed */
    double *projected_start;
    double first_residual;
    double allowed;   /* seconds for each point */
    double *second_f; /* n */
    double size_of_f; /* the largest that vib_finds_noise has met */

    vib_meter meter; /* holds the numerical solvers below to the time limit */
    vib_problem_copy timed;
    vib_projector *projector;
    vib_qp *fit;
    vib_estimator *estimator;
    vib_derivatives derivatives;
} vib_assessment;

/* `time_limit` holds for each point, and `deadline` for all. NULL without memory; a later lack of
 * it gives NaN. */
vib_assessment *vib_assessment_create(const vib_instance *instance, double time_limit,
                                      vib_arena *arena);

/* Whether a measure needs a Newton correction or a numerical projection. */
bool vib_measure_needs_solver(const vib_problem *problem, vib_measure measure);

double vib_spent(const vib_meter *meter, vib_measure cost);

/* Gives the numerical solvers this long from now on, for the present point and each later one. */
void vib_assessment_allow(vib_assessment *self, double seconds);

/* Whether they have been cut short, so that a NaN says nothing of the point. */
bool vib_assessment_is_late(const vib_assessment *self);

/* Moves to a point. `w` has n entries for VIB_SHOWN_X, and else all. */
void vib_assess(vib_assessment *self, const double *w, vib_shown shown);

/* NaN where the value is undefined or does not apply. */
double vib_assessed(vib_assessment *self, vib_measure measure);

/* Measure number `which` of the problem's own. */
double vib_assessed_by_problem(const vib_assessment *self, int which);

/* Evaluates F twice at x. Once it has given two values, apart by more than rounding or `harmless`,
 * nothing more is computed from it. */
bool vib_finds_noise(vib_assessment *self, const double *x, double harmless);

#define VIB_NOISY_F                                                                                \
    "F gave two values at one point: make it exact, and give its noisy estimate as the problem's " \
    "sample"

/* Whether x is the instance's start, or its projection. */
bool vib_is_start(vib_assessment *self);

/* What measures are computed from. The first three fill point->f, the whole point, and
 * `projected_start` with `first_residual`; each is false where that cannot be done. */
bool vib_assess_function(vib_assessment *self);
bool vib_assess_kkt(vib_assessment *self);
bool vib_assess_start(vib_assessment *self);
bool vib_assessment_project(vib_assessment *self, double *x);
double vib_residual_at(vib_assessment *self, const double *x, const double *f);

#endif
