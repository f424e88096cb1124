/* The figures of report.html. */
#ifndef VIB_HARNESS_REPORT_GALLERY_H
#define VIB_HARNESS_REPORT_GALLERY_H

#include "harness/report/section.h"

/* Those that the study asks for, or else a few that sum it up. */
void vib_gallery_put_leading(const vib_section *section, FILE *out);

/* The others, in a fold for each problem or for each topic. */
void vib_gallery_put_folds(const vib_section *section, bool by_problem, FILE *out);
bool vib_gallery_has_problems(const vib_document *document);

#endif
