/* Names and labels are the user's text. These write it so that it stays text. A failed write
 * shows in the stream's error flag. */
#ifndef VIB_HARNESS_REPORT_WRITE_ESCAPE_H
#define VIB_HARNESS_REPORT_WRITE_ESCAPE_H

#include "core/base/format.h"
#include "harness/store/io/clean_text.h"

#include <stdio.h>

typedef enum vib_markup {
    VIB_MARKUP_PLAIN, /* for CSV and the terminal: λ_k */
    VIB_MARKUP_LATEX, /* for pdflatex without any package */
    VIB_MARKUP_MARKDOWN,
    VIB_MARKUP_HTML,   /* in an element */
    VIB_MARKUP_GNUPLOT /* enhanced text, before it is quoted */
} vib_markup;

void vib_put_html(FILE *out, const char *text);    /* in an element or a quoted attribute */
void vib_put_gnuplot(FILE *out, const char *text); /* a whole string, with its quotes */
void vib_put_escaped(FILE *out, const char *text, vib_markup markup); /* any but plain */

/* The number of characters in UTF-8 text. */
int vib_text_width(const char *text);

/* These return a copy, or "" once the arena has failed. */

const char *vib_escaped(const char *text, vib_markup markup, vib_arena *arena);

/* At most `width` characters, with an ellipsis for the middle. */
const char *vib_shortened(const char *text, int width, vib_arena *arena);

/* Part of a file name: lower-case ASCII letters, digits, '.', '_' and '-'. May be empty. */
const char *vib_slug(const char *text, vib_arena *arena);

#endif
