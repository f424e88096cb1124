/* Mathematics in labels, in each format. */
#include "harness/report/write/label.h"
#include "tests/support/testing.h"

#include <string.h>

static void check(vib_arena *arena, const char *label, vib_markup markup, const char *expected)
{
    assert_string_equal(vib_label_as(label, markup, arena), expected);
}

static void each_format_has_its_own_markup(void **state)
{
    const char *label = "a_b $\\lambda_k^2 = 1$";
    check(*state, label, VIB_MARKUP_PLAIN, "a_b λ_k^2 = 1");
    check(*state, label, VIB_MARKUP_LATEX, "a{\\_}b $\\lambda _{k}^{2}=1$");
    check(*state, label, VIB_MARKUP_MARKDOWN, "a\\_b $\\lambda _{k}^{2}=1$");
    check(*state, label, VIB_MARKUP_HTML,
          "a_b <i>λ</i><sub><i>k</i></sub><sup>2</sup>\u2009=\u20091");
    check(*state, label, VIB_MARKUP_GNUPLOT,
          "a\\_b {/:Italic λ}@_{{/:Italic k}}^{2}\u2009=\u20091");
}

static void common_notation_is_understood(void **state)
{
    check(*state, "$\\|x_{k+1}-x^*\\|$", VIB_MARKUP_PLAIN, "‖x_(k+1) − x^∗‖");
    check(*state, "$\\|x\\|<|y|$", VIB_MARKUP_MARKDOWN, "$\\Vert x\\Vert \\lt \\vert y\\vert$");
    check(*state, "$\\frac{1}{2L}, \\sqrt{k}$", VIB_MARKUP_PLAIN, "1/(2L), √k");
    check(*state, "$\\log k$ in $\\mathbb{R}^n$", VIB_MARKUP_PLAIN, "log k in ℝ^n");
    check(*state, "$α≤10^{-3}$", VIB_MARKUP_LATEX, "$\\alpha \\leq 10^{-3}$");
    check(*state, "$x_{\\text{a_b}}$", VIB_MARKUP_LATEX, "$x_{\\textrm{a{\\_}b}}$");
    check(*state, "$\\bar x$", VIB_MARKUP_HTML, "<i>x\u0304</i>");
}

static void functions_are_set_off_from_their_arguments(void **state)
{
    const char *const cases[][2] = {{"$\\sin t$", "sin t"},
                                    {"$t\\cos(t)$", "t cos(t)"},
                                    {"$\\sin^2 t$", "sin^2 t"},
                                    {"$\\log\\log n$", "log log n"},
                                    {"$1+\\tanh\\left(x\\right)$", "1 + tanh(x)"},
                                    {"$\\log_2 n$", "log_2 n"},
                                    {"$\\operatorname*{argmin}_x f$", "argmin_x f"},
                                    {"$\\operatorname{prox}(x)$", "prox(x)"},
                                    {"$\\exp{t}$", "exp t"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check(*state, cases[i][0], VIB_MARKUP_PLAIN, cases[i][1]);
    }
    check(*state, "$\\sin t$", VIB_MARKUP_HTML, "sin <i>t</i>");
    check(*state, "$\\sin t$", VIB_MARKUP_GNUPLOT, "sin {/:Italic t}");
    check(*state, "$\\sin t$", VIB_MARKUP_LATEX, "$\\sin t$");
}

static void other_spellings_are_understood(void **state)
{
    check(*state, "$\\bigl\\lVert\\cdot\\bigr\\rVert\\leqslant\\tfrac12$", VIB_MARKUP_PLAIN,
          "‖·‖ ≤ 1/2");
    check(*state, "$x_{\\rm ref}~y$", VIB_MARKUP_HTML, "<i>x</i><sub>ref</sub> <i>y</i>");
    check(*state, "${\\bf x}y$", VIB_MARKUP_LATEX, "${\\mathbf{x}}y$");
    check(*state, "$\\num{2.5e-04}$", VIB_MARKUP_LATEX, "$2.5\\times 10^{-4}$");
    check(*state, "$\\num{1e-04}$", VIB_MARKUP_HTML, "10<sup>−4</sup>");
    check(*state, "$\\num{1e-04}$", VIB_MARKUP_PLAIN, "1e-04");
}

static void commands_outside_mathematics_are_noticed(void **state)
{
    (void)state;
    const char *const raw[] = {"\\sin t", "$ \\sin t $", "$\\sin t", "$x$ \\|y\\|", "$\\sine t$"};
    for (size_t i = 0; i < sizeof raw / sizeof *raw; i++) {
        assert_false(vib_label_is_set(raw[i], &(vib_error){0}));
    }
    assert_true(vib_label_is_set("$\\sin t$ for \\$5, a_b", &(vib_error){0}));
}

static void other_dollars_stay_text(void **state)
{
    const char *const texts[] = {"$5 or $6", "$5-$6", "$ x $", "$(touch x)", "$$", "x_1^2 \\alpha"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_false(vib_label_has_mathematics(texts[i]));
        check(*state, texts[i], VIB_MARKUP_PLAIN, texts[i]);
    }
    check(*state, "\\$x\\$", VIB_MARKUP_PLAIN, "$x$");
    check(*state, vib_label_literal("$x$ \\$", *state), VIB_MARKUP_PLAIN, "$x$ \\$");
}

static void what_is_not_understood_is_named_and_stays_text(void **state)
{
    const char *const faults[][2] = {{"$\\lamda$", "did you mean '\\lambda'"},
                                     {"$\\input{x}$", "unknown command '\\input'"},
                                     {"$x_{k$", "braces"},
                                     {"$x}$", "braces"},
                                     {"$\\sqrt[3]{x}$", "as powers"},
                                     {"$x^$", "lacks its argument"},
                                     {"$x_1_2$", "double"},
                                     {"$5%$", "outside the dollars"},
                                     {"${{{{{{{{{{{{{x}}}}}}}}}}}}}$", "nested"}};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        vib_error error;
        assert_false(vib_label_check(faults[i][0], &error));
        assert_non_null(strstr(error.message, faults[i][1]));
        check(*state, faults[i][0], VIB_MARKUP_LATEX,
              vib_escaped(faults[i][0], VIB_MARKUP_LATEX, *state));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(each_format_has_its_own_markup),
                                       arena_test(common_notation_is_understood),
                                       arena_test(functions_are_set_off_from_their_arguments),
                                       arena_test(other_spellings_are_understood),
                                       cmocka_unit_test(commands_outside_mathematics_are_noticed),
                                       arena_test(other_dollars_stay_text),
                                       arena_test(what_is_not_understood_is_named_and_stays_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
