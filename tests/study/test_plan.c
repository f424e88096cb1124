/* From a study's text to its problems and algorithms, or to a message. */
#include "core/base/arena_limits.h"
#include "harness/study/plan.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ON_TAJI "problems: [taji-ball]\n"

static vib_plan *try_plan(vib_arena *arena, const char *text, const char *vary, vib_error *error)
{
    vib_plugins *plugins = vib_alloc(arena, 1, sizeof *plugins);
    vib_study *study = vib_alloc(arena, 1, sizeof *study);
    vib_plan *plan = vib_alloc(arena, 1, sizeof *plan);
    vib_registry *registry = vib_registry_create(arena, error);
    if (!plugins || !study || !plan || !registry) {
        vib_fail_memory(error);
        return NULL;
    }
    *plugins = (vib_plugins){.registry = registry, .arena = arena};
    *study = vib_study_create("s", arena);
    const bool made = vib_study_parse(study, text, "in/s.yaml", error) &&
                      (!vary || vib_study_vary(study, vary, error)) &&
                      vib_plan_expand(plan, study, plugins, error);
    return made ? plan : NULL;
}

static vib_manifest manifest_of(vib_arena *arena, const char *text, const char *vary)
{
    vib_error error = {0};
    const vib_plan *plan = try_plan(arena, text, vary, &error);
    if (!plan) {
        fail_msg("%s", error.message);
        abort();
    }
    return plan->manifest;
}

static const char *specs_in(vib_arena *arena, vib_member_list member_list)
{
    const char *all = "";
    for (int i = 0; i < member_list.count; i++) {
        all = vib_format(arena, "%s%s%s", all, i ? " " : "", member_list.members[i].spec);
    }
    return all;
}

