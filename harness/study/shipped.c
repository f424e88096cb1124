#include "harness/study/study.h"

#include "core/base/format.h"
#include "harness/embedded.h"

#include <stdio.h>
#include <string.h>

bool vib_shipped_at(int index, vib_shipped *study)
{
    static const char folder[] = "harness/studies/";
    for (const vib_embedded_file *file = vib_embedded_files; file->path; file++) {
        if (strncmp(file->path, folder, strlen(folder)) == 0 && index-- == 0) {
            const char *name = file->path + strlen(folder);
            (void)snprintf(study->name, sizeof study->name, "%.*s", (int)strcspn(name, "."), name);
            study->text = file->text;
            return true;
        }
    }
    return false;
}

const char *vib_shipped_text(const char *name)
{
    vib_shipped study;
    for (int i = 0; vib_shipped_at(i, &study); i++) {
        if (strcmp(study.name, name) == 0) {
            return study.text;
        }
    }
    return NULL;
}

void vib_shipped_offer(vib_suggestion *suggestion, vib_arena *arena)
{
    vib_shipped study;
    for (int i = 0; vib_shipped_at(i, &study); i++) {
        vib_suggestion_offer(suggestion, vib_phrase(arena, "%s", study.name));
    }
}
