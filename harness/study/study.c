#include "harness/study/study.h"

#include "core/base/arena_limits.h"
#include "core/base/number.h"
#include "core/base/suggest.h"
#include "harness/store/io/files.h"
#include "harness/study/start_rule.h"

#include <math.h>
#include <string.h>

/* Without a time limit, one run that hangs would hold up the study for ever. */
enum { DEFAULT_STARTS = 10, DEFAULT_SEED = 1, DEFAULT_SECONDS = 600 };

/* New ones go last. */
const char *const vib_study_settings[] = {
    "starts", "seed",   "tol",    "max_iter", "time_limit", "memory_limit", "traces", "start_rule",
    "stop",   "budget", "keep_x", "repeat",   NULL};

vib_study vib_study_create(const char *name, vib_arena *arena)
{
    vib_manifest manifest = {.name = name,
                             .description = "",
                             .seed = DEFAULT_SEED,
                             .traces = -1,
                             .repeat = 1,
                             .stopping = vib_default_stopping(),
                             .memory_limit = INFINITY,
                             .shard = 1,
                             .shard_count = 1,
                             .directory = ""};
    manifest.stopping.time_limit = DEFAULT_SECONDS;
    return (vib_study){.arena = arena,
                       .manifest = manifest,
                       .source = "",
                       .starts = DEFAULT_STARTS,
                       .start_rule = ""};
}

bool vib_is_stopping_key(const char *key)
{
    return vib_word_place(vib_stopping_keys, key) >= 0;
}

bool vib_study_set(vib_study *study, const char *key, const char *value, vib_error *error)
{
    const struct {
        const char *key, *range;
        int *whole;
        double *real;
    } numbers[] = {{"starts", "[1,inf)", &study->starts, NULL},
                   {"seed", "[0,inf)", &study->manifest.seed, NULL},
                   {"keep_x", "[0,inf)", &study->manifest.keep_x, NULL},
                   {"repeat", "[1,1000]", &study->manifest.repeat, NULL},
                   {"traces", "[0,inf)", &study->manifest.traces, NULL},
                   {"memory_limit", "(0,inf]", NULL, &study->manifest.memory_limit}};
    study->has_starts |= strcmp(key, "starts") == 0;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (strcmp(key, numbers[i].key) == 0) {
            return numbers[i].whole
                       ? vib_parse_int(value, numbers[i].range, numbers[i].whole, error)
                       : vib_parse_real(value, numbers[i].range, numbers[i].real, error);
        }
    }
    if (vib_is_stopping_key(key)) {
        return vib_stopping_set(&study->manifest.stopping, key, value, error);
    }
    vib_start_rule rule;
    if (!vib_start_rule_parse(&rule, value, study->arena, error)) {
        return false;
    }
    study->start_rule = rule.text;
    return true;
}

bool vib_check_not_setting(const char *key, vib_error *error)
{
    return vib_word_place(vib_study_settings, key) < 0 ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "'%s' is no parameter but a setting, with one value for the study%s", key,
                    vib_is_stopping_key(key) ? " or for a problem" : "");
}

vib_study_entry *vib_study_add(vib_study *study, vib_kind kind, const char *spec)
{
    vib_entries *entries = &study->entries[kind];
    const vib_study_entry entry = {.spec = {spec, ""}, .folder = ""};
    const bool added = VIB_APPEND(study->arena, entries->items, entries->count, entry);
    return added ? &entries->items[entries->count - 1] : NULL;
}

static bool parse_values(vib_param_choice *choice, char *rest, vib_arena *arena, vib_error *error)
{
    choice->spacing = strncmp(rest, "log:", 4) == 0      ? VIB_LOG
                      : strncmp(rest, "linear:", 7) == 0 ? VIB_LINEAR
                                                         : VIB_LISTED;
    const bool listed = choice->spacing == VIB_LISTED;
    rest = listed ? rest : strchr(rest, ':') + 1;
    while (rest) {
        const vib_placed value = {strsep(&rest, listed ? "," : ":"), choice->place};
        if (!VIB_APPEND(arena, choice->values.items, choice->values.count, value)) {
            return vib_fail_memory(error);
        }
    }
    if (!listed && choice->values.count != 3) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "a range is log:FROM:TO:COUNT or linear:FROM:TO:COUNT");
    }
    return listed || vib_parse_int(choice->values.items[--choice->values.count].text, "[2,inf)",
                                   &choice->steps, error);
}

bool vib_study_vary(vib_study *study, const char *text, vib_error *error)
{
    char *rest = vib_format(study->arena, "%s", text);
    if (!rest) {
        return vib_fail_memory(error);
    }
    vib_param_choice choice = {.key = strsep(&rest, "="), .place = "--vary", .folder = ""};
    if (!rest || !*rest) {
        return vib_fail(error, VIB_ERROR_INPUT, "--vary: '%.200s' is not KEY=V,V,...", text);
    }
    for (int i = 0; i < study->variation_count; i++) {
        if (strcmp(study->variations[i].key, choice.key) == 0) {
            return vib_fail(error, VIB_ERROR_INPUT, "--vary: %.200s is given twice", choice.key);
        }
    }
    if (!parse_values(&choice, rest, study->arena, error)) {
        return vib_fail_within(error, "--vary %s", choice.key);
    }
    return VIB_APPEND(study->arena, study->variations, study->variation_count, choice) ||
           vib_fail_memory(error);
}

bool vib_fail_at(vib_error *error, const char *place)
{
    return *place && vib_fail_within(error, "%s", place);
}

const char *vib_path_from(const char *folder, const char *path, vib_arena *arena)
{
    const char *whole = vib_path(arena, *path == '/' || !*path ? "" : folder, path);
    while (whole && whole[0] == '.' && whole[1] == '/' && whole[2] && !strchr("-/ \t", whole[2])) {
        whole += 2;
    }
    return whole;
}
