#include "harness/store/io/files.h"
#include "harness/store/rows/rows.h"
#include "tests/support/testing.h"

#include <math.h>
#include <string.h>

enum { ROWS = 3000, LONGEST_TEXT = 12 };

static const char *random_text(vib_rng *rng, vib_arena *arena)
{
    static const char *const pieces[] = {"a", "Z",  "7",  ",",  ";", "\"", "'", "=", "+",  "-", "@",
                                         " ", "\t", "\n", "\r", "#", "|",  "Ψ", "é", "\\", "."};
    const char *text = "";
    for (int i = vib_rng_below(rng, LONGEST_TEXT); i > 0; i--) {
        text = vib_format(arena, "%s%s", text,
                          pieces[vib_rng_below(rng, sizeof pieces / sizeof *pieces)]);
    }
    return text;
}

static double random_real(vib_rng *rng)
{
    static const double special[] = {0,   5e-324, 1.7976931348623157e308, INFINITY, -INFINITY,
                                     NAN, 1234};
    const int which = vib_rng_below(rng, 40);
    return which < 7 ? special[which] : ldexp(vib_rng_normal(rng), vib_rng_below(rng, 2000) - 1000);
}

static void any_cell_round_trips(void **state)
{
    const char *path = test_file(*state, "table.csv", "", 0);
    vib_output *output = vib_output_open(path, *state, NULL);
    vib_csv_writer writer = {.file = output->file};
    vib_rng *rng = vib_rng_create(1, "csv", 1, *state);
    vib_csv_put_row(&writer, (const char *[]){"text", "real", "count", "last", NULL});
    for (int i = 0; i < ROWS; i++) {
        vib_csv_put_text(&writer, random_text(rng, *state));
        vib_csv_put_real(&writer, random_real(rng));
        vib_csv_put_int(&writer, (int64_t)i << 30);
        vib_csv_put_text(&writer, random_text(rng, *state));
        vib_csv_end_row(&writer);
    }
    assert_true(vib_output_commit(output, NULL));

    vib_csv_reader *csv = vib_csv_open(path, NULL, *state, NULL);
    rng = vib_rng_create(1, "csv", 1, *state);
    for (int i = 0; i < ROWS; i++) {
        double real;
        int64_t count = -1;
        assert_int_equal(vib_csv_next(csv, NULL), VIB_READ_ROW);
        assert_string_equal(vib_csv_text(csv, 0), random_text(rng, *state));
        assert_true(vib_csv_real(csv, 1, &real, NULL) && vib_csv_count(csv, 2, &count, NULL));
        const double expected = random_real(rng);
        assert_true(real == expected || (isnan(real) && isnan(expected)));
        assert_int_equal(count, (int64_t)i << 30);
        assert_string_equal(vib_csv_text(csv, 3), random_text(rng, *state));
    }
    assert_int_equal(vib_csv_next(csv, NULL), VIB_READ_END);
}

static void text_never_becomes_a_formula(void **state)
{
    char text[100] = "";
    vib_csv_writer writer = {.file = fmemopen(text, sizeof text, "w")};
    (void)state;
    vib_csv_put_row(&writer, (const char *[]){"=A1", "+1", "-x", "@f", "'=", "it's", NULL});
    assert_int_equal(fclose(writer.file), 0);
    assert_string_equal(text, "\"'=A1\",\"'+1\",\"'-x\",\"'@f\",\"''=\",it's\n");
}

static void check_table(vib_arena *arena, const char *bytes, size_t length)
{
    vib_error error = {0};
    double value;
    vib_csv_reader *csv =
        vib_csv_open(test_file(arena, "t.csv", bytes, length), "name", arena, &error);
    assert_string_equal(error.message, "");
    assert_int_equal(vib_csv_next(csv, &error), VIB_READ_ROW);
    assert_string_equal(vib_csv_text(csv, vib_csv_column(csv, "name")), "a,b");
    assert_true(vib_csv_real(csv, vib_csv_column(csv, "t_avg"), &value, &error));
    assert_near(value, 1.5e-3, 0);
    assert_int_equal(vib_csv_next(csv, &error), VIB_READ_END);
}

