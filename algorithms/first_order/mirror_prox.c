/* Nemirovski's mirror-prox with the entropy, on a product of simplices:
 *
 *     y ∝ x·exp(−λF(x)),   x⁺ ∝ x·exp(−λF(y)),   ȳ = Σλy/Σλ.
 *
 * While λ times F's slope from x to y is at most 1, a monotone F has F(u)ᵀ(ȳ − u) ≤ KL(u, x_0)/Σλ
 * for every u in X. `memory` holds ȳ. */
#include "algorithms/common/prox.h"
#include "algorithms/first_order/simplices.h"

enum { ITERATE_AVERAGE, ITERATE_LAST };

typedef struct mirror_prox {
    vib_simplices simplices;
    double theta;
    double weight; /* Σλ */
    bool averages;
} mirror_prox;

static bool step(vib_first_order *s, const mirror_prox *method, const double *direction,
                 const vib_sample *to)
{
    return vib_simplices_step(&method->simplices, s->now.x, s->step, direction, to->x) &&
           vib_first_order_evaluate(s, to);
}

static bool iterate(vib_first_order *s, void *data)
{
    mirror_prox *method = data;
    if (!step(s, method, s->now.f, &s->ahead)) {
        return false;
    }
    const double slope = vib_simplices_slope(&method->simplices, &s->now, &s->ahead);
    if (!(s->fixed || vib_first_order_accept(s, method->theta, slope)) ||
        !step(s, method, s->ahead.f, &s->next)) {
        return false;
    }
    if (method->averages) {
        method->weight += s->step;
        vib_add_scaled(s->n, s->ahead.x, -1, s->memory, s->base);
        vib_axpy(s->n, s->step / method->weight, s->base, s->memory);
        s->shown = s->memory;
    }
    s->residual = 0; /* F is not known at ȳ, so the last counts as the best */
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    mirror_prox rule = {.theta = vib_arg_real(args, "theta"),
                        .averages = vib_arg_int(args, "iterate") == ITERATE_AVERAGE};
    const char *obstacle = vib_simplices_find(&rule.simplices, run->problem, run->arena);
    if (vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    if (obstacle) {
        return vib_run_end(run, VIB_UNSUPPORTED, "X must be a product of simplices, but %s",
                           obstacle);
    }
    vib_simplices_enter(&rule.simplices, w);
    /* The slope in the entropy's norm is at most L times the largest total. */
    const double steepest =
        vib_arg_real(args, "lipschitz") * vib_norm_max(rule.simplices.count, rule.simplices.total);
    const vib_first_order_method method = {.iterate = iterate,
                                           .data = &rule,
                                           .share = rule.theta,
                                           .first_step = steepest > 0 ? rule.theta / steepest : 0};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    VIB_FIRST_STEP_PARAM,
    {"theta", VIB_PARAM_REAL, "0.9", "(0,1]",
     "the most that a step times F's slope, from the 1-norm to the maximum norm, may be"},
    VIB_SEARCH_PARAMS,
    VIB_RULE_PARAMS,
    {"iterate", VIB_PARAM_CHOICE, "average", "average|last",
     "the answer: the mean of the midpoints, weighted by their steps, or the last point"},
    {0}};

const vib_algorithm vib_mirror_prox = {
    .info = {"mirror-prox", "Nemirovski's entropic extragradient, on a product of simplices",
             params, vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
