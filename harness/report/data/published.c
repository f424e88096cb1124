#include "harness/report/data/published.h"
#include "core/base/suggest.h"

#include "harness/report/math/statistics.h"
#include "harness/report/write/escape.h"
#include "harness/store/csv/csv.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CLAIMS = 10000 };

/* The figures' columns, then these. */
enum { TABLE = VIB_MOST_FIGURES, PROBLEM, ALGORITHM, START, STARTS, SOURCE, NOTE, FIELD_COUNT };

static bool find_columns(const vib_csv_reader *csv, int columns[FIELD_COUNT], vib_arena *arena,
                         vib_error *error)
{
    for (vib_measure measure = 0; measure < VIB_MEASURE_COUNT; measure++) {
        const char *key = vib_is_in_rows(measure) ? vib_about(measure)->key : "?";
        columns[measure] = vib_csv_column(csv, key);
        if (columns[measure] < 0) {
            columns[measure] = vib_csv_column(csv, vib_phrase(arena, "%s_mean", key));
        }
    }
    for (int other = VIB_MEASURE_COUNT; other < VIB_MOST_FIGURES; other++) {
        columns[other] = -1;
    }
    columns[START] = vib_csv_column(csv, "start");
    columns[TABLE] = vib_csv_column(csv, "table");
    columns[STARTS] = vib_csv_column(csv, "starts");
    columns[SOURCE] = vib_csv_column(csv, "source");
    columns[NOTE] = vib_csv_column(csv, "note");
    return vib_csv_require(csv, "problem", &columns[PROBLEM], error) &&
           vib_csv_require(csv, "algorithm", &columns[ALGORITHM], error);
}

static void list_other_columns(vib_published *published, const vib_csv_reader *csv,
                               int columns[FIELD_COUNT], vib_arena *arena)
{
    for (int column = 0; column < vib_csv_column_count(csv); column++) {
        bool ignored = *vib_csv_column_name(csv, column) != '\0';
        for (int field = 0; field < FIELD_COUNT; field++) {
            ignored &= columns[field] != column;
        }
        const int place = VIB_MEASURE_COUNT + published->other_columns.count;
        if (ignored && place < VIB_MOST_FIGURES) {
            columns[place] = column;
        }
        if (ignored) {
            vib_lines_add(place < VIB_MOST_FIGURES ? &published->other_columns
                                                   : &published->ignored_columns,
                          arena, "%s", vib_printable(vib_csv_column_name(csv, column), arena));
        }
    }
}

/* As in a printed table, an empty name repeats the one above. */
static bool read_name(const vib_csv_reader *csv, int column, const char **name, vib_arena *arena,
                      vib_error *error)
{
    if (*vib_csv_text(csv, column)) {
        *name = vib_printable(vib_csv_text(csv, column), arena);
    }
    return *name || vib_fail(error, VIB_ERROR_INPUT, "is empty") ||
           vib_csv_fail_within(csv, column, error);
}

/* Printed tables have a dash where there is no figure. */
static bool read_figure(const vib_csv_reader *csv, int column, double *value, vib_error *error)
{
    static const char *const blanks[] = {"-", "--", "–", "—", NULL};
    *value = NAN;
    return vib_word_place(blanks, vib_csv_text(csv, column)) >= 0 ||
           vib_csv_real(csv, column, value, error);
}

static void read_precision(vib_printed *figure, const char *text)
{
    int digits = 0;
    int decimals = 0;
    for (bool past_point = false; *text && *text != 'e' && *text != 'E'; text++) {
        digits += *text >= (digits > 0 ? '0' : '1') && *text <= '9';
        decimals += past_point && *text >= '0' && *text <= '9';
        past_point |= *text == '.';
    }
    figure->digits = digits < DBL_DECIMAL_DIG ? digits : DBL_DECIMAL_DIG;
    figure->rounding = 0.5 * pow(10, (*text ? strtod(text + 1, NULL) : 0) - decimals);
}