static void yaml_is_read_as_people_type_it(void **state)
{
    static const char *const cases[][2] = {
        {"algorithms: [&b {name: feasible, eta: 0.5}, {<<: *b, delta0: 2}, {eta: 0.1, <<: *b}]",
         "feasible:eta=0.5 feasible:eta=0.5,delta0=2 feasible:eta=0.1"},
        {"defaults: &a {eta: 0.5}\nmore: &b {eta: 0.1, delta0: 2}\n"
         "algorithms: [{name: feasible, <<: [*a, *b]}]",
         "feasible:eta=0.5,delta0=2"},
        {"plugins:\nalgorithms: []\nfigures:\ntables: ~\npublished:", "feasible"},
        {"algorithms:\n\t\n\t# note\n  -\tfb-newton\t\n \t", "fb-newton"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const vib_manifest manifest =
            manifest_of(*state, vib_format(*state, ON_TAJI "%s", cases[i][0]), NULL);
        assert_string_equal(specs_in(*state, manifest.algorithms), cases[i][1]);
    }
}

static void lists_and_ranges_expand(void **state)
{
    static const char *const cases[][2] = {
        {"eta: [0.1, 0.9], mix: [gradient, OPTIMAL]",
         "feasible:eta=0.1,mix=gradient feasible:eta=0.1 feasible:mix=gradient feasible"},
        {"eta: [0.1, 0.9], sigma: 0.25, mix: [gradient, optimal], sweep: one-at-a-time",
         "feasible:sigma=0.25 feasible:eta=0.1,sigma=0.25 feasible:sigma=0.25,mix=gradient"},
        {"eta: {from: 0.1, to: 0.4, count: 4}",
         "feasible:eta=0.1 feasible:eta=0.2 feasible:eta=0.3 feasible:eta=0.4"},
        {"eta: {from: 1E-4, to: 0.1, count: 4, scale: log}",
         "feasible:eta=0.0001 feasible:eta=0.001 feasible:eta=0.01 feasible:eta=0.1"},
        {"delta0: [1,2,1.e-4]", "feasible:delta0=1 feasible:delta0=2 feasible:delta0=0.0001"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *text =
            vib_format(*state, ON_TAJI "algorithms: [{name: feasible, %s}]", cases[i][0]);
        assert_string_equal(specs_in(*state, manifest_of(*state, text, NULL).algorithms),
                            cases[i][1]);
    }
}

static void sweeps_say_what_varies(void **state)
{
    const vib_member_list member_list =
        manifest_of(*state,
                    ON_TAJI "algorithms:\n"
                            "- {name: feasible, label: TX, sweep: one-at-a-time,\n"
                            "   delta0: [0.1, 5], eta: [0.5, 0.6], mix: [gradient]}\n",
                    NULL)
            .algorithms;
    const vib_sweep *sweep = member_list.sweeps;
    assert_int_equal(member_list.sweep_count, 1);
    assert_int_equal(sweep->axis_count, 2);
    assert_int_equal(sweep->axes[0].scale, VIB_SCALE_LOG);
    assert_int_equal(sweep->axes[1].scale, VIB_SCALE_LINEAR);
    assert_int_equal(sweep->member_count, 5);
    assert_memory_equal(sweep->members, ((int[]){0, 1, 0, 2, 3}), 5 * sizeof(int));
    assert_string_equal(member_list.members[0].label, "TX");
    assert_string_equal(member_list.members[3].label, "TX (eta=0.6)");
}

static void vary_reaches_problems_and_replaces_values(void **state)
{
    vib_manifest manifest =
        manifest_of(*state, "problems: [norm-sum:m=5,d=2,n=3, taji-ball]", "m=log:1:4:5");
    assert_string_equal(specs_in(*state, manifest.problems),
                        "norm-sum:m=1,d=2,n=3 norm-sum:m=2,d=2,n=3 norm-sum:m=3,d=2,n=3 "
                        "norm-sum:m=4,d=2,n=3 taji-ball");
    manifest = manifest_of(*state, ON_TAJI "algorithms: [feasible, simply-constrained]",
                           "feasible.delta0=1,2");
    assert_string_equal(specs_in(*state, manifest.algorithms),
                        "feasible:delta0=1 feasible:delta0=2 simply-constrained");
}

static void a_problem_entry_overrides_the_study(void **state)
{
    const vib_manifest manifest = manifest_of(
        *state,
        "starts: 4\ntime_limit: .inf\nalgorithms: [feasible, {name: fb-newton, label: N}]\n"
        "problems:\n- taji-ball\n"
        "- {name: ../m.nl, starts: 2, algorithms: N, start_rule: {where: outside}}\n",
        NULL);
    vib_index index;
    assert_true(isinf(manifest.stopping.time_limit));
    assert_string_equal(manifest.problems.members[1].spec, "in/../m.nl");
    assert_string_equal(manifest.problems.members[1].start_rule,
                        "radius=1,where=outside,around=start");
    assert_false(vib_manifest_pairs(&manifest, 1, 0));
    assert_true(vib_index_create(&index, &manifest, *state, NULL));
    assert_int_equal(index.run_count, 4 + 4 + 2);
    for (int run = 0; run < index.run_count; run++) {
        assert_int_equal(vib_index_run(&index, vib_index_key(&index, run)), run);
    }
}

static const char *const mistakes[][2] = {
    {ON_TAJI "strats: 3", "in/s.yaml:2: unknown key 'strats'; did you mean 'starts'?"},
    {ON_TAJI "tol: 1\ntol: 2", "s.yaml:3: 'tol' is a duplicate key"},
    {ON_TAJI "tol: 0,001", "s.yaml:2: tol: '0,001' is not a number: write a decimal point"},
    {ON_TAJI "tol:", "s.yaml:2: tol: needs a value"},
    {ON_TAJI "tol: .nan", "s.yaml:2: tol: '.nan' is not a number"},
    {ON_TAJI "starts: [1, 2]", "s.yaml:2: starts: takes a number, or a map"},
    {ON_TAJI "starts: 0", "s.yaml:2: starts: 0 is outside the range"},
    {ON_TAJI "starts: 1e9", "1000000000 runs are over the limit"},
    {ON_TAJI "starts: 1e6\ntraces: 1e6", "traces: 1000000 files are over the limit"},
    {ON_TAJI "start_rule: {radius: 1, where: out}", "s.yaml:2: start_rule: "},
    {ON_TAJI "algorithms:\n- feasible\n- fesible", "s.yaml:4: unknown algorithm 'fesible'"},
    {ON_TAJI "algorithms:\n- name: feasible\n  delta: 1",
     "s.yaml:4: feasible: unknown key 'delta'; did you mean 'delta0'?"},
    {ON_TAJI "algorithms:\n- name: feasible\n  lable: x",
     "s.yaml:4: feasible: unknown key 'lable'; did you mean 'label'?"},
    {ON_TAJI "algorithms:\n- name: feasible\n  eta:\n  - 0.5\n  - 2",
     "s.yaml:6: feasible: eta: 2 is outside"},
    {ON_TAJI "algorithms: [{name: feasible, eta: 0,5}]", "'0,5': write a decimal point"},
    {ON_TAJI "algorithms: [feasible:eta=0,5]", "decimal comma"},
    {ON_TAJI "algorithms: [{name: feasible, delta0: [1,5, 2,6]}]",
     "'1,5' looks like a decimal comma"},
    {ON_TAJI "algorithms: [{name: feasible, eta: [0,5]}]", "'0,5' looks like a decimal comma"},
    {ON_TAJI "algorithms: [{name: feasible, eta: [0.5, 5e-1]}]", "0.5 is listed twice"},
    {ON_TAJI "algorithms: [{name: feasible, eta: []}]", "eta: is empty"},
    {ON_TAJI "algorithms: [{name: feasible, eta: {from: 0.1, to: 0.2}}]",
     "needs from, to and count"},
    {ON_TAJI "algorithms: [{name: feasible, mix: {from: 1, to: 2, count: 2}}]", "takes no range"},
    {ON_TAJI "algorithms: [{name: feasible, eta: {from: 0, to: 1, count: 3, scale: log}}]",
     "(0,inf)"},
    {ON_TAJI "algorithms: [{name: feasible, rho1: [0.1, 0.9]}]", "with rho1=0.9: feasible: "},
    {ON_TAJI "algorithms: [{name: 'feasible:eta=0.1', eta: 0.2}]", "eta is given in the name too"},
    {ON_TAJI "algorithms:\n- feasible: eta=0.5", "s.yaml:3: the entry has no 'name'"},
    {ON_TAJI "algorithms:\n- feasible: {eta: 0.5}", "s.yaml:3: the entry has no 'name'"},
    {ON_TAJI "algorithms: [{name: feasible, params: {eta: 0.5}}]", "stand beside 'name'"},
    {ON_TAJI "algorithms: [{name: feasible, eta: {from: 0.1, to: 0.9, step: 0.2}}]",
     "s.yaml:2: eta: unknown key 'step'; a map within an entry is a range, with from, to, count"},
    {ON_TAJI "algorithms: [{name: feasible, max_iter: 5}]",
     "s.yaml:2: feasible: 'max_iter' is no parameter but a setting"},
    {ON_TAJI "algorithms: [{name: feasible, label: A}, {name: fb-newton, label: A}]",
     "'A' is used twice"},
    {ON_TAJI "algorithms: [{name: feasible, eta: &r {from: 0.1, to: 0.9, count: 999}, sigma: *r}]",
     "998001 combinations are over the limit"},
    {"problems: [{name: taji, algorithms: [fb-newton]}]",
     "unknown algorithm of this study 'fb-newton'"},
    {"problems: [taji, {name: taji, starts: 2}]", "listed twice, with different starts"},
    {"problems: [nothing/*.nl]", "s.yaml:1: in/nothing/*.nl: found no model file"},
    {"problems:\n\t- taji", "s.yaml:2: a tab"},
    {ON_TAJI "algorithms:\n- name: feasible\n  eta: 0.1, 0.5",
     ":4: eta: several values go in brackets: [0.1, 0.5]"},
    {ON_TAJI "algorithms:\n- name: feasible\n  mix: gradient optimal", "[gradient, optimal]"},
    {ON_TAJI "algorithms:\n- name: feasible\n  delta0: 1,5", "decimal"},
    {ON_TAJI "algorithms: [{name: feasible, eta: 0.1, 0.5}]", "brackets: [0.1, 0.5]"},
    {"problems: taji, josephy", "s.yaml:1: several entries go in brackets: [taji, josephy]"},
    {"```yaml\nproblems: [taji]\n```", "s.yaml:1: a backtick"},
    {"problems: []", "no problems"},
    {ON_TAJI "algorithms: [{<<: feasible}]", "'<<' takes a map"},
    {ON_TAJI "algoritms: &a [feasible]", "did you mean 'algorithms'"},
    {ON_TAJI "defaults: {eta: 0.5}", "unknown key 'defaults'"},
    {ON_TAJI "algorithms: [{name: feasible, label: \"$\\alpha$\"}]", ":2: in double quotes"},
    {ON_TAJI "algorithms: [{name: feasible, label: \"$\\lambda$\"}]", "in single quotes"},
    {ON_TAJI "algorithms: [{name: feasible, label: $x_{k}$}]", "in single quotes"},
    {ON_TAJI "figures: [convergence]", ":2: each of the figures is a map"},
    {ON_TAJI "tables: [{name: t, algorithms: [{label: A}]}]", "has no 'name'"},
    {"problems: [taji\nstarts: 3", "that starts on line 1"},
    {ON_TAJI "# caf\xe9 au lait", "s.yaml:2: invalid trailing UTF-8 octet; save the file as UTF-8"},
    {ON_TAJI "---\nstarts: 2", "s.yaml:2: a second document"},
    {ON_TAJI "tol:\xc2\xa0"
             "1\nseed: 2",
     "s.yaml:2: a no-break space"},
    {"problems: [&e {name: murty, n: {from: 1, to: 2, count: 9999}}, *e, *e, *e, *e, *e]",
     "over the limit of 50000 specs and varied values"},
    {"- taji", "s.yaml:1: a study is a map"},
    {"", "s.yaml: no problems"},
    {"a: &a [*a]", "no finished anchor"},
    {"a: [[[[[[[[[[[[[[[[[[[[", "over the limit of 16 levels"},
    {"a: &a [0,0,0,0,0,0,0,0,0,0]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\nc: &c "
     "[*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\n"
     "d: &d [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]\ne: [*d,*d,*d,*d,*d,*d,*d,*d,*d,*d]",
     "s.yaml:5: over the limit of 100000 values"}};

static void mistakes_give_file_line_and_cause(void **state)
{
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        vib_error error = {0};
        (void)try_plan(*state, mistakes[i][0], NULL, &error);
        assert_contains(error.message, mistakes[i][1]);
        assert_int_equal(error.code, VIB_ERROR_INPUT);
    }
    vib_error error = {0};
    assert_null(try_plan(*state, ON_TAJI, "delta=1,2", &error));
    assert_contains(error.message, "--vary: unknown parameter 'delta'; did you mean 'delta0'?");
}

static void every_failed_allocation_is_reported(void **state)
{
    (void)state;
    bool made = false;
    for (int allowed = 0; !made; allowed++) {
        vib_arena *arena = vib_arena_create();
        vib_error error = {0};
        vib_arena_fail_after(arena, allowed);
        made = try_plan(arena,
                        "problems: [norm-sum:m=2,d=2, {name: a.nl, algorithms: A, start_rule: "
                        "{radius: 2}}]\n"
                        "algorithms: [{name: feasible, label: &a A, eta: [0.1, 0.2]}]",
                        "m=linear:1:2:2", &error) != NULL;
        assert_true(made ? !vib_arena_failed(arena) : error.code == VIB_ERROR_MEMORY);
        vib_arena_destroy(arena);
    }
}

/* Found by fuzzing: the blank was kept in a bare path, and dropped from its canonical form. */
static void a_path_with_a_leading_blank_keeps_one_meaning(void **state)
{
    const char *text = test_spec(*state, VIB_PROBLEM, "\t:.1::*8.nl").text;
    assert_string_equal(test_spec(*state, VIB_PROBLEM, text).text, text);
    assert_string_equal(vib_path_from("./", " a.nl", *state), "./ a.nl");
}

static void shipped_studies_expand(void **state)
{
    const char *name;
    int count = 0;
    for (; (name = vib_shipped_name(count, *state)); count++) {
        vib_study study;
        assert_true(vib_study_read(&study, name, *state, NULL));
        assert_true(*study.manifest.description);
        assert_true(study.plugins.count > 0 ||
                    manifest_of(*state, vib_shipped_text(name), NULL).problems.count > 0);
    }
    assert_true(count >= 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(yaml_is_read_as_people_type_it),
                                       arena_test(lists_and_ranges_expand),
                                       arena_test(sweeps_say_what_varies),
                                       arena_test(vary_reaches_problems_and_replaces_values),
                                       arena_test(a_problem_entry_overrides_the_study),
                                       arena_test(mistakes_give_file_line_and_cause),
                                       arena_test(every_failed_allocation_is_reported),
                                       arena_test(a_path_with_a_leading_blank_keeps_one_meaning),
                                       arena_test(shipped_studies_expand)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
