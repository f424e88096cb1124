/* The options of a table, checked against the study. */
#include "core/base/number.h"
#include "core/base/suggest.h"
#include "harness/report/data/rule.h"
#include "harness/report/request/best.h"
#include "harness/report/tables/requested.h"

#include <math.h>
#include <string.h>

enum { MOST_STARTS = 1000 };

static const char *const counts[] = {"solved", "finished", "doubted", NULL};

bool vib_column_named(int *column, const vib_results *results, const char *name)
{
    const int count = vib_word_place(counts, name);
    *column = count >= 0 ? VIB_COLUMN_SOLVED + count : (int)vib_quantity_named(results, name);
    return *column != VIB_MEASURE_COUNT;
}

static bool read_columns(vib_table_request *wanted, const vib_request *request, vib_arena *arena,
                         vib_error *error)
{
    const char **names = wanted->names = vib_request_list(request, "columns", arena);
    for (int i = 0; names && names[i]; i++) {
        bool valid = i < VIB_MOST_COLUMNS ||
                     vib_fail(error, VIB_ERROR_INPUT, "takes at most %d", VIB_MOST_COLUMNS);
        for (int j = 0; valid && j < i; j++) {
            valid = !vib_same_name(names[i], names[j]) ||
                    vib_fail(error, VIB_ERROR_INPUT, "'%.100s' is there twice", names[i]);
        }
        if (!valid) {
            return vib_request_fail(request, "columns", error);
        }
    }
    return names || vib_fail_memory(error);
}

/* Each start by its label, or else its number. Problems that have the same label share its place.
 */
static bool list_starts(vib_table_request *wanted, const vib_manifest *manifest, vib_arena *arena,
                        vib_error *error)
{
    for (int i = 0; i < wanted->problems.count; i++) {
        const vib_member *problem = &manifest->problems.members[wanted->problems.members[i]];
        for (int start = 1; start <= problem->starts; start++) {
            const char *label = vib_start_label(problem, start);
            label = label ? label : vib_phrase(arena, "%d", start);
            vib_lines_add_new(&wanted->starts, arena, label);
            if (wanted->starts.count > MOST_STARTS) {
                return vib_fail(error, VIB_ERROR_INPUT,
                                "a table can set %d starts apart; choose some with --starts",
                                MOST_STARTS);
            }
        }
    }
    return true;
}

static bool add_start(vib_table_request *wanted, const vib_manifest *manifest, const char *text,
                      vib_arena *arena, vib_error *error)
{
    bool found = false;
    const char *label = NULL;
    for (int i = 0; i < wanted->problems.count; i++) {
        const vib_member *problem = &manifest->problems.members[wanted->problems.members[i]];
        const int start = vib_start_named(problem, text);
        const char *own = vib_start_label(problem, start) ? vib_start_label(problem, start) : text;
        if (start > 0) { /* a number gives way to a label that all agree on */
            label = !found || strcmp(label, own) == 0 ? own : text;
            found = true;
        }
    }
    if (!found || !vib_lines_add_new(&wanted->starts, arena, label)) {
        return vib_fail(
            error, VIB_ERROR_INPUT,
            found ? "'%.100s' is there twice"
                  : "'%.100s' is not all, or the label or number of a start of these problems",
            text);
    }
    return true;
}

/* A label may have a comma in it. */
static bool read_starts(vib_table_request *wanted, const vib_request *request,
                        const vib_manifest *manifest, vib_arena *arena, vib_error *error)
{
    const char *text = vib_request_value(request, "starts", 0);
    if (text ? strcmp(text, "all") == 0 : wanted->across == VIB_BY_START) {
        wanted->every_start = true;
        return list_starts(wanted, manifest, arena, error) ||
               vib_request_fail(request, text ? "starts" : "across", error);
    }
    for (int i = 0; (text = vib_request_value(request, "starts", i)); i++) {
        char *rest =
            add_start(wanted, manifest, text, arena, NULL) ? NULL : vib_format(arena, "%s", text);
        while (rest) {
            rest += strspn(rest, " ");
            if (!add_start(wanted, manifest, strsep(&rest, ","), arena, error)) {
                return vib_request_fail(request, "starts", error);
            }
        }
    }
    return true;
}

/* Those that all the problems share, or else each one's tightest. */
static void choose_usual_tolerances(vib_table_request *wanted, const vib_manifest *manifest)
{
    const vib_subset *problems = &wanted->problems;
    const vib_stopping *first =
        problems->count ? vib_stopping_on(manifest, *problems->members) : &manifest->stopping;
    bool shared = !isfinite(first->budget);
    for (int i = 1; i < problems->count; i++) {
        shared &= vib_same_aim(first, vib_stopping_on(manifest, problems->members[i]));
    }
    memcpy(wanted->tolerances, first->tolerances, sizeof wanted->tolerances);
    wanted->tolerance_count = shared ? first->tolerance_count : 1;
    wanted->tolerances[0] = shared ? first->tolerances[0] : (double)NAN;
}

bool vib_table_request_read(vib_table_request *wanted, const vib_request *request,
                            const vib_manifest *manifest, vib_arena *arena, vib_error *error)
{
    static const char *const dimensions[] = {"problems", "starts", "tolerances", "algorithms",
                                             NULL};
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
        vib_tolerances_read(wanted->tolerances, &wanted->tolerance_count, request, manifest,
                            &wanted->problems, arena, error) &&
        vib_request_word(request, "across", dimensions, &across, error) &&
        vib_request_word(request, "statistic", statistics, &statistic, error) &&
        (!digits || vib_parse_int(digits, "[1,17]", &wanted->digits, error) ||
         vib_request_fail(request, "digits", error));
    if (valid && wanted->tolerance_count == 0) {
        choose_usual_tolerances(wanted, manifest);
    }
    wanted->across = (vib_dimension)across;
    wanted->statistic = (vib_statistic)statistic;
    return valid && read_starts(wanted, request, manifest, arena, error);
}

bool vib_table_request_check(const vib_request *request, const vib_manifest *manifest,
                             vib_arena *arena, vib_error *error)
{
    vib_table_request wanted;
    vib_manifest view;
    if (!vib_best_manifest(&view, manifest, request, arena, error) ||
        !vib_table_request_read(&wanted, request, &view, arena, error)) {
        return false;
    }
    for (const char **name = wanted.names; name && *name; name++) {
        const vib_measure quantity = vib_measure_named(*name);
        const bool valid = quantity == VIB_MEASURE_COUNT
                               ? vib_word_place(counts, *name) >= 0 ||
                                     vib_check_quantity_name(*name, "column", manifest, error)
                               : vib_is_in_rows(quantity) ||
                                     vib_fail(error, VIB_ERROR_INPUT,
                                              "'%s' is in traces alone, and so no column", *name);
        if (!valid) {
            return vib_request_fail(request, "columns", error);
        }
    }
    return true;
}
