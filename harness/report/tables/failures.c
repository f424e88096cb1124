/* Every run that failed or is doubted, with the command that replays it. */
#include "harness/report/section.h"
#include "harness/store/csv/csv.h"
#include "harness/store/manifest/replay.h"

/* report.html shows about this many; failures.csv has all. */
enum { MOST_SHOWN = 2000, MOST_LEADING_DOUBTS = 20 };

typedef struct listing {
    const vib_section *section;
    vib_csv_writer csv;
    vib_table shown;
    int shown_per_batch;
    bool one_measure; /* all problems have the same final one */
} listing;

static double value_at(const vib_results *results, vib_run_key key, vib_measure quantity)
{
    return vib_value_in(vib_batch_of(results, key.problem, key.algorithm), key.start, quantity);
}

static void add_run(vib_table *table, const vib_results *results, vib_run_key key)
{
    const char *label = vib_start_label(&results->problems[key.problem], key.start);
    vib_table_batch(table, results, key.problem, key.algorithm);
    vib_table_number(table, "start", "Start", VIB_AS_COUNT, key.start)->text =
        label ? vib_shortened(vib_label_as(vib_printable(label, table->arena), VIB_MARKUP_PLAIN,
                                           table->arena),
                              12, table->arena)
              : NULL;
}

static void show(listing *list, vib_run_key key, const char *command)
{
    vib_table *table = &list->shown;
    const vib_results *results = list->section->results;
    const vib_measure measure = results->rules[key.problem].measure;
    const vib_record *record = vib_record_of(results, key.problem, key.algorithm, key.start);
    const char *note = vib_printable(results->notes[record->note], table->arena);
    const char *title = vib_quantity(results, measure)->title;
    add_run(table, results, key);
    vib_table_text(table, NULL, "Status", VIB_AS_TEXT, vib_status_name(record->status));
    vib_table_number(table, NULL, "Iter", VIB_AS_COUNT, record->value[VIB_ITER]);
    if (!list->one_measure) {
        vib_table_text(table, NULL, "Measure", VIB_AS_LABEL, title);
    }
    vib_table_number(table, NULL, list->one_measure ? title : "Value", VIB_AS_SCIENTIFIC,
                     value_at(results, key, measure));
    vib_table_text(table, NULL, "Note", VIB_AS_TEXT, note);
    vib_table_text(table, NULL, "Replay", VIB_AS_TEXT, vib_phrase(table->arena, "%s", command));
    vib_table_end_row(table);
}

/* Rows without a seed are another program's. */
static const char *replay_command(const vib_results *results, vib_run_key key, vib_arena *arena)
{
    return results->has_seeds ? vib_replay_command(&results->manifest, key, arena) : "";
}

static bool list_failure(listing *list, vib_run_key key, bool shown)
{
    const vib_results *results = list->section->results;
    const vib_record *record = vib_record_of(results, key.problem, key.algorithm, key.start);
    vib_arena *scratch = vib_arena_create();
    const char *command = scratch ? replay_command(results, key, scratch) : NULL;
    if (command) {
        vib_csv_put_text(&list->csv, results->problems[key.problem].spec);
        vib_csv_put_text(&list->csv,
                         vib_algorithm_on(&results->manifest, key.problem, key.algorithm)->spec);
        vib_csv_put_int(&list->csv, key.start);
        vib_csv_put_text(&list->csv, vib_status_name(record->status));
        vib_csv_put_real(&list->csv, record->value[VIB_ITER]);
        vib_csv_put_real(&list->csv, record->value[VIB_PSI]);
        vib_csv_put_text(&list->csv, results->notes[record->note]);
        vib_csv_put_text(&list->csv, command);
        const vib_measure measure = results->rules[key.problem].measure;
        if (!list->one_measure) {
            vib_csv_put_text(&list->csv, vib_quantity(results, measure)->key);
        }
        if (!list->one_measure || measure != VIB_PSI) {
            vib_csv_put_real(&list->csv, value_at(results, key, measure));
        }
        vib_csv_end_row(&list->csv);
    }
    if (command && shown) {
        show(list, key, command);
    }
    vib_arena_destroy(scratch);
    return command || vib_fail_memory(list->section->document->error);
}

static bool list_batch(listing *list, int problem, int algorithm)
{
    const vib_results *results = list->section->results;
    int failures = 0;
    for (int start = 1; start <= results->problems[problem].starts; start++) {
        const vib_record *record = vib_record_of(results, problem, algorithm, start);
        if (record && !record->completed) {
            const bool shown =
                failures++ < list->shown_per_batch && list->shown.row_count < MOST_SHOWN;
            if (!list_failure(list, (vib_run_key){problem, algorithm, start}, shown)) {
                return false;
            }
        }
    }
    return true;
}

