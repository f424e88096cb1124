/* Malitsky's adaptive golden ratio algorithm (Math. Program. 184, 2020). With x̄ in `memory`,
 *
 *     x̄_k = ((φ − 1)x_k + x̄_{k−1})/φ,   x_{k+1} = P(x̄_k − λ_k F(x_k)),
 *     λ_{k+1} = min(ρλ_k, φθ_k/(4λ_k L_k²), λ̄),   θ_k = φλ_k/λ_{k−1},   ρ = 1/φ + 1/φ²,
 *
 * where L_k is F's slope from x_k to x_{k+1}, and θ_0 = 1. With a known L, λ = φ/(2L). */
#include "algorithms/first_order/driver.h"

typedef struct golden_ratio {
    double phi, longest;
} golden_ratio;

static bool iterate(vib_first_order *s, void *data)
{
    const golden_ratio *rule = data;
    const double phi = rule->phi;
    vib_add_scaled(s->n, s->memory, -1, s->now.x, s->base);
    vib_add_scaled(s->n, s->now.x, 1 / phi, s->base, s->base);
    if (!vib_first_order_step(s, s->base, s->now.f, &s->next)) {
        return false;
    }
    vib_copy(s->n, s->base, s->memory);
    const double rho = 1 / phi + 1 / (phi * phi);
    const double theta = s->k == 0 ? 1 : phi * s->step / s->last_step;
    const double product = s->step * vib_first_order_slope(s, &s->now, &s->next);
    s->next_step =
        s->knows_lipschitz
            ? s->step
            : fmin(s->step * fmin(rho, phi * theta / (4 * product * product)), rule->longest);
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    golden_ratio rule = {vib_arg_real(args, "phi"), vib_arg_real(args, "max_step")};
    const vib_first_order_method method = {
        .iterate = iterate, .data = &rule, .share = rule.phi / 2};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    VIB_FIRST_STEP_PARAM,
    {"phi", VIB_PARAM_REAL, "1.5", "(1,1.618034]", "φ, at most the golden ratio"},
    {"max_step", VIB_PARAM_REAL, "1e6", "(0,inf)", "the longest step after the first"},
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_golden_ratio = {
    .info = {"golden-ratio", "Malitsky's adaptive golden ratio algorithm", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
