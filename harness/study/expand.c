#include "harness/study/expand.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/suggest.h"
#include "harness/study/problem_set.h"
#include "harness/study/study_nodes.h"

#include <math.h>
#include <string.h>

/* One spec of an entry on its way to becoming a sweep. */
typedef struct expansion {
    vib_plan *plan;
    vib_kind kind;
    vib_planned model; /* what its members have in common */
    const char *label; /* may be NULL */
    vib_draft base;
    vib_sweep sweep;
    vib_arena *arena;
    vib_error *error;
} expansion;

/* The draft's count where the key is not set. */
static int place_of(const vib_draft *draft, const char *key)
{
    int i = 0;
    while (i < draft->count && strcmp(draft->settings[i].key, key) != 0) {
        i++;
    }
    return i;
}

static void assign(vib_draft *draft, const char *key, const char *value)
{
    const int i = place_of(draft, key);
    draft->settings[i] = (vib_setting){key, value};
    draft->count += i == draft->count;
}

/* With room for every parameter to be assigned. */
static bool copy_draft(vib_draft *copy, const vib_draft *draft, vib_arena *arena)
{
    *copy = *draft;
    copy->settings =
        vib_alloc(arena, draft->count + vib_param_count(draft->entry->info), sizeof(vib_setting));
    if (copy->settings) {
        memcpy(copy->settings, draft->settings, (size_t)draft->count * sizeof(vib_setting));
    }
    return copy->settings != NULL;
}

/* A later choice for a parameter replaces an earlier one, and a single value is no axis. */
static bool apply_choice(expansion *e, const char *key, const vib_param_choice *choice)
{
    vib_sweep *sweep = &e->sweep;
    vib_axis axis;
    int kept = 0;
    if (!vib_axis_create(&axis, e->base.entry->info, key, choice, e->arena, e->error)) {
        return false;
    }
    if (choice->spacing != VIB_FIXED &&
        !vib_plan_charge(e->plan, choice->steps ? choice->steps : choice->values.count, e->error)) {
        return vib_fail_at(e->error, choice->place);
    }
    if (choice->spacing == VIB_FIXED && place_of(&e->base, key) < e->base.count) {
        return vib_fail(e->error, VIB_ERROR_INPUT, "%s: %s is given in the name too", choice->place,
                        key);
    }
    for (int i = 0; i < sweep->axis_count; i++) {
        if (sweep->axes[i].parameter != axis.parameter) {
            sweep->axes[kept++] = sweep->axes[i];
        }
    }
    sweep->axis_count = kept;
    if (axis.value_count == 1) {
        assign(&e->base, axis.parameter, axis.values[0]);
    } else {
        sweep->axes[sweep->axis_count++] = axis;
    }
    return true;
}

/* The parameter of `info` that KEY or NAME.KEY means, or NULL. */
static const char *key_within(const vib_info *info, const char *key)
{
    const size_t length = strlen(info->name);
    if (strncmp(key, info->name, length) == 0 && key[length] == '.') {
        return key + length + 1;
    }
    return vib_param_find(info, key, NULL) ? key : NULL;
}

/* A key of an entry that is no parameter may be a slip for one of the entry's own keys. */
static bool check_key(const expansion *e, const vib_param_choice *choice)
{
    static const char *const keys[] = {"name",       "label",      "sweep", "plugin", "starts",
                                       "start_rule", "algorithms", "stop",  "tol",    "budget",
                                       "max_iter",   "time_limit", "tuned"};
    const int key_count = e->kind == VIB_PROBLEM ? (int)(sizeof keys / sizeof *keys) : 4;
    const vib_info *info = e->base.entry->info;
    vib_suggestion suggestion = {.typed = choice->key};
    if (vib_param_find(info, choice->key, NULL)) {
        return true;
    }
    for (int i = 0; i < vib_param_count(info); i++) {
        vib_suggestion_offer(&suggestion, info->params[i].name);
    }
    for (int i = 0; i < key_count; i++) {
        vib_suggestion_offer(&suggestion, keys[i]);
    }
    if (vib_check_not_setting(choice->key, e->error)) {
        vib_fail_unknown(e->error, "key", &suggestion);
    }
    return vib_fail_within(e->error, "%s: %s", choice->place, info->name);
}

