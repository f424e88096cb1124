/* Yoon and Ryu's extra anchored gradient method (ICML 2021), with both steps projected:
 *
 *     b = x_k + (x_0 − x_k)/(k + 2),   y = P(b − λ_k F(x_k)),   x_{k+1} = P(b − λ_k F(y)).
 *
 * Their varying step is λ_k = a_k/L, with a_{k+1} = a_k(1 − a_k²/((k + 1)(k + 3)(1 − a_k²))).
 * The residual falls like 1/k, the best worst case, and no faster on easy problems. */
#include "algorithms/common/prox.h"
#include "algorithms/first_order/driver.h"

static bool iterate(vib_first_order *s, void *data)
{
    double *a = data;
    const double k = s->k;
    vib_add_scaled(s->n, s->memory, -1, s->now.x, s->base);
    vib_add_scaled(s->n, s->now.x, 1 / (k + 2), s->base, s->base);
    if (!vib_first_order_step(s, s->base, s->now.f, &s->ahead) ||
        !vib_first_order_step(s, s->base, s->ahead.f, &s->next)) {
        return false;
    }
    const double decay = 1 - *a * *a / ((k + 1) * (k + 3) * (1 - *a * *a));
    vib_first_order_limit(s, *a, vib_first_order_slope(s, &s->now, &s->ahead));
    s->next_step *= decay;
    *a *= decay;
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    double a = vib_arg_real(args, "share");
    const vib_first_order_method method = {.iterate = iterate, .data = &a, .share = a};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    {"share", VIB_PARAM_REAL, "0.618", "(0,0.75)", "the first step times L"},
    VIB_FIRST_STEP_PARAM,
    VIB_RULE_PARAMS,
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_anchored_extragradient = {
    .info = {"anchored-extragradient",
             "Yoon and Ryu's extragradient, anchored at the start; its residual falls like 1/k",
             params, vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
