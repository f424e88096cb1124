#include "harness/report/write/figure.h"

#include "harness/embedded.h"
#include "harness/report/write/label.h"

#include <math.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* In characters. */
enum { LONGEST_ROW_LABEL = 44 };

/* A legend takes at most one of this many parts of a page whose size is free. */
enum { LEGEND_PARTS = 5 };

/* In points. A journal's column is 245 wide. */
enum {
    COLUMN = 245,
    WIDEST_PANEL = 450,
    LEGEND_SAMPLE = 32,
    LEGEND_ROW = 9,
    LEGEND_MARGIN = 4,
    UNDER_AXIS = 28
};

vib_layout vib_one_panel(void)
{
    return (vib_layout){.panels = 1,
                        .columns = 1,
                        .height = 135,
                        .least_width = 130,
                        .left = 42,
                        .right = 13,
                        .top = 7};
}

bool vib_figure_begin(vib_figure *figure, const char *name, vib_document *document,
                      vib_arena *arena)
{
    *figure = (vib_figure){.document = document,
                           .arena = arena,
                           .name = vib_document_name(document, "figures", name),
                           .panel = 1,
                           .layout = vib_one_panel()};
    figure->data = vib_document_create(document, "figures", figure->name, "csv");
    figure->script =
        figure->data ? vib_document_create(document, "figures", figure->name, "gp") : NULL;
    if (!figure->script) {
        return false;
    }
    figure->csv.file = figure->data->file;
    fprintf(figure->script->file,
            "# Run `gnuplot %s.gp` to redraw this figure from its CSV file.\n"
            "# The next report replaces both, so edit a copy.\n"
            "set encoding utf8\n",
            vib_printable(figure->name, arena));
    vib_figure_text(figure, "name", figure->name);
    return true;
}

void vib_figure_number(vib_figure *figure, const char *variable, double value)
{
    if (isfinite(value)) {
        fprintf(figure->script->file, "%s = %.9g\n", variable, value);
    } else {
        fprintf(figure->script->file, "%s = NaN\n", variable);
    }
}

void vib_figure_numbers(vib_figure *figure, const char *variable, const double *values, int count)
{
    FILE *out = figure->script->file;
    fprintf(out, "array %s[%d] = [", variable, count > 0 ? count : 1);
    for (int i = 0; i < count; i++) {
        fprintf(out, "%s%.17g", i == 0 ? "" : i % 6 ? ", " : ", \\\n    ", values[i]);
    }
    fputs(count > 0 ? "]\n" : "0]\n", out);
}

void vib_figure_text(vib_figure *figure, const char *variable, const char *text)
{
    fprintf(figure->script->file, "%s = ", variable);
    vib_put_gnuplot(figure->script->file, text);
    fputc('\n', figure->script->file);
}

void vib_figure_label(vib_figure *figure, const char *variable, const char *label)
{
    vib_arena *arena = figure->arena;
    const bool marked_up = vib_label_has_mathematics(label) || strncmp(label, "{}", 2) == 0;
    vib_figure_text(figure, variable,
                    marked_up
                        ? vib_phrase(arena, "{}%s", vib_label_as(label, VIB_MARKUP_GNUPLOT, arena))
                        : vib_label_as(label, VIB_MARKUP_PLAIN, arena));
}

static void put_labels(vib_figure *figure, const char *variable, const vib_lines *labels, int width)
{
    vib_arena *arena = figure->arena;
    fprintf(figure->script->file, "array %s[%d]\n", variable,
            labels->count > 0 ? labels->count : 1);
    for (int i = 0; i < labels->count; i++) {
        vib_figure_label(figure, vib_phrase(arena, "%s[%d]", variable, i + 1),
                         vib_label_shortened(labels->lines[i], width, arena));
    }
}

void vib_figure_labels(vib_figure *figure, const char *variable, const vib_lines *labels)
{
    put_labels(figure, variable, labels, LONGEST_ROW_LABEL);
}

const char *vib_of_panel(const vib_figure *figure, const char *key)
{
    return vib_phrase(figure->arena, "%s_%d", key, figure->panel);
}

/* Okabe and Ito's colours, less the yellow, and three more. No two styles share a colour and a
 * dash, and in greyscale none share a dash and a mark. */
