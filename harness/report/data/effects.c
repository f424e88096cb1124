#include "harness/report/data/effects.h"

#include "core/base/number.h"
#include "harness/report/data/rule.h"
#include "harness/report/data/scores.h"

#include <math.h>
#include <string.h>

/* The algorithms of a sweep that share a setting. */
typedef struct group {
    int *members;
    int count;
} group;

static const char *value_in(const vib_results *results, int algorithm, const vib_axis *axis)
{
    const vib_value *value = vib_member_value(&results->algorithms[algorithm], axis->parameter);
    return value ? value->value : "";
}

/* One at a time, the other parameters must be the base's. In a grid they are free. */
static bool belongs(const vib_results *results, const vib_varied_param *factor, int algorithm,
                    const char *value)
{
    const vib_sweep *sweep = factor->sweep;
    bool matches = strcmp(value_in(results, algorithm, factor->axis), value) == 0;
    for (int i = 0; matches && sweep->one_at_a_time && i < sweep->axis_count; i++) {
        const vib_axis *other = &sweep->axes[i];
        matches = other == factor->axis || strcmp(value_in(results, algorithm, other),
                                                  value_in(results, factor->base, other)) == 0;
    }
    return matches;
}

static group group_with(const vib_results *results, const vib_varied_param *factor,
                        const char *value, vib_arena *arena)
{
    const vib_sweep *sweep = factor->sweep;
    const int most = sweep->one_at_a_time ? 1 : sweep->member_count; /* the base may come twice */
    group found = {.members = vib_alloc_ints(arena, most)};
    for (int i = 0; found.members && i < sweep->member_count && found.count < most; i++) {
        if (belongs(results, factor, sweep->members[i], value)) {
            found.members[found.count++] = sweep->members[i];
        }
    }
    return found;
}

static void narrow(group *wide, const vib_results *results, const vib_varied_param *factor,
                   const char *value)
{
    const int count = wide->count;
    wide->count = 0;
    for (int i = 0; i < count; i++) {
        if (belongs(results, factor, wide->members[i], value)) {
            wide->members[wide->count++] = wide->members[i];
        }
    }
}

/* NaN unless every member has a cost. One with a sign is taken as it is. */
static double mean_log_cost(const vib_results *results, group members, int problem, int start,
                            vib_measure cost)
{
    double sum = 0;
    for (int i = 0; i < members.count; i++) {
        const double charged = vib_charged_cost(results, problem, members.members[i], start, cost);
        sum += vib_has_sign(cost) ? charged : log(charged + vib_about(cost)->shift);
    }
    return members.count > 0 ? sum / members.count : (double)NAN;
}

/* Puts them in `sample`, and returns how many there are. `steps` gains what one more in a count
 * would add to each. */
static int gather_differences(const vib_results *results, group varied, group base,
                              vib_measure cost, double *steps)
{
    int count = 0;
    for (int p = 0; p < results->problem_count; p++) {
        for (int start = 1; start <= results->problems[p].starts; start++) {
            const double reference = mean_log_cost(results, base, p, start, cost);
            const double difference = mean_log_cost(results, varied, p, start, cost) - reference;
            if (!isnan(difference)) {
                results->sample[count++] = difference;
                *steps += log1p(exp(-reference)) / varied.count;
            }
        }
    }
    return count;
}

static vib_estimate paired_ratio(const vib_results *results, group varied, group base,
                                 vib_measure cost)
{
    double steps = 0;
    const int count = gather_differences(results, varied, base, cost, &steps);
    const bool exact = vib_quantity(results, cost)->kind != VIB_KIND_COUNT || count == 0 ||
                       *varied.members == *base.members;
    const vib_estimate mean =
        vib_difference_interval(results->sample, count, exact ? 0 : steps / count);
    return vib_has_sign(cost) ? mean
                              : (vib_estimate){exp(mean.value), exp(mean.low), exp(mean.high)};
}

static void measure(vib_effect *effect, const vib_results *results, group varied, group base)
{
    int made = 0;
    int solved = 0;
    for (int i = 0; i < varied.count; i++) {
        for (int p = 0; p < results->problem_count; p++) {
            made += vib_batch_of(results, p, varied.members[i])->made;
            solved += vib_batch_of(results, p, varied.members[i])->completed;
            effect->doubted += vib_batch_of(results, p, varied.members[i])->doubted;
        }
    }
    effect->success = vib_wilson(solved, made);
    for (const vib_measure *cost = results->rule.criteria; *cost != VIB_MEASURE_COUNT; cost++) {
        effect->ratio[vib_slot(*cost)] = paired_ratio(results, varied, base, *cost);
    }
    if (results->rule.ending == VIB_BY_OWN_RULE) {
        effect->ratio[VIB_FINAL_SLOT] = paired_ratio(results, varied, base, results->rule.measure);
    }
}

static void add_value(vib_varied_param *factor, const char *value, const char *base_value)
{
    for (int i = 0; i < factor->count; i++) {
        if (strcmp(factor->effects[i].value, value) == 0) {
            return;
        }
    }
    vib_effect effect = {.value = value, .is_base = strcmp(value, base_value) == 0};
    if (factor->axis->scale == VIB_SCALE_CATEGORY || !vib_read_real(value, &effect.number)) {
        effect.number = NAN;
    }
    int place = factor->count++;
    for (; place > 0 && factor->effects[place - 1].number > effect.number; place--) {
        factor->effects[place] = factor->effects[place - 1];
    }
    factor->effects[place] = effect;
}

