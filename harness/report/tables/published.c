/* Our figures beside published ones. */
#include "harness/report/section.h"
#include "harness/report/tables/verdict.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* These columns come first. */
static const vib_measure first_figures[] = {
    VIB_ITER,         VIB_NF,      VIB_NJ,        VIB_PSI,           VIB_GRAD_NORM,
    VIB_T_AVG,        VIB_SECONDS, VIB_OBJECTIVE, VIB_INFEASIBILITY, VIB_NATURAL_RESIDUAL,
    VIB_MEASURE_COUNT};

static const char *const verdict_words[] = {"not run", "not judged", "agrees", "near", "differs"};

/* A column of figures in one published table. */
typedef struct column {
    int place; /* among a claim's figures */
    vib_measure quantity;
    bool judged;
    int agreeing, near;
    vib_lines differing;
} column;

/* One published table. */
typedef struct sheet {
    const vib_section *section;
    const char *name, *source, *note;
    const char *algorithm; /* NULL where the rows have several */
    column columns[VIB_MOST_FIGURES];
    int column_count;
    bool has_starts, has_means;
    bool times[VIB_ALL_COSTS];   /* those that it shows */
    bool any_exact, any_sampled; /* rows from named starts, and from random ones */
    bool any_solves, any_finishes, any_doubted;
    bool lacks_any;      /* run or success */
    vib_subset problems; /* that it has rows of */
    vib_measure check;   /* the referee's, for rows under a method's rule; or VIB_MEASURE_COUNT */
    vib_table table;
    vib_lines unknown;
} sheet;

/* The quantity of a claim's figure number `place`, or VIB_MEASURE_COUNT. */
static vib_measure quantity_at(const vib_results *results, const vib_published *published,
                               int place, vib_arena *arena)
{
    if (place < VIB_MEASURE_COUNT) {
        return (vib_measure)place;
    }
    const char *name = published->other_columns.lines[place - VIB_MEASURE_COUNT];
    const char *suffix = strrchr(name, '_');
    const vib_measure found = vib_quantity_named(results, name);
    return found == VIB_MEASURE_COUNT && suffix && strcmp(suffix, "_mean") == 0
               ? vib_quantity_named(results, vib_phrase(arena, "%.*s", (int)(suffix - name), name))
               : found;
}

static void add_problem(sheet *page, int problem)
{
    const vib_results *results = page->section->results;
    const vib_rule *rule = &results->rules[problem];
    for (int i = 0; i < page->problems.count; i++) {
        if (page->problems.members[i] == problem) {
            return;
        }
    }
    vib_subset_add(&page->problems, &results->manifest.problems, problem, page->section->arena);
    *(rule->ending == VIB_AT_A_SOLUTION ? &page->any_solves : &page->any_finishes) = true;
    if (rule->ending == VIB_BY_OWN_RULE && page->check != VIB_NATURAL_RESIDUAL) {
        page->check = rule->measure;
    }
}

static void survey_row(sheet *page, const vib_claim *claim, bool *has)
{
    const vib_results *results = page->section->results;
    const vib_counterpart ours = vib_counterpart_of(results, claim, page->section->arena);
    for (int i = 0; i < page->column_count; i++) {
        column *figures = &page->columns[i];
        has[i] |= !isnan(claim->figures[figures->place].value);
        figures->judged |= vib_is_judged(results, &ours, figures->quantity);
    }
    if (page->algorithm && strcmp(page->algorithm, claim->algorithm) != 0) {
        page->algorithm = NULL;
    }
    if (ours.problem >= 0) {
        add_problem(page, ours.problem);
    }
    page->has_starts |= *claim->start != '\0';
    page->has_means |= *claim->start == '\0';
    page->any_exact |= ours.is_exact;
    page->any_sampled |= !ours.is_exact && ours.problem >= 0;
    page->lacks_any |= ours.runs.completed < ours.runs.made || ours.runs.made == 0;
    page->any_doubted |= ours.runs.doubted > 0 && ours.runs.finished > 0;
    page->source = *page->source ? page->source : claim->source;
    page->note = *claim->note ? vib_phrase(page->section->arena, "%s %s", page->note, claim->note)
                              : page->note;
}

