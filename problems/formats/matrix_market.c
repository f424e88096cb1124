/* CHOLMOD has a reader too, but it guesses at what it does not recognise, turns an infinity into
 * 1e308, follows the locale and names no line. */
#include "problems/formats/matrix_file.h"

#include "core/base/number.h"
#include "core/base/split.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_FIELDS = 5 };

typedef enum symmetry { GENERAL, SYMMETRIC, SKEW } symmetry;

typedef struct parser {
    char *rest; /* NULL after the last line */
    int line;
    char *fields[MOST_FIELDS];
    int field_count; /* may exceed MOST_FIELDS */

    bool coordinate, pattern;
    bool one_index;      /* a vector whose sizes and entries name no column */
    bool lists_diagonal; /* as an array */
    symmetry symmetry;
    bool has_lower, has_upper; /* triangles seen so far */

    vib_file_matrix *matrix;
    vib_arena *arena;
    vib_error *error;
} parser;

/* Moves to the next line that has fields. False at the end. */
static bool next_line(parser *p, bool skip_comments)
{
    while (p->rest) {
        p->line++;
        p->field_count = vib_split_fields(strsep(&p->rest, "\n"), " \t", p->fields, MOST_FIELDS);
        if (p->field_count > 0 && !(skip_comments && p->fields[0][0] == '%')) {
            return true;
        }
    }
    return false;
}

static bool is(const char *field, const char *word)
{
    return strcasecmp(field, word) == 0;
}

static bool unsupported(const parser *p, const char *field, const char *choices)
{
    return vib_fail(p->error, VIB_ERROR_INPUT, "'%s' is not supported: expected %s", field,
                    choices);
}

static bool read_banner(parser *p)
{
    if (!next_line(p, false) || p->field_count != MOST_FIELDS ||
        !is(p->fields[0] + strspn(p->fields[0], "%"), "MatrixMarket") ||
        !(is(p->fields[1], "matrix") || is(p->fields[1], "mtx") || is(p->fields[1], "vector"))) {
        return vib_fail(p->error, VIB_ERROR_INPUT,
                        "not a Matrix Market file: it must start with a line like "
                        "'%%%%MatrixMarket matrix coordinate real general'");
    }
    p->one_index = is(p->fields[1], "vector");
    const char *layout = p->fields[2];
    const char *kind = p->fields[3];
    const char *shape = p->fields[4];
    p->coordinate = is(layout, "coordinate");
    p->pattern = p->coordinate && is(kind, "pattern");
    p->symmetry = is(shape, "general") ? GENERAL : is(shape, "skew-symmetric") ? SKEW : SYMMETRIC;
    if (!p->coordinate && !is(layout, "array")) {
        return unsupported(p, layout, "coordinate or array");
    }
    if (!p->pattern && !is(kind, "real") && !is(kind, "double") && !is(kind, "integer") &&
        !is(kind, "unsigned-integer")) {
        return unsupported(p, kind, "real or integer");
    }
    return p->symmetry != SYMMETRIC || is(shape, "symmetric") || is(shape, "hermitian") ||
           unsupported(p, shape, "general, symmetric or skew-symmetric");
}

static bool expect_fields(const parser *p, int count, const char *what)
{
    return p->field_count == count ||
           vib_fail(p->error, VIB_ERROR_INPUT, "expected %s, but the line has %d field%s", what,
                    p->field_count, p->field_count == 1 ? "" : "s");
}

/* The lines that are left, without comments. */
static int64_t count_lines(const char *text)
{
    int64_t count = 0;
    for (; text; text = strchr(text, '\n')) {
        text += strspn(text, " \t\n");
        count += *text && *text != '%';
    }
    return count;
}

