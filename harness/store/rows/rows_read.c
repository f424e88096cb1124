#include "harness/store/manifest/manifest.h"
#include "harness/store/rows/named.h"
#include "harness/store/rows/row_columns.h"

#include <limits.h>
#include <math.h>
#include <string.h>

struct vib_row_reader {
    vib_csv_reader *csv;
    vib_row_column columns[VIB_MOST_ROW_COLUMNS];
    int places[VIB_MOST_ROW_COLUMNS];
    int count;
    int fingerprint; /* its place */
    const char *
        *others; /* per place: the name of the quantity there, unless it is built in; or NULL */
    bool has_start, is_reused;
};

static vib_row_reader *open_columns(const char *path, vib_arena *arena, vib_error *error)
{
    vib_row_reader *reader = vib_alloc(arena, 1, sizeof *reader);
    if (!reader) {
        vib_fail_memory(error);
        return NULL;
    }
    /* With no such column, the first line will do to say what else is missing. */
    reader->csv = vib_csv_open_cased(path, "algorithm", arena, error);
    if (!reader->csv && !vib_arena_failed(arena)) {
        reader->csv = vib_csv_open(path, NULL, arena, NULL);
    }
    if (!reader->csv) {
        return NULL;
    }
    const int width = vib_csv_column_count(reader->csv);
    if (!(reader->others = vib_alloc(arena, width, sizeof *reader->others))) {
        vib_fail_memory(error);
        return NULL;
    }
    for (int place = 0; place < width; place++) {
        const char *name = vib_csv_column_name(reader->csv, place);
        reader->others[place] = *name ? name : NULL;
        if (*name && vib_is_column_name(name) && vib_csv_column(reader->csv, name) != place) {
            vib_fail(error, VIB_ERROR_INPUT, "%s: the column '%.200s' is there twice", path, name);
            return NULL;
        }
    }
    reader->count = vib_row_columns(reader->columns);
    for (int i = 0; i < reader->count; i++) {
        if ((reader->places[i] = vib_csv_column(reader->csv, reader->columns[i].name)) >= 0) {
            reader->others[reader->places[i]] = NULL;
        }
    }
    reader->fingerprint = reader->places[reader->count - 1];
    reader->has_start = vib_csv_column(reader->csv, "start") >= 0;
    return reader;
}

/* A report needs the specs, the status and one cost. Going on from the rows needs all of them. */
static bool check_columns(const vib_row_reader *reader, const char *path, bool reusing,
                          vib_error *error)
{
    char missing[VIB_MOST_ROW_COLUMNS * 32] = "";
    char *end = missing;
    for (int i = 0; i < reader->count; i++) {
        const vib_cell_type type = reader->columns[i].type;
        const bool needed = reusing ? i < VIB_REQUIRED_COLUMNS || type == VIB_CELL_FINGERPRINT
                                    : type == VIB_CELL_SPEC || type == VIB_CELL_STATUS;
        if (needed && reader->places[i] < 0) {
            end += sprintf(end, "%s'%s'", *missing ? ", " : "", reader->columns[i].name);
        }
    }
    const bool has_cost = reusing || vib_csv_column(reader->csv, "iter") >= 0 ||
                          vib_csv_column(reader->csv, "nf") >= 0 ||
                          vib_csv_column(reader->csv, "seconds") >= 0;
    return (!*missing && has_cost) ||
           vib_fail(error, VIB_ERROR_INPUT, "%s: has no column %s%s%s", path, missing,
                    *missing && !has_cost ? ", and none " : "",
                    has_cost ? "" : "for a cost: 'iter', 'nf' or 'seconds'");
}

vib_row_reader *vib_rows_open(const char *path, vib_arena *arena, vib_error *error)
{
    vib_row_reader *reader = open_columns(path, arena, error);
    return reader && check_columns(reader, path, false, error) ? reader : NULL;
}

/* A spreadsheet may have changed the letter case. */
static const char *listed_name(const vib_names *names, const char *column)
{
    const char *found = NULL;
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], column) == 0 ||
            (!found && !strcasecmp(names->items[i], column))) {
            found = names->items[i];
        }
    }
    return found;
}

vib_row_reader *vib_rows_open_to_reuse(const char *path, const vib_manifest *manifest,
                                       bool rewriting, vib_arena *arena, vib_error *error)
{
    vib_row_reader *reader = open_columns(path, arena, error);
    if (!reader || !check_columns(reader, path, true, error)) {
        return NULL;
    }
    reader->is_reused = true;
    for (int place = 0; place < vib_csv_column_count(reader->csv); place++) {
        const char *column = reader->others[place];
        reader->others[place] = column ? listed_name(&manifest->named, column) : NULL;
        if (rewriting && column && !reader->others[place]) {
            vib_fail(error, VIB_ERROR_INPUT,
                     "%s: going on would lose the column '%.200s'; move it to a file of its own",
                     path, column);
            return NULL;
        }
    }
    return reader;
}

static bool read_int(const vib_csv_reader *csv, int place, int *value, vib_error *error)
{
    int64_t count;
    if (!vib_csv_count(csv, place, &count, error)) {
        return false;
    }
    *value = count <= INT_MAX ? (int)count : -1;
    return count <= INT_MAX || vib_fail(error, VIB_ERROR_INPUT, "too large") ||
           vib_csv_fail_within(csv, place, error);
}

