/* cmocka, and the helpers that every area's tests share. */
#ifndef VIB_TESTS_TESTING_H
#define VIB_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <vibench/vibench.h>

enum { TEST_SKIPPED = 77 };

/* A test whose *state is a fresh arena. */
#define arena_test(test) cmocka_unit_test_setup_teardown(test, arena_setup, arena_teardown)
int arena_setup(void **state);
int arena_teardown(void **state);

/* |actual − expected| ≤ tolerance; NaN fails. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *file, int line);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* These use the built-ins and seed 1, and fail the test on an error. */
vib_spec test_spec(vib_arena *arena, vib_kind kind, const char *text);
vib_instance *test_instance(vib_arena *arena, const char *problem, int start_number);

/* The same for a problem that the test defines. */
vib_instance *test_instance_of(vib_arena *arena, const vib_problem_type *type, int start_number);

/* A run with the default options; `w` may be NULL. */
vib_result test_solve(vib_arena *arena, const vib_instance *instance, const char *algorithm,
                      double *w);

/* Writes a file that goes when the arena does, and returns its path, which ends in `name`. */
const char *test_file(vib_arena *arena, const char *name, const void *bytes, size_t length);

/* The path of a file under tests/data. */
const char *test_case_path(vib_arena *arena, const char *name);

/* The path of an outside test file under $VIBENCH_DATA. Without that, exits as skipped, so tests
 * that call it get a program of their own. */
const char *test_data_path(vib_arena *arena, const char *name);

#endif
