/* Tables as Markdown and HTML. */
#include "harness/report/write/table.h"

#include <math.h>
#include <string.h>

/* A whole count keeps its units under those of the means in its column. */
static void put_number_cell(const vib_column *column, const char *text, vib_markup markup,
                            FILE *out)
{
    static const char *const blank_tenths[] = {[VIB_MARKUP_LATEX] = "\\phantom{.0}",
                                               [VIB_MARKUP_MARKDOWN] = "",
                                               [VIB_MARKUP_HTML] = "<span class=\"whole\"></span>"};
    vib_put_numbers(out, text, markup);
    if (column->has_tenths && !text[strspn(text, "0123456789")]) {
        fputs(blank_tenths[markup], out);
    }
}

void vib_put_cell(const vib_table *table, int row, int column, vib_markup markup, FILE *out)
{
    const vib_column *kind = &table->columns[column];
    const vib_cell *cell = vib_table_cell(table, row, column);
    char buffer[VIB_CELL_SIZE];
    if (kind->notation == VIB_AS_LABEL && strchr(cell->text, '$')) {
        vib_put_label(out, cell->text, markup);
        vib_put_escaped(out, cell->mark ? cell->mark : "", markup);
    } else if (vib_column_is_text(kind)) {
        vib_put_escaped(out, vib_cell_text(table, row, column, buffer), markup);
    } else {
        put_number_cell(kind, vib_cell_text(table, row, column, buffer), markup, out);
    }
}

bool vib_row_starts_group(const vib_table *table, int row)
{
    const int size = table->rows_per_group;
    return size > 1 && row > 0 &&
           (row + vib_table_cell(table, row, 0)->dropped) / size !=
               (row - 1 + vib_table_cell(table, row - 1, 0)->dropped) / size;
}

static void put_markdown_head(const vib_table *table, FILE *out)
{
    for (int column = 0; column < table->column_count; column++) {
        const char *group = table->columns[column].group;
        fputs("| ", out);
        vib_put_label(out, group ? group : "", VIB_MARKUP_MARKDOWN);
        fputs(group ? ": " : "", out);
        vib_put_label(out, table->columns[column].title, VIB_MARKUP_MARKDOWN);
        fputc(' ', out);
    }
    fputs("|\n", out);
    for (int column = 0; column < table->column_count; column++) {
        fputs(vib_column_is_text(&table->columns[column]) ? "|:--" : "|--:", out);
    }
    fputs("|\n", out);
}

void vib_table_write_markdown(const vib_table *table, FILE *out)
{
    fputs("### ", out);
    vib_put_label(out, table->title, VIB_MARKUP_MARKDOWN);
    fputs("\n\n", out);
    put_markdown_head(table, out);
    for (int row = 0; row < table->row_count; row++) {
        for (int column = 0; column < table->column_count; column++) {
            const char *bold = vib_table_cell(table, row, column)->best ? "**" : "";
            fprintf(out, "| %s", bold);
            vib_put_cell(table, row, column, VIB_MARKUP_MARKDOWN, out);
            fprintf(out, "%s ", bold);
        }
        fputs("|\n", out);
    }
    fputc('\n', out);
    vib_put_label(out, vib_table_footnote(table), VIB_MARKUP_MARKDOWN);
    fputc('\n', out);
}

static void put_html_head(const vib_table *table, FILE *out)
{
    fputs("<thead><tr>", out);
    for (int column = 0; column < table->column_count; column++) {
        fprintf(out, "<th%s><button>",
                vib_column_is_text(&table->columns[column]) ? " class=\"text\"" : "");
        if (table->columns[column].group) {
            vib_put_label(out, table->columns[column].group, VIB_MARKUP_HTML);
            fputs("<br>", out);
        }
        vib_put_label(out, table->columns[column].title, VIB_MARKUP_HTML);
        fputs("</button></th>", out);
    }
    fputs("</tr></thead>\n", out);
}

static void put_html_cell(const vib_table *table, int row, int column, FILE *out)
{
    const vib_cell *cell = vib_table_cell(table, row, column);
    fputs(vib_column_is_text(&table->columns[column]) ? "<td class=\"text\"" : "<td", out);
    if (!isnan(cell->number.value)) {
        fprintf(out, " data-value=\"%.9g\"", cell->number.value);
    }
    fputs(cell->best ? " class=\"best\">" : ">", out);
    vib_put_cell(table, row, column, VIB_MARKUP_HTML, out);
    fputs("</td>", out);
}

void vib_table_write_html_grid(const vib_table *table, FILE *out)
{
    fputs("<div class=\"scroll\"><table class=\"sortable\">\n", out);
    put_html_head(table, out);
    fputs("<tbody>\n", out);
    for (int row = 0; row < table->row_count; row++) {
        fputs(vib_row_starts_group(table, row) ? "<tr class=\"ruled\">" : "<tr>", out);
        for (int column = 0; column < table->column_count; column++) {
            put_html_cell(table, row, column, out);
        }
        fputs("</tr>\n", out);
    }
    fputs("</tbody></table></div>\n", out);
}

void vib_table_write_html(const vib_table *table, FILE *out)
{
    fprintf(out, "<details id=\"table-%s\"%s><summary>", table->name,
            table->asked || table->leads ? " open" : "");
    vib_put_label(out, table->title, VIB_MARKUP_HTML);
    fputs("</summary>\n", out);
    vib_table_write_html_grid(table, out);
    fputs("<p class=\"note\">", out);
    vib_put_label(out, vib_table_footnote(table), VIB_MARKUP_HTML);
    fprintf(out, " <code>tables/%s.{csv,md,tex}</code></p></details>\n", table->name);
}
