/* Costs that do not mean the same for every algorithm: evaluations of F where a method may also
 * use F′ or samples, and seconds where it is not compiled. */
#ifndef VIB_HARNESS_REPORT_DATA_MARKS_H
#define VIB_HARNESS_REPORT_DATA_MARKS_H

#include "harness/report/data/results.h"

/* "†" for evaluations, "‡" for times, or "". What holds for all algorithms is left to the note.
 */
const char *vib_mark(const vib_results *results, int algorithm, vib_measure cost);

/* Both marks, for a row that has every cost. */
const char *vib_marks(const vib_results *results, int algorithm, vib_arena *arena);

/* To follow a caption: "", or sentences that each start with a space. */
const char *vib_marks_note(const vib_results *results, vib_measure cost, vib_arena *arena);

/* The same for the costs that are `shown`, with nothing said twice. */
const char *vib_marks_notes(const vib_results *results, const bool *shown, vib_arena *arena);

/* `note`, and then those of every cost. */
const char *vib_with_marks_notes(const char *note, const vib_results *results, vib_arena *arena);

/* Whether an algorithm's value of a measure can be called the best. */
bool vib_may_win(const vib_results *results, int algorithm, vib_measure measure);

/* False where the budget missed most of this algorithm's work; or, for one of evaluations, where it
 * may miss that and not the work of all others. */
bool vib_budget_is_fair(const vib_results *results, const vib_rule *rule, int algorithm);

#endif
