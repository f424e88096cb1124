/* Paths, folders, and files that appear whole or not at all. */
#ifndef VIB_HARNESS_STORE_IO_FILES_H
#define VIB_HARNESS_STORE_IO_FILES_H

#include "core/base/path.h"

#include <vibench/arena.h>

#include <stdio.h>

/* "folder/name"; NULL without memory, or if either is NULL. */
char *vib_path(vib_arena *arena, const char *folder, const char *name);

bool vib_path_exists(const char *path);
bool vib_is_folder(const char *path);

/* Like mkdir -p. A NULL path is reported as a lack of memory, here and below. */
bool vib_make_folder(const char *path, vib_error *error);

/* Fails with "path: " and the text of errno. */
bool vib_fail_system(vib_error *error, const char *path);

/* Write to `file` without checking each call, then commit. Until then the text goes to a
 * temporary file, which is removed if the arena is destroyed first. */
typedef struct vib_output {
    FILE *file;
    bool durable; /* set it to have the commit wait for the disk */
    const char *path, *temporary;
} vib_output;

vib_output *vib_output_open(const char *path, vib_arena *arena, vib_error *error);

/* For what must survive a power cut: durable, and never written in place, even through a link. */
vib_output *vib_output_replace(const char *path, vib_arena *arena, vib_error *error);

/* Closes the file, reports any failed write, and puts it in place. */
bool vib_output_commit(vib_output *output, vib_error *error);

/* Returns how much was written; if not all, errno says why. */
size_t vib_write_all(int descriptor, const char *bytes, size_t length);

bool vib_write_file(const char *path, const char *bytes, size_t length, vib_arena *arena,
                    vib_error *error);
bool vib_copy_if_there(const char *from, const char *to, vib_error *error);

/* Mixes a file's contents into `*hash`. */
bool vib_hash_file(const char *path, uint64_t *hash, vib_error *error);

#endif
