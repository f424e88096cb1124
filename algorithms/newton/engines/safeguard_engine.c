/* The paper's Algorithm 3.1, on which the argument for convergence rests. */
#include "algorithms/newton/engines/engine.h"

#include "algorithms/newton/merit.h"
#include "algorithms/trust_region/trust_region.h"

#include <float.h>
#include <math.h>

/* In factorisations of K. It makes several of a matrix that is four times as large. */
enum { STEP_PRICE = 40 };

static vib_forecast forecast(vib_workspace *space)
{
    (void)space;
    return (vib_forecast){STEP_PRICE, VIB_USUAL_TURNS};
}

static void *create(vib_workspace *space)
{
    return vib_trust_region_create(&space->descent, (vib_keep)vib_arg_int(space->args, "keep"),
                                   space->args);
}

static vib_turn advance(void *state, vib_workspace *space, vib_briefing *briefing)
{
    vib_trust_region *method = state;
    vib_descent *descent = &space->descent;
    /* The paper's radii are absolute; here they follow the size of the point. */
    if (briefing->is_first) {
        const double scale = fmax(1, vib_norm(descent->problem->size, descent->current->w));
        method->delta = scale * vib_arg_real(space->args, "delta0");
        method->delta_max = fmin(DBL_MAX, scale * vib_arg_real(space->args, "delta_max"));
    }
    return vib_trust_region_iterate(method) ? VIB_TURN_MOVED : VIB_TURN_FAILED;
}

const vib_engine vib_safeguard_engine = {forecast, create, advance, .is_safeguard = true};
