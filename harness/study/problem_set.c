#include "harness/study/problem_set.h"
#include "core/base/format.h"

#include "harness/store/io/files.h"
#include "harness/study/study.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

/* The parameters of `lcp`, each read from NAME.PARAMETER.mtx. */
static const char *const lcp_parts[] = {"M", "q", "lower", "upper"};
enum { LCP_PARTS = sizeof lcp_parts / sizeof *lcp_parts, LCP_REQUIRED_PARTS = 2 };

static bool needs_settings(const vib_entry *entry)
{
    const vib_param *param = entry->info->params;
    while (param && param->name && param->default_value) {
        param++;
    }
    return param && param->name;
}

bool vib_is_problem_set(const char *text, const char *folder, const vib_registry *registry,
                        vib_arena *arena)
{
    const char *name = vib_format(arena, "%.*s", (int)strcspn(text, ":"), text);
    const char *path = vib_path_from(folder, text, arena);
    const vib_entry *entry = name ? vib_registry_find(registry, VIB_PROBLEM, name, NULL) : NULL;
    if (!name || entry) { /* `nl` alone is no problem, so it can be a folder */
        return entry && !strchr(text, ':') && needs_settings(entry) && vib_is_folder(path);
    }
    return vib_is_folder(path) || (*text && !*vib_base_name(text)) ||
           vib_stem_end(text, ".M.mtx") || (strpbrk(text, "*?[") && !vib_path_exists(path));
}

static const char *pattern_for(const char *text, const char *folder, vib_arena *arena)
{
    static const char wildcards[] = "*?[\\";
    const char *path = vib_path_from(folder, text, arena);
    if (vib_path_exists(path)) {
        const char *alone = vib_backslashed(path, wildcards, arena);
        return vib_is_folder(path) ? vib_path(arena, alone, "*") : alone;
    }
    return vib_path_from(vib_backslashed(folder, wildcards, arena), text, arena);
}

typedef struct listing {
    vib_problem_set *set;
    const vib_registry *registry;
    vib_facts *refused;
    vib_arena *arena;
} listing;

static bool add_file(const listing *in, const vib_entry *reader, const char *path,
                     const char *extension)
{
    const char *name = vib_base_name(path);
    vib_set_file file = {
        .draft = {.entry = reader,
                  .settings = vib_alloc(in->arena, LCP_PARTS, sizeof(vib_setting)),
                  .count = 1},
        .stem = vib_format(in->arena, "%.*s", (int)(vib_stem_end(name, extension) - name), name)};
    const char *kept = vib_format(in->arena, "%s", path);
    if (!file.draft.settings || !file.stem || !kept) {
        return false;
    }
    file.draft.settings[0] = (vib_setting){reader->info->params[0].name, kept};
    in->set->files[in->set->count++] = file;
    return true;
}

/* The file for one parameter of the LCP that `path`, NAME.ANY.mtx, is part of; NULL if absent. */
static const char *lcp_file(const listing *in, const char *path, int part)
{
    const char *extension = vib_stem_end(path, ".mtx");
    const char *dot = memrchr(path, '.', (size_t)(extension - path));
    for (int packed = 0; dot && packed < 2; packed++) {
        const char *other = vib_format(in->arena, "%.*s.%s%.4s%s", (int)(dot - path), path,
                                       lcp_parts[part], extension, packed ? ".gz" : "");
        if (vib_path_exists(other)) {
            return other;
        }
    }
    return NULL;
}

static bool add_matrix_market(const listing *in, const char *path)
{
    const vib_entry *lcp = vib_registry_find(in->registry, VIB_PROBLEM, "lcp", NULL);
    const char *files[LCP_PARTS];
    int own_part = -1;
    for (int i = 0; i < LCP_PARTS; i++) {
        files[i] = lcp_file(in, path, i);
        own_part =
            files[i] && strncmp(files[i], path, vib_length_unpacked(path)) == 0 ? i : own_part;
    }
    if (!lcp || own_part < 0 || !files[0] || !files[LCP_REQUIRED_PARTS - 1]) {
        return vib_facts_add(in->refused, path, "not part of a pair NAME.M.mtx and NAME.q.mtx",
                             in->arena);
    }
    if (own_part > 0 || !add_file(in, lcp, path, ".M.mtx")) {
        return own_part > 0;
    }
    vib_draft *draft = &in->set->files[in->set->count - 1].draft;
    for (int i = 1; i < LCP_PARTS; i++) {
        if (files[i]) {
            draft->settings[draft->count++] = (vib_setting){lcp_parts[i], files[i]};
        }
    }
    return true;
}

/* False without memory. */
static bool add_path(const listing *in, const char *path)
{
    const int length = (int)vib_length_unpacked(path);
    if (!in->set->named && path[length] &&
        vib_path_exists(vib_format(in->arena, "%.*s", length, path))) {
        return true; /* a packed copy of a file that is there */
    }
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(in->registry, VIB_PROBLEM, i)); i++) {
        const char *extension = entry->problem->extension;
        if (extension && vib_stem_end(vib_base_name(path), extension)) {
            return add_file(in, entry, path, extension);
        }
    }
    return !vib_stem_end(path, ".mtx") || add_matrix_market(in, path);
}

static int by_bytes(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool vib_problem_set_list(vib_problem_set *set, const char *text, const char *folder,
                          const vib_registry *registry, vib_facts *refused, vib_arena *arena,
                          vib_error *error)
{
    const listing in = {set, registry, refused, arena};
    const char *pattern = pattern_for(text, folder, arena);
    glob_t found = {0};
    bool fits = pattern && glob(pattern, GLOB_NOSORT | GLOB_MARK, NULL, &found) != GLOB_NOSPACE;
    *set =
        (vib_problem_set){.files = vib_alloc(arena, (int64_t)found.gl_pathc, sizeof *set->files)};
    const char *path = vib_path_from(folder, text, arena);
    set->named = vib_path_exists(path) && !vib_is_folder(path);
    if (found.gl_pathc > 0) { /* glob's own order depends on the locale */
        qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, by_bytes);
    }
    for (size_t i = 0; fits && set->files && i < found.gl_pathc; i++) {
        fits = add_path(&in, found.gl_pathv[i]);
    }
    globfree(&found);
    if (!fits || vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    return set->count > 0 ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "%s: found no model file, such as NAME.nl or NAME.M.mtx with NAME.q.mtx", path);
}
