/* What `solve` found: on its way from the worker, and printed. */
#ifndef VIB_HARNESS_CLI_SOLUTION_H
#define VIB_HARNESS_CLI_SOLUTION_H

#include "harness/cli/cli.h"
#include "harness/store/io/json.h"
#include "harness/store/rows/rows.h"

typedef struct cli_solution {
    vib_row row;
    int lengths[3];    /* of x, y and z; 0 where the run returned no point */
    int dual_count;    /* of the constraints of an .nl file */
    const double *w;   /* x, y, z and the duals; x has the variables of an .nl file */
    const char *names; /* of x, one after another with their NULs; NULL where it has none */
    json_t *outputs;   /* the model's; NULL where there is no point */
} cli_solution;

/* Does the run of a call that has the options of `solve`. */
bool cli_solution_find(cli_call *call, cli_solution *solution);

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
