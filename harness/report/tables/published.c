/* Our figures beside published ones. */
#include "harness/report/data/published.h"
#include "harness/report/section.h"

#include <math.h>
#include <string.h>

/* These columns come first. */
static const vib_measure first_figures[] = {
    VIB_ITER,         VIB_NF,      VIB_NJ,        VIB_PSI,           VIB_GRAD_NORM,
    VIB_T_AVG,        VIB_SECONDS, VIB_OBJECTIVE, VIB_INFEASIBILITY, VIB_NATURAL_RESIDUAL,
    VIB_MEASURE_COUNT};

/* The figures that get a verdict. */
static const vib_measure judged[] = {VIB_ITER, VIB_NF, VIB_T_AVG};

enum { JUDGED_COUNT = sizeof judged / sizeof *judged, SOLVED_COLUMN = 5 };

/* One published table. */
typedef struct sheet {
    const vib_section *section;
    const char *name, *source, *note;
    const char *algorithm;                  /* NULL where the rows have several */
    vib_measure figures[VIB_MEASURE_COUNT]; /* in the order of the columns */
    int figure_count;
    bool has[VIB_MEASURE_COUNT];
    vib_measure first_count; /* whose verdict CSV calls `verdict`, or VIB_MEASURE_COUNT */
    vib_table table;
    int agreeing[VIB_MEASURE_COUNT];
    vib_lines differing[VIB_MEASURE_COUNT];
    bool lacks_any; /* run or success */
    vib_lines unknown;
} sheet;

typedef struct verdict {
    const char *word;
    double margin;
} verdict;

static bool is_judged(vib_measure measure)
{
    bool found = false;
    for (int i = 0; i < JUDGED_COUNT; i++) {
        found |= judged[i] == measure;
    }
    return found;
}

static void find_columns(sheet *page, const vib_published *published)
{
    for (int i = 0; i < published->count; i++) {
        const vib_claim *claim = &published->claims[i];
        if (strcmp(claim->table, page->name) != 0) {
            continue;
        }
        for (int measure = 0; measure < VIB_MEASURE_COUNT; measure++) {
            page->has[measure] |= !isnan(claim->value[measure]);
        }
        if (page->algorithm && strcmp(page->algorithm, claim->algorithm) != 0) {
            page->algorithm = NULL;
        }
        page->source = *page->source ? page->source : claim->source;
        page->note = *claim->note
                         ? vib_phrase(page->section->arena, "%s %s", page->note, claim->note)
                         : page->note;
    }
    page->figure_count = vib_quantities_from(first_figures, vib_is_in_rows, page->figures);
    page->first_count = page->has[VIB_ITER] ? VIB_ITER
                        : page->has[VIB_NF] ? VIB_NF
                                            : VIB_MEASURE_COUNT;
}

/* A name of the file as a label: mathematics only if it is the study's label of a member. */
static const char *label_for(const vib_member_list *list, const char *name, vib_arena *arena)
{
    const int found = vib_member_list_match(list, name, arena);
    return found >= 0 && strcmp(list->members[found].label, name) == 0
               ? vib_member_label(&list->members[found], arena)
               : vib_label_literal(name, arena);
}

static const char *title_of(const sheet *page, vib_arena *arena)
{
    const bool named = strcmp(page->name, VIB_UNNAMED_TABLE) != 0;
    const vib_member_list *algorithms = &page->section->results->manifest.algorithms;
    return vib_phrase(arena, "%s beside the published %s",
                      page->algorithm ? label_for(algorithms, page->algorithm, arena) : "Ours",
                      named ? vib_label_literal(page->name, arena) : "figures");
}

static const char *note_of(const sheet *page, vib_arena *arena)
{
    const bool any = page->first_count != VIB_MEASURE_COUNT || page->has[VIB_T_AVG];
    return vib_phrase(
        arena, "Ours are means over %s. %s%s%s%s%s%s",
        page->lacks_any ? "the solved runs" : "the runs, which were all solved",
        any ? VIB_AGREEMENT_RULE : "With no count of iterations or evaluations, no row is judged.",
        page->has[VIB_SECONDS] ? vib_marks_note(page->section->results, VIB_SECONDS, arena) : "",
        page->note, *page->source ? " Published figures: " : "", page->source,
        *page->source ? "." : "");
}

