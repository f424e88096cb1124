/* What can be said of the algorithms over the whole study. */
#include "harness/report/section.h"

#include <math.h>
#include <string.h>

static double rate_of(const vib_score *score)
{
    return vib_success_rate(score->completed, score->made);
}

static const char *rate_phrase(const vib_section *section, int algorithm)
{
    return vib_phrase(
        section->arena, "%s (%s%%)", section->results->all_algorithms.labels[algorithm],
        vib_number_phrase(rate_of(&section->scores[algorithm]), VIB_AS_PERCENT, section->arena));
}

/* Of the less successful algorithms that `leader` does not clearly lead, the nearest; or −1. */
static int rival_in_success(const vib_section *section, int leader)
{
    const vib_score *scores = section->scores;
    int rival = -1;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        if (scores[a].completed < scores[leader].completed &&
            (rival < 0 || scores[a].completed > scores[rival].completed) &&
            vib_study_lead(section->results, scores, VIB_SUCCESS, leader, a) == VIB_NO_CLEAR_LEAD) {
            rival = a;
        }
    }
    return rival;
}

/* Rates over different instances are not compared. */
static void find_most_successful(const vib_section *section)
{
    const vib_results *results = section->results;
    const vib_score *scores = section->scores;
    vib_arena *arena = section->arena;
    int first = -1;
    vib_lines partial = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (!vib_ran_everything(results, &scores[a])) {
            vib_lines_add(&partial, arena, "%s", results->all_algorithms.labels[a]);
        } else if (first < 0 || scores[a].completed > scores[first].completed) {
            first = a;
        }
    }
    const int compared = results->algorithm_count - partial.count;
    if (compared < 2) {
        vib_finding(
            section,
            "The algorithms ran different instances, so their success rates are not compared.");
        return;
    }
    vib_lines leaders = {0};
    int rival = -1;
    for (int a = 0; a < results->algorithm_count; a++) {
        if (vib_ran_everything(results, &scores[a]) &&
            scores[a].completed == scores[first].completed) {
            vib_lines_add(&leaders, arena, "%s", results->all_algorithms.labels[a]);
            rival = rival < 0 ? rival_in_success(section, first = a) : rival;
        }
    }
    const char *left_out = partial.count
                               ? vib_phrase(arena, " Not compared, for lack of some instances: %s.",
                                            vib_list_phrase(&partial, arena))
                               : "";
    if (rival >= 0) {
        vib_finding(section, "No clear difference in success rate between %s and %s.%s",
                    rate_phrase(section, first), rate_phrase(section, rival), left_out);
    } else if (scores[first].completed > 0) {
        vib_finding(section, "%s success rate, %s%%: %s.%s",
                    leaders.count == compared ? "The same" : "Highest",
                    vib_number_phrase(rate_of(&scores[first]), VIB_AS_PERCENT, arena),
                    leaders.count == results->algorithm_count ? "every algorithm"
                                                              : vib_list_phrase(&leaders, arena),
                    left_out);
    }
}

/* Finishing is no success, so only its lack is told. Unsupported runs and errors are told apart. */
static void find_unfinished(const vib_section *section)
{
    vib_arena *arena = section->arena;
    vib_lines failing = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        const int failed = score->made - score->completed - score->by_status[VIB_UNSUPPORTED] -
                           score->by_status[VIB_ERROR];
        if (failed > 0) {
            vib_lines_add(&failing, arena, "%s (%d of %d)",
                          section->results->all_algorithms.labels[a], failed, score->made);
        }
    }
    if (failing.count > 0 && section->results->rule.ending != VIB_AT_A_SOLUTION) {
        vib_finding(section, "Runs that did not finish: %s.", vib_list_phrase(&failing, arena));
    }
}

static const char *completed_runs(const vib_section *section, int count)
{
    const char *noun =
        vib_phrase(section->arena, "%s run", vib_completed_word(&section->results->rule));
    return vib_count_phrase(count, noun, section->arena);
}

static vib_lines doubted_problems(const vib_results *results, vib_arena *arena)
{
    vib_lines problems = {0};
    for (int p = 0; p < results->problem_count; p++) {
        int doubted = 0;
        for (int a = 0; a < results->algorithm_count; a++) {
            doubted += vib_batch_of(results, p, a)->doubted;
        }
        if (doubted > 0) {
            vib_lines_add(&problems, arena, "%s", results->all_problems.labels[p]);
        }
    }
    return problems;
}

