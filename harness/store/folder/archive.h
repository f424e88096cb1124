/* Rows that a study no longer asks for move to earlier/N, a results folder of their own. */
#ifndef VIB_HARNESS_STORE_FOLDER_ARCHIVE_H
#define VIB_HARNESS_STORE_FOLDER_ARCHIVE_H

#include "harness/store/io/files.h"
#include "harness/store/manifest/manifest.h"
#include "harness/store/rows/rows.h"

#define VIB_EARLIER_FOLDER "earlier"

/* Start with the first three fields. Nothing is made until the first row comes. */
typedef struct vib_archive {
    const char *from;
    vib_manifest manifest; /* that the rows were made under */
    vib_arena *arena;
    const char *folder;
    vib_output *rows;
    char **files; /* the paths of the originals */
    int count, file_count;
} vib_archive;

bool vib_archive_add(vib_archive *archive, const vib_row *row, bool with_files, vib_error *error);
bool vib_archive_commit(vib_archive *archive, vib_error *error);

/* Removes the originals of the files, once the rows have left runs.csv. */
void vib_archive_clear_up(const vib_archive *archive);

/* Copies the outlines and published figures of a manifest's folder to another, where they exist. */
bool vib_copy_attachments(const vib_manifest *manifest, const char *from, const char *to,
                          vib_arena *arena, vib_error *error);

#endif
