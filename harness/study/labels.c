/* Labels, and the algorithms that a problem entry picks by name or label. */
#include "core/base/suggest.h"
#include "harness/study/expand.h"

#include <stdlib.h>
#include <string.h>

static int by_label(const void *a, const void *b)
{
    const vib_member *left = *(vib_member *const *)a;
    const vib_member *right = *(vib_member *const *)b;
    const int order = strcmp(left->label, right->label);
    return order ? order : (left > right) - (left < right);
}

/* Where labels that we made up collide, the specs serve instead. */
bool vib_plan_settle_labels(vib_plan *plan, vib_kind kind, vib_error *error)
{
    const vib_member_list *member_list = vib_plan_members(plan, kind);
    vib_member **sorted = vib_alloc(plan->study->arena, member_list->count, sizeof(vib_member *));
    if (!sorted) {
        return vib_fail_memory(error);
    }
    for (int i = 0; i < member_list->count; i++) {
        sorted[i] = &member_list->members[i];
    }
    qsort(sorted, (size_t)member_list->count, sizeof(vib_member *), by_label);
    const char *shared = NULL;
    for (int i = 0; i < member_list->count; i++) {
        const vib_planned *planned = &plan->planned[kind][sorted[i] - member_list->members];
        const char *label = sorted[i]->label;
        if (i + 1 < member_list->count && strcmp(label, sorted[i + 1]->label) == 0) {
            shared = label;
        } else if (!shared || strcmp(label, shared) != 0) {
            continue;
        }
        if (planned->labelled == VIB_LABEL_GIVEN) {
            vib_fail(error, VIB_ERROR_INPUT, "the label '%.200s' is used twice", label);
            return vib_fail_at(error, planned->entry->spec.place);
        }
        sorted[i]->label = sorted[i]->spec;
    }
    return true;
}

bool vib_plan_choose_algorithms(vib_plan *plan, vib_placed wanted, bool *chosen, vib_error *error)
{
    const vib_member_list *algorithms = &plan->manifest.algorithms;
    vib_suggestion suggestion = {.typed = wanted.text};
    vib_spec spec;
    const bool is_spec = vib_spec_parse(&spec, plan->plugins->registry, VIB_ALGORITHM, wanted.text,
                                        plan->study->arena, NULL);
    bool found = false;
    for (int i = 0; i < algorithms->count; i++) {
        const vib_member *member = &algorithms->members[i];
        const char *label = plan->planned[VIB_ALGORITHM][i].entry->label;
        if (strcmp(member->name, wanted.text) == 0 || strcmp(member->label, wanted.text) == 0 ||
            (label && strcmp(label, wanted.text) == 0) ||
            (is_spec && strcmp(member->spec, spec.text) == 0)) {
            chosen[i] = true;
            found = true;
        }
    }
    for (int i = 0; !found && i < algorithms->count; i++) {
        vib_suggestion_offer(&suggestion, algorithms->members[i].label);
    }
    return found || vib_fail_unknown(error, "algorithm of this study", &suggestion) ||
           vib_fail_at(error, wanted.place);
}

/* An algorithm from the command line runs on every problem: the file could not have named it. */
static bool *skips_of(vib_plan *plan, const vib_placed_list *wanted, vib_error *error)
{
    bool *skips = vib_alloc(plan->study->arena, plan->manifest.algorithms.count, sizeof(bool));
    if (!skips) {
        vib_fail_memory(error);
        return NULL;
    }
    for (int i = 0; i < wanted->count; i++) {
        if (!vib_plan_choose_algorithms(plan, wanted->items[i], skips, error)) {
            return NULL;
        }
    }
    for (int i = 0; i < plan->manifest.algorithms.count; i++) {
        skips[i] = !skips[i] && *plan->planned[VIB_ALGORITHM][i].entry->spec.place != '\0';
    }
    return skips;
}

bool vib_plan_restrict_algorithms(vib_plan *plan, vib_error *error)
{
    const vib_planned *planned = plan->planned[VIB_PROBLEM];
    vib_member *problems = plan->manifest.problems.members;
    for (int i = 0; i < plan->manifest.problems.count; i++) {
        const vib_study_entry *entry = planned[i].entry;
        if (i > 0 && entry == planned[i - 1].entry) {
            problems[i].skips = problems[i - 1].skips;
        } else if (entry->algorithms.count > 0 &&
                   !(problems[i].skips = skips_of(plan, &entry->algorithms, error))) {
            return false;
        }
    }
    return true;
}
