/* The readers of single values note the first fault and return something harmless, so that the
 * readers of structures need no checks of their own. Unknown keys are for later releases. */
#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/number.h"
#include "core/base/text_file.h"
#include "harness/store/io/files.h"
#include "harness/store/io/json.h"
#include "harness/store/manifest/manifest.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { LARGEST_MANIFEST = 1 << 28 };

typedef struct reading {
    vib_arena *arena;
    const char *fault; /* the first key that is missing or wrong */
} reading;

static bool expect(reading *in, bool holds, const char *key)
{
    in->fault = holds || in->fault ? in->fault : key;
    return holds;
}

static const char *text_at(reading *in, const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return expect(in, text != NULL, key) ? vib_phrase(in->arena, "%s", text) : "";
}

static int int_within(reading *in, const json_t *node, int low, int high, const char *key)
{
    const json_int_t value = json_integer_value(node);
    return expect(in, json_is_integer(node) && value >= low && value <= high, key) ? (int)value
                                                                                   : low;
}

static int int_at(reading *in, const json_t *object, const char *key, int low)
{
    return int_within(in, json_object_get(object, key), low, INT_MAX, key);
}

static double limit_at(reading *in, const json_t *object, const char *key)
{
    const json_t *node = json_object_get(object, key);
    expect(in, json_is_number(node) || json_is_null(node), key);
    return json_is_number(node) ? json_number_value(node) : (double)INFINITY;
}

static uint64_t fingerprint_at(reading *in, const json_t *object, const char *key)
{
    uint64_t fingerprint = 0;
    expect(in, vib_fingerprint_read(text_at(in, object, key), &fingerprint), key);
    return fingerprint;
}

/* Room for what an array or object holds. Without memory, `*count` is 0. */
static void *room_for(reading *in, const json_t *node, size_t size, int *count)
{
    const size_t length = json_array_size(node) + json_object_size(node);
    void *items = vib_alloc(in->arena, (int64_t)length, size);
    *count = items ? (int)length : 0;
    return items;
}

static json_t *child(reading *in, const json_t *object, const char *key, json_type type)
{
    json_t *node = json_object_get(object, key);
    return expect(in, node && json_typeof(node) == type, key) ? node : NULL;
}

static const char *value_text(reading *in, const json_t *node, const char *key)
{
    char number[VIB_NUMBER_SIZE];
    if (json_is_number(node)) {
        return vib_phrase(in->arena, "%s", vib_write_real(json_number_value(node), number));
    }
    return expect(in, json_is_string(node), key)
               ? vib_phrase(in->arena, "%s", json_string_value(node))
               : "";
}

static vib_facts facts_at(reading *in, const json_t *object, const char *key)
{
    json_t *node = child(in, object, key, JSON_OBJECT);
    vib_facts facts;
    facts.items = room_for(in, node, sizeof *facts.items, &facts.count);
    void *at = json_object_iter(node);
    for (int i = 0; i < facts.count; i++, at = json_object_iter_next(node, at)) {
        facts.items[i] = (vib_fact){.name = vib_phrase(in->arena, "%s", json_object_iter_key(at)),
                                    .value = value_text(in, json_object_iter_value(at), key)};
    }
    return facts;
}

/* None where the key is missing. */
static vib_names names_at(reading *in, const json_t *object, const char *key)
{
    const json_t *list = json_object_get(object, key);
    vib_names names;
    names.items = room_for(in, list, sizeof *names.items, &names.count);
    for (int i = 0; i < names.count; i++) {
        names.items[i] = value_text(in, json_array_get(list, (size_t)i), key);
    }
    return names;
}

