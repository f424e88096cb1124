#include "harness/report/write/number.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool vib_is_tiny(double value)
{
    return value != 0 && fabs(value) < 1e-3;
}

/* The exponent is that of the rounded value. Digits before the point are never dropped. */
static void write_significant(double value, int digits, char text[VIB_CELL_SIZE])
{
    snprintf(text, VIB_CELL_SIZE, "%.*e", digits - 1, value);
    if (!vib_is_tiny(value)) {
        const int decimals = digits - 1 - (int)strtol(strchr(text, 'e') + 1, NULL, 10);
        snprintf(text, VIB_CELL_SIZE, "%.*f", value == 0 || decimals < 0 ? 0 : decimals, value);
    }
}

/* A geometric mean of equal counts is whole but for rounding. */
static bool is_whole(double value)
{
    return fabs(value - round(value)) <= 1e-12 * fabs(value);
}

char *vib_write_number(double value, vib_notation notation, int digits, char text[VIB_CELL_SIZE])
{
    const bool of_own_length = notation == VIB_AS_PRECISE || notation == VIB_AS_FRACTION;
    notation =
        notation == VIB_AS_VALUE || (of_own_length && digits > 0) ? VIB_AS_SIGNIFICANT : notation;
    digits = digits > 0 ? digits : VIB_USUAL_DIGITS;
    const bool huge = fabs(value) >= 1e9 && notation != VIB_AS_PRECISE;
    if (isnan(value)) {
        snprintf(text, VIB_CELL_SIZE, "–");
    } else if (huge || (notation == VIB_AS_SCIENTIFIC && value != 0)) {
        snprintf(text, VIB_CELL_SIZE, "%.*e", digits - 1, value);
    } else if (notation == VIB_AS_SIGNIFICANT) {
        write_significant(value, digits, text);
    } else if (notation == VIB_AS_PROBABILITY) {
        snprintf(text, VIB_CELL_SIZE, value >= 1e-3 ? "%.3f" : "%.1e", fmax(value, DBL_MIN));
    } else if (notation == VIB_AS_PRECISE) {
        snprintf(text, VIB_CELL_SIZE, "%.8g", value);
    } else if (notation == VIB_AS_PERCENT) {
        /* Rounding must hide neither the one failure nor the one success. */
        const bool mixed = value > 0 && value < 1;
        snprintf(text, VIB_CELL_SIZE, "%.1f",
                 mixed ? fmax(0.1, fmin(100 * value, 99.9)) : 100 * value);
    } else {
        const int decimals = notation == VIB_AS_FRACTION ? 4
                             : notation == VIB_AS_HUNDREDTHS
                                 ? 2
                                 : notation == VIB_AS_TENTHS && !is_whole(value);
        snprintf(text, VIB_CELL_SIZE, "%.*f", decimals, value);
    }
    return text;
}

const char *vib_number_phrase(double value, vib_notation notation, vib_arena *arena)
{
    char text[VIB_CELL_SIZE];
    return vib_phrase(arena, "%s", vib_write_number(value, notation, 0, text));
}

/* Markdown has raised characters, since its mathematics would ignore bold type. */
static void put_power(FILE *out, long exponent, vib_markup markup)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (markup == VIB_MARKUP_LATEX) {
        fprintf(out, "${}\\times10^{%ld}$", exponent);
    } else if (markup == VIB_MARKUP_HTML) {
        fprintf(out, " × 10<sup>%s%ld</sup>", exponent < 0 ? "−" : "", labs(exponent));
    } else {
        char digits[VIB_CELL_SIZE];
        snprintf(digits, sizeof digits, "%ld", exponent);
        fputs(" × 10", out);
        for (const char *digit = digits; *digit; digit++) {
            fputs(*digit == '-' ? "⁻" : raised[*digit - '0'], out);
        }
    }
}

void vib_put_numbers(FILE *out, const char *text, vib_markup markup)
{
    for (const char *start = text; *text;) {
        if (*text == 'e' && text > start && isdigit((unsigned char)text[-1])) {
            char *end;
            put_power(out, strtol(text + 1, &end, 10), markup);
            text = end;
        } else {
            const int length = *text == '-' ? 1 : 1 + (int)strcspn(text + 1, "e-");
            char piece[VIB_CELL_SIZE];
            snprintf(piece, sizeof piece, "%.*s", length, text);
            vib_put_escaped(out, *text == '-' ? "−" : piece, markup);
            text += length;
        }
    }
}