static void find_doubts(const vib_section *section)
{
    vib_arena *arena = section->arena;
    vib_lines doubted = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        if (score->doubted > 0) {
            vib_lines_add(&doubted, arena, "%s (%d of %d)",
                          section->results->all_algorithms.labels[a], score->doubted,
                          score->completed);
        }
    }
    if (doubted.count > 0) {
        const vib_lines problems = doubted_problems(section->results, arena);
        vib_finding(section,
                    "The referee doubts %s, which %s: %s, on %s. "
                    "tables/doubts.csv lists them.",
                    completed_runs(section, section->results->doubted),
                    section->results->rule.ending == VIB_AT_THE_BUDGET
                        ? "the budget may not have judged fairly"
                        : "may be far from a solution",
                    vib_list_phrase(&doubted, arena), vib_list_phrase(&problems, arena));
    }
}

static void find_unchecked(const vib_section *section)
{
    vib_arena *arena = section->arena;
    vib_lines unchecked = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        if (score->unchecked > 0) {
            vib_lines_add(&unchecked, arena, "%s (%d of %d)",
                          section->results->all_algorithms.labels[a], score->unchecked,
                          score->completed);
        }
    }
    if (unchecked.count > 0) {
        vib_finding(section,
                    "The referee has no estimate of the error, and so no check, of %s: %s.",
                    vib_count_phrase(section->results->unchecked, "solved run", arena),
                    vib_list_phrase(&unchecked, arena));
    }
}

/* The contender with the least mean cost, or by a final measure the best mean place; or −1. */
static int foremost(const vib_section *section, vib_measure criterion, int except)
{
    int best = -1;
    double least = NAN;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        const double value =
            vib_is_cost(criterion) ? score->cost[vib_slot(criterion)] : score->rank;
        if (a != except && vib_contends(section->results, score) &&
            vib_may_win(section->results, a, criterion) && !isnan(value) &&
            (best < 0 || value < least)) {
            best = a;
            least = value;
        }
    }
    return best;
}

typedef struct ranking {
    int first, other; /* `other` is −1 unless two contend */
    bool clear;       /* `first` leads all, and `other` is second; else it does not lead `other` */
} ranking;

static ranking ranking_by(const vib_section *section, vib_measure criterion)
{
    const int first = foremost(section, criterion, -1);
    const int second = foremost(section, criterion, first);
    for (int i = -1; second >= 0 && i < section->results->algorithm_count; i++) {
        const int other = i < 0 ? second : i;
        if (vib_study_lead(section->results, section->scores, criterion, first, other) ==
            VIB_NO_CLEAR_LEAD) {
            return (ranking){first, other, false};
        }
    }
    return (ranking){first, second, true};
}

/* Which methods' seconds are not those of compiled code. */
static const char *languages(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_lines marked = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (*vib_mark(results, a, VIB_SECONDS)) {
            vib_lines_add(&marked, section->arena, "%s", results->all_algorithms.labels[a]);
        }
    }
    const char *note = vib_marks_note(results, VIB_SECONDS, section->arena);
    const int stop = (int)strcspn(note, ".");
    return marked.count == 0 ? note
                             : vib_phrase(section->arena, "%.*s: %s%s", stop, note,
                                          vib_list_phrase(&marked, section->arena), note + stop);
}

static const char *marked_phrase(const vib_section *section, int algorithm, vib_measure cost)
{
    return vib_phrase(section->arena, "%s%s", section->results->all_algorithms.labels[algorithm],
                      vib_mark(section->results, algorithm, cost));
}

static const char *cost_phrase(const vib_section *section, int algorithm, vib_measure cost)
{
    return vib_phrase(section->arena, "%s (%s)", marked_phrase(section, algorithm, cost),
                      vib_number_phrase(section->scores[algorithm].cost[vib_slot(cost)],
                                        vib_about(cost)->notation, section->arena));
}

static void find_cheapest(const vib_section *section, vib_measure cost)
{
    const ranking top = ranking_by(section, cost);
    if (top.other < 0) {
        return;
    }
    const vib_paired paired =
        vib_pair_algorithms(section->results, cost, VIB_ALL_PROBLEMS, top.first, top.other);
    vib_finding(
        section,
        top.clear ? "Fewest %s in geometric mean%s: %s, ahead of %s, against which it wins %d, "
                    "ties %d and loses %d.%s"
                  : "No clear difference in %s%s between %s, the lowest in geometric mean, and %s: "
                    "it wins %d, ties %d and loses %d.%s",
        vib_about(cost)->words,
        vib_slot(cost) != VIB_NF ? ""
        : top.clear              ? ", of the methods that use F alone"
                                 : ", of the methods that use F alone,",
        cost_phrase(section, top.first, cost), cost_phrase(section, top.other, cost), paired.wins,
        paired.ties, paired.losses, cost == VIB_SECONDS ? languages(section) : "");
}

