#include "harness/report/write/formula.h"

#include "core/base/suggest.h"
#include "harness/report/write/escape.h"
#include "harness/report/write/symbols.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_FORMULA = 400, MOST_DEPTH = 12 };

/* Commands that take one argument and set its font. */
enum { ITALIC, UPRIGHT, BOLD, SCRIPT, BLACKBOARD, WORDS, SANS, TYPEWRITER, BOLD_SYMBOL };
static const struct {
    const char *command;
    int font;
} fonts[] = {{"\\mathit", ITALIC},  {"\\mathrm", UPRIGHT},    {"\\mathbf", BOLD},
             {"\\mathcal", SCRIPT}, {"\\mathbb", BLACKBOARD}, {"\\textrm", WORDS},
             {"\\mathsf", SANS},    {"\\mathtt", TYPEWRITER}, {"\\boldsymbol", BOLD_SYMBOL},
             {"\\text", WORDS},     {"\\mbox", WORDS},        {0}};

/* Commands of packages, and other names, that are read as the second. Sizes and styles are dropped.
 */
static const char *const synonyms[][2] = {{"\\lVert", "\\Vert"},
                                          {"\\rVert", "\\Vert"},
                                          {"\\lvert", "\\vert"},
                                          {"\\rvert", "\\vert"},
                                          {"\\lbrace", "\\{"},
                                          {"\\rbrace", "\\}"},
                                          {"\\leqslant", "\\leq"},
                                          {"\\geqslant", "\\geq"},
                                          {"\\gets", "\\leftarrow"},
                                          {"\\varnothing", "\\emptyset"},
                                          {"\\intercal", "\\top"},
                                          {"\\dfrac", "\\frac"},
                                          {"\\tfrac", "\\frac"},
                                          {"\\bm", "\\boldsymbol"},
                                          {"\\mathscr", "\\mathcal"},
                                          {"\\textnormal", "\\text"},
                                          {"\\:", "\\;"},
                                          {"\\>", "\\;"},
                                          {"\\enspace", "\\;"},
                                          {"\\thinspace", "\\,"},
                                          {"\\left", ""},
                                          {"\\right", ""},
                                          {"\\middle", ""},
                                          {"\\big", ""},
                                          {"\\bigl", ""},
                                          {"\\bigr", ""},
                                          {"\\Big", ""},
                                          {"\\Bigl", ""},
                                          {"\\Bigr", ""},
                                          {"\\bigg", ""},
                                          {"\\biggl", ""},
                                          {"\\biggr", ""},
                                          {"\\Bigg", ""},
                                          {"\\Biggl", ""},
                                          {"\\Biggr", ""},
                                          {"\\limits", ""},
                                          {"\\nolimits", ""},
                                          {"\\displaystyle", ""},
                                          {"\\textstyle", ""},
                                          {0}};

/* These set the font of the rest of their group, in the order of the fonts. */
static const char *const switches[] = {"\\it", "\\rm", "\\bf", "\\cal", NULL};

typedef struct parser {
    const char *at;
    vib_markup markup;
    bool tex; /* LaTeX and Markdown keep the commands */
    int font, depth, bars;
    char end; /* of the group that is being read */
    bool in_script, has_operand, after_function, failed;
    vib_arena *arena;
    vib_error *error;
} parser;

static const char *sequence(parser *in, char end);
static const char *atom(parser *in);

static const char *refuse(parser *in, const char *cause)
{
    if (!in->failed) {
        vib_fail(in->error, VIB_ERROR_INPUT, "%s", cause);
    }
    in->failed = true;
    return "";
}

static const char *styled(const parser *in, const char *text, vib_symbol_role role)
{
    const bool italic = role == VIB_SYMBOL_VARIABLE && (in->font == ITALIC || in->font == SCRIPT);
    const bool spaced = role == VIB_SYMBOL_OPERATOR && in->has_operand && !in->in_script;
    const char *space = !spaced ? "" : in->markup == VIB_MARKUP_PLAIN ? " " : "\u2009";
    const char *escaped = vib_escaped(text, in->markup, in->arena);
    if ((italic || in->font == BOLD || in->font == BOLD_SYMBOL) && in->markup != VIB_MARKUP_PLAIN) {
        escaped = in->markup == VIB_MARKUP_HTML
                      ? vib_phrase(in->arena, italic ? "<i>%s</i>" : "<b>%s</b>", escaped)
                      : vib_phrase(in->arena, "{/:%s %s}", italic ? "Italic" : "Bold", escaped);
    }
    return vib_phrase(in->arena, "%s%s%s", space, escaped, space);
}