/* The problem's own stopping rule and tuning. The command line has the last word. */
static bool apply_experiment(expansion *e)
{
    const vib_node *map = e->kind == VIB_PROBLEM ? e->model.entry->map : NULL;
    vib_study own = *e->plan->study;
    const vib_study_reading in = {&own, e->model.entry->folder, e->error};
    const vib_stopping *rule = &own.manifest.stopping;
    bool valid = true;
    e->model.tuned_key = NULL;
    for (int i = 0; valid && map && i < map->count; i += 2) {
        const vib_node *key = &map->children[i];
        vib_param_choice choice;
        if (!vib_is_experiment_key(key->text)) {
            continue;
        }
        if (vib_param_find(e->base.entry->info, key->text, NULL)) {
            valid = vib_read_choice(&in, key, &choice) && apply_choice(e, key->text, &choice);
        } else if (!vib_is_stopping_key(key->text)) {
            e->model.tuned_key = key;
        } else if (!vib_request_value(&own.overrides, key->text, 0)) {
            valid = vib_read_setting(&in, key, &own);
        }
    }
    const vib_node *tol =
        map && !vib_param_find(e->base.entry->info, "tol", NULL) ? vib_yaml_find(map, "tol") : NULL;
    if (valid && tol && isfinite(rule->budget) && !vib_request_value(&own.overrides, "budget", 0)) {
        own.manifest.stopping.budget =
            INFINITY; /* its own tolerance, in place of the study's budget */
        valid = !vib_yaml_find(map, "budget") ||
                vib_fail(e->error, VIB_ERROR_INPUT,
                         "%s: a problem ends at a tol or at a budget, not at both", tol->place);
    }
    valid = valid && (!map || vib_stopping_settle(&own.manifest.stopping, e->error) ||
                      vib_fail_at(e->error, map->place));
    const bool differs = map && vib_stopping_change(rule, &e->plan->manifest.stopping, e->arena);
    e->model.stopping = differs ? vib_alloc_copy(e->arena, rule, sizeof *rule) : NULL;
    return valid;
}

static bool apply_choices(expansion *e, bool *varied)
{
    const vib_study *study = e->plan->study;
    const vib_study_entry *entry = e->model.entry;
    bool valid = true;
    e->sweep.one_at_a_time = entry->one_at_a_time;
    for (int i = 0; valid && i < entry->choice_count; i++) {
        valid = check_key(e, &entry->choices[i]) &&
                apply_choice(e, entry->choices[i].key, &entry->choices[i]);
    }
    for (int i = 0; valid && i < study->variation_count; i++) {
        const char *key = key_within(e->base.entry->info, study->variations[i].key);
        if (key) {
            varied[i] = true;
            e->sweep.one_at_a_time |= study->one_at_a_time;
            valid = apply_choice(e, key, &study->variations[i]);
        }
    }
    return valid;
}

/* Which value of an axis a sweep's member has; -1 where it has the base's. */
static int value_at(const vib_sweep *sweep, int member, int axis)
{
    if (sweep->one_at_a_time) {
        for (int i = 0; i < axis; i++) {
            member -= sweep->axes[i].value_count;
        }
        return member >= 1 && member <= sweep->axes[axis].value_count ? member - 1 : -1;
    }
    for (int i = sweep->axis_count - 1; i > axis; i--) {
        member /= sweep->axes[i].value_count;
    }
    return member % sweep->axes[axis].value_count;
}

static bool add_member(expansion *e, int member)
{
    vib_planned planned = e->model;
    const char *varied = "";
    vib_draft draft;
    if (!copy_draft(&draft, &e->base, e->arena)) {
        return vib_fail_memory(e->error);
    }
    for (int i = 0; i < e->sweep.axis_count; i++) {
        const vib_axis *axis = &e->sweep.axes[i];
        const int value = value_at(&e->sweep, member, i);
        if (value >= 0) {
            assign(&draft, axis->parameter, axis->values[value]);
            varied = vib_phrase(e->arena, "%s%s%s=%s", varied, *varied ? ", " : "", axis->parameter,
                                axis->values[value]);
        }
    }
    const char *label =
        e->label && *varied ? vib_phrase(e->arena, "%s (%s)", e->label, varied) : e->label;
    if (label) {
        planned.labelled =
            e->sweep.axis_count > 0 || planned.of_set ? VIB_LABEL_DERIVED : VIB_LABEL_GIVEN;
    }
    if (!vib_spec_from_draft(&planned.spec, &draft, e->arena, e->error) ||
        (e->sweep.members[member] = vib_plan_add(e->plan, e->kind, &planned, label, e->error)) <
            0) {
        if (*varied) {
            vib_fail_within(e->error, "with %s", varied);
        }
        return vib_fail_at(e->error, e->model.entry->spec.place);
    }
    return true;
}

