/* How an algorithm is named in a figure. */
#ifndef VIB_HARNESS_REPORT_FIGURES_SERIES_H
#define VIB_HARNESS_REPORT_FIGURES_SERIES_H

#include "harness/report/section.h"
#include "harness/report/write/figure.h"

/* Its label, with its mark for the cost. A variant in a grid has every varied parameter in its
 * name, those at their default too. */
const char *vib_series_label(const vib_results *results, int algorithm, vib_measure cost,
                             vib_arena *arena);

/* Adds the names of its median and quartiles to the head of the data. */
void vib_name_quartiles(vib_figure *figure, const vib_member *algorithm);

/* To follow a caption: "", or a sentence if some algorithms have no style and are not drawn. */
const char *vib_unstyled_note(const vib_section *section);

#endif
