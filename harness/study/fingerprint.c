/* What a member's rows depend on. Folders are left out, so that a study can be moved. */
#include "core/base/hash.h"
#include "harness/store/io/files.h"
#include "harness/study/plan.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

static bool is_input(const vib_planned *planned, const vib_member *member, int parameter)
{
    return planned->spec.entry->info->params[parameter].type == VIB_PARAM_FILE &&
           *member->values[parameter].value;
}

static bool hash_member(const vib_plan *plan, const vib_planned *planned, const vib_member *member,
                        uint64_t *hash, vib_error *error)
{
    const vib_loaded *plugin = vib_plugins_of(plan->plugins, planned->spec.entry);
    char contents[VIB_FINGERPRINT_SIZE];
    *hash = vib_hash_text(VIB_HASH_START, member->name);
    *hash = planned->rule.listed.count > 0 ? vib_listed_starts_hash(*hash, &planned->rule.listed)
                                           : vib_hash_text(*hash, member->start_rule);
    *hash = vib_hash_text(*hash, plugin ? vib_fingerprint_write(plugin->contents, contents) : "");
    for (int i = 0; i < member->value_count; i++) {
        const char *value = member->values[i].value;
        const bool input = is_input(planned, member, i);
        *hash = vib_hash_text(*hash, input ? vib_base_name(value) : value);
        /* A set's unreadable file is left out later, with the other refused ones. */
        const size_t limit = planned->spec.entry->origin ? SIZE_MAX : VIB_LARGEST_MODEL_FILE;
        if (input && !(vib_file_fits(value, limit, error) && vib_hash_file(value, hash, error)) &&
            !planned->of_set) {
            return vib_fail_at(error, planned->entry->spec.place);
        }
    }
    return true;
}

/* Copies of a file in two folders are two members, whose rows must be told apart. */
static uint64_t unlike_earlier(uint64_t hash, const vib_member *members, int count)
{
    for (int i = 0; i < count; i++) {
        hash += members[i].fingerprint == hash;
    }
    return hash;
}

static bool uses_relative_path(const vib_planned *planned, const vib_member *member)
{
    bool relative =
        *member->plugin && *member->plugin != '/' && !vib_is_plugin_name(member->plugin);
    for (int i = 0; i < member->value_count; i++) {
        relative = relative || (is_input(planned, member, i) && *member->values[i].value != '/');
    }
    for (int i = 0; i < planned->rule.listed.count; i++) {
        const char *path = planned->rule.listed.items[i].path;
        relative = relative || (path && *path != '/');
    }
    return relative;
}

static bool record_directory(vib_plan *plan, vib_error *error)
{
    char directory[PATH_MAX];
    if (!getcwd(directory, sizeof directory)) {
        return vib_fail_system(error, "the working folder");
    }
    if (vib_first_line_not_utf8(directory, strlen(directory)) == 0) {
        plan->manifest.directory = vib_format(plan->study->arena, "%s", directory);
    }
    return plan->manifest.directory || vib_fail_memory(error);
}

bool vib_plan_fingerprint(vib_plan *plan, vib_error *error)
{
    bool relative = false;
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_member_list *member_list = vib_plan_members(plan, kind);
        for (int i = 0; i < member_list->count; i++) {
            vib_planned *planned = &plan->planned[kind][i];
            if (!hash_member(plan, planned, &member_list->members[i], &planned->contents, error)) {
                return false;
            }
            member_list->members[i].fingerprint =
                unlike_earlier(planned->contents, member_list->members, i);
            relative = relative || uses_relative_path(planned, &member_list->members[i]);
            for (int t = 0; t < member_list->members[i].tuning_count; t++) {
                vib_member *tuned = &member_list->members[i].tunings[t].member;
                if (!hash_member(plan, &planned->tuned[t], tuned, &tuned->fingerprint, error)) {
                    return false;
                }
                relative = relative || uses_relative_path(&planned->tuned[t], tuned);
            }
        }
    }
    return !relative || record_directory(plan, error);
}

bool vib_plan_check_inputs(vib_plan *plan, vib_error *error)
{
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_member_list *member_list = vib_plan_members(plan, kind);
        for (int i = 0; i < member_list->count; i++) {
            const vib_planned *planned = &plan->planned[kind][i];
            uint64_t hash;
            if (!hash_member(plan, planned, &member_list->members[i], &hash, NULL) ||
                hash != planned->contents) {
                return vib_fail(error, VIB_ERROR_INPUT,
                                "%s: an input file changed during the study; run it again",
                                member_list->members[i].spec);
            }
        }
    }
    return true;
}
