/* A plan's member lists: adding a member, and dropping some. */
#include "core/base/arena_limits.h"
#include "core/base/args.h"
#include "core/base/hash.h"
#include "harness/study/expand.h"

#include <string.h>

/* Entries may repeat specs, and each repeat is work even though it adds nothing. */
enum { MOST_EXPANSIONS = 5 * VIB_MOST_MEMBERS };

vib_member_list *vib_plan_members(vib_plan *plan, vib_kind kind)
{
    return kind == VIB_PROBLEM ? &plan->manifest.problems : &plan->manifest.algorithms;
}

bool vib_plan_charge(vib_plan *plan, int count, vib_error *error)
{
    plan->expansions += count;
    return plan->expansions <= MOST_EXPANSIONS ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "over the limit of %d specs and varied values, with repeats", MOST_EXPANSIONS);
}

bool vib_describe_values(vib_member *member, const vib_spec *spec, vib_arena *arena,
                         vib_error *error)
{
    const vib_info *info = spec->entry->info;
    member->value_count = vib_param_count(info);
    member->values = vib_alloc(arena, member->value_count, sizeof *member->values);
    for (int i = 0; member->values && i < member->value_count; i++) {
        const vib_param *param = &info->params[i];
        vib_value *value = &member->values[i];
        *value =
            (vib_value){.name = param->name,
                        .value = vib_arg_text(spec->args, param->name),
                        .numeric = param->type == VIB_PARAM_REAL || param->type == VIB_PARAM_INT};
        if (vib_arg_is_default(spec->args, param->name)) {
            value->default_value = value->value;
        } else if (param->default_value) {
            value->default_value =
                vib_canonical_value(info, param, param->default_value, arena, NULL);
        }
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}

static bool check_text(const char *text, vib_error *error)
{
    return (vib_first_line_not_utf8(text, strlen(text)) == 0 && !strpbrk(text, "\r\n")) ||
           vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not one line of UTF-8", text);
}

static int starts_of(const vib_plan *plan, const vib_planned *planned)
{
    return planned->entry->starts ? planned->entry->starts : plan->study->starts;
}

static bool same_algorithms(const vib_placed_list *a, const vib_placed_list *b)
{
    bool same = a->count == b->count;
    for (int i = 0; same && i < a->count; i++) {
        same = strcmp(a->items[i].text, b->items[i].text) == 0;
    }
    return same;
}

/* A spec that comes again may bring a better label, but must not ask for other runs. */
static bool merge(vib_plan *plan, vib_member *member, vib_planned *first, const vib_planned *again,
                  const char *label, vib_error *error)
{
    const bool two_labels = first->labelled == VIB_LABEL_GIVEN &&
                            again->labelled == VIB_LABEL_GIVEN && strcmp(member->label, label) != 0;
    if (two_labels || starts_of(plan, first) != starts_of(plan, again) ||
        strcmp(first->rule.text, again->rule.text) != 0 || first->tuned_key != again->tuned_key ||
        vib_stopping_change(first->stopping ? first->stopping : &plan->manifest.stopping,
                            again->stopping ? again->stopping : &plan->manifest.stopping,
                            plan->study->arena) ||
        !same_algorithms(&first->entry->algorithms, &again->entry->algorithms)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%.400s is listed twice, with different %s",
                        member->spec, two_labels ? "labels" : "starts or algorithms, or rules");
    }
    if (again->labelled > first->labelled) {
        first->labelled = again->labelled;
        member->label = label;
    }
    first->of_set = first->of_set && again->of_set;
    return true;
}

static bool make_room(vib_plan *plan, vib_kind kind, vib_error *error)
{
    vib_member_list *member_list = vib_plan_members(plan, kind);
    vib_arena *arena = plan->study->arena;
    if (member_list->count == VIB_MOST_MEMBERS) {
        return vib_fail(error, VIB_ERROR_INPUT, "over the limit of %d %s", VIB_MOST_MEMBERS,
                        kind == VIB_PROBLEM ? "problems" : "algorithms");
    }
    const int count = member_list->count + 1;
    member_list->members = vib_grow(arena, member_list->members, count, sizeof(vib_member));
    plan->planned[kind] = vib_grow(arena, plan->planned[kind], count, sizeof(vib_planned));
    return (member_list->members && plan->planned[kind]) || vib_fail_memory(error);
}

