#include "tests/support/testing.h"
#include "core/model/instance.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int arena_setup(void **state)
{
    vib_use_one_thread();
    *state = vib_arena_create();
    return *state ? 0 : -1;
}

int arena_teardown(void **state)
{
    vib_arena_destroy(*state);
    return 0;
}

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!strstr(text, part)) {
        print_error("\"%s\" lacks \"%s\"\n", text, part);
        _fail(file, line);
    }
}

static vib_spec spec_with(vib_arena *arena, const vib_plugin *plugin, vib_kind kind,
                          const char *text)
{
    vib_error error = {0};
    vib_spec spec = {0};
    vib_registry *registry = vib_registry_create(arena, &error);
    if (!registry || (plugin && !vib_registry_add(registry, plugin, NULL, &error)) ||
        !vib_spec_parse(&spec, registry, kind, text, arena, &error)) {
        fail_msg("%s", error.message);
    }
    return spec;
}

static vib_instance *instance_from(vib_arena *arena, vib_spec spec, int start_number)
{
    vib_error error = {0};
    vib_instance *instance =
        vib_instance_create_presolved(&spec, 1, start_number, false, arena, &error);
    if (!instance) {
        fail_msg("%s", error.message);
    }
    return instance;
}

vib_spec test_spec(vib_arena *arena, vib_kind kind, const char *text)
{
    return spec_with(arena, NULL, kind, text);
}

vib_instance *test_instance(vib_arena *arena, const char *problem, int start_number)
{
    return instance_from(arena, test_spec(arena, VIB_PROBLEM, problem), start_number);
}

vib_instance *test_instance_of(vib_arena *arena, const vib_problem_type *type, int start_number)
{
    const vib_problem_type *const problems[] = {type, NULL};
    const vib_plugin plugin = {.version = VIB_PLUGIN_VERSION, .problems = problems};
    return instance_from(arena, spec_with(arena, &plugin, VIB_PROBLEM, type->info.name),
                         start_number);
}

vib_result test_solve(vib_arena *arena, const vib_instance *instance, const char *algorithm,
                      double *w)
{
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    const vib_options options = vib_default_options();
    return vib_solve(instance, &spec, &options, w);
}

static void remove_path(void *path)
{
    (void)remove(path);
}

const char *test_file(vib_arena *arena, const char *name, const void *bytes, size_t length)
{
    char *folder = vib_format(arena, "%s/vibench-test-XXXXXX", P_tmpdir);
    assert_non_null(mkdtemp(folder));
    char *path = vib_format(arena, "%s/%s", folder, name);
    assert_true(vib_defer(arena, remove_path, folder) && vib_defer(arena, remove_path, path));
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *test_case_path(vib_arena *arena, const char *name)
{
    return vib_format(arena, "%s/tests/data/%s", getenv("VIBENCH_SOURCE"), name);
}

const char *test_data_path(vib_arena *arena, const char *name)
{
    const char *folder = getenv("VIBENCH_DATA");
    if (!folder || !*folder) {
        print_message("skipped: VIBENCH_DATA names no folder of outside test data\n");
        exit(TEST_SKIPPED);
    }
    return vib_format(arena, "%s/%s", folder, name);
}
