/* A figure of curves on its way from the traces to its files. */
#ifndef VIB_HARNESS_REPORT_FIGURES_CHART_H
#define VIB_HARNESS_REPORT_FIGURES_CHART_H

#include "harness/report/figures/plot.h"
#include "harness/report/figures/series.h"

/* For curves.gp: where a curve is in the data, by rows from 0 and columns from 1. */
typedef struct vib_drawn_curve {
    double series, first_row, last_row, column, end, has_marks;
} vib_drawn_curve;

typedef struct vib_chart_panel {
    int problem, quantity, cost; /* places in the plot's own lists */
    int start, only;             /* as in its scene */
    vib_plotted across, up;
    vib_bundle bundles[VIB_STYLE_COUNT];
    vib_plot_axis x, y;
} vib_chart_panel;

typedef struct vib_chart {
    vib_plot *plot;
    const vib_section *section;
    vib_arena *arena;
    vib_chart_panel *panels;
    bool shown[VIB_STYLE_COUNT];
    bool replanned;   /* a name has turned out to be a recorded one */
    vib_lines traced; /* the names that any trace has values for */
    int starts, rows; /* `starts`: the most in a bundle */
    vib_figure figure;
    vib_drawn_curve *curves;
    int curve_count;
} vib_chart;

void vib_chart_plan_panel(vib_chart *all, int index);
bool vib_chart_read_pairs(vib_chart *all);
/* The label of the panel's one start; or its number if `numbered`; or NULL. */
const char *vib_chart_start_of(const vib_chart *all, const vib_chart_panel *part, bool numbered);
/* A curve that is missing is said, and a quantity that is missing everywhere is an error. */
bool vib_chart_check_coverage(const vib_chart *all);
void vib_chart_put_panel(vib_chart *all, vib_chart_panel *part, const char *title);

#endif
