/* One published figure against ours. */
#ifndef VIB_HARNESS_REPORT_TABLES_VERDICT_H
#define VIB_HARNESS_REPORT_TABLES_VERDICT_H

#include "harness/report/data/published.h"

/* The runs that a published row speaks of. */
typedef struct vib_counterpart {
    int problem, algorithm; /* −1 where the study lacks them */
    vib_batch runs;
    bool is_exact; /* from starts that the row or the study names, and no sample of random ones */
    bool at_cap; /* all ended at max_iter, which is the published count: they count as completed */
} vib_counterpart;

/* Before a study runs: a warning for each start that a row names and its problem lacks. */
void vib_warn_of_published_starts(vib_lines *warnings, const vib_published *published,
                                  const vib_manifest *manifest, vib_arena *arena);

vib_counterpart vib_counterpart_of(const vib_results *results, const vib_claim *claim,
                                   vib_arena *arena);

typedef enum vib_agreement {
    VIB_NOT_RUN,
    VIB_NOT_JUDGED,
    VIB_AGREES,
    VIB_NEAR,
    VIB_DIFFERS
} vib_agreement;

typedef struct vib_verdict {
    vib_agreement agreement;
    double ours;   /* the mean over the completed runs */
    double margin; /* within which it agrees */
} vib_verdict;

/* Whether such a figure can get a verdict. Times cannot, nor final measures at a tolerance from
 * random starts, which say only how far the last step overshot. */
bool vib_is_judged(const vib_results *results, const vib_counterpart *ours, vib_measure quantity);

vib_verdict vib_judge(const vib_results *results, const vib_counterpart *ours, vib_measure quantity,
                      const vib_printed *figure, int published_runs);

#endif
