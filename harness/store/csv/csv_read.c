/* Headers, cells by column, and numbers as spreadsheets write them. */
#include "harness/store/csv/csv.h"

#include "core/base/number.h"
#include "core/base/text_file.h"
#include "harness/store/csv/csv_records.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 16384, LONGEST_NUMBER = 64 };

struct vib_csv_reader {
    vib_records records;
    const char *name;
    char delimiter;
    const char **columns;
    int column_count;
    bool is_cased;
};

static const char delimiters[] = ",;\t|";

static int folded(char c)
{
    return c == ' ' ? '_' : (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool same_name(const char *text, size_t length, const char *name)
{
    size_t i = 0;
    while (i < length && name[i] && folded(text[i]) == folded(name[i])) {
        i++;
    }
    return i == length && !name[i];
}

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

static bool line_has_cell(const char *line, const char *end, const char *key)
{
    while (line < end) {
        const char *stop = line;
        while (stop < end && !is_one_of(*stop, delimiters)) {
            stop++;
        }
        const char *last = stop;
        while (line < last && is_one_of(*line, " \"")) {
            line++;
        }
        while (last > line && is_one_of(last[-1], " \"")) {
            last--;
        }
        if (key ? same_name(line, (size_t)(last - line), key) : last > line) {
            return true;
        }
        line = stop + (stop < end);
    }
    return false;
}

static char commonest_delimiter(const char *line, const char *end)
{
    int counts[sizeof delimiters] = {0};
    ptrdiff_t best = 0;
    bool quoted = false;
    for (; line < end; line++) {
        quoted ^= *line == '"';
        if (!quoted && is_one_of(*line, delimiters)) {
            const ptrdiff_t which = strchr(delimiters, *line) - delimiters;
            best = ++counts[which] > counts[best] ? which : best;
        }
    }
    return delimiters[best];
}

static bool find_header(vib_csv_reader *reader, const char *key, vib_error *error)
{
    vib_records *records = &reader->records;
    for (; records->next < records->end; vib_records_take_line(records)) {
        const char *line = records->next;
        const char *end = line;
        while (end < records->end && !is_one_of(*end, "\r\n")) {
            end++;
        }
        const bool remark = *line == '#' || (end - line >= 4 && memcmp(line, "sep=", 4) == 0);
        if (!remark && line_has_cell(line, end, key)) {
            reader->delimiter = commonest_delimiter(line, end);
            csv_set_delim(&records->parser, (unsigned char)reader->delimiter);
            return true;
        }
    }
    return key ? vib_fail(error, VIB_ERROR_INPUT, "%s: no header with a column '%s'", reader->name,
                          key)
               : vib_fail(error, VIB_ERROR_INPUT, "%s: has no header", reader->name);
}

static bool check_encoding(const vib_records *records, vib_error *error)
{
    unsigned seen = 0;
    int zeros = 0;
    for (size_t i = 0; i < records->length; i++) {
        seen |= (unsigned char)records->cells[i];
        zeros += !records->cells[i];
    }
    if (zeros > records->count) {
        return vib_fail(error, VIB_ERROR_INPUT, "not text: it holds a zero byte");
    }
    return seen < 0x80 || vib_first_line_not_utf8(records->cells, records->length) == 0 ||
           vib_fail(error, VIB_ERROR_INPUT, "not UTF-8; save the file as \"CSV UTF-8\"");
}

static bool check_width(const vib_csv_reader *reader, vib_error *error)
{
    const vib_records *records = &reader->records;
    int count = records->count;
    while (count > reader->column_count && !records->cells[records->offsets[count - 1]]) {
        count--;
    }
    if (reader->columns && count > reader->column_count) {
        return vib_fail(error, VIB_ERROR_INPUT, "%d cells under a header of %d%s", count,
                        reader->column_count,
                        reader->delimiter == ',' ? "; is a comma not in quotes?" : "");
    }
    return true;
}

vib_read vib_csv_next(vib_csv_reader *reader, vib_error *error)
{
    const vib_read read = vib_records_next(&reader->records, error);
    if (read == VIB_READ_FAILED ||
        (read == VIB_READ_ROW &&
         !(check_encoding(&reader->records, error) && check_width(reader, error)))) {
        vib_csv_fail_within(reader, -1, error);
        return VIB_READ_FAILED;
    }
    return read;
}

static bool add_column(vib_csv_reader *reader, const char *name, vib_error *error)
{
    const int twin = *name ? vib_csv_column(reader, name) : -1;
    if (twin >= 0 && (!reader->is_cased || strcmp(reader->columns[twin], name) == 0)) {
        vib_fail(error, VIB_ERROR_INPUT, "the column '%.200s' is there twice", name);
        return vib_csv_fail_within(reader, -1, error);
    }
    const char *kept = vib_format(reader->records.arena, "%s", name);
    reader->columns[reader->column_count++] = kept;
    return kept || vib_fail_memory(error);
}

static bool read_header(vib_csv_reader *reader, const char *key, vib_error *error)
{
    vib_records *records = &reader->records;
    if (!find_header(reader, key, error) || vib_csv_next(reader, error) == VIB_READ_FAILED) {
        return false;
    }
    if (records->count > MOST_COLUMNS) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: over %d columns", reader->name, MOST_COLUMNS);
    }
    reader->columns = vib_alloc(records->arena, records->count, sizeof *reader->columns);
    bool valid = reader->columns || vib_fail_memory(error);
    for (int i = 0; reader->columns && valid && i < records->count; i++) {
        valid = add_column(reader, vib_csv_text(reader, i), error);
    }
    return valid;
}

static vib_csv_reader *open_file(const char *path, const char *key, bool is_cased, vib_arena *arena,
                                 vib_error *error)
{
    vib_csv_reader *reader = vib_alloc(arena, 1, sizeof *reader);
    if (!reader || !path || !(reader->name = vib_format(arena, "%s", path))) {
        vib_fail_memory(error);
        return NULL;
    }
    reader->is_cased = is_cased;
    const bool opened = vib_records_open_file(&reader->records, path, arena, error);
    return opened && read_header(reader, key, error) ? reader : NULL;
}

vib_csv_reader *vib_csv_open(const char *path, const char *key, vib_arena *arena, vib_error *error)
{
    return open_file(path, key, false, arena, error);
}

vib_csv_reader *vib_csv_open_cased(const char *path, const char *key, vib_arena *arena,
                                   vib_error *error)
{
    return open_file(path, key, true, arena, error);
}

int vib_csv_column(const vib_csv_reader *reader, const char *name)
{
    for (int i = 0; i < reader->column_count; i++) {
        if (same_name(reader->columns[i], strlen(reader->columns[i]), name)) {
            return i;
        }
    }
    return -1;
}

bool vib_csv_require(const vib_csv_reader *reader, const char *name, int *column, vib_error *error)
{
    *column = vib_csv_column(reader, name);
    return *column >= 0 ||
           vib_fail(error, VIB_ERROR_INPUT, "%s: has no column '%s'", reader->name, name);
}

int vib_csv_column_count(const vib_csv_reader *reader)
{
    return reader->column_count;
}

const char *vib_csv_column_name(const vib_csv_reader *reader, int column)
{
    return reader->columns[column];
}

bool vib_csv_row_is_open(const vib_csv_reader *reader)
{
    return reader->records.open;
}

const char *vib_csv_text(const vib_csv_reader *reader, int column)
{
    if (column < 0 || column >= reader->records.count) {
        return "";
    }
    const char *text = reader->records.cells + reader->records.offsets[column];
    return text + (*text == '\'' && vib_looks_like_formula(text));
}

bool vib_csv_is_blank(const vib_csv_reader *reader, int column)
{
    static const char *const blanks[] = {"NA",   "<NA>", "N/A",     "#N/A", "NaN",
                                         "None", "null", "missing", NULL};
    const char *text = vib_csv_text(reader, column);
    bool blank = !*text;
    for (const char *const *word = blanks; !blank && *word && !isdigit((unsigned char)*text);
         word++) {
        blank = strcasecmp(text, *word) == 0;
    }
    return blank;
}

bool vib_csv_fail_within(const vib_csv_reader *reader, int column, vib_error *error)
{
    return vib_fail_within(error, "%s:%" PRId64 "%s%s", reader->name, reader->records.line,
                           column < 0 ? "" : ": ", column < 0 ? "" : reader->columns[column]);
}

/* Such as 1,234: one to three digits that do not start with 0, the mark, and three more. */
static bool may_group_thousands(const char *text, char mark)
{
    text += is_one_of(*text, "+-");
    const size_t head = strspn(text, "0123456789");
    return head >= 1 && head <= 3 && *text != '0' && text[head] == mark &&
           strspn(text + head + 1, "0123456789") == 3 && !text[head + 4];
}

static bool read_number(const vib_csv_reader *reader, int column, bool whole, double *value,
                        vib_error *error)
{
    const char *text = vib_csv_text(reader, column);
    char pointed[LONGEST_NUMBER];
    *value = NAN;
    if (vib_csv_is_blank(reader, column)) {
        return true;
    }
    /* Semicolons between cells are what says that the comma is the decimal mark. */
    if (((whole || reader->delimiter != ';') && may_group_thousands(text, ',')) ||
        (whole && may_group_thousands(text, '.'))) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "'%s' may have a thousands separator; save plain numbers", text);
    }
    const char *comma = strchr(text, ',');
    const bool rewrite = comma && strlen(text) < sizeof pointed;
    if (rewrite) {
        memcpy(pointed, text, strlen(text) + 1);
        pointed[comma - text] = '.';
    }
    return vib_read_real(rewrite ? pointed : text, value) ||
           vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not a number", text);
}

bool vib_csv_real(const vib_csv_reader *reader, int column, double *value, vib_error *error)
{
    return read_number(reader, column, false, value, error) ||
           vib_csv_fail_within(reader, column, error);
}

bool vib_csv_count(const vib_csv_reader *reader, int column, int64_t *value, vib_error *error)
{
    double real;
    if (!read_number(reader, column, true, &real, error)) {
        return vib_csv_fail_within(reader, column, error);
    }
    if (!isnan(real) && !(real >= 0 && real <= 0x1p53 && real == floor(real))) {
        vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not a count", vib_csv_text(reader, column));
        return vib_csv_fail_within(reader, column, error);
    }
    *value = isnan(real) ? -1 : (int64_t)real;
    return true;
}
