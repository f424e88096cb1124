#include "problems/formats/nl/pairing.h"

#include <math.h>

int vib_nl_finite_sides(const vib_nl_file *file, int variable)
{
    return (isfinite(file->lower[variable]) ? VIB_NL_LOWER : 0) |
           (isfinite(file->upper[variable]) ? VIB_NL_UPPER : 0);
}

static bool check_square(const vib_nl_file *file, vib_error *error)
{
    if (file->objective.shape.degree > 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "an objective with complementarity constraints (an MPEC) is not a "
                        "variational inequality");
    }
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        if (c->partner < 0 && (c->lower != c->upper || isinf(c->lower))) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "the complementarity model is not square: constraint %d is neither "
                            "an equation nor paired with a variable",
                            i + 1);
        }
    }
    return file->constraint_count <= file->n ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "the complementarity model is not square: it has %d variables and %d "
                    "constraints",
                    file->n, file->constraint_count);
}

static bool pair_conditions(vib_nl_pairing *pairing, vib_error *error)
{
    const vib_nl_file *file = pairing->file;
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        if (c->partner < 0) {
            continue;
        }
        if (pairing->pairs[c->partner].row.function) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "the complementarity model is not square: variable %d complements "
                            "two constraints",
                            c->partner + 1);
        }
        pairing->pairs[c->partner] = (vib_nl_pair){
            .row = {.function = &c->body, .sign = 1}, .constraint = i, .sides = c->partner_sides};
    }
    return true;
}

typedef enum freedom { FIXED, BOUNDED, FREE, FREEDOMS } freedom;

static freedom freedom_of(const vib_nl_file *file, int j)
{
    return file->lower[j] == file->upper[j] ? FIXED : vib_nl_finite_sides(file, j) ? BOUNDED : FREE;
}

/* How many of the unpaired variables of each kind get an equation. Where there are too few
 * equations, the fixed variables are the first to go without, and the free ones the last. */
static void share_equations(const vib_nl_pairing *pairing, int shares[FREEDOMS])
{
    const vib_nl_file *file = pairing->file;
    for (int j = 0; j < file->n; j++) {
        shares[freedom_of(file, j)] += vib_nl_is_unpaired(pairing, j);
    }
    for (int kind = FIXED, spare = file->n - file->constraint_count; kind < FREEDOMS; kind++) {
        const int without = spare < shares[kind] ? spare : shares[kind];
        shares[kind] -= without;
        spare -= without;
    }
}

/* The equations take the variables that are left, both in the file's order. Paired with a bounded
 * x_j, h = 0 could fail at the bound, on a side that depends on the sign of h. So h goes with a new
 * free variable u, and F_j = u: the solutions are then exactly the model's. */
void vib_nl_pair_equations(vib_nl_pairing *pairing)
{
    const vib_nl_file *file = pairing->file;
    int shares[FREEDOMS] = {0};
    share_equations(pairing, shares);
    for (int i = 0, j = 0; j < file->n; j++) {
        const freedom kind = freedom_of(file, j);
        if (!vib_nl_is_unpaired(pairing, j) || shares[kind]-- <= 0) {
            continue;
        }
        while (file->constraints[i].partner >= 0 || pairing->spent[i]) {
            i++;
        }
        const vib_nl_constraint *c = &file->constraints[i];
        pairing->pairs[j].added = kind == FREE ? 0 : pairing->count++;
        pairing->pairs[kind == FREE ? j : pairing->count - 1] =
            (vib_nl_pair){.row = {&c->body, 1, c->upper}, .constraint = i++, .equation = true};
    }
}

bool vib_nl_pair_conditions(vib_nl_pairing *pairing, vib_nl_file *file, vib_arena *arena,
                            vib_error *error)
{
    const int equations = file->constraint_count - file->complementarity_count;
    *pairing =
        (vib_nl_pairing){.file = file,
                         .pairs = vib_alloc(arena, file->n + equations, sizeof *pairing->pairs),
                         .count = file->n,
                         .spent = vib_alloc(arena, file->constraint_count, sizeof(bool))};
    if (!pairing->pairs || !pairing->spent) {
        return vib_fail_memory(error);
    }
    return check_square(file, error) && pair_conditions(pairing, error);
}