/* The name of a function is set off from an operand before it: t sin t. */
static const char *function_name(parser *in, const char *name, bool after_operand)
{
    in->after_function = true;
    in->has_operand = false;
    return after_operand && !in->tex ? vib_phrase(in->arena, " %s", name) : name;
}

static const char *symbol_as(parser *in, const vib_symbol *symbol)
{
    /* A bar would end a cell of a Markdown table. */
    const char *command = strcmp(symbol->command, "\\|") == 0 ? "\\Vert" : symbol->command;
    const char *text = in->tex
                           ? vib_phrase(in->arena, "%s%s", command, isalpha(command[1]) ? " " : "")
                           : styled(in, symbol->text, symbol->role);
    if (symbol->role == VIB_SYMBOL_FUNCTION) {
        return function_name(in, text, in->has_operand);
    }
    /* A bar opens and closes in turn. Nothing that opens, and no space, is an operand. */
    const bool bar = strcmp(symbol->text, "‖") == 0 || strcmp(symbol->text, "|") == 0;
    in->has_operand = bar ? in->bars++ % 2 == 1
                          : symbol->role != VIB_SYMBOL_OPERATOR &&
                                !strstr("{⟨⌊⌈ \u2009\u2003\u2003", symbol->text);
    return text;
}

static const char *argument(parser *in)
{
    in->at += strspn(in->at, " ");
    if (strchr("}_^", *in->at)) {
        return refuse(in, "a command, _ or ^ lacks its argument");
    }
    in->has_operand = false;
    const char *text = atom(in);
    in->has_operand = true;
    return text;
}

static const char *words(parser *in)
{
    const int length = *in->at == '{' ? (int)strcspn(++in->at, "{}\\") : -1;
    if (length < 0 || in->at[length] != '}') {
        return refuse(in, "\\text takes plain words in braces");
    }
    const char *text = vib_phrase(in->arena, "%.*s", length, in->at);
    in->at += length + 1;
    in->has_operand = true;
    return vib_phrase(in->arena, in->tex ? "\\textrm{%s}" : "%s",
                      vib_escaped(text, in->markup, in->arena));
}

static const char *in_font(parser *in, int font)
{
    static const char *const blackboard[][2] = {{"R", "ℝ"}, {"N", "ℕ"}, {"E", "𝔼"}, {"Z", "ℤ"}};
    const int outer = in->font;
    in->font = font;
    const char *text = font == WORDS ? words(in) : argument(in);
    in->font = outer;
    if (font == BLACKBOARD && (strlen(text) != 1 || !isupper(*text))) {
        return refuse(in, "\\mathbb takes one capital letter");
    }
    if (font == BLACKBOARD && in->markup == VIB_MARKUP_LATEX) { /* it needs amssymb */
        return vib_phrase(in->arena, "{\\ifdefined\\mathbb\\mathbb{%s}\\else\\mathbf{%s}\\fi}",
                          text, text);
    }
    if (font == BOLD_SYMBOL && in->markup == VIB_MARKUP_LATEX) { /* it needs amsmath */
        return vib_phrase(in->arena, "\\mbox{\\boldmath$%s$}", text);
    }
    for (int i = 0; font == BLACKBOARD && !in->tex && i < 4; i++) {
        text = strcmp(text, blackboard[i][0]) == 0 ? blackboard[i][1] : text;
    }
    return in->tex && font != WORDS ? vib_phrase(in->arena, "%s{%s}", fonts[font].command, text)
                                    : text;
}

/* The mark goes with the letter, within the markup of its font. */
static const char *accented(parser *in, const vib_symbol *accent)
{
    const char *text = argument(in);
    const char *close = in->markup == VIB_MARKUP_HTML      ? strrchr(text, '<')
                        : in->markup == VIB_MARKUP_GNUPLOT ? strrchr(text, '}')
                                                           : NULL;
    close = close ? close : strchr(text, '\0');
    return in->tex
               ? vib_phrase(in->arena, "%s{%s}", accent->command, text)
               : vib_phrase(in->arena, "%.*s%s%s", (int)(close - text), text, accent->text, close);
}

/* On one line, an argument of more than one symbol or number needs brackets. */
static const char *bracketed(parser *in)
{
    parser plain = *in;
    plain.markup = VIB_MARKUP_PLAIN;
    plain.tex = false;
    const char *seen = in->markup == VIB_MARKUP_PLAIN || in->tex ? NULL : argument(&plain);
    const char *text = argument(in);
    seen = seen ? seen : text;
    const bool single = vib_text_width(seen) == 1 || !seen[strspn(seen, "0123456789.")];
    return in->tex || single ? text : vib_phrase(in->arena, "(%s)", text);
}

static const char *rest_in_font(parser *in, int font)
{
    const int outer = in->font;
    in->font = font;
    const char *text = sequence(in, in->end);
    in->at -= in->end && !in->failed;
    in->font = outer;
    return in->tex ? vib_phrase(in->arena, "%s{%s}", fonts[font].command, text) : text;
}

