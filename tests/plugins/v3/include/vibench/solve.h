/* One refereed run: an algorithm on an instance of a problem. */
#ifndef VIBENCH_SOLVE_H
#define VIBENCH_SOLVE_H

#include <vibench/registry.h>

VIB_BEGIN_DECLS

/* A problem with its data and start drawn. Any number of runs may share one, in turn. */
typedef struct vib_instance {
    vib_problem problem;
    double *start;          /* w⁰; a caller may overwrite it */
    const vib_model *model; /* names, known solutions, objective */
} vib_instance;

/* The instance for (seed, problem, start_number), living in `arena`. */
vib_instance *vib_instance_create(const vib_spec *problem, uint64_t seed, int start_number,
                                  vib_arena *arena, vib_error *error);

enum { VIB_DOUBT_SIZE = 80 };

/* The measures that plug-in version 2 added. One that does not apply is NaN. */
typedef struct vib_accuracy {
    double relative_residual, gap, distance, error;
    char doubt[VIB_DOUBT_SIZE]; /* why a solved run may not be near a solution, or "" */
} vib_accuracy;

/* The referee's view of an iterate. */
typedef struct vib_iterate {
    int iter;
    int64_t nf;
    double psi, grad_norm, infeasibility, seconds;
    vib_step step;                   /* that led here */
    const double *w;                 /* valid during the call */
    double measures[VIB_STOP_COUNT]; /* NaN where one does not apply, or would cost too much */
    const struct vib_values *values; /* private */
} vib_iterate;

/* Any column of a trace, such as "nj" or a name that the method recorded; NaN if there is none. */
double vib_iterate_value(const vib_iterate *iterate, const char *name);

typedef struct vib_options {
    double tol; /* on Ψ, or on the measure that vib_solve_until is given */
    int max_iter;
    double time_limit; /* seconds of the algorithm's own time; INFINITY for none */
    /* Optional: called for each iterate, off the clock. */
    void (*observe)(void *observer, const vib_iterate *iterate);
    void *observer;
} vib_options;

/* tol 1e-10, 1000 iterations, no time limit. */
vib_options vib_default_options(void);

/* The measured columns of runs.csv. A real that does not apply is NaN. */
typedef struct vib_result {
    vib_status status;
    int iter; /* −1 where the method did not show its iterates */
    int64_t nf, nj, outside, projections;
    double psi, grad_norm, t_avg, infeasibility, seconds;
    double objective;
    double natural_residual;   /* ‖x − P_X(x − F(x))‖ */
    double projection_seconds; /* part of `seconds` */
    char note[VIB_NOTE_SIZE];  /* why it ended, where the status does not say enough */
} vib_result;

/* Runs an algorithm. `w`, of length problem.size, receives the point returned and may be NULL.
 * Every ending is a result, a lack of memory too. */
vib_result vib_solve(const vib_instance *instance, const vib_spec *algorithm,
                     const vib_options *options, double *w);

/* The same, until any measure is at most options->tol. `accuracy` may be NULL, which saves
 * estimating the error. */
vib_result vib_solve_until(const vib_instance *instance, const vib_spec *algorithm,
                           const vib_options *options, vib_stop stop, double *w,
                           vib_accuracy *accuracy);

/* The same for quantities that the structs above lack. `stop` and `budget`, which may be NULL,
 * are as --stop and --budget take them. For each of `names`, which ends with NULL, `values`
 * receives that column of runs.csv, or NaN. */
vib_result vib_solve_by_name(const vib_instance *instance, const vib_spec *algorithm,
                             const vib_options *options, const char *stop, const char *budget,
                             double *w, const char *const *names, double *values);

/* Keeps BLAS and OpenMP to one thread in this process, which makes timings comparable and
 * fork() safe. */
void vib_use_one_thread(void);

VIB_END_DECLS
#endif
