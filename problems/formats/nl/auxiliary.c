/* A condition in an .nl file names one variable and has one row. To write f ≥ 0 ⊥ g ≥ 0, Pyomo adds
 * the equation s = f, and v = g unless g is a variable; AMPL does the like. That doubles the size,
 * and hides a monotone or symmetric F. Here such variables are substituted for. */
#include "problems/formats/nl/pairing.h"

#include <math.h>
#include <string.h>

/* Where a variable occurs. */
typedef struct occurrence {
    int count;      /* of linear parts */
    int equation;   /* one of those that is an equation, from 1; or 0 */
    bool nonlinear; /* it is in an expression */
} occurrence;

/* slope·x_j + shift */
typedef struct line {
    int j;
    double slope, shift;
} line;

static bool as_line(vib_nl_row row, line *result)
{
    const vib_nl_function *body = row.function;
    if (body->term_count != 1) {
        return false;
    }
    *result = (line){body->terms[0].variable, row.sign * body->terms[0].coefficient,
                     row.sign * (body->shape.literal - row.level)};
    return isnormal(result->slope) && isfinite(result->shift / result->slope);
}

/* slope·row + shift */
static vib_nl_row transformed(vib_nl_row row, double slope, double shift)
{
    row.sign *= slope;
    row.level -= shift / row.sign;
    return row;
}

static vib_nl_term *term_of(const vib_nl_function *function, int j)
{
    vib_nl_term *term = function->terms;
    while (term->variable != j) {
        term++;
    }
    return term;
}

/* Whether variable j is in `count` linear parts and nowhere else, and one of them is an equation
 * that gives x_j = `definition`, but for the term in x_j itself. */
static bool is_defined(const vib_nl_pairing *pairing, const occurrence *found, int j, int count,
                       vib_nl_row *definition)
{
    const int i = found[j].equation - 1;
    if (found[j].nonlinear || found[j].count != count || i < 0 || pairing->spent[i]) {
        return false;
    }
    const vib_nl_constraint *c = &pairing->file->constraints[i];
    *definition = (vib_nl_row){&c->body, -1 / term_of(&c->body, j)->coefficient, c->upper};
    return isnormal(definition->sign);
}

static void take_from_equation(vib_nl_pairing *pairing, const occurrence *found, int j)
{
    vib_nl_function *body = &pairing->file->constraints[found[j].equation - 1].body;
    vib_nl_term *term = term_of(body, j);
    body->term_count--;
    memmove(term, term + 1, (size_t)(body->terms + body->term_count - term) * sizeof *term);
    pairing->spent[found[j].equation - 1] = true;
}

/* The one-sided condition on x_k may imply a bound on the variable of its row. */
static void drop_implied_bound(vib_nl_file *file, int k, line row)
{
    const int sides = vib_nl_finite_sides(file, k);
    const double root = -row.shift / row.slope;
    if ((sides != VIB_NL_LOWER && sides != VIB_NL_UPPER) || root < file->lower[row.j] ||
        root > file->upper[row.j]) {
        return;
    }
    if ((row.slope > 0) == (sides == VIB_NL_LOWER)) {
        file->lower[row.j] = -(double)INFINITY;
    } else {
        file->upper[row.j] = INFINITY;
    }
}

/* Removes s from a·s + b ⊥ x_k with s = f. Returns s, or −1. */
static int substitute_in_row(vib_nl_pairing *pairing, const occurrence *found, int k)
{
    vib_nl_pair *pair = &pairing->pairs[k];
    line row;
    vib_nl_row f;
    if (!as_line(pair->row, &row) || !vib_nl_is_unpaired(pairing, row.j) ||
        !is_defined(pairing, found, row.j, 2, &f)) {
        return -1;
    }
    drop_implied_bound(pairing->file, k, row);
    if (vib_nl_finite_sides(pairing->file, row.j)) {
        return -1;
    }
    take_from_equation(pairing, found, row.j);
    pair->row = transformed(f, row.slope, row.shift);
    pairing->pairs[row.j].recipe =
        (vib_nl_recipe){VIB_NL_FROM_F, k, 1 / row.slope, -row.shift / row.slope};
    return row.j;
}

/* Makes lower ≤ `bounded` ≤ upper ⊥ `row` a condition on the variable of `bounded`. Where that has
 * a tighter bound of its own, the row may not be nonzero there. */