/* So that one hopeless pairing does not crowd out the others. */
static int shown_per_batch(const vib_results *results)
{
    int failing = 0;
    for (int i = 0; i < results->problem_count * results->algorithm_count; i++) {
        failing += results->batches[i].completed < results->batches[i].made;
    }
    const bool all_fit = results->made - results->completed <= MOST_SHOWN;
    return all_fit || failing == 0 ? MOST_SHOWN : failing > MOST_SHOWN ? 1 : MOST_SHOWN / failing;
}

static bool write_statuses(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_table table = {.name = "statuses",
                       .title = "How the runs ended",
                       .failures = "each under its status",
                       .arena = section->arena};
    bool shown[VIB_STATUS_LIMIT] = {[VIB_SOLVED] = results->finished == 0};
    for (int a = 0; a < results->algorithm_count; a++) {
        for (vib_status status = 0; status < VIB_STATUS_LIMIT; status++) {
            shown[status] |= section->scores[a].by_status[status] > 0;
        }
    }
    for (int a = 0; a < results->algorithm_count; a++) {
        vib_table_algorithm(&table, results, a);
        for (vib_status status = 0; status < VIB_STATUS_LIMIT; status++) {
            const char *name = vib_status_name(status);
            vib_table_number(&table, name, shown[status] ? name : NULL, VIB_AS_COUNT,
                             section->scores[a].by_status[status]);
        }
        vib_table_end_row(&table);
    }
    return vib_table_publish(&table, section->document);
}

static void add_finding(const vib_section *section, const char *lead, const vib_lines *items)
{
    if (items->count > 0) {
        vib_finding(section, "%s: %s.", lead, vib_list_phrase(items, section->arena));
    }
}

static void find_unsolved_problems(const vib_section *section, bool finishing)
{
    const vib_results *results = section->results;
    vib_lines unsolved = {0};
    for (int p = 0; p < results->problem_count; p++) {
        int solved = 0;
        for (int a = 0; a < results->algorithm_count; a++) {
            solved += vib_batch_of(results, p, a)->completed;
        }
        if (results->cost_ranges[p] && solved == 0 &&
            (results->rules[p].ending != VIB_AT_A_SOLUTION) == finishing) {
            vib_lines_add(&unsolved, section->arena, "%s", results->all_problems.labels[p]);
        }
    }
    add_finding(section, finishing ? "Finished by no algorithm" : "Solved by no algorithm",
                &unsolved);
}

/* On the problems whose runs are to finish, or else on those that are to be solved. */
static void find_useless_algorithms(const vib_section *section, bool finishing)
{
    const vib_results *results = section->results;
    vib_lines useless = {0};
    bool mixed = false;
    for (int a = 0; a < results->algorithm_count; a++) {
        int made = 0;
        int completed = 0;
        for (int p = 0; p < results->problem_count; p++) {
            if ((results->rules[p].ending != VIB_AT_A_SOLUTION) == finishing) {
                const vib_batch *batch = vib_batch_of(results, p, a);
                made += batch->made - batch->unsupported - batch->errors;
                completed += batch->completed;
            } else {
                mixed = true;
            }
        }
        if (made > 0 && completed == 0) {
            vib_lines_add(&useless, section->arena, "%s", results->all_algorithms.labels[a]);
        }
    }
    add_finding(section,
                !mixed      ? (finishing ? "Finished no run" : "Solved nothing")
                : finishing ? "Finished no run where the rule asks for that"
                            : "Solved no run where the rule asks for that",
                &useless);
}

/* Runs that have no result, with the reason for each algorithm's first. */
static void find_without_result(const vib_section *section, vib_status status, const char *heading)
{
    const vib_results *results = section->results;
    vib_arena *arena = section->arena;
    vib_lines items = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        bool sought = score->by_status[status] > 0;
        for (int p = 0; sought && p < results->problem_count; p++) {
            for (int start = 1; sought && start <= results->problems[p].starts; start++) {
                const vib_record *record = vib_record_of(results, p, a, start);
                sought = !record || record->status != status;
                if (!sought) {
                    const char *note = vib_printable(results->notes[record->note], arena);
                    vib_lines_add(&items, arena, "%s (%d of %s, as on %s%s%s)",
                                  results->all_algorithms.labels[a], score->by_status[status],
                                  vib_count_phrase(score->made, "run", arena),
                                  results->all_problems.labels[p], *note ? ": " : "",
                                  vib_label_literal(note, arena));
                }
            }
        }
    }
    add_finding(section, heading, &items);
}

