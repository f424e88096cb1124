/* The range and the ticks of an axis. */
#include "core/base/arena_limits.h"
#include "harness/report/write/figure.h"
#include "harness/report/write/label.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TICKS = 7 };

void vib_plot_axis_include(vib_plot_axis *axis, double value)
{
    if (isfinite(value) && (axis->spacing != VIB_SPACING_LOG || value > 0)) {
        axis->low = axis->used ? fmin(axis->low, value) : value;
        axis->high = axis->used ? fmax(axis->high, value) : value;
        axis->used = true;
    }
}

void vib_figure_estimate(vib_figure *figure, vib_estimate estimate, vib_plot_axis *axis)
{
    const double values[] = {estimate.value, estimate.low, estimate.high};
    vib_csv_put_reals(&figure->csv, values, 3);
    for (int i = 0; axis && i < 3; i++) {
        vib_plot_axis_include(axis, values[i]);
    }
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double least)
{
    const double unit = pow(10, floor(log10(least)));
    return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

enum { BESIDE_TICKS = 22 }; /* points, for the title of a y axis */

/* The ticks of an axis, for gnuplot. */
typedef struct ticks {
    const char *list;
    bool powers;  /* 2×10⁴, or else 20000 */
    int decimals; /* of every plain number; −1 for as many as each has */
    int widest;   /* in characters */
    vib_arena *arena;
} ticks;

static const char *tick_label(const ticks *marks, double value)
{
    const double size = fabs(value);
    const char *sign = value < 0 ? "−" : "";
    if (!marks->powers || value == 0) {
        return marks->decimals < 0 || marks->powers
                   ? vib_phrase(marks->arena, "%s%.10g", sign, size)
                   : vib_phrase(marks->arena, "%s%.*f", sign, marks->decimals, size);
    }
    const int exponent = (int)floor(log10(size) + 1e-12);
    const char *factor = vib_phrase(marks->arena, "%.10g×", size / pow(10, exponent));
    return vib_phrase(marks->arena, "%s%s10^{%s%d}", sign, strcmp(factor, "1×") == 0 ? "" : factor,
                      exponent < 0 ? "−" : "", abs(exponent));
}

static void add_tick(ticks *marks, double value)
{
    const char *label = tick_label(marks, value);
    const int markup = strchr(label, '^') ? 3 : 0;
    marks->widest = (int)fmax(marks->widest, vib_text_width(label) - markup);
    marks->list = vib_phrase(marks->arena, "%s%s'%s' %.12g", marks->list, *marks->list ? ", " : "",
                             label, value);
}

/* Always a list: gnuplot 5 and 6 read an increment on a log axis differently, and both label only
 * powers of ten, which can leave a narrow range without any. */
static void add_log_ticks(ticks *marks, double low, double high, int most)
{
    const double decades = log10(high / low);
    const double first = ceil(log10(low) - 1e-9);
    const double last = floor(log10(high) + 1e-9);
    if (decades > 2.2 || (decades >= 2 && most < MOST_TICKS) || (marks->powers && last > first)) {
        const int step = (int)ceil(decades / (most - 1));
        for (int exponent = step * (int)ceil(first / step); exponent <= last; exponent += step) {
            add_tick(marks, pow(10, exponent));
        }
        return;
    }
    const double step = round_step((high - low) / (marks->powers ? 4 : fmax(4, most - 2)));
    for (int k = 0;
         decades < 0.45 && step * (ceil(low / step) + k) <= high * (1 + 1e-9) && k < 2 * MOST_TICKS;
         k++) {
        add_tick(marks, step * (ceil(low / step) + k));
    }
    static const double mantissas[] = {1, 2, 3, 5, 7};
    for (int k = 0; decades >= 0.45 && k < 20; k++) {
        const int decade = k / 5;
        const double tick = mantissas[k % 5] * pow(10, floor(log10(low)) + decade);
        const bool fine = k % 5 == 2 || k % 5 == 4;
        if (tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9) &&
            (!fine || (decades < 0.9 && !marks->powers))) {
            add_tick(marks, tick);
        }
    }
}

/* Where the axis ends: at its limits, or else a little beyond its values. */
static void find_ends(const vib_plot_axis *axis, double ends[2])
{
    const bool logarithmic = axis->spacing == VIB_SPACING_LOG;
    const double *limits = axis->limits ? axis->limits : (const double[]){NAN, NAN};
    double low = axis->used ? fmax(axis->low, logarithmic ? 1e-150 : -1e150) : logarithmic;
    double high = axis->used ? fmin(axis->high, 1e150) : 10;
    high = isnan(limits[1]) ? fmax(high, limits[0]) : limits[1];
    low = isnan(limits[0]) ? fmin(fmin(low, high), 1e150) : limits[0];
    high = fmax(high, low);
    if (logarithmic) {
        const double margin =
            fmax(pow(high / low, axis->padding), fmax(1, sqrt(1.25 * low / high)));
        ends[0] = low / margin;
        ends[1] = high * margin;
    } else {
        const bool spread = high - low > 1e-7 * fabs(low);
        const double margin =
            spread ? axis->padding * (high - low)
                   : fmax(low == 0 || axis->spacing == VIB_SPACING_WHOLE, fabs(low) / 10);
        ends[0] = low - margin;
        ends[1] = high + margin;
    }
    for (int i = 0; i < 2; i++) {
        ends[i] = isnan(limits[i]) ? ends[i] : limits[i];
    }
}

