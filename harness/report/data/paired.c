#include "harness/report/data/paired.h"

#include "harness/report/data/rule.h"

#include <float.h>
#include <math.h>

static int decided(const vib_paired *paired)
{
    return paired->wins + paired->ties + paired->losses;
}

/* Ranks as log(x/y) does, and keeps equal ratios exactly tied. A 0 wins by more than any positive
 * value does, but by less than a success over a failure. */
static double ratio_to_rank(double x, double y)
{
    const double excess = x == y ? 0 : fmax(x, y) / fmin(x, y) - 1;
    return copysign(isinf(x) || isinf(y) ? excess : fmin(excess, DBL_MAX), x - y);
}

void vib_paired_add(vib_paired *paired, double first, double second)
{
    const bool has_sign = vib_has_sign(paired->cost);
    const double shift = has_sign ? 0 : vib_about(paired->cost)->shift;
    const double x = first + shift;
    const double y = second + shift;
    if (isnan(x) || isnan(y)) {
        return;
    }
    if (isinf(x) && isinf(y)) {
        paired->neither++;
        return;
    }
    paired->differences[decided(paired)] = has_sign ? x - y : ratio_to_rank(x, y);
    paired->wins += x < y;
    paired->ties += x == y;
    paired->losses += x > y;
    const double change = has_sign ? x - y : x == y ? 0 : log(x / y);
    if (isfinite(change)) {
        paired->both++;
        paired->sum += change;
    }
}

double vib_success_outcome(const vib_record *record)
{
    return !record || !record->made ? (double)NAN : record->completed ? 0 : HUGE_VAL;
}

static double outcome_by(const vib_results *results, int problem, int algorithm, int start,
                         vib_measure cost)
{
    return cost == VIB_SUCCESS
               ? vib_success_outcome(vib_record_of(results, problem, algorithm, start))
               : vib_outcome(results, problem, algorithm, start, cost);
}

vib_paired vib_pair_algorithms(const vib_results *results, vib_measure cost, int problem, int first,
                               int second)
{
    vib_paired paired = {.cost = cost == VIB_SUCCESS ? VIB_ITER : cost,
                         .differences = results->sample};
    const int end = problem == VIB_ALL_PROBLEMS ? results->problem_count : problem + 1;
    for (int p = problem == VIB_ALL_PROBLEMS ? 0 : problem; p < end; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            vib_paired_add(&paired, outcome_by(results, p, first, start, cost),
                           outcome_by(results, p, second, start, cost));
        }
    }
    return paired;
}

double vib_paired_ratio(const vib_paired *paired)
{
    const double mean = paired->both > 0 ? paired->sum / paired->both : (double)NAN;
    return vib_has_sign(paired->cost) ? mean : exp(mean);
}

vib_rank_test vib_paired_test(vib_paired *paired)
{
    return vib_wilcoxon(paired->differences, decided(paired));
}

double vib_paired_favour(vib_paired *paired)
{
    const vib_rank_test test = vib_paired_test(paired);
    return test.negative > test.positive ? test.p : 1;
}

vib_lead vib_paired_lead(vib_paired *paired)
{
    return decided(paired) + paired->neither == 0         ? VIB_NO_RIVAL
           : vib_paired_favour(paired) < VIB_SIGNIFICANCE ? VIB_CLEAR_LEAD
                                                          : VIB_NO_CLEAR_LEAD;
}
