/* How an algorithm describes itself, and how it talks to the referee. */
#ifndef VIBENCH_ALGORITHM_H
#define VIBENCH_ALGORITHM_H

#include <vibench/param.h>
#include <vibench/problem.h>

VIB_BEGIN_DECLS

/* How a run ended. */
typedef enum vib_status {
    VIB_SOLVED,       /* the stopping measure is at most tol at the point returned */
    VIB_STATIONARY,   /* a stationary point of the method's merit function, but no solution */
    VIB_STALLED,      /* no acceptable step */
    VIB_MAX_ITER,     /* the iteration limit */
    VIB_TIME_LIMIT,   /* the time limit */
    VIB_DOMAIN_ERROR, /* the problem is undefined where the method needs it */
    VIB_UNSUPPORTED,  /* the method does not apply, as when X is empty or not convex */
    VIB_FALSE_CLAIM,  /* the method said solved, and the measure says otherwise */
    VIB_CRASHED,      /* its process died */
    VIB_ERROR,        /* anything else, such as no memory */
    VIB_STATUS_COUNT, /* of those above, which a method may claim; it also stands for none */
    VIB_FINISHED,     /* at its budget, or by a rule that does not test for a solution */
    VIB_STATUS_LIMIT
} vib_status;

/* "solved", "max_iter" and so on, and back; VIB_STATUS_COUNT for an unknown name. */
const char *vib_status_name(vib_status status);
vib_status vib_status_from_name(const char *name);

/* What the tolerance bounds. */
typedef enum vib_stop {
    VIB_STOP_PSI,               /* Ψ(w) = ½‖H(w)‖² */
    VIB_STOP_NATURAL_RESIDUAL,  /* ‖x − P_X(x − F(x))‖ */
    VIB_STOP_RELATIVE_RESIDUAL, /* the same, over its value at the projected start */
    VIB_STOP_GAP,               /* the largest F(x)ᵀ(x − u) over u in a bounded X */
    VIB_STOP_DISTANCE,          /* to the nearest known solution */
    VIB_STOP_ERROR,             /* an estimate of the relative error of x */
    VIB_STOP_COUNT
} vib_stop;

/* As --stop takes it, "natural-residual", and as a column, "natural_residual". */
const char *vib_stop_name(vib_stop stop);
const char *vib_stop_column(vib_stop stop);

/* What a method may tell about the step that led to an iterate; NaN where it has no such thing. */
typedef struct vib_step {
    double t;     /* t* of the iteration's first trial */
    double delta; /* the trust-region radius of the step taken */
} vib_step;

enum { VIB_NOTE_SIZE = 200 };

typedef struct vib_run vib_run;
struct vib_run {
    const vib_problem *problem; /* evaluations through it are counted */
    vib_arena *arena;           /* freed after the run */
    double tol;                 /* on Ψ; 0 where `stop` is another measure */
    int max_iter;
    vib_status verdict; /* why vib_run_continues said no: return it */

    /* Private. */
    char note[VIB_NOTE_SIZE];
    const struct vib_referee_calls *referee;
    void *reserved;

    /* Public again, since version 2. */
    vib_stop stop;   /* VIB_STOP_COUNT for a quantity that has no such name */
    double stop_tol; /* 0 under a budget */

    /* Since version 3. */
    const char *stop_name; /* as --stop takes it */
    uint64_t seed;         /* from (seed, problem, start), for another library's generator */
    int start;             /* its number, from 1 */
};

/* The method's own stream, which is the same in every run on this instance. NULL without memory. */
vib_rng *vib_run_rng(vib_run *run);

/* Shows the referee an iterate w = (x, y, z): the start first, then one per iteration. False
 * means stop. The referee measures it itself, off the clock. `step` may be NULL. */
bool vib_run_continues(vib_run *run, const double *w, const vib_step *step);

/* The same for a method without multipliers, whose answer is the first n entries of `w`. The
 * referee fits those that it needs, off the clock, and shows the method none of them. */
bool vib_run_continues_x(vib_run *run, const double *x, const vib_step *step);

/* The same for a method that treats bounds without multipliers: `reduced` is the iterate with
 * those left out, and `w` receives the whole. The referee fits them. Since they tell F(x), they
 * are 0 in `w` unless the method last evaluated F at this x, or must now stop. */
bool vib_run_continues_reduced(vib_run *run, const double *reduced, double *w);

enum { VIB_MOST_RECORDED = 16, VIB_RECORDED_NAME_SIZE = 32 };

/* Puts a quantity of the method's own, such as its step length, in the trace of the next iterate
 * that it shows. Too many names, or too long a name, end the run with an error. */
void vib_run_record(vib_run *run, const char *name, double value);

/* Whether the time limit has passed. A long inner loop should ask, and then end. */
bool vib_run_out_of_time(const vib_run *run);

/* Gives a reason for the run's `note` and returns `status`: `return vib_run_end(run, ...);`. */
vib_status vib_run_end(vib_run *run, vib_status status, const char *format, ...) VIB_PRINTF(3, 4);

/* The same, for a failed allocation. */
vib_status vib_run_out_of_memory(vib_run *run);

typedef struct vib_algorithm {
    vib_info info;
    /* `w` holds the start, which may lie outside X, and receives the answer. */
    vib_status (*solve)(vib_run *run, const vib_args *args, double *w);
    /* Optional: starts an outside library, before each run and off the clock. */
    bool (*prepare)(vib_error *error);
    /* Since version 2. The method uses F alone, so `nf` is all that it learns of F. The referee
     * withholds F′, its pattern and `affine`, and asking for F′ is an error. */
    bool f_only;
} vib_algorithm;

VIB_END_DECLS
#endif
