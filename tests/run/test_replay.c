/* The command that the store gives for a row makes that row again, through a real shell. */
#include "harness/store/io/files.h"
#include "harness/store/manifest/replay.h"
#include "harness/store/rows/runs.h"
#include "harness/store/rows/trace.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char study[] = "seed: 9\ntol: 1e-7\nmax_iter: 1500\nstarts: 2\n"
                            "start_rule: {radius: 3}\nplugins: [victim.so]\n"
                            "problems: [ralph-wright, 'norm-sum:m=2,d=3,n=3', models,\n"
                            "  {name: taji-ball, budget: {nf: 9}, max_iter: 1000, stop: gap, "
                            "tuned: {feasible: {eta: 0.1}},\n"
                            "   starts: {\"it's\": 0.1, B: [1, 2, 3, 4, 5]}},\n"
                            "  {name: 'murty:n=3', stop: step-length, tol: 0.1}]\n"
                            "algorithms: [victim, 'feasible:mix=gradient,eta=0.001']\n";

static void remove_tree(void *command)
{
    (void)!system(command);
}

static const char *run_study(vib_arena *arena)
{
    const char *path = test_file(arena, "s.yaml", study, strlen(study));
    const char *folder =
        vib_format(arena, "%.*s/it's $(a), \"b\" é", (int)(vib_base_name(path) - path), path);
    const char *word = vib_shell_word(folder, arena);
    assert_true(vib_defer(arena, remove_tree, vib_format(arena, "rm -rf %s", word)));
    assert_int_equal(
        system(vib_format(arena,
                          "set -e; mkdir -p %s/models; cd %s; cp ../s.yaml .;"
                          "cp \"$VIBENCH_BUILD/tests/plugin_victim.so\" victim.so;"
                          "printf '%%s\\n' '%%%%MatrixMarket matrix array real general' '1 1' 2 |"
                          "tee 'models/a, b.M.mtx' >'models/a, b.q.mtx';"
                          "\"$VIBENCH\" run s.yaml --no-report",
                          word, word)),
        0);
    return vib_path(arena, folder, "results/s");
}

static void check_replay(vib_arena *arena, const char *command, const vib_row *row)
{
    FILE *output = popen(vib_format(arena, "PATH=$VIBENCH_BUILD:$PATH; %s --json", command), "r");
    json_t *replayed = json_loadf(output, 0, NULL);
    json_t *stored = vib_row_json(row);
    const char *key;
    json_t *value;
    (void)pclose(output);
    json_object_foreach(stored, key, value)
    {
        if (!strstr(key, "seconds") && !json_equal(value, json_object_get(replayed, key))) {
            fail_msg("%s gave another %s", command, key);
        }
    }
    json_decref(replayed);
    json_decref(stored);
}

static void check_trace(vib_arena *arena, const char *folder, const vib_manifest *manifest,
                        vib_run_key key, const vib_row *row)
{
    vib_trace trace;
    assert_true(vib_trace_read(&trace, folder, manifest, key, arena, NULL));
    assert_in_range(trace.count,
                    row->values.of[VIB_ITER] < 200 ? row->values.of[VIB_ITER] + 1 : 201, 320);
    assert_near(trace.points[trace.count - 1].value[VIB_ITER], row->values.of[VIB_ITER], 0);
    assert_near(trace.points[trace.count - 1].value[VIB_PSI], row->values.of[VIB_PSI], 0);
}

static void every_row_replays(void **state)
{
    const char *folder = run_study(*state);
    vib_manifest manifest;
    vib_run_key key;
    vib_row row;
    int count = 0;
    int longest = 0;
    assert_true(vib_manifest_read(&manifest, folder, *state, NULL));
    vib_index index;
    assert_true(vib_index_create(&index, &manifest, *state, NULL));
    vib_runs *runs = vib_runs_open(folder, &index, *state, NULL);
    for (; vib_runs_next(runs, &key, &row, NULL) == VIB_READ_ROW; count++) {
        check_replay(*state, vib_replay_command(&manifest, key, *state), &row);
        check_trace(*state, folder, &manifest, key, &row);
        longest = (int)fmax(longest, row.values.of[VIB_ITER]);
    }
    assert_int_equal(count, 20);
    assert_int_equal(longest, 1500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(every_row_replays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
