#include "core/base/format.h"

#include <stdio.h>
#include <string.h>

char *vib_vformat(vib_arena *arena, const char *format, va_list values)
{
    va_list measured;
    va_copy(measured, values);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    char *text = vib_alloc(arena, length < 0 ? -1 : (int64_t)length + 1, 1);
    if (text) {
        (void)vsnprintf(text, (size_t)length + 1, format, values);
    }
    return text;
}

char *vib_format(vib_arena *arena, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = vib_vformat(arena, format, values);
    va_end(values);
    return text;
}

const char *vib_phrase(vib_arena *arena, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *text = vib_vformat(arena, format, values);
    va_end(values);
    return text ? text : "";
}

const char *vib_backslashed(const char *text, const char *special, vib_arena *arena)
{
    char *copy = vib_alloc(arena, 2 * (int64_t)strlen(text) + 1, 1);
    for (char *end = copy; copy && *text; text++) {
        if (strchr(special, *text)) {
            *end++ = '\\';
        }
        *end++ = *text;
    }
    return copy ? copy : "";
}
