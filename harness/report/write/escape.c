#include "harness/report/write/escape.h"

#include "core/base/text_file.h"
#include "harness/report/write/symbols.h"

#include <string.h>

enum { LONGEST_SLUG = 120, LONGEST_ESCAPE = 20 /* for each byte */ };

/* The place of a character in `list`, counted in characters, or -1. */
static int place_in(const char *list, uint32_t code)
{
    for (int place = 0; *list; list += vib_decode_utf8(list).length, place++) {
        if (vib_decode_utf8(list).code == code) {
            return place;
        }
    }
    return -1;
}

/* Writes word number `place` of a list with spaces between its words. */
static void put_word(FILE *out, const char *words, int place)
{
    for (; place > 0; place--) {
        words += strcspn(words, " ") + 1;
    }
    fprintf(out, "{%.*s}", (int)strcspn(words, " "), words);
}

static void put_latex_character(FILE *out, const char *text, vib_character c)
{
    static const char signs[] = "\\^~<>|`\"#$%&_{}[]*–—…‘’“”°−²³";
    static const char sign_names[] =
        "\\textbackslash \\textasciicircum \\textasciitilde \\textless \\textgreater \\textbar "
        "\\textasciigrave \\ttfamily\\char34 \\# \\$ \\% \\& \\_ \\{ \\} [ ] * -- --- \\ldots "
        "` ' `` '' \\textdegree \\ensuremath{-} \\ensuremath{^2} \\ensuremath{^3}";
    static const char letters[] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
                                  "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž";
    const int sign = c.code < 0x80 && !strchr(signs, *text) ? -1 : place_in(signs, c.code);
    const vib_symbol *symbol = sign < 0 ? vib_symbol_at(text) : NULL;
    if (sign >= 0) {
        put_word(out, sign_names, sign);
    } else if (symbol) {
        fprintf(out, "\\ensuremath{%s}", symbol->command);
    } else if (c.code < 0x7F || place_in(letters, c.code) >= 0) {
        const bool starts_ligature = strchr("-',", *text) && text[1] == *text;
        fprintf(out, "%.*s%s", c.length, text, starts_ligature ? "{}" : "");
    } else {
        fprintf(out, "{[U+%04X]}", (unsigned)c.code); /* pdflatex would stop at it */
    }
}

static void put_latex(FILE *out, const char *text)
{
    for (; *text; text += vib_decode_utf8(text).length) {
        put_latex_character(out, text, vib_decode_utf8(text));
    }
}

static void put_markdown(FILE *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&') {
            vib_put_html(out, (const char[]){*text, '\0'});
        } else {
            fprintf(out, "%s%c", strchr("\\`*_[]|#~$", *text) ? "\\" : "", *text);
        }
    }
}

void vib_put_html(FILE *out, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            fputs(entities[found - special], out);
        } else {
            fputc(*text, out);
        }
    }
}

/* Before it parses a line, gnuplot runs what stands between backticks and expands @macros. In
 * octal it sees neither. */
void vib_put_gnuplot(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++) {
        if (*text == '`' || *text == '@') {
            fprintf(out, "\\%o", (unsigned)*text);
        } else {
            fprintf(out, "%s%c", *text == '"' || *text == '\\' ? "\\" : "",
                    (unsigned char)*text < ' ' ? ' ' : *text);
        }
    }
    fputc('"', out);
}

static void put_enhanced(FILE *out, const char *text)
{
    for (; *text; text++) {
        fprintf(out, "%s%c", strchr("\\_^{}@&~", *text) ? "\\" : "", *text);
    }
}

void vib_put_escaped(FILE *out, const char *text, vib_markup markup)
{
    static void (*const writers[])(FILE *, const char *) = {[VIB_MARKUP_LATEX] = put_latex,
                                                            [VIB_MARKUP_MARKDOWN] = put_markdown,
                                                            [VIB_MARKUP_HTML] = vib_put_html,
                                                            [VIB_MARKUP_GNUPLOT] = put_enhanced};
    writers[markup](out, text);
}

const char *vib_escaped(const char *text, vib_markup markup, vib_arena *arena)
{
    if (markup == VIB_MARKUP_PLAIN) {
        return vib_phrase(arena, "%s", text);
    }
    const size_t size = LONGEST_ESCAPE * strlen(text) + 1;
    char *copy = vib_alloc(arena, (int64_t)size, 1);
    FILE *out = copy ? fmemopen(copy, size, "w") : NULL;
    if (!out) {
        return "";
    }
    vib_put_escaped(out, text, markup);
    fclose(out);
    return copy;
}

int vib_text_width(const char *text)
{
    int width = 0;
    for (; *text; text += vib_decode_utf8(text).length) {
        width++;
    }
    return width;
}

static const char *skip_characters(const char *text, int count)
{
    for (; count > 0; count--) {
        text += vib_decode_utf8(text).length;
    }
    return text;
}

const char *vib_shortened(const char *text, int width, vib_arena *arena)
{
    const int excess = vib_text_width(text) - width;
    if (excess <= 0) {
        return vib_phrase(arena, "%s", text);
    }
    const char *cut = skip_characters(text, width / 3); /* variants differ near their ends */
    return vib_phrase(arena, "%.*s…%s", (int)(cut - text), text, skip_characters(cut, excess + 1));
}

const char *vib_slug(const char *text, vib_arena *arena)
{
    char *slug = vib_alloc(arena, LONGEST_SLUG + 2, 1);
    if (!slug) {
        return "";
    }
    bool gap = false;
    for (int length = 0; *text && length < LONGEST_SLUG; text++) {
        const char c = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);
        if (strchr("abcdefghijklmnopqrstuvwxyz0123456789_", c) || (c == '.' && length > 0)) {
            length += sprintf(slug + length, "%s%c", gap ? "-" : "", c);
            gap = false;
        } else if (c != '=') {
            gap = length > 0;
        }
    }
    return slug;
}
