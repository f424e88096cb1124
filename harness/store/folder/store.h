/* A results folder that is open for writing. At any moment a kill leaves it so that opening it
 * again finds every row that was flushed, once. */
#ifndef VIB_HARNESS_STORE_FOLDER_STORE_H
#define VIB_HARNESS_STORE_FOLDER_STORE_H

#include "harness/store/folder/archive.h"
#include "harness/store/folder/journal.h"
#include "harness/store/manifest/index.h"

#define VIB_SHARDS_FOLDER "shards"

typedef struct vib_store {
    const char *folder;
    vib_manifest *manifest;
    vib_arena *arena;
    vib_index index;
    vib_journal *journal;

    int wanted, missing;             /* runs of the manifest's shard */
    int by_status[VIB_STATUS_LIMIT]; /* of those that have rows */
    vib_archive archive;             /* what opening moved away */
    int lock;
} vib_store;

/* Makes or reopens the folder for a manifest, and locks it while the arena lives. Rows with
 * matching fingerprints stay; the others are set aside. */
vib_store *vib_store_open(const char *folder, vib_manifest *manifest, vib_arena *arena,
                          vib_error *error);

/* Gives the folder up early; nothing is to be added afterwards. */
void vib_store_unlock(vib_store *store);

/* Where the manifest's shard belongs within the whole study's folder. */
char *vib_shard_path(const char *folder, const vib_manifest *manifest, vib_arena *arena);

bool vib_store_lacks(const vib_store *store, vib_run_key key);

/* Copies the rows that are missing here, and their traces, from another results folder. */
bool vib_store_import(vib_store *store, const char *folder, vib_error *error);

/* The same from the folder's own shards/ and earlier/. */
bool vib_store_gather(vib_store *store, vib_error *error);

/* The cells of a run's row that the manifest gives. */
vib_row vib_row_of(const vib_manifest *manifest, vib_run_key key);

/* Adds a missing run: its row, or a line that a worker made of it. */
bool vib_store_add_row(vib_store *store, vib_run_key key, const vib_row *row, vib_error *error);
bool vib_store_add_line(vib_store *store, int run, vib_status status, const char *line,
                        size_t length, vib_error *error);

/* Sorts runs.csv, and gives each named quantity its column. */
bool vib_store_sort(vib_store *store, vib_error *error);

/* Sorts runs.csv and writes reached.csv. Nothing is to be added afterwards. */
bool vib_store_finish(vib_store *store, vib_error *error);

/* Putting a study's shards together needs neither the study file nor its plug-ins. */
typedef struct vib_merge {
    const char *const *shards;
    int shard_count;
    const char *folder;
    bool partial; /* go on where runs are missing */
} vib_merge;

/* Shards of another study, overlaps and gaps are refused before anything is written. Returns the
 * finished folder, still locked, or NULL. */
vib_store *vib_merge_shards(const vib_merge *merge, vib_arena *arena, vib_error *error);

#endif