static void read_values(reading *in, const json_t *object, vib_member *member)
{
    json_t *values = child(in, object, "parameters", JSON_OBJECT);
    const json_t *defaults = child(in, object, "defaults", JSON_OBJECT);
    member->values = room_for(in, values, sizeof *member->values, &member->value_count);
    void *at = json_object_iter(values);
    for (int i = 0; i < member->value_count; i++, at = json_object_iter_next(values, at)) {
        const json_t *value = json_object_iter_value(at);
        const json_t *fallback = json_object_get(defaults, json_object_iter_key(at));
        member->values[i] = (vib_value){
            .name = vib_phrase(in->arena, "%s", json_object_iter_key(at)),
            .value = value_text(in, value, "parameters"),
            .default_value = json_is_null(fallback) ? NULL : value_text(in, fallback, "defaults"),
            .numeric = json_is_number(value) || json_is_number(fallback)};
    }
}

static void read_member(reading *in, const json_t *object, vib_member *member)
{
    *member = (vib_member){
        .spec = text_at(in, object, "spec"),
        .name = text_at(in, object, "name"),
        .label = text_at(in, object, "label"),
        .plugin = text_at(in, object, "plugin"),
        .fingerprint = fingerprint_at(in, object, "fingerprint"),
        .language = json_object_get(object, "language") ? text_at(in, object, "language") : NULL,
        .f_only = json_is_true(json_object_get(object, "f_only")),
        .start_rule = ""};
    read_values(in, object, member);
}

static void read_tolerances(reading *in, const json_t *object, vib_stopping *rule)
{
    const json_t *list = json_object_get(object, "tolerances");
    const size_t count = json_array_size(list);
    const double tightest = rule->tolerances[0] = limit_at(in, object, "tol");
    if (!list || !expect(in, count >= 1 && count <= VIB_MOST_TOLERANCES, "tolerances")) {
        return;
    }
    rule->tolerance_count = (int)count;
    for (size_t i = 0; i < count; i++) {
        const json_t *node = json_array_get(list, i);
        rule->tolerances[i] = json_number_value(node);
        expect(in,
               json_is_number(node) && (i == 0 || rule->tolerances[i] < rule->tolerances[i - 1]),
               "tolerances");
    }
    expect(in, vib_tightest(rule) == tightest, "tolerances");
}

/* Format 1 has one tolerance, on Ψ, and format 2 no budget. */
static vib_stopping stopping_in(reading *in, const json_t *object)
{
    vib_stopping rule = vib_default_stopping();
    for (const char *const *key = (const char *const[]){"stop", "budget", NULL}; *key; key++) {
        const json_t *node = json_object_get(object, *key);
        if (node && !json_is_null(node)) {
            expect(in, vib_stopping_set(&rule, *key, text_at(in, object, *key), NULL), *key);
        }
    }
    if (!json_is_null(json_object_get(object, "max_iter"))) {
        rule.max_iter = int_at(in, object, "max_iter", 0);
    }
    rule.time_limit = limit_at(in, object, "time_limit");
    read_tolerances(in, object, &rule);
    return rule;
}

/* The keys that format 3 added, each of which may be missing. */
static void read_experiment(reading *in, const json_t *object, int algorithm_count,
                            vib_member *problem)
{
    const vib_names labels = names_at(in, object, "start_labels");
    const json_t *tuned = json_object_get(object, "tuned");
    if (json_object_get(object, "stopping")) {
        const vib_stopping rule = stopping_in(in, child(in, object, "stopping", JSON_OBJECT));
        problem->stopping = vib_alloc_copy(in->arena, &rule, sizeof rule);
    }
    if (json_object_get(object, "measures")) {
        problem->measures = facts_at(in, object, "measures");
    }
    problem->start_labels = labels.items;
    problem->label_count = labels.count;
    problem->tunings = room_for(in, tuned, sizeof *problem->tunings, &problem->tuning_count);
    for (int i = 0; i < problem->tuning_count; i++) {
        const json_t *tuning = json_array_get(tuned, (size_t)i);
        problem->tunings[i].algorithm =
            int_within(in, json_object_get(tuning, "algorithm"), 0, algorithm_count - 1, "tuned");
        read_member(in, tuning, &problem->tunings[i].member);
    }
}

