#ifndef VIB_HARNESS_REPORT_WRITE_TERMINAL_H
#define VIB_HARNESS_REPORT_WRITE_TERMINAL_H

#include "harness/report/write/document.h"

/* Writes `text` after `bullet`, wrapped for a terminal. */
void vib_put_paragraph(FILE *out, const char *bullet, const char *text);
void vib_put_paragraphs(FILE *out, const vib_lines *texts);

#endif
