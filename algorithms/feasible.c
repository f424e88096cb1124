/* Algorithm 3.1 of Tong and Xiao: minimise Ψ = ½‖H‖² over Ω = {x ∈ X, z ≥ 0}, along the best
 * mix of a projected gradient and a projected trust-region direction. docs/paper.md lists the
 * misprints and the choices that the paper leaves open. */
#include "algorithms/builtins.h"
#include "algorithms/common/prox.h"
#include "algorithms/trust_region/trust_region.h"
#include "core/linear/vector.h"

#include <math.h>

/* γ_k, (3.8). */
static double gradient_scale(const vib_trust_region *method)
{
    const double psi = method->descent->current->psi;
    const double slope = vib_norm(method->descent->problem->size, method->linear->gradient);
    return fmin(fmin(1, method->delta_max / slope),
                method->eta * fmin(sqrt(2 * psi) / slope, psi / slope / slope));
}

/* d̄ = P_Ω[w + scale·d] − w, as in (3.1) and (3.3). */
static bool project_direction(const vib_trust_region *method, double scale, const double *d,
                              const vib_direction *result)
{
    const int size = method->descent->problem->size;
    const double *w = method->descent->current->w;
    vib_add_scaled(size, w, scale, d, result->point);
    if (!vib_descent_project(method->descent, result->point)) {
        return false;
    }
    vib_add_scaled(size, result->point, -1, w, result->d);
    vib_sparse_apply(&method->linear->v, result->d, result->vd);
    return true;
}

/* d̄_G(Δ), (3.1). */
static bool gradient_direction(const vib_trust_region *method, double gamma, double delta)
{
    return project_direction(method, -delta / method->delta_max * gamma, method->linear->gradient,
                             &method->gradient);
}

/* d̄_T(Δ), (3.2) and (3.3). */
static bool trust_region_direction(const vib_trust_region *method, double delta)
{
    method->subproblem->solve(method->subproblem, method->descent->current->residual,
                              method->linear->gradient, delta, method->region.d);
    return project_direction(method, 1, method->region.d, &method->region);
}

/* t*(Δ), (3.6) and (3.7); 0 where Vd̄_G = Vd̄_T. */
static double mixing_weight(const vib_trust_region *method)
{
    if (method->mix != VIB_MIX_OPTIMAL) {
        return method->mix == VIB_MIX_GRADIENT ? 1 : 0;
    }
    const double *h = method->descent->current->residual;
    double slope = 0;
    double curvature = 0;
    for (int i = 0; i < method->descent->problem->size; i++) {
        const double difference = method->gradient.vd[i] - method->region.vd[i];
        slope += (h[i] + method->region.vd[i]) * difference;
        curvature += difference * difference;
    }
    return curvature > 0 ? fmax(0, fmin(1, -slope / curvature)) : 0;
}

/* The trial point w + d̄, (3.9). It lies between two points of Ω, so in Ω. */
static void combine(const vib_trust_region *method, double t)
{
    const vib_problem *problem = method->descent->problem;
    double *trial = method->descent->trial->w;
    for (int i = 0; i < problem->size; i++) {
        trial[i] = t * method->gradient.point[i] + (1 - t) * method->region.point[i];
        method->vd[i] = t * method->gradient.vd[i] + (1 - t) * method->region.vd[i];
    }
    if (method->keeps_bounds) {
        vib_clip(problem->n, problem->lower, problem->upper, trial); /* undoes rounding only */
    }
}

/* r̂, (3.10), or −∞ if the first test of (3.11) fails or Ψ is undefined at the trial point. */
static double trial_ratio(const vib_trust_region *method)
{
    const vib_descent *descent = method->descent;
    const int size = descent->problem->size;
    vib_point_evaluate(descent->trial, descent->problem);
    /* Ψ − ½‖H + Vd̄‖², expanded so that nothing cancels */
    const double predicted = -vib_dot(size, descent->current->residual, method->vd) -
                             0.5 * vib_dot(size, method->vd, method->vd);
    const double required =
        -method->sigma * vib_dot(size, method->linear->gradient, method->gradient.d);
    return predicted > 0 && predicted >= required
               ? (descent->current->psi - descent->trial->psi) / predicted
               : -(double)INFINITY;
}

bool vib_trust_region_iterate(vib_trust_region *method)
{
    vib_descent *descent = method->descent;

    /* Step 1 */
    if (!vib_linearise(method->linear, descent->problem, descent->current)) {
        return vib_descent_stop_undefined(descent);
    }
    if (!vib_descent_check_slope(descent, method->linear->gradient)) {
        return false;
    }
    method->subproblem->prepare(method->subproblem);
    const double gamma = gradient_scale(method);
    double delta = fmin(method->delta_max, fmax(method->delta_min, method->delta));
    double first_t = NAN;

    do {
        /* Steps 2 and 3 */
        if (!trust_region_direction(method, delta) || !gradient_direction(method, gamma, delta)) {
            return false;
        }
        const double t = mixing_weight(method);
        first_t = isnan(first_t) ? t : first_t;
        combine(method, t);

        /* Step 4 */
        const double ratio = trial_ratio(method);
        if (ratio >= method->rho1) {
            method->delta = ratio >= method->rho2 ? method->alpha2 * delta : delta;
            descent->step = (vib_step){.t = first_t, .delta = delta};
            vib_descent_advance(descent);
            return true;
        }
        delta *= method->alpha1;
    } while (delta > vib_descent_shortest_step(descent));

    return vib_descent_stall(descent, method->linear->gradient, "the trust-region radius vanished");
}

vib_status vib_trust_region_solve(vib_run *run, const vib_args *args, vib_keep keep, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    /* Step 0 */
    vib_descent descent = vib_descent_inside(run, keep);
    vib_trust_region *method = vib_trust_region_create(&descent, keep, args);
    bool going = vib_descent_begin(&descent, w);

    while (going) {
        going = vib_descent_continues(&descent) && vib_trust_region_iterate(method);
    }
    vib_trust_region_explain(method);
    return vib_descent_end(&descent, w);
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    return vib_trust_region_solve(run, args, (vib_keep)vib_arg_int(args, "keep"), w);
}

static const vib_param params[] = {VIB_TRUST_REGION_PARAMS("cg"), VIB_KEEP_PARAM, {0}};

const vib_algorithm vib_feasible = {
    .info = {"feasible", "Tong and Xiao's projected trust-region method, Algorithm 3.1", params,
             vib_trust_region_check},
    .solve = solve,
};
