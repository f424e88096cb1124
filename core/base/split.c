#include "core/base/split.h"

#include <string.h>

char *vib_trim(char *text, const char *blanks)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(blanks, text[length - 1])) {
        text[--length] = '\0';
    }
    return text + strspn(text, blanks);
}

int vib_split_fields(char *line, const char *separators, char **fields, int most)
{
    int count = 0;
    for (char *field; (field = strsep(&line, separators)) != NULL;) {
        if (*field && count++ < most) {
            fields[count - 1] = field;
        }
    }
    return count;
}

/* Like strsep at commas, with escapes undone. */
static char *next_item(char **rest)
{
    char *item = *rest;
    char *to = item;
    char *from = item;
    for (; *from && *from != ','; from++) {
        from += *from == '\\' && (from[1] == ',' || from[1] == '\\');
        *to++ = *from;
    }
    *rest = *from ? from + 1 : NULL;
    *to = '\0';
    return item;
}

vib_setting vib_next_setting(char **rest)
{
    char *value = next_item(rest);
    const char *key = vib_trim(strsep(&value, "="), " \t");
    return (vib_setting){key, value ? vib_trim(value, " \t") : NULL};
}