/* What a finding under a budget or a method's own rule says of a pair. */
static const char *outcome_phrase(const vib_section *section, vib_measure criterion, int first,
                                  int second)
{
    vib_paired paired =
        vib_pair_algorithms(section->results, criterion, VIB_ALL_PROBLEMS, first, second);
    const double p = vib_paired_favour(&paired);
    return vib_phrase(section->arena, "The first wins %d, ties %d and loses %d, %s.", paired.wins,
                      paired.ties, paired.losses,
                      p < VIB_SIGNIFICANCE
                          ? vib_phrase(section->arena, "and is ahead by the paired test (p = %s)",
                                       vib_number_phrase(p, VIB_AS_PROBABILITY, section->arena))
                          : "which by the paired test is no clear lead");
}

static const char *accuracy_phrase(const vib_section *section, int algorithm, vib_measure cost)
{
    const vib_measure_info *measure = vib_about(section->results->rule.measure);
    const vib_score *score = &section->scores[algorithm];
    vib_arena *arena = section->arena;
    return vib_phrase(
        arena, "%s (%s, with a final %s of at most %s)", marked_phrase(section, algorithm, cost),
        vib_number_phrase(score->cost[vib_slot(cost)], vib_about(cost)->notation, arena),
        measure->words,
        isfinite(score->worst) ? vib_number_phrase(score->worst, measure->notation, arena)
                               : "an unknown size");
}

static void find_soonest_to_stop(const vib_section *section, vib_measure cost)
{
    const ranking top = ranking_by(section, cost);
    if (top.other >= 0) {
        vib_finding(
            section,
            top.clear ? "Fewest %s until the rule stops, in geometric mean%s%s: %s, then %s. %s%s"
                      : "No clear difference in %s until the rule stops, in geometric mean%s%s: "
                        "%s against %s. %s%s",
            vib_about(cost)->words,
            vib_slot(cost) == VIB_NF ? ", of the methods that use F alone" : "",
            section->results->doubted ? ", leaving out methods with doubted runs" : "",
            accuracy_phrase(section, top.first, cost), accuracy_phrase(section, top.other, cost),
            outcome_phrase(section, cost, top.first, top.other),
            cost == VIB_SECONDS ? languages(section) : "");
    }
}

static const char *placed_phrase(const vib_section *section, int algorithm)
{
    const vib_results *results = section->results;
    const vib_score *score = &section->scores[algorithm];
    return vib_phrase(
        section->arena, "%s (place %.2f, median %s)",
        marked_phrase(section, algorithm, results->rule.stopping->budget_cost), score->rank,
        vib_number_phrase(score->median, vib_quantity(results, results->rule.measure)->notation,
                          section->arena));
}

static void find_best_at_budget(const vib_section *section)
{
    const vib_results *results = section->results;
    const vib_rule *rule = &results->rule;
    const ranking top = ranking_by(section, rule->measure);
    vib_lines escaping = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (section->scores[a].escapes_budget && section->scores[a].completed > 0) {
            vib_lines_add(&escaping, section->arena, "%s†", results->all_algorithms.labels[a]);
        }
    }
    const bool escapes = escaping.count > 0;
    if (escapes) {
        vib_finding(section, "Not ranked, since %s may miss most of their work: %s.",
                    vib_goal_phrase(results, rule, section->arena),
                    vib_list_phrase(&escaping, section->arena));
    }
    if (!results->measured[rule->measure]) {
        vib_omission(section, "No run has a final %s, so none is ranked by it.",
                     vib_quantity(results, rule->measure)->words);
    } else if (top.other >= 0) {
        vib_finding(section, "%s final %s at %s, by mean place%s%s: %s%s %s. %s%s%s",
                    !top.clear       ? "No clear difference in"
                    : rule->sign < 0 ? "Highest"
                                     : "Lowest",
                    vib_quantity(results, rule->measure)->words,
                    vib_goal_phrase(results, rule, section->arena),
                    escapes ? ", of the methods whose work that budget counts" : "",
                    results->doubted ? ", leaving out methods with doubted runs" : "",
                    placed_phrase(section, top.first), top.clear ? ", then" : " against",
                    placed_phrase(section, top.other),
                    outcome_phrase(section, rule->measure, top.first, top.other),
                    vib_direction_note(results, rule, section->arena),
                    escapes ? ""
                            : vib_marks_note(results, rule->stopping->budget_cost, section->arena));
    }
}

/* NaN unless the algorithm solved every run that it made. */
static double sure_seconds(const vib_results *results, int problem, int algorithm)
{
    const int count = vib_gather(results, problem, algorithm, VIB_SECONDS, VIB_COMPLETED_RUNS);
    const bool sure = count == vib_batch_of(results, problem, algorithm)->made;
    return vib_quartiles(results->sample, sure ? count : 0).value;
}