/* The step grows, at most twice, until the numbers have room. */
static void add_linear_ticks(ticks *marks, const vib_placed_axis *axis)
{
    const double *ends = axis->ends;
    double step = round_step((ends[1] - ends[0]) / MOST_TICKS);
    step = axis->spacing == VIB_SPACING_WHOLE ? fmax(1, step) : step;
    for (int tries = 0; tries < 3; tries++) {
        marks->list = "";
        marks->widest = 0;
        marks->decimals = (int)fmax(0, -floor(log10(step) + 1e-9));
        const double first = ceil(ends[0] / step - 1e-9);
        for (int k = 0; k <= MOST_TICKS && first + k <= ends[1] / step + 1e-9; k++) {
            add_tick(marks, step * (first + k));
        }
        const double room = axis->letter == 'x' ? VIB_CHARACTER_WIDTH * (marks->widest + 2) : 11;
        if (axis->length * step / (ends[1] - ends[0]) >= room) {
            break;
        }
        step = round_step(1.5 * step);
    }
}

static ticks ticks_of(const vib_placed_axis *axis, bool powers, vib_arena *arena)
{
    ticks marks = {.list = "", .powers = powers, .decimals = -1, .arena = arena};
    const double most = fmax(3, fmin(MOST_TICKS, axis->length / (axis->letter == 'x' ? 26 : 12)));
    if (axis->spacing == VIB_SPACING_LOG) {
        add_log_ticks(&marks, axis->ends[0], axis->ends[1], (int)most);
    } else {
        add_linear_ticks(&marks, axis);
    }
    return marks;
}

void vib_figure_title(vib_figure *figure, const char *key, const char *label)
{
    enum { TYPE = 8, SMALLEST_TYPE = 6 }; /* points */
    const double width = 0.55;            /* of a character, over its size */
    vib_arena *arena = figure->arena;
    const vib_page page = vib_figure_page(figure);
    const double room = *key == 'y'
                            ? page.panel_height + 2 * fmin(figure->layout.top, page.panel_gap / 2)
                            : page.panel_width + 2 * figure->layout.right;
    label = vib_label_shortened(label, (int)(room / (width * SMALLEST_TYPE)), arena);
    const double size = room / (width * fmax(1, vib_label_width(label, arena)));
    vib_figure_label(figure, vib_of_panel(figure, key), label);
    vib_figure_text(figure, vib_of_panel(figure, vib_phrase(arena, "%s_font", key)),
                    vib_phrase(arena, ",%.1f", fmax(SMALLEST_TYPE, fmin(TYPE, size))));
}

void vib_figure_axis(vib_figure *figure, char letter, const vib_plot_axis *axis)
{
    const vib_page page = vib_figure_page(figure);
    vib_placed_axis placed = {.letter = letter,
                              .panel = figure->panel,
                              .spacing = axis->spacing,
                              .length = letter == 'x' ? page.panel_width : page.panel_height};
    find_ends(axis, placed.ends);
    vib_figure_title(figure, letter == 'x' ? "x_title" : "y_title", axis->title);
    (void)VIB_APPEND(figure->arena, figure->axes, figure->axis_count, placed);
}

/* Whether plain numbers would be too long. */
static bool needs_powers(const vib_placed_axis *axis)
{
    const double largest = fmax(fabs(axis->ends[0]), fabs(axis->ends[1]));
    return axis->spacing == VIB_SPACING_LOG ? axis->ends[0] < 1e-3 || largest > 1e4
                                            : largest < 1e-3 || largest >= 1e6;
}

/* If one axis needs powers of ten, those of its letter and spacing have them in every panel. */
void vib_figure_put_axes(vib_figure *figure)
{
    vib_arena *arena = figure->arena;
    bool powers[2][VIB_SPACING_LOG + 1] = {{false}};
    for (int i = 0; i < figure->axis_count; i++) {
        const vib_placed_axis *axis = &figure->axes[i];
        powers[axis->letter == 'y'][axis->spacing] |= needs_powers(axis);
    }
    for (int i = 0; i < figure->axis_count; i++) {
        const vib_placed_axis *axis = &figure->axes[i];
        const char letter = axis->letter;
        const bool logarithmic = axis->spacing == VIB_SPACING_LOG;
        const ticks marks = ticks_of(axis, powers[letter == 'y'][axis->spacing], arena);
        /* A narrow axis that takes its powers from another panel has ticks such as 5×10⁻¹. */
        if (letter == 'y' && marks.powers && !needs_powers(axis)) {
            figure->layout.left =
                (int)fmax(figure->layout.left, BESIDE_TICKS + VIB_CHARACTER_WIDTH * marks.widest);
        }
        vib_figure_text(figure, vib_phrase(arena, "%c_axis_%d", letter, axis->panel),
                        vib_phrase(arena,
                                   "%c_log = %d; %c_low = %.9e; %c_high = %.9e; %sset logscale %c; "
                                   "set %crange [%c_low:%c_high]; set %ctics (%s)",
                                   letter, logarithmic, letter, axis->ends[0], letter,
                                   axis->ends[1], logarithmic ? "" : "un", letter, letter, letter,
                                   letter, letter, marks.list));
    }
}
