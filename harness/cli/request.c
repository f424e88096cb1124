#include "harness/cli/request.h"

#include "core/base/suggest.h"
#include "harness/report/figures/plot.h"
#include "harness/report/tables/requested.h"

#include <string.h>

extern const cli_command cli_plot, cli_table;

/* The key that a study has for an option. */
static const char *key_of(const char *option, vib_arena *arena)
{
    const bool plural = strcmp(option, "problem") == 0 || strcmp(option, "algorithm") == 0;
    char *key =
        vib_format(arena, "%s%s", strcmp(option, "output") ? option : "name", plural ? "s" : "");
    for (char *c = key; c && (c = strchr(c, '-'));) {
        *c = '_';
    }
    return key ? key : "";
}

static bool check_option(cli_call *call, const cli_command *command, const vib_request *request,
                         const char *name)
{
    const cli_option *option = command->options;
    while (option->name && strcmp(option->name, name) != 0) {
        option++;
    }
    if (option->name) {
        return option->repeats || (option->value && strchr(option->value, ',')) ||
               !vib_request_value(request, name, 1) ||
               vib_fail(&call->error, VIB_ERROR_INPUT, "takes one value, not a list");
    }
    vib_suggestion suggestion = {.typed = key_of(name, call->arena)};
    for (option = command->options; option->name; option++) {
        vib_suggestion_offer(&suggestion, key_of(option->name, call->arena));
    }
    return vib_fail_unknown(&call->error, "key", &suggestion);
}

static bool check_name(cli_call *call, const vib_requests *requests, int index)
{
    const char *name = vib_request_value(&requests->items[index], "output", 0);
    if (!name) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "the entry has no 'name' for its files");
    }
    const char *slug = vib_slug(name, call->arena);
    if (strcmp(name, slug) != 0) {
        return vib_fail(
            &call->error, VIB_ERROR_INPUT,
            "is for files, so use lower-case letters, digits, '-', '_' and '.', as in '%s'",
            *slug ? slug : "figure-1");
    }
    for (int i = 0; i < index; i++) {
        if (strcmp(name, vib_request_value(&requests->items[i], "output", 0)) == 0) {
            return vib_fail(&call->error, VIB_ERROR_INPUT, "'%s' is used twice", name);
        }
    }
    return true;
}

static bool check_all(cli_call *call, const cli_command *command, const vib_requests *requests,
                      const vib_manifest *manifest,
                      bool (*check)(const vib_request *, const vib_manifest *, vib_arena *,
                                    vib_error *))
{
    for (int i = 0; i < requests->count; i++) {
        const vib_request *request = &requests->items[i];
        for (int j = 0; j < request->count; j++) {
            if (!check_option(call, command, request, request->options[j].name)) {
                return vib_request_fail(request, request->options[j].name, &call->error);
            }
        }
        if (!check_name(call, requests, i)) {
            return vib_request_fail(request, "output", &call->error);
        }
        if (!check(request, manifest, call->arena, &call->error)) {
            return false;
        }
    }
    return true;
}

bool cli_check_requests(cli_call *call, const vib_manifest *manifest)
{
    if (!check_all(call, &cli_plot, &manifest->figures, manifest, vib_plot_check) ||
        !check_all(call, &cli_table, &manifest->tables, manifest, vib_table_request_check)) {
        return false;
    }
    vib_lines warnings = {0};
    vib_warn_of_study_labels(&warnings, manifest, call->arena);
    for (int i = 0; i < warnings.count; i++) {
        cli_say("warning: %s", warnings.lines[i]);
    }
    return true;
}