void vib_figure_series(vib_figure *figure, int style, const char *label)
{
    static const char *const colours[] = {"0072B2", "D55E00", "009E73", "000000", "CC79A7",
                                          "E69F00", "56B4E9", "7B3294", "8C510A", "808080"};
    static const char *const dashes[] = {"(16,3)", "(9,4)", "(2,3)", "(10,3,2,3)", "(5,6)"};
    static const int marks[] = {7, 4, 9, 12, 2, 11, 6, 5, 8, 13, 1};
    FILE *out = figure->script->file;
    fprintf(out, "set linetype %d ", ++figure->series);
    if (style == VIB_STYLE_GREY) {
        fprintf(out, "lc rgb '%s' dt solid pt 6 lw %d\n", label ? "#DDDDDD" : "#777777",
                label ? 6 : 1);
        figure->unmarked = label ? figure->series : 0;
    } else {
        fprintf(out, "lc rgb '#%s' dt %s pt %d lw 1.2\n", colours[style % COUNT(colours)],
                style == 0 ? "solid" : dashes[(style + style / COUNT(colours)) % COUNT(dashes)],
                marks[style % COUNT(marks)]);
    }
    figure->solid = style == 0 ? figure->series : figure->solid;
    if (label) {
        vib_lines_add(&figure->legend, figure->arena, "%s", label);
    }
}

static int widest(const vib_lines *labels, vib_arena *arena)
{
    int most = 0;
    for (int i = 0; i < labels->count; i++) {
        const int width = vib_label_width(labels->lines[i], arena);
        most = width > most ? width : most;
    }
    return most;
}

void vib_figure_rows(vib_figure *figure, const vib_lines *labels, const char *remark_title,
                     const vib_lines *remarks)
{
    vib_figure_number(figure, "rows", labels->count);
    vib_figure_labels(figure, "row_label", labels);
    vib_figure_label(figure, "remark_title", remark_title);
    vib_figure_number(figure, "remarks", remarks->count);
    vib_figure_labels(figure, "remark", remarks);
    const double label_width = fmin(widest(labels, figure->arena), LONGEST_ROW_LABEL);
    const double remark_width = fmax(widest(remarks, figure->arena), vib_text_width(remark_title));
    figure->layout.height = 12 * labels->count + 6;
    figure->layout.top = 14;
    figure->layout.left = 10 + (int)(VIB_CHARACTER_WIDTH * label_width);
    figure->layout.right = 12 + (int)(VIB_CHARACTER_WIDTH * remark_width);
}

void vib_figure_fit_names(vib_figure *figure, const vib_lines *names)
{
    double width = 1;
    for (int i = 0; i < names->count; i++) {
        width += VIB_CHARACTER_WIDTH * (vib_text_width(names->lines[i]) + 1.5); /* as in page.gp */
    }
    figure->layout.least_width = (int)fmax(figure->layout.least_width, fmin(width, WIDEST_PANEL));
}

void vib_figure_grid(vib_figure *figure, int panels, int columns, bool titled)
{
    vib_layout *layout = &figure->layout;
    layout->panels = panels;
    layout->columns = columns < panels ? columns : panels;
    layout->top = titled ? 18 : layout->top;
    if (layout->columns > 1) {
        layout->least_width = layout->columns > 2 ? 115 : 170;
        layout->height = layout->columns > 2 ? 100 : 125;
    }
}

/* Sets the legend in columns of `rows` entries, each as wide as its own; returns its width. */
static double arrange_legend(vib_page *page, const vib_figure *figure, int rows)
{
    const vib_lines *legend = &figure->legend;
    double *start = page->legend_starts;
    for (int first = 0; first < legend->count; first += rows, start++) {
        const vib_lines column = {legend->lines + first, (int)fmin(rows, legend->count - first)};
        start[1] = *start + LEGEND_SAMPLE + VIB_CHARACTER_WIDTH * widest(&column, figure->arena);
    }
    page->legend_rows = legend->count > 0 ? rows : 0;
    page->legend_columns = (int)(start - page->legend_starts);
    return *start + LEGEND_MARGIN;
}

static double legend_height(int rows)
{
    return rows > 0 ? LEGEND_ROW * rows + LEGEND_MARGIN : 0;
}

/* The legend gets the fewest rows that fit. Where it would still take more than its part, a free
 * page grows: up to two of a journal's columns in width, and then in height. */
