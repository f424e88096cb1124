/* A label is text in which $…$ is mathematics, in a subset of LaTeX: Greek letters, common symbols,
 * sub- and superscripts, accents and fonts. As in Pandoc, the dollars must hug what they enclose,
 * so "$5 or $6" is text, and \$ is a dollar anywhere. */
#ifndef VIB_HARNESS_REPORT_WRITE_LABEL_H
#define VIB_HARNESS_REPORT_WRITE_LABEL_H

#include "harness/report/write/escape.h"

/* Fails with the cause where mathematics is not understood. */
bool vib_label_check(const char *label, vib_error *error);

/* The same, and also where a command stands outside dollars that hug it. */
bool vib_label_is_set(const char *label, vib_error *error);

/* Escapes the text. Mathematics that is not understood is written as text too. */
void vib_put_label(FILE *out, const char *label, vib_markup markup);

/* These return a copy, or "" once the arena has failed. */
const char *vib_label_as(const char *label, vib_markup markup, vib_arena *arena);

/* The label that reads as `text`, whatever dollars it has. */
const char *vib_label_literal(const char *text, vib_arena *arena);

/* At most `width` characters, as vib_shortened gives; but mathematics is never cut. */
const char *vib_label_shortened(const char *label, int width, vib_arena *arena);

/* In characters, as it is set: a sub- or superscript needs no sign or brackets. */
int vib_label_width(const char *label, vib_arena *arena);

bool vib_label_has_mathematics(const char *label);

#endif
