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
        if (!number || !vib_read_real(number, &value) || !vib_named_set(named, name, value)) {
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

bool vib_named_columns_add(vib_named_columns *columns, char *line, vib_arena *arena)
{
    vib_named named;
    (void)take_apart(line, &named);
    for (int i = 0; i < named.count; i++) {
        int place = 0;
        while (place < columns->count && strcmp(columns->names[place], named.names[i]) < 0) {
            place++;
        }
        if (place < columns->count && strcmp(columns->names[place], named.names[i]) == 0) {
            continue;
        }
        if (!(columns->names =
                  vib_grow(arena, columns->names, columns->count + 1, VIB_NAME_SIZE))) {
            return false;
        }
        memmove(columns->names + place + 1, columns->names + place,
                (size_t)(columns->count++ - place) * VIB_NAME_SIZE);
        memcpy(columns->names[place], named.names[i], strlen(named.names[i]) + 1);
    }
    return true;
}

void vib_named_columns_put(const vib_named_columns *columns, char *line, bool is_header, FILE *to)
{
    vib_named named;
    const char *last = take_apart(line, &named);
    (void)fputs(line, to);
    for (int i = 0; i < columns->count; i++) {
        char number[VIB_NUMBER_SIZE];
        const int place = vib_named_place(&named, columns->names[i]);
        (void)fprintf(to, ",%s",
                      is_header             ? columns->names[i]
                      : place < named.count ? vib_write_real(named.values[place], number)
                                            : "");
    }
    (void)fprintf(to, ",%s", last);
}
