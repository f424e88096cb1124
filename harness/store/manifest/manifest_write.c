#include "core/base/number.h"
#include "harness/store/io/files.h"
#include "harness/store/io/json.h"
#include "harness/store/manifest/manifest.h"

#include <math.h>
#include <string.h>

static json_t *fingerprint_json(uint64_t fingerprint)
{
    char text[VIB_FINGERPRINT_SIZE];
    return json_string(vib_fingerprint_write(fingerprint, text));
}

static json_t *value_json(const char *text, bool numeric)
{
    double value;
    if (!text) {
        return json_null();
    }
    if (!numeric || !vib_read_real(text, &value) || !isfinite(value)) {
        return json_string(text);
    }
    const bool whole = value == floor(value) && fabs(value) < 1e15;
    return whole ? json_integer((json_int_t)value) : json_real(value);
}

static json_t *values_json(const vib_member *member, bool defaults)
{
    json_t *object = json_object();
    for (int i = 0; i < member->value_count; i++) {
        const vib_value *value = &member->values[i];
        const char *text = defaults ? value->default_value : value->value;
        object = vib_json_set(object, value->name, value_json(text, value->numeric));
    }
    return object;
}

static json_t *facts_json(const vib_facts *facts)
{
    json_t *object = json_object();
    for (int i = 0; i < facts->count; i++) {
        object = vib_json_set(object, facts->items[i].name, json_string(facts->items[i].value));
    }
    return object;
}

static json_t *names_json(vib_names names)
{
    json_t *array = json_array();
    for (int i = 0; i < names.count; i++) {
        array = vib_json_append(array, json_string(names.items[i]));
    }
    return array;
}

static json_t *member_json(const vib_member *member)
{
    json_t *object = json_pack("{ss ss ss ss so so so}", "spec", member->spec, "name", member->name,
                               "label", member->label, "plugin", member->plugin, "fingerprint",
                               fingerprint_json(member->fingerprint), "parameters",
                               values_json(member, false), "defaults", values_json(member, true));
    return member->language ? vib_json_set(object, "language", json_string(member->language))
                            : object;
}

static json_t *with_stopping(json_t *object, const vib_stopping *rule, vib_arena *arena)
{
    const char *budget = vib_stopping_text(rule, "budget", arena);
    const bool limited = *vib_stopping_text(rule, "max_iter", arena);
    json_t *tolerances = json_array();
    for (int i = 0; i < rule->tolerance_count; i++) {
        tolerances = vib_json_append(tolerances, vib_json_real(rule->tolerances[i]));
    }
    object = vib_json_set(object, "stop", json_string(rule->stop_name));
    object = vib_json_set(object, "budget", *budget ? json_string(budget) : json_null());
    object = vib_json_set(object, "tol", vib_json_real(vib_tightest(rule)));
    object = vib_json_set(object, "tolerances", tolerances);
    object = vib_json_set(object, "max_iter",
                          limited ? json_integer(vib_iteration_limit(rule)) : json_null());
    return vib_json_set(object, "time_limit", vib_json_real(rule->time_limit));
}

static json_t *with_experiment(json_t *object, const vib_member *problem, vib_arena *arena)
{
    json_t *labels = names_json((vib_names){problem->start_labels, problem->label_count});
    json_t *tuned = json_array();
    for (int i = 0; i < problem->tuning_count; i++) {
        const vib_tuning *tuning = &problem->tunings[i];
        tuned = vib_json_append(tuned, vib_json_set(member_json(&tuning->member), "algorithm",
                                                    json_integer(tuning->algorithm)));
    }
    if (problem->stopping) {
        object = vib_json_set(object, "stopping",
                              with_stopping(json_object(), problem->stopping, arena));
    }
    object = vib_json_set(object, "start_labels", labels);
    object = vib_json_set(object, "measures", facts_json(&problem->measures));
    return vib_json_set(object, "tuned", tuned);
}

static json_t *with_problem_keys(json_t *object, const vib_member *problem, int algorithm_count)
{
    json_t *skips = json_array();
    for (int i = 0; problem->skips && i < algorithm_count; i++) {
        skips = problem->skips[i] ? vib_json_append(skips, json_integer(i)) : skips;
    }
    object = vib_json_set(object, "starts", json_integer(problem->starts));
    object = vib_json_set(object, "start_rule", json_string(problem->start_rule));
    object = vib_json_set(object, "variables", json_integer(problem->variables));
    object = vib_json_set(object, "unknowns", json_integer(problem->unknowns));
    return vib_json_set(object, "skips", skips);
}

