/* The options of a table, checked against the study. */
#include "core/base/number.h"
#include "harness/report/tables/requested.h"

#include <string.h>

static int column_named(const char *name)
{
    const vib_measure measure = vib_measure_named(name);
    return vib_is_in_rows(measure)        ? (int)measure
           : strcmp(name, "solved") == 0  ? VIB_COLUMN_SOLVED
           : strcmp(name, "doubted") == 0 ? VIB_COLUMN_DOUBTED
                                          : -1;
}

static bool add_column(vib_table_request *wanted, const char *name, vib_error *error)
{
    const int column = column_named(name);
    if (column < 0) {
        char known[VIB_NAMES_SIZE];
        return vib_fail(error, VIB_ERROR_INPUT,
                        "there is no column '%.60s'; choose from solved, doubted, %s", name,
                        vib_quantity_names(vib_is_in_rows, known));
    }
    if (vib_has_column(wanted, column)) {
        return vib_fail(error, VIB_ERROR_INPUT, "'%s' is there twice", name);
    }
    wanted->columns[wanted->column_count++] = column;
    return true;
}

static bool read_columns(vib_table_request *wanted, const vib_request *request, vib_arena *arena,
                         vib_error *error)
{
    const char **columns = vib_request_list(request, "columns", arena);
    for (; columns && *columns; columns++) {
        if (!add_column(wanted, *columns, error)) {
            return vib_request_fail(request, "columns", error);
        }
    }
    return columns || vib_fail_memory(error);
}

bool vib_table_request_read(vib_table_request *wanted, const vib_request *request,
                            const vib_manifest *manifest, vib_arena *arena, vib_error *error)
{
    static const char *const dimensions[] = {"problems", "tolerances", "algorithms", NULL};
    static const char *const statistics[] = {"mean", "median", NULL};
    const char *caption = vib_request_value(request, "caption", 0);
    const char *digits = vib_request_value(request, "digits", 0);
    int across = VIB_BY_TOLERANCE;
    int statistic = 0;
    *wanted = (vib_table_request){.name = vib_request_value(request, "output", 0),
                                  .caption = caption ? vib_printable(caption, arena) : NULL};
    if (caption && !vib_label_check(wanted->caption, error)) {
        return vib_request_fail(request, "caption", error);
    }
    const bool valid =
        vib_subsets_read(&wanted->problems, &wanted->algorithms, request, manifest, arena, error) &&
        read_columns(wanted, request, arena, error) &&
        vib_tolerances_read(wanted->tolerances, &wanted->tolerance_count, request, manifest, arena,
                            error) &&
        vib_request_word(request, "across", dimensions, &across, error) &&
        vib_request_word(request, "statistic", statistics, &statistic, error) &&
        (!digits || vib_parse_int(digits, "[1,17]", &wanted->digits, error) ||
         vib_request_fail(request, "digits", error));
    if (wanted->tolerance_count == 0) {
        wanted->tolerance_count = manifest->stopping.tolerance_count;
        memcpy(wanted->tolerances, manifest->stopping.tolerances, sizeof wanted->tolerances);
    }
    wanted->across = (vib_dimension)across;
    wanted->statistic = (vib_statistic)statistic;
    return valid;
}

bool vib_table_request_check(const vib_request *request, const vib_manifest *manifest,
                             vib_arena *arena, vib_error *error)
{
    vib_table_request wanted;
    return vib_table_request_read(&wanted, request, manifest, arena, error);
}