/* `claim` holds the row above. */
static bool read_claim(vib_claim *claim, const vib_csv_reader *csv, const int columns[FIELD_COUNT],
                       vib_arena *arena, vib_error *error)
{
    int64_t starts;
    claim->start = vib_printable(vib_csv_text(csv, columns[START]), arena);
    if (!*vib_csv_text(csv, columns[PROBLEM]) && !*vib_csv_text(csv, columns[ALGORITHM]) &&
        !*claim->start) {
        vib_fail(error, VIB_ERROR_INPUT, "the row names neither a problem nor an algorithm");
        return vib_csv_fail_within(csv, -1, error);
    }
    if (!read_name(csv, columns[TABLE], &claim->table, arena, error) ||
        !read_name(csv, columns[PROBLEM], &claim->problem, arena, error) ||
        !read_name(csv, columns[ALGORITHM], &claim->algorithm, arena, error) ||
        !vib_csv_count(csv, columns[STARTS], &starts, error)) {
        return false;
    }
    if (starts == 0 || starts > INT_MAX) {
        vib_fail(error, VIB_ERROR_INPUT, "must be a number of runs, from 1");
        return vib_csv_fail_within(csv, columns[STARTS], error);
    }
    claim->starts = starts < 0 ? 1 : (int)starts;
    claim->source = vib_printable(vib_csv_text(csv, columns[SOURCE]), arena);
    claim->note = vib_printable(vib_csv_text(csv, columns[NOTE]), arena);
    for (int i = 0; i < VIB_MOST_FIGURES; i++) {
        const bool is_ours = i < VIB_MEASURE_COUNT; /* another column may hold any text */
        if (!read_figure(csv, columns[i], &claim->figures[i].value, is_ours ? error : NULL)) {
            claim->figures[i].value = NAN;
            if (is_ours) {
                return false;
            }
        }
        read_precision(&claim->figures[i], vib_csv_text(csv, columns[i]));
    }
    return true;
}

static bool has_figures(const vib_published *published, const int columns[FIELD_COUNT])
{
    bool found = false;
    for (int i = 0; i < VIB_MOST_FIGURES; i++) {
        found |= i < VIB_MEASURE_COUNT && columns[i] >= 0;
        for (int row = 0; row < published->count; row++) {
            found |= !isnan(published->claims[row].figures[i].value);
        }
    }
    return found;
}

bool vib_published_read(vib_published *published, const char *path, vib_arena *arena,
                        vib_error *error)
{
    *published = (vib_published){.claims = vib_alloc(arena, MOST_CLAIMS, sizeof(vib_claim))};
    if (!published->claims) {
        return vib_fail_memory(error);
    }
    int columns[FIELD_COUNT];
    vib_csv_reader *csv = vib_csv_open(path, "problem", arena, error);
    if (!csv || !find_columns(csv, columns, arena, error)) {
        return false;
    }
    list_other_columns(published, csv, columns, arena);
    vib_claim claim = {.table = VIB_UNNAMED_TABLE};
    vib_read read;
    while ((read = vib_csv_next(csv, error)) == VIB_READ_ROW) {
        if (published->count == MOST_CLAIMS) {
            return vib_fail(error, VIB_ERROR_INPUT, "%s: more than %d rows", path, MOST_CLAIMS);
        }
        if (!read_claim(&claim, csv, columns, arena, error)) {
            return false;
        }
        published->claims[published->count++] = claim;
    }
    return read == VIB_READ_END &&
           (has_figures(published, columns) ||
            vib_fail(error, VIB_ERROR_INPUT,
                     "%s: no column of figures, such as iter, nf or seconds", path)) &&
           (published->count > 0 || vib_fail(error, VIB_ERROR_INPUT, "%s: no rows", path));
}

double vib_bound_on_means(double spread, int our_runs, int published_runs)
{
    return vib_critical_t(our_runs - 1) * spread * sqrt(1.0 / our_runs + 1.0 / published_runs);
}

/* Counts are whole. So a published mean moves in steps of 1/k, and a count that never varies here
 * can still move by one where a stopping test or an inner solver differs in the last digit. */
double vib_near_margin(vib_measure measure, double spread, int our_runs, int published_runs)
{
    const double scale = sqrt(1.0 / our_runs + 1.0 / published_runs);
    const double student = vib_bound_on_means(spread, our_runs, published_runs);
    return measure == VIB_T_AVG ? fmax(student, 0.05)
                                : fmax(student, vib_critical_z() * scale) + 0.5 / published_runs;
}
