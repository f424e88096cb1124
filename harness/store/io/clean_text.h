/* Text from plug-ins and files, made one line of valid UTF-8 for a cell, a JSON string or a report.
 * Control characters become spaces. */
#ifndef VIB_HARNESS_STORE_IO_CLEAN_TEXT_H
#define VIB_HARNESS_STORE_IO_CLEAN_TEXT_H

#include <vibench/arena.h>

/* In a buffer of `size` bytes. Stray bytes become '?'. */
void vib_clean_text(char *buffer, size_t size);

/* A copy, or "" without memory. Stray bytes become U+FFFD. */
const char *vib_printable(const char *text, vib_arena *arena);

#endif
