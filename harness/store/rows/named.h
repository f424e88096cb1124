/* The quantities of a row that came by name. The names are not known when runs.csv is begun, so
 * they share the cell `named`, as "NAME=VALUE NAME=VALUE". Finishing gives each a column. */
#ifndef VIB_HARNESS_STORE_ROWS_NAMED_H
#define VIB_HARNESS_STORE_ROWS_NAMED_H

#include "harness/store/csv/csv.h"
#include "harness/store/manifest/manifest.h"

enum { VIB_NAMED_TEXT_SIZE = VIB_MOST_NAMED * (VIB_NAME_SIZE + VIB_NUMBER_SIZE + 1) };

/* Returns `text`. */
char *vib_named_write(const vib_named *named, char text[VIB_NAMED_TEXT_SIZE]);
bool vib_named_read(const char *text, vib_named *named);

/* Both take a line of runs.csv, or its header, as a string that they may change. The first keeps
 * the names in alphabetical order, and is false without memory. The second writes the line with a
 * cell for each name. */
bool vib_named_columns_add(vib_names *columns, char *line, vib_arena *arena);
void vib_named_columns_put(const vib_names *columns, char *line, bool is_header, FILE *to);

#endif
