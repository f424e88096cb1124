#include "harness/report/data/profile.h"

#include "harness/report/data/measures.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum { MOST_STEPS = 1000 };

/* A ratio to zero would look like a failure. Half a unit stands in for it, on that instance alone.
 */
static double ratio_to_best(double cost, double best, double unit)
{
    return cost == best ? 1 : cost / (best > 0 ? best : fmin(unit, cost) / 2);
}

/* The chosen runs, and for each of their instances the least cost among them. */
typedef struct contest {
    vib_profile *profile;
    const vib_results *results;
    double *best;
} contest;

static void find_best(const contest *field)
{
    vib_profile *profile = field->profile;
    double *best = field->best;
    profile->instances = profile->made = profile->unknown = 0;
    for (int i = 0; i < profile->problems->count; i++) {
        const int p = profile->problems->members[i];
        for (int start = 1; start <= field->results->problems[p].starts; start++, best++) {
            bool entered = false;
            *best = HUGE_VAL;
            for (int j = 0; j < profile->algorithms->count; j++) {
                const vib_record *record =
                    vib_record_of(field->results, p, profile->algorithms->members[j], start);
                const double spent = vib_cost(record, profile->cost);
                entered |= record != NULL;
                profile->made += record != NULL;
                profile->unknown += record && record->status == VIB_SOLVED && !isfinite(spent);
                *best = fmin(*best, spent);
            }
            profile->instances += entered;
        }
    }
}

/* Appends a score for each instance that an algorithm solved, and returns how many. */
static int scores_of(const contest *field, int place, double *scores)
{
    const vib_profile *profile = field->profile;
    const int algorithm = profile->algorithms->members[place];
    const double *best = field->best;
    int count = 0;
    for (int i = 0; i < profile->problems->count; i++) {
        const int p = profile->problems->members[i];
        for (int start = 1; start <= field->results->problems[p].starts; start++, best++) {
            const double spent =
                vib_cost(vib_record_of(field->results, p, algorithm, start), profile->cost);
            if (isfinite(spent)) {
                scores[count++] =
                    profile->kind == VIB_PROFILE_OF_BUDGETS
                        ? spent
                        : ratio_to_best(spent, *best, vib_about(profile->cost)->shift);
            }
        }
    }
    return count;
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

static int choose_thresholds(const contest *field, double *values)
{
    const vib_measure cost = field->profile->cost;
    int count = 0;
    for (int a = 0; a < field->profile->algorithms->count; a++) {
        count += scores_of(field, a, values + count);
    }
    if (count == 0) {
        values[count++] = 1;
    }
    count = sort_distinct(values, count);
    count = count > MOST_STEPS ? thin(values, count) : count;
    const double last = values[count - 1] > 0 ? values[count - 1] : vib_about(cost)->shift;
    const double first = values[0] > 0 ? values[0] : fmin(last, vib_about(cost)->shift);
    values[count] = last == first ? 2 * last : last * pow(last / first, 0.08);
    return count + 1;
}

static int first_not_below(const vib_profile *profile, double score)
{
    int low = 0;
    for (int high = profile->count - 1; low < high;) {
        const int middle = (low + high) / 2;
        if (profile->thresholds[middle] < score) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

bool vib_profile_create(vib_profile *profile, const vib_results *results, vib_arena *arena)
{
    const int algorithms = profile->algorithms->count;
    contest field = {.profile = profile, .results = results};
    int64_t starts = 0;
    for (int i = 0; i < profile->problems->count; i++) {
        starts += results->problems[profile->problems->members[i]].starts;
    }
    field.best = vib_alloc_reals(arena, starts);
    profile->thresholds = vib_alloc_reals(arena, results->solved + 2);
    if (!field.best || !profile->thresholds) {
        return false;
    }
    find_best(&field);
    profile->count = choose_thresholds(&field, profile->thresholds);
    profile->fractions = vib_alloc_reals(arena, (int64_t)profile->count * algorithms);
    for (int a = 0; profile->fractions && a < algorithms; a++) {
        double *fraction = profile->fractions + a;
        for (int i = scores_of(&field, a, results->sample) - 1; i >= 0; i--) {
            fraction[first_not_below(profile, results->sample[i]) * algorithms]++;
        }
        double within = 0;
        for (int step = 0; step < profile->count; step++) {
            within += fraction[step * algorithms];
            fraction[step * algorithms] = within / fmax(1, profile->instances);
        }
    }
    vib_release(arena, field.best);
    return profile->fractions != NULL;
}
