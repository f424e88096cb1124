#include "harness/report/write/table.h"

#include "core/base/arena_limits.h"
#include "harness/report/write/label.h"

#include <math.h>
#include <string.h>

vib_cell *vib_table_add(vib_table *table, vib_column column, vib_cell cell)
{
    vib_arena *arena = table->arena;
    column.group = table->group;
    const bool added =
        (table->row_count > 0 || VIB_APPEND(arena, table->columns, table->column_count, column)) &&
        VIB_APPEND(arena, table->cells, table->cell_count, cell);
    return added ? &table->cells[table->cell_count - 1] : &table->spare;
}

vib_cell *vib_table_estimate(vib_table *table, const char *key, const char *title,
                             vib_notation notation, vib_estimate estimate)
{
    const vib_column column = {.key = key, .title = title, .notation = notation, .interval = true};
    return vib_table_add(table, column, (vib_cell){.number = estimate});
}

vib_cell *vib_table_number(vib_table *table, const char *key, const char *title,
                           vib_notation notation, double value)
{
    const vib_column column = {.key = key, .title = title, .notation = notation};
    return vib_table_add(table, column, (vib_cell){.number = {value, NAN, NAN}});
}

vib_cell *vib_table_text(vib_table *table, const char *key, const char *title,
                         vib_notation notation, const char *text)
{
    vib_cell *cell = vib_table_number(table, key, title, notation, NAN);
    cell->text = text;
    return cell;
}

void vib_table_end_row(vib_table *table)
{
    table->row_count++;
    table->group = NULL;
}

void vib_table_drop_rows(vib_table *table, const bool *drops)
{
    int kept = 0;
    for (int row = 0; !vib_arena_failed(table->arena) && row < table->row_count; row++) {
        if (!drops[row]) {
            vib_cell *first = vib_table_cell(table, kept, 0);
            memmove(first, vib_table_cell(table, row, 0),
                    (size_t)table->column_count * sizeof *first);
            first->dropped = row - kept++;
        }
    }
    if (kept > 0) {
        table->row_count = kept;
        table->cell_count = kept * table->column_count;
    }
}

vib_cell *vib_table_cell(const vib_table *table, int row, int column)
{
    return &table->cells[row * table->column_count + column];
}

static void give_exponents(vib_table *table, vib_column *column)
{
    column->notation = VIB_AS_SCIENTIFIC;
    for (vib_column *other = table->columns; other < table->columns + table->column_count;
         other++) {
        if (other->notation == VIB_AS_VALUE && other->key && column->key &&
            strcmp(other->key, column->key) == 0) {
            other->notation = VIB_AS_SCIENTIFIC;
        }
    }
}

void vib_table_settle_notation(vib_table *table)
{
    bool any_tiny = false;
    for (int i = 0; i < table->cell_count; i++) {
        vib_column *column = &table->columns[i % table->column_count];
        const vib_estimate number = table->cells[i].number;
        char text[VIB_CELL_SIZE];
        any_tiny |= column->notation == VIB_AS_SIGNIFICANT &&
                    (vib_is_tiny(number.value) || vib_is_tiny(number.low));
        if (column->notation == VIB_AS_VALUE && vib_is_tiny(number.value)) {
            give_exponents(table, column);
        }
        column->has_tenths |= column->notation == VIB_AS_TENTHS && !column->interval &&
                              strchr(vib_write_number(number.value, VIB_AS_TENTHS, 0, text), '.');
    }
    for (vib_column *column = table->columns;
         any_tiny && column < table->columns + table->column_count; column++) {
        column->notation =
            column->notation == VIB_AS_SIGNIFICANT ? VIB_AS_SCIENTIFIC : column->notation;
    }
}

const char *vib_table_plain(const vib_table *table, const char *label)
{
    return strchr(label, '$') ? vib_label_as(label, VIB_MARKUP_PLAIN, table->arena) : label;
}

bool vib_column_is_text(const vib_column *column)
{
    return column->notation == VIB_AS_TEXT || column->notation == VIB_AS_LABEL;
}

int vib_table_name_columns(const vib_table *table)
{
    return table->column_count > 2 && vib_column_is_text(&table->columns[1]) ? 2 : 1;
}

