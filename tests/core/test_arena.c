#include "tests/support/testing.h"

#include "core/base/arena_limits.h"
#include "core/base/machine.h"

static void growth_keeps_contents_and_zeroes_the_rest(void **state)
{
    int *numbers = vib_alloc_ints(*state, 2);
    numbers[1] = 7;
    numbers = vib_resize(*state, numbers, 5000, sizeof *numbers);
    assert_int_equal(numbers[1], 7);
    assert_int_equal(numbers[4999], 0);
    assert_false(vib_arena_failed(*state));
}

static void more_than_the_machine_has_is_refused(void **state)
{
    assert_null(vib_alloc(*state, (int64_t)vib_memory_bytes() + 1, 1));
    assert_null(vib_alloc_reals(*state, INT64_MAX));
    assert_null(vib_alloc_reals(*state, -1));
    assert_true(vib_arena_failed(*state));
}

static void a_failed_resize_loses_nothing(void **state)
{
    char *text = vib_format(*state, "%s %d", "kept", 3);
    vib_arena_fail_after(*state, 0);
    assert_null(vib_resize(*state, text, 100, 1));
    assert_string_equal(text, "kept 3");
}

static void appending_keeps_the_array_where_memory_runs_out(void **state)
{
    int *squares = NULL;
    int count = 0;
    vib_arena_fail_after(*state, 3);
    for (int square = 0; VIB_APPEND(*state, squares, count, square);) {
        square = count * count;
    }
    assert_true(count > 3 && vib_arena_failed(*state));
    for (int i = 0; i < count; i++) {
        assert_int_equal(squares[i], i * i);
    }
}

static void double_it(void *number)
{
    *(int *)number *= 2;
}

static void add_one(void *number)
{
    *(int *)number += 1;
}

static void deferred_calls_run_last_first_and_never_get_lost(void **state)
{
    (void)state;
    int number = 0;
    vib_arena *arena = vib_arena_create();
    assert_true(vib_defer(arena, double_it, &number) && vib_defer(arena, add_one, &number));
    vib_arena_fail_after(arena, 0);
    assert_false(vib_defer(arena, add_one, &number));
    assert_int_equal(number, 1);
    vib_arena_destroy(arena);
    assert_int_equal(number, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(growth_keeps_contents_and_zeroes_the_rest),
        arena_test(more_than_the_machine_has_is_refused),
        arena_test(a_failed_resize_loses_nothing),
        arena_test(appending_keeps_the_array_where_memory_runs_out),
        arena_test(deferred_calls_run_last_first_and_never_get_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
