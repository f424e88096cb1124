#include "harness/report/write/label.h"

#include "harness/report/write/formula.h"

#include <ctype.h>
#include <string.h>

static const char *next_dollar(const char *text)
{
    while (*text && *text != '$') {
        text += text[0] == '\\' && text[1] == '$' ? 2 : 1;
    }
    return text;
}

/* The dollar that opens the first formula, or the end of the text. */
static const char *next_formula(const char *text, const char **close)
{
    const char *open = next_dollar(text);
    for (; *open; open = *close) {
        *close = next_dollar(open + 1);
        if (**close && *close > open + 1 && open[1] != ' ' && (*close)[-1] != ' ' &&
            !isdigit((unsigned char)(*close)[1])) {
            break;
        }
    }
    return open;
}

static const char *text_as(const char *text, const char *end, vib_markup markup, vib_arena *arena)
{
    char *copy = vib_alloc(arena, end - text + 1, 1);
    for (char *to = copy; to && text < end; text++) {
        text += text[0] == '\\' && text[1] == '$';
        *to++ = *text;
    }
    return copy ? vib_escaped(copy, markup, arena) : "";
}

/* A formula that is not understood gives NULL, with the cause; or stands as text if there is no
 * `error`. */
static const char *translate(const char *label, vib_markup markup, vib_arena *arena,
                             vib_error *error)
{
    const char *whole = "";
    while (*label) {
        const char *close = NULL;
        const char *open = next_formula(label, &close);
        const char *source =
            *open ? vib_phrase(arena, "%.*s", (int)(close - open - 1), open + 1) : "";
        const char *formula =
            *open ? vib_formula_as(source, markup, arena, error ? error : &(vib_error){0}) : "";
        if (!formula && !error) {
            formula = vib_escaped(vib_phrase(arena, "$%s$", source), markup, arena);
        } else if (!formula) {
            vib_fail_within(error, "in $%.100s$", source);
            return NULL;
        }
        whole = vib_phrase(arena, "%s%s%s", whole, text_as(label, open, markup, arena), formula);
        label = *open ? close + 1 : open;
    }
    return whole;
}

bool vib_label_check(const char *label, vib_error *error)
{
    vib_arena *arena = vib_arena_create();
    const bool valid =
        arena ? translate(label, VIB_MARKUP_PLAIN, arena, error ? error : &(vib_error){0}) != NULL
              : vib_fail_memory(error);
    vib_arena_destroy(arena);
    return valid;
}

bool vib_label_is_set(const char *label, vib_error *error)
{
    for (const char *text = label; *text;) {
        const char *close = NULL;
        for (const char *open = next_formula(text, &close); text < open; text++) {
            if (*text == '\\' && (isalpha((unsigned char)text[1]) || text[1] == '|')) {
                return vib_fail(error, VIB_ERROR_INPUT,
                                "in '%.100s': a command must stand between dollars that touch what "
                                "they enclose",
                                label);
            }
        }
        text = *text ? close + 1 : text;
    }
    return !strchr(label, '$') || vib_label_check(label, error);
}

const char *vib_label_as(const char *label, vib_markup markup, vib_arena *arena)
{
    return translate(label, markup, arena, NULL);
}

void vib_put_label(FILE *out, const char *label, vib_markup markup)
{
    vib_arena *arena = vib_arena_create();
    fputs(arena ? vib_label_as(label, markup, arena) : "", out);
    vib_arena_destroy(arena);
}

const char *vib_label_literal(const char *text, vib_arena *arena)
{
    return vib_backslashed(text, "$", arena);
}

const char *vib_label_shortened(const char *label, int width, vib_arena *arena)
{
    const char *plain = vib_label_as(label, VIB_MARKUP_PLAIN, arena);
    return vib_label_has_mathematics(label)
               ? label
               : vib_label_literal(vib_shortened(plain, width, arena), arena);
}

int vib_label_width(const char *label, vib_arena *arena)
{
    const char *plain = vib_label_as(label, VIB_MARKUP_PLAIN, arena);
    int width = vib_text_width(plain);
    for (const char *at = vib_label_has_mathematics(label) ? plain : ""; *at; at++) {
        width -= *at != '_' && *at != '^' ? 0 : at[1] == '(' ? 3 : 1;
    }
    return width;
}

bool vib_label_has_mathematics(const char *label)
{
    const char *close = NULL;
    return *next_formula(label, &close) && vib_label_check(label, &(vib_error){0});
}
