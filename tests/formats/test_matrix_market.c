/* Matrix Market files, plain tables, and the problem `lcp`. */
#include "tests/formats/formats.h"

#include "problems/formats/matrix_file.h"

#include <locale.h>

#define BANNER "%%MatrixMarket matrix "

static bool parse(vib_arena *arena, const char *text, size_t length, vib_file_matrix *matrix,
                  vib_error *error)
{
    vib_text copy = {vib_format(arena, "%.*s", (int)length, text), length};
    return vib_matrix_parse(matrix, &copy, arena, error);
}

static void every_layout_gives_its_matrix(void **state)
{
    static const struct {
        const char *text;
        double by_rows[4];
    } cases[] = {
        {BANNER "coordinate real general\n%\n2 2 3\n1 2 2.5E0\n2 1 -3\n1 1 1.e0\n", {1, 2.5, -3}},
        {BANNER "array real general\n% by columns\n2 2\n1\n2\n3\n4\n", {1, 3, 2, 4}},
        {BANNER "coordinate integer symmetric\n2 2 2\n2 1 5\n2 2 1\n", {0, 5, 5, 1}},
        {BANNER "coordinate real symmetric\n2 2 1\n1 2 5\n", {0, 5, 5, 0}},
        {BANNER "array real symmetric\n2 2\n1\n2\n3\n", {1, 2, 2, 3}},
        {BANNER "coordinate real skew-symmetric\n2 2 1\n2 1 5\n", {0, -5, 5, 0}},
        {BANNER "array real skew-symmetric\n2 2\n7\n", {0, -7, 7, 0}},
        {BANNER "coordinate real hermitian\n2 2 1\n2 1 5\n", {0, 5, 5, 0}},
        {BANNER "coordinate pattern general\n2 2 1\n1 2\n", {0, 1, 0, 0}},
        {BANNER "coordinate real general\n2 2 2\n1 1 1\n1 1 2\n", {3, 0, 0, 0}},
        {BANNER "coordinate real general\n2 2 0", {0}},
        {BANNER "array real skew-symmetric\n2 2\n0\n% below\n7\n-0", {0, -7, 7, 0}},
        {BANNER "coordinate real skew-symmetric\n2 2 2\n1 1 0\n2 1 5\n", {0, -5, 5, 0}},
        {"%%MatrixMarket mtx array real general\n2 1\n1.5D+01\n2d-1\n", {15, 0, 0.2}},
        {"%%MatrixMarket vector array real general\n2\n1\n2\n", {1, 0, 2}},
        {"%%MatrixMarket vector array real general\n2 1\n1\n2\n", {1, 0, 2}},
        {"%%MatrixMarket vector coordinate real general\n2 1\n2 5\n", {0, 0, 5}},
        {"# savetxt\n1.0e+00 2.0e+00\n3.0e+00 4.0e+00\n", {1, 2, 3, 4}},
        {"%% MATLAB\n   1.0e+00\t  2D0\n\n   3  -Inf", {1, 2, 3, -INFINITY}},
        {"1,2\n3, 4\n", {1, 2, 3, 4}},
        {"1\t2\t\n3\t4\t\n\t\t\n", {1, 2, 3, 4}},
        {"My matrix;;\n\"a\";\"b\";\n\"1\";\"2\";\n3;4;\n;;\n", {1, 2, 3, 4}},
        {",0,1\n0,1,2\n1,3,4\n", {1, 2, 3, 4}},
        {"\"\",\"V1\",\"V2\"\n\"a\",1,2\n\"b\",3,4\n", {1, 2, 3, 4}},
        {"\n%%matrixmarket MATRIX Array Real General \n\n 2\t2 \n1\n\n2\n3\n4\n\n", {1, 3, 2, 4}},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        vib_file_matrix matrix;
        vib_error error;
        assert_true(parse(*state, cases[k].text, strlen(cases[k].text), &matrix, &error));
        double by_rows[4] = {0};
        for (int e = 0; e < matrix.entries.count; e++) {
            by_rows[2 * matrix.entries.row[e] + matrix.entries.col[e]] += matrix.entries.value[e];
        }
        assert_all_near(4, by_rows, cases[k].by_rows, 0);
    }
}