static void survey(sheet *page, const vib_published *published)
{
    vib_measure order[VIB_MEASURE_COUNT];
    const int known = vib_quantities_from(first_figures, vib_is_in_rows, order);
    for (int i = 0; i < known + published->other_columns.count; i++) {
        const int place = i < known ? (int)order[i] : VIB_MEASURE_COUNT + i - known;
        const vib_measure quantity =
            quantity_at(page->section->results, published, place, page->section->arena);
        if (quantity != VIB_MEASURE_COUNT) {
            page->columns[page->column_count++] = (column){.place = place, .quantity = quantity};
        }
    }
    bool has[VIB_MOST_FIGURES] = {false};
    for (int i = 0; i < published->count; i++) {
        if (strcmp(published->claims[i].table, page->name) == 0) {
            survey_row(page, &published->claims[i], has);
        }
    }
    const int candidates = page->column_count;
    page->column_count = 0;
    for (int i = 0; i < candidates; i++) {
        const vib_measure quantity = page->columns[i].quantity;
        page->columns[page->column_count] = page->columns[i];
        page->column_count += has[i];
        if (has[i] && vib_is_time(quantity)) {
            page->times[quantity] = true;
        }
        page->check = has[i] && quantity == page->check ? VIB_MEASURE_COUNT : page->check;
    }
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

static const char *rule_of_agreement(const sheet *page, vib_arena *arena)
{
    bool any = false;
    for (int i = 0; i < page->column_count; i++) {
        any |= page->columns[i].judged;
    }
    if (!any) {
        return " With no count of iterations or evaluations, no row is judged.";
    }
    return vib_phrase(
        arena, "%s%s", page->any_sampled || !page->any_exact ? " " VIB_AGREEMENT_RULE : "",
        page->any_exact ? " From a given start, a figure agrees if ours rounds to it." : "");
}

static const char *note_of(const sheet *page, vib_arena *arena)
{
    const vib_results *results = page->section->results;
    const char *done = !page->any_finishes ? "solved"
                       : page->any_solves  ? "solved or finished"
                                           : "finished";
    const char *ours =
        page->has_starts  ? "Ours are from the start named, or else means over the starts."
        : page->lacks_any ? vib_phrase(arena, "Ours are means over the %s runs.", done)
                          : vib_phrase(arena, "Ours are means over the runs, which %s %s.",
                                       page->any_finishes ? "all" : "were all", done);
    return vib_phrase(arena, "%s%s%s%s%s%s%s%s", page->has_means || !page->has_starts ? ours : "",
                      page->any_finishes ? vib_rules_note(results, &page->problems, arena) : "",
                      rule_of_agreement(page, arena), vib_marks_notes(results, page->times, arena),
                      page->note, *page->source ? " Published figures: " : "", page->source,
                      *page->source ? "." : "");
}

/* A row in a sentence. */
static const char *row_phrase(const sheet *page, const vib_claim *claim)
{
    const vib_manifest *manifest = &page->section->results->manifest;
    vib_arena *arena = page->section->arena;
    const bool names_problem = page->algorithm || !page->has_starts || page->problems.count > 1;
    return vib_phrase(arena, "%s%s%s%s%s",
                      page->algorithm ? ""
                                      : label_for(&manifest->algorithms, claim->algorithm, arena),
                      page->algorithm || !names_problem ? "" : " on ",
                      names_problem ? label_for(&manifest->problems, claim->problem, arena) : "",
                      !*claim->start                          ? ""
                      : isdigit((unsigned char)*claim->start) ? " from start "
                                                              : " from ",
                      claim->start);
}

static vib_verdict judge(sheet *page, column *figures, const vib_claim *claim,
                         const vib_counterpart *ours)
{
    const vib_results *results = page->section->results;
    vib_arena *arena = page->section->arena;
    const vib_printed *figure = &claim->figures[figures->place];
    const vib_verdict verdict = vib_judge(results, ours, figures->quantity, figure, claim->starts);
    figures->agreeing += verdict.agreement == VIB_AGREES;
    figures->near += verdict.agreement == VIB_NEAR;
    if (verdict.agreement == VIB_DIFFERS) {
        vib_lines_add(
            &figures->differing, arena, "%s (%s against %g)", row_phrase(page, claim),
            isnan(verdict.ours)
                ? vib_phrase(arena, "un%s", vib_completed_word(&results->rules[ours->problem]))
                : vib_number_phrase(verdict.ours,
                                    vib_quantity(results, figures->quantity)->notation, arena),
            figure->value);
    }
    return verdict;
}

static void add_pair(sheet *page, const column *figures, const vib_claim *claim, double ours,
                     bool in_csv)
{
    vib_table *table = &page->table;
    const vib_results *results = page->section->results;
    const vib_measure quantity = figures->quantity;
    const vib_measure_info *about = vib_quantity(results, quantity);
    const vib_printed *figure = &claim->figures[figures->place];
    const bool shown = !in_csv || !figures->judged;
    /* A published figure gains and loses no digit, and ours has at least as many. */
    const int digits = about->notation == VIB_AS_FRACTION ? 0 : figure->digits;
    table->group = about->title;
    vib_table_number(table, in_csv ? vib_key_phrase(results, quantity, "mean", table->arena) : NULL,
                     shown ? "ours" : NULL, about->notation, ours)
        ->digits = digits > VIB_USUAL_DIGITS ? digits : 0;
    vib_table_number(table,
                     in_csv ? vib_key_phrase(results, quantity, "published", table->arena) : NULL,
                     shown ? "publ." : NULL, about->notation, figure->value)
        ->digits = digits;
    if (!in_csv && !vib_is_cost(quantity) && quantity != VIB_T_AVG) {
        const double ratio = ours == figure->value ? 1 : ours / figure->value;
        vib_table_number(table, NULL, "ratio", VIB_AS_SIGNIFICANT, ratio);
    } else if (!in_csv) {
        vib_table_number(table, NULL, "diff.", about->notation, ours - figure->value);
    }
}

/* In CSV, `verdict` and `margin` are those of iter, or else of nf. The others have a prefix. */
static void add_verdicts(sheet *page, const vib_verdict *verdicts, const vib_counterpart *ours)
{
    vib_table *table = &page->table;
    const vib_results *results = page->section->results;
    const bool has_count = page->column_count > 0 && page->columns->quantity <= VIB_NF;
    const vib_verdict none = {ours->runs.made ? VIB_NOT_JUDGED : VIB_NOT_RUN, NAN, NAN};
    const vib_verdict *first =
        has_count || (page->column_count == 1 && page->columns->judged) ? verdicts : &none;
    vib_table_number(table, "margin", NULL, VIB_AS_TENTHS, first->margin);
    vib_table_text(table, "verdict", NULL, VIB_AS_TEXT, verdict_words[first->agreement]);
    for (int i = has_count; i < page->column_count; i++) {
        const vib_measure quantity = page->columns[i].quantity;
        if (page->columns[i].judged) {
            vib_table_number(table, vib_key_phrase(results, quantity, "margin", table->arena), NULL,
                             VIB_AS_TENTHS, verdicts[i].margin);
            vib_table_text(table, vib_key_phrase(results, quantity, "verdict", table->arena), NULL,
                           VIB_AS_TEXT, verdict_words[verdicts[i].agreement]);
        }
    }
}

/* Readers get the judged figures first, each with its verdict. CSV has the verdicts at its end. */
static void add_figures(sheet *page, const vib_claim *claim, const vib_counterpart *ours)
{
    vib_verdict verdicts[VIB_MOST_FIGURES] = {{0}};
    for (int i = 0; i < page->column_count; i++) {
        verdicts[i] = judge(page, &page->columns[i], claim, ours);
        if (page->columns[i].judged) {
            add_pair(page, &page->columns[i], claim, verdicts[i].ours, false);
            vib_table_text(&page->table, NULL, "verdict", VIB_AS_TEXT,
                           verdict_words[verdicts[i].agreement]);
        }
    }
    for (int i = 0; i < page->column_count; i++) {
        add_pair(page, &page->columns[i], claim, verdicts[i].ours, true);
    }
    add_verdicts(page, verdicts, ours);
}

/* Where a method's own rule ended the runs, the referee's measure and doubts stand beside. */
static void add_check(sheet *page, const vib_counterpart *ours)
{
    const vib_results *results = page->section->results;
    vib_table *table = &page->table;
    table->group = NULL;
    if (page->check != VIB_MEASURE_COUNT) {
        const int count = ours->problem < 0 ? 0
                                            : vib_gather_from(results, ours->problem, &ours->runs,
                                                              page->check, VIB_COMPLETED_RUNS);
        vib_table_number(table, vib_key_phrase(results, page->check, "mean", table->arena),
                         vib_about(page->check)->title, VIB_AS_SCIENTIFIC,
                         vib_mean(results->sample, count));
    }
    if (page->any_finishes) {
        vib_table_number(table, "doubted", page->any_doubted ? "Doubted" : NULL, VIB_AS_COUNT,
                         ours->runs.doubted);
    }
}

static void add_counts(sheet *page, const vib_counterpart *ours)
{
    const vib_batch *runs = &ours->runs;
    vib_table *table = &page->table;
    const char *of = vib_phrase(table->arena, "of %d", runs->made);
    const int finished = runs->completed < runs->finished ? 0 : runs->finished;
    vib_table_number(table, "runs", NULL, VIB_AS_COUNT, runs->made);
    vib_table_number(table, "solved",
                     page->lacks_any && (page->any_solves || !page->any_finishes) ? "Solved" : NULL,
                     VIB_AS_COUNT, runs->completed - finished)
        ->text = of;
    if (page->any_finishes) {
        vib_table_number(table, "finished", page->lacks_any ? "Finished" : NULL, VIB_AS_COUNT,
                         finished)
            ->text = of;
    }
}

static void add_row(sheet *page, const vib_claim *claim)
{
    const vib_results *results = page->section->results;
    vib_arena *arena = page->section->arena;
    vib_table *table = &page->table;
    const vib_counterpart ours = vib_counterpart_of(results, claim, arena);
    if (ours.problem < 0) {
        vib_lines_add(&page->unknown, arena, "%s on %s%s%s", claim->algorithm, claim->problem,
                      *claim->start ? " from " : "", claim->start);
    }
    if (ours.at_cap) {
        table->failures = "left out of the means, unless ours and the published run both ended at "
                          "the limit on iterations";
    }
    table->all_solved &= ours.runs.completed == ours.runs.made;
    vib_table_text(table, "problem", NULL, VIB_AS_TEXT, claim->problem);
    vib_table_text(table, "algorithm", NULL, VIB_AS_TEXT, claim->algorithm);
    vib_table_text(table, NULL, "Problem", VIB_AS_LABEL,
                   label_for(&results->manifest.problems, claim->problem, arena));
    vib_table_text(table, NULL, page->algorithm ? NULL : "Algorithm", VIB_AS_LABEL,
                   label_for(&results->manifest.algorithms, claim->algorithm, arena))
        ->mark = ours.algorithm >= 0 && (page->times[VIB_SECONDS] || page->times[VIB_CPU_SECONDS])
                     ? vib_mark(results, ours.algorithm, VIB_SECONDS)
                     : NULL;
    if (page->has_starts) {
        const char *label = ours.problem >= 0 && *claim->start
                                ? vib_start_label(&results->problems[ours.problem], ours.runs.end)
                                : NULL;
        vib_table_text(table, "start", NULL, VIB_AS_TEXT, claim->start);
        vib_table_text(table, NULL, "Start", VIB_AS_LABEL,
                       label ? vib_printable(label, arena) : claim->start);
    }
    add_counts(page, &ours);
    add_figures(page, claim, &ours);
    add_check(page, &ours);
    vib_table_end_row(table);
}

static void conclude(const sheet *page)
{
    vib_arena *arena = page->section->arena;
    const char *text = "";
    for (const column *figures = page->columns; figures < page->columns + page->column_count;
         figures++) {
        const vib_lines *differing = &figures->differing;
        const char *title = vib_quantity(page->section->results, figures->quantity)->title;
        const int agreeing = figures->agreeing;
        const int rows = agreeing + figures->near + differing->count;
        const char *near = figures->near ? vib_phrase(arena, ", %sis near in %d",
                                                      differing->count ? "" : "and ", figures->near)
                                         : "";
        if (rows > 0 && *text) {
            text = vib_phrase(
                arena, "%s %s agrees in %d of %d%s.", text, title, agreeing, rows,
                figures->near ? vib_phrase(arena, ", and is near in %d", figures->near) : "");
        } else if (rows > 0) {
            text = vib_phrase(
                arena, "%s agrees with the published figure in %d of %s%s%s%s%s.", title, agreeing,
                vib_count_phrase(rows, "row", arena), near,
                differing->count ? ", and differs on " : "", vib_list_phrase(differing, arena),
                rows < page->table.row_count
                    ? vib_phrase(arena, "; %d more not judged", page->table.row_count - rows)
                    : "");
        }
    }
    if (*text) {
        vib_finding(page->section, "%s: %s", vib_label_literal(page->name, arena), text);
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
                  .algorithm = first->algorithm,
                  .check = VIB_MEASURE_COUNT};
    if (!vib_subset_all(&page.problems, &section->results->manifest.problems, arena)) {
        return false;
    }
    page.problems.count = 0;
    survey(&page, published);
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
    for (int i = 0; written && i < published.other_columns.count; i++) {
        if (quantity_at(section->results, &published, VIB_MEASURE_COUNT + i, section->arena) ==
            VIB_MEASURE_COUNT) {
            vib_lines_add(&published.ignored_columns, section->arena, "%s",
                          published.other_columns.lines[i]);
        }
    }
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
