/* The option "best": each sweep of algorithms as one algorithm, its best member on each problem. */
#ifndef VIB_HARNESS_REPORT_REQUEST_BEST_H
#define VIB_HARNESS_REPORT_REQUEST_BEST_H

#include "harness/report/data/results.h"
#include "harness/report/request/subset.h"

/* Copies the manifest, or the results, with the sweeps so joined if the request asks for that. A
 * chosen member is then a tuning. */
bool vib_best_manifest(vib_manifest *view, const vib_manifest *manifest, const vib_request *request,
                       vib_arena *arena, vib_error *error);
bool vib_best_results(vib_results *view, const vib_results *results, const vib_request *request,
                      vib_arena *arena, vib_error *error);

/* The parameters in which an algorithm differs on a problem, or "". */
const char *vib_tuned_phrase(const vib_results *results, int problem, int algorithm,
                             vib_arena *arena);

/* To follow a caption: "", or sentences on what was tuned or chosen where. A label. */
const char *vib_tuning_note(const vib_results *results, const vib_subset *problems,
                            const vib_subset *algorithms, vib_arena *arena);

#endif
