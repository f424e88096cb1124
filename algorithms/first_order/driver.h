/* What the methods share that use only F and the projection P onto X: the loop, the first step
 * length λ, the rules for the next, and the best point. Each supplies one iteration. Where the
 * problem has a term g, a step's P is the prox of λg. */
#ifndef VIB_ALGORITHMS_FIRST_ORDER_DRIVER_H
#define VIB_ALGORITHMS_FIRST_ORDER_DRIVER_H

#include "algorithms/builtins.h"
#include "core/linear/vector.h"

#include <math.h>
#include <vibench/kkt.h>

// clang-format off
#define VIB_STEP_PARAM \
    {"step", VIB_PARAM_REAL, "0", "[0,inf)", "a fixed step length; 0: the method's own rule"}
#define VIB_LIPSCHITZ_PARAM \
    {"lipschitz", VIB_PARAM_REAL, "0", "[0,inf)", \
     "F's Lipschitz constant L; 0: estimated as the run goes"}
#define VIB_FIRST_STEP_PARAM \
    {"first_step", VIB_PARAM_REAL, "0", "[0,inf)", \
     "the first step length; 0: from F's slope at the start"}
#define VIB_PROJECT_START_PARAM \
    {"project_start", VIB_PARAM_CHOICE, "on", "off|on", \
     "begin at the start's projection onto X, or at the start itself"}
#define VIB_SEARCH_PARAMS \
    {"shrink", VIB_PARAM_REAL, "0.7", "(0,1)", "factor by which a rejected step shrinks"}, \
    {"grow", VIB_PARAM_CHOICE, "on", "off|on", \
     "a search starts from a longer step than the last, or from the last"}, \
    {"growth", VIB_PARAM_REAL, "0", "[0,inf)", "factor by which it is longer; 0: 1/shrink"}
#define VIB_RULE_PARAMS \
    {"rule", VIB_PARAM_CHOICE, "own", "own|adaptive", \
     "the method's own step rule, or one that follows F's slope up and down with no search"}, \
    {"excess", VIB_PARAM_REAL, "1", "[0,inf)", \
     "adaptive step k is at most 1 + excess/k^1.1 times the last; 0: it never grows"}
// clang-format on

enum { VIB_RULE_OWN, VIB_RULE_ADAPTIVE };

/* A point, and F there. */
typedef struct vib_sample {
    double *x, *f;
} vib_sample;

typedef struct vib_first_order {
    int n;
    int k;                                 /* iterations so far */
    vib_sample previous, now, ahead, next; /* x_{k−1}, x_k, y_k and x_{k+1}; x_{−1} = x_0 */
    double *memory;                        /* the method's own, at first x_0 */
    double *base;                          /* the method's scratch */
    double *normal;                        /* v − P(v) of the last projection */
    double last_step, step, next_step;     /* a fixed step overrides next_step */
    bool fixed, adaptive, knows_lipschitz;
    double shrink;         /* for a rejected step */
    const double *shown;   /* the referee sees this in place of x_k, if the method sets it */
    double trial_distance; /* ‖y_k − x_k‖, which is recorded if the method sets it */
    double residual; /* squared; the iterate with the least is the best, or the last of them */

    /* The driver's. */
    vib_run *run;
    vib_projector *projector;
    vib_point *constraints; /* where they have multipliers */
    double growth, excess;
    bool projects_start, undefined, ended;
    vib_status ending;
    double best_residual;
    double *best;
} vib_first_order;

typedef struct vib_first_order_method {
    /* Fills `next`, or returns false to be called again with a shorter step. */
    bool (*iterate)(vib_first_order *state, void *data);
    void *data;
    double share;      /* the first step is share/L, times `shrink` if L is a guess */
    double first_step; /* unless this or the parameter is positive */
    vib_keep keep;
} vib_first_order_method;

/* Reads those of the parameters above that the algorithm has. */
vib_status vib_first_order_solve(vib_run *run, const vib_args *args,
                                 const vib_first_order_method *method, double *w);

/* An algorithm's `check`, for the rules that tie those parameters together. */
bool vib_first_order_check(const vib_args *args, vib_error *error);

/* Projects x onto X, even where there is a prox. */
bool vib_first_order_project(vib_first_order *state, double *x);

/* x = P(from − λ·direction). `from` may be x. */
bool vib_first_order_prox(vib_first_order *state, const double *from, const double *direction,
                          double *x);

/* F at the sample's x. */
bool vib_first_order_evaluate(vib_first_order *state, const vib_sample *sample);

/* Both. It also yields the residual by which the iteration is ranked. */
bool vib_first_order_step(vib_first_order *state, const double *from, const double *direction,
                          const vib_sample *to);

/* ‖F(a) − F(b)‖/‖a − b‖, and 0 where a = b. */
double vib_first_order_slope(const vib_first_order *state, const vib_sample *a,
                             const vib_sample *b);

/* Sets next_step to share/L, where an unknown L is the largest slope so far. The adaptive rule
 * takes share/slope instead, as far as the step may grow. */
void vib_first_order_limit(vib_first_order *state, double share, double slope);

/* A line search's test λ·slope ≤ share, which also sets next_step. With the adaptive rule or a
 * known L there is no search, and every step is accepted. */
bool vib_first_order_accept(vib_first_order *state, double share, double slope);

/* Ends the run; always false. */
bool vib_first_order_stop(vib_first_order *state, vib_status ending, const char *reason);

#endif
