/* The files that a folder keeps for each run from the first few starts. */
#ifndef VIB_HARNESS_STORE_ROWS_RUN_FILES_H
#define VIB_HARNESS_STORE_ROWS_RUN_FILES_H

#include "harness/store/manifest/manifest.h"

typedef enum vib_run_file { VIB_TRACE_FILE, VIB_ANSWER_FILE, VIB_RUN_FILE_KINDS } vib_run_file;

#define VIB_TRACES_FOLDER "traces"

/* Whether the study keeps it for this start. */
bool vib_keeps(const vib_manifest *manifest, vib_run_file kind, int start);

char *vib_run_file_path(vib_run_file kind, const char *folder, uint64_t fingerprint, int start,
                        vib_arena *arena);

/* Makes the folders of those that the study keeps. */
bool vib_make_run_folders(const vib_manifest *manifest, const char *folder, vib_arena *arena,
                          vib_error *error);

/* Copies those that the study keeps, where they exist. */
bool vib_copy_run_files(const vib_manifest *manifest, const char *from, const char *to,
                        uint64_t fingerprint, int start, vib_arena *arena, vib_error *error);

/* Whether a run in `folder`, which has the manifest `made`, lacks one that only `wanted` keeps. */
bool vib_lacks_run_file(const vib_manifest *made, const vib_manifest *wanted, const char *folder,
                        uint64_t fingerprint, int start, vib_arena *arena);

#endif