static bool read_count(const vib_csv_reader *csv, int place, double *value, vib_error *error)
{
    int64_t count = -1;
    const bool valid = vib_csv_count(csv, place, &count, error);
    *value = count < 0 ? (double)NAN : (double)count;
    return valid;
}

static bool read_status(const vib_csv_reader *csv, int place, vib_status *status, vib_error *error)
{
    const char *text = vib_csv_text(csv, place);
    *status = vib_status_from_name(text);
    if (*status != VIB_STATUS_COUNT) {
        return true;
    }
    char known[VIB_STATUS_COUNT * 32] = "";
    for (vib_status each = 0; each < VIB_STATUS_COUNT; each++) {
        (void)sprintf(strchr(known, '\0'), "%s%s", each ? ", " : "", vib_status_name(each));
    }
    vib_fail(error, VIB_ERROR_INPUT, "'%.60s' is not valid here; write one of %s, %s", text, known,
             vib_status_name(VIB_FINISHED));
    return vib_csv_fail_within(csv, place, error);
}

static bool read_cell(const vib_csv_reader *csv, int place, vib_cell_type type, void *field,
                      vib_error *error)
{
    const char *text =
        type != VIB_CELL_SPEC && vib_csv_is_blank(csv, place) ? "" : vib_csv_text(csv, place);
    bool valid = true;
    switch (type) {
    case VIB_CELL_INT:
        return read_int(csv, place, field, error);
    case VIB_CELL_COUNT:
        return read_count(csv, place, field, error);
    case VIB_CELL_REAL:
        return vib_csv_real(csv, place, field, error);
    case VIB_CELL_SPEC:
        *(const char **)field = text;
        valid = *text != '\0';
        break;
    case VIB_CELL_STATUS:
        return read_status(csv, place, field, error);
    case VIB_CELL_NOTE:
        (void)snprintf(field, VIB_NOTE_SIZE, "%s", text);
        break;
    case VIB_CELL_DOUBT:
        (void)snprintf(field, VIB_DOUBT_SIZE, "%s", text);
        break;
    case VIB_CELL_LABEL:
        (void)snprintf(field, VIB_START_LABEL_SIZE, "%s", vib_csv_text(csv, place));
        break;
    case VIB_CELL_REACHED:
        valid = vib_reached_read(text, field);
        break;
    case VIB_CELL_REACHED_COSTS:
        valid = vib_reached_costs_read(text, field);
        break;
    case VIB_CELL_NAMED:
        valid = vib_named_read(text, field);
        break;
    case VIB_CELL_FINGERPRINT:
        *(uint64_t *)field = 0;
        valid = *text == '\0' || vib_fingerprint_read(text, field);
        break;
    }
    return valid ||
           vib_fail(error, VIB_ERROR_INPUT, *text ? "'%.200s' is not valid here" : "%sis empty",
                    text) ||
           vib_csv_fail_within(csv, place, error);
}

/* For a report, a cell that holds no number is passed over, as is an index before `problem`. */
static bool read_others(const vib_row_reader *reader, vib_named *named, vib_error *error)
{
    for (int place = 0; place < vib_csv_column_count(reader->csv); place++) {
        double value = NAN;
        if (reader->others[place] &&
            !vib_csv_real(reader->csv, place, &value, reader->is_reused ? error : NULL)) {
            if (reader->is_reused) {
                return false;
            }
        } else if (!isnan(value) && (reader->is_reused || place > reader->places[0])) {
            (void)vib_named_set(named, reader->others[place], value);
        }
    }
    return true;
}

static bool is_torn(const vib_row_reader *reader, vib_read read)
{
    uint64_t unused;
    return vib_csv_row_is_open(reader->csv) &&
           reader->fingerprint == vib_csv_column_count(reader->csv) - 1 &&
           (read == VIB_READ_FAILED ||
            !vib_fingerprint_read(vib_csv_text(reader->csv, reader->fingerprint), &unused));
}

vib_read vib_rows_next(vib_row_reader *reader, vib_row *row, vib_error *error)
{
    const vib_read read = vib_csv_next(reader->csv, error);
    if (is_torn(reader, read)) {
        return VIB_READ_END;
    }
    vib_values_clear(&row->values);
    for (int i = 0; read == VIB_READ_ROW && i < reader->count; i++) {
        void *field = (char *)row + reader->columns[i].offset;
        const vib_cell_type type = reader->columns[i].type;
        if (!read_cell(reader->csv, reader->places[i], type, field, error) &&
            (reader->is_reused || type != VIB_CELL_NAMED)) {
            return VIB_READ_FAILED;
        }
    }
    if (read == VIB_READ_ROW && !reader->has_start) {
        row->start = 1;
    }
    return read != VIB_READ_ROW || read_others(reader, &row->values.named, error) ? read
                                                                                  : VIB_READ_FAILED;
}

bool vib_rows_fail_within(const vib_row_reader *reader, vib_error *error)
{
    return vib_csv_fail_within(reader->csv, -1, error);
}
