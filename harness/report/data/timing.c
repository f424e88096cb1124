#include "harness/report/data/timing.h"

#include "harness/report/section.h"

#include <math.h>

/* A quiet machine takes a few time slices from any run, so a shorter wait says nothing. */
#define LEAST_WAIT 0.2

/* A first iteration may have compiled code if it worked for this many seconds, and this many times
 * as long as a comparable one. */
#define LEAST_COMPILATION 0.05
#define COMPILATION_RATIO 20

/* With fewer runs than this, each of a batch may have been the first of its worker. */
enum { FEWEST_TO_COMPARE = 3 };

typedef struct clocks {
    double wall, busy;
} clocks;

static bool has_waited(clocks spent, double least_wait)
{
    return spent.busy < VIB_LEAST_BUSY_SHARE * spent.wall && spent.wall - spent.busy >= least_wait;
}

/* Nothing, unless both are known. */
static clocks clocks_of(const vib_batch *batch, int start)
{
    const clocks spent = {vib_value_in(batch, start, VIB_SECONDS),
                          vib_value_in(batch, start, VIB_CPU_SECONDS)};
    return isfinite(spent.wall + spent.busy) ? spent : (clocks){0, 0};
}

/* Several threads in one run do not make up for the waiting of another. */
static void add_clocks(clocks *sum, clocks spent)
{
    sum->wall += spent.wall;
    sum->busy += fmin(spent.busy, spent.wall);
}

static bool met_limit_waiting(const vib_batch *batch, int start)
{
    return has_waited(clocks_of(batch, start), 0) &&
           batch->records[start - 1].status == VIB_TIME_LIMIT;
}

static bool runs_uncompiled(const vib_results *results, int problem, int algorithm)
{
    return results->problems[problem].language || results->algorithms[algorithm].language;
}

static double quickest_first(const vib_batch *batch)
{
    double least = NAN;
    for (int start = 1; start <= batch->end; start++) {
        least = fmin(least, vib_value_in(batch, start, VIB_FIRST_SECONDS));
    }
    return least;
}

/* `elsewhere` is the quickest first iteration of the problem's other such batches. */
static int count_slow_starters(const vib_batch *batch, double elsewhere)
{
    const double usual = batch->made >= FEWEST_TO_COMPARE ? quickest_first(batch) : elsewhere;
    int count = 0;
    for (int start = 1; start <= batch->end; start++) {
        const clocks spent = clocks_of(batch, start);
        const double worked =
            vib_value_in(batch, start, VIB_FIRST_SECONDS) - fmax(0, spent.wall - spent.busy);
        count += worked >= LEAST_COMPILATION && worked > fmin(spent.busy, spent.wall) / 2 &&
                 worked > COMPILATION_RATIO * usual;
    }
    return count;
}

/* What most runs do is not done once. */
static int count_compilations(const vib_results *results, int problem)
{
    double quickest = NAN;
    int runs = 0;
    int slow = 0;
    for (int a = 0; a < results->algorithm_count; a++) {
        if (runs_uncompiled(results, problem, a)) {
            quickest = fmin(quickest, quickest_first(vib_batch_of(results, problem, a)));
            runs += vib_batch_of(results, problem, a)->made;
        }
    }
    for (int a = 0; a < results->algorithm_count; a++) {
        if (runs_uncompiled(results, problem, a)) {
            slow += count_slow_starters(vib_batch_of(results, problem, a), quickest);
        }
    }
    return 2 * slow <= runs + 1 ? slow : 0;
}

void vib_timing_settle(vib_results *results)
{
    vib_timing timing = {0};
    clocks all = {0};
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count; a++) {
            const vib_batch *batch = vib_batch_of(results, p, a);
            clocks sum = {0};
            for (int start = 1; start <= batch->end; start++) {
                add_clocks(&sum, clocks_of(batch, start));
                timing.waited |= has_waited(clocks_of(batch, start), LEAST_WAIT);
                timing.limited += met_limit_waiting(batch, start);
            }
            timing.waited |= has_waited(sum, LEAST_WAIT);
            add_clocks(&all, sum);
        }
        timing.compilations += results->manifest.repeat > 1 ? 0 : count_compilations(results, p);
    }
    timing.waited |= has_waited(all, LEAST_WAIT);
    timing.busy_share = all.busy / all.wall;
    results->timing = timing;
}

static const char *limited_runs(const vib_results *results, vib_arena *arena)
{
    vib_lines runs = {0};
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count; a++) {
            const vib_batch *batch = vib_batch_of(results, p, a);
            for (int start = 1; start <= batch->end; start++) {
                if (met_limit_waiting(batch, start)) {
                    vib_lines_add(&runs, arena, "%s on %s from start %d",
                                  results->all_algorithms.labels[a],
                                  results->all_problems.labels[p], start);
                }
            }
        }
    }
    return vib_list_phrase(&runs, arena);
}

const char *vib_timing_note(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    const vib_timing *timing = &results->timing;
    const char *note = "";
    if (timing->waited && cost != VIB_CPU_SECONDS) {
        note =
            vib_phrase(arena,
                       " Some runs waited for the processor (all runs together had it for %.0f%% "
                       "of their seconds), so compare cpu_seconds.",
                       floor(100 * timing->busy_share));
    }
    if (timing->waited && timing->limited > 0) {
        note = vib_phrase(arena, "%s Met the time limit while waiting: %s.", note,
                          limited_runs(results, arena));
    }
    if (timing->compilations > 0) {
        note = vib_phrase(arena,
                          "%s In %s the first iteration took most of the time, and far longer than "
                          "in others. If that is one-off compilation, --repeat 2 leaves it out.",
                          note, vib_count_phrase(timing->compilations, "run", arena));
    }
    return note;
}