/* `count` receives the number of lines that follow. */
static bool read_sizes(parser *p, int64_t *count)
{
    vib_file_matrix *matrix = p->matrix;
    int listed = 0;
    if (!next_line(p, true)) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "the file is truncated: it has no sizes");
    }
    p->one_index &= p->field_count == 1 + p->coordinate;
    matrix->cols = 1;
    if (!expect_fields(p, 2 + p->coordinate - p->one_index,
                       p->coordinate ? "rows, columns and entries" : "rows and columns") ||
        !vib_parse_int(p->fields[0], "[1,inf)", &matrix->rows, p->error) ||
        (!p->one_index && !vib_parse_int(p->fields[1], "[1,inf)", &matrix->cols, p->error)) ||
        (p->coordinate &&
         !vib_parse_int(p->fields[p->field_count - 1], "[0,inf)", &listed, p->error))) {
        return false;
    }
    /* The format leaves out a skew matrix's diagonal, but MATLAB's writer lists it. */
    const int64_t rows = matrix->rows;
    const int64_t below = rows * (rows - 1) / 2;
    p->lists_diagonal = p->symmetry != SKEW || (!p->coordinate && count_lines(p->rest) > below);
    const int64_t triangle = below + (p->lists_diagonal ? rows : 0);
    *count = p->coordinate ? listed : p->symmetry == GENERAL ? rows * matrix->cols : triangle;
    return p->symmetry == GENERAL || matrix->rows == matrix->cols ||
           vib_fail(p->error, VIB_ERROR_INPUT, "a symmetric matrix cannot be %d by %d",
                    matrix->rows, matrix->cols);
}

static bool read_index(const parser *p, const char *field, const char *what, int size, int *index)
{
    double value;
    if (!vib_read_real(field, &value) || !(value >= 1 && value <= size) || value != floor(value)) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "%s '%s' is not a whole number from 1 to %d",
                        what, field, size);
    }
    *index = (int)value - 1;
    return true;
}

static bool add_entry(parser *p, int row, int col, double value)
{
    if (value == 0) {
        return true;
    }
    p->has_lower |= row > col;
    p->has_upper |= row < col;
    if (p->symmetry != GENERAL && p->has_lower && p->has_upper) {
        return vib_fail(p->error, VIB_ERROR_INPUT,
                        "a symmetric file lists one triangle, and this has entries in both: "
                        "call it general");
    }
    if (p->symmetry == SKEW && row == col) {
        return vib_fail(p->error, VIB_ERROR_INPUT,
                        "a skew-symmetric matrix has no diagonal other than 0");
    }
    vib_triplets *entries = &p->matrix->entries;
    return (vib_triplets_add(entries, row, col, value, p->arena) &&
            (p->symmetry == GENERAL || row == col ||
             vib_triplets_add(entries, col, row, p->symmetry == SKEW ? -value : value,
                              p->arena))) ||
           vib_fail_memory(p->error);
}

static bool read_coordinate_entry(parser *p)
{
    int row = 0;
    int col = 0;
    double value = 1;
    const int indices = 2 - p->one_index;
    static const char *const layouts[2][2] = {{"a row, a column and a value", "a row and a column"},
                                              {"a row and a value", "a row"}};
    return expect_fields(p, indices + !p->pattern, layouts[p->one_index][p->pattern]) &&
           read_index(p, p->fields[0], "row", p->matrix->rows, &row) &&
           (p->one_index || read_index(p, p->fields[1], "column", p->matrix->cols, &col)) &&
           (p->pattern || vib_matrix_value(p->fields[indices], &value, p->error)) &&
           add_entry(p, row, col, value);
}

static int first_row(const parser *p, int col)
{
    return p->symmetry == GENERAL ? 0 : col + !p->lists_diagonal;
}

/* An array goes down its columns; (row, col) moves on to the next place. */
static bool read_array_entry(parser *p, int *row, int *col)
{
    double value;
    if (!expect_fields(p, 1, "one value") || !vib_matrix_value(p->fields[0], &value, p->error) ||
        !add_entry(p, *row, *col, value)) {
        return false;
    }
    if (++*row == p->matrix->rows) {
        *row = first_row(p, ++*col);
    }
    return true;
}

static bool read_entries(parser *p, int64_t count)
{
    int row = first_row(p, 0);
    int col = 0;
    for (int64_t k = 0; k < count; k++) {
        if (!next_line(p, true)) {
            return vib_fail(p->error, VIB_ERROR_INPUT,
                            "the file is truncated: it has %lld of its %lld entries", (long long)k,
                            (long long)count);
        }
        if (!(p->coordinate ? read_coordinate_entry(p) : read_array_entry(p, &row, &col))) {
            return false;
        }
    }
    return !next_line(p, true) ||
           vib_fail(p->error, VIB_ERROR_INPUT, "more than the %lld entries that the sizes promise",
                    (long long)count);
}

bool vib_market_parse(vib_file_matrix *matrix, char *text, int *line, vib_arena *arena,
                      vib_error *error)
{
    parser p = {.rest = text, .matrix = matrix, .arena = arena, .error = error};
    int64_t count = 0;
    const bool read = read_banner(&p) && read_sizes(&p, &count) && read_entries(&p, count);
    *line = p.line;
    return read;
}
