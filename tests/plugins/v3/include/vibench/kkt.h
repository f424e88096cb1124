/* The KKT system H(w) = 0 of a problem, (1.3), and the projection onto Ω = {x ∈ X, z ≥ 0}.
 * The create functions return NULL without memory; the others allocate nothing. */
#ifndef VIBENCH_KKT_H
#define VIBENCH_KKT_H

#include <vibench/algorithm.h>

VIB_BEGIN_DECLS

/* The Fischer–Burmeister function φ(a, b), and an element of its generalised gradient. */
double vib_fischer(double a, double b);
void vib_fischer_gradient(double a, double b, double *da, double *db);

/* A point with all that is computed on the way to Ψ. */
typedef struct vib_point {
    double *w;            /* (x, y, z) */
    double *f;            /* F(x) */
    double *c;            /* (h(x), g(x)) */
    vib_sparse gradients; /* (∇h(x) ∇g(x)) */
    double *residual;     /* H(w) = (L, h, Φ) */
    double psi;           /* ½‖H(w)‖² */
} vib_point;

vib_point *vib_point_create(const vib_problem *problem, vib_arena *arena);

/* Fills the point from its w, with one evaluation of F. Where undefined: false, and Ψ = ∞. */
bool vib_point_evaluate(vib_point *point, const vib_problem *problem);

/* Recomputes H and Ψ after a change to y or z alone, with no evaluation. */
bool vib_point_update(vib_point *point, const vib_problem *problem);

/* Sets the bounds' multipliers of an evaluated point to cancel as much of L as their signs allow,
 * and updates it. For methods that treat bounds without multipliers. */
bool vib_point_fit_bound_multipliers(vib_point *point, const vib_problem *problem);

/* An element V of ∂H(w), (2.1), with a fixed pattern. */
typedef struct vib_linearisation {
    vib_sparse v;
    double *gradient;                      /* ∇Ψ = VᵀH, (2.2) */
    struct vib_linearisation_parts *parts; /* private */
} vib_linearisation;

vib_linearisation *vib_linearisation_create(const vib_problem *problem, vib_arena *arena);

/* Fills V and ∇Ψ at an evaluated point, with one evaluation of F′. False where undefined. */
bool vib_linearise(vib_linearisation *linear, const vib_problem *problem, const vib_point *point);

/* Which of X's constraints a projection keeps. */
typedef enum vib_keep {
    VIB_KEEP_ALL,    /* all, numerically where there is no closed form */
    VIB_KEEP_SIMPLE, /* those with an exact projection */
    VIB_KEEP_NONE
} vib_keep;

/* The table entry whose vib_arg_int is a vib_keep. */
#define VIB_KEEP_PARAM                                                                             \
    {                                                                                              \
        "keep", VIB_PARAM_CHOICE, "all", "all|simple",                                             \
            "stay inside all of X, or only inside the constraints with an exact projection"        \
    }

typedef struct vib_projector vib_projector;

vib_projector *vib_projector_create(const vib_problem *problem, vib_keep keep, vib_arena *arena);

/* Project x onto X, or w onto Ω, in place. Both count as `projections`. After a failure the
 * point is not to be used. */
bool vib_project_x(vib_projector *projector, double *x);
bool vib_project_w(vib_projector *projector, double *w);

/* The proximal map of step·g, in place, where the problem has a term g; else the projection onto X.
 * It counts as `projections`. */
bool vib_prox_x(vib_projector *projector, double step, double *x);

/* Ends a run with the reason why the last projection failed, such as an empty X. */
vib_status vib_projector_end(const vib_projector *projector, vib_run *run);

VIB_END_DECLS
#endif
