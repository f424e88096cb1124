/* A table as files of the report. */
#include "harness/report/write/table.h"
#include "harness/store/csv/csv.h"

#include <math.h>

enum { MOST_CELLS_TO_READ = 20000 };

static void put_csv_cell(vib_csv_writer *csv, const vib_table *table, const vib_column *column,
                         const vib_cell *cell)
{
    if (!column->key) {
        return;
    }
    if (vib_column_is_text(column)) {
        const char *text = cell->text ? cell->text : "";
        vib_csv_put_text(csv,
                         column->notation == VIB_AS_LABEL ? vib_table_plain(table, text) : text);
        return;
    }
    vib_csv_put_real(csv, cell->number.value);
    if (column->interval) {
        vib_csv_put_real(csv, cell->number.low);
        vib_csv_put_real(csv, cell->number.high);
    }
}

/* CSV has no place for a footnote, so a last column says how failures were counted. */
static void write_csv(const vib_table *table, FILE *out)
{
    table = table->data ? table->data : table;
    vib_csv_writer csv = {.file = out};
    for (int column = 0; column < table->column_count; column++) {
        const char *key = table->columns[column].key;
        if (!key) {
            continue;
        }
        vib_csv_put_text(&csv, key);
        if (table->columns[column].interval) {
            vib_csv_put_text(&csv, vib_phrase(table->arena, "%s_low", key));
            vib_csv_put_text(&csv, vib_phrase(table->arena, "%s_high", key));
        }
    }
    vib_csv_put_row(&csv, (const char *[]){"failures_counted", NULL});
    for (int row = 0; row < table->row_count; row++) {
        const char *counted = table->failures;
        for (int column = 0; column < table->column_count; column++) {
            const vib_cell *cell = vib_table_cell(table, row, column);
            const char *key = table->columns[column].key;
            put_csv_cell(&csv, table, &table->columns[column], cell);
            if (key && cell->unknown > 0 && !isnan(cell->number.value)) {
                counted = vib_phrase(table->arena, "%s; %s leaves out %d unknown", counted, key,
                                     cell->unknown);
            }
        }
        vib_csv_put_row(&csv, (const char *[]){counted, NULL});
    }
}

static void drop_untitled_columns(vib_table *table)
{
    int cells = 0;
    for (int i = 0; i < table->cell_count; i++) {
        if (table->columns[i % table->column_count].title) {
            table->cells[cells++] = table->cells[i];
        }
    }
    int columns = 0;
    for (int i = 0; i < table->column_count; i++) {
        if (table->columns[i].title) {
            table->columns[columns++] = table->columns[i];
        }
    }
    table->cell_count = cells;
    table->column_count = columns;
}

static bool write_file(const vib_table *table, vib_document *document, const char *extension,
                       void (*write)(const vib_table *, FILE *))
{
    vib_output *output = vib_document_create(document, "tables", table->name, extension);
    if (output) {
        write(table, output->file);
    }
    return output && vib_output_commit(output, document->error);
}

static bool write_for_readers(vib_table *table, vib_document *document)
{
    drop_untitled_columns(table);
    if (table->cell_count > MOST_CELLS_TO_READ && !table->asked) {
        vib_lines_add(&document->omissions, document->arena,
                      "tables/%s is too large to typeset, and is written as CSV alone.",
                      table->name);
        return true;
    }
    vib_table_settle_notation(table);
    table->all_solved |= document->all_solved;
    if (document->problems) {
        table->title = vib_phrase(table->arena, "%s, on %s", table->title, document->problems);
    }
    if (document->remark) {
        table->note =
            vib_phrase(table->arena, "%s%s", table->note ? table->note : "", document->remark);
    }
    if (document->goal) {
        table->title = vib_phrase(table->arena, "%s, at %s", table->title, document->goal);
        table->leads = false;
    }
    document->any_asked |= table->asked;
    if (document->terminal && !table->wordy &&
        (table->asked || (table->leads && !document->any_asked))) {
        vib_table_write_terminal(table, document->terminal);
    }
    const vib_page_part part = table->asked   ? VIB_PART_ASKED
                               : table->leads ? VIB_PART_LEADING
                                              : VIB_PART_TABLES;
    vib_table_write_html(table, document->parts[part].stream);
    return write_file(table, document, "md", vib_table_write_markdown) &&
           write_file(table, document, "tex", vib_table_write_latex);
}

bool vib_table_publish(vib_table *table, vib_document *document)
{
    if (vib_arena_failed(table->arena)) {
        return vib_fail_memory(document->error);
    }
    if (table->cell_count == 0) {
        return true;
    }
    table->name = vib_document_name(document, "tables", table->name);
    const bool written =
        write_file(table, document, "csv", write_csv) && write_for_readers(table, document);
    vib_release(table->arena, table->cells);
    table->cells = NULL;
    table->cell_count = table->row_count = 0;
    return written;
}
