/* What the parts of a check share. They leave a failed allocation on record in the arena. */
#ifndef VIB_HARNESS_CHECK_CHECKER_H
#define VIB_HARNESS_CHECK_CHECKER_H

#include "core/base/format.h"
#include "harness/check/check.h"

#include <vibench/kkt.h>

enum { VIB_CHECK_POINTS = 3, VIB_MOST_FAULTS = 10 /* listed for one subject */ };

typedef struct vib_checker {
    const vib_problem *problem;
    const vib_model *model;
    vib_arena *arena;
    vib_rng *rng;
    vib_findings *findings;
    vib_projector *projector; /* onto all of X, made when first needed */

    double *points[VIB_CHECK_POINTS]; /* off the bounds, where the problem is defined */
    int point_count;
} vib_checker;

void vib_add_finding(vib_checker *checker, const char *subject, vib_verdict verdict,
                     const char *format, ...) VIB_PRINTF(4, 5);

/* Such as "x3", "x3 (price)", and "g4 (set 1)" for an index into (h, g). */
const char *vib_variable_label(const vib_checker *checker, int variable);
const char *vib_constraint_label(const vib_checker *checker, int index);

/* The index of the entry in which they differ most. */
int vib_most_different(int n, const double *x, const double *y);

/* Projects onto all of X, numerically if need be. After a failure x is not to be used. */
bool vib_checker_project(vib_checker *checker, double *x);

/* Each entry within `radius` of the centre's, relative to its size. */
void vib_draw_near(vib_checker *checker, const double *centre, double radius, double *point);

/* Calls every callback at x, and adds a fault for an output that is left unwritten or overrun.
 * Returns the first thing that is undefined there, in words, or NULL. */
const char *vib_inspect_outputs(vib_checker *checker, const double *x);

/* The parts, in order. The later ones need the first to have found no fault. */
void vib_choose_points(vib_checker *checker);
void vib_check_projections(vib_checker *checker);
void vib_check_derivatives(vib_checker *checker);
void vib_check_minimisers(vib_checker *checker);
void vib_check_estimates(vib_checker *checker);
void vib_check_prox(vib_checker *checker);
void vib_check_lipschitz(vib_checker *checker);
void vib_check_solutions(vib_checker *checker);

#endif
