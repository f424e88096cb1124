/* The segments that follow the header of an .nl file. */
#include "problems/formats/nl/reader.h"
#include "problems/formats/nl/shape.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_terms(const void *a, const void *b)
{
    return ((const vib_nl_term *)a)->variable - ((const vib_nl_term *)b)->variable;
}

/* Only a definition's terms may name other definitions. */
static bool read_terms(vib_nl_reader *reader, vib_nl_function *function, int count, bool defining)
{
    vib_nl_scanner *scanner = &reader->scanner;
    if (function->terms) {
        return vib_nl_fault(scanner, "this linear part is given twice");
    }
    function->terms = vib_alloc(reader->arena, count, sizeof *function->terms);
    if (!function->terms) {
        return vib_nl_out_of_memory(reader);
    }
    function->term_count = count;
    for (int k = 0; k < count && vib_nl_end_line(scanner); k++) {
        vib_nl_begin_line(scanner);
        function->terms[k].variable =
            defining ? vib_nl_read_symbol(reader)
                     : vib_nl_int(scanner, "a variable's number", 0, reader->file->n - 1);
        function->terms[k].coefficient = vib_nl_real(scanner);
    }
    qsort(function->terms, (size_t)count, sizeof *function->terms, compare_terms);
    for (int k = 1; k < count; k++) {
        if (function->terms[k].variable == function->terms[k - 1].variable) {
            return vib_nl_fault(scanner, "a linear part lists a variable twice");
        }
    }
    return !scanner->failed;
}

/* These two give NULL after a fault. */
static vib_nl_function *which_constraint(vib_nl_reader *reader)
{
    vib_nl_file *file = reader->file;
    const int i =
        vib_nl_int(&reader->scanner, "a constraint's number", 0, file->constraint_count - 1);
    return reader->scanner.failed ? NULL : &file->constraints[i].body;
}

static vib_nl_function *which_objective(vib_nl_reader *reader)
{
    vib_nl_int(&reader->scanner, "an objective's number", 0, reader->file->has_objective ? 0 : -1);
    return reader->scanner.failed ? NULL : &reader->file->objective;
}

static bool read_body(vib_nl_reader *reader)
{
    vib_nl_function *body = which_constraint(reader);
    return body && vib_nl_read_expression(reader, body);
}

static bool read_objective(vib_nl_reader *reader)
{
    vib_nl_function *objective = which_objective(reader);
    reader->file->maximise = vib_nl_int(&reader->scanner, "an objective's sense", 0, 1) == 1;
    return objective && vib_nl_read_expression(reader, objective);
}

static bool read_linear_part(vib_nl_reader *reader, vib_nl_function *function)
{
    const int count = vib_nl_int(&reader->scanner, "a count of terms", 0, reader->file->n);
    return function && read_terms(reader, function, count, false) &&
           vib_nl_end_line(&reader->scanner);
}

/* Definitions are numbered anew in the order they come, which is the order to evaluate them in. */
static bool read_definition(vib_nl_reader *reader)
{
    vib_nl_scanner *scanner = &reader->scanner;
    vib_nl_file *file = reader->file;
    const int symbol_count = file->n + reader->definition_count;
    const int number =
        vib_nl_int(scanner, "a defined variable's number", file->n, symbol_count - 1);
    const int count = vib_nl_int(scanner, "a count of terms", 0, symbol_count);
    vib_nl_int(scanner, "a defined variable's user", 0, INT_MAX);
    if (scanner->failed || reader->symbols[number - file->n] != 0) {
        return vib_nl_fault(scanner, "v%d is defined twice", number);
    }
    vib_nl_function *definition = &file->definitions[file->definition_count];
    const int first_use = file->use_count;
    if (!read_terms(reader, definition, count, true) ||
        !vib_nl_read_expression(reader, definition)) {
        return false;
    }
    definition->first_use = first_use;
    definition->use_count = file->use_count - first_use;
    vib_nl_complete_shape(file, definition);
    reader->symbols[number - file->n] = file->n + file->definition_count++;
    return true;
}

static void read_interval(vib_nl_scanner *scanner, char kind, double *lower, double *upper)
{
    enum { BOTH = '0', AT_MOST, AT_LEAST, FREE, EQUAL };
    if (kind < BOTH || kind > EQUAL) {
        vib_nl_fault(scanner, "expected a kind of bound, from 0 to 4");
    }
    *lower = -(double)INFINITY;
    *upper = INFINITY;
    if (kind == BOTH || kind == AT_LEAST) {
        *lower = vib_nl_bound(scanner);
    }
    if (kind == BOTH || kind == AT_MOST) {
        *upper = vib_nl_bound(scanner);
    }
    if (kind == EQUAL) {
        *lower = *upper = vib_nl_real(scanner);
    }
}

/* In text a blank must follow, or "21" would read as "2 1". */
static char read_kind(vib_nl_scanner *scanner)
{
    const char kind = vib_nl_key(scanner);
    const char *after = scanner->at;
    if (vib_nl_line_has_more(scanner) && scanner->at == after) {
        vib_nl_fault(scanner, "expected a kind of bound, from 0 to 4");
    }
    return kind;
}

