#include "harness/study/plugins.h"

#include "core/base/hash.h"
#include "harness/pool/pool.h"
#include "harness/pool/process_state.h"
#include "harness/store/io/files.h"
#include "harness/store/manifest/provenance.h"

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Large Python packages take minutes to import from a cluster's file system. */
enum { LOADING_SECONDS = 60, IMPORTING_SECONDS = 600 };

static bool has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ending) == 0;
}

bool vib_is_plugin_name(const char *origin)
{
    return !strchr(origin, '/') && !has_ending(origin, ".so") && !has_ending(origin, ".py");
}

static bool is_in_python(const vib_loaded *plugin)
{
    return !plugin->path || has_ending(plugin->path, ".py");
}

static char *search_path(vib_arena *arena)
{
    const char *own = getenv("VIBENCH_PLUGIN_PATH");
    const char *library = vib_library_path() ? vib_library_path() : "";
    const int length = (int)(vib_base_name(library) - library);
    return vib_format(arena, "%s%s%.*splugins:%.*svibench/plugins", own ? own : "", own ? ":" : "",
                      length, library, length, library);
}

static const char *find_by_name(const char *name, vib_arena *arena)
{
    for (char *rest = search_path(arena); rest;) {
        const char *folder = strsep(&rest, ":");
        for (int i = 0; *folder && i < 2; i++) {
            const char *path = vib_format(arena, "%s/%s.%s", folder, name, i ? "py" : "so");
            if (vib_path_exists(path)) {
                return path;
            }
        }
    }
    return NULL;
}

/* Without a '/', dlopen would search the system's folders. */
static bool locate(vib_loaded *plugin, vib_arena *arena, vib_error *error)
{
    const char *origin = plugin->origin;
    const char *folders = search_path(arena);
    plugin->path = vib_is_plugin_name(origin)
                       ? find_by_name(origin, arena)
                       : vib_format(arena, "%s%s", strchr(origin, '/') ? "" : "./", origin);
    if (vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    return plugin->path || vib_fail(error, VIB_ERROR_INPUT,
                                    "no plug-in '%.200s': there is no %.200s.so or .py in %s",
                                    origin, origin, folders);
}

typedef struct loading {
    vib_plugins *plugins;
    vib_loaded *plugin;
} loading;

static bool open_library(vib_loaded *plugin, const vib_plugin **entry, vib_error *error)
{
    /* A plug-in need not be linked with this library, which Python keeps to itself. */
    (void)dlopen(vib_library_path(), RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
    plugin->handle = dlopen(plugin->path, RTLD_NOW | RTLD_LOCAL);
    if (!plugin->handle) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s", dlerror());
    }
    *entry = dlsym(plugin->handle, "vib_plugin_entry");
    return *entry || vib_fail(error, VIB_ERROR_INPUT,
                              "%s: not a plug-in: it defines no vib_plugin_entry", plugin->origin);
}

static bool open_and_add(vib_plugins *plugins, vib_loaded *plugin, vib_error *error)
{
    const vib_plugin *entry = NULL;
    vib_process_state before;
    vib_process_state_save(&before);
    const bool opened = is_in_python(plugin) ? plugins->host->load(plugin->origin, plugin->path,
                                                                   &entry, &plugin->contents, error)
                                             : open_library(plugin, &entry, error);
    vib_process_state_restore(&before);
    vib_process_state_release(&before);
    return opened && (vib_registry_add(plugins->registry, entry, plugin->origin, error) ||
                      vib_fail_within(error, "%s", plugin->origin));
}

static bool try_loading(void *context, int task, vib_worker *worker, FILE *answer, vib_error *error)
{
    const loading *trial = context;
    (void)task;
    (void)answer;
    vib_worker_allow(worker, is_in_python(trial->plugin) ? IMPORTING_SECONDS : LOADING_SECONDS);
    return open_and_add(trial->plugins, trial->plugin, error);
}

static bool refuse(void *context, int task, vib_status status, const char *why, vib_error *error)
{
    const loading *trial = context;
    (void)task;
    (void)status;
    return vib_fail(error, VIB_ERROR_INPUT, "%s: while being loaded, it %s", trial->plugin->origin,
                    why);
}

static bool identify(vib_loaded *plugin, vib_arena *arena, vib_error *error)
{
    if (strncmp(plugin->origin, "python:", strlen("python:")) == 0) {
        plugin->file_hash = vib_hash_text(VIB_HASH_START, plugin->origin);
        return true;
    }
    plugin->file_hash = VIB_HASH_START;
    const bool read =
        locate(plugin, arena, error) && vib_hash_file(plugin->path, &plugin->file_hash, error);
    plugin->contents = plugin->file_hash;
    return read;
}

bool vib_plugins_load(vib_plugins *plugins, const char *origin, vib_error *error)
{
    vib_loaded *plugin = vib_alloc(plugins->arena, 1, sizeof *plugin);
    if (!plugin || !(plugin->origin = vib_format(plugins->arena, "%s", origin))) {
        return vib_fail_memory(error);
    }
    if (!identify(plugin, plugins->arena, error)) {
        return false;
    }
    vib_loaded **end = &plugins->first;
    for (; *end; end = &(*end)->next) {
        if ((*end)->file_hash == plugin->file_hash) {
            return true;
        }
    }
    if (is_in_python(plugin) && !plugins->host) {
        plugins->lacks_host = true;
        return vib_fail(error, VIB_ERROR_INPUT, "%s needs Python", origin);
    }
    /* A file cut short, or a table without its end, kills the process that loads it. */
    const vib_job job = {.task_count = 1,
                         .context = &(loading){plugins, plugin},
                         .work = try_loading,
                         .lose = refuse};
    const vib_pool_limits limits = {.workers = 1, .memory = INFINITY};
    if ((plugin->path && !vib_pool_run(&job, &limits, error)) ||
        !open_and_add(plugins, plugin, error)) {
        return false;
    }
    *end = plugin;
    return true;
}

const vib_loaded *vib_plugins_of(const vib_plugins *plugins, const vib_entry *entry)
{
    const vib_loaded *plugin = entry->origin ? plugins->first : NULL;
    while (plugin && strcmp(plugin->origin, entry->origin) != 0) {
        plugin = plugin->next;
    }
    return plugin;
}

void vib_plugins_share(const vib_plugins *plugins)
{
    for (const vib_loaded *plugin = plugins->first; plugin; plugin = plugin->next) {
        if (plugin->handle) {
            (void)dlopen(plugin->path, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
        }
    }
}
