#include "harness/study/study.h"

#include "core/base/format.h"
#include "harness/embedded.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define FOLDER "harness/studies/"

bool vib_shipped_at(int index, vib_shipped *study)
{
    for (const vib_embedded_file *file = vib_embedded_files; file->path; file++) {
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 && index-- == 0) {
            const char *name = file->path + strlen(FOLDER);
            (void)snprintf(study->name, sizeof study->name, "%.*s", (int)strcspn(name, "."), name);
            return true;
        }
    }
    return false;
}

const char *vib_shipped_text(const char *name)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, FOLDER "%s.yaml", name);
    return vib_embedded_text(path);
}

void vib_shipped_offer(vib_suggestion *suggestion, vib_arena *arena)
{
    vib_shipped study;
    for (int i = 0; vib_shipped_at(i, &study); i++) {
        vib_suggestion_offer(suggestion, vib_phrase(arena, "%s", study.name));
    }
}
