/* A problem's `tuned`: other values of an algorithm's parameters, on that problem alone. */
#include "core/base/arena_limits.h"
#include "core/base/args.h"
#include "harness/study/expand.h"
#include "harness/study/study_nodes.h"

#include <string.h>

typedef struct tuner {
    vib_plan *plan;
    vib_member *problem;
    vib_planned *planned; /* the problem's */
    vib_study_reading in;
} tuner;

/* The settings of a map, and then the member's other values. */
static bool draft_of(vib_draft *draft, const tuner *work, const vib_member *base,
                     const vib_node *map)
{
    vib_arena *arena = work->plan->study->arena;
    for (int i = 0; i < map->count; i += 2) {
        const vib_node *key = &map->children[i];
        const vib_param *param = vib_param_find(draft->entry->info, key->text, NULL);
        const bool is_path = param && param->type == VIB_PARAM_FILE;
        const vib_setting setting = {
            key->text, is_path ? vib_path_from(work->in.folder, key[1].text, arena) : key[1].text};
        if (!vib_expect_text(&work->in, key)) {
            return false;
        }
        (void)VIB_APPEND(arena, draft->settings, draft->count, setting);
    }
    for (int i = 0; i < base->value_count; i++) {
        const vib_setting setting = {base->values[i].name, base->values[i].value};
        if (!vib_yaml_find(map, setting.key)) {
            (void)VIB_APPEND(arena, draft->settings, draft->count, setting);
        }
    }
    return !vib_arena_failed(arena) || vib_fail_memory(work->in.error);
}

static bool tune(const tuner *work, int algorithm, const vib_node *key)
{
    vib_arena *arena = work->plan->study->arena;
    vib_error *error = work->in.error;
    vib_tuning tuning = {algorithm, work->plan->manifest.algorithms.members[algorithm]};
    vib_planned planned = work->plan->planned[VIB_ALGORITHM][algorithm];
    vib_draft draft = {.entry = planned.spec.entry};
    int count = work->problem->tuning_count;
    if (vib_tuning_of(work->problem, algorithm) < count) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %.200s is tuned twice", key->place,
                        tuning.member.label);
    }
    if (!draft_of(&draft, work, &tuning.member, key + 1)) {
        return false;
    }
    if (!vib_spec_from_draft(&planned.spec, &draft, arena, error) ||
        !vib_describe_values(&tuning.member, &planned.spec, arena, error)) {
        return vib_fail_at(error, key->place);
    }
    tuning.member.spec = planned.spec.text;
    return (VIB_APPEND(arena, work->planned->tuned, count, planned) &&
            VIB_APPEND(arena, work->problem->tunings, work->problem->tuning_count, tuning)) ||
           vib_fail_memory(error);
}

/* A row is known by its specs. */
static bool check_distinct(const tuner *work, int problem)
{
    const vib_manifest *manifest = &work->plan->manifest;
    for (int i = 0; i < work->problem->tuning_count; i++) {
        const vib_tuning *tuning = &work->problem->tunings[i];
        for (int a = 0; a < manifest->algorithms.count; a++) {
            const vib_member *other = vib_algorithm_on(manifest, problem, a);
            if (a != tuning->algorithm && strcmp(other->spec, tuning->member.spec) == 0) {
                return vib_fail(work->in.error, VIB_ERROR_INPUT,
                                "%s: tuned: %.200s and %.200s would both be %.200s",
                                work->planned->tuned_key->place, tuning->member.label, other->label,
                                other->spec);
            }
        }
    }
    return true;
}

static bool tune_problem(const tuner *work, int problem)
{
    const int count = work->plan->manifest.algorithms.count;
    const vib_node *map = work->planned->tuned_key + 1;
    bool valid = map->type == VIB_NODE_MAP;
    for (int i = 0; valid && i < map->count; i += 2) {
        valid = map->children[i + 1].type == VIB_NODE_MAP;
    }
    if (!valid) {
        return vib_fail(work->in.error, VIB_ERROR_INPUT,
                        "%s: tuned: takes a map for each algorithm, such as {EG: {step: 0.9/L}}",
                        map->place);
    }
    for (const vib_node *key = map->children; valid && key < map->children + map->count; key += 2) {
        bool *chosen = vib_alloc(work->plan->study->arena, count, sizeof *chosen);
        valid = chosen ? vib_plan_choose_algorithms(work->plan, (vib_placed){key->text, key->place},
                                                    chosen, work->in.error)
                       : vib_fail_memory(work->in.error);
        for (int a = 0; chosen && valid && a < count; a++) {
            valid = !chosen[a] || tune(work, a, key);
        }
    }
    return valid && check_distinct(work, problem);
}

bool vib_plan_tune(vib_plan *plan, vib_error *error)
{
    vib_study study = *plan->study;
    bool valid = true;
    for (int p = 0; valid && p < plan->manifest.problems.count; p++) {
        vib_planned *planned = &plan->planned[VIB_PROBLEM][p];
        const tuner work = {plan,
                            &plan->manifest.problems.members[p],
                            planned,
                            {&study, planned->entry->folder, error}};
        valid = !planned->tuned_key || tune_problem(&work, p);
    }
    return valid;
}
