/* Curves and profiles: `vibench plot`, each entry of a study's `figures`, and the report's presets.
 */
#ifndef VIB_HARNESS_REPORT_FIGURES_PLOT_H
#define VIB_HARNESS_REPORT_FIGURES_PLOT_H

#include "harness/report/data/profile.h"
#include "harness/report/figures/curves.h"
#include "harness/report/section.h"

enum { VIB_MOST_PANELS = 48, VIB_MEDIAN_OF_STARTS = 0, VIB_EVERY_START = -1 };

#define VIB_NO_ANSWERS                                                                             \
    "the study keeps no answers; run it again with --keep-x 1, or more for more starts"

typedef struct vib_axis_options {
    int scale;        /* 0 for linear, 1 for log, −1 where the values decide */
    double limits[2]; /* NaN where they do */
    double covers[2]; /* values that it reaches even if no curve does, or NaN */
} vib_axis_options;

/* The runs in a panel of curves. */
typedef struct vib_scene {
    int problem; /* its place among the plot's */
    int start;   /* or one of the two above */
    int only;    /* the one algorithm's place among the plot's, from 1; or 0 for all */
} vib_scene;

/* A request once it is read. Curves have a panel for each scene, quantity and cost, and profiles
 * one for each tolerance and cost. */
typedef struct vib_plot {
    const vib_request *request;
    vib_figure_entry entry; /* its caption is what precedes the plot's own */
    bool preset; /* of the report: one panel, the report's styles, and CSV columns by label */
    vib_subset problems, algorithms;
    int profile; /* a vib_profile_kind, or −1 for curves */
    const char *costs[VIB_MOST_PANELS],
        *quantities[VIB_MOST_PANELS]; /* x and y; NULL for each problem's usual one */
    bool of_answers;                  /* the kept answers against their index, in place of traces */
    bool spent[VIB_MEASURE_COUNT];    /* the costs on its axes, for their marks */
    vib_scene scenes[VIB_MOST_PANELS];
    double tolerances[VIB_MOST_TOLERANCES];
    int cost_count, quantity_count, tolerance_count, scene_count;
    vib_axis_options x, y;
    double size[2]; /* in points; 0 where the contents decide */
    int panels, columns;
    bool bare;     /* each panel names its one answer, which needs no legend, dashes or marks */
    bool lettered; /* the panels' titles start (a), (b) and so on */
} vib_plot;

/* Needs the manifest alone. */
bool vib_plot_read(vib_plot *plot, const vib_request *request, const vib_manifest *manifest,
                   vib_arena *arena, vib_error *error);

/* Before a study runs: as far as can be told, its traces will have what the request asks for. */
bool vib_plot_check(const vib_request *request, const vib_manifest *manifest, vib_arena *arena,
                    vib_error *error);

/* Writes the figure's files at the path `output`, and says what is missing from it. */
bool vib_plot_build(const char *folder, const vib_request *request, const char *output,
                    FILE *messages, vib_arena *arena, vib_error *error);

/* Adds the scenes of the plot's problem at `place`: one for each of its first `starts` starts.
 * False if there is no room. */
bool vib_plot_add_starts(vib_plot *plot, int place, int starts);

/* For the two kinds of figure. */

/* That of the plot's algorithm number i. Only a preset has grey ones. */
int vib_plot_style(const vib_plot *plot, const vib_section *section, int i);

/* Begins the figure with its layout, and a series for each algorithm that is `shown`, or if that is
 * NULL for each with a style. */
bool vib_plot_begin(vib_figure *figure, const vib_plot *plot, const vib_section *section,
                    const bool *shown, bool titled);

/* Gives the current panel its title and axes, as the options change them, and goes to the next.
 * `cost` and `quantity` count the plot's own, for the options that label each. */
void vib_plot_panel(vib_figure *figure, const vib_plot *plot, const char *title, int cost,
                    vib_plot_axis x, int quantity, vib_plot_axis y);

/* `caption` says what the figure shows, unless the request has its own. */
bool vib_plot_end(vib_figure *figure, const vib_plot *plot, const vib_section *section,
                  const char *kind, const char *caption);

/* Both fill in `spent`. */
bool vib_plot_curves(vib_plot *plot, const vib_section *section);
bool vib_plot_profiles(vib_plot *plot, const vib_section *section);

#endif
