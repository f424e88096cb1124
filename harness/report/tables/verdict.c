#include "harness/report/tables/verdict.h"

#include "harness/report/data/rule.h"
#include "harness/report/math/statistics.h"
#include "harness/report/request/subset.h"
#include "harness/report/write/escape.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

/* Letter case counts only where it tells two members apart. */
static int member_named(const vib_member_list *list, const char *name, vib_arena *arena)
{
    const int exact = vib_member_list_match(list, name, arena);
    int found = -1;
    for (int i = 0; exact < 0 && i < list->count; i++) {
        const vib_member *member = &list->members[i];
        const size_t length = strlen(member->name);
        const bool by_spec =
            strncasecmp(name, member->name, length) == 0 &&
            vib_member_list_match(list, vib_phrase(arena, "%s%s", member->name, name + length),
                                  arena) == i;
        if (by_spec || strcasecmp(member->label, name) == 0) {
            if (found >= 0) {
                return -1;
            }
            found = i;
        }
    }
    return exact < 0 ? found : exact;
}

/* A listed start counts also where a number of starts cuts it off. */
static bool has_start(vib_member problem, const char *start)
{
    problem.starts = MAX(problem.starts, problem.label_count);
    return vib_start_named(&problem, start) > 0;
}

void vib_warn_of_published_starts(vib_lines *warnings, const vib_published *published,
                                  const vib_manifest *manifest, vib_arena *arena)
{
    for (int i = 0; i < published->count; i++) {
        const vib_claim *claim = &published->claims[i];
        const int p = member_named(&manifest->problems, claim->problem, arena);
        if (p < 0 || !*claim->start || has_start(manifest->problems.members[p], claim->start)) {
            continue;
        }
        const char *warning =
            vib_phrase(arena, "the published figures name the start '%s', which %s does not have",
                       claim->start, claim->problem);
        vib_lines_add_new(warnings, arena, warning);
    }
}

vib_counterpart vib_counterpart_of(const vib_results *results, const vib_claim *claim,
                                   vib_arena *arena)
{
    const int p = member_named(&results->manifest.problems, claim->problem, arena);
    int a = member_named(&results->manifest.algorithms, claim->algorithm, arena);
    if (a < 0 && p >= 0) {
        a = vib_tuned_as(&results->problems[p], claim->algorithm);
    }
    const int start = p < 0 ? 0 : vib_start_named(&results->problems[p], claim->start);
    if (p < 0 || a < 0 || (*claim->start && start == 0)) {
        return (vib_counterpart){.problem = -1, .algorithm = a};
    }
    const vib_batch *batch = vib_batch_of(results, p, a);
    const vib_batch runs = start > 0 ? vib_batch_from(batch, start) : *batch;
    const bool at_cap =
        runs.made > 0 && runs.capped == runs.made &&
        claim->figures[VIB_ITER].value == vib_iteration_limit(results->rules[p].stopping);
    return (vib_counterpart){.problem = p,
                             .algorithm = a,
                             .runs = runs,
                             .at_cap = at_cap,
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
    const double bound =
        vib_bound_on_means(vib_standard_deviation(sample, count), count, published_runs);
    return vib_has_sign(quantity) ? bound : mean * fabs(expm1(published < mean ? -bound : bound));
}

vib_verdict vib_judge(const vib_results *results, const vib_counterpart *ours, vib_measure quantity,
                      const vib_printed *figure, int published_runs)
{
    if (ours->runs.made == 0) {
        return (vib_verdict){VIB_NOT_RUN, NAN, NAN};
    }
    const int count = vib_gather_from(results, ours->problem, &ours->runs, quantity,
                                      ours->at_cap ? VIB_ALL_RUNS : VIB_COMPLETED_RUNS);
    vib_verdict verdict = {VIB_NOT_JUDGED, vib_mean(results->sample, count), NAN};
    if (isnan(figure->value) || (count == 0 && ours->runs.completed > 0) ||
        !vib_is_judged(results, ours, quantity)) {
        return verdict;
    }
    /* A bare 0 has no digit to round to, unless it is a count. */
    const bool is_bare_zero = figure->value == 0 && figure->rounding >= 0.5 &&
                              vib_quantity(results, quantity)->kind != VIB_KIND_COUNT;
    const double rounding = is_bare_zero ? 0 : figure->rounding;
    double wider = NAN;
    if (count > 0 && ours->is_exact) {
        verdict.margin = rounding;
    } else if (count > 0 && is_count(results, quantity)) {
        const double spread = vib_standard_deviation(results->sample, count);
        verdict.margin = fmax(rounding, vib_bound_on_means(spread, count, published_runs));
        wider = vib_near_margin(quantity, spread, count, published_runs);
    } else if (count > 0) {
        verdict.margin = fmax(rounding, bound_on_measure(results->sample, count, quantity,
                                                         figure->value, published_runs));
    }
    const double difference = fabs(verdict.ours - figure->value);
    verdict.agreement = difference <= verdict.margin && isfinite(difference) ? VIB_AGREES
                        : difference <= wider                                ? VIB_NEAR
                                                                             : VIB_DIFFERS;
    return verdict;
}