static void read_problem_keys(reading *in, const json_t *object, int algorithm_count,
                              vib_member *problem)
{
    read_experiment(in, object, algorithm_count, problem);
    problem->starts = int_at(in, object, "starts", 1);
    problem->start_rule = text_at(in, object, "start_rule");
    problem->variables = int_at(in, object, "variables", 0);
    problem->unknowns = int_at(in, object, "unknowns", 0);
    const json_t *skips = child(in, object, "skips", JSON_ARRAY);
    if (json_array_size(skips) > 0 && algorithm_count > 0) {
        problem->skips = vib_alloc(in->arena, algorithm_count, sizeof(bool));
    }
    for (size_t i = 0; problem->skips && i < json_array_size(skips); i++) {
        const json_t *index = json_array_get(skips, i);
        problem->skips[int_within(in, index, 0, algorithm_count - 1, "skips")] = true;
    }
}

static void read_axis(reading *in, const json_t *object, vib_axis *axis)
{
    const char *scale = text_at(in, object, "scale");
    const vib_names values = names_at(in, object, "values");
    expect(in, values.count > 0, "values");
    axis->parameter = text_at(in, object, "parameter");
    while (axis->scale < VIB_SCALE_CATEGORY && strcmp(scale, vib_scale_names[axis->scale]) != 0) {
        axis->scale++;
    }
    axis->values = values.items;
    axis->value_count = values.count;
}

static void read_sweep(reading *in, const json_t *object, int member_count, vib_sweep *sweep)
{
    const json_t *axes = child(in, object, "axes", JSON_ARRAY);
    const json_t *members = child(in, object, "members", JSON_ARRAY);
    sweep->label = text_at(in, object, "label");
    sweep->one_at_a_time = strcmp(text_at(in, object, "sweep"), vib_sweep_names[true]) == 0;
    sweep->axes = room_for(in, axes, sizeof *sweep->axes, &sweep->axis_count);
    for (int i = 0; i < sweep->axis_count; i++) {
        read_axis(in, json_array_get(axes, (size_t)i), &sweep->axes[i]);
    }
    sweep->members = room_for(in, members, sizeof *sweep->members, &sweep->member_count);
    expect(in, sweep->axis_count > 0 && sweep->member_count == vib_sweep_size(sweep), "members");
    for (int i = 0; i < sweep->member_count; i++) {
        sweep->members[i] =
            int_within(in, json_array_get(members, (size_t)i), 0, member_count - 1, "members");
    }
}

static vib_member_list member_list_at(reading *in, const json_t *object, const char *key,
                                      const char *sweeps_key)
{
    const json_t *members = child(in, object, key, JSON_ARRAY);
    const json_t *sweeps = child(in, object, sweeps_key, JSON_ARRAY);
    vib_member_list member_list;
    member_list.members = room_for(in, members, sizeof *member_list.members, &member_list.count);
    member_list.sweeps = room_for(in, sweeps, sizeof *member_list.sweeps, &member_list.sweep_count);
    expect(in, member_list.count > 0, key);
    for (int i = 0; i < member_list.count; i++) {
        read_member(in, json_array_get(members, (size_t)i), &member_list.members[i]);
    }
    for (int i = 0; i < member_list.sweep_count; i++) {
        read_sweep(in, json_array_get(sweeps, (size_t)i), member_list.count,
                   &member_list.sweeps[i]);
    }
    return member_list;
}

static void read_request(reading *in, const json_t *pairs, const char *key, vib_request *request)
{
    expect(in, json_is_array(pairs), key);
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        const char *name = value_text(in, json_array_get(pair, 0), key);
        const vib_request_option option = {name, value_text(in, json_array_get(pair, 1), key),
                                           vib_format(in->arena, "%s: %s", request->place, name)};
        expect(in, vib_request_add(request, option, in->arena), key);
    }
}

