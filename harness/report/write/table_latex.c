/* Tables as LaTeX floats. */
#include "harness/report/write/table.h"

/* What fits a page of an article, in rows and in characters. A wider block is scaled down. */
enum { ROWS_PER_PAGE = 36, WIDEST_BLOCK = 130 };

/* One float: the columns that name the rows, and a range of the others. */
typedef struct block {
    int first_row, end_row;
    int first_column, end_column;
} block;

static void put_latex_groups(const vib_table *table, const block *part, FILE *out)
{
    const int names = vib_table_name_columns(table);
    bool grouped = false;
    for (int column = part->first_column; column < part->end_column; column++) {
        grouped |= table->columns[column].group != NULL;
    }
    for (int pass = 0; grouped && pass < 2; pass++) {
        for (int name = 1; pass == 0 && name < names; name++) {
            fputs(" &", out);
        }
        for (int column = part->first_column, span; column < part->end_column; column += span) {
            const char *group = table->columns[column].group;
            const int place = column - part->first_column + names + 1;
            span = vib_table_group_span(table, column, part->end_column);
            if (pass == 0) {
                fprintf(out, " & \\multicolumn{%d}{c}{", span);
                vib_put_label(out, group ? group : "", VIB_MARKUP_LATEX);
                fputc('}', out);
            } else if (group) {
                fprintf(out, "\\cmidrule(lr){%d-%d}", place, place + span - 1);
            }
        }
        fputs(pass == 0 ? " \\\\\n" : "\n", out);
    }
}

static void put_latex_cell(const vib_table *table, int row, int column, FILE *out)
{
    const bool best = vib_table_cell(table, row, column)->best;
    fputs(best ? "\\textbf{\\boldmath " : "", out);
    vib_put_cell(table, row, column, VIB_MARKUP_LATEX, out);
    fputs(best ? "}" : "", out);
}

/* The column after `column` in a block. */
static int next_column(const vib_table *table, const block *part, int column)
{
    return column + 1 == vib_table_name_columns(table) ? part->first_column : column + 1;
}

static void put_tabular(const vib_table *table, const block *part, FILE *out)
{
    fputs("\\begin{tabular}{", out);
    for (int column = 0; column < part->end_column; column = next_column(table, part, column)) {
        fputc(vib_column_is_text(&table->columns[column]) ? 'l' : 'r', out);
    }
    fputs("}\n\\toprule\n", out);
    put_latex_groups(table, part, out);
    for (int column = 0; column < part->end_column; column = next_column(table, part, column)) {
        fputs(column > 0 ? " & " : "", out);
        vib_put_label(out, table->columns[column].title, VIB_MARKUP_LATEX);
    }
    fputs(" \\\\\n", out);
    for (int row = part->first_row; row < part->end_row; row++) {
        const bool ruled = row == part->first_row || vib_row_starts_group(table, row);
        fputs(ruled ? "\\midrule\n" : "", out);
        for (int column = 0; column < part->end_column; column = next_column(table, part, column)) {
            fputs(column > 0 ? " & " : "", out);
            if (column > 0 || ruled || table->rows_per_group < 2) {
                put_latex_cell(table, row, column, out);
            }
        }
        fputs(" \\\\\n", out);
    }
    fputs("\\bottomrule\n\\end{tabular}", out);
}

static void put_float(const vib_table *table, const block *part, FILE *out)
{
    const bool continued =
        part->first_row > 0 || part->first_column > vib_table_name_columns(table);
    fputs(continued ? "\\clearpage\n" : "", out);
    fputs("\\begin{table}[htbp]\n\\centering\\small\n\\caption{", out);
    vib_put_label(out, table->title, VIB_MARKUP_LATEX);
    if (continued) {
        fputs(" (continued)}\n", out);
    } else {
        fprintf(out, "}\n\\label{tab:%s}\n", vib_slug(table->name, table->arena));
    }
    fputs("\\smallskip\n\\sbox0{", out);
    put_tabular(table, part, out);
    fputs("}\n\\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth"
          "\\sbox0{\\resizebox{\\linewidth}{!}{\\usebox0}}\\fi\\fi\n"
          "\\usebox0\\par\\smallskip\n\\parbox{\\linewidth}{\\footnotesize ",
          out);
    vib_put_label(out, vib_table_footnote(table), VIB_MARKUP_LATEX);
    fputs("}\n\\end{table}\n", out);
}

/* Groups stay whole. */
static int end_of_block(const vib_table *table, int first)
{
    int width = 0;
    for (int column = 0; column < vib_table_name_columns(table); column++) {
        width += vib_table_column_width(table, column);
    }
    int end = first;
    for (int span; end < table->column_count; end += span) {
        span = vib_table_group_span(table, end, table->column_count);
        for (int column = end; column < end + span; column++) {
            width += vib_table_column_width(table, column) + 1;
        }
        if (width > WIDEST_BLOCK && end > first) {
            break;
        }
    }
    return end;
}

void vib_table_write_latex(const vib_table *table, FILE *out)
{
    fputs("% Needs booktabs. With graphicx loaded, a table too wide for the line is scaled.\n",
          out);
    const int rows = table->row_count;
    for (int column = vib_table_name_columns(table), end; column < table->column_count;
         column = end) {
        end = end_of_block(table, column);
        for (int row = 0; row < rows; row += ROWS_PER_PAGE) {
            const int end_row = row + ROWS_PER_PAGE < rows ? row + ROWS_PER_PAGE : rows;
            put_float(table, &(block){row, end_row, column, end}, out);
        }
    }
}
