/* Tables as Markdown and HTML. */
#include "harness/report/write/table.h"

#include <math.h>
#include <string.h>

void vib_put_cell(const vib_table *table, int row, int column, vib_markup markup, FILE *out)
{
    void (*const put)(FILE *, const char *) = markup == VIB_MARKUP_LATEX  ? vib_put_latex
                                              : markup == VIB_MARKUP_HTML ? vib_put_html
                                                                          : vib_put_markdown;
    const vib_cell *cell = vib_table_cell(table, row, column);
    char buffer[VIB_CELL_SIZE];
    if (table->columns[column].notation == VIB_AS_LABEL && strchr(cell->text, '$')) {
        vib_put_label(out, cell->text, markup);
        put(out, cell->mark ? cell->mark : "");
    } else {
        put(out, vib_cell_text(table, row, column, buffer));
    }
}

bool vib_row_starts_group(const vib_table *table, int row)
{
    return table->rows_per_group > 1 && row > 0 && row % table->rows_per_group == 0;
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
    vib_put_markdown(out, vib_table_footnote(table));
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
    vib_put_html(out, vib_table_footnote(table));
    fprintf(out, " <code>tables/%s.{csv,md,tex}</code></p></details>\n", table->name);
}
