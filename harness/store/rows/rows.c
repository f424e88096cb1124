#include "core/base/suggest.h"
#include "harness/store/manifest/manifest.h"
#include "harness/store/rows/named.h"
#include "harness/store/rows/row_columns.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

// clang-format off
#define FIELD(field, type) {#field, VIB_CELL_##type, offsetof(vib_row, field)}
// clang-format on

enum { CELL_SIZE = VIB_NAMED_TEXT_SIZE + VIB_REACHED_TEXT_SIZE };

int vib_row_columns(vib_row_column columns[VIB_MOST_ROW_COLUMNS])
{
    /* The order of format 2: each field with the number of quantities that stand before it. */
    static const vib_measure first[] = {VIB_ITER,
                                        VIB_NF,
                                        VIB_NJ,
                                        VIB_PSI,
                                        VIB_GRAD_NORM,
                                        VIB_T_AVG,
                                        VIB_INFEASIBILITY,
                                        VIB_OUTSIDE,
                                        VIB_SECONDS,
                                        VIB_OBJECTIVE,
                                        VIB_NATURAL_RESIDUAL,
                                        VIB_PROJECTIONS,
                                        VIB_PROJECTION_SECONDS,
                                        VIB_RELATIVE_RESIDUAL,
                                        VIB_GAP,
                                        VIB_DISTANCE,
                                        VIB_ERROR_ESTIMATE,
                                        VIB_MEASURE_COUNT};
    static const struct {
        int after;
        vib_row_column column;
    } fields[] = {{0, FIELD(problem, SPEC)},
                  {0, FIELD(algorithm, SPEC)},
                  {0, FIELD(start, INT)},
                  {0, FIELD(seed, INT)},
                  {0, FIELD(status, STATUS)},
                  {13, FIELD(unknowns, INT)},
                  {13, FIELD(note, NOTE)},
                  {17, FIELD(doubt, DOUBT)},
                  {17, FIELD(reached, REACHED)},
                  {17, FIELD(start_label, LABEL)},
                  {17, {"reached_costs", VIB_CELL_REACHED_COSTS, offsetof(vib_row, reached)}},
                  {VIB_MEASURE_COUNT, {"named", VIB_CELL_NAMED, offsetof(vib_row, values.named)}},
                  {VIB_MEASURE_COUNT, FIELD(fingerprint, FINGERPRINT)}};
    vib_measure quantities[VIB_MEASURE_COUNT];
    const int quantity_count = vib_quantities_from(first, vib_is_in_rows, quantities);
    int count = 0;
    for (int field = 0, i = 0; field < (int)(sizeof fields / sizeof *fields); field++) {
        for (; i < fields[field].after && i < quantity_count; i++) {
            const vib_measure_info *about = vib_about(quantities[i]);
            columns[count++] = (vib_row_column){
                about->key, about->kind == VIB_KIND_COUNT ? VIB_CELL_COUNT : VIB_CELL_REAL,
                offsetof(vib_row, values.of) + quantities[i] * sizeof(double)};
        }
        columns[count++] = fields[field].column;
    }
    return count;
}