const char *vib_cell_text(const vib_table *table, int row, int column, char buffer[VIB_CELL_SIZE])
{
    const vib_cell *cell = vib_table_cell(table, row, column);
    const vib_notation notation = table->columns[column].notation;
    if (notation == VIB_AS_TEXT) {
        return cell->text ? cell->text : "";
    }
    if (notation == VIB_AS_LABEL) {
        const char *plain = vib_table_plain(table, cell->text);
        return cell->mark && *cell->mark ? vib_phrase(table->arena, "%s%s", plain, cell->mark)
                                         : plain;
    }
    if (cell->instead) {
        return cell->instead;
    }
    const int digits = cell->digits ? cell->digits : table->digits;
    char *end = strchr(vib_write_number(cell->number.value, notation, digits, buffer), '\0');
    if (table->columns[column].interval && !isnan(cell->number.low)) {
        char low[VIB_CELL_SIZE];
        char high[VIB_CELL_SIZE];
        end += sprintf(end, " [%.24s, %.24s]",
                       vib_write_number(cell->number.low, notation, digits, low),
                       vib_write_number(cell->number.high, notation, digits, high));
    }
    if (cell->unknown > 0) {
        end += sprintf(end, " (%.21s%s%d unknown)", cell->caveat ? cell->caveat : "",
                       cell->caveat ? ", " : "", cell->unknown);
    } else if (cell->caveat) {
        end += sprintf(end, " (%.21s)", cell->caveat);
    }
    if (cell->text) {
        snprintf(end, (size_t)(buffer + VIB_CELL_SIZE - end), " %.48s", cell->text);
    }
    return buffer;
}

static bool marked_ones_lead(const vib_cell *cells, int count, int stride, vib_contest contest)
{
    bool any_rival = false;
    for (int i = 0; i < count; i++) {
        for (int j = 0; cells[i * stride].best && j < count; j++) {
            const vib_lead lead =
                cells[j * stride].best ? VIB_NO_RIVAL : contest.lead(contest.context, i, j);
            if (lead == VIB_NO_CLEAR_LEAD) {
                return false;
            }
            any_rival |= lead == VIB_CLEAR_LEAD;
        }
    }
    return any_rival;
}

void vib_table_mark_best(vib_table *table, int first, int count, int stride, vib_contest contest)
{
    const vib_goal goal = contest.goal;
    if (count < 2 || vib_arena_failed(table->arena)) {
        return;
    }
    double best = NAN;
    for (int i = 0; i < count; i++) {
        const vib_cell *cell = &table->cells[first + i * stride];
        best = cell->contends ? fmax(best, (int)goal * cell->number.value) : best;
    }
    const vib_notation notation = table->columns[first % table->column_count].notation;
    char best_text[VIB_CELL_SIZE];
    char text[VIB_CELL_SIZE];
    vib_write_number((int)goal * best, notation, table->digits, best_text);
    for (int i = 0; i < count && !isnan(best); i++) {
        vib_cell *cell = &table->cells[first + i * stride];
        vib_write_number(cell->number.value, notation, table->digits, text);
        cell->best = cell->contends && strcmp(text, best_text) == 0;
    }
    const bool supported = marked_ones_lead(table->cells + first, count, stride, contest);
    for (int i = 0; i < count; i++) {
        table->cells[first + i * stride].best &= supported;
    }
}

int vib_table_column_width(const vib_table *table, int column)
{
    int widest = vib_text_width(vib_table_plain(table, table->columns[column].title));
    for (int row = 0; row < table->row_count; row++) {
        char buffer[VIB_CELL_SIZE];
        const int width = vib_text_width(vib_cell_text(table, row, column, buffer));
        widest = width > widest ? width : widest;
    }
    return widest;
}

int vib_table_group_span(const vib_table *table, int column, int end)
{
    const char *group = table->columns[column].group;
    int next = column + 1;
    while (group && next < end && table->columns[next].group &&
           strcmp(table->columns[next].group, group) == 0) {
        next++;
    }
    return next - column;
}

const char *vib_table_footnote(const vib_table *table)
{
    const char *note = table->note ? table->note + strspn(table->note, " ") : "";
    if (table->marks_a_run) {
        note = vib_phrase(
            table->arena,
            "%s%sWhere each cell is one run, the best of those runs is marked, with no test.", note,
            *note ? " " : "");
    }
    return table->all_solved ? note
                             : vib_phrase(table->arena, "Failures: %s.%s%s", table->failures,
                                          *note ? " " : "", note);
}
