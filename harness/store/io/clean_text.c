#include "harness/store/io/clean_text.h"

#include "core/base/text_file.h"

#include <string.h>

enum { LONGEST_CHARACTER = 4 };

/* `to` may be `from` if the mark for a stray byte is one byte long. */
static void clean(char *to, const char *from, const char *mark)
{
    while (*from) {
        const vib_character c = vib_decode_utf8(from);
        const bool is_control = c.code < ' ' || (c.code >= 0x7F && c.code <= 0xA0);
        const char *shown = is_control ? " " : vib_is_stray(c) ? mark : from;
        const size_t length = shown == from ? (size_t)c.length : strlen(shown);
        to = (char *)memmove(to, shown, length) + length;
        from += c.length;
    }
    *to = '\0';
}

void vib_clean_text(char *buffer, size_t size)
{
    buffer[size - 1] = '\0';
    for (char *at = buffer; *at; at += vib_decode_utf8(at).length) {
        if (vib_is_stray(vib_decode_utf8(at)) && at + LONGEST_CHARACTER >= buffer + size) {
            *at = '\0'; /* the buffer ends within a character */
            break;
        }
    }
    clean(buffer, buffer, "?");
}

const char *vib_printable(const char *text, vib_arena *arena)
{
    char *copy = vib_alloc(arena, 3 * (int64_t)strlen(text) + 1, 1);
    if (!copy) {
        return "";
    }
    clean(copy, text, "\uFFFD");
    return copy;
}
