#include "harness/report/data/paired.h"

#include <math.h>

static int decided(const vib_paired *paired)
{
    return paired->wins + paired->ties + paired->losses;
}

void vib_paired_add(vib_paired *paired, const vib_record *first, const vib_record *second)
{
    if (!first || !second) {
        return;
    }
    const double x = vib_cost(first, paired->cost) + vib_about(paired->cost)->shift;
    const double y = vib_cost(second, paired->cost) + vib_about(paired->cost)->shift;
    if (isinf(x) && isinf(y)) {
        paired->neither++;
        return;
    }
    /* Ranks as log(x/y) does, and keeps equal ratios exactly tied. */
    paired->differences[decided(paired)] = x > y ? x / y - 1 : 1 - y / x;
    paired->wins += x < y;
    paired->ties += x == y;
    paired->losses += x > y;
    if (isfinite(x) && isfinite(y)) {
        paired->both++;
        paired->log_ratios += log(x / y);
    }
}

vib_paired vib_pair_algorithms(const vib_results *results, vib_measure cost, int problem, int first,
                               int second)
{
    vib_paired paired = {.cost = cost, .differences = results->sample};
    const int end = problem == VIB_ALL_PROBLEMS ? results->problem_count : problem + 1;
    for (int p = problem == VIB_ALL_PROBLEMS ? 0 : problem; p < end; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            vib_paired_add(&paired, vib_record_of(results, p, first, start),
                           vib_record_of(results, p, second, start));
        }
    }
    return paired;
}

double vib_paired_ratio(const vib_paired *paired)
{
    return paired->both > 0 ? exp(paired->log_ratios / paired->both) : (double)NAN;
}

vib_rank_test vib_paired_test(vib_paired *paired)
{
    return vib_wilcoxon(paired->differences, decided(paired));
}
