#include "algorithms/newton/guess.h"

#include <float.h>
#include <math.h>

vib_guesser *vib_guesser_create(const vib_linear_mcp *mcp, vib_direct_options options,
                                vib_arena *arena)
{
    vib_guesser guesser = {.mcp = mcp,
                           .is_free = vib_alloc(arena, mcp->size, sizeof(bool)),
                           .floor = vib_alloc_reals(arena, mcp->size),
                           .tolerance = vib_alloc_reals(arena, mcp->size),
                           .correction = vib_alloc_reals(arena, mcp->size)};
    for (int j = 0; guesser.is_free && j < mcp->size; j++) {
        guesser.is_free[j] = true;
    }
    const vib_linear_system system = {&mcp->k, mcp->shift, guesser.floor, guesser.is_free,
                                      mcp->problem->n};
    guesser.direct = vib_direct_create(system, NULL, options, arena);
    return vib_alloc_copy(arena, &guesser, sizeof guesser);
}

bool vib_guess_and_solve(vib_guesser *guesser, double accuracy, double *d, double *value)
{
    const vib_linear_mcp *mcp = guesser->mcp;
    bool moved = false;
    for (int j = 0; j < mcp->size; j++) {
        const double aim = d[j] - value[j] / mcp->weight[j];
        const double kept = vib_clamp(aim, mcp->low[j], mcp->high[j]);
        guesser->is_free[j] = kept == aim && mcp->low[j] < mcp->high[j];
        if (!guesser->is_free[j]) {
            moved |= d[j] != kept;
            d[j] = kept;
        }
    }
    if (moved) {
        vib_linear_mcp_value(mcp, d, value);
    }
    double square = 0;
    for (int j = 0; j < mcp->size; j++) {
        square += guesser->is_free[j] ? value[j] * value[j] / mcp->weight[j] : 0;
    }
    for (int j = 0; j < mcp->size; j++) {
        guesser->tolerance[j] = DBL_MIN + accuracy * sqrt(square) * sqrt(mcp->weight[j]);
        guesser->floor[j] = mcp->diagonal[j] > 0 ? 0 : VIB_FLOOR * mcp->weight[j];
    }
    if (guesser->version != mcp->version) {
        guesser->version = mcp->version;
        vib_direct_renew(guesser->direct);
    }
    if (!vib_direct_factorise(guesser->direct) ||
        !vib_direct_solve(guesser->direct, value, guesser->tolerance, VIB_USUAL_REFINEMENTS,
                          guesser->correction)) {
        return false;
    }
    vib_axpy(mcp->size, -1, guesser->correction, d);
    return true;
}
