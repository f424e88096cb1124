/* Projected gradient on Ψ over Ω, with an Armijo search along the projection arc. The search
 * starts from Barzilai and Borwein's step length, as in the spectral projected gradient method. */
#include "algorithms/builtins.h"
#include "algorithms/common/armijo.h"
#include "algorithms/common/prox.h"
#include "core/kkt/derivatives.h"
#include "core/linear/vector.h"

#include <math.h>

#define SHORTEST_LENGTH 1e-30
#define LONGEST_LENGTH 1e10

typedef enum first_step { FIRST_STEP_SPECTRAL, FIRST_STEP_UNIT } first_step;

typedef struct projected_gradient {
    vib_descent descent;
    vib_armijo armijo;
    first_step rule;
    vib_derivatives derivatives;
    double *gradient, *previous_gradient, *d;
    bool has_moved; /* the descent's trial point is then the previous iterate */
} projected_gradient;

/* sᵀs / sᵀy for the last changes s of w and y of ∇Ψ, where Ψ curves upwards. */
static double first_length(const projected_gradient *method)
{
    const int size = method->descent.problem->size;
    if (method->rule == FIRST_STEP_UNIT) {
        return 1;
    }
    double ss = 0;
    double sy = 0;
    for (int i = 0; method->has_moved && i < size; i++) {
        const double s = method->descent.current->w[i] - method->descent.trial->w[i];
        ss += s * s;
        sy += s * (method->gradient[i] - method->previous_gradient[i]);
    }
    const double length = sy > 0 ? ss / sy : 1 / vib_norm_max(size, method->gradient);
    return fmin(LONGEST_LENGTH, fmax(SHORTEST_LENGTH, length));
}

static bool iterate(projected_gradient *method)
{
    vib_descent *descent = &method->descent;
    const int size = descent->problem->size;
    if (!vib_derivatives_evaluate(&method->derivatives, descent->problem, descent->current)) {
        return vib_descent_stop_undefined(descent);
    }
    vib_copy(size, method->gradient, method->previous_gradient);
    vib_derivatives_gradient(&method->derivatives, descent->problem, descent->current,
                             method->gradient);
    if (!vib_all_finite(size, method->gradient)) {
        return vib_descent_stop_undefined(descent);
    }
    vib_copy(size, method->gradient, method->d);
    vib_scale(size, -first_length(method), method->d);

    const vib_search found =
        vib_armijo_search(&method->armijo, descent, method->gradient, method->d, 0);
    method->has_moved = true;
    return found == VIB_SEARCH_FAILED
               ? vib_descent_stall(descent, method->gradient, "the line search failed")
               : found == VIB_SEARCH_FOUND;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    const int size = run->problem->size;
    projected_gradient method = {.descent =
                                     vib_descent_inside(run, (vib_keep)vib_arg_int(args, "keep")),
                                 .armijo = vib_armijo_from(args),
                                 .rule = (first_step)vib_arg_int(args, "first_step"),
                                 .gradient = vib_alloc_reals(run->arena, size),
                                 .previous_gradient = vib_alloc_reals(run->arena, size),
                                 .d = vib_alloc_reals(run->arena, size)};
    vib_derivatives_init(&method.derivatives, run->problem, run->arena);

    bool going = vib_descent_begin(&method.descent, w);
    while (going) {
        going = vib_descent_continues(&method.descent) && iterate(&method);
    }
    return vib_descent_end(&method.descent, w);
}

static const vib_param params[] = {VIB_ARMIJO_PARAMS("10"),
                                   {"first_step", VIB_PARAM_CHOICE, "spectral", "spectral|unit",
                                    "where each search starts: Barzilai and Borwein's step, or 1"},
                                   VIB_KEEP_PARAM,
                                   {0}};

const vib_algorithm vib_projected_gradient = {
    .info = {"projected-gradient", "Gradient projection on Ψ over Ω", params, NULL},
    .solve = solve,
};
