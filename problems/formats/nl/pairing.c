#include "problems/formats/nl/pairing.h"

#include <math.h>

int vib_nl_finite_sides(const vib_nl_file *file, int variable)
{
    return (isfinite(file->lower[variable]) ? VIB_NL_LOWER : 0) |
           (isfinite(file->upper[variable]) ? VIB_NL_UPPER : 0);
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
            return vib_fail(
                error, VIB_ERROR_INPUT,
                "variable %s complements two constraints, %s and %s: give one of them a new "
                "variable that equals it",
                vib_nl_label_of(file->names.variables, c->partner).text,
                vib_nl_label_of(file->names.constraints, pairing->pairs[c->partner].constraint)
                    .text,
                vib_nl_label_of(file->names.constraints, i).text);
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
    int spare = file->n;
    for (int i = 0; i < file->constraint_count; i++) {
        spare -= file->constraints[i].partner >= 0 || vib_nl_is_equation(&file->constraints[i]);
    }
    for (int j = 0; j < file->n; j++) {
        shares[freedom_of(file, j)] += vib_nl_is_unpaired(pairing, j);
    }
    for (int kind = FIXED; kind < FREEDOMS && spare > 0; kind++) {
        const int without = spare < shares[kind] ? spare : shares[kind];
        shares[kind] -= without;
        spare -= without;
    }
}

static bool is_open_equation(const vib_nl_pairing *pairing, int i)
{
    return vib_nl_is_equation(&pairing->file->constraints[i]) && !pairing->spent[i];
}

static vib_nl_pair equation_pair(const vib_nl_file *file, int i)
{
    const vib_nl_constraint *c = &file->constraints[i];
    return (vib_nl_pair){.row = {&c->body, 1, c->upper}, .constraint = i, .equation = true};
}

/* The equations take the variables that are left, both in the file's order. Paired with a bounded
 * x_j, h = 0 could fail at the bound, on a side that depends on the sign of h. So h goes with a new
 * free variable u, and F_j = u: the solutions are then exactly the model's. Returns the first
 * constraint that is left over. */
static int pair_equations(vib_nl_pairing *pairing)
{
    const vib_nl_file *file = pairing->file;
    int shares[FREEDOMS] = {0};
    share_equations(pairing, shares);
    int i = 0;
    for (int j = 0; j < file->n; j++) {
        const freedom kind = freedom_of(file, j);

        if (!vib_nl_is_unpaired(pairing, j) || shares[kind]-- <= 0) {
            continue;
        }
        while (!is_open_equation(pairing, i)) {
            i++;
        }
        pairing->has_extra_equations |= kind == FIXED;
        pairing->pairs[j].added = kind == FREE ? 0 : pairing->count++;
        pairing->pairs[kind == FREE ? j : pairing->count - 1] = equation_pair(file, i++);
    }
    return i;
}

/* A row without a variable gets a new one that occurs nowhere: free for an equation, and not
 * negative for a side of an inequality. To drop the row instead would admit false solutions. */
void vib_nl_pair_others(vib_nl_pairing *pairing)
{
    const vib_nl_file *file = pairing->file;
    const int left_over = pair_equations(pairing);
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        if (i >= left_over && is_open_equation(pairing, i)) {
            pairing->has_extra_equations = true;
            pairing->pairs[pairing->count++] = equation_pair(file, i);
        }
        for (int sign = 1; sign >= -1 && c->partner < 0 && c->lower < c->upper; sign -= 2) {
            const double level = sign > 0 ? c->lower : c->upper;
            if (isfinite(level)) {
                pairing->has_inequalities = true;
                pairing->pairs[pairing->count++] = (vib_nl_pair){
                    .row = {&c->body, sign, level}, .constraint = i, .sides = VIB_NL_LOWER};
            }
        }
    }
}

bool vib_nl_pair_conditions(vib_nl_pairing *pairing, vib_nl_file *file, vib_arena *arena,
                            vib_error *error)
{
    const int others = file->constraint_count - file->complementarity_count;
    *pairing =
        (vib_nl_pairing){.file = file,
                         .pairs = vib_alloc(arena, file->n + 2 * others, sizeof *pairing->pairs),
                         .count = file->n,
                         .spent = vib_alloc(arena, file->constraint_count, sizeof(bool))};
    return pairing->pairs && pairing->spent ? pair_conditions(pairing, error)
                                            : vib_fail_memory(error);
}
