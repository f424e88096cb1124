/* How a problem describes itself: find x in X with F(x)ᵀ(u − x) ≥ 0 for all u in X.
 * Callbacks return false where they are undefined, and must write every entry of their output. */
#ifndef VIBENCH_MODEL_H
#define VIBENCH_MODEL_H

#include <vibench/param.h>
#include <vibench/random.h>
#include <vibench/sparse.h>

VIB_BEGIN_DECLS

/* Constraints h = 0 and g ≤ 0 on the variables first to first + size − 1. Every x, bound and
 * column index here counts from `first`. Rows are h's, then g's. sets.h has ready-made ones. */
typedef struct vib_set {
    int first, size;
    int equalities, inequalities;
    void *data;

    /* Linear constraints: (h, g) = Ax − rhs with A in `jacobian_entries`, and no callbacks. */
    vib_triplets jacobian_entries;
    const double *rhs;

    /* Others: `rhs` is NULL, and the callbacks fill values in the order of the entries. The
     * Hessian is Σ y_j h_j″ + Σ z_i g_i″, both triangles. */
    bool (*values)(void *data, const double *x, double *h, double *g);
    bool (*jacobian)(void *data, const double *x, double *values);
    vib_triplets hessian_entries;
    bool (*hessian)(void *data, const double *x, const double *y, const double *z, double *values);

    /* Optional: the exact projection, in place; false if the set is empty. With
     * `projects_within_bounds` it is onto set ∩ [lower, upper]; without, it is used only where
     * the variables have no bounds. A set with no rows and no callback but this one is given by its
     * projection alone. It must be convex, and every set of the model must then project exactly. */
    bool (*project)(void *data, const double *lower, const double *upper, double *x);
    bool projects_within_bounds;
} vib_set;

/* Writes a u that minimises fᵀu over set ∩ [lower, upper]. False if that set is unbounded. */
typedef bool vib_minimiser(void *data, const double *lower, const double *upper, const double *f,
                           double *u);

/* What a model derives from a point for its user, such as the flows on a network's links. `solve`
 * prints the scalars, writes the table with --outputs, and gives both with --json. */
typedef struct vib_outputs {
    const char *const *scalars, *const *columns; /* names, ending with NULL; either may be NULL */
    int rows;
    /* Takes the model's `data`, and fills the table row by row. What it leaves out is undefined. */
    void (*compute)(void *data, const double *x, double *scalars, double *table);
} vib_outputs;

/* A measure of the problem's own, which --stop, traces, figures and tables know by its name. */
typedef struct vib_problem_measure {
    const char *name; /* up to 31 letters, digits, '-' and '_' */
    /* Takes the model's `data` and this measure's place. */
    bool (*compute)(void *data, int which, const double *x, double *value);
    bool larger_is_better; /* as for a signal-to-noise ratio */
} vib_problem_measure;

enum { VIB_MOST_PROBLEM_MEASURES = 16, VIB_START_LABEL_SIZE = 100 };

/* A problem's `build` calls vib_model_resize, then fills in the rest. */
typedef struct vib_model {
    /* Given. */
    vib_arena *arena; /* lives as long as the instance */
    vib_rng *rng;     /* for data and start, from (seed, problem, start_number) */
    int start_number; /* from 1 */

    /* Made by vib_model_resize, n entries each. */
    int n;
    double *lower, *upper; /* at first ∓INFINITY */
    double *start;         /* x⁰, at first 0 */
    double z_start;        /* z⁰ = z_start·e, at first 1; y⁰ = 0 */

    /* An affine F: F(x) = Mx + offset with M in `jacobian_entries`, and no callbacks. */
    vib_triplets jacobian_entries;
    const double *offset;

    /* Any other F. `jacobian` fills values in the order of the entries; without entries, all n²
     * row by row. Without `jacobian`, finite differences stand in. */
    void *data;
    bool (*function)(void *data, const double *x, double *f);
    bool (*jacobian)(void *data, const double *x, double *values);

    /* Optional. */
    bool (*objective)(void *data, const double *x, double *value); /* gradient ±F if F′ = F′ᵀ */
    const double *solutions; /* solution_count known solutions, one after another */
    int solution_count;
    const char *const *names; /* of the n variables */

    /* Kept by vib_model_add_set. */
    vib_set *sets;
    int set_count, set_capacity;

    /* Optional, for a model that asks more than its VI does: whether a solution x of the VI, with
     * f = F(x), also meets that to within `slack`. If not, the run is `stationary`, with `why`. */
    bool (*confirm)(void *data, const double *x, const double *f, double slack, vib_error *why);

    /* Kept by vib_model_add_minimiser: one for each set, or NULL. */
    vib_minimiser **minimisers;

    /* Optional: a callback that fails for another reason than an undefined point fills this, and
     * the run ends with that error. The referee clears it before each run. At an undefined point a
     * callback may write the message alone, and the note of a run that fails then gives it. */
    vib_error *fault;

    /* F′ is not to be had, not even by differences, whose n² entries would be too many. A method
     * that asks for it is `unsupported`. */
    bool without_jacobian;

    const char *warning; /* optional: one line on a doubt about its input, which commands print */
    const struct vib_original *original; /* private: the variables and constraints of its file */

    vib_outputs outputs; /* optional */
    bool may_presolve;   /* private: the caller gives its answers in the terms of `original` */

    /* Since version 3. The first is given, and the others are optional. */
    uint64_t run_seed; /* from (seed, problem, start_number), for another library's generator */
    void (*begin_run)(void *data); /* off the clock: a problem with such a generator resets it */
    double lipschitz;              /* of F */

    /* For a problem with a list of starts. `build` fills `start` with number `start_number`, and
     * with any of them for a number past the list, since the caller then brings its own. */
    const char *const *start_labels;
    int start_count;

    /* F is the mean of `components` maps, and the expectation of `sample`. It may have both. */
    int components;
    bool (*component)(void *data, int i, const double *x, double *f);
    bool (*sample)(void *data, vib_rng *rng, const double *x, double *f);

    /* The problem is then 0 ∈ F(x) + ∂g(x), for a convex g that is infinite outside X. This
     * overwrites x with the u that minimises g(u) + ‖u − x‖²/(2·step). */
    bool (*prox)(void *data, double step, double *x);

    const vib_problem_measure *measures;
    int measure_count;
} vib_model;

/* Call before allocating anything large: it refuses a problem with n variables and about
 * `entries` derivative entries that could not be indexed or held in memory. The sizes are reals
 * so that a product of parameters cannot overflow. */
bool vib_model_resize(vib_model *model, double n, double entries, vib_error *error);

/* X is the box [lower, upper] intersected with every set added. The struct is copied. */
bool vib_model_add_set(vib_model *model, const vib_set *set, vib_error *error);

/* Optional, for the set added last. The measure `gap` needs one for every set. */
bool vib_model_add_minimiser(vib_model *model, vib_minimiser *minimise, vib_error *error);

typedef struct vib_problem_type {
    vib_info info;
    bool (*build)(vib_model *model, const vib_args *args, vib_error *error);
    /* Optional, such as ".nl": a path with this ending is a spec, and is the first parameter. */
    const char *extension;
} vib_problem_type;

VIB_END_DECLS
#endif