static bool count_members(expansion *e)
{
    const double count = vib_sweep_size(&e->sweep);
    if (count > VIB_MOST_MEMBERS) {
        vib_fail(e->error, VIB_ERROR_INPUT, "%s: %.6g combinations are over the limit of %d",
                 e->base.entry->info->name, count, VIB_MOST_MEMBERS);
        return vib_fail_at(e->error, e->model.entry->spec.place);
    }
    e->sweep.member_count = (int)count;
    e->sweep.members = vib_alloc_ints(e->arena, e->sweep.member_count);
    return e->sweep.members || vib_fail_memory(e->error);
}

static bool record_sweep(expansion *e)
{
    vib_member_list *member_list = vib_plan_members(e->plan, e->kind);
    return VIB_APPEND(e->arena, member_list->sweeps, member_list->sweep_count, e->sweep) ||
           vib_fail_memory(e->error);
}

static bool expand_draft(expansion *e, const vib_draft *draft, bool *varied)
{
    const vib_info *info = draft->entry->info;
    e->sweep = (vib_sweep){.label = e->label ? e->label : info->name,
                           .axes = vib_alloc(e->arena, vib_param_count(info), sizeof(vib_axis))};
    if (!e->sweep.axes || !copy_draft(&e->base, draft, e->arena)) {
        return vib_fail_memory(e->error);
    }
    bool valid = apply_experiment(e) && apply_choices(e, varied) && count_members(e);
    for (int i = 0; valid && i < e->sweep.member_count; i++) {
        valid = add_member(e, i);
    }
    return valid && (e->sweep.axis_count == 0 || record_sweep(e));
}

static bool expand_set(expansion *e, bool *varied)
{
    const vib_study_entry *entry = e->model.entry;
    vib_problem_set set;
    bool valid =
        vib_problem_set_list(&set, entry->spec.text, entry->folder, e->plan->plugins->registry,
                             &e->plan->manifest.refused, e->arena, e->error) ||
        vib_fail_at(e->error, entry->spec.place);
    e->model.of_set = !set.named;
    for (int i = 0; valid && i < set.count; i++) {
        const char *stem = set.files[i].stem;
        e->label = entry->label ? vib_phrase(e->arena, "%s %s", entry->label, stem) : stem;
        valid = expand_draft(e, &set.files[i].draft, varied);
    }
    return valid;
}

static bool resolve_paths(const expansion *e, vib_draft *draft)
{
    for (vib_setting *setting = draft->settings; setting < draft->settings + draft->count;
         setting++) {
        const vib_param *param = vib_param_find(draft->entry->info, setting->key, NULL);
        if (param && param->type == VIB_PARAM_FILE &&
            !(setting->value = vib_path_from(e->model.entry->folder, setting->value, e->arena))) {
            return vib_fail_memory(e->error);
        }
    }
    return true;
}

bool vib_expand_entry(vib_plan *plan, vib_kind kind, const vib_study_entry *entry, bool *varied,
                      vib_error *error)
{
    const vib_registry *registry = plan->plugins->registry;
    expansion e = {.plan = plan,
                   .kind = kind,
                   .model = {.entry = entry},
                   .label = entry->label,
                   .arena = plan->study->arena,
                   .error = error};
    const char *rule = entry->start_rule ? entry->start_rule : plan->study->start_rule;
    vib_draft draft;
    if (!vib_start_rule_parse(&e.model.rule, kind == VIB_PROBLEM ? rule : "", e.arena, error)) {
        return false;
    }
    if (kind == VIB_PROBLEM &&
        vib_is_problem_set(entry->spec.text, entry->folder, registry, e.arena)) {
        return expand_set(&e, varied);
    }
    if (!vib_draft_parse(&draft, registry, kind, entry->spec.text, e.arena, error)) {
        const char *text = entry->spec.text;
        if (*entry->spec.place && text[strcspn(text, ",:/.")] == ',') {
            vib_fail(error, VIB_ERROR_INPUT, "several entries go in brackets: [%.200s]", text);
        }
        return vib_fail_at(error, entry->spec.place);
    }
    return resolve_paths(&e, &draft) && expand_draft(&e, &draft, varied);
}
