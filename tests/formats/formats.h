/* What the tests of model files share. */
#ifndef VIB_TESTS_FORMATS_H
#define VIB_TESTS_FORMATS_H

#include "core/base/text_file.h"
#include "core/model/instance.h"
#include "problems/formats/nl/original.h"
#include "tests/support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* Start 1 of a spec, or NULL with the cause. */
static inline vib_instance *try_instance(vib_arena *arena, const char *spec_text, vib_error *error)
{
    vib_registry *registry = vib_registry_create(arena, error);
    vib_spec spec;
    return registry && vib_spec_parse(&spec, registry, VIB_PROBLEM, spec_text, arena, error)
               ? vib_instance_create_presolved(&spec, 1, 1, false, arena, error)
               : NULL;
}

static inline void assert_refused(vib_arena *arena, const char *spec_text, const char *cause)
{
    vib_error error = {0};
    if (try_instance(arena, spec_text, &error)) {
        fail_msg("accepted, but should be refused with \"%s\"", cause);
    }
    assert_contains(error.message, cause);
    assert_null(strchr(error.message, '\n'));
}

/* Cuts an .nl file at every `step`th length. Only a cut in the last line may pass: with a warning,
 * unless no number is left open. */
static inline void assert_truncations_noticed(vib_text text, size_t step)
{
    for (size_t length = 0; length < text.length; length += step) {
        vib_arena *arena = vib_arena_create();
        vib_error error = {0};
        const vib_instance *instance =
            try_instance(arena, test_file(arena, "cut.nl", text.bytes, length), &error);
        if (instance) {
            assert_ptr_equal(strchr(text.bytes + length, '\n'), text.bytes + text.length - 1);
            assert_true(instance->model->warning || strchr(" \t#\n", text.bytes[length]) ||
                        strchr(memrchr(text.bytes, '\n', length), '#'));
        } else {
            assert_contains(error.message, "truncated");
        }
        vib_arena_destroy(arena);
    }
}

static inline const char *fixture_path(vib_arena *arena, const char *name)
{
    return vib_format(arena, "%s/tests/formats/models/%s", getenv("VIBENCH_SOURCE"), name);
}

static inline vib_text file_bytes(vib_arena *arena, const char *path)
{
    vib_text text = {0};
    vib_error error = {0};
    if (!vib_read_bytes(&text, path, 1 << 24, arena, &error)) {
        fail_msg("%s", error.message);
    }
    return text;
}

static inline const char *text_file(vib_arena *arena, const char *name, const char *text)
{
    return test_file(arena, name, text, strlen(text));
}

static inline vib_instance *fixture(vib_arena *arena, const char *name, int start_number)
{
    return test_instance(arena, fixture_path(arena, name), start_number);
}

/* Lines end in '|'. */
static inline vib_instance *from_lines(vib_arena *arena, char *text)
{
    for (char *bar; (bar = strchr(text, '|')) != NULL;) {
        *bar = '\n';
    }
    return test_instance(arena, text_file(arena, "f.nl", text), 1);
}

/* A copy of a fixture with the first `old` replaced. */
static inline const char *edited_fixture(vib_arena *arena, const char *name, const char *old,
                                         const char *replacement)
{
    const char *text = file_bytes(arena, fixture_path(arena, name)).bytes;
    assert_contains(text, old);
    const size_t at = (size_t)(strstr(text, old) - text);
    return text_file(
        arena, name,
        vib_format(arena, "%.*s%s%s", (int)at, text, replacement, text + at + strlen(old)));
}

static inline void assert_all_near(int n, const double *actual, const double *expected,
                                   double tolerance)
{
    for (int i = 0; i < n; i++) {
        if (actual[i] != expected[i]) { /* infinities are equal, but not near */
            assert_near(actual[i], expected[i], tolerance);
        }
    }
}

/* The variables of the file at w. */
static inline double *file_variables(vib_arena *arena, const vib_instance *instance, double *w)
{
    const vib_original *original = instance->model->original;
    double *x = original ? vib_alloc_reals(arena, original->n) : w;
    if (original) {
        vib_original_variables(instance, w, x);
    }
    return x;
}

/* Solves with fb-newton, checks the first `count` entries of x and returns the objective. */
static inline double assert_solution(vib_arena *arena, const char *spec_text, int count,
                                     const double *expected, double tolerance)
{
    const vib_instance *instance = test_instance(arena, spec_text, 1);
    double *w = vib_alloc_reals(arena, instance->problem.size);
    const vib_result result = test_solve(arena, instance, "fb-newton", w);
    assert_string_equal(vib_status_name(result.status), "solved");
    assert_all_near(count, file_variables(arena, instance, w), expected, tolerance);
    return result.objective;
}

#endif
