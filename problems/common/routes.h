/* Routes through a road network. A route may start or end at any node, but passes through none
 * below `first_through`. */
#ifndef VIB_PROBLEMS_COMMON_ROUTES_H
#define VIB_PROBLEMS_COMMON_ROUTES_H

#include "problems/formats/tntp.h"

typedef struct vib_routes {
    const vib_network *network;
    vib_sparse leaving, entering; /* a column of open links for each node */

    /* From the last origin, by node. */
    double *distance; /* INFINITY where there is no route */
    int *last_link;

    int *queue;
    bool *marked;
} vib_routes;

/* False without memory. */
bool vib_routes_init(vib_routes *routes, const vib_network *network, vib_arena *arena);

/* Finds the cheapest routes from `origin`. No link's cost may be negative. */
void vib_routes_find(const vib_routes *routes, int origin, const double *cost);

/* After vib_routes_find: the links that lie on any route from the origin to a destination of its
 * trips. */
void vib_routes_mark_links(const vib_routes *routes, int origin, bool *usable);

#endif
