/* Reformulation (1.5): semismooth Newton on H(w) = 0 with an Armijo search on Ψ, after De Luca,
 * Facchinei and Kanzow. Where they fall back on the gradient, this takes a Levenberg–Marquardt
 * step, since V is singular at every iterate of some problems. On a box, `form=box` gives their own
 * equations, in x alone. */
#include "algorithms/builtins.h"
#include "algorithms/common/armijo.h"
#include "algorithms/common/prox.h"
#include "algorithms/newton/fb_newton_box.h"
#include "core/linear/damped.h"
#include "core/linear/factor.h"
#include "core/linear/vector.h"

#include <math.h>

/* A Newton direction is poor unless ∇Ψᵀd ≤ −ρ‖d‖^p; these are the usual values. */
#define DESCENT_RHO 1e-8
#define DESCENT_POWER 2.1

/* Each regularised direction that fails is followed by one with this many times the λ. */
enum { DAMPING_GROWTH = 100, DAMPING_ATTEMPTS = 12 };

enum { FORM_KKT, FORM_BOX };

typedef struct newton {
    vib_descent descent;
    vib_armijo armijo;
    double damping, shortest;
    vib_linearisation *linear;
    vib_factor *lu;
    vib_damped *damped;
    double *d;
} newton;

/* Vd = −H. False where V is singular or d is poor. */
static bool newton_direction(const newton *method)
{
    const int size = method->descent.problem->size;
    vib_copy(size, method->descent.current->residual, method->d);
    vib_scale(size, -1, method->d);
    return vib_factor_update(method->lu) && vib_factor_solve(method->lu, method->d) &&
           vib_dot(size, method->linear->gradient, method->d) <=
               -DESCENT_RHO * pow(vib_norm(size, method->d), DESCENT_POWER);
}

/* (VᵀV + λI)d = −∇Ψ */
static bool regularised_direction(const newton *method, double lambda)
{
    return vib_damped_factorise(method->damped, lambda) &&
           vib_damped_step(method->damped, method->descent.current->residual, method->d);
}

static bool search(newton *method, double shortest)
{
    return vib_armijo_search(&method->armijo, &method->descent, method->linear->gradient, method->d,
                             shortest) == VIB_SEARCH_FOUND;
}

static bool iterate(newton *method)
{
    vib_descent *descent = &method->descent;
    if (!vib_linearise(method->linear, descent->problem, descent->current)) {
        return vib_descent_stop_undefined(descent);
    }
    if (newton_direction(method) && search(method, method->shortest)) {
        return true;
    }
    if (!vib_descent_check_slope(descent, method->linear->gradient)) {
        return false;
    }
    /* λ ∝ ‖H‖ keeps fast convergence at a singular solution. */
    double lambda = method->damping * fmin(1, sqrt(2 * descent->current->psi));
    for (int attempts_left = DAMPING_ATTEMPTS; attempts_left > 0; attempts_left--) {
        if (regularised_direction(method, lambda) &&
            search(method, attempts_left > 1 ? method->shortest : 0)) {
            return true;
        }
        lambda *= DAMPING_GROWTH;
    }
    return vib_descent_stall(descent, method->linear->gradient, "the line search failed");
}

static bool continues(vib_descent *descent)
{
    if (descent->problem == descent->run->problem) {
        return vib_descent_continues(descent);
    }
    const bool going = vib_run_continues_x(descent->run, descent->current->w, NULL);
    descent->ending = descent->run->verdict;
    return going;
}

/* Solves H = 0 for `system`, which is the run's problem or stands for it. */
static vib_status solve_system(vib_run *run, const vib_problem *system, const vib_args *args,
                               double *w)
{
    newton method = {.descent =
                         vib_descent_free(&(vib_run){.problem = system, .arena = run->arena}),
                     .armijo = vib_armijo_from(args),
                     .damping = vib_arg_real(args, "damping"),
                     .shortest = vib_arg_real(args, "shortest_step"),
                     .linear = vib_linearisation_create(system, run->arena),
                     .d = vib_alloc_reals(run->arena, system->size)};
    method.descent.run = run;
    if (!method.linear) {
        return vib_run_out_of_memory(run);
    }
    method.lu = vib_factor_create(VIB_FACTOR_LU, &method.linear->v, run->arena);
    method.damped = vib_damped_create(&method.linear->v, run->arena);

    bool going = vib_descent_begin(&method.descent, w);
    while (going) {
        going = continues(&method.descent) && iterate(&method);
    }
    return vib_descent_end(&method.descent, w);
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    const vib_problem *problem = run->problem;
    if (vib_arg_int(args, "form") == FORM_KKT) {
        return solve_system(run, problem, args, w);
    }
    if (problem->implicit || problem->p + problem->m > problem->bound_count) {
        return vib_run_end(run, VIB_UNSUPPORTED, "form=box needs an X that is a box");
    }
    const vib_problem *equations = vib_box_equations(problem, run->arena);
    return equations ? solve_system(run, equations, args, w) : vib_run_out_of_memory(run);
}

static const vib_param params[] = {
    VIB_ARMIJO_PARAMS("10"),
    {"damping", VIB_PARAM_REAL, "0.0001", "(0,inf)",
     "the regularised step's λ, as a multiple of min(1, ‖H‖)"},
    {"shortest_step", VIB_PARAM_REAL, "0.001", "[0,1)",
     "a direction that needs a shorter step than this counts as poor"},
    {"form", VIB_PARAM_CHOICE, "kkt", "kkt|box",
     "the equations: the KKT system in x and its multipliers, or, on a box, the textbook's in x "
     "alone"},
    {0}};

const vib_algorithm vib_fb_newton = {
    .info = {"fb-newton", "Semismooth Newton on the unconstrained reformulation (1.5)", params,
             NULL},
    .solve = solve,
};
