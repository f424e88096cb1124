/* Korpelevich's extragradient method (Matecon 12, 1976), with a step λ that follows F's slope:
 *
 *     y = P(x − λF(x)),   x⁺ = P(x − λF(y)). */
#include "algorithms/first_order/driver.h"

/* A long step may overestimate the slope by far, so λ falls by this factor at most. */
#define HARDEST_SHRINK 0.1

typedef struct extragradient {
    double longest, nu, aim, growth;
} extragradient;

/* Sets the next step, or the factor for a rejected one. */
static bool accept(vib_first_order *s, const extragradient *rule, double slope)
{
    const double ideal = rule->aim * rule->nu / slope;
    if (s->adaptive || s->knows_lipschitz) {
        vib_first_order_limit(s, rule->aim * rule->nu, slope);
    } else if (s->fixed || s->step * slope <= rule->nu) {
        s->next_step = fmin(rule->growth * s->step, ideal);
    } else {
        s->shrink = fmax(HARDEST_SHRINK, ideal / s->step);
        return false;
    }
    s->shrink = 0.5;
    return true;
}

static bool iterate(vib_first_order *s, void *data)
{
    const extragradient *rule = data;
    s->step = s->fixed ? s->step : fmin(s->step, rule->longest);
    s->shrink = HARDEST_SHRINK;
    if (!vib_first_order_step(s, s->now.x, s->now.f, &s->ahead)) {
        return false;
    }
    const double slope = vib_first_order_slope(s, &s->now, &s->ahead);
    if (slope == 0 && vib_distance(s->n, s->now.x, s->ahead.x) == 0) {
        return vib_first_order_stop(s, VIB_STALLED, "the step no longer moves the point");
    }
    return accept(s, rule, slope) && vib_first_order_step(s, s->now.x, s->ahead.f, &s->next);
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    extragradient rule = {vib_arg_real(args, "tau_max"), vib_arg_real(args, "nu"),
                          vib_arg_real(args, "aim"), vib_arg_real(args, "growth")};
    const bool adaptive = vib_arg_int(args, "rule") == VIB_RULE_ADAPTIVE;
    const bool searches = !adaptive && vib_arg_real(args, "lipschitz") == 0;
    const vib_first_order_method method = {.iterate = iterate,
                                           .data = &rule,
                                           .share = adaptive ? rule.aim * rule.nu : rule.nu,
                                           .first_step = searches ? vib_arg_real(args, "tau0") : 0,
                                           .keep = (vib_keep)vib_arg_int(args, "keep")};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    {"tau0", VIB_PARAM_REAL, "1", "(0,inf)",
     "the first step length of its search, unless first_step is set"},
    {"tau_max", VIB_PARAM_REAL, "1e8", "(0,inf)", "the longest step length"},
    {"nu", VIB_PARAM_REAL, "0.9", "(0,1)",
     "a step is accepted if its length times the local Lipschitz constant is at most this"},
    {"aim", VIB_PARAM_REAL, "0.8", "(0,1)", "the next step aims at this share of that limit"},
    {"growth", VIB_PARAM_REAL, "2", "[1,inf)", "the most that a step grows from one iteration on"},
    VIB_KEEP_PARAM,
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    VIB_FIRST_STEP_PARAM,
    VIB_RULE_PARAMS,
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_extragradient = {
    .info = {"extragradient", "Korpelevich's method with an adaptive step; needs no Jacobian",
             params, vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