static json_t *members_json(const vib_manifest *manifest, const vib_member_list *member_list,
                            vib_arena *arena)
{
    json_t *array = json_array();
    for (int i = 0; i < member_list->count; i++) {
        const vib_member *member = &member_list->members[i];
        json_t *object = member_json(member);
        object =
            member_list == &manifest->problems
                ? with_experiment(with_problem_keys(object, member, manifest->algorithms.count),
                                  member, arena)
                : vib_json_set(object, "f_only", json_boolean(member->f_only));
        array = vib_json_append(array, object);
    }
    return array;
}

static json_t *axis_json(const vib_axis *axis)
{
    json_t *values = json_array();
    for (int i = 0; i < axis->value_count; i++) {
        values =
            vib_json_append(values, value_json(axis->values[i], axis->scale != VIB_SCALE_CATEGORY));
    }
    return json_pack("{ss ss so}", "parameter", axis->parameter, "scale",
                     vib_scale_names[axis->scale], "values", values);
}

static json_t *sweep_json(const vib_sweep *sweep)
{
    json_t *axes = json_array();
    json_t *members = json_array();
    for (int i = 0; i < sweep->axis_count; i++) {
        axes = vib_json_append(axes, axis_json(&sweep->axes[i]));
    }
    for (int i = 0; i < sweep->member_count; i++) {
        members = vib_json_append(members, json_integer(sweep->members[i]));
    }
    return json_pack("{ss ss so so}", "label", sweep->label, "sweep",
                     vib_sweep_names[sweep->one_at_a_time], "axes", axes, "members", members);
}

static json_t *sweeps_json(const vib_member_list *member_list)
{
    json_t *array = json_array();
    for (int i = 0; i < member_list->sweep_count; i++) {
        array = vib_json_append(array, sweep_json(&member_list->sweeps[i]));
    }
    return array;
}

/* Each is a list of pairs, since the order of options matters and they may repeat. */
static json_t *requests_json(const vib_requests *requests)
{
    json_t *array = json_array();
    for (int r = 0; r < requests->count; r++) {
        const vib_request *request = &requests->items[r];
        json_t *pairs = json_array();
        for (int i = 0; i < request->count; i++) {
            pairs = vib_json_append(
                pairs, json_pack("[ss]", request->options[i].name, request->options[i].value));
        }
        array = vib_json_append(array, pairs);
    }
    return array;
}

static json_t *manifest_json(const vib_manifest *manifest, vib_arena *arena)
{
    const struct {
        const char *key;
        json_t *value;
    } fields[] = {
        {"format", json_integer(VIB_RESULTS_FORMAT)},
        {"name", json_string(manifest->name)},
        {"description", json_string(manifest->description)},
        {"seed", json_integer(manifest->seed)},
        {"memory_limit", vib_json_real(manifest->memory_limit)},
        {"traces", json_integer(manifest->traces)},
        {"keep_x", json_integer(manifest->keep_x)},
        {"repeat", json_integer(manifest->repeat)},
        {"shard", json_integer(manifest->shard)},
        {"shard_count", json_integer(manifest->shard_count)},
        {"published", json_boolean(manifest->published)},
        {"directory", json_string(manifest->directory)},
        {"build", fingerprint_json(manifest->build)},
        {"provenance", facts_json(&manifest->provenance)},
        {"libraries", facts_json(&manifest->libraries)},
        {"plugins", facts_json(&manifest->plugins)},
        {"refused", facts_json(&manifest->refused)},
        {"problems", members_json(manifest, &manifest->problems, arena)},
        {"algorithms", members_json(manifest, &manifest->algorithms, arena)},
        {"problem_sweeps", sweeps_json(&manifest->problems)},
        {"algorithm_sweeps", sweeps_json(&manifest->algorithms)},
        {"named", names_json(manifest->named)},
        {"figures", requests_json(&manifest->figures)},
        {"tables", requests_json(&manifest->tables)},
    };
    json_t *object = json_object();
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        object = vib_json_set(object, fields[i].key, fields[i].value);
        if (strcmp(fields[i].key, "seed") == 0) {
            object = with_stopping(object, &manifest->stopping, arena);
        }
    }
    return object;
}

bool vib_manifest_write(const vib_manifest *manifest, const char *folder, vib_arena *arena,
                        vib_error *error)
{
    vib_output *output =
        vib_output_replace(vib_path(arena, folder, VIB_MANIFEST_FILE), arena, error);
    return output && vib_json_print(manifest_json(manifest, arena), true, output->file, error) &&
           vib_output_commit(output, error);
}
