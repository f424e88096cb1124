/* A requested table with its usual columns, its notes and its CSV file. */
#include "harness/report/tables/requested.h"

#include "core/base/number.h"
#include "harness/report/request/best.h"
#include "harness/report/section.h"
#include "harness/report/write/terminal.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 1000000 };

typedef struct draft {
    vib_results chosen; /* with the best of each sweep, if that is asked for */
    const vib_results *results;
    vib_arena *arena;
    vib_table_request wanted;
    vib_results views[VIB_MOST_TOLERANCES];
    vib_table table, list; /* for readers, and for CSV */
} draft;

static void insist_on(vib_table_request *wanted, int column, int place)
{
    if (!vib_has_column(wanted, column) && wanted->column_count < 2 * VIB_MOST_COLUMNS) {
        for (int i = wanted->column_count++; i > place; i--) {
            wanted->columns[i] = wanted->columns[i - 1];
        }
        wanted->columns[place] = column;
    }
}

static const vib_rule *rule_at(const draft *page, int place)
{
    return &page->results->rules[page->wanted.problems.members[place]];
}

static void add_if_measured(draft *page, vib_measure quantity)
{
    if (page->results->measured[quantity]) {
        insist_on(&page->wanted, (int)quantity, page->wanted.column_count);
    }
}

/* Each problem's costs, and then its final measure. */
static void choose_usual_columns(draft *page)
{
    vib_table_request *wanted = &page->wanted;
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        for (int i = 0; i < wanted->problems.count; i++) {
            const vib_rule *rule = rule_at(page, i);
            add_if_measured(page, rule->costs[slot]);
            if (rule->sampled && rule->costs[slot] == VIB_NF) {
                add_if_measured(page, VIB_SAMPLES);
            }
        }
    }
    for (int i = 0; i < wanted->problems.count; i++) {
        add_if_measured(page, rule_at(page, i)->measure);
    }
    if (wanted->column_count == 0) {
        wanted->columns[wanted->column_count++] = VIB_COLUMN_SOLVED;
    }
}

static bool refuse_column(const draft *page, const char *name, vib_error *error)
{
    const char *known = "";
    for (vib_measure each = 0; (int)each < page->results->quantity_count; each++) {
        if (page->results->measured[each]) {
            known =
                vib_phrase(page->arena, "%s, %s", known, vib_quantity(page->results, each)->key);
        }
    }
    return vib_fail(error, VIB_ERROR_INPUT,
                    "there is no column '%.60s'; choose from solved, finished, doubted%s", name,
                    known);
}

static bool choose_columns(draft *page, const vib_request *request, vib_error *error)
{
    vib_table_request *wanted = &page->wanted;
    for (const char **name = wanted->names; *name; name++) {
        if (!vib_column_named(&wanted->columns[wanted->column_count++], page->results, *name)) {
            refuse_column(page, *name, error);
            return vib_request_fail(request, "columns", error);
        }
    }
    if (wanted->column_count == 0) {
        choose_usual_columns(page);
    }
    return true;
}

static void survey_cell(draft *page, int problem, int algorithm, int start)
{
    vib_table_request *wanted = &page->wanted;
    const bool solves = page->results->rules[problem].ending == VIB_AT_A_SOLUTION;
    if (vib_runs_in_cell(wanted, page->results, problem, algorithm, start).doubted > 0) {
        insist_on(wanted, VIB_COLUMN_DOUBTED, wanted->column_count);
    }
    for (int t = 0; t < wanted->tolerance_count; t++) {
        const vib_batch batch =
            vib_runs_in_cell(wanted, &page->views[t], problem, algorithm, start);
        if (batch.completed < batch.made) {
            page->table.all_solved = false;
            insist_on(wanted, solves ? VIB_COLUMN_SOLVED : VIB_COLUMN_FINISHED, 0);
        }
    }
}

