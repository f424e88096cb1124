/* From a study file's tree to a vib_study. */
#include "harness/study/study.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/suggest.h"
#include "core/base/text_file.h"
#include "harness/store/io/files.h"
#include "harness/study/plugins.h"
#include "harness/study/study_nodes.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool read_plugins(const vib_study_reading *in, const vib_node *key)
{
    vib_placed_list *all = &in->study->plugins;
    vib_placed_list given = {0};
    if (!vib_read_texts(in, key, &given)) {
        return false;
    }
    for (int i = 0; i < given.count; i++) {
        vib_placed plugin = given.items[i];
        if (!vib_is_plugin_name(plugin.text)) {
            plugin.text = vib_path_from(in->folder, plugin.text, in->study->arena);
        }
        if (!plugin.text || !VIB_APPEND(in->study->arena, all->items, all->count, plugin)) {
            return vib_fail_memory(in->error);
        }
    }
    return true;
}

static bool read_sweep(const vib_study_reading *in, const vib_node *key, vib_study_entry *entry)
{
    const int kind =
        vib_expect_text(in, key) ? vib_read_word(in, key + 1, "sweep", vib_sweep_names) : -1;
    entry->one_at_a_time = kind == 1;
    return kind >= 0;
}

static bool lists_starts(const vib_node *map)
{
    const vib_node *starts = vib_yaml_find(map, "starts");
    return starts && starts[1].type == VIB_NODE_MAP;
}

static bool check_one_start_rule(const vib_study_reading *in, const vib_node *map)
{
    const vib_node *rule = vib_yaml_find(map, "start_rule");
    return !rule || !lists_starts(map) ||
           vib_fail(in->error, VIB_ERROR_INPUT, "%s: give listed starts or a start_rule, not both",
                    rule->place);
}

/* Through a copy of the study, so that an entry's setting is checked as the study's is. */
static bool read_override(const vib_study_reading *in, const vib_node *key, vib_study_entry *entry)
{
    vib_study copy = *in->study;
    if (!vib_read_setting(in, key, &copy)) {
        return false;
    }
    const bool is_count = strcmp(key->text, "starts") == 0 && key[1].type != VIB_NODE_MAP;
    if (strcmp(key->text, "starts") == 0) {
        entry->starts = is_count ? copy.starts : key[1].count / 2;
    }
    entry->start_rule = is_count ? entry->start_rule : copy.start_rule;
    return true;
}

static bool read_entry_key(const vib_study_reading *in, const vib_node *key, vib_kind kind,
                           vib_study_entry *entry)
{
    const char *name = key->text;
    if (strcmp(name, "name") == 0) {
        entry->spec = (vib_placed){key[1].text, key[1].place};
        return vib_expect_text(in, key);
    }
    if (strcmp(name, "label") == 0) {
        entry->label = key[1].text;
        return vib_expect_text(in, key);
    }
    if (strcmp(name, "sweep") == 0) {
        return read_sweep(in, key, entry);
    }
    if (strcmp(name, "plugin") == 0) {
        return read_plugins(in, key);
    }
    if (kind == VIB_PROBLEM && (strcmp(name, "starts") == 0 || strcmp(name, "start_rule") == 0)) {
        return read_override(in, key, entry);
    }
    if (kind == VIB_PROBLEM && strcmp(name, "algorithms") == 0) {
        return vib_read_texts(in, key, &entry->algorithms);
    }
    if (kind == VIB_PROBLEM && vib_is_experiment_key(name)) {
        return true;
    }
    vib_param_choice choice;
    return vib_read_choice(in, key, &choice) &&
           (VIB_APPEND(in->study->arena, entry->choices, entry->choice_count, choice) ||
            vib_fail_memory(in->error));
}

static bool expect_name(const vib_study_reading *in, const vib_node *map)
{
    return vib_yaml_find(map, "name") ||
           vib_fail(in->error, VIB_ERROR_INPUT,
                    "%s: the entry has no 'name'%s%.200s%s; write {name: NAME, KEY: VALUE}, or "
                    "NAME:KEY=VALUE with no space after the colon",
                    map->place, map->count ? " (its first key is '" : "",
                    map->count ? map->children->text : "", map->count ? "')" : "");
}

static bool read_entry(const vib_study_reading *in, const vib_node *node, vib_kind kind)
{
    if (node->type != VIB_NODE_MAP && !*node->text) {
        return vib_fail(in->error, VIB_ERROR_INPUT, "%s: an entry is a spec, or a map with a name",
                        node->place);
    }
    if (in->study->entries[kind].count == VIB_MOST_MEMBERS) {
        return vib_fail(in->error, VIB_ERROR_INPUT, "%s: over the limit of %d entries", node->place,
                        VIB_MOST_MEMBERS);
    }
    vib_study_entry *entry = vib_study_add(in->study, kind, node->text);
    if (!entry) {
        return vib_fail_memory(in->error);
    }
    entry->spec.place = node->place;
    entry->folder = in->folder;
    entry->map = vib_alloc_copy(in->study->arena, node, sizeof *node);
    bool valid =
        node->type == VIB_NODE_TEXT || (expect_name(in, node) && check_one_start_rule(in, node));
    for (int i = 0; valid && i < node->count; i += 2) {
        valid = read_entry_key(in, &node->children[i], kind, entry);
    }
    return valid;
}

static bool read_entries(const vib_study_reading *in, const vib_node *key, vib_kind kind)
{
    vib_node list;
    bool valid = vib_read_list(in, key, &list);
    for (int i = 0; valid && i < list.count; i++) {
        valid = read_entry(in, &list.children[i], kind);
    }
    return valid;
}