static bool leads_where_both_ran(const vib_results *results, int leader)
{
    bool leads = true;
    for (int a = 0; leads && a < results->algorithm_count; a++) {
        vib_paired paired = vib_pair_algorithms(results, VIB_SECONDS, VIB_ALL_PROBLEMS, leader, a);
        leads = a == leader || vib_paired_lead(&paired) != VIB_NO_CLEAR_LEAD;
    }
    return leads;
}

/* The fastest overall against whichever other is fastest on each problem. */
static void find_lead(const vib_section *section)
{
    const vib_results *results = section->results;
    const int leader = foremost(section, VIB_SECONDS, -1);
    if (leader < 0 || !leads_where_both_ran(results, leader)) {
        return;
    }
    int problems = 0;
    int won = 0;
    double log_ratios = 0;
    for (int p = 0; p < results->problem_count; p++) {
        double rival = NAN;
        for (int a = 0; a < results->algorithm_count; a++) {
            rival = a == leader ? rival : fmin(rival, sure_seconds(results, p, a));
        }
        const double log_ratio = log(rival / sure_seconds(results, p, leader));
        if (isfinite(log_ratio)) {
            problems++;
            won += log_ratio > 0;
            log_ratios += log_ratio;
        }
    }
    if (problems > 1 && log_ratios > 0) { /* else its lead is not one in speed on each problem */
        vib_finding(
            section,
            "In median seconds, %s is the fastest on %d of the %d problems where it and "
            "another solve every run. The fastest other on each takes %s times as long, in "
            "geometric mean.%s",
            marked_phrase(section, leader, VIB_SECONDS), won, problems,
            vib_number_phrase(exp(log_ratios / problems), VIB_AS_SIGNIFICANT, section->arena),
            languages(section));
    }
}

static void find_outside(const vib_section *section)
{
    vib_arena *arena = section->arena;
    vib_lines inside = {0};
    vib_lines outside = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        const char *label = section->results->all_algorithms.labels[a];
        if (score->runs_outside > 0) {
            vib_lines_add(&outside, arena, "%s (%d of %s)", label, score->runs_outside,
                          vib_count_phrase(score->made, "run", arena));
        } else if (score->total[VIB_NF] > 0) {
            vib_lines_add(&inside, arena, "%s", label);
        }
    }
    if (outside.count > 0) {
        vib_finding(section, "F was evaluated outside X by %s%s%s.",
                    vib_list_phrase(&outside, arena), inside.count ? ", and never by " : "",
                    vib_list_phrase(&inside, arena));
    }
}

static void find_unknown_iterations(const vib_section *section)
{
    vib_arena *arena = section->arena;
    vib_lines silent = {0};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const int runs = section->scores[a].unknown[VIB_ITER];
        if (runs > 0) {
            vib_lines_add(&silent, arena, "%s (%s)", section->results->all_algorithms.labels[a],
                          completed_runs(section, runs));
        }
    }
    if (silent.count > 0 &&
        (section->results->has_manifest || section->results->measured[VIB_ITER])) {
        vib_finding(section, "Iterations are unknown, and win nothing, for %s.",
                    vib_list_phrase(&silent, arena));
    }
}

bool vib_report_findings(const vib_section *section)
{
    const vib_results *results = section->results;
    if (results->algorithm_count > 1 && results->completed > 0 &&
        results->rule.ending == VIB_AT_A_SOLUTION) {
        find_most_successful(section);
    }
    find_unfinished(section);
    const char *early = vib_early_note(section->results, section->arena);
    if (*early) {
        vib_finding(section, "%s", early);
    }
    find_doubts(section);
    find_unchecked(section);
    const vib_rule *rule = &section->results->rule;
    /* Epochs lead where there are samples. */
    const bool by_epochs = rule->lead == VIB_EPOCHS;
    const vib_measure costs[] = {by_epochs ? VIB_EPOCHS : VIB_ITER, by_epochs ? VIB_ITER : VIB_NF,
                                 VIB_SECONDS};
    for (int i = 0; rule->ending != VIB_AT_THE_BUDGET && i < VIB_COST_COUNT; i++) {
        (rule->ending == VIB_AT_A_SOLUTION ? find_cheapest : find_soonest_to_stop)(section,
                                                                                   costs[i]);
    }
    if (rule->ending == VIB_AT_A_SOLUTION) {
        find_lead(section);
    } else if (rule->ending == VIB_AT_THE_BUDGET) {
        find_best_at_budget(section);
    }
    find_unknown_iterations(section);
    find_outside(section);
    return true;
}
