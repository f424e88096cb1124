#include "harness/report/data/scores.h"

#include "core/base/number.h"
#include "harness/report/data/marks.h"
#include "harness/report/request/subset.h"
#include "harness/report/write/figure.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { STYLED_AMONG_MANY = 10, LARGEST_STYLED_SWEEP = 8, STYLED_IN_LARGE_SWEEPS = 5 };

static void add_totals(vib_score *score, const vib_record *record, const vib_rule *rule)
{
    score->made++;
    score->by_status[record->status]++;
    score->completed += record->completed;
    score->doubted += record->doubted;
    score->unchecked += record->unchecked;
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        const double spent = record->value[rule->costs[slot]];
        score->unknown[slot] += record->completed && !(spent >= 0 && isfinite(spent));
    }
    score->runs_outside += record->value[VIB_OUTSIDE] > 0;
    for (int measure = 0; measure < VIB_ROW_QUANTITIES; measure++) {
        score->total[measure] += isfinite(record->value[measure]) ? record->value[measure] : 0;
    }
}

static double mean_cost(const vib_results *results, int algorithm, vib_measure cost)
{
    int count = 0;
    for (int p = 0; p < results->problem_count; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            const double charged = vib_charged_cost(results, p, algorithm, start, cost);
            if (!isnan(charged)) {
                results->sample[count++] = charged;
            }
        }
    }
    return vib_shifted_geometric_mean(results->sample, count, vib_about(cost)->shift);
}

static void add_final_measure(vib_score *score, const vib_results *results, int algorithm)
{
    const vib_rule *rule = &results->rule;
    const bool wanted =
        rule->ending != VIB_AT_A_SOLUTION && results->measured[rule->measure] &&
        score->by_status[VIB_UNSUPPORTED] + score->by_status[VIB_ERROR] < score->made;
    int count = 0;
    for (int p = 0; wanted && p < results->problem_count; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            const vib_record *record = vib_record_of(results, p, algorithm, start);
            if (record && (record->completed || rule->ending == VIB_AT_THE_BUDGET)) {
                results->sample[count++] = vib_outcome(results, p, algorithm, start, rule->measure);
            }
        }
    }
    score->median = rule->sign * vib_quartiles(results->sample, count).value;
    score->worst = count > 0 ? rule->sign * results->sample[count - 1] : (double)NAN;
}

/* Ties share their mean place. `outcomes` and `algorithms` have room for every algorithm. */
static void add_places(vib_score *scores, const vib_results *results, int problem, int start,
                       double *outcomes, double *algorithms)
{
    int count = 0;
    for (int a = 0; a < results->algorithm_count; a++) {
        outcomes[count] = vib_outcome(results, problem, a, start, results->rule.measure);
        algorithms[count] = a;
        count += !isnan(outcomes[count]);
    }
    gsl_sort2(outcomes, 1, algorithms, 1, (size_t)count);
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && outcomes[end] == outcomes[first]) {
            end++;
        }
        for (int i = first; i < end; i++) {
            scores[(int)algorithms[i]].rank += (first + 1 + end) / 2.0;
        }
    }
}

/* Places need no scale, so that 0, a negative value and a run that diverged all have theirs. */
static bool add_ranks(vib_score *scores, const vib_results *results, vib_arena *arena)
{
    const int count = results->algorithm_count;
    double *scratch = vib_alloc_reals(arena, 2 * count);
    for (int p = 0; scratch && p < results->problem_count; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            add_places(scores, results, p, start, scratch, scratch + count);
        }
    }
    for (int a = 0; a < count; a++) {
        scores[a].rank /= scores[a].made;
    }
    return scratch != NULL;
}

static bool any_completed(const vib_results *results, int problem, int start)
{
    const double *worst = results->cost_ranges[problem][start - 1].worst;
    return !isnan(fmax(fmax(worst[VIB_ITER], worst[VIB_NF]), worst[VIB_SECONDS]));
}

static vib_score score_of(const vib_results *results, int algorithm)
{
    vib_score score = {.style = VIB_STYLE_GREY,
                       .escapes_budget = !vib_budget_is_fair(results, &results->rule, algorithm)};
    for (int p = 0; p < results->problem_count; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            const vib_record *record = vib_record_of(results, p, algorithm, start);
            if (record) {
                add_totals(&score, record, &results->rule);
                score.declined |=
                    record->status == VIB_UNSUPPORTED && any_completed(results, p, start);
            }
        }
    }
    for (int slot = 0; slot < VIB_COST_COUNT; slot++) {
        score.cost[slot] = score.completed && !score.unknown[slot]
                               ? mean_cost(results, algorithm, results->rule.costs[slot])
                               : (double)NAN;
    }
    add_final_measure(&score, results, algorithm);
    return score;
}

bool vib_ran_everything(const vib_results *results, const vib_score *score)
{
    return score->made == results->instances && !score->declined;
}

static bool is_comparable(const vib_results *results, const vib_score *score)
{
    return vib_ran_everything(results, score) && !score->escapes_budget &&
           (results->rule.ending == VIB_AT_A_SOLUTION || score->doubted == 0);
}

bool vib_contends(const vib_results *results, const vib_score *score)
{
    return is_comparable(results, score) && score->completed > 0;
}

