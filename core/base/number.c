#include "core/base/number.h"

#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct interval {
    double low, high;
    bool low_included, high_included;
} interval;

/* A program that links the library may have chosen a decimal comma. glibc hands out the C locale
 * without allocating, so switching costs little. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(void *previous)
{
    const locale_t ours = uselocale(previous);
    if (ours != previous) {
        freelocale(ours);
    }
}

bool vib_use_c_locale(vib_arena *arena, vib_error *error)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (plain && vib_defer(arena, leave_c_locale, uselocale(plain))) || vib_fail_memory(error);
}

/* Reads a number and the blanks after it; returns where it stopped, or NULL. */
static const char *scan_real(const char *text, double *value)
{
    char *end;
    const locale_t previous = enter_c_locale();
    *value = strtod(text, &end);
    leave_c_locale(previous);
    return end == text ? NULL : end + strspn(end, " \t\r\n");
}

bool vib_read_real(const char *text, double *value)
{
    const char *end = scan_real(text, value);
    return end && *end == '\0';
}

static bool read_interval(const char *range, interval *result)
{
    if (!range || (*range != '[' && *range != '(')) {
        return false;
    }
    const char *comma = scan_real(range + 1, &result->low);
    const char *end = comma && *comma == ',' ? scan_real(comma + 1, &result->high) : NULL;
    if (!end || (strcmp(end, "]") != 0 && strcmp(end, ")") != 0)) {
        return false;
    }
    result->low_included = *range == '[';
    result->high_included = *end == ']';
    return result->low <= result->high;
}

bool vib_is_interval(const char *range)
{
    interval unused;
    return read_interval(range, &unused);
}

static bool has_decimal_comma(const char *text)
{
    double unused;
    const char *comma = scan_real(text, &unused);
    return comma && *comma == ',' && vib_read_real(comma + 1, &unused);
}

bool vib_parse_real(const char *text, const char *range, double *value, vib_error *error)
{
    if (!vib_read_real(text, value) || isnan(*value)) {
        return vib_fail(error, VIB_ERROR_INPUT, "'%s' is not a number%s", text,
                        has_decimal_comma(text) ? ": write a decimal point, not a decimal comma"
                                                : "");
    }
    interval allowed;
    if (!read_interval(range, &allowed) ||
        !(allowed.low_included ? *value >= allowed.low : *value > allowed.low) ||
        !(allowed.high_included ? *value <= allowed.high : *value < allowed.high)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s is outside the range %s", text, range);
    }
    *value += 0.0; /* -0 and 0 must have one canonical form */
    return true;
}

bool vib_parse_int(const char *text, const char *range, int *value, vib_error *error)
{
    double real;
    if (!vib_parse_real(text, range, &real, error)) {
        return false;
    }
    if (real != floor(real)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s is not a whole number", text);
    }
    if (fabs(real) > INT_MAX) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s is too large: the limit is %d", text, INT_MAX);
    }
    *value = (int)real;
    return true;
}

/* strfromd is faster than snprintf, above all once a Fortran library has extended that. */
static bool reads_back(double value, const char *format, char text[VIB_NUMBER_SIZE])
{
    (void)strfromd(text, VIB_NUMBER_SIZE, format, value);
    return strtod(text, NULL) == value;
}

char *vib_write_real(double value, char text[VIB_NUMBER_SIZE])
{
    char shorter[VIB_NUMBER_SIZE];
    const locale_t previous = enter_c_locale();
    if (!reads_back(value, "%.16g", text)) {
        (void)strfromd(text, VIB_NUMBER_SIZE, "%.17g", isnan(value) ? fabs(value) : value);
    } else if (strlen(text) >= 16 && reads_back(value, "%.15g", shorter)) {
        memcpy(text, shorter, strlen(shorter) + 1);
    }
    leave_c_locale(previous);
    return text;
}

bool vib_same_value(const char *a, const char *b)
{
    double x;
    double y;
    return strcmp(a, b) == 0 || (vib_read_real(a, &x) && vib_read_real(b, &y) && x == y);
}
