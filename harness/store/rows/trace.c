#include "harness/store/rows/trace.h"

#include "harness/store/io/clean_text.h"
#include "harness/store/io/files.h"

#include <math.h>
#include <string.h>

/* The columns of format 2, in their order. What was recorded follows them. */
static const vib_measure first_columns[] = {
    VIB_ITER, VIB_PSI,      VIB_GRAD_NORM,        VIB_NF,
    VIB_T,    VIB_DELTA,    VIB_INFEASIBILITY,    VIB_SECONDS,
    VIB_X1,   VIB_X2,       VIB_NATURAL_RESIDUAL, VIB_RELATIVE_RESIDUAL,
    VIB_GAP,  VIB_DISTANCE, VIB_ERROR_ESTIMATE,   VIB_MEASURE_COUNT};
static const char *const plane[] = {"x1", "x2", NULL};

enum {
    ALWAYS_WRITTEN = 8,
    FIRST_COLUMNS = sizeof first_columns / sizeof *first_columns - 1,
    FIELDS = VIB_MEASURE_COUNT,
    WIDTH = FIELDS + VIB_MOST_NAMED,
    PLANAR_WIDTH = 2
};

/* Ignoring letter case, as the CSV reader does. */
static int field_named(const char *name)
{
    int field = FIELDS - 1;
    while (field >= 0 && (!vib_is_in_traces((vib_measure)field) ||
                          strcasecmp(vib_about((vib_measure)field)->key, name) != 0)) {
        field--;
    }
    return field;
}

int vib_trace_column(const vib_trace *trace, const char *name)
{
    for (int i = 0; i < trace->recorded_count; i++) {
        if (strcmp(trace->recorded[i], name) == 0) {
            return FIELDS + i;
        }
    }
    const size_t length = strlen(VIB_REFEREE_PREFIX);
    return field_named(strncmp(name, VIB_REFEREE_PREFIX, length) == 0 ? name + length : name);
}

double vib_trace_value(const vib_trace_point *point, int column)
{
    return column >= 0 ? point->value[column] : (double)NAN;
}

char *vib_outline_path(const char *folder, const vib_member *problem, vib_arena *arena)
{
    char text[VIB_FINGERPRINT_SIZE];
    return vib_format(arena, "%s/" VIB_OUTLINES_FOLDER "/%s.csv", folder,
                      vib_fingerprint_write(problem->fingerprint, text));
}

static bool has_values(const vib_trace *trace, int column)
{
    int row = 0;
    while (row < trace->count && isnan(vib_trace_value(&trace->points[row], column))) {
        row++;
    }
    return row < trace->count;
}

static bool is_first_column(int field)
{
    bool found = false;
    for (int i = 0; i < FIRST_COLUMNS; i++) {
        found = found || field == (int)first_columns[i];
    }
    return found;
}

/* Methods recorded names such as "objective" before the referee did, and they keep them. */
static bool gives_way(const vib_trace *trace, int field)
{
    bool found = false;
    for (int i = 0; i < trace->recorded_count; i++) {
        found = found || field_named(trace->recorded[i]) == field;
    }
    return found && !is_first_column(field);
}

static void put_name(vib_csv_writer *writer, const vib_trace *trace, int column)
{
    char name[sizeof VIB_REFEREE_PREFIX + VIB_NAME_SIZE];
    const char *given =
        column < FIELDS ? vib_about((vib_measure)column)->key : trace->recorded[column - FIELDS];
    const char *prefix = column < FIELDS ? gives_way(trace, column) ? VIB_REFEREE_PREFIX : ""
                         : is_first_column(field_named(given)) ? "own_"
                                                               : "";
    (void)snprintf(name, sizeof name, "%s%s", prefix, given);
    vib_clean_text(name, sizeof name);
    vib_csv_put_text(writer, name);
}

void vib_trace_write(const vib_trace *trace, FILE *file)
{
    vib_csv_writer writer = {.file = file};
    vib_measure fields[FIELDS];
    const int width =
        vib_quantities_from(first_columns, vib_is_in_traces, fields) + trace->recorded_count;
    int columns[WIDTH];
    int count = 0;
    for (int i = 0; i < width; i++) {
        const int recorded = i - FIRST_COLUMNS;
        const int column = recorded < 0 ? (int)fields[i]
                           : recorded < trace->recorded_count
                               ? FIELDS + recorded
                               : (int)fields[i - trace->recorded_count];
        if (i < ALWAYS_WRITTEN || has_values(trace, column) || gives_way(trace, column)) {
            put_name(&writer, trace, column);
            columns[count++] = column;
        }
    }
    vib_csv_end_row(&writer);
    for (int row = 0; row < trace->count; row++) {
        for (int i = 0; i < count; i++) {
            vib_csv_put_real(&writer, vib_trace_value(&trace->points[row], columns[i]));
        }
        vib_csv_end_row(&writer);
    }
}

/* The index keeps a NaN from leaving an empty row. */
void vib_answer_write(const vib_answer *answer, FILE *file)
{
    vib_csv_writer writer = {.file = file};
    vib_csv_put_row(&writer, (const char *[]){"index", "x", NULL});
    for (int i = 0; i < answer->count; i++) {
        vib_csv_put_int(&writer, i + 1);
        vib_csv_put_real(&writer, answer->x[i]);
        vib_csv_end_row(&writer);
    }
}