static bool first_time(vib_nl_scanner *scanner, bool *seen)
{
    const bool again = *seen;
    *seen = true;
    return !again || vib_nl_fault(scanner, "this segment is given twice");
}

static bool read_bounds(vib_nl_reader *reader)
{
    vib_nl_scanner *scanner = &reader->scanner;
    vib_nl_file *file = reader->file;
    first_time(scanner, &reader->has_bounds);
    for (int i = 0; vib_nl_end_line(scanner) && i < file->n; i++) {
        read_interval(scanner, read_kind(scanner), &file->lower[i], &file->upper[i]);
    }
    return !scanner->failed;
}

static bool read_ranges(vib_nl_reader *reader)
{
    enum { COMPLEMENTS = '5' };
    vib_nl_scanner *scanner = &reader->scanner;
    vib_nl_file *file = reader->file;
    first_time(scanner, &reader->has_ranges);
    for (int i = 0; vib_nl_end_line(scanner) && i < file->constraint_count; i++) {
        vib_nl_constraint *row = &file->constraints[i];
        const char kind = read_kind(scanner);
        if (kind == COMPLEMENTS) {
            row->partner_sides = vib_nl_int(scanner, "the kind of complementarity", 0, 3);
            row->partner = vib_nl_int(scanner, "the complementing variable", 1, file->n) - 1;
            file->complementarity_count++;
        } else {
            row->partner = -1;
            read_interval(scanner, kind, &row->lower, &row->upper);
        }
    }
    return !scanner->failed;
}

/* Reads `count` lines of an index below `size` and a value, kept if `values` is not NULL. */
static bool read_values(vib_nl_scanner *scanner, int count, int size, char key, double *values)
{
    for (int k = 0; vib_nl_end_line(scanner) && k < count; k++) {
        vib_nl_begin_line(scanner);
        const int i = vib_nl_int(scanner, "an index", 0, size - 1);
        if (values) {
            values[i] = vib_nl_real(scanner);
        } else {
            (void)(key == 'n' ? vib_nl_bound(scanner) : vib_nl_constant(scanner, key));
        }
    }
    return !scanner->failed;
}

static bool read_guess(vib_nl_scanner *scanner, int size, double *values)
{
    return read_values(scanner, vib_nl_int(scanner, "a count of values", 0, size), size, 'n',
                       values);
}

/* Suffixes are hints to a solver, but for those that declare special ordered sets. */
static bool read_suffix(vib_nl_scanner *scanner)
{
    enum { REAL_VALUED = 4 };
    const int kind = vib_nl_int(scanner, "a suffix's kind", 0, 7);
    const int count = vib_nl_int(scanner, "a count of values", 0, INT_MAX);
    char name[VIB_NL_WORD_SIZE];
    vib_nl_word(scanner, name);
    if (count > 0 && (strcmp(name, "sosno") == 0 || strcmp(name, "sos") == 0)) {
        return vib_nl_fault(scanner,
                            "special ordered sets (suffix %s) are not supported: state them as "
                            "complementarity conditions, or remove them",
                            name);
    }
    return read_values(scanner, count, INT_MAX, kind & REAL_VALUED || !scanner->binary ? 'n' : 'l',
                       NULL);
}

static bool read_column_ends(vib_nl_reader *reader)
{
    vib_nl_scanner *scanner = &reader->scanner;
    const int count = reader->file->n - 1;
    vib_nl_int(scanner, "the count of columns", count, count);
    if (reader->column_ends) {
        return vib_nl_fault(scanner, "this segment is given twice");
    }
    reader->column_ends = vib_alloc_ints(reader->arena, count);
    if (!reader->column_ends) {
        return vib_nl_out_of_memory(reader);
    }
    for (int j = 0; vib_nl_end_line(scanner) && j < count; j++) {
        vib_nl_begin_line(scanner);
        reader->column_ends[j] = vib_nl_int(scanner, "a column's end", 0, reader->jacobian_entries);
    }
    return !scanner->failed;
}

static bool refuse_import(vib_nl_scanner *scanner)
{
    for (int field = 0; field < 3; field++) {
        vib_nl_int(scanner, "a field of an imported function", INT_MIN, INT_MAX);
    }
    char name[VIB_NL_WORD_SIZE];
    vib_nl_word(scanner, name);
    return vib_nl_fault(
        scanner, "the imported function '%s' is not supported: write it as an expression", name);
}

bool vib_nl_read_segment(vib_nl_reader *reader)
{
    vib_nl_scanner *scanner = &reader->scanner;
    switch (vib_nl_key(scanner)) {
    case 'C':
        return read_body(reader);
    case 'O':
        return read_objective(reader);
    case 'V':
        return read_definition(reader);
    case 'J':
        return read_linear_part(reader, which_constraint(reader));
    case 'G':
        return read_linear_part(reader, which_objective(reader));
    case 'b':
        return read_bounds(reader);
    case 'r':
        return read_ranges(reader);
    case 'k':
        return read_column_ends(reader);
    case 'x':
        return read_guess(scanner, reader->file->n, reader->file->start);
    case 'd':
        return read_guess(scanner, reader->file->constraint_count, NULL);
    case 'S':
        return read_suffix(scanner);
    case 'F':
        return refuse_import(scanner);
    default:
        return vib_nl_fault(scanner, "expected the start of a segment");
    }
}
