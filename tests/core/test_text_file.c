#include "tests/support/testing.h"

#include "core/base/text_file.h"

#include <string.h>
#include <zlib.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

static const char *decoded(vib_arena *arena, const char *bytes, size_t length)
{
    vib_text text;
    vib_error error = {0};
    const char *path = test_file(arena, "sample.txt", bytes, length);
    return vib_read_text(&text, path, 64, arena, &error) ? text.bytes
                                                         : vib_format(arena, "%s", error.message);
}

static void encodings_and_line_ends_read_alike(void **state)
{
    const char *expected = "a\n\xc3\xa9\n";
    assert_string_equal(decoded(*state, BYTES("\xef\xbb\xbf\x61\r\n\xc3\xa9\r")), expected);
    assert_string_equal(decoded(*state, BYTES("\xff\xfe\x61\0\r\0\n\0\xe9\0\n\0")), expected);
    assert_string_equal(decoded(*state, BYTES("\xfe\xff\0\x61\0\n\0\xe9\0\n")), expected);
    assert_string_equal(decoded(*state, BYTES("a\0\n\0\xe9\0\n\0")), expected);
    assert_string_equal(decoded(*state, BYTES("\xff\xfe\0\0\x61\0\0\0")), "a");
    assert_string_equal(decoded(*state, BYTES("")), "");
}

static void what_is_not_text_is_named(void **state)
{
    const char long_file[65] = {0};
    assert_contains(decoded(*state, BYTES("\xff\xfe\x61\0\x62")), "cut short");
    assert_contains(decoded(*state, BYTES("ab\0cd")), "zero byte");
    assert_contains(decoded(*state, long_file, sizeof long_file), "sample.txt: larger than");
}

/* The limit is 64 bytes. A second member hides the size of the first. */
static void gzip_is_unpacked_up_to_the_limit(void **state)
{
    const char *path = test_file(*state, "packed", "", 0);
    const char *const outcomes[] = {"aaa", "once unpacked, or else", "bytes once unpacked"};
    for (int k = 0; k < 3; k++) {
        gzFile file = gzopen(path, "w");
        for (int i = 0; i < (k == 0 ? 64 : 65); i++) {
            gzputc(file, 'a');
        }
        if (k == 2) {
            gzflush(file, Z_FINISH);
            gzputc(file, 'b');
        }
        gzclose(file);
        vib_text packed;
        assert_true(vib_read_bytes(&packed, path, 64, *state, NULL));
        assert_contains(decoded(*state, packed.bytes, packed.length), outcomes[k]);
        assert_int_equal(strlen(decoded(*state, packed.bytes, packed.length)) == 64, k == 0);
    }
}

static void a_legacy_code_page_is_located(void **state)
{
    vib_text text = {.bytes = vib_format(*state, "\xc3\xa9\ncaf\xe9\n"), .length = 8};
    assert_int_equal(vib_first_line_not_utf8(text.bytes, text.length), 2);
    text.length = 6;
    assert_int_equal(vib_first_line_not_utf8(text.bytes, text.length), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(encodings_and_line_ends_read_alike),
        arena_test(what_is_not_text_is_named),
        arena_test(gzip_is_unpacked_up_to_the_limit),
        arena_test(a_legacy_code_page_is_located),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
