/* A figure is a CSV file and a gnuplot script: settings written from here, then plots/page.gp with
 * one of the other templates inside it. */
#ifndef VIB_HARNESS_REPORT_WRITE_FIGURE_H
#define VIB_HARNESS_REPORT_WRITE_FIGURE_H

#include "harness/report/math/statistics.h"
#include "harness/report/write/document.h"
#include "harness/store/csv/csv.h"

/* Algorithms with a colour, dash and mark of their own are numbered from 0; the rest are grey. */
enum { VIB_STYLE_COUNT = 20, VIB_STYLE_GREY = -1 };

#define VIB_CHARACTER_WIDTH 4.2 /* points, in a wide font */

/* Sizes in points. */
typedef struct vib_layout {
    int panels, columns;            /* filled row by row */
    bool stacked;                   /* the panels share the x axis of the last */
    int height;                     /* of a panel */
    int least_width;                /* of a panel; the page grows for it */
    int left, right, top;           /* margins of a panel */
    double page_width, page_height; /* 0 for what the panels and the legend need */
} vib_layout;

vib_layout vib_one_panel(void);

typedef enum vib_spacing {
    VIB_SPACING_LINEAR,
    VIB_SPACING_WHOLE, /* linear, with ticks at whole numbers */
    VIB_SPACING_LOG
} vib_spacing;

/* An axis of a panel, whose ticks wait until those of all panels can get one format. */
typedef struct vib_placed_axis {
    char letter;
    int panel;
    vib_spacing spacing;
    double ends[2], length;
} vib_placed_axis;

typedef struct vib_figure {
    vib_document *document;
    vib_arena *arena;
    const char *name;
    vib_csv_writer csv; /* for the data */
    vib_output *data, *script;
    vib_layout layout; /* starts as one ordinary panel */
    int panel;         /* from 1: the one that axes and titles are for */
    vib_placed_axis *axes;
    int axis_count;
    int series;
    vib_lines legend;
    int solid; /* the series without dashes, or 0: drawn first, it shows through any that lie on it
                */
    int unmarked; /* the series that stands for all the grey ones, or 0 */
} vib_figure;

bool vib_figure_begin(vib_figure *figure, const char *name, vib_document *document,
                      vib_arena *arena);

/* Variables for the template. */
void vib_figure_number(vib_figure *figure, const char *variable, double value);
void vib_figure_numbers(vib_figure *figure, const char *variable, const double *values, int count);
void vib_figure_text(vib_figure *figure, const char *variable, const char *text);

/* These take labels, as in label.h. So do titles of axes, series and rows. */
void vib_figure_label(vib_figure *figure, const char *variable, const char *label);
void vib_figure_labels(vib_figure *figure, const char *variable, const vib_lines *labels);

/* The current panel's "title", "x_title" or "y_title", in smaller type if it is long. Settle the
 * layout and the series first. */
void vib_figure_title(vib_figure *figure, const char *key, const char *label);

/* The variable that the template reads as of_panel(key). */
const char *vib_of_panel(const vib_figure *figure, const char *key);

/* Sets the panels side by side, each with its own axes, and with room for a title if `titled`. */
void vib_figure_grid(vib_figure *figure, int panels, int columns, bool titled);

/* What the layout and the legend come to. */
typedef struct vib_page {
    double width, height, panel_width, panel_height, panel_gap;
    double legend_starts[VIB_STYLE_COUNT + 2]; /* of its columns, and then its width */
    int legend_columns, legend_rows;
} vib_page;

vib_page vib_figure_page(const vib_figure *figure);

/* Defines the next line type, from 1. The legend lists the first series that have a label. */
void vib_figure_series(vib_figure *figure, int style, const char *label);

/* Names the rows of a chart that has one per item, with a column of remarks on the right, and makes
 * room for both. */
void vib_figure_rows(vib_figure *figure, const vib_lines *labels, const char *remark_title,
                     const vib_lines *remarks);

/* Widens the page, up to two columns, so that these names fit side by side under the x axis. */
void vib_figure_fit_names(vib_figure *figure, const vib_lines *names);

/* An axis. Start with {.title, .spacing}, and include every value to be drawn. */
typedef struct vib_plot_axis {
    const char *title;
    double padding;       /* a fraction of the range, at both ends */
    const double *limits; /* optional: two ends, with NaN for one that follows the values */
    vib_spacing spacing;
    bool used;
    double low, high;
} vib_plot_axis;

/* Ignores what the scale cannot show. */
void vib_plot_axis_include(vib_plot_axis *axis, double value);

/* Adds value, low and high to the current row of the data, and to an axis, which may be NULL. */
void vib_figure_estimate(vib_figure *figure, vib_estimate estimate, vib_plot_axis *axis);

/* Gives the current panel its axis 'x' or 'y'. Settle the layout and the series first. */
void vib_figure_axis(vib_figure *figure, char letter, const vib_plot_axis *axis);

/* For vib_figure_end. */
void vib_figure_put_axes(vib_figure *figure);

/* `kind` names a template in plots/. The entry, for report.html, needs no name. */
bool vib_figure_end(vib_figure *figure, const char *kind, vib_figure_entry entry);

/* Runs every script, `jobs` at a time. A missing gnuplot is an omission, not an error. */
bool vib_draw_figures(vib_document *document, int jobs);

#endif
