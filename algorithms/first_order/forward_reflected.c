/* Malitsky and Tam's forward-reflected-backward method (SIAM J. Optim. 30, 2020):
 *
 *     x_{k+1} = P(x_k − λ_k F(x_k) − λ_{k−1}(F(x_k) − F(x_{k−1}))),
 *
 * with their search for a λ_k that has λ_k‖F(x_{k+1}) − F(x_k)‖ ≤ (δ/2)‖x_{k+1} − x_k‖. */
#include "algorithms/first_order/driver.h"

static bool iterate(vib_first_order *s, void *data)
{
    const double *share = data;
    vib_add_scaled(s->n, s->now.f, -1, s->previous.f, s->base);
    vib_add_scaled(s->n, s->now.x, -s->last_step, s->base, s->base);
    return vib_first_order_step(s, s->base, s->now.f, &s->next) &&
           (s->fixed ||
            vib_first_order_accept(s, *share, vib_first_order_slope(s, &s->now, &s->next)));
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    double share = vib_arg_real(args, "delta") / 2;
    const vib_first_order_method method = {.iterate = iterate, .data = &share, .share = share};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    VIB_FIRST_STEP_PARAM,
    {"delta", VIB_PARAM_REAL, "0.99", "(0,1)", "twice the most that a step times F's slope may be"},
    VIB_SEARCH_PARAMS,
    VIB_RULE_PARAMS,
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_forward_reflected = {
    .info = {"forward-reflected",
             "Malitsky and Tam's forward-reflected-backward method, with their line search", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
