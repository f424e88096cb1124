/* The range and the ticks of an axis. */
#include "harness/report/write/figure.h"
#include "harness/report/write/label.h"

#include <math.h>
#include <stdlib.h>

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

static const char *power_label(int exponent, vib_arena *arena)
{
    return vib_phrase(arena, "10^{%s%d}", exponent < 0 ? "−" : "", abs(exponent));
}

static const char *tick_label(double value, vib_arena *arena)
{
    const int exponent = (int)floor(log10(value) + 1e-9);
    const double mantissa = value / pow(10, exponent);
    if (exponent >= -3 && exponent <= 3) {
        return vib_phrase(arena, "%g", value);
    }
    const char *factor = mantissa < 1.01 ? "" : vib_phrase(arena, "%g·", mantissa);
    return vib_phrase(arena, "%s%s", factor, power_label(exponent, arena));
}

static const char *with_tick(const char *list, const char *label, double tick, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s'%s' %g", list, *list ? ", " : "", label, tick);
}

static const char *decade_ticks(double low, double high, int most, vib_arena *arena)
{
    const int step = (int)ceil(log10(high / low) / (most - 1));
    const bool plain = low > 1e-3 && high < 1e4;
    const char *list = "";
    for (int exponent = step * (int)ceil(log10(low) / step - 1e-9); exponent <= log10(high) + 1e-9;
         exponent += step) {
        const double tick = pow(10, exponent);
        list = with_tick(list, plain ? vib_phrase(arena, "%g", tick) : power_label(exponent, arena),
                         tick, arena);
    }
    return list;
}

/* Always a list: gnuplot 5 and 6 read an increment on a log axis differently, and both label only
 * powers of ten, which can leave a narrow range without any. */
static const char *log_ticks(double low, double high, int most, vib_arena *arena)
{
    const double decades = log10(high / low);
    if (decades > 2.2 || (decades >= 2 && (low < 1e-3 || high > 1e4 || most < MOST_TICKS))) {
        return decade_ticks(low, high, most, arena);
    }
    const char *list = "";
    const double step = round_step((high - low) / fmax(4, most - 2));
    for (int k = 0; decades < 0.45 && k < 2 * MOST_TICKS; k++) {
        const double tick = step * (ceil(low / step) + k);
        list = tick <= high * (1 + 1e-9) ? with_tick(list, tick_label(tick, arena), tick, arena)
                                         : list;
    }
    static const double mantissas[] = {1, 2, 3, 5, 7};
    for (int k = 0; decades >= 0.45 && k < 20; k++) {
        const int decade = k / 5;
        const double tick = mantissas[k % 5] * pow(10, floor(log10(low)) + decade);
        const bool fine = k % 5 == 2 || k % 5 == 4;
        if (tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9) && (!fine || decades < 0.9)) {
            list = with_tick(list, tick_label(tick, arena), tick, arena);
        }
    }
    return list;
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

static const char *linear_ticks(const vib_plot_axis *axis, const double ends[2], double length,
                                bool side_by_side, vib_arena *arena)
{
    double step = round_step((ends[1] - ends[0]) / MOST_TICKS);
    for (int tries = 0; tries < 2; tries++) {
        const double widest = step * floor(fmax(fabs(ends[0]), fabs(ends[1])) / step);
        const int characters = (int)fmax(vib_text_width(vib_phrase(arena, "%g", widest)),
                                         vib_text_width(vib_phrase(arena, "%g", widest - step)));
        const double room = side_by_side ? VIB_CHARACTER_WIDTH * (characters + 2) : 11;
        step = length * step / (ends[1] - ends[0]) < room ? round_step(1.5 * step) : step;
    }
    return vib_phrase(arena, "%g", axis->spacing == VIB_SPACING_WHOLE ? fmax(1, step) : step);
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
    vib_arena *arena = figure->arena;
    const bool logarithmic = axis->spacing == VIB_SPACING_LOG;
    const vib_page page = vib_figure_page(figure);
    const double length = letter == 'x' ? page.panel_width : page.panel_height;
    const int most = (int)fmax(3, fmin(MOST_TICKS, length / (letter == 'x' ? 26 : 12)));
    double ends[2];
    find_ends(axis, ends);
    const char *ticks = logarithmic
                            ? vib_phrase(arena, "(%s)", log_ticks(ends[0], ends[1], most, arena))
                            : linear_ticks(axis, ends, length, letter == 'x', arena);
    vib_figure_title(figure, letter == 'x' ? "x_title" : "y_title", axis->title);
    vib_figure_text(figure, vib_of_panel(figure, letter == 'x' ? "x_axis" : "y_axis"),
                    vib_phrase(arena,
                               "%c_log = %d; %c_low = %.9e; %c_high = %.9e; %sset logscale %c; "
                               "set %crange [%c_low:%c_high]; set %ctics %s; set format %c '%%h'",
                               letter, logarithmic, letter, ends[0], letter, ends[1],
                               logarithmic ? "" : "un", letter, letter, letter, letter, letter,
                               ticks, letter));
}
