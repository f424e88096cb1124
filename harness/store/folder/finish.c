/* The last step of writing a results folder. */
#include "core/base/number.h"
#include "harness/store/folder/store.h"

#include <math.h>

/* The columns of reached.csv, before the costs. runs.csv has them all, but for `tol`. */
static const char *const keys[] = {"problem", "algorithm", "start", "tol"};
enum { TOL = 3, KEYS = 4, COLUMNS = KEYS + VIB_ALL_COSTS };

typedef struct source {
    vib_csv_reader *runs;
    int places[COLUMNS], status, reached, reached_costs;
    const vib_index *index;
    const vib_stopping *rule; /* of the current row */
    char tol[VIB_NUMBER_SIZE];
} source;

/* As text, which is several times faster than reading the numbers and writing them again. */
static void copy_cells(const source *from, int count, vib_csv_writer *to)
{
    for (int i = 0; i < count; i++) {
        vib_csv_put_text(to, i == TOL ? from->tol : vib_csv_text(from->runs, from->places[i]));
    }
}

/* With one tolerance, the status tells. */
static bool met_only_tolerance(source *from)
{
    const vib_status status = vib_status_from_name(vib_csv_text(from->runs, from->status));
    const int problem = vib_index_problem(from->index, vib_csv_text(from->runs, from->places[0]));
    const vib_stopping *rule = problem < 0 ? NULL : vib_stopping_on(from->index->manifest, problem);
    if (rule && rule != from->rule) {
        from->rule = rule;
        vib_write_real(vib_tightest(rule), from->tol);
    }
    return rule && !isfinite(rule->budget) && (status == VIB_SOLVED || status == VIB_FINISHED);
}

static void put_rows(source *from, vib_csv_writer *to)
{
    vib_reached reached;
    (void)vib_reached_read(vib_csv_text(from->runs, from->reached), &reached);
    (void)vib_reached_costs_read(vib_csv_text(from->runs, from->reached_costs), &reached);
    if (reached.count == 0 && met_only_tolerance(from)) {
        copy_cells(from, COLUMNS, to);
        vib_csv_end_row(to);
    }
    for (const vib_milestone *each = reached.items; each < reached.items + reached.count; each++) {
        copy_cells(from, TOL, to);
        vib_csv_put_real(to, each->tol);
        vib_csv_put_reals(to, each->cost, VIB_ALL_COSTS);
        vib_csv_end_row(to);
    }
}

static bool write_reached(const vib_store *store, vib_error *error)
{
    vib_arena *arena = store->arena;
    source from = {.runs = vib_csv_open_cased(vib_path(arena, store->folder, VIB_RUNS_FILE),
                                              "algorithm", arena, error)};
    vib_output *output =
        from.runs ? vib_output_open(vib_path(arena, store->folder, VIB_REACHED_FILE), arena, error)
                  : NULL;
    if (!output) {
        return false;
    }
    const char *names[COLUMNS + 1] = {NULL};
    for (int i = 0; i < COLUMNS; i++) {
        names[i] = i < KEYS ? keys[i] : vib_about((vib_measure)(i - KEYS))->key;
        from.places[i] = vib_csv_column(from.runs, names[i]);
    }
    from.status = vib_csv_column(from.runs, "status");
    from.reached = vib_csv_column(from.runs, "reached");
    from.reached_costs = vib_csv_column(from.runs, "reached_costs");
    from.index = &store->index;
    vib_csv_writer to = {.file = output->file};
    vib_csv_put_row(&to, names);
    vib_read read;
    while ((read = vib_csv_next(from.runs, error)) == VIB_READ_ROW) {
        put_rows(&from, &to);
    }
    return read == VIB_READ_END && vib_output_commit(output, error);
}

/* The manifest comes first, since it is what tells our columns from a user's. */
bool vib_store_sort(vib_store *store, vib_error *error)
{
    vib_names *named = &store->manifest->named;
    return vib_journal_find_names(store->journal, named, error) &&
           (named->count == 0 ||
            vib_manifest_write(store->manifest, store->folder, store->arena, error)) &&
           vib_journal_finish(store->journal, named, error);
}

bool vib_store_finish(vib_store *store, vib_error *error)
{
    return vib_store_sort(store, error) && write_reached(store, error);
}
