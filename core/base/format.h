/* Variants of vib_format, and escaped copies. */
#ifndef VIB_CORE_BASE_FORMAT_H
#define VIB_CORE_BASE_FORMAT_H

#include <vibench/arena.h>

#include <stdarg.h>

char *vib_vformat(vib_arena *arena, const char *format, va_list values) VIB_PRINTF(2, 0);

/* Gives "" without memory, so that the result needs no check before the arena's. */
const char *vib_phrase(vib_arena *arena, const char *format, ...) VIB_PRINTF(2, 3);

/* A copy with a backslash before each of the `special` characters; "" without memory. */
const char *vib_backslashed(const char *text, const char *special, vib_arena *arena);

#endif
