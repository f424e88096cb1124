#include "harness/study/study.h"

#include "core/base/format.h"
#include "harness/embedded.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define FOLDER "harness/studies/"

const char *vib_shipped_name(int index, vib_arena *arena)
{
    for (const vib_embedded_file *file = vib_embedded_files; file->path; file++) {
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 && index-- == 0) {
            const char *name = file->path + strlen(FOLDER);
            return vib_phrase(arena, "%.*s", (int)strcspn(name, "."), name);
        }
    }
    return NULL;
}

const char *vib_shipped_text(const char *name)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, FOLDER "%s.yaml", name);
    return vib_embedded_text(path);
}

void vib_shipped_offer(vib_suggestion *suggestion, vib_arena *arena)
{
    const char *name;
    for (int i = 0; (name = vib_shipped_name(i, arena)); i++) {
        vib_suggestion_offer(suggestion, name);
    }
}