static void reads_what_spreadsheets_save(void **state)
{
    static const char *const forms[] = {
        "\xef\xbb\xbfname,t_avg\r\n\"a,b\",0.0015\r\n", "name,t_avg\r\"a,b\",1.5E-03",
        "sep=;\nT Avg;NAME;;\n;;;\n1,50E-03;a,b;;\n\n;;;\n",
        "My results\n\nname\tt_avg\na,b\t0,0015\n", "\"name\", \"t_avg\"\n \"a,b\" , \"0,0015\"\n"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        check_table(*state, forms[i], strlen(forms[i]));
    }
    char wide[200] = "\xff\xfe";
    for (size_t i = 0; forms[3][i]; i++) {
        wide[2 + 2 * i] = forms[3][i];
    }
    check_table(*state, wide, 2 + 2 * strlen(forms[3]));
}

static void names_line_and_cause(void **state)
{
    static const char *const cases[][2] = {
        {"a,b\r\n1,2\r\n\r\n\"x\ny\",2\r\n1,0,5\r\n", "t.csv:6: 3 cells under a header of 2"},
        {"a,b\n1,two\n", "t.csv:2: b: 'two' is not a number"},
        {"a,b\n1,\"1,234\"\n", "t.csv:2: b: '1,234' may have a thousands separator"},
        {"a,b\n1,2\n\"open,2\n3,4\n", "t.csv:3: a quote (\") is never closed"},
        {"a,b\nx\"y,2\n", "t.csv:2: a quote (\") is out of place"},
        {"a,b\ncaf\xe9,2\n", "t.csv:2: not UTF-8"},
        {"a,B,b\n", "t.csv:1: the column 'b' is there twice"},
        {"a,c\n", "no header with a column 'b'"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        vib_error error = {0};
        double value;
        const char *path = test_file(*state, "t.csv", cases[i][0], strlen(cases[i][0]));
        vib_csv_reader *csv = vib_csv_open(path, "b", *state, &error);
        while (csv && vib_csv_next(csv, &error) == VIB_READ_ROW &&
               vib_csv_real(csv, 1, &value, &error)) {
        }
        assert_contains(error.message, cases[i][1]);
    }
}

static int count_rows(vib_arena *arena, const char *text, size_t length)
{
    vib_row_reader *reader = vib_rows_open(test_file(arena, "runs.csv", text, length), arena, NULL);
    vib_row row;
    vib_read read;
    int count = 0;
    while ((read = vib_rows_next(reader, &row, NULL)) == VIB_READ_ROW) {
        assert_int_equal(row.fingerprint, 42);
        assert_true(isnan(row.values.of[VIB_NF]));
        assert_string_equal(row.note, "Ψ, \"so\"");
        count++;
    }
    assert_int_equal(read, VIB_READ_END);
    return count;
}

static void a_line_torn_at_any_byte_is_no_row(void **state)
{
    char text[1000] = "";
    vib_csv_writer writer = {.file = fmemopen(text, sizeof text, "w")};
    vib_row row = {"p:a=1,b=2", "a", 1, 1, .unknowns = 3, .fingerprint = 42};
    vib_row_unmeasured(&row, VIB_CRASHED, "Ψ, \"so\"");
    vib_rows_put_header(&writer);
    vib_rows_put(&writer, &row);
    const size_t first_end = (size_t)ftell(writer.file);
    vib_rows_put(&writer, &row);
    assert_int_equal(fclose(writer.file), 0);
    for (size_t length = first_end; length <= strlen(text); length++) {
        assert_int_equal(count_rows(*state, text, length), length < strlen(text) - 1 ? 1 : 2);
    }
}

static void an_uncommitted_file_leaves_the_old_one(void **state)
{
    const char *path = test_file(*state, "kept.csv", "old\n", 4);
    vib_arena *brief = vib_arena_create();
    (void)fputs("new\n", vib_output_open(path, brief, NULL)->file);
    vib_arena_destroy(brief);
    assert_string_equal(vib_csv_column_name(vib_csv_open(path, NULL, *state, NULL), 0), "old");
    assert_false(vib_path_exists(vib_format(*state, "%s.tmp", path)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(any_cell_round_trips),
                                       arena_test(text_never_becomes_a_formula),
                                       arena_test(reads_what_spreadsheets_save),
                                       arena_test(names_line_and_cause),
                                       arena_test(a_line_torn_at_any_byte_is_no_row),
                                       arena_test(an_uncommitted_file_leaves_the_old_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
