/* What the engines of feasible-newton share: the points, the linearised system, and the placing of
 * a trial point. F is evaluated at projected points only. */
#ifndef VIB_ALGORITHMS_NEWTON_WORKSPACE_H
#define VIB_ALGORITHMS_NEWTON_WORKSPACE_H

#include "algorithms/common/descent.h"
#include "algorithms/newton/guess.h"
#include "algorithms/newton/subproblem.h"

typedef struct vib_workspace {
    vib_descent descent; /* `current` is the point of the engine whose turn it is */
    const vib_args *args;
    vib_linear_mcp *mcp;         /* the system at a point */
    const vib_point *linearised; /* that point, or NULL if it has changed since */
    vib_guesser *guesser;
    vib_subproblem_solver *subproblem;
    double *work; /* see meter.h */
    bool refit;
    const double *start; /* of every engine */
    double start_psi;
    vib_rng *rng; /* made when first needed, like the guesser */

    double aim;  /* the ‖H‖ past which iteration need not go */
    double unit; /* of F in the merit; 0 until the first linearisation */
    bool is_not_monotone;
    int tested_version;    /* of K, for that */
    bool has_met_rounding; /* one has ended at a solution, as far as rounding lets it tell */
    bool has_faded;        /* an attempt has ended on its way to infinity */

    double *d, *value; /* for one turn: a step in u, and G + (K + diag(shift)) d */
} vib_workspace;

/* Without memory, the run's arena has failed. */
void vib_workspace_init(vib_workspace *space, vib_run *run, const vib_args *args);

/* Whether an engine that `proximal` governs is turned on, by its own parameter too. */
bool vib_workspace_runs(const vib_workspace *space, const char *engine);

/* Whether a Newton step will leave X, and projecting it back cost about a whole central path. */
bool vib_projections_are_dear(const vib_workspace *space);

/* False without memory. */
bool vib_workspace_prepare_guesser(vib_workspace *space);

/* At the current point. False where a derivative is undefined. */
bool vib_workspace_linearise(vib_workspace *space);

/* Ψ of the problem with F divided by `unit`. */
double vib_workspace_merit(const vib_workspace *space, const vib_point *point);

/* Tests the present F′, and remembers a failure: false once any has shown F not to be monotone. */
bool vib_workspace_check_monotone(vib_workspace *space);

/* Puts w in Ω without a numerical projection, by raising any negative z to 0. False unless x passes
 * the test of membership. On a degenerate or curved set the last digits cost a whole solve. */
bool vib_admit(const vib_problem *problem, double *w);

/* Projects and evaluates the trial point. A failure only rejects that point. */
bool vib_place_trial(vib_workspace *space);

/* The same, with the current point moved by d, or with w moved slightly off its bounds. */
bool vib_place_step(vib_workspace *space, const double *d);
bool vib_place_off_bounds(vib_workspace *space, const double *w);

#endif
