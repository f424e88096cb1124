#include "harness/report/tables/verdict.h"

#include "harness/report/data/rule.h"
#include "harness/report/math/statistics.h"
#include "harness/report/request/subset.h"

#include <math.h>

vib_counterpart vib_counterpart_of(const vib_results *results, const vib_claim *claim,
                                   vib_arena *arena)
{
    const int p = vib_member_list_match(&results->manifest.problems, claim->problem, arena);
    int a = vib_member_list_match(&results->manifest.algorithms, claim->algorithm, arena);
    if (a < 0 && p >= 0) {
        a = vib_tuned_match(
            &(vib_member_list){.members = results->manifest.problems.members + p, .count = 1},
            claim->algorithm);
    }
    const int start = p < 0 ? 0 : vib_start_named(&results->problems[p], claim->start);
    if (p < 0 || a < 0 || (*claim->start && start == 0)) {
        return (vib_counterpart){.problem = -1, .algorithm = a};
    }
    const vib_batch *batch = vib_batch_of(results, p, a);
    return (vib_counterpart){.problem = p,
                             .algorithm = a,
                             .runs = start > 0 ? vib_batch_from(batch, start) : *batch,
                             .is_exact = start > 0 || vib_has_listed_starts(&results->problems[p])};
}

static bool is_count(const vib_results *results, vib_measure quantity)
{
    return vib_quantity(results, quantity)->kind == VIB_KIND_COUNT || quantity == VIB_T_AVG;
}

bool vib_is_judged(const vib_results *results, const vib_counterpart *ours, vib_measure quantity)
{
    if (is_count(results, quantity) || quantity == VIB_EPOCHS) {
        return true;
    }
    return !vib_is_cost(quantity) && ours->problem >= 0 &&
           (ours->is_exact || results->rules[ours->problem].ending != VIB_AT_A_SOLUTION);
}

/* Student's bound for the `count` values in `sample`, on the side of the published figure. Errors
 * span decades, so that a bound on their difference would take in any smaller figure. */
static double bound_on_measure(double *sample, int count, vib_measure quantity, double published,
                               int published_runs)
{
    const double mean = vib_mean(sample, count);
    for (int i = 0; !vib_has_sign(quantity) && i < count; i++) {
        sample[i] = log(sample[i]);
    }
    const double bound = vib_critical_t(count - 1) * vib_standard_deviation(sample, count) *
                         sqrt(1.0 / count + 1.0 / published_runs);
    return vib_has_sign(quantity) ? bound : mean * fabs(expm1(published < mean ? -bound : bound));
}

vib_verdict vib_judge(const vib_results *results, const vib_counterpart *ours, vib_measure quantity,
                      const vib_printed *figure, int published_runs)
{
    if (ours->runs.made == 0) {
        return (vib_verdict){VIB_NOT_RUN, NAN, NAN};
    }
    const int count =
        vib_gather_from(results, ours->problem, &ours->runs, quantity, VIB_COMPLETED_RUNS);
    vib_verdict verdict = {VIB_NOT_JUDGED, vib_mean(results->sample, count), NAN};
    if (isnan(figure->value) || (count == 0 && ours->runs.completed > 0) ||
        !vib_is_judged(results, ours, quantity)) {
        return verdict;
    }
    if (count > 0 && ours->is_exact) {
        verdict.margin = figure->rounding;
    } else if (count > 0 && is_count(results, quantity)) {
        verdict.margin = vib_agreement_margin(
            quantity, vib_standard_deviation(results->sample, count), count, published_runs);
    } else if (count > 0) {
        verdict.margin = fmax(figure->rounding, bound_on_measure(results->sample, count, quantity,
                                                                 figure->value, published_runs));
    }
    verdict.agreement =
        fabs(verdict.ours - figure->value) <= verdict.margin ? VIB_AGREES : VIB_DIFFERS;
    return verdict;
}
