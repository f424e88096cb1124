/* Road networks and trip tables in the TNTP format of Transportation Networks for Research. */
#ifndef VIB_PROBLEMS_FORMATS_TNTP_H
#define VIB_PROBLEMS_FORMATS_TNTP_H

#include "core/base/text_file.h"

#include <math.h>
#include <vibench/sparse.h>

/* A flow v takes the time free_time·(1 + b·(v/capacity)^power). */
typedef struct vib_link {
    int from, to; /* nodes, from 0 */
    double capacity, length, free_time, b, power, toll;
    double type; /* NaN where the file gives none, or a word */
} vib_link;

/* No route takes such a link. */
static inline bool vib_link_is_closed(const vib_link *link)
{
    return isinf(link->free_time);
}

static inline bool vib_link_congests(const vib_link *link)
{
    return !vib_link_is_closed(link) && link->free_time > 0 && link->b > 0 && link->power > 0;
}

/* Starts zeroed. */
typedef struct vib_network {
    int node_count, link_count;
    int *numbers;      /* the file's for each node, ascending */
    int first_through; /* no route passes through a node with a lower number */
    vib_link *links;
    double toll_factor, distance_factor; /* the cost of a unit of toll and of length */

    vib_sparse trips; /* a column for each origin; only trips > 0 between different nodes */
    double stated_trips, listed_trips; /* the table's total; stated is 0 where the file has none */
} vib_network;

/* These read decoded text, the network first, and overwrite it on the way. */
bool vib_tntp_parse_network(vib_network *network, vib_text *text, vib_arena *arena,
                            vib_error *error);
bool vib_tntp_parse_trips(vib_network *network, vib_text *text, vib_arena *arena, vib_error *error);

/* What suggests that the files do not hold the problem that was meant, or NULL. */
const char *vib_tntp_warning(const vib_network *network, vib_arena *arena);

/* Both from files. Errors name the path. */
bool vib_tntp_read(vib_network *network, const char *network_path, const char *trips_path,
                   vib_arena *arena, vib_error *error);

#endif
