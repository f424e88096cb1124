#include "harness/report/data/profile.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum { MOST_STEPS = 1000 };

/* Final measures may lie further apart than an axis can show. */
#define LARGEST_RATIO 1e100

/* A ratio to zero would look like a failure. Half a unit stands in for it, on that instance alone.
 */
static double ratio_to_best(double cost, double best, double unit)
{
    return cost == best ? 1 : fmin(cost / (best > 0 ? best : fmin(unit, cost) / 2), LARGEST_RATIO);
}

/* A ratio or a budget for each solved run, and the place of its algorithm among the chosen. */
typedef struct scores {
    double *values;
    int *places;
    int count;
} scores;

static void add_instance(scores *all, vib_profile *profile, const vib_results *results, int problem,
                         int start)
{
    const vib_subset *algorithms = profile->algorithms;
    const int first = all->count;
    const int made_before = profile->made;
    double best = HUGE_VAL;
    double least_positive = HUGE_VAL;
    for (int i = 0; i < algorithms->count; i++) {
        const vib_record *record = vib_record_of(results, problem, algorithms->members[i], start);
        const double spent =
            vib_outcome(results, problem, algorithms->members[i], start, profile->cost);
        profile->made += record != NULL;
        profile->unknown += record && record->completed && !isfinite(spent);
        if (isfinite(spent)) {
            best = fmin(best, spent);
            least_positive = spent > 0 ? fmin(least_positive, spent) : least_positive;
            all->places[all->count] = i;
            all->values[all->count++] = spent;
        }
    }
    profile->instances += profile->made > made_before;
    for (int i = first; profile->kind == VIB_PROFILE_OF_RATIOS && i < all->count; i++) {
        all->values[i] = ratio_to_best(all->values[i], best,
                                       vib_is_cost(profile->cost) ? vib_about(profile->cost)->shift
                                                                  : least_positive);
    }
}

static int sort_distinct(double *values, int count)
{
    gsl_sort(values, 1, (size_t)count);
    int distinct = 0;
    for (int i = 0; i < count; i++) {
        if (distinct == 0 || values[i] != values[distinct - 1]) {
            values[distinct++] = values[i];
        }
    }
    return distinct;
}

/* Keeps the ends, and a value wherever a log axis has moved on by a step. */
static int thin(double *values, int count)
{
    const double factor = pow(values[count - 1] / values[1], 1.0 / MOST_STEPS);
    int kept = 2;
    for (int i = 2; i < count; i++) {
        if (i == count - 1 || values[i + 1] > values[kept - 1] * factor) {
            values[kept++] = values[i];
        }
    }
    return kept;
}

/* Replaces the scores in `values`, which has room for two more. */
static int choose_thresholds(double *values, int count, vib_measure cost)
{
    if (count == 0) {
        values[count++] = 1;
    }
    count = sort_distinct(values, count);
    count = count > MOST_STEPS ? thin(values, count) : count;
    const double unit = vib_is_cost(cost) ? vib_about(cost)->shift : count > 1 ? values[1] : 1;
    const double last = values[count - 1] > 0 ? values[count - 1] : unit;
    const double first = values[0] > 0 ? values[0] : fmin(last, unit);
    values[count] = last == first ? 2 * last : last * pow(fmin(last / first, LARGEST_RATIO), 0.08);
    return count + 1;
}

bool vib_profile_create(vib_profile *profile, const vib_results *results, vib_arena *arena)
{
    const int width = profile->algorithms->count;
    scores all = {.values = vib_alloc_reals(arena, results->completed),
                  .places = vib_alloc_ints(arena, results->completed)};
    profile->thresholds = vib_alloc_reals(arena, results->completed + 2);
    if (!all.values || !all.places || !profile->thresholds) {
        return false;
    }
    profile->instances = profile->made = profile->unknown = 0;
    for (int i = 0; i < profile->problems->count; i++) {
        const int p = profile->problems->members[i];
        for (int start = 1; start <= results->problems[p].starts; start++) {
            add_instance(&all, profile, results, p, start);
        }
    }
    memcpy(profile->thresholds, all.values, (size_t)all.count * sizeof(double));
    profile->count = choose_thresholds(profile->thresholds, all.count, profile->cost);
    double *fractions = profile->fractions =
        vib_alloc_reals(arena, (int64_t)profile->count * width);
    for (int i = 0; fractions && i < all.count; i++) {
        int step = (int)gsl_interp_bsearch(profile->thresholds, all.values[i], 0,
                                           (size_t)profile->count - 1);
        step += profile->thresholds[step] < all.values[i];
        fractions[step * width + all.places[i]]++;
    }
    for (int a = 0; fractions && a < width; a++) {
        double within = 0;
        for (int step = 0; step < profile->count; step++) {
            within += fractions[step * width + a];
            fractions[step * width + a] = within / fmax(1, profile->instances);
        }
    }
    vib_release(arena, all.values);
    vib_release(arena, all.places);
    return fractions != NULL;
}
