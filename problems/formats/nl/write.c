/* Writes the file that the AMPL library is given: checked expressions under a true header. */
#include "problems/formats/nl/library.h"

typedef struct writer {
    FILE *stream;
    const vib_nl_file *file;
    bool expands; /* writes definitions out where they are used */
} writer;

enum { SYMBOL_NODE_SIZE = 1 + sizeof(int) };

static void put_int(FILE *stream, int value)
{
    (void)fwrite(&value, sizeof value, 1, stream);
}

static void put_real(FILE *stream, double value)
{
    (void)fwrite(&value, sizeof value, 1, stream);
}

static void put_key(FILE *stream, char key, int value)
{
    (void)fputc(key, stream);
    put_int(stream, value);
}

/* Only their pattern: the map sums the linear parts itself. */
static void put_terms(FILE *stream, const vib_nl_function *function)
{
    for (int k = 0; k < function->term_count; k++) {
        put_int(stream, function->terms[k].variable);
        put_real(stream, 0);
    }
}

static void put_constant(FILE *stream, double value)
{
    (void)fputc('n', stream);
    put_real(stream, value);
}

static void put_factor(FILE *stream, double factor)
{
    put_key(stream, 'o', VIB_NL_TIMES);
    put_constant(stream, factor);
}

static void put_definition(const writer *w, const vib_nl_function *definition);

static void put_symbol(const writer *w, int symbol)
{
    if (w->expands && symbol >= w->file->n) {
        put_definition(w, &w->file->definitions[symbol - w->file->n]);
    } else {
        put_key(w->stream, 'v', symbol);
    }
}

static void put_expression(const writer *w, const vib_nl_function *function)
{
    const char *code = w->file->code;
    size_t at = function->code_start;
    /* The first-order reader takes the derivative of a lone variable to be 0, and can corrupt
     * memory at a choice that comes before any derivative. A leading 0·v0 prevents both. */
    if (!w->expands && (code[at] == 'v' || function->shape.chooses)) {
        put_key(w->stream, 'o', VIB_NL_PLUS);
        put_factor(w->stream, 0);
        put_key(w->stream, 'v', 0);
    }
    for (int k = 0; k < function->use_count; k++) {
        const vib_nl_use *use = &w->file->uses[function->first_use + k];
        if (use->end > 0) {
            (void)fwrite(code + at, 1, use->end - SYMBOL_NODE_SIZE - at, w->stream);
            put_symbol(w, use->symbol);
            at = use->end;
        }
    }
    (void)fwrite(code + at, 1, function->code_start + function->code_length - at, w->stream);
}

/* The linear part joins the expression: the library does not differentiate through a definition
 * that it finds in another's linear part. */
static void put_definition(const writer *w, const vib_nl_function *definition)
{
    if (definition->term_count == 1) {
        put_key(w->stream, 'o', VIB_NL_PLUS);
    } else if (definition->term_count > 1) {
        put_key(w->stream, 'o', VIB_NL_SUM);
        put_int(w->stream, definition->term_count + 1);
    }
    for (int k = 0; k < definition->term_count; k++) {
        put_factor(w->stream, definition->terms[k].coefficient);
        put_symbol(w, definition->terms[k].variable);
    }
    put_expression(w, definition);
}

/* Any row and any variable may be nonlinear, and any definition shared. */
static void put_header(FILE *stream, const vib_nl_rows *rows, int definition_count)
{
    const int n = rows->file->n;
    long long entries = 0;
    for (int i = 0; i < rows->count; i++) {
        entries += rows->row[i].function->term_count;
    }
    (void)fprintf(stream,
                  "b3 1 1 0\n%d %d 0 0 0\n%d 0\n0 0\n%d 0 0\n0 0 0 0\n0 0 0 0 0\n%lld 0\n0 0\n"
                  "0 %d 0 0 0\n",
                  n, rows->count, rows->count, n, entries, definition_count);
}

/* Those that the rows do not need become 0, since they might be undefined where the rows are not.
 */
static void put_definitions(const writer *w, const bool *needed)
{
    FILE *stream = w->stream;
    const vib_nl_file *file = w->file;
    for (int symbol = file->n; symbol < file->n + file->definition_count; symbol++) {
        put_key(stream, 'V', symbol);
        put_int(stream, 0);
        put_int(stream, 0);
        if (needed[symbol]) {
            put_definition(w, &file->definitions[symbol - file->n]);
        } else {
            put_constant(stream, 0);
        }
    }
}

static void put_free_bounds(FILE *stream, char key, int count)
{
    (void)fputc(key, stream);
    for (int i = 0; i < count; i++) {
        (void)fputc('3', stream);
    }
}

static void put_linear_parts(FILE *stream, const vib_nl_rows *rows, int *column_counts)
{
    for (const vib_nl_row *row = rows->row; row < rows->row + rows->count; row++) {
        for (int k = 0; k < row->function->term_count; k++) {
            column_counts[row->function->terms[k].variable]++;
        }
    }
    put_key(stream, 'k', rows->file->n - 1);
    for (int j = 0, end = 0; j < rows->file->n - 1; j++) {
        end += column_counts[j];
        put_int(stream, end);
    }
    for (int i = 0; i < rows->count; i++) {
        const vib_nl_function *function = rows->row[i].function;
        if (function->term_count > 0) {
            put_key(stream, 'J', i);
            put_int(stream, function->term_count);
            put_terms(stream, function);
        }
    }
}

bool vib_nl_write(const vib_nl_rows *rows, bool expand, FILE *stream, vib_arena *arena)
{
    const writer w = {stream, rows->file, expand};
    vib_nl_search search;
    int *column_counts = vib_alloc_ints(arena, w.file->n);
    if (!column_counts || !vib_nl_search_create(&search, w.file, arena)) {
        return false;
    }
    put_header(stream, rows, expand ? 0 : w.file->definition_count);
    if (!expand) {
        vib_nl_search_rows(&search, rows);
        put_definitions(&w, search.reached);
    }
    for (int i = 0; i < rows->count; i++) {
        put_key(stream, 'C', i);
        put_expression(&w, rows->row[i].function);
    }
    put_free_bounds(stream, 'r', rows->count);
    put_free_bounds(stream, 'b', w.file->n);
    put_linear_parts(stream, rows, column_counts);
    vib_release(arena, column_counts);
    vib_release(arena, search.reached);
    vib_release(arena, search.found);
    return true;
}
