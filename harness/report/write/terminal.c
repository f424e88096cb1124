/* Tables and paragraphs as plain text, within 100 columns. */
#include "harness/report/write/terminal.h"

#include "harness/report/write/table.h"

#include <string.h>
#include <sys/param.h>

/* A table leaves the last column to a star. */
enum { LINE_WIDTH = 100, TABLE_WIDTH = LINE_WIDTH - 1, GUTTER = 2 };

/* Names give way to a cell, or to a group of columns, of up to this width. */
enum { WIDEST_CELL = 60, WIDEST_GROUP = 46 };

/* The bytes of a word, or of as much of it as a line holds, without splitting a character. */
static int word_length(const char *text, int room)
{
    int length = (int)strcspn(text, " ");
    if (length > room) {
        for (length = room; ((unsigned char)text[length] & 0xC0) == 0x80 && length > 1;) {
            length--;
        }
    }
    return length;
}

void vib_put_paragraph(FILE *out, const char *bullet, const char *text)
{
    const int indent = vib_text_width(bullet);
    int used = indent;
    fputs(bullet, out);
    while (*(text += strspn(text, " "))) {
        const int length = word_length(text, LINE_WIDTH - indent);
        if (used > indent) {
            const bool fits = used + 1 + length <= LINE_WIDTH;
            fprintf(out, "%s%*s", fits ? " " : "\n", fits ? 0 : indent, "");
            used = fits ? used + 1 : indent;
        }
        used += fprintf(out, "%.*s", length, text);
        text += length;
    }
    fputc('\n', out);
}

void vib_put_paragraphs(FILE *out, const vib_lines *texts)
{
    for (int i = 0; i < texts->count; i++) {
        vib_put_paragraph(out, "", texts->lines[i]);
    }
}

/* The columns that name the rows, and as many others as fit beside them. */
typedef struct block {
    const vib_table *table;
    int *widths;
    int names, first, end;
} block;

static int span_width(const int *widths, int column, int span)
{
    int width = GUTTER * (span - 1);
    for (int i = 0; i < span; i++) {
        width += widths[column + i];
    }
    return width;
}

static int block_width(const block *part, int end)
{
    return span_width(part->widths, 0, part->names) + GUTTER +
           span_width(part->widths, part->first, end - part->first);
}

/* Widens columns to hold their group's heading, and narrows the names so that any column fits. */
static void measure(const block *part)
{
    const vib_table *table = part->table;
    int *widths = part->widths;
    int widest = 0;
    for (int column = 0; column < table->column_count; column++) {
        const int width = vib_table_column_width(table, column);
        widths[column] = MIN(width, column < part->names ? TABLE_WIDTH : WIDEST_CELL);
    }
    for (int column = part->names, span; column < table->column_count; column += span) {
        const char *group = table->columns[column].group;
        span = vib_table_group_span(table, column, table->column_count);
        const int heading = group ? vib_text_width(vib_table_plain(table, group)) : 0;
        const int lack = MIN(heading, WIDEST_CELL) - span_width(widths, column, span);
        widths[column] += lack > 0 ? lack : 0;
        const int needed = MIN(span_width(widths, column, span), WIDEST_GROUP);
        widest = needed > widest ? needed : widest;
    }
    for (int column = part->names; column < table->column_count; column++) {
        widest = widths[column] > widest ? widths[column] : widest;
    }
    while (span_width(widths, 0, part->names) + GUTTER + widest > TABLE_WIDTH) {
        widths[widths[0] > widths[part->names - 1] ? 0 : part->names - 1]--;
    }
}

/* After the last whole group that fits, or else within the first. */
static int end_of_block(const block *part)
{
    const int count = part->table->column_count;
    int end = part->first + 1;
    while (end < count && block_width(part, end + 1) <= TABLE_WIDTH) {
        end++;
    }
    int whole = part->first;
    while (whole < end && whole + vib_table_group_span(part->table, whole, count) <= end) {
        whole += vib_table_group_span(part->table, whole, count);
    }
    return whole > part->first ? whole : end;
}

/* Blanks are owed until text follows, so that no line ends in them. */
static void put_padded(const block *part, int *owed, const char *text, int width, bool to_left,
                       FILE *out)
{
    text = vib_text_width(text) > width ? vib_shortened(text, width, part->table->arena) : text;
    const int padding = width - vib_text_width(text);
    *owed += to_left ? 0 : padding;
    if (*text) {
        fprintf(out, "%*s%s", *owed, "", text);
        *owed = 0;
    }
    *owed += GUTTER + (to_left ? padding : 0);
}

static void put_groups(const block *part, FILE *out)
{
    const vib_table *table = part->table;
    int owed = span_width(part->widths, 0, part->names) + GUTTER;
    bool grouped = false;
    for (int column = part->first, span; column < part->end; column += span) {
        const char *group = table->columns[column].group;
        span = vib_table_group_span(table, column, part->end);
        put_padded(part, &owed, group ? vib_table_plain(table, group) : "",
                   span_width(part->widths, column, span), true, out);
        grouped |= group != NULL;
    }
    fputs(grouped ? "\n" : "", out);
}

/* Row −1 is the titles. A star takes the place of bold, in the gutter. */
static void put_row(const block *part, int row, FILE *out)
{
    const vib_table *table = part->table;
    int owed = 0;
    for (int column = 0; column < part->end;
         column = column + 1 == part->names ? part->first : column + 1) {
        char buffer[VIB_CELL_SIZE];
        const char *text = row < 0 ? vib_table_plain(table, table->columns[column].title)
                                   : vib_cell_text(table, row, column, buffer);
        put_padded(part, &owed, text, part->widths[column],
                   vib_column_is_text(&table->columns[column]), out);
        if (row >= 0 && vib_table_cell(table, row, column)->best) {
            fputc('*', out);
            owed--;
        }
    }
    fputc('\n', out);
}

static void put_block(const block *part, FILE *out)
{
    put_groups(part, out);
    put_row(part, -1, out);
    for (int i = block_width(part, part->end); i > 0; i--) {
        fputc('-', out);
    }
    fputc('\n', out);
    for (int row = 0; row < part->table->row_count; row++) {
        fputs(vib_row_starts_group(part->table, row) ? "\n" : "", out);
        put_row(part, row, out);
    }
    fputc('\n', out);
}

void vib_table_write_terminal(const vib_table *table, FILE *out)
{
    block part = {.table = table,
                  .widths = vib_alloc_ints(table->arena, table->column_count),
                  .names = vib_table_name_columns(table)};
    if (!part.widths) {
        return;
    }
    vib_put_paragraph(out, "", vib_table_plain(table, table->title));
    fputc('\n', out);
    measure(&part);
    for (part.first = part.names; part.first < table->column_count; part.first = part.end) {
        part.end = end_of_block(&part);
        put_block(&part, out);
    }
    const char *footnote = vib_table_plain(table, vib_table_footnote(table));
    if (*footnote) {
        vib_put_paragraph(out, "", footnote);
        fputc('\n', out);
    }
    fputc('\n', out);
}
