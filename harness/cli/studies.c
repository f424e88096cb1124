#include "harness/cli/studies.h"

#include "harness/report/report.h"
#include "harness/store/manifest/replay.h"

#include <math.h>
#include <string.h>

bool cli_apply_settings(cli_call *call, vib_study *study)
{
    for (const char *const *key = vib_study_settings; *key; key++) {
        const char *option = vib_option_for(*key, call->arena);
        const char *value = cli_value(call, option);
        if (value && !vib_study_set(study, *key, value, &call->error)) {
            return vib_fail_within(&call->error, "--%s", option);
        }
        if (value && !vib_request_add(&study->overrides, (vib_request_option){*key, value, ""},
                                      call->arena)) {
            return vib_fail_memory(&call->error);
        }
    }
    if (cli_flag(call, "tol") && isfinite(study->manifest.stopping.budget)) {
        cli_say("warning: --tol has no effect under a budget, which --budget none lifts");
    }
    const vib_entries *problems = &study->entries[VIB_PROBLEM];
    for (int i = 0; i < problems->count; i++) {
        vib_study_entry *entry = &problems->items[i];
        entry->starts = cli_flag(call, "starts") ? 0 : entry->starts;
        entry->start_rule = cli_flag(call, "start-rule") ? NULL : entry->start_rule;
    }
    return true;
}

void cli_say_archived(const vib_store *store)
{
    const vib_archive *archive = &store->archive;
    if (archive->count > 0) {
        const char *change = vib_manifest_change(&archive->manifest, store->manifest, store->arena);
        const bool keeps_more = store->manifest->traces > archive->manifest.traces ||
                                store->manifest->keep_x > archive->manifest.keep_x;
        cli_say("moved %d earlier row%s to %s: %s", archive->count, archive->count == 1 ? "" : "s",
                archive->folder,
                change       ? change
                : keeps_more ? "they lack a trace or an x that is now asked for, or are no longer "
                               "part of the study"
                             : "no longer part of the study");
    }
}

static void say_statuses(const vib_store *store)
{
    char line[VIB_STATUS_LIMIT * 32] = "";
    for (int status = 0; status < VIB_STATUS_LIMIT; status++) {
        if (store->by_status[status] > 0) {
            (void)sprintf(strchr(line, '\0'), "%s%d %s", *line ? ", " : "",
                          store->by_status[status], vib_status_name((vib_status)status));
        }
    }
    cli_say("%s: %s", store->folder, *line ? line : "no runs");
}

bool cli_conclude(cli_call *call, const vib_store *store, int jobs)
{
    say_statuses(store);
    if (!cli_flag(call, "no-report")) {
        const vib_report_options options = {
            .results = stdout, .messages = stderr, .jobs = jobs, .detail = VIB_DEFAULT_DETAIL};
        return vib_report_build(store->folder, &options, call->arena, &call->error);
    }
    if (vib_path_exists(vib_path(call->arena, store->folder, "report.html"))) {
        cli_say("the report in %s is from before this run; 'vibench report' renews it",
                store->folder);
    }
    return store->wanted == 0 ||
           vib_summary_build(store->folder, stderr, call->arena, &call->error);
}