static verdict judge(sheet *page, const vib_claim *claim, int problem, int algorithm,
                     vib_measure measure)
{
    const vib_results *results = page->section->results;
    vib_arena *arena = page->section->arena;
    if (problem < 0 || vib_batch_of(results, problem, algorithm)->made == 0) {
        return (verdict){"not run", NAN};
    }
    const int count = vib_gather(results, problem, algorithm, measure, VIB_SOLVED_RUNS);
    if (isnan(claim->value[measure]) ||
        (count == 0 && vib_batch_of(results, problem, algorithm)->solved > 0)) {
        return (verdict){"not judged", NAN};
    }
    const double ours = vib_mean(results->sample, count);
    const double spread = vib_standard_deviation(results->sample, count);
    const double margin =
        count ? vib_agreement_margin(measure, spread, count, claim->starts) : (double)NAN;
    if (fabs(ours - claim->value[measure]) <= margin) {
        page->agreeing[measure]++;
        return (verdict){"agrees", margin};
    }
    vib_lines_add(&page->differing[measure], arena, "%s%s%s (%s against %g)",
                  page->algorithm ? ""
                                  : vib_label_as(label_for(&results->manifest.algorithms,
                                                           claim->algorithm, arena),
                                                 VIB_MARKUP_PLAIN, arena),
                  page->algorithm ? "" : " on ",
                  vib_label_as(label_for(&results->manifest.problems, claim->problem, arena),
                               VIB_MARKUP_PLAIN, arena),
                  count ? vib_number_phrase(ours, vib_about(measure)->notation, arena) : "unsolved",
                  claim->value[measure]);
    return (verdict){"differs", margin};
}

static void add_verdict(vib_table *table, const char *margin, const char *word, verdict given)
{
    vib_table_number(table, margin, NULL, VIB_AS_TENTHS, given.margin);
    vib_table_text(table, word, NULL, VIB_AS_TEXT, given.word);
}

static void add_pair(sheet *page, const vib_claim *claim, int problem, int algorithm,
                     vib_measure measure, bool in_csv)
{
    vib_table *table = &page->table;
    const vib_measure_info *about = vib_about(measure);
    const bool shown = !in_csv || !is_judged(measure);
    const vib_results *results = page->section->results;
    const int count =
        problem < 0 ? 0 : vib_gather(results, problem, algorithm, measure, VIB_SOLVED_RUNS);
    /* A published figure gains and loses no digit, and ours has at least as many. */
    const int digits = about->notation == VIB_AS_FRACTION ? 0 : claim->digits[measure];
    table->group = about->title;
    vib_table_number(table, in_csv ? vib_key_phrase(measure, "mean", table->arena) : NULL,
                     shown ? "ours" : NULL, about->notation, vib_mean(results->sample, count))
        ->digits = digits > VIB_USUAL_DIGITS ? digits : 0;
    vib_table_number(table, in_csv ? vib_key_phrase(measure, "published", table->arena) : NULL,
                     shown ? "publ." : NULL, about->notation, claim->value[measure])
        ->digits = digits;
}

/* Readers get the judged figures first, each with its verdict. CSV has the verdicts at its end. */
static void add_figures(sheet *page, const vib_claim *claim, int problem, int algorithm)
{
    vib_table *table = &page->table;
    verdict verdicts[VIB_MEASURE_COUNT] = {{0}};
    for (int i = 0; i < JUDGED_COUNT; i++) {
        verdicts[judged[i]] = judge(page, claim, problem, algorithm, judged[i]);
        if (page->has[judged[i]]) {
            add_pair(page, claim, problem, algorithm, judged[i], false);
            vib_table_text(table, NULL, "verdict", VIB_AS_TEXT, verdicts[judged[i]].word);
        }
    }
    for (int i = 0; i < page->figure_count; i++) {
        if (page->has[page->figures[i]]) {
            add_pair(page, claim, problem, algorithm, page->figures[i], true);
        }
    }
    add_verdict(table, "margin", "verdict",
                verdicts[page->first_count == VIB_MEASURE_COUNT ? VIB_ITER : page->first_count]);
    for (int i = 0; i < JUDGED_COUNT; i++) {
        if (page->has[judged[i]] && judged[i] != page->first_count) {
            add_verdict(table, vib_key_phrase(judged[i], "margin", table->arena),
                        vib_key_phrase(judged[i], "verdict", table->arena), verdicts[judged[i]]);
        }
    }
}

