#include "algorithms/newton/least_squares.h"

#include "core/linear/damped.h"
#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>

struct vib_least_squares {
    const vib_linear_mcp *mcp;
    vib_sparse v; /* K's pattern, with the whole diagonal */
    int *slots;   /* of K's entries, and then of the diagonal */
    vib_damped *damped;
    double *residual, *by_g, *scale;
};

vib_least_squares *vib_least_squares_create(const vib_linear_mcp *mcp, vib_arena *arena)
{
    vib_least_squares *system = vib_alloc(arena, 1, sizeof *system);
    if (!system) {
        return NULL;
    }
    *system = (vib_least_squares){.mcp = mcp,
                                  .damped = vib_damped_create(&system->v, arena),
                                  .residual = vib_alloc_reals(arena, mcp->size),
                                  .by_g = vib_alloc_reals(arena, mcp->size),
                                  .scale = vib_alloc_reals(arena, mcp->size)};
    vib_triplets entries = {0};
    vib_triplets_add_sparse(&entries, &mcp->k, arena);
    for (int j = 0; j < mcp->size; j++) {
        vib_triplets_add(&entries, j, j, 0, arena);
    }
    vib_triplets_finish(&entries, mcp->size, mcp->size, &system->v, &system->slots, arena);
    return vib_arena_failed(arena) ? NULL : system;
}

void vib_least_squares_update(vib_least_squares *system, double unit, const double *rows)
{
    const vib_linear_mcp *mcp = system->mcp;
    const vib_sparse *k = &mcp->k, *v = &system->v;
    const int n = mcp->problem->n, count = vib_sparse_count(k);
    vib_fill(vib_sparse_count(v), 0, v->value);
    for (int j = 0; j < mcp->size; j++) {
        const double per_g = j < n ? 1 / rows[j] : 1, per_d = j < n ? 1 : 1 / unit;
        const double force = per_g * mcp->g[j];
        const double room = per_d * (force > 0 ? -mcp->low[j] : mcp->high[j]);
        double phi = -fabs(force), by_room = 0, by_force = -1;
        if (isfinite(room) && force != 0) {
            phi = vib_fischer(room, fabs(force));
            vib_fischer_gradient(room, fabs(force), &by_room, &by_force);
        }
        system->residual[j] = force > 0 ? phi : -phi;
        system->by_g[j] = per_g * by_force;
        v->value[system->slots[count + j]] = per_d * by_room;
    }
    for (int entry = 0; entry < count; entry++) {
        v->value[system->slots[entry]] += system->by_g[k->row[entry]] * k->value[entry];
    }
    for (int j = 0; j < mcp->size; j++) {
        const double length = sqrt(vib_sparse_column_square(v, j));
        system->scale[j] = length > 0 ? 1 / length : 0;
        vib_scale(v->start[j + 1] - v->start[j], system->scale[j], v->value + v->start[j]);
    }
}

bool vib_least_squares_step(vib_least_squares *system, double damping, double *d)
{
    if (!vib_damped_factorise(system->damped, damping) ||
        !vib_damped_step(system->damped, system->residual, d)) {
        return false;
    }
    vib_multiply(system->mcp->size, d, system->scale, d);
    return true;
}
