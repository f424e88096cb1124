/* Ready-made constraints for a model. Each applies to the variables first to first + size − 1 and
 * copies its arguments. Sets on different variables make a product and keep their exact
 * projections; where sets overlap, the first keeps its own and X is projected onto numerically. */
#ifndef VIBENCH_SETS_H
#define VIBENCH_SETS_H

#include <vibench/model.h>

VIB_BEGIN_DECLS

/* lower ≤ x ≤ upper, on top of the bounds that the model has. Either may be infinite. */
bool vib_add_box(vib_model *model, int first, int size, double lower, double upper,
                 vib_error *error);

/* g = ‖x − centre‖² − radius², projected onto exactly, within any bounds. A NULL centre is 0. */
bool vib_add_ball(vib_model *model, int first, int size, const double *centre, double radius,
                  vib_error *error);

/* The same ball on each of `count` consecutive blocks of `size` variables, stored once. */
bool vib_add_balls(vib_model *model, int first, int size, int count, const double *centre,
                   double radius, vib_error *error);

/* g = normalᵀx − rhs, and h = normalᵀx − rhs. Both are projected onto exactly, within any bounds.
 * A NULL normal is all ones. */
bool vib_add_half_space(vib_model *model, int first, int size, const double *normal, double rhs,
                        vib_error *error);
bool vib_add_hyperplane(vib_model *model, int first, int size, const double *normal, double rhs,
                        vib_error *error);

/* x ≥ 0 and h = Σx − total, projected onto exactly, within any further bounds. */
bool vib_add_simplex(vib_model *model, int first, int size, double total, vib_error *error);

/* h = Ax − rhs, with columns counted from `first`; rows may depend on each other. Projected onto
 * exactly where the variables have no bounds, unless the rows contradict each other or are nearly,
 * but not quite, dependent. */
bool vib_add_affine_set(vib_model *model, int first, int size, int rows, const vib_triplets *a,
                        const double *rhs, vib_error *error);

/* (h, g) = Ax − rhs, the equalities first. It has no exact projection. */
bool vib_add_polyhedron(vib_model *model, int first, int size, int equalities, int inequalities,
                        const vib_triplets *a, const double *rhs, vib_error *error);

/* The next two are given by their projection alone, so they may overlap no other set, and only
 * methods that need no constraint functions apply. */

/* ‖x − centre‖₁ ≤ radius, within any bounds. A NULL centre is 0. */
bool vib_add_l1_ball(vib_model *model, int first, int size, const double *centre, double radius,
                     vib_error *error);

/* The first variable is at least the Euclidean norm of the others. None may have a bound. */
bool vib_add_second_order_cone(vib_model *model, int first, int size, vib_error *error);

VIB_END_DECLS
#endif
