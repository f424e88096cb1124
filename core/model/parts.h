/* The private side of a vib_problem. */
#ifndef VIB_CORE_MODEL_PARTS_H
#define VIB_CORE_MODEL_PARTS_H

#include "core/linear/differences.h"
#include "core/model/meter.h"

#include <vibench/model.h>

/* How values in a model's own order reach a compressed matrix. */
typedef struct vib_scatter {
    int count;
    int *slots;      /* NULL where the orders agree */
    double *scratch; /* count, with slots */
} vib_scatter;

/* Where a set's constraints stand in (h, g), and its entries in the scatters. */
typedef struct vib_placement {
    int first_equality, first_inequality;
    int first_gradient_entry, first_hessian_entry;
    bool simple;
    double largest_slope; /* in the matrix of a linear set */
} vib_placement;

struct vib_parts {
    const vib_model *model;
    const vib_problem *built;  /* the original, where this is a method's copy */
    vib_meter *meter;          /* NULL in the original */
    vib_placement *placements; /* one per set */
    vib_scatter jacobian, gradients, hessian;
    const vib_differences *differences; /* where F has no Jacobian */
    double *constraints;                /* p + m of scratch */
    double *projected;                  /* n of scratch, where X is implicit */
    double *lost;                       /* problem->size of scratch, for rounding errors */
    double largest_slope;               /* in the matrix of an affine F */
    double jacobian_norm;               /* of that matrix, once it has been asked for */
};

/* The index in (h, g) of a set's own row. */
static inline int vib_constraint_index(const vib_set *set, const vib_placement *place, int row)
{
    return row < set->equalities ? place->first_equality + row
                                 : place->first_inequality + row - set->equalities;
}

static inline bool vib_set_is_implicit(const vib_set *set)
{
    return set->project && !set->rhs && !set->values && set->equalities + set->inequalities == 0;
}

/* Compiles a valid model. */
bool vib_problem_assemble(vib_problem *problem, vib_model *model, vib_error *error);

/* f = Mx + offset, and the rows of c that belong to linear set `s`, whose own variables are x. */
void vib_affine_function(const vib_problem *problem, const double *x, double *f);
void vib_linear_constraints(const vib_problem *problem, int s, const double *x, double *c);

/* Charges the meter, if there is one, with F or a sample of it at x. */
void vib_count_evaluation(const vib_problem *problem, const double *x, bool is_sample);

/* For a problem that has one. False where it is undefined. */
bool vib_apply_prox(const vib_problem *problem, double step, double *x);

/* False if a set that is given by `project` alone is seen to move a point that it has projected, as
 * a proximal map does. `x` is scratch. */
bool vib_projection_is_idempotent(const vib_problem *problem, const double *start, double *x);

/* The largest violation of a constraint, or the distance to an implicit X. NaN where undefined. */
double vib_infeasibility(const vib_problem *problem, const double *x);

#endif
