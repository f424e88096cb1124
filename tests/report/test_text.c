/* Escaping, names of files, and numbers as readers see them. */
#include "harness/report/write/escape.h"
#include "harness/report/write/table.h"
#include "tests/support/testing.h"

#include <math.h>

static void check_written(void (*put)(FILE *, const char *), const char *text, const char *expected)
{
    char written[256] = "";
    FILE *out = fmemopen(written, sizeof written, "w");
    put(out, text);
    fclose(out);
    assert_string_equal(written, expected);
}

static void special_characters_stay_text(void **state)
{
    check_written(vib_put_html, "<a b='c'>&\"", "&lt;a b=&#39;c&#39;&gt;&amp;&quot;");
    assert_string_equal(vib_escaped("a|b_*`[<&", VIB_MARKUP_MARKDOWN, *state),
                        "a\\|b\\_\\*\\`\\[&lt;&amp;");
    check_written(vib_put_gnuplot, "`id`@x\"\\\n", "\"\\140id\\140\\100x\\\"\\\\ \"");
    assert_string_equal(vib_escaped("a_b 5% \\x", VIB_MARKUP_LATEX, *state),
                        "a{\\_}b 5{\\%} {\\textbackslash}x");
    assert_string_equal(vib_escaped("[--é", VIB_MARKUP_LATEX, *state), "{[}-{}-é");
    assert_string_equal(vib_escaped("‖∇Ψ³°", VIB_MARKUP_LATEX, *state),
                        "\\ensuremath{\\|}\\ensuremath{\\nabla}\\ensuremath{\\Psi}"
                        "{\\ensuremath{^3}}{\\textdegree}");
    assert_string_equal(vib_escaped("水", VIB_MARKUP_LATEX, *state), "{[U+6C34]}");
}

static void labels_become_one_line_of_utf8(void **state)
{
    assert_string_equal(vib_printable("a\nb\033[2Jé", *state), "a b [2Jé");
    assert_string_equal(vib_printable("caf\xe9 \xed\xa0\x80\xf0", *state), "caf� ����");
    char note[] = "é\n\xff, cut in \xe2\x80";
    vib_clean_text(note, sizeof note);
    assert_string_equal(note, "é ?, cut in ");
    assert_string_equal(vib_shortened("αβγδεζηθικ", 6, *state), "αβ…θικ");
    assert_string_equal(vib_shortened("αβγ", 3, *state), "αβγ");
    assert_int_equal(vib_text_width("‖∇Ψ‖"), 4);
}

static void file_names_stay_in_their_folder(void **state)
{
    assert_string_equal(vib_slug("Table 4.1", *state), "table-4.1");
    assert_string_equal(vib_slug("norm-sum:m=5,d=50", *state), "norm-sum-m5-d50");
    assert_string_equal(vib_slug("../-rf `x`/é", *state), "rf-x");
}

#define assert_reads(value, notation, expected)                                                    \
    assert_string_equal(vib_number_phrase(value, notation, *state), expected)

static void rounding_hides_nothing(void **state)
{
    assert_reads(0.99999, VIB_AS_PERCENT, "99.9");
    assert_reads(0.00001, VIB_AS_PERCENT, "0.1");
    assert_reads(1, VIB_AS_PERCENT, "100.0");
    assert_reads(0.00059, VIB_AS_SIGNIFICANT, "5.90e-04");
    assert_reads(0.99996, VIB_AS_SIGNIFICANT, "1.00");
    assert_reads(1234.5678, VIB_AS_SIGNIFICANT, "1235");
    assert_reads(1e300, VIB_AS_TENTHS, "1.00e+300");
    assert_reads(6.714e-19, VIB_AS_SCIENTIFIC, "6.71e-19");
    assert_reads(138, VIB_AS_TENTHS, "138");
    assert_reads(138 - 3e-14, VIB_AS_TENTHS, "138");
    assert_reads(138.04, VIB_AS_TENTHS, "138.0");
    assert_reads(2e-7, VIB_AS_PROBABILITY, "2.0e-07");
    assert_reads(NAN, VIB_AS_COUNT, "–");
}

static vib_lead always_clear(const void *context, int first, int second)
{
    (void)context;
    return first == second ? VIB_NO_RIVAL : VIB_CLEAR_LEAD;
}

static void the_best_is_chosen_among_contenders(void **state)
{
    vib_table table = {.arena = *state};
    const double values[] = {1, 5.01, NAN, 5.04, 5.2};
    for (int i = 0; i < 5; i++) {
        vib_table_number(&table, NULL, "cost", VIB_AS_TENTHS, values[i])->contends = i > 0;
        vib_table_end_row(&table);
    }
    vib_table_mark_best(&table, 0, 5, 1, (vib_contest){always_clear, NULL, VIB_LOWEST});
    for (int i = 0; i < 5; i++) {
        assert_int_equal(table.cells[i].best, i == 1 || i == 3);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(special_characters_stay_text),        arena_test(labels_become_one_line_of_utf8),
        arena_test(file_names_stay_in_their_folder),     arena_test(rounding_hides_nothing),
        arena_test(the_best_is_chosen_among_contenders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
