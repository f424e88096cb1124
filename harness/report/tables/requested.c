/* A requested table with its usual columns, its notes and its CSV file. */
#include "harness/report/tables/requested.h"

#include "core/base/number.h"
#include "harness/report/section.h"
#include "harness/report/write/terminal.h"

enum { MOST_ROWS = 1000000 };

typedef struct draft {
    const vib_results *results;
    vib_arena *arena;
    vib_table_request wanted;
    vib_results views[VIB_MOST_TOLERANCES];
    vib_table table, list; /* for readers, and for CSV */
} draft;

static void choose_usual_columns(draft *page)
{
    vib_table_request *wanted = &page->wanted;
    const vib_measure usual[] = {VIB_ITER, VIB_NF, VIB_SECONDS, page->results->stop};
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (page->results->measured[usual[i]]) {
            wanted->columns[wanted->column_count++] = (int)usual[i];
        }
    }
    if (wanted->column_count == 0) {
        wanted->columns[wanted->column_count++] = VIB_COLUMN_SOLVED;
    }
}

static void insist_on(vib_table_request *wanted, int column, int place)
{
    if (!vib_has_column(wanted, column)) {
        for (int i = wanted->column_count++; i > place; i--) {
            wanted->columns[i] = wanted->columns[i - 1];
        }
        wanted->columns[place] = column;
    }
}

/* Failures and doubts are never left unsaid. */
static void survey(draft *page)
{
    vib_table_request *wanted = &page->wanted;
    wanted->single_runs = page->table.all_solved = true;
    for (int i = 0; i < wanted->problems.count * wanted->algorithms.count; i++) {
        const int p = wanted->problems.members[i / wanted->algorithms.count];
        const int a = wanted->algorithms.members[i % wanted->algorithms.count];
        wanted->single_runs &= page->results->problems[p].starts <= 1;
        if (vib_batch_of(page->results, p, a)->doubted > 0) {
            insist_on(wanted, VIB_COLUMN_DOUBTED, wanted->column_count);
        }
        for (int t = 0; t < wanted->tolerance_count; t++) {
            const vib_batch *batch = vib_batch_of(&page->views[t], p, a);
            page->table.all_solved &= batch->solved == batch->made;
        }
    }
    if (!page->table.all_solved) {
        insist_on(wanted, VIB_COLUMN_SOLVED, 0);
    }
}

/* Whatever the layout, CSV has the counts of runs and then the measures, with nothing across. */
static bool list_for_csv(draft *page)
{
    vib_table_request listed = page->wanted;
    listed.across = VIB_BY_NOTHING;
    listed.column_count = 0;
    listed.columns[listed.column_count++] = VIB_COLUMN_RUNS;
    listed.columns[listed.column_count++] = VIB_COLUMN_SOLVED;
    listed.columns[listed.column_count++] = VIB_COLUMN_DOUBTED;
    for (int i = 0; i < page->wanted.column_count; i++) {
        insist_on(&listed, page->wanted.columns[i], listed.column_count);
    }
    page->list = page->table;
    page->table.data = &page->list;
    return vib_table_lay_out(&page->list, &listed, page->results, page->views);
}

static const char *note_on_tolerances(const draft *page)
{
    const vib_results *results = page->results;
    const vib_table_request *wanted = &page->wanted;
    vib_arena *arena = page->arena;
    if (wanted->tolerance_count == 1 && wanted->tolerances[0] == results->tol) {
        return results->has_manifest
                   ? vib_phrase(arena, " Solved means %s.", vib_goal_label(results, arena))
                   : "";
    }
    bool any_final = false;
    for (int i = 0; i < wanted->column_count; i++) {
        any_final |= vib_is_final(wanted->columns[i]);
    }
    return vib_phrase(arena, " Costs are counted until %s%s is first at most %s.%s",
                      results->stop == VIB_PSI ? "" : "the ", vib_about(results->stop)->words,
                      wanted->tolerance_count > 1
                          ? "the tolerance"
                          : vib_tolerance_label(wanted->tolerances[0], arena),
                      any_final ? " Other measures are from the end of the run." : "");
}

