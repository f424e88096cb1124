/* The linearised system solved whatever its active set, by the interior-point method of core/kkt.
 * It works on the model alone, and never evaluates the problem. */
#ifndef VIB_ALGORITHMS_NEWTON_SUBPROBLEM_H
#define VIB_ALGORITHMS_NEWTON_SUBPROBLEM_H

#include "algorithms/newton/linear_mcp.h"

typedef struct vib_subproblem_solver vib_subproblem_solver;

/* `tol` is the bound on Ψ, or 0. Its memory is taken when first needed. NULL without memory. */
vib_subproblem_solver *vib_subproblem_solver_create(const vib_problem *problem, double tol,
                                                    vib_arena *arena);

/* Of a factorisation, for this F′. The first call analyses the pattern. */
double vib_subproblem_work(vib_subproblem_solver *solver, const vib_sparse *jacobian);

/* For the system at `point`, with its shift. Leaves the best step found in d, and returns its
 * vib_linear_mcp_error. */
double vib_subproblem_solve(vib_subproblem_solver *solver, const vib_linear_mcp *mcp,
                            const vib_point *point, double *d);

/* Whether guesses at the active set are a waste. Where F′ leaves variables without curvature they
 * are nearly always singular, and projecting their points costs as much as this step does. */
bool vib_guesses_are_wasted(const vib_linear_mcp *mcp);

/* Whether the problem is its own linearisation, and is best solved by this step alone. */
bool vib_suits_whole_step(const vib_problem *problem);

/* Solves an affine problem on a polyhedron from its matrices: from a point x with F(x) = f, or else
 * from its constant vector. Advancing takes one factorisation, gives the error over the goal, and
 * returns false at the end. Ending gives false unless it has converged to a point w of Ω. */
bool vib_subproblem_begin_whole(vib_subproblem_solver *solver, const double *x, const double *f);
bool vib_subproblem_advance(vib_subproblem_solver *solver, double *error);
bool vib_subproblem_end_whole(const vib_subproblem_solver *solver, double *w);

#endif
