/* One table, written in every format. */
#ifndef VIB_HARNESS_REPORT_WRITE_TABLE_H
#define VIB_HARNESS_REPORT_WRITE_TABLE_H

#include "harness/report/data/paired.h"
#include "harness/report/write/document.h"
#include "harness/report/write/label.h"
#include "harness/report/write/number.h"

/* A group and a title are labels. */
typedef struct vib_column {
    const char *key;   /* its name in CSV; NULL: for readers only */
    const char *group; /* a heading shared with its neighbours, or NULL */
    const char *title; /* NULL: in CSV only */
    vib_notation notation;
    bool interval;   /* shows low and high too; in CSV as KEY_low and KEY_high */
    bool has_tenths; /* so that whole counts in it leave room for them */
} vib_column;

typedef struct vib_cell {
    vib_estimate number;
    const char *text;    /* after a number it is a remark, which CSV leaves out */
    const char *caveat;  /* on its runs, such as "3/5": in brackets, with the unknown ones */
    const char *mark;    /* follows a label, but not in CSV */
    const char *instead; /* what readers see in place of the number; or NULL */
    int digits;          /* significant ones; 0 for the table's */
    int dropped;         /* in a row's first cell: how many rows above it were dropped */
    int unknown;         /* runs that its number lacks, for want of their values */
    bool contends;       /* for vib_table_mark_best */
    bool best;
} vib_cell;

typedef struct vib_table {
    const char *name;     /* of its files */
    const char *title;    /* a label */
    const char *failures; /* how they were counted: "left out" */
    const char *note;     /* a label; may be NULL */
    int digits;           /* significant ones; 0 for those of each notation */
    bool all_solved;      /* no failure went into it */
    bool asked;           /* the user named it */
    bool leads;           /* it sums the study up, and goes to the terminal if none was asked for */
    bool marks_a_run;     /* some best is that of single runs */
    bool wordy;           /* too much so for the terminal */
    int rows_per_group;   /* between rules; 0 for no rules */
    const struct vib_table *data; /* optional: the same numbers, laid out for CSV */

    vib_arena *arena;
    vib_column *columns;
    vib_cell *cells; /* by rows */
    int column_count, row_count, cell_count;
    const char *group; /* of the cells that are added next */
    vib_cell spare;    /* what the functions below return once the arena has failed */
} vib_table;

/* Cells are added row by row, and those of the first row define the columns. A failed allocation
 * shows in the arena. A cell's pointer lasts until the next cell is added. */
vib_cell *vib_table_add(vib_table *table, vib_column column, vib_cell cell);
vib_cell *vib_table_text(vib_table *table, const char *key, const char *title,
                         vib_notation notation, const char *text);
vib_cell *vib_table_number(vib_table *table, const char *key, const char *title,
                           vib_notation notation, double value);
vib_cell *vib_table_estimate(vib_table *table, const char *key, const char *title,
                             vib_notation notation, vib_estimate estimate);
void vib_table_end_row(vib_table *table);

/* Of a table that is complete and marked. If `drops` holds for every row, they all stay. */
void vib_table_drop_rows(vib_table *table, const bool *drops);

vib_cell *vib_table_cell(const vib_table *table, int row, int column);

typedef enum vib_goal { VIB_LOWEST = -1, VIB_HIGHEST = 1 } vib_goal;

/* Compares what stands behind two of the cells, which are given by their places among them. */
typedef struct vib_contest {
    vib_lead (*lead)(const void *context, int first, int second);
    const void *context;
    vib_goal goal;
} vib_contest;

/* Marks the best of the cells that contend, and those that print the same, among `count` cells
 * from number `first` on, `stride` apart; but only if they have a rival, and clearly lead all. */
void vib_table_mark_best(vib_table *table, int first, int count, int stride, vib_contest contest);

#define VIB_BEST_RULE " A best is marked only where the paired test sets it ahead of the rest."

/* Before it is written for readers. If one time or ratio needs an exponent, all get one, and
 * likewise the columns of one named quantity. */
void vib_table_settle_notation(vib_table *table);

/* What readers see of a cell, as plain text, which may be in `buffer`. */
const char *vib_cell_text(const vib_table *table, int row, int column, char buffer[VIB_CELL_SIZE]);

/* The same for a language of markup, with a label's mathematics. */
void vib_put_cell(const vib_table *table, int row, int column, vib_markup markup, FILE *out);

/* Whether a rule goes above the row. */
bool vib_row_starts_group(const vib_table *table, int row);

/* A label as plain text. */
const char *vib_table_plain(const vib_table *table, const char *label);

bool vib_column_is_text(const vib_column *column);

/* How many of the first columns name the rows. Each part of a table that is split repeats them. */
int vib_table_name_columns(const vib_table *table);

/* In characters, of the title or the widest cell. */
int vib_table_column_width(const vib_table *table, int column);

/* How many columns from `column` on share its group. */
int vib_table_group_span(const vib_table *table, int column, int end);

/* "Failures: ...", where there are any, then the note: a label. May be empty. */
const char *vib_table_footnote(const vib_table *table);

/* Writes tables/NAME.csv, .md and .tex, adds the table to report.html, and frees its cells. A table
 * too large for anyone to read is written as CSV alone. */
bool vib_table_publish(vib_table *table, vib_document *document);

/* The formats for readers, in which every column must have a title. */
void vib_table_write_markdown(const vib_table *table, FILE *out);
void vib_table_write_latex(const vib_table *table, FILE *out);
void vib_table_write_html(const vib_table *table, FILE *out);
void vib_table_write_html_grid(const vib_table *table, FILE *out); /* without title or note */
void vib_table_write_terminal(const vib_table *table, FILE *out);

#endif
