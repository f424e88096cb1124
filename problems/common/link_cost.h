/* The cost of using a link of a road network: its time, toll and length. A negative flow gets the
 * mirror image of the delay, which keeps the cost monotone. A closed link carries no flow in X,
 * and costs 0 so that F is finite. */
#ifndef VIB_PROBLEMS_COMMON_LINK_COST_H
#define VIB_PROBLEMS_COMMON_LINK_COST_H

#include "problems/formats/tntp.h"

/* The cost of link a, its derivative, and its integral from 0. */
double vib_link_cost(const vib_network *network, int a, double flow);
double vib_link_cost_slope(const vib_network *network, int a, double flow);
double vib_link_cost_integral(const vib_network *network, int a, double flow);

#endif