static void add_row(sheet *page, const vib_claim *claim)
{
    static const vib_batch none = {0};
    const vib_results *results = page->section->results;
    vib_arena *arena = page->section->arena;
    const int a = vib_member_list_match(&results->manifest.algorithms, claim->algorithm, arena);
    const int p =
        a < 0 ? -1 : vib_member_list_match(&results->manifest.problems, claim->problem, arena);
    const vib_batch *batch = p < 0 ? &none : vib_batch_of(results, p, a);
    if (p < 0) {
        vib_lines_add(&page->unknown, arena, "%s on %s", claim->algorithm, claim->problem);
    }
    page->lacks_any |= batch->solved < batch->made || batch->made == 0;
    page->table.all_solved &= batch->solved == batch->made;
    vib_table_text(&page->table, "problem", NULL, VIB_AS_TEXT, claim->problem);
    vib_table_text(&page->table, "algorithm", NULL, VIB_AS_TEXT, claim->algorithm);
    vib_table_text(&page->table, NULL, "Problem", VIB_AS_LABEL,
                   label_for(&results->manifest.problems, claim->problem, arena));
    vib_table_text(&page->table, NULL, page->algorithm ? NULL : "Algorithm", VIB_AS_LABEL,
                   label_for(&results->manifest.algorithms, claim->algorithm, arena))
        ->mark = a >= 0 && page->has[VIB_SECONDS] ? vib_mark(results, a, VIB_SECONDS) : NULL;
    vib_table_number(&page->table, "runs", NULL, VIB_AS_COUNT, batch->made);
    vib_table_number(&page->table, "solved", NULL, VIB_AS_COUNT, batch->solved)->text =
        vib_phrase(arena, "of %d", batch->made);
    add_figures(page, claim, p, a);
    vib_table_end_row(&page->table);
}

static void conclude(const sheet *page)
{
    vib_arena *arena = page->section->arena;
    const char *text = "";
    for (int i = 0; i < JUDGED_COUNT; i++) {
        const vib_lines *differing = &page->differing[judged[i]];
        const char *title = vib_about(judged[i])->title;
        const int agreeing = page->agreeing[judged[i]];
        const int rows = agreeing + differing->count;
        if (rows > 0 && *text) {
            text = vib_phrase(arena, "%s %s agrees in %d of %d.", text, title, agreeing, rows);
        } else if (rows > 0) {
            text = vib_phrase(
                arena, "%s agrees with the published figure in %d of %s%s%s%s.", title, agreeing,
                vib_count_phrase(rows, "row", arena), differing->count ? ", and differs on " : "",
                vib_list_phrase(differing, arena),
                rows < page->table.row_count
                    ? vib_phrase(arena, "; %d more not judged", page->table.row_count - rows)
                    : "");
        }
    }
    if (*text) {
        vib_finding(page->section, "%s: %s", page->name, text);
    }
    if (page->unknown.count > 0) {
        vib_omission(page->section, "%s has rows that are not in the study: %s.", page->name,
                     vib_list_phrase(&page->unknown, arena));
    }
}

static bool write_sheet(const vib_section *section, const vib_published *published,
                        const vib_claim *first)
{
    vib_arena *arena = section->arena;
    sheet page = {.section = section,
                  .name = first->table,
                  .source = "",
                  .note = "",
                  .algorithm = first->algorithm};
    find_columns(&page, published);
    page.table = (vib_table){.name = page.name,
                             .title = title_of(&page, arena),
                             .failures = "left out of the means",
                             .all_solved = true,
                             .asked = true,
                             .arena = arena};
    for (const vib_claim *claim = first; claim < published->claims + published->count; claim++) {
        if (strcmp(claim->table, page.name) == 0) {
            add_row(&page, claim);
        }
    }
    conclude(&page);
    if (!page.table.columns || vib_arena_failed(arena)) {
        return false;
    }
    page.table.columns[SOLVED_COLUMN].title = page.lacks_any ? "Solved" : NULL;
    page.table.note = note_of(&page, arena);
    return vib_table_publish(&page.table, section->document);
}

bool vib_report_published(const vib_section *section)
{
    const char *path = vib_path(section->arena, section->results->folder, VIB_PUBLISHED_FILE);
    if (!section->results->manifest.published) {
        return true;
    }
    if (!vib_path_exists(path)) {
        vib_omission(section,
                     "The study names published figures, but " VIB_PUBLISHED_FILE " is missing.");
        return true;
    }
    vib_published published;
    bool written = vib_published_read(&published, path, section->arena, section->document->error);
    if (written && published.ignored_columns.count > 0) {
        vib_omission(section, VIB_PUBLISHED_FILE " has columns that are not shown: %s.",
                     vib_list_phrase(&published.ignored_columns, section->arena));
    }
    for (int i = 0; written && i < published.count; i++) {
        int first = 0;
        while (strcmp(published.claims[first].table, published.claims[i].table) != 0) {
            first++;
        }
        written = first < i || write_sheet(section, &published, &published.claims[i]);
    }
    return written;
}
