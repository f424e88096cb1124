/* Tseng's forward-backward-forward method (SIAM J. Control Optim. 38, 2000):
 *
 *     y = P(x − λF(x)),   x⁺ = P(y − λ(F(y) − F(x))),
 *
 * with his search for a λ that has λ‖F(y) − F(x)‖ ≤ θ‖y − x‖. The second projection may be onto any
 * convex set with a solution in it. Here that is X, unless `project` is off. It is never a prox. */
#include "algorithms/first_order/driver.h"
#include "core/base/args.h"

typedef struct tseng {
    double theta;
    bool projects;
} tseng;

static bool iterate(vib_first_order *s, void *data)
{
    const tseng *rule = data;
    if (!vib_first_order_step(s, s->now.x, s->now.f, &s->ahead) ||
        !(s->fixed ||
          vib_first_order_accept(s, rule->theta, vib_first_order_slope(s, &s->now, &s->ahead)))) {
        return false;
    }
    vib_add_scaled(s->n, s->ahead.f, -1, s->now.f, s->base);
    vib_add_scaled(s->n, s->ahead.x, -s->step, s->base, s->next.x);
    s->trial_distance = vib_distance(s->n, s->now.x, s->ahead.x);
    return (!rule->projects || vib_first_order_project(s, s->next.x)) &&
           vib_first_order_evaluate(s, &s->next);
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    tseng rule = {vib_arg_real(args, "theta"), vib_arg_is_on(args, "project")};
    const vib_first_order_method method = {.iterate = iterate, .data = &rule, .share = rule.theta};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {
    VIB_STEP_PARAM,
    VIB_LIPSCHITZ_PARAM,
    VIB_FIRST_STEP_PARAM,
    {"theta", VIB_PARAM_REAL, "0.9", "(0,1)", "the most that a step times F's slope may be"},
    VIB_SEARCH_PARAMS,
    {"project", VIB_PARAM_CHOICE, "on", "off|on", "project the second step too, and so stay in X"},
    VIB_RULE_PARAMS,
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_tseng = {
    .info = {"tseng", "Tseng's forward-backward-forward method, with his line search", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