static int index_of(const vib_member_list *member_list, uint64_t hash, const char *spec)
{
    for (int i = 0; i < member_list->count; i++) {
        if (member_list->members[i].fingerprint == hash &&
            strcmp(member_list->members[i].spec, spec) == 0) {
            return i;
        }
    }
    return -1;
}

int vib_plan_add(vib_plan *plan, vib_kind kind, const vib_planned *planned, const char *label,
                 vib_error *error)
{
    vib_member_list *member_list = vib_plan_members(plan, kind);
    vib_arena *arena = plan->study->arena;
    const vib_spec *spec = &planned->spec;
    const uint64_t hash = vib_hash_text(VIB_HASH_START, spec->text);
    const int known = index_of(member_list, hash, spec->text);
    if (!vib_plan_charge(plan, 1, error)) {
        return -1;
    }
    if (known >= 0) {
        return merge(plan, &member_list->members[known], &plan->planned[kind][known], planned,
                     label, error)
                   ? known
                   : -1;
    }
    vib_member member = {.spec = spec->text,
                         .name = spec->entry->info->name,
                         .label = label ? label : spec->text,
                         .plugin = spec->entry->origin ? spec->entry->origin : "",
                         .language = spec->entry->language,
                         .f_only = spec->entry->f_only,
                         .fingerprint = hash, /* until vib_plan_fingerprint */
                         .starts = kind == VIB_PROBLEM ? starts_of(plan, planned) : 0,
                         .start_rule = planned->rule.text,
                         .stopping = planned->stopping};
    if (!make_room(plan, kind, error) || !check_text(member.spec, error) ||
        !check_text(member.label, error) || !check_text(member.plugin, error) ||
        !vib_describe_values(&member, spec, arena, error)) {
        return -1;
    }
    member_list->members[member_list->count] = member;
    plan->planned[kind][member_list->count] = *planned;
    const vib_listed_starts *listed = &planned->rule.listed;
    const char **labels =
        listed->count > 0 ? vib_alloc(arena, listed->count, sizeof *labels) : NULL;
    for (int i = 0; labels && i < listed->count; i++) {
        labels[i] = listed->items[i].label;
    }
    if (labels) {
        vib_plan_label_starts(plan, member_list->count, labels, listed->count);
    }
    return member_list->count++;
}

void vib_plan_label_starts(vib_plan *plan, int problem, const char **labels, int count)
{
    vib_member *member = &plan->manifest.problems.members[problem];
    const bool is_asked =
        plan->planned[VIB_PROBLEM][problem].entry->starts || plan->study->has_starts;
    member->start_labels = labels;
    member->label_count = count;
    member->starts = is_asked && member->starts < count ? member->starts : count;
}

const vib_spec *vib_plan_algorithm_on(const vib_plan *plan, int problem, int algorithm)
{
    const vib_member *member = &plan->manifest.problems.members[problem];
    const int place = vib_tuning_of(member, algorithm);
    return place < member->tuning_count ? &plan->planned[VIB_PROBLEM][problem].tuned[place].spec
                                        : &plan->planned[VIB_ALGORITHM][algorithm].spec;
}

static void renumber_sweeps(vib_member_list *member_list, const int *new_index)
{
    int kept = 0;
    for (const vib_sweep *sweep = member_list->sweeps;
         sweep != member_list->sweeps + member_list->sweep_count; sweep++) {
        bool whole = true;
        for (int i = 0; i < sweep->member_count; i++) {
            sweep->members[i] = new_index[sweep->members[i]];
            whole = whole && sweep->members[i] >= 0;
        }
        if (whole) {
            member_list->sweeps[kept++] = *sweep;
        }
    }
    member_list->sweep_count = kept;
}

bool vib_plan_drop_problems(vib_plan *plan, const bool *dropped, vib_error *error)
{
    vib_member_list *member_list = &plan->manifest.problems;
    int *new_index = vib_alloc_ints(plan->study->arena, member_list->count);
    int kept = 0;
    if (!new_index) {
        return vib_fail_memory(error);
    }
    for (int i = 0; i < member_list->count; i++) {
        new_index[i] = dropped[i] ? -1 : kept;
        if (!dropped[i]) {
            plan->planned[VIB_PROBLEM][kept] = plan->planned[VIB_PROBLEM][i];
            member_list->members[kept++] = member_list->members[i];
        }
    }
    member_list->count = kept;
    if (member_list->sweep_count > 0) {
        renumber_sweeps(member_list, new_index);
    }
    return true;
}
