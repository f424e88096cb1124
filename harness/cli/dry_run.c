#include "harness/cli/studies.h"

#include <string.h>

static void print_member(const vib_member *member)
{
    printf("  %s", member->spec);
    if (strcmp(member->label, member->spec) != 0) {
        printf("  \"%s\"", member->label);
    }
}

static void print_problem(const vib_manifest *manifest, int index)
{
    const vib_member *problem = &manifest->problems.members[index];
    int algorithms = 0;
    for (int i = 0; i < manifest->algorithms.count; i++) {
        algorithms += vib_manifest_pairs(manifest, index, i);
    }
    print_member(problem);
    printf("  (%d unknowns, %d start%s%s%s", problem->unknowns, problem->starts,
           problem->starts == 1 ? "" : "s", *problem->start_rule ? " by " : "",
           problem->start_rule);
    if (algorithms < manifest->algorithms.count) {
        printf(", %d of the algorithms", algorithms);
    }
    puts(")");
}

bool cli_dry_run(cli_call *call, const vib_plan *plan)
{
    const vib_manifest *manifest = &plan->manifest;
    const char *tolerances = vib_tolerances_text(manifest, call->arena);
    vib_index index;
    if (!vib_index_create(&index, manifest, call->arena, &call->error)) {
        return false;
    }
    printf("Problems (%d):\n", manifest->problems.count);
    for (int i = 0; i < manifest->problems.count; i++) {
        print_problem(manifest, i);
    }
    printf("Algorithms (%d):\n", manifest->algorithms.count);
    for (int i = 0; i < manifest->algorithms.count; i++) {
        print_member(&manifest->algorithms.members[i]);
        puts("");
    }
    printf("Settings: seed %d, stop %s, tol %s, max_iter %d, time_limit %g, memory_limit %g, "
           "traces %d\n",
           manifest->seed, vib_about(manifest->stop)->stop, tolerances, manifest->max_iter,
           manifest->time_limit, manifest->memory_limit, manifest->traces);
    printf("Runs: %d\n", index.run_count);
    if (manifest->shard_count > 1) {
        printf("Runs in shard %d of %d: %d\n", manifest->shard, manifest->shard_count,
               vib_index_shard_size(&index));
    }
    return true;
}
