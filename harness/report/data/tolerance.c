/* A study's tolerances: in words, and the results at a looser one. */
#include "core/base/format.h"
#include "core/base/number.h"
#include "harness/report/data/results.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const char *vib_tolerance_phrase(double tol, vib_arena *arena)
{
    char text[VIB_NUMBER_SIZE];
    int decimals = 0;
    do {
        snprintf(text, sizeof text, "%.*e", decimals++, tol);
    } while (strtod(text, NULL) != tol && decimals < DBL_DECIMAL_DIG);
    return vib_phrase(arena, "%s", text);
}

const char *vib_tolerance_label(double tol, vib_arena *arena)
{
    return vib_phrase(arena, "$\\num{%s}$", vib_tolerance_phrase(tol, arena));
}

const char *vib_goal_label(const vib_results *results, vib_arena *arena)
{
    return vib_phrase(arena, "%s ≤ %s", vib_about(results->stop)->words,
                      vib_tolerance_label(results->tol, arena));
}

const char *vib_goal_phrase(const vib_results *results, vib_arena *arena)
{
    return vib_phrase(arena, "%s ≤ %s", vib_about(results->stop)->words,
                      vib_tolerance_phrase(results->tol, arena));
}

/* A run that never met the tolerance keeps its status, and what it spent. */
static vib_record record_at(vib_record record, const vib_passage *passage)
{
    for (int measure = VIB_COST_COUNT; measure < VIB_MEASURE_COUNT; measure++) {
        record.value[measure] = NAN;
    }
    for (vib_measure cost = 0; passage->met && cost < VIB_COST_COUNT; cost++) {
        record.value[cost] = passage->cost[cost];
    }
    record.status = passage->met ? VIB_SOLVED : record.status;
    record.doubted = false;
    return record;
}

static bool loosen(vib_results *view, const vib_results *results, int which, vib_arena *arena)
{
    const int looser = results->manifest.stopping.tolerance_count - 1;
    const int batches = results->problem_count * results->algorithm_count;
    view->batches = vib_alloc(arena, batches, sizeof(vib_batch));
    for (int i = 0; view->batches && i < batches; i++) {
        const vib_batch *batch = &results->batches[i];
        const int starts = results->problems[i / results->algorithm_count].starts;
        vib_record *records = batch->records ? vib_alloc(arena, starts, sizeof *records) : NULL;
        for (int run = 0; records && run < starts; run++) {
            records[run] = record_at(batch->records[run], &batch->passages[run * looser + which]);
        }
        view->batches[i].records = records;
    }
    return !vib_arena_failed(arena) && vib_results_tally(view, arena);
}

int vib_tolerance_index(const double *tolerances, int count, double tol, vib_arena *arena,
                        vib_error *error)
{
    const char *list = "";
    for (int i = 0; i < count; i++) {
        if (tolerances[i] == tol) {
            return i;
        }
        list = vib_phrase(arena, "%s%s%s", list, i ? ", " : "",
                          vib_tolerance_phrase(tolerances[i], arena));
    }
    vib_fail(error, VIB_ERROR_INPUT, "the study has no tolerance %s, only %s",
             vib_tolerance_phrase(tol, arena), list);
    return -1;
}

bool vib_results_at(vib_results *view, const vib_results *results, double tol, vib_arena *arena,
                    vib_error *error)
{
    const int which =
        vib_tolerance_index(results->manifest.stopping.tolerances,
                            results->manifest.stopping.tolerance_count, tol, arena, error);
    *view = *results;
    view->tol = tol;
    return which >= 0 &&
           (tol == results->tol || loosen(view, results, which, arena) || vib_fail_memory(error));
}
