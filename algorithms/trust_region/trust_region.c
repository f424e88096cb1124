#include "algorithms/trust_region/trust_region.h"

#include "core/base/arena_limits.h"

#include <math.h>

#define SHORT_RADIUS 0.01 /* as a share of the largest */

typedef enum subproblem_choice { SUBPROBLEM_CG, SUBPROBLEM_CHOLESKY } subproblem_choice;

static bool check_below(const vib_args *args, const char *low, const char *high, vib_error *error)
{
    return vib_arg_real(args, low) < vib_arg_real(args, high) ||
           vib_fail(error, VIB_ERROR_INPUT, "%s (%s) must be less than %s (%s)", low,
                    vib_arg_text(args, low), high, vib_arg_text(args, high));
}

bool vib_trust_region_check(const vib_args *args, vib_error *error)
{
    return check_below(args, "rho1", "rho2", error) &&
           check_below(args, "delta_min", "delta_max", error);
}

static vib_direction new_direction(int size, vib_arena *arena)
{
    return (vib_direction){.point = vib_alloc_reals(arena, size),
                           .d = vib_alloc_reals(arena, size),
                           .vd = vib_alloc_reals(arena, size)};
}

static vib_subproblem *new_subproblem(const vib_sparse *v, const vib_args *args, vib_arena *arena)
{
    if (vib_arg_int(args, "subproblem") == SUBPROBLEM_CHOLESKY) {
        return vib_exact_step_create(v, arena);
    }
    return vib_truncated_cg_create(v, (vib_preconditioner)vib_arg_int(args, "preconditioner"),
                                   vib_arg_real(args, "cg_tol"), arena);
}

vib_trust_region *vib_trust_region_create(vib_descent *descent, vib_keep keep, const vib_args *args)
{
    vib_arena *arena = descent->run->arena;
    vib_linearisation *linear = vib_linearisation_create(descent->problem, arena);
    if (!linear) {
        return NULL;
    }
    const vib_trust_region method = {.alpha1 = vib_arg_real(args, "alpha1"),
                                     .alpha2 = vib_arg_real(args, "alpha2"),
                                     .rho1 = vib_arg_real(args, "rho1"),
                                     .rho2 = vib_arg_real(args, "rho2"),
                                     .eta = vib_arg_real(args, "eta"),
                                     .sigma = vib_arg_real(args, "sigma"),
                                     .delta_min = vib_arg_real(args, "delta_min"),
                                     .delta_max = vib_arg_real(args, "delta_max"),
                                     .mix = (vib_mix)vib_arg_int(args, "mix"),
                                     .keeps_bounds = keep != VIB_KEEP_NONE,
                                     .descent = descent,
                                     .delta = vib_arg_real(args, "delta0"),
                                     .linear = linear,
                                     .subproblem = new_subproblem(&linear->v, args, arena),
                                     .gradient = new_direction(descent->problem->size, arena),
                                     .region = new_direction(descent->problem->size, arena),
                                     .vd = vib_alloc_reals(arena, descent->problem->size)};
    return vib_alloc_copy(arena, &method, sizeof method);
}

/* Reports group runs by their notes, so these hold no numbers. */
static const char *likely_cause(const vib_trust_region *method)
{
    const vib_descent *descent = method->descent;
    const double delta = descent->step.delta;
    if (descent->ending == VIB_STATIONARY) {
        return "Ψ is stationary here: F may not be monotone, or there may be no solution";
    }
    if ((descent->ending != VIB_MAX_ITER && descent->ending != VIB_TIME_LIMIT) || isnan(delta)) {
        return "";
    }
    if (delta >= method->delta_max) {
        return "the radius ended at delta_max, which may be too small for the size of x and its "
               "multipliers";
    }
    if (delta < SHORT_RADIUS * method->delta_max) {
        return "the radius ended far below delta_max: the problem may be badly scaled or very "
               "nonlinear";
    }
    return "Ψ was still falling: the limit may be too low, or the problem ill-conditioned";
}

void vib_trust_region_explain(const vib_trust_region *method)
{
    if (method && method->descent->run->note[0] == '\0') {
        vib_descent_stop(method->descent, method->descent->ending, likely_cause(method));
    }
}