static const char *note_of(const draft *page)
{
    const vib_results *results = page->results;
    vib_arena *arena = page->arena;
    const char *note =
        vib_phrase(arena, "%s%s",
                   page->wanted.single_runs               ? ""
                   : page->wanted.statistic == VIB_MEDIAN ? " Medians over the starts."
                                                          : " Means over the starts.",
                   note_on_tolerances(page));
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        bool concerned = false;
        for (int i = 0;
             vib_has_column(&page->wanted, (int)cost) && i < page->wanted.algorithms.count; i++) {
            concerned |= cost == VIB_SECONDS ||
                         !vib_may_win(results, page->wanted.algorithms.members[i], cost);
        }
        note = concerned ? vib_phrase(arena, "%s%s", note, vib_marks_note(results, cost, arena))
                         : note;
    }
    return note;
}

static bool check_measured(const draft *page, const vib_request *request, vib_error *error)
{
    for (int i = 0; i < page->wanted.column_count; i++) {
        const int column = page->wanted.columns[i];
        if (column < VIB_MEASURE_COUNT && !page->results->measured[column]) {
            vib_fail(error, VIB_ERROR_INPUT, "no run in %s has '%s'", page->results->folder,
                     vib_about((vib_measure)column)->key);
            return vib_request_fail(request, "columns", error);
        }
    }
    return true;
}

static bool make_table(draft *page, const vib_request *request, vib_error *error)
{
    vib_table_request *wanted = &page->wanted;
    if (!vib_table_request_read(wanted, request, &page->results->manifest, page->arena, error)) {
        return false;
    }
    if (wanted->column_count == 0) {
        choose_usual_columns(page);
    }
    const double rows =
        1.0 * wanted->problems.count * wanted->tolerance_count * wanted->algorithms.count;
    if (rows == 0 || rows > MOST_ROWS) {
        return vib_fail(error, VIB_ERROR_INPUT, "the table would have %.0f rows", rows);
    }
    for (int t = 0; t < wanted->tolerance_count; t++) {
        if (!vib_results_at(&page->views[t], page->results, wanted->tolerances[t], page->arena,
                            error)) {
            return false;
        }
    }
    page->table =
        (vib_table){.name = wanted->name ? wanted->name : "table",
                    .title = wanted->caption ? wanted->caption : "Results by problem and algorithm",
                    .failures = "left out of the costs, and included in the other measures",
                    .digits = wanted->digits,
                    .asked = true,
                    .arena = page->arena};
    survey(page);
    page->table.note = note_of(page);
    return (list_for_csv(page) &&
            vib_table_lay_out(&page->table, wanted, page->results, page->views)) ||
           vib_fail_memory(error);
}

bool vib_table_build(const char *folder, const vib_request *request, FILE *terminal, FILE *messages,
                     vib_arena *arena, vib_error *error)
{
    vib_results results;
    draft page = {.results = &results, .arena = arena};
    if (!vib_use_c_locale(arena, error) || !vib_results_load(&results, folder, arena, error) ||
        !make_table(&page, request, error) || !check_measured(&page, request, error)) {
        return false;
    }
    vib_lines warnings = {0};
    vib_warn_of_labels(&warnings, &page.wanted.problems, &page.wanted.algorithms, request, arena);
    vib_put_paragraphs(messages, "", &warnings);
    if (!page.wanted.name) {
        vib_table_settle_notation(&page.table);
        vib_table_write_terminal(&page.table, terminal);
        return !vib_arena_failed(arena) || vib_fail_memory(error);
    }
    vib_document *document = vib_document_open_plain(page.wanted.name, terminal, arena, error);
    return document && vib_table_publish(&page.table, document);
}

bool vib_report_requested_tables(const vib_section *section)
{
    const vib_requests *requests = &section->results->manifest.tables;
    bool written = true;
    for (int i = 0; written && i < requests->count; i++) {
        draft page = {.results = section->results, .arena = section->arena};
        written = make_table(&page, &requests->items[i], section->document->error) &&
                  vib_table_publish(&page.table, section->document);
    }
    return written;
}