static void find_faulty_algorithms(const vib_section *section)
{
    vib_arena *arena = section->arena;

    vib_lines faulty = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const char *label = section->results->all_algorithms.labels[a];

        for (vib_status status = VIB_FALSE_CLAIM; status <= VIB_ERROR; status++) {
            if (section->scores[a].by_status[status] > 0) {
                vib_lines_add(&faulty, arena, "%s (%d %s)", label,
                              section->scores[a].by_status[status], vib_status_name(status));
            }
        }
    }

    add_finding(section, "Runs that point to a fault", &faulty);
}

static void add_to_html(listing *list)
{
    const vib_results *results = list->section->results;
    const int failures = results->made - results->completed;
    const int rows = list->shown.row_count;
    FILE *out = list->section->document->parts[VIB_PART_FAILURES].stream;
    if (failures == 0) {
        fputs("<p>No run failed.</p>\n", out);
    } else if (!vib_arena_failed(list->section->arena)) {
        fprintf(out,
                "<details id=\"table-failures\"><summary>%s "
                "failed</summary>\n<p><code>tables/failures.csv</code> lists them all%s.</p>\n",
                vib_count_phrase(failures, "run", list->section->arena),
                rows < failures ? "; here are the first of each problem and algorithm" : "");
        vib_table_write_html_grid(&list->shown, out);
        fputs("</details>\n", out);
    }
}

bool vib_report_failures(const vib_section *section)
{
    const vib_results *results = section->results;
    const char *name = vib_document_name(section->document, "tables", "failures");
    vib_output *output = vib_document_create(section->document, "tables", name, "csv");
    listing list = {.section = section,
                    .shown = {.arena = section->arena},
                    .shown_per_batch = shown_per_batch(results),
                    .one_measure = true};
    const vib_measure measure = results->rules->measure;
    for (int p = 0; p < results->problem_count; p++) {
        list.one_measure &= results->rules[p].measure == measure;
    }
    if (!output) {
        return false;
    }
    list.csv.file = output->file;
    vib_csv_put_row(&list.csv,
                    (const char *[]){"problem", "algorithm", "start", "status", "iter", "psi",
                                     "note", "replay",
                                     !list.one_measure    ? "measure"
                                     : measure != VIB_PSI ? vib_quantity(results, measure)->key
                                                          : NULL,
                                     list.one_measure ? NULL : "value", NULL});
    for (int i = 0; i < results->problem_count * results->algorithm_count; i++) {
        if (!list_batch(&list, i / results->algorithm_count, i % results->algorithm_count)) {
            return false;
        }
    }
    add_to_html(&list);
    find_unsolved_problems(section, false);
    find_unsolved_problems(section, true);
    find_useless_algorithms(section, false);
    find_useless_algorithms(section, true);
    find_without_result(section, VIB_UNSUPPORTED, "Unsupported");
    find_without_result(section, VIB_ERROR, "Ended in an error");
    find_faulty_algorithms(section);
    return vib_output_commit(output, section->document->error) && write_statuses(section);
}

static void add_doubt(vib_table *table, const vib_results *results, vib_run_key key)
{
    const vib_record *record = vib_record_of(results, key.problem, key.algorithm, key.start);
    if (record && record->doubted) {
        const char *note = vib_printable(results->notes[record->note], table->arena);
        add_run(table, results, key);
        vib_table_number(table, "error", "Error", VIB_AS_SCIENTIFIC,
                         record->value[VIB_ERROR_ESTIMATE]);
        vib_table_text(table, "doubt", "Doubt", VIB_AS_TEXT, note);
        vib_table_text(table, "replay", NULL, VIB_AS_TEXT,
                       replay_command(results, key, table->arena));
        vib_table_end_row(table);
    }
}

bool vib_report_doubts(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_table table = {
        .name = "doubts",
        .title = results->finished ? "Runs that the referee doubts"
                                   : "Solved runs that the referee doubts",
        .failures = "not listed",
        .note = vib_phrase(
            section->arena,
            "They %s everywhere. The error is the referee's estimate of the relative error of x.",
            results->finished ? "keep their status" : "count as solved"),
        .all_solved = true,
        .leads = results->doubted <= MOST_LEADING_DOUBTS,
        .wordy = true,
        .arena = section->arena};
    for (int i = 0; i < results->problem_count * results->algorithm_count; i++) {
        const int p = i / results->algorithm_count;
        for (int start = 1; results->batches[i].doubted && start <= results->problems[p].starts;
             start++) {
            add_doubt(&table, results, (vib_run_key){p, i % results->algorithm_count, start});
        }
    }
    return vib_table_publish(&table, section->document);
}