static vib_requests requests_at(reading *in, const json_t *root, const char *key)
{
    const json_t *list = json_object_get(root, key) ? child(in, root, key, JSON_ARRAY) : NULL;
    vib_requests requests;
    requests.items = room_for(in, list, sizeof *requests.items, &requests.count);
    for (int i = 0; i < requests.count; i++) {
        requests.items[i].place = vib_phrase(in->arena, "the study's %s, number %d", key, i + 1);
        read_request(in, json_array_get(list, (size_t)i), key, &requests.items[i]);
    }
    return requests;
}

static void read_manifest(reading *in, const json_t *root, vib_manifest *manifest)
{
    *manifest = (vib_manifest){
        .name = text_at(in, root, "name"),
        .description = text_at(in, root, "description"),
        .problems = member_list_at(in, root, "problems", "problem_sweeps"),
        .algorithms = member_list_at(in, root, "algorithms", "algorithm_sweeps"),
        .seed = int_at(in, root, "seed", 0),
        .stopping = stopping_in(in, root),
        .memory_limit = limit_at(in, root, "memory_limit"),
        .traces = int_at(in, root, "traces", 0),
        .keep_x = json_object_get(root, "keep_x") ? int_at(in, root, "keep_x", 0) : 0,
        .repeat = json_object_get(root, "repeat") ? int_at(in, root, "repeat", 1) : 1,
        .shard = int_at(in, root, "shard", 1),
        .shard_count = int_at(in, root, "shard_count", 1),
        .published = json_is_true(json_object_get(root, "published")),
        .directory = text_at(in, root, "directory"),
        .build = fingerprint_at(in, root, "build"),
        .provenance = facts_at(in, root, "provenance"),
        .libraries = facts_at(in, root, "libraries"),
        .plugins = facts_at(in, root, "plugins"),
        .refused = facts_at(in, root, "refused"),
        .named = names_at(in, root, "named"),
        .figures = requests_at(in, root, "figures"),
        .tables = requests_at(in, root, "tables"),
    };
    expect(in, manifest->shard <= manifest->shard_count, "shard");
    for (int i = 0; i < manifest->problems.count; i++) {
        read_problem_keys(in, json_array_get(json_object_get(root, "problems"), (size_t)i),
                          manifest->algorithms.count, &manifest->problems.members[i]);
    }
}

static bool interpret(vib_manifest *manifest, const json_t *root, vib_arena *arena,
                      vib_error *error)
{
    reading in = {.arena = arena};
    const int format = int_at(&in, root, "format", 1);
    if (format > VIB_RESULTS_FORMAT) {
        return vib_fail(error, VIB_ERROR_INPUT, "has format %d, but this vibench reads up to %d",
                        format, VIB_RESULTS_FORMAT);
    }
    read_manifest(&in, root, manifest);
    if (vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    return !in.fault || vib_fail(error, VIB_ERROR_INPUT, "'%s' is missing or wrong", in.fault);
}

bool vib_manifest_read(vib_manifest *manifest, const char *folder, vib_arena *arena,
                       vib_error *error)
{
    const char *path = vib_path(arena, folder, VIB_MANIFEST_FILE);
    vib_text text;
    if (!path) {
        return vib_fail_memory(error);
    }
    if (!vib_path_exists(path)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s", folder,
                        vib_is_folder(folder) ? "not a results folder: it has no " VIB_MANIFEST_FILE
                                              : "no such folder");
    }
    if (!vib_read_text(&text, path, LARGEST_MANIFEST, arena, error)) {
        return false;
    }
    json_error_t cause;
    json_t *root = json_loadb(text.bytes, text.length, JSON_REJECT_DUPLICATES, &cause);
    vib_release(arena, text.bytes);
    if (!root) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s:%d: %s", path, cause.line, cause.text);
    }
    const bool valid = interpret(manifest, root, arena, error);
    json_decref(root);
    return valid || vib_fail_within(error, "%s", path);
}
