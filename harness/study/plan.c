#include "harness/study/plan.h"

#include "core/base/format.h"
#include "core/base/suggest.h"
#include "harness/embedded.h"
#include "harness/store/io/clean_text.h"
#include "harness/store/io/files.h"
#include "harness/store/manifest/provenance.h"
#include "harness/study/expand.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_TRACES = 10, DEFAULT_TRACE_FILES = 5000, MOST_TRACE_FILES = 100000 };
enum { LARGEST_PUBLISHED = 1 << 24 };

static bool load_plugins(vib_plugins *plugins, const vib_placed_list *wanted, vib_error *error)
{
    for (int i = 0; i < wanted->count; i++) {
        if (!vib_plugins_load(plugins, wanted->items[i].text, error)) {
            return vib_fail_at(error, wanted->items[i].place);
        }
    }
    vib_plugins_share(plugins);
    return true;
}

static bool list_plugins(vib_plan *plan, vib_error *error)
{
    for (const vib_loaded *plugin = plan->plugins->first; plugin; plugin = plugin->next) {
        char contents[VIB_FINGERPRINT_SIZE];
        if (!vib_facts_add(&plan->manifest.plugins, plugin->origin,
                           vib_fingerprint_write(plugin->contents, contents), plan->study->arena)) {
            return vib_fail_memory(error);
        }
    }
    return true;
}

static bool refuse_variation(vib_plan *plan, const char *key, vib_error *error)
{
    vib_suggestion suggestion = {.typed = key};
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_member_list *member_list = vib_plan_members(plan, kind);
        for (int i = 0; i < member_list->count; i++) {
            for (int j = 0; j < member_list->members[i].value_count; j++) {
                vib_suggestion_offer(&suggestion, member_list->members[i].values[j].name);
            }
        }
    }
    if (vib_check_not_setting(key, error)) {
        vib_fail_unknown(error, "parameter", &suggestion);
    }
    return vib_fail_at(error, "--vary");
}

static bool expand_entries(vib_plan *plan, vib_error *error)
{
    static const vib_study_entry default_algorithm = {.spec = {"feasible", ""}, .folder = ""};
    const vib_study *study = plan->study;
    bool *varied = vib_alloc(study->arena, study->variation_count, sizeof(bool));
    if (!varied) {
        return vib_fail_memory(error);
    }
    bool valid = study->entries[VIB_ALGORITHM].count > 0 ||
                 vib_expand_entry(plan, VIB_ALGORITHM, &default_algorithm, varied, error);
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        for (int i = 0; valid && i < study->entries[kind].count; i++) {
            valid = vib_expand_entry(plan, kind, &study->entries[kind].items[i], varied, error);
        }
    }
    for (int i = 0; valid && i < study->variation_count; i++) {
        valid = varied[i] || refuse_variation(plan, study->variations[i].key, error);
    }
    return valid;
}

static bool settle_traces(vib_plan *plan, vib_error *error)
{
    vib_manifest *manifest = &plan->manifest;
    const int pairs = manifest->problems.count * manifest->algorithms.count;
    double files = 0;
    if (manifest->traces < 0) {
        const int affordable = DEFAULT_TRACE_FILES / pairs;
        manifest->traces = affordable < DEFAULT_TRACES ? affordable : DEFAULT_TRACES;
    }
    for (int i = 0; i < manifest->problems.count; i++) {
        const int starts = manifest->problems.members[i].starts;
        files += (double)manifest->algorithms.count *
                 (fmin(starts, manifest->traces) + fmin(starts, manifest->keep_x));
    }
    return files <= MOST_TRACE_FILES ||
           vib_fail(error, VIB_ERROR_INPUT, "%s: %.0f files are over the limit of %d",
                    manifest->keep_x > 0 ? "traces and keep_x" : "traces", files, MOST_TRACE_FILES);
}

static bool load_starts(const vib_plan *plan, vib_error *error)
{
    for (int i = 0; i < plan->manifest.problems.count; i++) {
        const vib_planned *planned = &plan->planned[VIB_PROBLEM][i];
        if (!vib_listed_starts_load(&planned->rule.listed, plan->study->arena, error)) {
            return vib_fail_at(error, planned->entry->spec.place);
        }
    }
    return true;
}

/* A copy of a shipped study still finds the figures that are built in. */
static bool read_published(vib_plan *plan, vib_error *error)
{
    const vib_study *study = plan->study;
    const char *path = study->published.text;
    const char *text =
        vib_embedded_text(vib_phrase(study->arena, "results/published/%s", vib_base_name(path)));
    plan->published_is_built_in = study->shipped || (text && !vib_path_exists(path));
    if (!plan->published_is_built_in) {
        return vib_read_text(&plan->published, path, LARGEST_PUBLISHED, study->arena, error) ||
               vib_fail_at(error, study->published.place);
    }
    if (!text) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s is not built in", study->published.place,
                        path);
    }
    plan->published =
        (vib_text){.bytes = vib_format(study->arena, "%s", text), .length = strlen(text)};
    return plan->published.bytes || vib_fail_memory(error);
}

bool vib_plan_expand(vib_plan *plan, const vib_study *study, vib_plugins *plugins, vib_error *error)
{
    *plan = (vib_plan){.study = study, .plugins = plugins, .manifest = study->manifest};
    vib_manifest *manifest = &plan->manifest;
    manifest->name = vib_printable(manifest->name, study->arena);
    manifest->published = study->published.text != NULL;
    if (study->entries[VIB_PROBLEM].count == 0) {
        vib_fail(error, VIB_ERROR_INPUT, "no problems: list some under 'problems:', or give -p");
        return vib_fail_at(error, study->source);
    }
    const bool expanded =
        vib_stopping_settle(&manifest->stopping, error) && expand_entries(plan, error) &&
        vib_plan_settle_labels(plan, VIB_ALGORITHM, error) &&
        vib_plan_settle_labels(plan, VIB_PROBLEM, error) &&
        (vib_index_check_pairs(manifest, error) || vib_fail_at(error, study->source)) &&
        vib_plan_restrict_algorithms(plan, error) && vib_plan_tune(plan, error) &&
        ((vib_index_check_runs(manifest, error) && settle_traces(plan, error)) ||
         vib_fail_at(error, study->source));
    return vib_arena_failed(study->arena) ? vib_fail_memory(error) : expanded;
}

bool vib_plan_create(vib_plan *plan, const vib_study *study, vib_plugins *plugins, vib_error *error)
{
    return load_plugins(plugins, &study->plugins, error) &&
           vib_plan_expand(plan, study, plugins, error) && list_plugins(plan, error) &&
           load_starts(plan, error) && vib_plan_fingerprint(plan, error) &&
           (!plan->manifest.published || read_published(plan, error)) &&
           vib_provenance_record(&plan->manifest, study->arena, error);
}
