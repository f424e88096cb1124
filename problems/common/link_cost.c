#include "problems/common/link_cost.h"

#include <math.h>

/* A power below 1 makes the cost rise vertically from 0. Below this load the slope is that at it.
 */
#define SMALLEST_LOAD 1e-8

static double free_cost(const vib_network *network, const vib_link *link)
{
    return link->free_time + network->toll_factor * link->toll +
           network->distance_factor * link->length;
}

static double delay(const vib_link *link, double flow)
{
    const double factor = link->free_time * link->b;
    return vib_link_congests(link)
               ? factor * copysign(pow(fabs(flow) / link->capacity, link->power), flow)
               : factor;
}

double vib_link_cost(const vib_network *network, int a, double flow)
{
    const vib_link *link = &network->links[a];
    return vib_link_is_closed(link) ? 0 : free_cost(network, link) + delay(link, flow);
}

double vib_link_cost_slope(const vib_network *network, int a, double flow)
{
    const vib_link *link = &network->links[a];
    if (!vib_link_congests(link)) {
        return 0;
    }
    const double load = fmax(fabs(flow) / link->capacity, link->power < 1 ? SMALLEST_LOAD : 0);
    return link->free_time * link->b * link->power * pow(load, link->power - 1) / link->capacity;
}

double vib_link_cost_integral(const vib_network *network, int a, double flow)
{
    const vib_link *link = &network->links[a];
    return vib_link_is_closed(link)
               ? 0
               : flow * (free_cost(network, link) + delay(link, flow) / (link->power + 1));
}
