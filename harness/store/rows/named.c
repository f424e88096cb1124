#include "harness/store/rows/named.h"

#include "core/base/arena_limits.h"

#include <string.h>

char *vib_named_write(const vib_named *named, char text[VIB_NAMED_TEXT_SIZE])
{
    char *end = stpcpy(text, "");
    for (int i = 0; i < named->count; i++) {
        char number[VIB_NUMBER_SIZE];
        end += sprintf(end, "%s%s=%s", i > 0 ? " " : "", named->names[i],
                       vib_write_real(named->values[i], number));
    }
    return text;
}

bool vib_named_read(const char *text, vib_named *named)
{
    char copy[VIB_NAMED_TEXT_SIZE];
    const size_t length = strlen(text);
    named->count = 0;
    if (length >= sizeof copy) {
        return false;
    }
    for (char *rest = length > 0 ? memcpy(copy, text, length + 1) : NULL; rest;) {
        char *number = strsep(&rest, " ");
        const char *name = strsep(&number, "=");
        double value;
        if (!number || strpbrk(name, ",;\"\t\r\n") || !vib_read_real(number, &value) ||
            !vib_named_set(named, name, value)) {
            return false;
        }
    }
    return true;
}

/* Cuts the line around its last cell but one, which needs no quotes, and reads that. Returns the
 * last cell. */
static const char *take_apart(char *line, vib_named *named)
{
    char *last = strrchr(line, ',');
    char *before = last ? memrchr(line, ',', (size_t)(last - line)) : NULL;
    named->count = 0;
    if (!before) {
        return "";
    }
    *before = *last = '\0';
    (void)vib_named_read(before + 1, named);
    return last + 1;
}

bool vib_named_columns_add(vib_names *columns, char *line, vib_arena *arena)
{
    vib_named named;
    (void)take_apart(line, &named);
    for (int i = 0; i < named.count; i++) {
        int place = 0;
        while (place < columns->count && strcmp(columns->items[place], named.names[i]) < 0) {
            place++;
        }
        if (place < columns->count && strcmp(columns->items[place], named.names[i]) == 0) {
            continue;
        }
        const char *name = vib_format(arena, "%s", named.names[i]);
        if (!name || !VIB_APPEND(arena, columns->items, columns->count, name)) {
            return false;
        }
        memmove(columns->items + place + 1, columns->items + place,
                (size_t)(columns->count - 1 - place) * sizeof name);
        columns->items[place] = name;
    }
    return true;
}

void vib_named_columns_put(const vib_names *columns, char *line, bool is_header, FILE *to)
{
    vib_named named;
    const char *last = take_apart(line, &named);
    (void)fputs(line, to);
    for (int i = 0; i < columns->count; i++) {
        char number[VIB_NUMBER_SIZE];
        const int place = vib_named_place(&named, columns->items[i]);
        (void)fprintf(to, ",%s",
                      is_header             ? columns->items[i]
                      : place < named.count ? vib_write_real(named.values[place], number)
                                            : "");
    }
    (void)fprintf(to, ",%s", last);
}
