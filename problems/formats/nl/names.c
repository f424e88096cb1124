/* Names from the .col and .row files: one a line, in the model's order. */
#include "problems/formats/nl/nl.h"

#include "core/base/path.h"
#include "core/base/split.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Such as model.col or model.COL for model.nl.gz; NULL if there is neither, or no memory. */
static const char *find_names(const char *path, const char *const endings[2], vib_arena *arena)
{
    const size_t length = vib_length_unpacked(path);
    const char *dot = memrchr(path, '.', length);
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : length);
    for (int k = 0; k < 2; k++) {
        const char *candidate = vib_format(arena, "%.*s.%s", stem, path, endings[k]);
        if (candidate && access(candidate, F_OK) == 0) {
            return candidate;
        }
    }
    return NULL;
}

/* Returns how many names there are, and keeps the first n. */
static int split_names(char *text, int n, const char **names)
{
    int count = 0;
    while (text) {
        const char *name = vib_trim(strsep(&text, "\n"), " \t");
        if (*name && count++ < n) {
            names[count - 1] = name;
        }
    }
    return count;
}

static bool read_names(const char ***names, const char *names_path, int n, vib_arena *arena,
                       vib_error *error)
{
    if (!names_path) {
        return true;
    }
    vib_text text;
    if (!vib_read_text(&text, names_path, VIB_LARGEST_MODEL_FILE, arena, error)) {
        return false;
    }
    const int line = vib_first_line_not_utf8(text.bytes, text.length);
    if (line > 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: line %d is not UTF-8: save it as UTF-8",
                        names_path, line);
    }
    *names = vib_alloc(arena, n, sizeof **names);
    if (!*names) {
        return vib_fail_memory(error);
    }
    const int count = split_names(text.bytes, n, *names);
    return count == n || vib_fail(error, VIB_ERROR_INPUT,
                                  "%s has %d names for %d variables: write it again, or remove it",
                                  names_path, count, n);
}

bool vib_nl_read_names(vib_nl_file *file, const char *path, vib_arena *arena, vib_error *error)
{
    const char *columns = find_names(path, (const char *[]){"col", "COL"}, arena);
    const char *rows = find_names(path, (const char *[]){"row", "ROW"}, arena);
    /* These serve messages alone, so a file that does not fit is passed over. */
    if (!read_names(&file->names.constraints, rows, file->constraint_count + file->has_objective,
                    arena, NULL)) {
        file->names.constraints = NULL;
    }
    return read_names(&file->names.variables, columns, file->n, arena, error);
}

vib_nl_label vib_nl_label_of(const char *const *names, int i)
{
    vib_nl_label label;
    if (names) {
        int length = (int)strnlen(names[i], sizeof label.text - sizeof "''");
        while ((names[i][length] & 0xC0) == 0x80) { /* a cut must not split a character */
            length--;
        }
        (void)snprintf(label.text, sizeof label.text, "'%.*s'", length, names[i]);
    } else {
        (void)snprintf(label.text, sizeof label.text, "%d", i + 1);
    }
    return label;
}
