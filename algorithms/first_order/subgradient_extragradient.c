/* Censor, Gibali and Reich's subgradient extragradient method (J. Optim. Theory Appl. 148, 2011):
 *
 *     y = P(x − λF(x)),   x⁺ = P_T(x − λF(y)),   λ = share/L,
 *
 * where T = {u: aᵀ(u − y) ≤ 0} with a = x − λF(x) − y is a half-space around X. So x may leave X.
 */
#include "algorithms/common/prox.h"
#include "algorithms/first_order/driver.h"

/* Where F is undefined at x⁺, the step is halved. If X's very edge is to blame, that never helps.
 */
enum { MOST_HALVINGS = 20 };

typedef struct subgradient {
    double share;
    int halvings;
} subgradient;

static bool iterate(vib_first_order *s, void *data)
{
    subgradient *rule = data;
    if (!vib_first_order_step(s, s->now.x, s->now.f, &s->ahead)) {
        return false;
    }
    vib_first_order_limit(s, rule->share, vib_first_order_slope(s, &s->now, &s->ahead));
    vib_add_scaled(s->n, s->now.x, -s->step, s->ahead.f, s->next.x);
    vib_add_scaled(s->n, s->next.x, -1, s->ahead.x, s->base);
    const double excess = vib_dot(s->n, s->normal, s->base);
    if (excess > 0) {
        vib_axpy(s->n, -excess / vib_dot(s->n, s->normal, s->normal), s->normal, s->next.x);
    }
    if (vib_first_order_evaluate(s, &s->next)) {
        return true;
    }
    return ++rule->halvings > MOST_HALVINGS &&
           vib_first_order_stop(s, VIB_DOMAIN_ERROR,
                                "F is undefined outside X, where this method needs it");
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    subgradient rule = {.share = vib_arg_real(args, "share")};
    const vib_first_order_method method = {.iterate = iterate, .data = &rule, .share = rule.share};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {VIB_STEP_PARAM,
                                   VIB_LIPSCHITZ_PARAM,
                                   {"share", VIB_PARAM_REAL, "0.9", "(0,1)", "the step times L"},
                                   VIB_FIRST_STEP_PARAM,
                                   VIB_RULE_PARAMS,
                                   VIB_PROJECT_START_PARAM,
                                   {0}};

const vib_algorithm vib_subgradient_extragradient = {
    .info = {"subgradient-extragradient",
             "Extragradient with its second projection onto a half-space", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
