/* What can be said of the algorithms over the whole study. */
#include "harness/report/data/paired.h"
#include "harness/report/section.h"

#include <math.h>
#include <string.h>

static void find_most_successful(const vib_section *section)
{
    const vib_results *results = section->results;
    const vib_score *scores = section->scores;
    double highest = 0;
    vib_lines leaders = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        highest = fmax(highest, vib_success_rate(scores[a].solved, scores[a].made));
    }
    for (int a = 0; a < results->algorithm_count; a++) {
        if (vib_success_rate(scores[a].solved, scores[a].made) == highest) {
            vib_lines_add(&leaders, section->arena, "%s",
                          vib_name_phrase(&results->algorithms[a], section->arena));
        }
    }
    if (highest > 0 && results->algorithm_count > 1) {
        vib_finding(section, "Highest success rate, %s%%: %s.",
                    vib_number_phrase(highest, VIB_AS_PERCENT, section->arena),
                    leaders.count == results->algorithm_count
                        ? "every algorithm"
                        : vib_list_phrase(&leaders, section->arena));
    }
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
            vib_lines_add(&problems, arena, "%s", vib_name_phrase(&results->problems[p], arena));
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
                          vib_name_phrase(&section->results->algorithms[a], arena), score->doubted,
                          score->solved);
        }
    }
    if (doubted.count > 0) {
        const vib_lines problems = doubted_problems(section->results, arena);
        vib_finding(section,
                    "The referee doubts %s, which may be far from a solution: %s, on %s. "
                    "tables/doubts.csv lists them.",
                    vib_count_phrase(section->results->doubted, "solved run", arena),
                    vib_list_phrase(&doubted, arena), vib_list_phrase(&problems, arena));
    }
}

static int cheapest(const vib_section *section, vib_measure cost, int except)
{
    const vib_score *scores = section->scores;
    int best = -1;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        if (a != except && vib_ran_everything(section->results, &scores[a]) &&
            vib_may_win(section->results, a, cost) && !isnan(scores[a].cost[cost]) &&
            (best < 0 || scores[a].cost[cost] < scores[best].cost[cost])) {
            best = a;
        }
    }
    return best;
}

/* Which methods' seconds are not those of compiled code. */
static const char *languages(const vib_section *section)
{
    const vib_results *results = section->results;
    vib_lines marked = {0};
    for (int a = 0; a < results->algorithm_count; a++) {
        if (*vib_mark(results, a, VIB_SECONDS)) {
            vib_lines_add(&marked, section->arena, "%s",
                          vib_name_phrase(&results->algorithms[a], section->arena));
        }
    }
    const char *note = vib_marks_note(results, VIB_SECONDS, section->arena);
    const int stop = (int)strcspn(note, ".");
    return marked.count == 0 ? note
                             : vib_phrase(section->arena, "%.*s: %s%s", stop, note,
                                          vib_list_phrase(&marked, section->arena), note + stop);
}

static void find_cheapest(const vib_section *section, vib_measure cost)
{
    const vib_measure_info *about = vib_about(cost);
    const int first = cheapest(section, cost, -1);
    const int second = cheapest(section, cost, first);
    if (second < 0) {
        return;
    }
    const vib_paired paired =
        vib_pair_algorithms(section->results, cost, VIB_ALL_PROBLEMS, first, second);
    const double least = section->scores[first].cost[cost];
    const double next = section->scores[second].cost[cost];
    vib_finding(
        section,
        "Fewest %s in geometric mean%s: %s (%s), %s %s (%s), against which it wins %d, ties "
        "%d and loses %d.%s",
        about->words, cost == VIB_NF ? ", of the methods that use F alone" : "",
        vib_marked_phrase(section, first, cost),
        vib_number_phrase(least, about->notation, section->arena),
        least == next ? "level with" : "ahead of", vib_marked_phrase(section, second, cost),
        vib_number_phrase(next, about->notation, section->arena), paired.wins, paired.ties,
        paired.losses, cost == VIB_SECONDS ? languages(section) : "");
}

/* NaN unless the algorithm solved every run that it made. */
static double sure_seconds(const vib_results *results, int problem, int algorithm)
{
    const int count = vib_gather(results, problem, algorithm, VIB_SECONDS, VIB_SOLVED_RUNS);
    const bool sure = count == vib_batch_of(results, problem, algorithm)->made;
    return vib_quartiles(results->sample, sure ? count : 0).value;
}

/* The fastest overall against whichever other is fastest on each problem. */
static void find_lead(const vib_section *section)
{
    const vib_results *results = section->results;
    const int leader = cheapest(section, VIB_SECONDS, -1);
    int problems = 0;
    int won = 0;
    double log_ratios = 0;
    for (int p = 0; leader >= 0 && p < results->problem_count; p++) {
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
    if (problems > 1) {
        vib_finding(
            section,
            "In median seconds, %s is the fastest on %d of the %d problems where it and "
            "another solve every run. The fastest other on each takes %s times as long, in "
            "geometric mean.%s",
            vib_marked_phrase(section, leader, VIB_SECONDS), won, problems,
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
        const char *label = vib_name_phrase(&section->results->algorithms[a], arena);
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
            vib_lines_add(&silent, arena, "%s (%s)",
                          vib_name_phrase(&section->results->algorithms[a], arena),
                          vib_count_phrase(runs, "solved run", arena));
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
    find_most_successful(section);
    find_doubts(section);
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        find_cheapest(section, cost);
    }
    find_lead(section);
    find_unknown_iterations(section);
    find_outside(section);
    return true;
}
