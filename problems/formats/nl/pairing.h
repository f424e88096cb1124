/* Which row of a complementarity model, or of a system of equations, goes with which variable. */
#ifndef VIB_PROBLEMS_FORMATS_NL_PAIRING_H
#define VIB_PROBLEMS_FORMATS_NL_PAIRING_H

#include "problems/formats/nl/file.h"
#include "problems/formats/nl/original.h"

/* What a variable is paired with. */
typedef struct vib_nl_pair {
    vib_nl_row row; /* its function is NULL where there is none */
    int constraint; /* that gave the row */
    bool equation;
    int sides;            /* the bounds at which the file lets the row be nonzero */
    int added;            /* without a row, F is this added variable; or 0 if this is 0 */
    vib_nl_recipe recipe; /* in the numbering of the pairs */
} vib_nl_pair;

typedef struct vib_nl_pairing {
    vib_nl_file *file;  /* whose bounds and linear parts change on the way */
    vib_nl_pair *pairs; /* for the file's variables, then for the added ones */
    int count;
    bool has_extra_equations, has_inequalities; /* their variables occur nowhere */
    bool *spent; /* by constraint: an equation that defined an auxiliary variable */
} vib_nl_pairing;

/* Starts a pairing with the file's own conditions. The other rows are paired last. */
bool vib_nl_pair_conditions(vib_nl_pairing *pairing, vib_nl_file *file, vib_arena *arena,
                            vib_error *error);
void vib_nl_pair_others(vib_nl_pairing *pairing);

/* Whether no condition has taken variable j, and it is still in the model. */
static inline bool vib_nl_is_unpaired(const vib_nl_pairing *pairing, int j)
{
    return !pairing->pairs[j].row.function && pairing->pairs[j].recipe.source == VIB_NL_KEPT;
}

/* VIB_NL_LOWER, VIB_NL_UPPER, both or 0. */
int vib_nl_finite_sides(const vib_nl_file *file, int variable);

/* Row i of the n × n Jacobian is an equation in the place meant for variables[i], or that is −1.
 * One that seems to have no part in its place's variable moves to that of a variable in which it is
 * steep, as do those of added variables. `moves` receives each row's place. False without memory.
 */
bool vib_nl_choose_places(int n, const vib_triplets *jacobian, const int *variables, int *moves,
                          vib_arena *arena);

/* Given the n × n Jacobian, replaces each 0 in `signs` by the ±1 that suits that row. The row
 * times its sign is the same whichever sign it came with. False without memory. */
bool vib_nl_choose_signs(int n, const vib_triplets *jacobian, double *signs, vib_arena *arena);

/* Substitutes for the auxiliary variables that modelling languages add, once the conditions are
 * paired. False without memory. */
bool vib_nl_remove_auxiliaries(vib_nl_pairing *pairing, vib_arena *arena);

#endif
