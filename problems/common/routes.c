#include "problems/common/routes.h"

#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>
#include <string.h>

bool vib_routes_init(vib_routes *routes, const vib_network *network, vib_arena *arena)
{
    const int nodes = network->node_count;
    *routes = (vib_routes){.network = network,
                           .distance = vib_alloc_reals(arena, nodes),
                           .last_link = vib_alloc_ints(arena, nodes),
                           .queue = vib_alloc_ints(arena, nodes),
                           .marked = vib_alloc(arena, nodes, sizeof(bool))};
    vib_triplets tails = {0};
    vib_triplets heads = {0};
    for (int a = 0; a < network->link_count; a++) {
        if (!vib_link_is_closed(&network->links[a])) {
            vib_triplets_add(&tails, a, network->links[a].from, 0, arena);
            vib_triplets_add(&heads, a, network->links[a].to, 0, arena);
        }
    }
    return vib_triplets_finish(&tails, network->link_count, nodes, &routes->leaving, NULL, arena) &&
           vib_triplets_finish(&heads, network->link_count, nodes, &routes->entering, NULL, arena);
}

static bool is_through(const vib_network *network, int node)
{
    return network->numbers[node] >= network->first_through;
}

/* Bellman, Ford and Moore's method. The marked nodes wait in a circular queue. */
void vib_routes_find(const vib_routes *routes, int origin, const double *cost)
{
    const vib_network *network = routes->network;
    const int nodes = network->node_count;
    double *distance = routes->distance;
    vib_fill(nodes, INFINITY, distance);
    memset(routes->marked, 0, (size_t)nodes * sizeof(bool));
    distance[origin] = 0;
    routes->queue[0] = origin;
    for (int first = 0, waiting = 1; waiting > 0; first = (first + 1) % nodes, waiting--) {
        const int from = routes->queue[first];
        for (int k = routes->leaving.start[from]; k < routes->leaving.start[from + 1]; k++) {
            const int link = routes->leaving.row[k];
            const int to = network->links[link].to;
            if (!(distance[from] + cost[link] < distance[to])) {
                continue;
            }
            distance[to] = distance[from] + cost[link];
            routes->last_link[to] = link;
            if (!routes->marked[to] && is_through(network, to)) {
                routes->marked[to] = true;
                routes->queue[(first + waiting++) % nodes] = to;
            }
        }
        routes->marked[from] = false;
    }
}

/* A search backwards from the destinations. */
void vib_routes_mark_links(const vib_routes *routes, int origin, bool *usable)
{
    const vib_network *network = routes->network;
    const vib_sparse *trips = &network->trips;
    int waiting = 0;
    memset(usable, 0, (size_t)network->link_count * sizeof *usable);
    for (int k = trips->start[origin]; k < trips->start[origin + 1]; k++) {
        routes->marked[routes->queue[waiting++] = trips->row[k]] = true;
    }
    while (waiting > 0) {
        const int to = routes->queue[--waiting];
        for (int k = routes->entering.start[to]; k < routes->entering.start[to + 1]; k++) {
            const int link = routes->entering.row[k];
            const int from = network->links[link].from;
            usable[link] = from == origin || (from != to && is_through(network, from) &&
                                              isfinite(routes->distance[from]));
            if (usable[link] && from != origin && !routes->marked[from]) {
                routes->marked[routes->queue[waiting++] = from] = true;
            }
        }
    }
}
