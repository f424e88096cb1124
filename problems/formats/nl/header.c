/* The header of an .nl file: ten lines of counts, in text even where the rest is binary. */
#include "problems/formats/nl/reader.h"

#include "core/model/model.h"

#include <ctype.h>
#include <limits.h>

enum { MOST_COUNTS = 6 };

typedef struct counts {
    int at[MOST_COUNTS]; /* 0 for those that an older writer leaves out */
    double sum;
} counts;

static counts read_counts(vib_nl_scanner *scanner, int required)
{
    counts line = {0};
    vib_nl_begin_line(scanner);
    for (int k = 0; k < required || (k < MOST_COUNTS && vib_nl_line_has_more(scanner)); k++) {
        line.at[k] = vib_nl_int(scanner, "a count in the header", k < required ? 0 : -1, INT_MAX);
        line.sum += line.at[k] > 0 ? line.at[k] : 0;
    }
    vib_nl_end_line(scanner);
    return line;
}

/* Whether the file says that it is binary. */
static bool read_first_line(vib_nl_scanner *scanner)
{
    const int format = tolower((unsigned char)vib_nl_key(scanner));
    const bool has_options = vib_nl_line_has_more(scanner);
    if ((format != 'g' && format != 'b') ||
        (has_options && !isdigit((unsigned char)*scanner->at))) {
        vib_nl_fault(scanner, "not an .nl file: it must start with g (text) or b (binary) and "
                              "a number");
    }
    vib_nl_skip_fields(scanner);
    vib_nl_end_line(scanner);
    return format == 'b';
}

static bool is_swapped(vib_nl_scanner *scanner, int arithmetic)
{
    enum { UNSTATED, LITTLE_ENDIAN_IEEE, BIG_ENDIAN_IEEE };
    if (arithmetic < UNSTATED || arithmetic > BIG_ENDIAN_IEEE) {
        return vib_nl_fault(scanner, "unknown kind of binary arithmetic, %d", arithmetic);
    }
    return arithmetic ==
           (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? BIG_ENDIAN_IEEE : LITTLE_ENDIAN_IEEE);
}

static bool refuse_unsupported(const counts *sizes, const counts *discrete, vib_error *error)
{
    if (discrete->sum > 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "integer variables are not supported, and the model has %.0f: fix them, or "
                        "make them continuous",
                        discrete->sum);
    }
    if (sizes->at[5] > 0) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "logical constraints are not supported, and the model has %d: state them "
                        "as complementarity conditions, or remove them",
                        sizes->at[5]);
    }
    if (sizes->at[2] > 1) {
        return vib_fail(error, VIB_ERROR_INPUT, "the model has %d objectives: keep one",
                        sizes->at[2]);
    }
    return sizes->at[0] > 0 ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "the model has no variables: leave one unfixed, and use it in a constraint");
}

/* Every item takes a byte at least, so a damaged count cannot ask for much memory. */
static bool check_room(const vib_nl_scanner *scanner, double items, double entries)
{
    if (items + entries > (double)(scanner->end - scanner->at)) {
        return vib_fail(scanner->error, VIB_ERROR_INPUT,
                        "the file is truncated: it is too short for the sizes in its header");
    }
    return vib_check_size(items, entries, scanner->error);
}

static bool allocate(vib_nl_reader *reader)
{
    vib_nl_file *file = reader->file;
    vib_arena *arena = reader->arena;
    file->lower = vib_alloc_reals(arena, file->n);
    file->upper = vib_alloc_reals(arena, file->n);
    file->start = vib_alloc_reals(arena, file->n);
    file->constraints = vib_alloc(arena, file->constraint_count, sizeof *file->constraints);
    file->definitions = vib_alloc(arena, reader->definition_count, sizeof *file->definitions);
    reader->symbols = vib_alloc_ints(arena, reader->definition_count);
    return !vib_arena_failed(arena) || vib_nl_out_of_memory(reader);
}

bool vib_nl_read_header(vib_nl_reader *reader)
{
    vib_nl_scanner *scanner = &reader->scanner;
    const bool binary = read_first_line(scanner);
    const counts sizes = read_counts(scanner, 3); /* variables, constraints, objectives */
    /* Three lines on what is nonlinear, which the expressions themselves tell more reliably. */
    for (int line = 0; line < 3; line++) {
        read_counts(scanner, 2);
    }
    const counts options = read_counts(scanner, 2); /* arcs, imported functions, arithmetic */
    const counts discrete = read_counts(scanner, 2);
    const counts entries = read_counts(scanner, 2); /* of the Jacobian and of the gradient */
    read_counts(scanner, 2);                        /* the longest names */
    const counts defined = read_counts(scanner, 5);
    scanner->swapped = binary && is_swapped(scanner, options.at[2]);
    scanner->binary = binary;
    if (scanner->failed || !refuse_unsupported(&sizes, &discrete, scanner->error) ||
        !check_room(scanner, defined.sum + sizes.at[0] + sizes.at[1], entries.sum)) {
        return false;
    }
    reader->file->n = sizes.at[0];
    reader->file->constraint_count = sizes.at[1];
    reader->file->has_objective = sizes.at[2] == 1;
    reader->definition_count = (int)defined.sum;
    reader->jacobian_entries = entries.at[0];
    reader->gradient_entries = entries.at[1];
    return allocate(reader);
}
