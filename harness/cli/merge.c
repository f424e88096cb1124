#include "harness/cli/studies.h"

#include <limits.h>

static bool merge(cli_call *call)
{
    const vib_merge request = {.shards = call->operands,
                               .shard_count = call->operand_count,
                               .folder = cli_value(call, "output"),
                               .partial = cli_flag(call, "partial")};
    if (!request.folder) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "merge needs -o DIR");
    }
    const vib_store *store = vib_merge_shards(&request, call->arena, &call->error);
    if (!store) {
        return false;
    }
    cli_say_archived(store);
    if (store->missing > 0) {
        cli_say("%d of %d runs are missing", store->missing, store->wanted);
    }
    call->found_fault = store->missing > 0;
    return cli_conclude(call, store, 0);
}

static const cli_option options[] = {
    {.name = "output", .letter = 'o', .value = "DIR", .help = "the folder for the whole study"},
    {.name = "partial", .help = "merge what there is; exit status 1 if runs are missing"},
    {.name = "no-report", .help = "write runs.csv and summary.csv, but no tables or figures"},
    {0}};

const cli_command cli_merge = {
    .name = "merge",
    .operands = "DIR... -o DIR",
    .summary = "Puts the shards of a study together, and builds its report.",
    .details = "Gaps, overlaps and shards of another study are refused before anything is written.",
    .fewest_operands = 1,
    .most_operands = INT_MAX,
    .options = options,
    .run = merge};
