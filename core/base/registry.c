#include "core/base/registry.h"

#include "core/base/args.h"
#include "core/base/suggest.h"

#include <stdio.h>
#include <string.h>

static const char builtins_of_version_1[] =
    " feasible feasible-newton simply-constrained fb-newton projected-gradient interior-point"
    " extragradient ralph-wright taji-ball norm-sum kojima-shindo josephy billups nash-cournot"
    " mathiesen taji river-basin hp-hard murty obstacle steiner planted entropy nl lcp ";

static const char builtins_of_version_2[] =
    " forward-backward tseng popov forward-reflected golden-ratio subgradient-extragradient "
    "anchored-extragradient lemke sun bimatrix matrix-game lasso cone-lcp traffic ";

/* A list, so that specs can keep pointers to entries while plug-ins add more. */
typedef struct node {
    vib_entry entry;
    int since; /* the plug-in version that a built-in came with; 0 for a plug-in's entry */
    struct node *next;
} node;

struct vib_registry {
    vib_arena *arena;
    node *first[VIB_PROBLEM + 1];
};

vib_registry *vib_registry_create_empty(vib_arena *arena, vib_error *error)
{
    vib_registry *registry = vib_alloc(arena, 1, sizeof *registry);
    if (!registry) {
        vib_fail_memory(error);
        return NULL;
    }
    registry->arena = arena;
    return registry;
}

static bool validate(const vib_registry *registry, const vib_entry *entry, vib_error *error)
{
    const vib_info *info = entry->info;
    if (!vib_params_validate(info, registry->arena, error)) {
        return false;
    }
    if (vib_registry_find(registry, VIB_ALGORITHM, info->name, NULL) ||
        vib_registry_find(registry, VIB_PROBLEM, info->name, NULL)) {
        return vib_fail(error, VIB_ERROR_INPUT, "the name '%s' is already taken; choose another",
                        info->name);
    }
    if (entry->algorithm ? !entry->algorithm->solve : !entry->problem->build) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: needs a %s function", info->name,
                        entry->algorithm ? "solve" : "build");
    }
    if (entry->problem && entry->problem->extension &&
        (vib_param_count(info) == 0 || info->params[0].type != VIB_PARAM_FILE)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s: with an extension, the first parameter must be a file", info->name);
    }
    return true;
}

static int version_of_builtin(const vib_entry *entry)
{
    char word[64];
    (void)snprintf(word, sizeof word, " %s ", entry->info->name);
    return strstr(builtins_of_version_1, word) ? 1 : strstr(builtins_of_version_2, word) ? 2 : 3;
}

/* A plug-in keeps a name that was free when it was written, such as "tseng". One in Python has no
 * version of its own, so every built-in since version 2 gives way to any plug-in. */
static void withdraw_new_builtin(vib_registry *registry, const char *name, int version)
{
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        for (node **at = &registry->first[kind]; *at; at = &(*at)->next) {
            if ((*at)->since > (version < 2 ? version : 2) &&
                strcmp((*at)->entry.info->name, name) == 0) {
                *at = (*at)->next;
                return;
            }
        }
    }
}

static bool add(vib_registry *registry, vib_entry entry, int version, vib_error *error)
{
    if (entry.info->name) {
        withdraw_new_builtin(registry, entry.info->name, version);
    }
    if (!validate(registry, &entry, error)) {
        return false;
    }
    node **end = &registry->first[entry.algorithm ? VIB_ALGORITHM : VIB_PROBLEM];
    while (*end) {
        end = &(*end)->next;
    }
    *end = vib_alloc(registry->arena, 1, sizeof **end);
    if (!*end) {
        return vib_fail_memory(error);
    }
    (*end)->entry = entry;
    (*end)->since = version > 1 && !entry.origin ? version_of_builtin(&entry) : 0;
    return true;
}

bool vib_registry_add(vib_registry *registry, const vib_plugin *plugin, const char *origin,
                      vib_error *error)
{
    if (plugin->version < 1 || plugin->version > VIB_PLUGIN_VERSION) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "written for plug-in version %d, but this vibench loads 1 to %d",
                        plugin->version, VIB_PLUGIN_VERSION);
    }
    const char *kept = origin ? vib_format(registry->arena, "%s", origin) : NULL;
    bool added = kept || !origin || vib_fail_memory(error);
    const bool since_2 = plugin->version >= 2;
    const vib_entry shared = {.origin = kept, .language = since_2 ? plugin->language : NULL};
    for (const vib_algorithm *const *a = plugin->algorithms; added && a && *a; a++) {
        vib_entry entry = shared;
        entry.info = &(*a)->info;
        entry.algorithm = *a;
        entry.f_only = since_2 && (*a)->f_only;
        added = add(registry, entry, plugin->version, error);
    }
    for (const vib_problem_type *const *p = plugin->problems; added && p && *p; p++) {
        vib_entry entry = shared;
        entry.info = &(*p)->info;
        entry.problem = *p;
        added = add(registry, entry, plugin->version, error);
    }
    return added;
}

const vib_entry *vib_registry_at(const vib_registry *registry, vib_kind kind, int index)
{
    const node *current = index < 0 ? NULL : registry->first[kind];
    for (; current && index > 0; index--) {
        current = current->next;
    }
    return current ? &current->entry : NULL;
}

const vib_entry *vib_registry_find(const vib_registry *registry, vib_kind kind, const char *name,
                                   vib_error *error)
{
    for (const node *current = registry->first[kind]; current; current = current->next) {
        if (strcmp(current->entry.info->name, name) == 0) {
            return &current->entry;
        }
    }
    vib_suggestion suggestion = {.typed = name, .listed_by = "vibench list"};
    for (const node *current = registry->first[kind]; error && current; current = current->next) {
        vib_suggestion_offer(&suggestion, current->entry.info->name);
    }
    vib_fail_unknown(error, kind == VIB_ALGORITHM ? "algorithm" : "problem", &suggestion);
    return NULL;
}