void vib_row_unmeasured(vib_row *row, vib_status status, const char *note)
{
    row->status = status;
    vib_values_clear(&row->values);
    *row->doubt = '\0';
    row->reached.count = 0;
    (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s", VIB_NOTE_SIZE - 1, note);
    vib_clean_text(row->note, VIB_NOTE_SIZE);
}

void vib_row_add_note(vib_row *row, const char *text)
{
    char before[VIB_NOTE_SIZE];
    memcpy(before, row->note, sizeof before);
    const int room = VIB_NOTE_SIZE - 3 - (int)strlen(text);
    (void)snprintf(row->note, VIB_NOTE_SIZE, "%.*s%s%s", room, before, *before ? "; " : "", text);
}

bool vib_is_column_name(const char *name)
{
    static const char *const beside_rows[] = {"x", "y", "z", "names", "trace", NULL};
    vib_row_column columns[VIB_MOST_ROW_COLUMNS];
    bool taken = false;
    for (int i = vib_row_columns(columns) - 1; i >= 0; i--) {
        taken = taken || strcasecmp(columns[i].name, name) == 0;
    }
    return taken || vib_word_place(beside_rows, name) >= 0;
}

void vib_row_add_named(vib_row *row, const vib_named *named)
{
    vib_named taken;
    taken.count = 0;
    for (int i = 0; i < named->count; i++) {
        char owned[VIB_NAME_SIZE];
        char *name = stpcpy(owned, "own_");
        (void)snprintf(name, VIB_RECORDED_NAME_SIZE, "%.*s", VIB_RECORDED_NAME_SIZE - 1,
                       named->names[i]);
        vib_clean_text(name, VIB_RECORDED_NAME_SIZE);
        for (char *c = name; *c; c++) {
            *c = isascii(*c) && !isalnum((unsigned char)*c) ? '_' : *c;
        }
        name = vib_is_column_name(name) ? owned : name;
        for (char *end = strchr(name, '\0');
             end < owned + VIB_NAME_SIZE - 1 && vib_named_place(&taken, name) < taken.count;) {
            end = stpcpy(end, "_");
        }
        (void)vib_named_set(&taken, name, 0);
        if (!isnan(named->values[i])) {
            (void)vib_named_set(&row->values.named, name, named->values[i]);
        }
    }
}

/* A cell as every way of writing a row needs it. */
typedef struct cell {
    enum { EMPTY, TEXT, REAL, COUNT } kind;
    const char *text;
    double real;
    int64_t count;
} cell;

static cell text_cell(const char *text)
{
    return (cell){.kind = *text ? TEXT : EMPTY, .text = text};
}

static cell count_cell(int64_t count)
{
    return (cell){.kind = count >= 0 ? COUNT : EMPTY, .count = count};
}

static cell real_cell(double real)
{
    return (cell){.kind = isnan(real) ? EMPTY : REAL, .real = real};
}

static cell cell_of(const vib_row *row, const vib_row_column *column, char buffer[CELL_SIZE])
{
    const void *field = (const char *)row + column->offset;
    switch (column->type) {
    case VIB_CELL_SPEC:
        return text_cell(*(const char *const *)field);
    case VIB_CELL_STATUS:
        return text_cell(vib_status_name(row->status));
    case VIB_CELL_NOTE:
    case VIB_CELL_DOUBT:
    case VIB_CELL_LABEL:
        return text_cell(field);
    case VIB_CELL_REACHED:
        return text_cell(vib_reached_write(field, buffer));
    case VIB_CELL_REACHED_COSTS:
        return text_cell(vib_reached_costs_write(field, buffer));
    case VIB_CELL_NAMED:
        return text_cell(vib_named_write(field, buffer));
    case VIB_CELL_FINGERPRINT:
        return text_cell(row->fingerprint ? vib_fingerprint_write(row->fingerprint, buffer) : "");
    case VIB_CELL_INT:
        return count_cell(*(const int *)field);
    case VIB_CELL_COUNT:
        return count_cell(isnan(*(const double *)field) ? -1 : (int64_t) * (const double *)field);
    case VIB_CELL_REAL:
        break;
    }
    return real_cell(*(const double *)field);
}

typedef void cell_writer(void *to, const char *name, cell value);

/* The named quantities come one by one if `apart`. */
static void write_cells(const vib_row *row, bool apart, cell_writer *write, void *to)
{
    const vib_named *named = &row->values.named;
    vib_row_column columns[VIB_MOST_ROW_COLUMNS];
    const int count = vib_row_columns(columns);
    for (const vib_row_column *column = columns; column < columns + count; column++) {
        char buffer[CELL_SIZE];
        if (!apart || column->type != VIB_CELL_NAMED) {
            write(to, column->name, cell_of(row, column, buffer));
            continue;
        }
        for (int i = 0; i < named->count; i++) {
            write(to, named->names[i], real_cell(named->values[i]));
        }
    }
}

void vib_rows_put_header(vib_csv_writer *writer)
{
    vib_row_column columns[VIB_MOST_ROW_COLUMNS];
    const int count = vib_row_columns(columns);
    for (int i = 0; i < count; i++) {
        vib_csv_put_text(writer, columns[i].name);
    }
    vib_csv_end_row(writer);
}

static void put_cell(void *writer, const char *name, cell value)
{
    (void)name;
    if (value.kind == REAL) {
        vib_csv_put_real(writer, value.real);
    } else if (value.kind == COUNT) {
        vib_csv_put_int(writer, value.count);
    } else {
        vib_csv_put_text(writer, value.kind == TEXT ? value.text : "");
    }
}

void vib_rows_put(vib_csv_writer *writer, const vib_row *row)
{
    write_cells(row, false, put_cell, writer);
    vib_csv_end_row(writer);
}

static void print_cell(void *file, const char *name, cell value)
{
    if (value.kind == REAL) {
        (void)fprintf(file, "%-18s %.10g\n", name, value.real);
    } else if (value.kind == COUNT) {
        (void)fprintf(file, "%-18s %" PRId64 "\n", name, value.count);
    } else if (value.kind == TEXT) {
        (void)fprintf(file, "%-18s %s\n", name, value.text);
    }
}

void vib_row_print(const vib_row *row, FILE *file)
{
    write_cells(row, true, print_cell, file);
}

static json_t *cell_json(cell value)
{
    switch (value.kind) {
    case TEXT:
        return json_string(value.text);
    case REAL:
        return vib_json_real(value.real);
    case COUNT:
        return json_integer(value.count);
    default:
        return json_null();
    }
}

static void set_cell(void *object, const char *name, cell value)
{
    *(json_t **)object = vib_json_set(*(json_t **)object, name, cell_json(value));
}

json_t *vib_row_json(const vib_row *row)
{
    json_t *object = json_object();
    write_cells(row, true, set_cell, &object);
    return object;
}