bool vib_outline_write(const vib_outline *outline, const char *path, vib_arena *arena,
                       vib_error *error)
{
    vib_output *output = vib_output_open(path, arena, error);
    if (!output) {
        return false;
    }
    vib_csv_writer writer = {.file = output->file};
    vib_csv_put_row(&writer, plane);
    for (int i = 0; i < outline->count; i++) {
        vib_csv_put_reals(&writer, outline->corners[i], PLANAR_WIDTH);
        vib_csv_end_row(&writer);
    }
    return vib_output_commit(output, error);
}

typedef struct table {
    const char *const *names; /* of its columns; of a trace, only the first */
    int width, count;
    vib_trace *trace; /* takes the names of other columns; may be NULL */
    void *cells;
} table;

static int referee_column(const vib_csv_reader *csv, int field)
{
    char name[sizeof VIB_REFEREE_PREFIX + VIB_NAME_SIZE];
    (void)snprintf(name, sizeof name, VIB_REFEREE_PREFIX "%s", vib_about((vib_measure)field)->key);
    const int place = is_first_column(field) ? -1 : vib_csv_column(csv, name);
    return place >= 0 ? place : vib_csv_column(csv, vib_about((vib_measure)field)->key);
}

/* A trace from before format 3 has none of the later columns, whatever its names. */
static void find_trace_columns(vib_trace *trace, const vib_csv_reader *csv, int *places,
                               vib_arena *arena)
{
    const bool has_later = referee_column(csv, VIB_PROJECTION_SECONDS) >= 0;
    for (int field = 0; field < FIELDS; field++) {
        if (vib_is_in_traces((vib_measure)field) && (has_later || is_first_column(field))) {
            places[field] = referee_column(csv, field);
        }
    }
    for (int place = 0; place < vib_csv_column_count(csv); place++) {
        const char *name = vib_csv_column_name(csv, place);
        bool is_recorded = *name && trace->recorded_count < VIB_MOST_NAMED;
        for (int field = 0; field < FIELDS; field++) {
            is_recorded = is_recorded && places[field] != place;
        }
        if (is_recorded) {
            places[FIELDS + trace->recorded_count] = place;
            trace->recorded[trace->recorded_count++] = vib_format(arena, "%s", name);
        }
    }
}

static void find_columns(const table *into, const vib_csv_reader *csv, int *places,
                         vib_arena *arena)
{
    for (int i = 0; i < into->width; i++) {
        places[i] = into->trace ? -1 : vib_csv_column(csv, into->names[i]);
    }
    if (into->trace) {
        find_trace_columns(into->trace, csv, places, arena);
    }
}

static bool read_rows(table *into, vib_csv_reader *csv, vib_arena *arena, vib_error *error)
{
    const size_t row_size = (size_t)into->width * sizeof(double);
    int places[WIDTH] = {0};
    vib_read read;
    find_columns(into, csv, places, arena);
    if (vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    for (; (read = vib_csv_next(csv, error)) == VIB_READ_ROW; into->count++) {
        double values[WIDTH];
        if ((into->count & (into->count - 1)) == 0 &&
            !(into->cells = vib_resize(arena, into->cells, 2 * into->count + 1, row_size))) {
            return vib_fail_memory(error);
        }
        for (int i = 0; i < into->width; i++) {
            if (!vib_csv_real(csv, places[i], &values[i], error)) {
                return false;
            }
        }
        memcpy((char *)into->cells + (size_t)into->count * row_size, values, row_size);
    }
    return read == VIB_READ_END;
}

static bool read_table(table *into, char *path, vib_arena *arena, vib_error *error)
{
    vib_arena *scratch = path ? vib_arena_create() : NULL;
    if (!scratch) {
        return vib_fail_memory(error);
    }
    bool read = true;
    if (vib_path_exists(path)) {
        vib_csv_reader *csv = vib_csv_open_cased(path, into->names[0], scratch, error);
        read = csv && read_rows(into, csv, arena, error);
    }
    vib_arena_destroy(scratch);
    vib_release(arena, path);
    return read;
}

bool vib_trace_read(vib_trace *trace, const char *folder, const vib_manifest *manifest,
                    vib_run_key key, vib_arena *arena, vib_error *error)
{
    const uint64_t fingerprint = vib_manifest_fingerprint(manifest, key.problem, key.algorithm);
    *trace = (vib_trace){0};
    table rows = {.names = &vib_about(VIB_ITER)->key, .width = WIDTH, .trace = trace};
    const bool read =
        read_table(&rows, vib_run_file_path(VIB_TRACE_FILE, folder, fingerprint, key.start, arena),
                   arena, error);
    trace->points = rows.cells;
    trace->count = read ? rows.count : 0;
    return read;
}

bool vib_answer_read(vib_answer *answer, const char *folder, const vib_manifest *manifest,
                     vib_run_key key, vib_arena *arena, vib_error *error)
{
    const uint64_t fingerprint = vib_manifest_fingerprint(manifest, key.problem, key.algorithm);
    table rows = {.names = (const char *const[]){"x"}, .width = 1};
    const bool read =
        read_table(&rows, vib_run_file_path(VIB_ANSWER_FILE, folder, fingerprint, key.start, arena),
                   arena, error);
    *answer = (vib_answer){.x = rows.cells, .count = read ? rows.count : 0};
    return read;
}

bool vib_outline_read(vib_outline *outline, const char *folder, const vib_member *problem,
                      vib_arena *arena, vib_error *error)
{
    table rows = {.names = plane, .width = PLANAR_WIDTH};
    const bool read = read_table(&rows, vib_outline_path(folder, problem, arena), arena, error);
    *outline = (vib_outline){.corners = rows.cells, .count = read ? rows.count : 0};
    return read;
}
