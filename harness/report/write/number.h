/* Numbers as readers see them. */
#ifndef VIB_HARNESS_REPORT_WRITE_NUMBER_H
#define VIB_HARNESS_REPORT_WRITE_NUMBER_H

#include "harness/quantities/notation.h"
#include "harness/report/write/escape.h"

enum { VIB_CELL_SIZE = 128, VIB_USUAL_DIGITS = 3 };

/* As plain text, such as 6.71e-19; returns `text`. `digits` are significant ones, or 0 for the
 * notation's own. Counts and percentages ignore them. */
char *vib_write_number(double value, vib_notation notation, int digits, char text[VIB_CELL_SIZE]);

/* The same for use in a sentence. */
const char *vib_number_phrase(double value, vib_notation notation, vib_arena *arena);

/* Whether VIB_AS_SIGNIFICANT gives it an exponent, in place of zeros that one would have to count.
 */
bool vib_is_tiny(double value);

/* Writes a cell's plain numbers with true minus signs and powers of ten: 6.71 × 10⁻¹⁹. */
void vib_put_numbers(FILE *out, const char *text, vib_markup markup);

#endif
