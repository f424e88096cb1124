/* .nl files as people save them, and files that are unsupported, truncated or damaged. */
#include "tests/formats/formats.h"

#include <locale.h>
#include <stdio.h>

static const double sides_solution[] = {2, -1, 1, 4, 3};

static void what_is_not_understood_is_named(void **state)
{
    static const char *const cases[][4] = {
        {"program.nl", "0 0 0 0 0\n8 3", "1 0 0 0 1\n8 3", "integer variables"},
        {"program.nl", "3 4 1 1 1", "3 4 2 1 1", "2 objectives"},
        {"program.nl", "3 4 1 1 1", "3 4 1 1 1 1", "logical constraints"},
        {"program.nl", "V3 2 0", "F0 1 -1 erf\nV3 2 0", "imported function 'erf'"},
        {"program.nl", "V3 2 0", "S0 1 sosno\n0 1\nV3 2 0", "special ordered sets"},
        {"program.nl", "o3\n", "o55\n", "operator o55 is not supported"},
        {"program.nl", "o43", "o74", "operator o74 is not supported"},
        {"program.nl", "0 0.01 10", "0 11 10", "empty box: variable 2"},
        {"program.nl", "0 1 5", "0 5 1", "empty range: constraint 2"},
        {"sides.nl", "5 2 3", "5 2 1", "variable 1 complements two"},
        {"program.nl", "1 100", "5 1 1", "an objective with complementarity"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        assert_refused(*state, edited_fixture(*state, cases[k][0], cases[k][1], cases[k][2]),
                       cases[k][3]);
    }
}

static void damage_is_named(void **state)
{
    static const char *const cases[][3] = {
        {"g3", "param n;", "not an .nl file"},
        {"3 4 1 1 1", "2000000000 4 1 1 1", "too short for the sizes"},
        {"3 4 1 1 1", "3 5 1 1 1", "expected a kind of bound"},
        {"2 0.5", "2 0,5", "decimal comma"},
        {"2 0.5", "2 0.5 1", "unexpected '1'"},
        {"2 0.5", "2", "too few fields"},
        {"2 0.5", "2 nan", "'nan' is not a number"},
        {"2 0.5", "2 1e999", "only a bound may be infinite"},
        {"2 0.5", "3 0.5", "an index is 3"},
        {"1 100", "1100", "expected a kind of bound"},
        {"v3\n", "v4\n", "line 18: a variable's number is 4"},
        {"1 1\nn0\n", "1 1\nv3\n", "v3 is used before it is defined"},
        {"C3", "C2", "given twice"},
        {"J2 2\n0 -1", "J2 2\n2 -1", "lists a variable twice"},
        {"J3 1\n1 1", "J3 1\n0 1", "k and J segments disagree"},
        {"n2\nv2\nn2", "n2\nv1\nn2", "uses v1, which its J or G segment does not list"},
        {"n2\nv2\nn2", "n2\nv2\nn0", "undefined coefficient"},
        {"J3 1\n1 1\n", "", "it has 7 Jacobian entries, and its header says 8"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        assert_refused(*state, edited_fixture(*state, "program.nl", cases[k][0], cases[k][1]),
                       cases[k][2]);
    }
}

static const char *nested(vib_arena *arena, int depth)
{
    char *negations = vib_alloc(arena, depth + 1, strlen("o16\n"));
    for (char *end = negations; depth > 0; depth--) {
        end = stpcpy(end, "o16\n");
    }
    return edited_fixture(arena, "sides.nl", "v0\nn3", vib_format(arena, "%sv0\nn3", negations));
}

static void nesting_has_a_limit(void **state)
{
    assert_solution(*state, nested(*state, 4990), 5, sides_solution, 1e-5);
    assert_refused(*state, nested(*state, 1000000), "nested more than 5000 deep");
}

static void harmless_differences_change_nothing(void **state)
{
    static const char *const cases[][2] = {
        {"g3", "\xef\xbb\xbfG3"},
        {"\nr\n", "\r\n\r\n  r \t# ranges\r\n"},
        {"4 7", "4\t7.000000000000000000000000000000000000000000000000000000000000000000000000000"
                "00000000000000000000E+0"},
        {"1 0 3 1 1 0\n0 0\n1 0 0", "0 0\n0 0\n0 0 0"}, /* a header that calls it all linear */
        {"2 -1", "0 -1 Infinity"},
        {"\nr\n", "\nS4 1 scaling_factor\n0 0.5\nd1\n0 1\nr\n"},
        {"J2 2\n0 1\n1 1", "J2 2\n1 1\n0 1"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        assert_solution(*state, edited_fixture(*state, "sides.nl", cases[k][0], cases[k][1]), 5,
                        sides_solution, 1e-5);
    }
    const char *text = file_bytes(*state, fixture_path(*state, "sides.nl")).bytes;
    assert_solution(*state, text_file(*state, "mon modèle.NL", text), 5, sides_solution, 1e-5);
}

static void put(FILE *stream, const void *field, size_t size, bool big_endian)
{
    const bool reverse = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    for (size_t k = 0; k < size; k++) {
        fputc(((const char *)field)[reverse ? size - 1 - k : k], stream);
    }
}

/* x² − 9 ⊥ x ≥ 1, with x⁰ = 2 and a suffix, in binary. */
static vib_text binary_model(vib_arena *arena, bool big_endian)
{
    /* '%' takes an int from `numbers`, '$' a double and '~' a short. */
    static const char layout[] = "S%%%tag%%C%o%o%v%s~l%x%%$r5%%b2$k%J%%%$";
    static const int numbers[] = {0, 1, 3, 0, 7, 0, 0, 5, 0, 2, -9,
                                  1, 0, 2, 1, 1, 1, 0, 0, 1, 0, 0};
    enum { ROOM = 300 };
    vib_text text = {.bytes = vib_alloc(arena, ROOM, 1)};
    FILE *stream = fmemopen(text.bytes, ROOM, "wb");
    fprintf(stream, "b3 1 1 0\n1 1 0\n1 0 0 1\n0 0\n1 0 0\n0 0 %d 1\n0 0\n1 0\n0 0\n0 0 0 0 0\n",
            big_endian ? 2 : 1);
    const int *next = numbers;
    for (const char *c = layout; *c; c++) {
        if (*c == '%') {
            put(stream, next++, sizeof(int), big_endian);
        } else if (*c == '$') {
            put(stream, &(double){*next++}, sizeof(double), big_endian);
        } else if (*c == '~') {
            put(stream, &(short){(short)*next++}, sizeof(short), big_endian);
        } else {
            fputc(*c, stream);
        }
    }
    text.length = (size_t)ftell(stream);
    fclose(stream);
    return text;
}

static void binary_is_read_in_either_byte_order(void **state)
{
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        const vib_text text = binary_model(*state, big_endian);
        const char *path = test_file(*state, "binary.nl", text.bytes, text.length);
        assert_near(test_instance(*state, path, 1)->start[0], 2, 0);
        assert_solution(*state, path, 1, (double[]){3}, 1e-5);
    }
}

static void every_truncation_is_noticed(void **state)
{
    const vib_text texts[] = {file_bytes(*state, fixture_path(*state, "program.nl")),
                              file_bytes(*state, fixture_path(*state, "sides.nl")),
                              binary_model(*state, false)};
    for (size_t k = 0; k < LENGTH(texts); k++) {
        assert_truncations_noticed(texts[k], 1);
    }
}

/* Whatever one changed byte makes of the model, it is refused or can be evaluated safely. */
static void no_changed_byte_is_fatal(void **state)
{
    const vib_text texts[] = {file_bytes(*state, fixture_path(*state, "program.nl")),
                              binary_model(*state, false)};
    vib_rng *rng = vib_rng_create(1, "damage", 1, *state);
    int refused = 0;
    enum { TRIALS = 1000 };
    for (int trial = 0; trial < TRIALS; trial++) {
        const vib_text *text = &texts[trial % 2];
        char *place = text->bytes + vib_rng_below(rng, (int)text->length);
        const char kept = *place;
        *place = "0123456789-.\n onv\0\1\2\xff"[vib_rng_below(rng, 21)];
        vib_arena *arena = vib_arena_create();
        vib_error error;
        const vib_instance *instance =
            try_instance(arena, test_file(arena, "m.nl", text->bytes, text->length), &error);
        if (instance) {
            const vib_spec method = test_spec(arena, VIB_ALGORITHM, "fb-newton");
            const vib_options options = {.tol = 1e-10, .max_iter = 3, .time_limit = INFINITY};
            assert_int_not_equal(vib_solve(instance, &method, &options, NULL).status, VIB_ERROR);
        }
        refused += !instance;
        *place = kept;
        vib_arena_destroy(arena);
    }
    assert_in_range(refused, TRIALS / 4, TRIALS - 1);
}

int main(void)
{
    setlocale(LC_ALL, ""); /* for test_locale.sh */
    const struct CMUnitTest tests[] = {
        arena_test(what_is_not_understood_is_named),
        arena_test(damage_is_named),
        arena_test(nesting_has_a_limit),
        arena_test(harmless_differences_change_nothing),
        arena_test(binary_is_read_in_either_byte_order),
        arena_test(every_truncation_is_noticed),
        arena_test(no_changed_byte_is_fatal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