/* \operatorname itself needs amsmath. */
static const char *operator_name(parser *in)
{
    const bool after_operand = in->has_operand;
    in->at += *in->at == '*';
    const char *name = in_font(in, UPRIGHT);
    return function_name(
        in, in->tex ? vib_phrase(in->arena, "\\mathop{%s}\\nolimits ", name) : name, after_operand);
}

/* As in siunitx, \num{2.5e-04} is 2.5 × 10⁻⁴. Plain text keeps what was typed. */
static const char *number(parser *in)
{
    const char *start = in->at + (*in->at == '{');
    const int length = (int)strspn(start, "+-.0123456789eE");
    const int mantissa = (int)strspn(start, "+-.0123456789");
    if (start == in->at || mantissa == 0 || start[length] != '}') {
        return refuse(in, "\\num takes a number in braces");
    }
    const long exponent = mantissa < length ? strtol(start + mantissa + 1, NULL, 10) : 0;
    const char *factor = vib_phrase(in->arena, "%.*s", mantissa, start);
    const char *power = vib_phrase(in->arena, "10^{%ld}", exponent);
    in->at = exponent == 0              ? factor
             : strcmp(factor, "1") == 0 ? power
                                        : vib_phrase(in->arena, "%s\\times%s", factor, power);
    const char *text = sequence(in, '\0');
    in->at = start + length + 1;
    return in->markup == VIB_MARKUP_PLAIN ? vib_phrase(in->arena, "%.*s", length, start) : text;
}

static const char *command(parser *in)
{
    int length = 1;
    while (isalpha((unsigned char)in->at[length])) {
        length++;
    }
    length += length == 1 && in->at[1];
    vib_suggestion suggestion = {.typed = vib_phrase(in->arena, "%.*s", length, in->at)};
    const char *name = suggestion.typed;
    in->at += length;
    for (int i = 0; synonyms[i][0]; i++) {
        name = strcmp(name, synonyms[i][0]) == 0 ? synonyms[i][1] : name;
    }
    if (!*name) {
        in->at += *in->at == '.'; /* a delimiter that is not there */
        return "";
    }
    const int font = vib_word_place(switches, name);
    if (font >= 0) {
        return rest_in_font(in, font);
    }
    if (strcmp(name, "\\operatorname") == 0) {
        return operator_name(in);
    }
    if (strcmp(name, "\\num") == 0) {
        return number(in);
    }
    if (strcmp(name, "\\sqrt") == 0) {
        return *in->at == '['
                   ? refuse(in, "write other roots as powers")
                   : vib_phrase(in->arena, in->tex ? "\\sqrt{%s}" : "√%s", bracketed(in));
    }
    if (strcmp(name, "\\frac") == 0) {
        const char *above = bracketed(in);
        return vib_phrase(in->arena, in->tex ? "\\frac{%s}{%s}" : "%s/%s", above, bracketed(in));
    }
    for (int i = 0; fonts[i].command; i++) {
        vib_suggestion_offer(&suggestion, fonts[i].command);
        if (strcmp(name, fonts[i].command) == 0) {
            return in_font(in, fonts[i].font);
        }
    }
    for (const vib_symbol *symbol = vib_symbols; symbol->command; symbol++) {
        vib_suggestion_offer(&suggestion, symbol->command);
        if (strcmp(name, symbol->command) == 0) {
            return symbol->role == VIB_SYMBOL_ACCENT ? accented(in, symbol) : symbol_as(in, symbol);
        }
    }
    vib_fail_unknown(in->failed ? NULL : in->error, "command", &suggestion);
    in->failed = true;
    return "";
}

static const char *character(parser *in)
{
    static const char signs[] = "-*'|<>";
    static const char *const shown[] = {"−", "∗", "′", "|", "<", ">"};
    static const char *const in_markdown[] = {"-",       "\\ast ", "\\prime ",
                                              "\\vert ", "\\lt ",  "\\gt "};
    const bool typed_minus = strncmp(in->at, "−", strlen("−")) == 0 ||
                             strncmp(in->at, "–", strlen("–")) == 0; /* or an en dash */
    const char c = (char)(typed_minus ? '-' : *in->at);
    if ((unsigned char)c > '~' || c < ' ' || strchr("#%&~`\"@$", c)) {
        return refuse(in, "it has a character that belongs outside the dollars");
    }
    in->at += typed_minus ? strlen("−") : 1;
    const char *sign = strchr(signs, c);
    const char *text = vib_phrase(in->arena, "%c", c);
    if (in->tex) {
        return c == '\''                                   ? "{}'"
               : sign && in->markup == VIB_MARKUP_MARKDOWN ? in_markdown[sign - signs]
                                                           : text;
    }
    const vib_symbol_role role = isalpha(c)           ? VIB_SYMBOL_VARIABLE
                                 : strchr("+-=<>", c) ? VIB_SYMBOL_OPERATOR
                                                      : VIB_SYMBOL_UPRIGHT;
    text = styled(in, sign ? shown[sign - signs] : text, role);
    in->has_operand =
        c == '|' ? in->bars++ % 2 == 1 : role != VIB_SYMBOL_OPERATOR && !strchr("([,/", c);
    return c == ',' && !in->in_script ? ", " : text;
}