/* Failures and doubts are never left unsaid, nor how near a method's own rule came. */
static void survey(draft *page)
{
    vib_table_request *wanted = &page->wanted;
    bool any_cost = false;
    for (int i = 0; i < wanted->column_count; i++) {
        any_cost |= wanted->columns[i] >= 0 && vib_is_cost((vib_measure)wanted->columns[i]);
    }
    for (int i = 0; any_cost && i < wanted->problems.count; i++) {
        if (rule_at(page, i)->ending == VIB_BY_OWN_RULE) {
            add_if_measured(page, rule_at(page, i)->measure);
        }
    }
    wanted->single_runs = page->table.all_solved = true;
    for (int i = 0; i < wanted->problems.count * wanted->algorithms.count; i++) {
        const int p = wanted->problems.members[i / wanted->algorithms.count];
        wanted->single_runs &= page->results->problems[p].starts <= 1 || wanted->starts.count > 0;
        for (int start = 0; start == 0 || start < wanted->starts.count; start++) {
            survey_cell(page, p, wanted->algorithms.members[i % wanted->algorithms.count], start);
        }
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
    for (int i = 0; i < listed.problems.count; i++) {
        if (rule_at(page, i)->ending != VIB_AT_A_SOLUTION) {
            insist_on(&listed, VIB_COLUMN_FINISHED, listed.column_count);
        }
    }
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
    const vib_rule *rule = rule_at(page, 0);
    bool at_the_end = wanted->tolerance_count == 1;
    bool one_measure = true;
    for (int i = 0; i < wanted->problems.count; i++) {
        at_the_end &=
            isnan(wanted->tolerances[0]) || wanted->tolerances[0] == rule_at(page, i)->tol;
        one_measure &= rule_at(page, i)->stop == rule->stop;
    }
    if (at_the_end) {
        return vib_rules_note(results, &wanted->problems, arena);
    }
    bool any_final = false;
    for (int i = 0; i < wanted->column_count; i++) {
        any_final |= vib_is_final(wanted->columns[i]);
    }
    return vib_phrase(
        arena, " Costs are counted until %s%s is first at most %s.%s",
        one_measure && rule->stop == VIB_PSI ? "" : "the ",
        one_measure ? vib_quantity(results, rule->stop)->words : "problem's stopping measure",
        wanted->tolerance_count > 1 ? "the tolerance"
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
    bool concerned[VIB_ALL_COSTS] = {false};
    for (vib_measure cost = 0; vib_is_cost(cost); cost++) {
        for (int i = 0;
             vib_has_column(&page->wanted, (int)cost) && i < page->wanted.algorithms.count; i++) {
            concerned[cost] |= (cost != VIB_NF && cost != VIB_EPOCHS) ||
                               !vib_may_win(results, page->wanted.algorithms.members[i], cost);
        }
    }
    return vib_phrase(
        arena, "%s%s%s", note, vib_marks_notes(results, concerned, arena),
        vib_tuning_note(results, &page->wanted.problems, &page->wanted.algorithms, arena));
}

static bool check_measured(const draft *page, const vib_request *request, vib_error *error)
{
    for (int i = 0; i < page->wanted.column_count; i++) {
        const int column = page->wanted.columns[i];
        if (column >= 0 && !page->results->measured[column]) {
            vib_fail(error, VIB_ERROR_INPUT, "no run in %s has '%s'", page->results->folder,
                     vib_quantity(page->results, (vib_measure)column)->key);
            return vib_request_fail(request, "columns", error);
        }
    }
    return true;
}

static bool make_table(draft *page, const vib_request *request, vib_error *error)
{
    vib_table_request *wanted = &page->wanted;
    if (!vib_best_results(&page->chosen, page->results, request, page->arena, error)) {
        return false;
    }
    page->results = &page->chosen;
    if (!vib_table_request_read(wanted, request, &page->results->manifest, page->arena, error) ||
        !choose_columns(page, request, error)) {
        return false;
    }
    const double rows = fmax(1, wanted->starts.count) * wanted->problems.count *
                        wanted->tolerance_count * wanted->algorithms.count;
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
    vib_put_paragraphs(messages, &warnings);
    if (!page.wanted.name) {
        vib_table_settle_notation(&page.table);
        vib_table_write_terminal(&page.table, terminal);
        return !vib_arena_failed(arena) || vib_fail_memory(error);
    }
    vib_document *document = vib_document_open_plain(page.wanted.name, terminal, arena, error);
    return document && vib_table_publish(&page.table, document);
}

/* One with a quantity that no run recorded is no reason to go without the report. */
bool vib_report_requested_tables(const vib_section *section)
{
    const vib_requests *requests = &section->results->manifest.tables;
    vib_error *error = section->document->error;
    bool written = true;
    for (int i = 0; written && i < requests->count; i++) {
        draft page = {.results = section->results, .arena = section->arena};
        if (make_table(&page, &requests->items[i], error)) {
            written = vib_table_publish(&page.table, section->document);
        } else if ((written = error->code == VIB_ERROR_INPUT)) {
            vib_omission(section, "The table %s is not written: %s",
                         page.wanted.name ? page.wanted.name : "", error->message);
        }
    }
    return written;
}