vib_lead vib_study_lead(const vib_results *results, const vib_score *scores, vib_measure criterion,
                        int first, int second)
{
    if (first == second || !is_comparable(results, &scores[second]) ||
        !vib_may_win(results, second, criterion) ||
        (vib_is_cost(criterion) && scores[second].unknown[vib_slot(criterion)] > 0)) {
        return VIB_NO_RIVAL;
    }
    vib_paired paired = vib_pair_algorithms(results, criterion, VIB_ALL_PROBLEMS, first, second);
    return vib_paired_lead(&paired);
}

/* Each changed parameter counts 1, and a little more the farther a number is from its default. */
static double distance_from_defaults(const vib_member *member)
{
    double distance = 0;
    for (int i = 0; i < member->value_count; i++) {
        const vib_value *value = &member->values[i];
        double x;
        double usual;
        if (vib_is_default(value)) {
            continue;
        }
        const bool numbers = value->default_value && vib_read_real(value->value, &x) &&
                             vib_read_real(value->default_value, &usual);
        distance += 1 + (numbers ? fmin(fabs(log(x / usual)), 1e3) / 1e6 : 0);
    }
    return distance;
}

int vib_sweep_base(const vib_results *results, const vib_sweep *sweep)
{
    int base = sweep->members[0];
    double least = HUGE_VAL;
    for (int i = 0; !sweep->one_at_a_time && i < sweep->member_count; i++) {
        const double distance = distance_from_defaults(&results->algorithms[sweep->members[i]]);
        if (distance < least) {
            base = sweep->members[i];
            least = distance;
        }
    }
    return base;
}

static void choose_references(const vib_results *results, vib_score *scores)
{
    const vib_member_list *member_list = &results->manifest.algorithms;
    for (int s = member_list->sweep_count - 1; s >= 0; s--) {
        const vib_sweep *sweep = &member_list->sweeps[s];
        const int base = vib_sweep_base(results, sweep);
        for (int i = 0; i < sweep->member_count; i++) {
            scores[sweep->members[i]].reference = base;
            scores[sweep->members[i]].in_large_sweep |= sweep->member_count > LARGEST_STYLED_SWEEP;
        }
    }
}

/* Lower is better: failing on a tenth more of the runs weighs as much as a cost e times higher.
 * Timings have no say, so that the same study always gets the same styles. */
static double demerit(const vib_score *score)
{
    if (score->rank > 0) {
        return score->rank;
    }
    const double unsolved = 1 - fmax(0, vib_success_rate(score->completed, score->made));
    return 10 * unsolved + (score->cost[VIB_NF] >= 0 ? log1p(score->cost[VIB_NF]) : 10);
}

static double distance_from_chosen(const vib_score *scores, int count, int algorithm)
{
    double least = HUGE_VAL;
    for (int a = 0; a < count; a++) {
        if (scores[a].style != VIB_STYLE_GREY) {
            least = fmin(least, fabs(demerit(&scores[a]) - demerit(&scores[algorithm])));
        }
    }
    return least;
}

/* The best of many variants look alike, so the later turns go to those least like any chosen. */
static int next_to_style(const vib_score *scores, int count, bool variants, bool for_spread)
{
    int next = -1;
    double strongest = -HUGE_VAL;
    for (int a = 0; a < count; a++) {
        if (scores[a].style != VIB_STYLE_GREY || scores[a].in_large_sweep != variants) {
            continue;
        }
        const double claim = for_spread                 ? distance_from_chosen(scores, count, a)
                             : scores[a].reference == a ? HUGE_VAL
                                                        : -demerit(&scores[a]);
        if (next < 0 || claim > strongest) {
            next = a;
            strongest = claim;
        }
    }
    return next;
}

static void style_some(vib_score *scores, int count, bool variants, int turns)
{
    for (int turn = 0; turn < turns; turn++) {
        scores[next_to_style(scores, count, variants, 2 * turn >= turns)].style = 0;
    }
}

static void choose_styles(vib_score *scores, int count)
{
    int others = 0;
    for (int a = 0; a < count; a++) {
        others += !scores[a].in_large_sweep;
    }
    const int variants = (int)fmin(count - others, STYLED_IN_LARGE_SWEEPS);
    style_some(scores, count, true, variants);
    style_some(scores, count, false,
               others + variants <= VIB_STYLE_COUNT ? others : STYLED_AMONG_MANY - variants);
    for (int a = 0, style = 0; a < count; a++) {
        scores[a].style = scores[a].style == VIB_STYLE_GREY ? VIB_STYLE_GREY : style++;
    }
}

vib_score *vib_scores(const vib_results *results, vib_arena *arena)
{
    vib_score *scores = vib_alloc(arena, results->algorithm_count, sizeof *scores);
    if (!scores) {
        return NULL;
    }
    for (int a = 0; a < results->algorithm_count; a++) {
        scores[a] = score_of(results, a);
    }
    if (results->rule.ending == VIB_AT_THE_BUDGET && !add_ranks(scores, results, arena)) {
        return NULL;
    }
    choose_references(results, scores);
    choose_styles(scores, results->algorithm_count);
    return scores;
}