static const char *atom(parser *in)
{
    const vib_symbol *symbol = vib_symbol_at(in->at);
    const char *text;
    if (++in->depth > MOST_DEPTH) {
        text = refuse(in, "it is nested too deeply");
    } else if (symbol) {
        in->at += strlen(symbol->text);
        text = symbol_as(in, symbol);
    } else if (*in->at == '~') {
        in->at++;
        text = in->tex ? "\\;" : " ";
    } else if (*in->at == '{') {
        in->at++;
        text = sequence(in, '}');
    } else {
        text = *in->at == '\\' ? command(in) : character(in);
    }
    in->depth--;
    return text;
}

/* A subscript, a superscript, or one of each, which gnuplot stacks if the first has an @. */
static const char *scripts(parser *in)
{
    const bool outer = in->in_script;
    const char *text = "";
    in->in_script = true;
    for (char last = 0, sign; !in->failed && ((sign = *in->at) == '_' || sign == '^');
         last = sign) {
        in->at++;
        const char *script = in->markup == VIB_MARKUP_PLAIN ? bracketed(in) : argument(in);
        const char *tag = sign == '_' ? "sub" : "sup";
        in->at += strspn(in->at, " ");
        const bool more = *in->at == '_' || *in->at == '^';
        if (more && (last || *in->at == sign)) {
            return refuse(in, "it has a double subscript or superscript; use braces");
        }
        text = in->markup == VIB_MARKUP_HTML
                   ? vib_phrase(in->arena, "%s<%s>%s</%s>", text, tag, script, tag)
               : in->markup == VIB_MARKUP_PLAIN
                   ? vib_phrase(in->arena, "%s%c%s", text, sign, script)
                   : vib_phrase(in->arena, "%s%s%c{%s}", text, more && !in->tex ? "@" : "", sign,
                                script);
    }
    in->in_script = outer;
    return text;
}

/* After a function and its scripts, a space goes before an argument without brackets. */
static const char *sequence(parser *in, char end)
{
    const char outer = in->end;
    const char *text = "";
    bool last_script = false;
    in->end = end;
    while (in->at += strspn(in->at, " "), !in->failed && *in->at != end) {
        if (*in->at == '}' || !*in->at) {
            return refuse(in, "its braces do not match");
        }
        const bool group = in->tex && *in->at == '{';
        const bool script = *in->at == '_' || *in->at == '^';
        const bool after_function = in->after_function;
        in->after_function = false;
        const char *part = script ? scripts(in) : atom(in);
        const bool waits = script || !*part;
        const bool spaced = after_function && !waits && !in->tex && !strchr("([,/ ", *part) &&
                            strncmp(part, "\u2009", strlen("\u2009")) != 0;
        /* Where a dropped command stood between two scripts, LaTeX needs a base for the second. */
        const char *joint = spaced ? " " : in->tex && script && last_script ? "{}" : "";
        text = vib_phrase(in->arena, group ? "%s%s{%s}" : "%s%s%s", text, joint, part);
        in->after_function = waits ? after_function : in->after_function;
        in->has_operand &= !in->after_function;
        last_script = *part ? script : last_script;
    }
    in->at += end && !in->failed;
    in->end = outer;
    return text;
}

const char *vib_formula_as(const char *source, vib_markup markup, vib_arena *arena,
                           vib_error *error)
{
    parser in = {.at = source,
                 .markup = markup,
                 .tex = markup == VIB_MARKUP_LATEX || markup == VIB_MARKUP_MARKDOWN,
                 .arena = arena,
                 .error = error};
    const char *text =
        strlen(source) > LONGEST_FORMULA ? refuse(&in, "it is too long") : sequence(&in, '\0');
    int length = (int)strlen(text);
    length -= in.tex && length > 1 && text[length - 1] == ' '; /* Markdown's dollars must hug */
    const bool lone_backslash = in.tex && length > 0 && text[length - 1] == '\\';
    return in.failed ? NULL
           : in.tex  ? vib_phrase(arena, "$%.*s%s$", length, text, lone_backslash ? ";" : "")
                     : text;
}
