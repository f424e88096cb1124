/* Popov's method (Math. Notes 28, 1980), or extrapolation from the past. With y = x at first,
 *
 *     y⁺ = P(x − λF(y)),   x⁺ = P(x − λF(y⁺)),   λ = share/L.
 *
 * F is evaluated at y alone, so `memory` holds y, and `now.f` holds F(y). */
#include "algorithms/first_order/driver.h"

static bool iterate(vib_first_order *s, void *data)
{
    const vib_sample y = {s->memory, s->now.f};
    const vib_sample next_y = {s->ahead.x, s->next.f};
    if (!vib_first_order_step(s, s->now.x, y.f, &next_y) ||
        !vib_first_order_prox(s, s->now.x, next_y.f, s->next.x)) {
        return false;
    }
    vib_first_order_limit(s, *(const double *)data, vib_first_order_slope(s, &y, &next_y));
    vib_copy(s->n, next_y.x, y.x);
    return true;
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    double share = vib_arg_real(args, "share");
    const vib_first_order_method method = {.iterate = iterate, .data = &share, .share = share};
    return vib_first_order_solve(run, args, &method, w);
}

static const vib_param params[] = {VIB_STEP_PARAM,
                                   VIB_LIPSCHITZ_PARAM,
                                   {"share", VIB_PARAM_REAL, "0.33", "(0,0.5]",
                                    "the step times L; Popov's proof needs less than 1/3"},
                                   VIB_FIRST_STEP_PARAM,
                                   VIB_RULE_PARAMS,
                                   VIB_PROJECT_START_PARAM,
                                   {0}};

const vib_algorithm vib_popov = {
    .info = {"popov", "Popov's method, with one evaluation of F in an iteration", params,
             vib_first_order_check},
    .solve = solve,
    .f_only = true,
};
