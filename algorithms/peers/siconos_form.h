/* The MCP in the only form that Siconos takes: free unknowns first, then unknowns ≥ 0.
 *
 * An entry of v with a lower bound becomes v − lower, and one with only an upper bound, upper − v.
 * One with both also gets a multiplier for the upper bound. */
#ifndef VIB_ALGORITHMS_PEERS_SICONOS_FORM_H
#define VIB_ALGORITHMS_PEERS_SICONOS_FORM_H

#include "mcp.h"

#include <vibench/algorithm.h>

extern const vib_algorithm vib_siconos_lemke;

/* Whether Siconos can take the run's problem with `size` unknowns. If not, the note says why. */
bool vib_siconos_check_problem(vib_run *run, const vib_args *args, int size);

typedef struct vib_siconos_form {
    vib_mcp mcp;
    int size, free_count;

    /* By entry of v: v = origin + sign·u[place]. */
    int *place;
    double *origin, *sign;
    int *multiplier; /* its place in u, or 0 for none */
    double *width;   /* upper − lower */

    double *v, *g; /* where last evaluated */
} vib_siconos_form;

/* False without memory. */
bool vib_siconos_form_init(vib_siconos_form *form, const vib_problem *problem, double shift,
                           vib_arena *arena);

/* The unknowns u for a start w, moved into the bounds. */
void vib_siconos_form_start(const vib_siconos_form *form, const double *w, double *u);

/* The function of u, and its Jacobian by columns. False where undefined. */
bool vib_siconos_form_function(vib_siconos_form *form, const double *u, double *values);
bool vib_siconos_form_jacobian(vib_siconos_form *form, const double *u, double *matrix);

#endif