static bool read_published(const vib_study_reading *in, const vib_node *key)
{
    const char *path = vib_path_from(in->folder, key[1].text, in->study->arena);
    in->study->published = (vib_placed){path, key->place};
    return path ? vib_expect_text(in, key) : vib_fail_memory(in->error);
}

static bool is_empty(const vib_node *value)
{
    return value->count == 0 && !*value->text;
}

/* A key that is like none of ours may hold an anchor for later use, as in `defaults: &base`. So may
 * one that is like a setting which came after such files were written, unless it is that setting.
 */
static bool only_holds_anchor(const vib_study_reading *in, const vib_node *key,
                              const char *const *keys)
{
    static const char *const later[] = {"budget", "keep_x", "repeat", NULL};
    vib_suggestion suggestion = {.typed = key->text};
    vib_study trial = *in->study;
    if (!key[1].anchored) {
        return false;
    }
    if (vib_word_place(later, key->text) >= 0) {
        return !vib_read_setting(in, key, &trial);
    }
    for (; *keys && strcmp(*keys, *later) != 0; keys++) {
        vib_suggestion_offer(&suggestion, *keys);
    }
    return suggestion.distance > 4; /* two slips */
}

static bool read_key(const vib_study_reading *in, const vib_node *key)
{
    enum { PROBLEMS, ALGORITHMS, PLUGINS, PUBLISHED, DESCRIPTION, FIGURES, TABLES, FIRST_SETTING };
    enum { MOST_KEYS = 32 };
    const char *keys[MOST_KEYS] = {"problems",    "algorithms", "plugins", "published",
                                   "description", "figures",    "tables"};
    for (int i = 0; vib_study_settings[i]; i++) {
        keys[FIRST_SETTING + i] = vib_study_settings[i];
    }
    if (only_holds_anchor(in, key, keys)) {
        return true;
    }
    const int which = vib_read_word(in, key, "key", keys);
    if (which >= 0 && which < FIRST_SETTING && is_empty(key + 1)) {
        return true;
    }
    switch (which) {
    case -1:
        return false;
    case PROBLEMS:
        return read_entries(in, key, VIB_PROBLEM);
    case ALGORITHMS:
        return read_entries(in, key, VIB_ALGORITHM);
    case PLUGINS:
        return read_plugins(in, key);
    case PUBLISHED:
        return read_published(in, key);
    case DESCRIPTION:
        in->study->manifest.description = key[1].text;
        return vib_expect_text(in, key);
    case FIGURES:
        return vib_read_requests(in, key, &in->study->manifest.figures);
    case TABLES:
        return vib_read_requests(in, key, &in->study->manifest.tables);
    default:
        return vib_read_setting(in, key, in->study);
    }
}

bool vib_study_parse(vib_study *study, const char *text, const char *source, vib_error *error)
{
    const vib_study_reading in = {
        .study = study,
        .folder = vib_phrase(study->arena, "%.*s", (int)(vib_base_name(source) - source), source),
        .error = error};
    vib_node root;
    study->source = source;
    if (!vib_yaml_parse(&root, text, source, study->arena, error)) {
        return false;
    }
    bool valid = root.type == VIB_NODE_MAP ||
                 vib_fail(error, VIB_ERROR_INPUT,
                          "%s: a study is a map, with keys such as 'problems: '", root.place);
    valid = valid && check_one_start_rule(&in, &root);
    for (int i = 0; valid && i < root.count; i += 2) {
        valid = read_key(&in, &root.children[i]);
    }
    return vib_arena_failed(study->arena) ? vib_fail_memory(error) : valid;
}

static bool refuse_name(const char *name, vib_arena *arena, vib_error *error)
{
    vib_suggestion suggestion = {.typed = name};
    vib_shipped_offer(&suggestion, arena);
    return vib_arena_failed(arena) ? vib_fail_memory(error)
                                   : vib_fail_unknown(error, "study", &suggestion);
}

bool vib_study_read_shipped(vib_study *study, const char *name, vib_arena *arena, vib_error *error)
{
    const char *text = vib_shipped_text(name);
    *study = vib_study_create(vib_phrase(arena, "%s", name), arena);
    study->shipped = true;
    return text ? vib_study_parse(study, text, study->manifest.name, error)
                : refuse_name(name, arena, error);
}

bool vib_study_read(vib_study *study, const char *name_or_path, vib_arena *arena, vib_error *error)
{
    const char *within = vib_path(arena, name_or_path, "study.yaml");
    const bool is_folder = vib_is_folder(name_or_path) && vib_path_exists(within);
    const bool is_file = vib_path_exists(name_or_path) && !vib_is_folder(name_or_path);
    char resolved[PATH_MAX];
    if (!strpbrk(name_or_path, "./") &&
        (vib_shipped_text(name_or_path) || !(is_file || is_folder))) {
        return vib_study_read_shipped(study, name_or_path, arena, error);
    }
    const char *path = is_folder ? within : name_or_path;
    const char *base =
        vib_base_name(is_folder && realpath(name_or_path, resolved) ? resolved : path);
    const char *dot = is_folder ? NULL : strrchr(base, '.');
    const size_t length =
        dot && dot > base + strspn(base, ".") ? (size_t)(dot - base) : strlen(base);
    vib_text text;
    *study = vib_study_create(vib_phrase(arena, "%.*s", (int)length, base), arena);
    return vib_read_text(&text, path, VIB_YAML_MOST_BYTES, arena, error) &&
           vib_study_parse(study, text.bytes, path, error);
}