vib_page vib_figure_page(const vib_figure *figure)
{
    const vib_layout *layout = &figure->layout;
    const int margins = layout->left + layout->right;
    const int rows = (layout->panels + layout->columns - 1) / layout->columns;
    const bool is_free = layout->page_width == 0;
    vib_page page = {.panel_gap = layout->stacked ? 7 : UNDER_AXIS + layout->top};
    const double around = layout->top + (rows - 1) * page.panel_gap + UNDER_AXIS + 1;
    const double above = around + rows * layout->height;
    page.width = is_free ? fmax(COLUMN, layout->columns * (margins + layout->least_width))
                         : round(layout->page_width);
    const int count = figure->legend.count;
    const double most_rows =
        fmax(1, floor((above / (LEGEND_PARTS - 1) - LEGEND_MARGIN) / LEGEND_ROW));
    if (is_free && count > most_rows) {
        const double needed =
            arrange_legend(&page, figure, (int)ceil(count / ceil(count / most_rows)));
        page.width = fmax(page.width, fmin(ceil(needed), 2 * COLUMN));
    }
    for (int lines = 1; arrange_legend(&page, figure, lines) > page.width && lines < count;) {
        lines++;
    }
    const double legend = legend_height(page.legend_rows);
    page.height =
        round(layout->page_height > 0 ? layout->page_height
                                      : fmax(above + legend, is_free ? LEGEND_PARTS * legend : 0));
    page.panel_width = page.width / layout->columns - margins;
    page.panel_height = (page.height - around - legend) / rows;
    return page;
}

static void put_layout(vib_figure *figure)
{
    const vib_layout *layout = &figure->layout;
    const vib_page page = vib_figure_page(figure);
    vib_figure_number(figure, "series", figure->series);
    vib_figure_number(figure, "solid_series", figure->solid);
    vib_figure_number(figure, "unmarked", figure->unmarked);
    vib_figure_number(figure, "page_width", page.width);
    vib_figure_number(figure, "page_height", page.height);
    vib_figure_number(figure, "panels", layout->panels);
    vib_figure_number(figure, "panel_columns", layout->columns);
    vib_figure_number(figure, "panel_width", page.panel_width);
    vib_figure_number(figure, "panel_height", page.panel_height);
    vib_figure_number(figure, "panel_gap", page.panel_gap);
    vib_figure_number(figure, "left_margin", layout->left);
    vib_figure_number(figure, "right_margin", layout->right);
    vib_figure_number(figure, "top_margin", layout->top);
    vib_figure_number(figure, "character_width", VIB_CHARACTER_WIDTH);
    vib_figure_number(figure, "legend_count", figure->legend.count);
    vib_figure_number(figure, "legend_columns", page.legend_columns);
    vib_figure_number(figure, "legend_rows", page.legend_rows);
    vib_figure_numbers(figure, "legend_start", page.legend_starts, page.legend_columns + 1);
    put_labels(figure, "legend", &figure->legend,
               (int)((page.width - LEGEND_MARGIN - LEGEND_SAMPLE) / VIB_CHARACTER_WIDTH));
}

/* What a template has before a line "# PANEL" is run once, and the rest for each panel. */
static void put_templates(FILE *out, const char *page, const char *drawing)
{
    static const char once[] = "# ONCE\n";
    static const char panel[] = "# PANEL\n";
    static const char indent[] = "        ";
    const char *first = strstr(page, once);
    const char *second = strstr(page, panel);
    const char *split = strstr(drawing, panel);
    fprintf(out, "\n%.*s%.*s", (int)(first - page), page, split ? (int)(split - drawing) : 0,
            drawing);
    first += strlen(once);
    fprintf(out, "\n%.*s", (int)(second - first - (int)strlen(indent)), first);
    drawing = split ? split + strlen(panel) : drawing;
    for (size_t length; *drawing; drawing += length + (drawing[length] == '\n')) {
        length = strcspn(drawing, "\n");
        fprintf(out, "%s%.*s\n", length > 0 ? indent : "", (int)length, drawing);
    }
    fputs(second + strlen(panel), out);
}

bool vib_figure_end(vib_figure *figure, const char *kind, vib_figure_entry entry)
{
    vib_document *document = figure->document;
    char path[64];
    snprintf(path, sizeof path, "plots/%s.gp", kind);
    vib_figure_put_axes(figure);
    put_layout(figure);
    put_templates(figure->script->file, vib_embedded_text("plots/page.gp"),
                  vib_embedded_text(path));
    entry.name = figure->name;
    vib_document_add_figure(document, entry);
    return vib_output_commit(figure->data, document->error) &&
           vib_output_commit(figure->script, document->error);
}
