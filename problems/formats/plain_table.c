/* A matrix with a row on each line, as NumPy, MATLAB, R, pandas and spreadsheets save it. */
#include "problems/formats/matrix_file.h"

#include "core/base/number.h"
#include "core/base/split.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct table {
    char separator;  /* ' ' for any run of blanks; 0 before the first row of numbers */
    bool has_labels; /* each row starts with its name */
    vib_file_matrix *matrix;
    vib_arena *arena;
    vib_error *error;
} table;

/* Only a spreadsheet's tabs can enclose an empty cell, and it writes no spaces beside them. */
static char separator_of(const char *line)
{
    if (strchr(line, ';')) {
        return ';';
    }
    if (strchr(line, '\t') && !strstr(line, ",\t") && !strchr(line, ' ')) {
        return '\t';
    }
    return strchr(line, ',') ? ',' : ' ';
}

/* Without its blanks and quotes. */
static char *next_cell(char **rest, char separator)
{
    *rest += separator == ' ' ? strspn(*rest, " \t") : 0;
    char *cell = strsep(rest, separator == ' ' ? " \t" : (char[]){separator, '\0'});
    return vib_trim(cell, " \t\"");
}

/* What stands where a number is missing, or is one in digits that we do not read. */
static bool stands_for_number(const char *cell)
{
    static const char *const words[] = {"NA", "N/A", "<NA>", "null", "None", "missing", "-", "?"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strcasecmp(cell, words[k]) == 0) {
            return true;
        }
    }
    return strncmp(cell, "０", 2) == 0 && (unsigned char)cell[2] - 0x90U < 10; /* U+FF10 to FF19 */
}

/* A heading has no number, unless it starts with the empty cell above the names of the rows. */
static bool is_heading(table *t, const char *line)
{
    const char separator = separator_of(line);
    char *copy = vib_format(t->arena, "%s", line);
    bool heading = copy != NULL;
    t->has_labels = false;
    for (char *rest = copy; heading && !t->has_labels && rest;) {
        const bool first = rest == copy;
        char *cell = next_cell(&rest, separator);
        double value;
        t->has_labels = first && !*cell && rest;
        heading = !vib_read_real(cell, &value) && *cell != '#' && !stands_for_number(cell) &&
                  ((isascii(*cell) && isalpha(*cell)) || !strpbrk(cell, "0123456789"));
    }
    vib_release(t->arena, copy);
    return heading;
}

static bool read_row(table *t, char *rest)
{
    vib_file_matrix *matrix = t->matrix;
    int count = 0;
    if (t->has_labels) {
        next_cell(&rest, t->separator);
    }
    for (; rest; count++) {
        char *cell = next_cell(&rest, t->separator);
        double value;
        if (!*cell) {
            return vib_fail(t->error, VIB_ERROR_INPUT, "column %d is empty: write 0", count + 1);
        }
        if (!vib_matrix_value(cell, &value, t->error)) {
            return false;
        }
        if (value != 0 &&
            !vib_triplets_add(&matrix->entries, matrix->rows, count, value, t->arena)) {
            return vib_fail_memory(t->error);
        }
    }
    matrix->cols = matrix->rows++ == 0 ? count : matrix->cols;
    return count == matrix->cols ||
           vib_fail(t->error, VIB_ERROR_INPUT, "this row has %d number%s, and the first has %d",
                    count, count == 1 ? "" : "s", matrix->cols);
}

/* A spreadsheet's #N/A, #DIV/0! and the like are no comments. */
static void drop_comment(char *line)
{
    char *mark = line + strcspn(line, "%#");
    const char *end = *mark ? mark + 1 + strspn(mark + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : mark;
    const bool is_cell = strncmp(mark, "#N/A", strlen("#N/A")) == 0 || *end == '!' || *end == '?';
    if (!is_cell && (mark == line || isblank((unsigned char)mark[-1]))) {
        *mark = '\0';
    }
}

static bool read_line(table *t, char *line)
{
    if (strncmp(line, "# type: ", strlen("# type: ")) == 0 &&
        (strstr(line, "sparse") || strstr(line, "diagonal") || strstr(line, "range"))) {
        return vib_fail(t->error, VIB_ERROR_INPUT,
                        "Octave's compact forms are not read: save full(M)");
    }
    drop_comment(line);
    if (!*vib_trim(line, " \t,;")) {
        return true;
    }
    if (!t->separator) {
        /* After the heading of the labels, a row starts with a name. */
        if (!t->has_labels && is_heading(t, line)) {
            t->matrix->has_heading = true;
            return true;
        }
        t->separator = separator_of(line);
    }
    return read_row(t, line);
}

bool vib_plain_table_parse(vib_file_matrix *matrix, char *text, int *line, vib_arena *arena,
                           vib_error *error)
{
    table t = {.matrix = matrix, .arena = arena, .error = error};
    while (text && (*text || *line == 0)) {
        ++*line;
        if (!read_line(&t, strsep(&text, "\n"))) {
            return false;
        }
    }
    return matrix->cols > 0 ||
           vib_fail(
               error, VIB_ERROR_INPUT,
               "found no numbers: expected a row of them on each line, or a Matrix Market file");
}
