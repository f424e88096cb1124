#include "harness/store/manifest/request.h"

#include "core/base/arena_limits.h"
#include "core/base/split.h"

#include <string.h>

bool vib_request_add(vib_request *request, vib_request_option option, vib_arena *arena)
{
    return option.name && option.value && option.place &&
           VIB_APPEND(arena, request->options, request->count, option);
}

static const vib_request_option *find(const vib_request *request, const char *name, int index)
{
    for (int i = 0; i < request->count; i++) {
        if (strcmp(request->options[i].name, name) == 0 && index-- == 0) {
            return &request->options[i];
        }
    }
    return NULL;
}

const char *vib_request_value(const vib_request *request, const char *name, int index)
{
    const vib_request_option *option = find(request, name, index);
    return option ? option->value : NULL;
}

const char **vib_request_list(const vib_request *request, const char *name, vib_arena *arena)
{
    int64_t most = 1;
    for (int i = 0; i < request->count; i++) {
        most += (int64_t)strlen(request->options[i].value) + 1;
    }
    const char **items = vib_alloc(arena, most, sizeof *items);
    for (int i = 0, count = 0; items && i < request->count; i++) {
        const vib_request_option *option = &request->options[i];
        char *rest = strcmp(option->name, name) ? NULL : vib_format(arena, "%s", option->value);
        while (rest) {
            items[count++] = vib_trim(strsep(&rest, ","), " ");
        }
    }
    return vib_arena_failed(arena) ? NULL : items;
}

bool vib_request_word(const vib_request *request, const char *name, const char *const *words,
                      int *which, vib_error *error)
{
    const char *value = vib_request_value(request, name, 0);
    char known[256] = "";
    for (int i = 0; value && words[i]; i++) {
        if (strcmp(value, words[i]) == 0) {
            *which = i;
            return true;
        }
        const char *separator = words[i + 1] ? ", " : " or ";
        strncat(known, i > 0 ? separator : "", sizeof known - strlen(known) - 1);
        strncat(known, words[i], sizeof known - strlen(known) - 1);
    }
    return !value || vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not %s", value, known) ||
           vib_request_fail(request, name, error);
}

bool vib_request_fail(const vib_request *request, const char *name, vib_error *error)
{
    const vib_request_option *option = find(request, name, 0);
    const char *place = option ? option->place : request->place;
    return *place && vib_fail_within(error, "%s", place);
}