static void study_factor(vib_varied_param *factor, const vib_results *results, vib_arena *arena)
{
    const char *base_value = value_in(results, factor->base, factor->axis);
    const group base = group_with(results, factor, base_value, arena);
    factor->effects = vib_alloc(arena, factor->axis->value_count + 1, sizeof(vib_effect));
    if (!factor->effects) {
        return;
    }
    for (int i = 0; i < factor->axis->value_count; i++) {
        add_value(factor, factor->axis->values[i], base_value);
    }
    add_value(factor, base_value, base_value);
    for (int i = 0; i < factor->count; i++) {
        vib_effect *effect = &factor->effects[i];
        const group varied = group_with(results, factor, effect->value, arena);
        measure(effect, results, varied, base);
        vib_release(arena, varied.members);
        for (int slot = 0; slot < VIB_SLOT_COUNT; slot++) {
            factor->least[slot] = fmin(factor->least[slot], effect->ratio[slot].value);
            factor->most[slot] = fmax(factor->most[slot], effect->ratio[slot].value);
        }
    }
}

static bool has_runs(const vib_results *results, const vib_sweep *sweep)
{
    bool found = false;
    for (int p = 0; p < results->problem_count; p++) {
        for (int i = 0; !found && i < sweep->member_count; i++) {
            found = vib_batch_of(results, p, sweep->members[i])->made > 0;
        }
    }
    return found;
}

vib_varied_param *vib_effects(const vib_results *results, int *count, vib_arena *arena)
{
    const vib_member_list *member_list = &results->manifest.algorithms;
    int axes = 0;
    for (int s = 0; s < member_list->sweep_count; s++) {
        axes += member_list->sweeps[s].axis_count;
    }
    vib_varied_param *factors = vib_alloc(arena, axes, sizeof *factors);
    *count = 0;
    for (int s = 0; factors && s < member_list->sweep_count; s++) {
        const vib_sweep *sweep = &member_list->sweeps[s];
        for (int i = 0; i < sweep->axis_count && has_runs(results, sweep); i++) {
            factors[*count] = (vib_varied_param){.sweep = sweep,
                                                 .axis = &sweep->axes[i],
                                                 .base = vib_sweep_base(results, sweep),
                                                 .least = {NAN, NAN, NAN, NAN},
                                                 .most = {NAN, NAN, NAN, NAN}};
            study_factor(&factors[*count], results, arena);
            *count += factors[*count].count > 1;
        }
    }
    return vib_arena_failed(arena) ? NULL : factors;
}

vib_effect vib_joint_effect(const vib_results *results, const vib_varied_param *first, int i,
                            const vib_varied_param *second, int j, vib_arena *arena)
{
    group varied = group_with(results, first, first->effects[i].value, arena);
    group base = group_with(results, first, value_in(results, first->base, first->axis), arena);
    narrow(&varied, results, second, second->effects[j].value);
    narrow(&base, results, second, value_in(results, second->base, second->axis));
    vib_effect effect = {.is_base = first->effects[i].is_base && second->effects[j].is_base};
    measure(&effect, results, varied, base);
    vib_release(arena, varied.members);
    vib_release(arena, base.members);
    return effect;
}

double vib_effect_favour(const vib_results *results, const vib_varied_param *factor, int i, int j,
                         vib_measure cost, vib_arena *arena)
{
    const group first = group_with(results, factor, factor->effects[i].value, arena);
    const group second = group_with(results, factor, factor->effects[j].value, arena);
    double steps = 0;
    const int count = gather_differences(results, first, second, cost, &steps);
    const vib_rank_test test = vib_wilcoxon(results->sample, count);
    vib_release(arena, first.members);
    vib_release(arena, second.members);
    return count == 0 || test.negative > test.positive ? test.p : 1;
}

bool vib_effect_contends(const vib_results *results, const vib_effect *effect)
{
    return effect->success.value > 0 &&
           (results->rule.ending == VIB_AT_A_SOLUTION || effect->doubted == 0);
}

double vib_varied_param_spread(const vib_varied_param *factor, vib_measure cost)
{
    const int slot = vib_slot(cost);
    return vib_has_sign(cost) ? factor->most[slot] - factor->least[slot]
                              : factor->most[slot] / factor->least[slot];
}

vib_varied_param *vib_varied_params_ranked(const vib_varied_param *factors, int count,
                                           vib_measure cost, vib_arena *arena)
{
    vib_varied_param *ranked = vib_alloc(arena, count, sizeof *ranked);
    for (int i = 0; ranked && i < count; i++) {
        const double spread = fmax(0, vib_varied_param_spread(&factors[i], cost));
        int place = i;
        for (; place > 0 && fmax(0, vib_varied_param_spread(&ranked[place - 1], cost)) < spread;
             place--) {
            ranked[place] = ranked[place - 1];
        }
        ranked[place] = factors[i];
    }
    return ranked;
}