static void faults_are_named_with_their_line(void **state)
{
    static const char *const cases[][2] = {
        {"%%MatrixMarkt matrix array real general\n1 1\n1\n", "line 1: not a Matrix Market file"},
        {"2 2\n1\n2\n3\n4\n", "line 2: this row has 1 number, and the first has 2"},
        {"1,,2\n", "column 2 is empty"},
        {"1,5;2\n", "decimal comma"},
        {"1,5\t2\n", "decimal comma"},
        {"nan\n1\n", "'nan' is not a number"},
        {"#DIV/0!,1\n1,2\n", "'#DIV/0!' is not a number"},
        {"NA\n1\n", "'NA' is not a number"},
        {"x\nn/a\n1\n", "'n/a' is not a number"},
        {"１．５\n1\n", "'１．５' is not a number"},
        {"1\n#N/A\n", "'#N/A' is not a number"},
        {"50%\n", "'50%' is not a number"},
        {"−4\n1\n", "'−4' is not a number"},
        {"% mine\n" BANNER "coordinate real general\n2 2 2\n1 1 1\n2 2 1\n", "must start with"},
        {"1d\n", "'1d' is not a number"},
        {"a,b\n", "found no numbers"},
        {"# type: sparse matrix\n1 1 1\n2 2 1\n3 3 1\n", "save full(M)"},
        {BANNER "array real skew-symmetric\n2 2\n1\n2\n0\n", "no diagonal"},
        {BANNER "coordinate complex general\n1 1 1\n1 1 1 0\n", "'complex' is not supported"},
        {BANNER "array pattern general\n1 1\n", "'pattern' is not supported"},
        {BANNER "array real upper\n1 1\n1\n", "'upper' is not supported"},
        {BANNER "array real symmetric\n2 1\n1\n2\n", "cannot be 2 by 1"},
        {BANNER "array real general\n0 1\n", "line 2: 0 is outside"},
        {BANNER "array real general\n2000000000 2000000000\n1\n", "truncated"},
        {BANNER "array real general\n2 1\n1 2\n", "line 3: expected one value"},
        {BANNER "array real general\n1 1\n1,5\n", "decimal comma"},
        {BANNER "array real general\n1 1\nNaN\n", "'NaN' is not a number"},
        {BANNER "array real general\n1 1\n1\n2\n", "line 4: more than the 1 entries"},
        {BANNER "coordinate real general\n2 2 1\n0 1 1\n", "row '0' is not a whole number from 1"},
        {BANNER "coordinate real general\n2 2 1\n1 3 1\n", "column '3'"},
        {BANNER "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "entries in both"},
        {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "no diagonal"},
    };
    for (size_t k = 0; k < LENGTH(cases); k++) {
        vib_file_matrix matrix;
        vib_error error;
        assert_false(parse(*state, cases[k][0], strlen(cases[k][0]), &matrix, &error));
        assert_contains(error.message, cases[k][1]);
    }
}

static void every_truncation_is_noticed(void **state)
{
    static const char text[] = BANNER "coordinate real general\n2 2 2\n1 1 12.5\n2 2 125\n";
    vib_file_matrix matrix;
    for (size_t length = 0; length <= strlen(text); length++) {
        const bool read = parse(*state, text, length, &matrix, NULL);
        assert_int_equal(read, length > strlen(text) - strlen("125\n"));
        assert_true(!read || matrix.may_be_cut == (length < strlen(text)));
    }
}

/* ",NAME=FILE" for a file with these sizes and values. */
static const char *array(vib_arena *arena, const char *name, const char *lines)
{
    const char *text = vib_format(arena, "%sarray real general\n%s\n", BANNER, lines);
    return vib_format(arena, ",%s=%s", name, text_file(arena, "données 1.mtx", text));
}

static const char *lcp(vib_arena *arena, const char *matrix, const char *q, const char *more)
{
    return vib_format(arena, "lcp:%s%s%s", array(arena, "M", matrix) + 1, array(arena, "q", q),
                      more);
}

static void an_lcp_is_solved_over_its_box(void **state)
{
    const char *matrix = "2 2\n2\n0\n1\n1"; /* F = (2x + y − 4, y + 1) */
    assert_solution(*state, lcp(*state, matrix, "2 1\n-4\n1", ""), 2, (double[]){2, 0}, 1e-5);
    assert_solution(*state,
                    lcp(*state, matrix, "1 2\n-4\n1", array(*state, "lower", "2 1\n0\n-Inf")), 2,
                    (double[]){2.5, -1}, 1e-5);
    assert_solution(*state,
                    lcp(*state, matrix, "2 1\n-4\n1", array(*state, "upper", "2 1\n1\ninf")), 2,
                    (double[]){1, 0}, 1e-5);
}

static void an_lcp_that_does_not_add_up_is_refused(void **state)
{
    assert_refused(*state, lcp(*state, "2 1\n1\n1", "2 1\n1\n1", ""), "M is not square");
    assert_refused(*state, lcp(*state, "1 1\n1", "2 1\n1\n1", ""), "M is 1 by 1, but q is 2 by 1");
    assert_refused(*state, lcp(*state, "1 1\ninf", "1 1\n1", ""), "not finite");
    assert_refused(*state, lcp(*state, "1 1\n1", "1 1\ninf", ""), "not finite");
    assert_refused(*state, lcp(*state, "1 1\n1", "1 1\n1", array(*state, "upper", "1 1\n-1")),
                   "empty box");
    assert_refused(*state, lcp(*state, "1 1\n1", "1 1\n1", array(*state, "lower", "1 2\n0\n0")),
                   "sizes disagree");
    const char *huge =
        text_file(*state, "M.mtx", BANNER "coordinate real general\n2000000000 2000000000 0\n");
    assert_refused(*state, vib_format(*state, "lcp:M=%s,q=%s", huge, huge), "too large");
}

int main(void)
{
    setlocale(LC_ALL, ""); /* for test_locale.sh */
    const struct CMUnitTest tests[] = {
        arena_test(every_layout_gives_its_matrix),
        arena_test(faults_are_named_with_their_line),
        arena_test(every_truncation_is_noticed),
        arena_test(an_lcp_is_solved_over_its_box),
        arena_test(an_lcp_that_does_not_add_up_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
