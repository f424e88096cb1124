/* The projection method of Goldstein (Bull. AMS 70, 1964) and of Levitin and Polyak (1966):
 *
 *     x⁺ = P(x − λF(x)).
 *
 * It converges for λ < 2β if F is cocoercive, ΔFᵀΔx ≥ β‖ΔF‖², which a merely monotone F is not.
 * λ is the least such β so far, or with a known L it is 1/L, the β of a convex gradient. */
#include "algorithms/first_order/driver.h"

/* Where F is not cocoercive, no λ will do, and this keeps it at 0.1/L or more. */
#define LEAST_COSINE 0.1

static bool iterate(vib_first_order *s, void *data)
{
    (void)data;
    if (!vib_first_order_step(s, s->now.x, s->now.f, &s->next)) {
        return false;
    }
    if (!s->fixed) {
        double *dx = s->ahead.x;
        double *df = s->ahead.f;
        vib_add_scaled(s->n, s->next.x, -1, s->now.x, dx);
        vib_add_scaled(s->n, s->next.f, -1, s->now.f, df);
        const double run = vib_norm(s->n, dx);
        const double rise = vib_norm(s->n, df);
        const double cosine = vib_dot(s->n, dx, df) / (run * rise);
        vib_first_order_limit(s, fmax(cosine, LEAST_COSINE), run > 0 ? rise / run : 0);
    }
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    return vib_first_order_solve(run, args,
                                 &(vib_first_order_method){.iterate = iterate, .share = 1}, w);
}

static const vib_param params[] = {VIB_STEP_PARAM,  VIB_LIPSCHITZ_PARAM,     VIB_FIRST_STEP_PARAM,
                                   VIB_RULE_PARAMS, VIB_PROJECT_START_PARAM, {0}};

const vib_algorithm vib_forward_backward = {
    .info = {"forward-backward", "The textbook projection method; needs a cocoercive F", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