static bool move_condition(vib_nl_pairing *pairing, int constraint, line bounded, double lower,
                           double upper, vib_nl_row row)
{
    vib_nl_file *file = pairing->file;
    const int j = bounded.j;
    const double low = ((bounded.slope > 0 ? lower : upper) - bounded.shift) / bounded.slope;
    const double high = ((bounded.slope > 0 ? upper : lower) - bounded.shift) / bounded.slope;
    if (!vib_nl_is_unpaired(pairing, j) || !(low <= file->upper[j] && high >= file->lower[j])) {
        return false;
    }
    pairing->pairs[j] = (vib_nl_pair){.row = transformed(row, copysign(1, bounded.slope), 0),
                                      .constraint = constraint,
                                      .sides = (low >= file->lower[j] ? VIB_NL_LOWER : 0) |
                                               (high <= file->upper[j] ? VIB_NL_UPPER : 0)};
    file->lower[j] = fmax(file->lower[j], low);
    file->upper[j] = fmin(file->upper[j], high);
    return true;
}

/* Whether the definition of v, without its term in v, is a line. */
static bool defines_line(vib_nl_row definition, int v, line *result)
{
    vib_nl_function rest = *definition.function;
    rest.terms += rest.terms[0].variable == v;
    rest.term_count--;
    definition.function = &rest;
    return as_line(definition, result);
}

/* Removes v from f ⊥ v with v = g, if f or g is a line in a variable that can take the condition.
 * Then `f` tells where the value of the old row is found. */
static void substitute_in_partner(vib_nl_pairing *pairing, const occurrence *found, int v,
                                  vib_nl_recipe *f)
{
    const vib_nl_pair pair = pairing->pairs[v];
    const double lower = pairing->file->lower[v];
    const double upper = pairing->file->upper[v];
    const int sides = vib_nl_finite_sides(pairing->file, v);
    const double bound = sides == VIB_NL_LOWER ? lower : upper;
    vib_nl_row g;
    line simple;
    vib_nl_recipe recipe;
    if ((sides & ~pair.sides) || !is_defined(pairing, found, v, 1, &g)) {
        return;
    }
    if (defines_line(g, v, &simple) &&
        move_condition(pairing, pair.constraint, simple, lower, upper, pair.row)) {
        recipe = (vib_nl_recipe){VIB_NL_FROM_X, simple.j, simple.slope, simple.shift};
        *f = (vib_nl_recipe){VIB_NL_FROM_F, simple.j, copysign(1, simple.slope), 0};
    } else if ((sides == VIB_NL_LOWER || sides == VIB_NL_UPPER) && as_line(pair.row, &simple) &&
               move_condition(pairing, pair.constraint, simple, lower - bound, upper - bound,
                              transformed(g, 1, -bound))) {
        recipe = (vib_nl_recipe){VIB_NL_FROM_F, simple.j, copysign(1, simple.slope), bound};
        *f = (vib_nl_recipe){VIB_NL_FROM_X, simple.j, simple.slope, simple.shift};
    } else {
        return;
    }
    take_from_equation(pairing, found, v);
    pairing->pairs[v] = (vib_nl_pair){.recipe = recipe};
}

static void find_occurrences(const vib_nl_file *file, occurrence *found)
{
    for (int k = 0; k < file->use_count; k++) {
        if (file->uses[k].symbol < file->n) {
            found[file->uses[k].symbol].nonlinear = true;
        }
    }
    for (int i = 0; i < file->constraint_count; i++) {
        const vib_nl_constraint *c = &file->constraints[i];
        for (int k = 0; k < c->body.term_count; k++) {
            occurrence *place = &found[c->body.terms[k].variable];
            place->count++;
            place->equation = vib_nl_is_equation(c) ? i + 1 : place->equation;
        }
    }
}

bool vib_nl_remove_auxiliaries(vib_nl_pairing *pairing, vib_arena *arena)
{
    vib_nl_file *file = pairing->file;
    occurrence *found = vib_alloc(arena, file->n, sizeof *found);
    if (!found) {
        return false;
    }
    find_occurrences(file, found);
    for (int i = 0; i < file->constraint_count; i++) {
        const int k = file->constraints[i].partner;
        if (k < 0) {
            continue;
        }
        const int s = substitute_in_row(pairing, found, k);
        vib_nl_recipe row = {VIB_NL_FROM_F, k, 1, 0};
        substitute_in_partner(pairing, found, k, &row);
        if (s >= 0) {
            vib_nl_recipe *recipe = &pairing->pairs[s].recipe;
            *recipe = (vib_nl_recipe){row.source, row.i, recipe->slope * row.slope,
                                      recipe->slope * row.shift + recipe->shift};
        }
    }
    for (int k = 0; k < file->n; k++) {
        line row;
        if (pairing->pairs[k].row.function && as_line(pairing->pairs[k].row, &row) &&
            vib_nl_is_unpaired(pairing, row.j)) {
            drop_implied_bound(file, k, row);
        }
    }
    return true;
}
