#include "harness/cli/studies.h"

#include <string.h>

static void print_member(const vib_member *member)
{
    printf("  %s", member->spec);
    if (strcmp(member->label, member->spec) != 0) {
        printf("  \"%s\"", member->label);
    }
}

static void print_stopping(const vib_stopping *rule, vib_arena *arena)
{
    for (const char *const *key = vib_stopping_keys; *key; key++) {
        const char *text = vib_stopping_text(rule, *key, arena);
        if (*text) {
            printf(", %s %s", *key, text);
        }
    }
}

static void print_problem(const vib_manifest *manifest, int index, vib_arena *arena)
{
    const vib_member *problem = &manifest->problems.members[index];
    int algorithms = 0;
    for (int i = 0; i < manifest->algorithms.count; i++) {
        algorithms += vib_manifest_pairs(manifest, index, i);
    }
    const char *rule = problem->label_count > 0 ? "" : problem->start_rule;
    print_member(problem);
    printf("  (%d unknowns, %d start%s%s%s", problem->unknowns, problem->starts,
           problem->starts == 1 ? "" : "s", *rule ? " by " : "", rule);
    for (int i = 0; i < problem->label_count && i < problem->starts; i++) {
        printf("%s\"%s\"", i > 0 ? " " : ": ", problem->start_labels[i]);
    }
    if (problem->stopping) {
        print_stopping(problem->stopping, arena);
    }
    if (algorithms < manifest->algorithms.count) {
        printf(", %d of the algorithms", algorithms);
    }
    puts(")");
    for (int i = 0; i < problem->tuning_count; i++) {
        printf("    tuned:");
        print_member(&problem->tunings[i].member);
        puts("");
    }
}

bool cli_dry_run(cli_call *call, const vib_plan *plan)
{
    const vib_manifest *manifest = &plan->manifest;
    vib_index index;
    if (!vib_index_create(&index, manifest, call->arena, &call->error)) {
        return false;
    }
    printf("Problems (%d):\n", manifest->problems.count);
    for (int i = 0; i < manifest->problems.count; i++) {
        print_problem(manifest, i, call->arena);
    }
    printf("Algorithms (%d):\n", manifest->algorithms.count);
    for (int i = 0; i < manifest->algorithms.count; i++) {
        print_member(&manifest->algorithms.members[i]);
        puts("");
    }
    printf("Settings: seed %d", manifest->seed);
    print_stopping(&manifest->stopping, call->arena);
    printf(", memory_limit %g, traces %d\n", manifest->memory_limit, manifest->traces);
    printf("Runs: %d\n", index.run_count);
    if (manifest->shard_count > 1) {
        printf("Runs in shard %d of %d: %d\n", manifest->shard, manifest->shard_count,
               vib_index_shard_size(&index));
    }
    return true;
}
