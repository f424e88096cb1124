/* The text of a spec, in both directions. */
#include "core/base/args.h"
#include "core/base/format.h"
#include "core/base/path.h"

#include <ctype.h>
#include <string.h>

typedef enum spec_form {
    FORM_ALL_PARAMETERS,
    FORM_WITHOUT_DEFAULTS,
    FORM_SEED_KEY /* without defaults or folders */
} spec_form;

static bool has_extension(const vib_entry *entry, const char *path)
{
    const char *extension = entry->problem ? entry->problem->extension : NULL;
    return extension && vib_stem_end(path, extension);
}

static const vib_entry *reader_of(const vib_registry *registry, vib_kind kind, const char *path)
{
    const vib_entry *entry;
    int i = 0;
    while ((entry = vib_registry_at(registry, kind, i)) && !has_extension(entry, path)) {
        i++;
    }
    return entry;
}

static bool follows_path(const vib_draft *draft)
{
    const vib_param *last =
        draft->count > 0
            ? vib_param_find(draft->entry->info, draft->settings[draft->count - 1].key, NULL)
            : NULL;
    return last && last->type == VIB_PARAM_FILE;
}

static bool parse_settings(vib_draft *draft, char *rest, vib_error *error)
{
    const vib_info *info = draft->entry->info;
    while (rest) {
        const vib_setting setting = vib_next_setting(&rest);
        const char *key = setting.key;
        vib_error unknown;
        if (setting.value && follows_path(draft) && !vib_param_find(info, key, &unknown)) {
            return vib_fail(error, VIB_ERROR_INPUT, "%s: %s In a path, write a comma as \\,",
                            info->name, unknown.message);
        }
        if (setting.value) {
            draft->settings[draft->count++] = setting;
        } else if (*key) {
            const bool after_number = draft->count > 0 && isdigit((unsigned char)*key);
            return vib_fail(error, VIB_ERROR_INPUT, "%s: '%.200s' is not key=value%s", info->name,
                            key,
                            follows_path(draft) ? "; in a path, write a comma as \\,"
                            : after_number      ? "; write a decimal point, not a decimal comma"
                                                : "");
        }
    }
    return true;
}

bool vib_draft_parse(vib_draft *draft, const vib_registry *registry, vib_kind kind,
                     const char *text, vib_arena *arena, vib_error *error)
{
    int64_t most = 1;
    for (const char *c = text; *c; c++) {
        most += *c == '=';
    }
    char *rest = vib_format(arena, "%s", text);
    const char *name = vib_format(arena, "%.*s", (int)strcspn(text, ":"), text);
    *draft = (vib_draft){.settings = vib_alloc(arena, most, sizeof(vib_setting))};
    if (!rest || !name || !draft->settings) {
        vib_fail_memory(error);
        return false;
    }
    draft->entry =
        vib_registry_find(registry, kind, name, NULL) ? NULL : reader_of(registry, kind, text);
    if (draft->entry) {
        draft->settings[draft->count++] = (vib_setting){.key = draft->entry->info->params[0].name,
                                                        .value = vib_trim(rest, " \t")};
        return true;
    }
    draft->entry = vib_registry_find(registry, kind, vib_trim(strsep(&rest, ":"), " \t"), error);
    return draft->entry && parse_settings(draft, rest, error);
}

static const char *write_spec(const vib_spec *spec, spec_form form, vib_arena *arena)
{
    const vib_info *info = spec->entry->info;
    const char *text = info->name;
    for (const vib_param *param = info->params; param && param->name; param++) {
        const char *value = vib_arg_text(spec->args, param->name);
        if (vib_arg_is_default(spec->args, param->name) &&
            (form != FORM_ALL_PARAMETERS || !*value)) {
            continue;
        }
        const bool drop_folder = form == FORM_SEED_KEY && param->type == VIB_PARAM_FILE;
        value = vib_backslashed(drop_folder ? vib_base_name(value) : value, ",\\", arena);
        text = vib_phrase(arena, "%s%c%s=%s", text, text == info->name ? ':' : ',', param->name,
                          value);
    }
    return vib_arena_failed(arena) ? NULL : vib_format(arena, "%s", text);
}

/* The path, where it says everything and would be read back as a path. */
static const char *as_bare_path(const vib_spec *spec)
{
    const vib_param *params = spec->entry->info->params;
    if (!spec->entry->problem || !spec->entry->problem->extension) {
        return NULL;
    }
    for (const vib_param *param = params + 1; param->name; param++) {
        if (!vib_arg_is_default(spec->args, param->name)) {
            return NULL;
        }
    }
    const char *path = vib_arg_text(spec->args, params->name);
    return has_extension(spec->entry, path) && path[strcspn(path, ":/")] != ':' ? path : NULL;
}

bool vib_spec_from_draft(vib_spec *spec, const vib_draft *draft, vib_arena *arena, vib_error *error)
{
    spec->entry = draft->entry;
    spec->args = vib_args_create(draft->entry->info, draft->settings, draft->count, arena, error);
    if (!spec->args) {
        return false;
    }
    if (spec->entry->problem && vib_args_use_l(spec->args)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s: only an algorithm's parameter may use L",
                        spec->entry->info->name, vib_args_use_l(spec->args));
    }
    spec->text = as_bare_path(spec);
    if (!spec->text) {
        spec->text = write_spec(
            spec, spec->entry->problem ? FORM_ALL_PARAMETERS : FORM_WITHOUT_DEFAULTS, arena);
    }
    return spec->text || vib_fail_memory(error);
}

bool vib_spec_parse(vib_spec *spec, const vib_registry *registry, vib_kind kind, const char *text,
                    vib_arena *arena, vib_error *error)
{
    vib_draft draft;
    return vib_draft_parse(&draft, registry, kind, text, arena, error) &&
           vib_spec_from_draft(spec, &draft, arena, error);
}

const char *vib_spec_seed_key(const vib_spec *spec, vib_arena *arena)
{
    return write_spec(spec, FORM_SEED_KEY, arena);
}
