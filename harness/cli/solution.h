/* What `solve` found: on its way from the worker, and printed. */
#ifndef VIB_HARNESS_CLI_SOLUTION_H
#define VIB_HARNESS_CLI_SOLUTION_H

#include "harness/cli/cli.h"
#include "harness/store/io/json.h"
#include "harness/store/rows/rows.h"

/* What the AMPL protocol's choices rest on, for a model from an .nl file. */
typedef struct cli_facts {
    double sense;      /* 1 or −1 if it minimises or maximises an objective, and else 0 */
    bool is_programme; /* it does, or only seeks a point of X */
    bool is_convex_qp; /* as far as pairs of variables tell */
    bool is_feasible;  /* the point is */
    bool is_empty;     /* X is a polyhedron, has no point, and the method gave up */
} cli_facts;

typedef struct cli_solution {
    vib_row row;
    int lengths[3]; /* of x, y and z; 0 where the run returned no point */
    int dual_count; /* of an .nl file's constraints, then its lower and upper bounds */
    cli_facts facts;
    const double *w;   /* x, y, z and the duals; x has the variables of an .nl file */
    const char *names; /* of x, one after another with their NULs; NULL where it has none */
    json_t *outputs;   /* the model's; NULL where there is no point */
} cli_solution;

enum { CLI_NEAR_STARTS = 5 };

/* Does the run of a call that has the options of `solve`. `x0` is an earlier answer to start from,
 * or NULL. A `draw` from 2 on numbers a random start near the problem's own, and past
 * CLI_NEAR_STARTS ever farther; else it is 0. */
bool cli_solution_find(cli_call *call, const double *x0, int draw, cli_solution *solution);

/* Runs nothing, but gives the start as a solution, and the rule that a run would end by. */
bool cli_solution_survey(cli_call *call, cli_solution *start, vib_stopping *rule);

/* `instance` is NULL where there is no point. False without memory. */
bool cli_solution_pack(const vib_row *row, const vib_instance *instance, const double *w, FILE *to);

/* False without memory. */
bool cli_solution_unpack(cli_solution *solution, const char *bytes, size_t length,
                         vib_arena *arena);

void cli_solution_print(const cli_solution *solution);
json_t *cli_solution_json(const cli_solution *solution);

/* A model's outputs travel as a JSON object, with a number for each scalar and an array for each
 * column. These are the outputs at x, with null where they are undefined. NULL without memory. */
json_t *cli_outputs_compute(const vib_model *model, const double *x, vib_arena *arena);

/* The scalars, a line each. */
void cli_outputs_print(json_t *outputs);

/* The columns, as CSV. */
void cli_outputs_write(json_t *outputs, FILE *file);

#endif
