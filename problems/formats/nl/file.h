/* The checked contents of an AMPL .nl file.
 *
 * The AMPL Solver Library trusts its input: a damaged file makes it exit, overrun an array or
 * evaluate another model. So it never sees the user's file, only expressions that passed here. */
#ifndef VIB_PROBLEMS_FORMATS_NL_FILE_H
#define VIB_PROBLEMS_FORMATS_NL_FILE_H

#include "core/base/text_file.h"

/* The format's numbers for the operators that are more to us than a count of operands. */
enum {
    VIB_NL_PLUS = 0,
    VIB_NL_MINUS = 1,
    VIB_NL_TIMES = 2,
    VIB_NL_DIVIDE = 3,
    VIB_NL_POWER = 5,
    VIB_NL_MINIMUM = 11,
    VIB_NL_MAXIMUM = 12,
    VIB_NL_NEGATE = 16,
    VIB_NL_IF = 35,
    VIB_NL_SUM = 54,
    VIB_NL_PIECES = 64
};

/* The AMPL library walks expressions recursively, as we do. */
enum { VIB_NL_DEEPEST_NESTING = 5000 };

/* The degree of anything that is not a polynomial of degree 0, 1 or 2. */
enum { VIB_NL_GENERAL = 3 };

/* What an expression's form tells without evaluating it. The counts are upper bounds. */
typedef struct vib_nl_shape {
    int degree;
    double literal; /* its value if it is a plain number, or NaN; a linear part does not count */
    double variables, hessian_entries;
    double nodes, height; /* with every definition written out */
    bool chooses;         /* it holds a minimum, a maximum or an `if` */
    bool fragile;         /* the AMPL library cannot be trusted with its second derivatives */
} vib_nl_shape;

/* A symbol in a function. */
typedef struct vib_nl_use {
    int symbol;
    int element_uses; /* of the widest nonlinear operation that starts with it; 0 for none */
    size_t end;       /* of its node in the code; 0 in a linear part */
} vib_nl_use;

typedef struct vib_nl_term {
    int variable;
    double coefficient;
} vib_nl_term;

/* A linear part plus an expression: a constraint's body, an objective or a defined variable. */
typedef struct vib_nl_function {
    vib_nl_term *terms; /* by ascending variable */
    int term_count;
    size_t code_start, code_length; /* the expression, in vib_nl_file.code; length 0 until read */
    int first_use, use_count;       /* the symbols in it, in vib_nl_file.uses */
    vib_nl_shape shape;             /* of the whole */
} vib_nl_function;

typedef struct vib_nl_constraint {
    vib_nl_function body;
    double lower, upper;
    int partner;       /* the variable that it complements, or -1 */
    int partner_sides; /* the partner's bounds that the condition names */
} vib_nl_constraint;

static inline bool vib_nl_is_equation(const vib_nl_constraint *c)
{
    return c->partner < 0 && c->lower == c->upper;
}

enum { VIB_NL_LOWER = 1, VIB_NL_UPPER = 2 };

/* From the .col and .row files. Either may be NULL. */
typedef struct vib_nl_names {
    const char **variables, **constraints;
} vib_nl_names;

/* For a message: name number i in quotes, or without `names` that number, from 1. */
typedef struct vib_nl_label {
    char text[64];
} vib_nl_label;

vib_nl_label vib_nl_label_of(const char *const *names, int i);

/* A symbol s is variable s if s < n, and otherwise definitions[s − n]. */
typedef struct vib_nl_file {
    int n;
    double *lower, *upper, *start;

    vib_nl_constraint *constraints;
    int constraint_count, complementarity_count;

    vib_nl_function objective;
    bool has_objective, maximise;

    vib_nl_function *definitions; /* each uses earlier ones only */
    int definition_count;

    vib_nl_names names;
    bool may_be_cut; /* the text ends in a number, with no line end */

    char *code; /* expressions in the binary .nl form, in this machine's byte order */
    size_t code_length;
    vib_nl_use *uses;
    int use_count;
} vib_nl_file;

/* Reads the bytes of a text or binary file, as vib_read_bytes gives them, into `arena`. */
bool vib_nl_read(vib_nl_file *file, vib_text *text, vib_arena *arena, vib_error *error);

/* sign·(function − level) */
typedef struct vib_nl_row {
    const vib_nl_function *function;
    double sign, level;
} vib_nl_row;

typedef struct vib_nl_rows {
    const vib_nl_file *file;
    vib_nl_row *row;
    int count;
} vib_nl_rows;

/* A search for the symbols that functions depend on, directly or through definitions. */
typedef struct vib_nl_search {
    bool *reached; /* by symbol */
    int *found;
    int count;
} vib_nl_search;

bool vib_nl_search_create(vib_nl_search *search, const vib_nl_file *file, vib_arena *arena);
void vib_nl_search_add(vib_nl_search *search, const vib_nl_file *file,
                       const vib_nl_function *function);
void vib_nl_search_reach(vib_nl_search *search, int symbol); /* that one alone */
void vib_nl_search_clear(vib_nl_search *search);

/* Adds every row. */
void vib_nl_search_rows(vib_nl_search *search, const vib_nl_rows *rows);

#endif
