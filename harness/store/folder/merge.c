/* Putting a study's shards together. */
#include "harness/store/folder/store.h"

#include "harness/store/rows/runs.h"

#include <string.h>

enum { NOBODY = 0, MOST_NAMED_SHARDS = 20 };

typedef struct inventory {
    const vib_merge *merge;
    vib_manifest manifest; /* of the first shard */
    vib_index index;
    int *owners; /* per run: which of the shards given has it as its own, from 1 */
    bool *found; /* per run: any of them has it */
} inventory;

static bool count_row(inventory *all, int shard, const vib_index *theirs, vib_run_key key,
                      vib_error *error)
{
    const vib_manifest *manifest = theirs->manifest;
    const int run = vib_index_find(
        &all->index, vib_manifest_fingerprint(manifest, key.problem, key.algorithm), key.start);
    all->found[run] = true;
    if (vib_index_shard(theirs, key) != manifest->shard) {
        return true; /* from an earlier use of that folder */
    }
    if (all->owners[run] != NOBODY) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s and %s overlap: both have %.200s on %.200s from start %d",
                        all->merge->shards[all->owners[run] - 1], all->merge->shards[shard],
                        manifest->algorithms.members[key.algorithm].spec,
                        manifest->problems.members[key.problem].spec, key.start);
    }
    all->owners[run] = shard + 1;
    return true;
}

static bool count_shard(inventory *all, int shard, vib_arena *scratch, vib_error *error)
{
    const char *folder = all->merge->shards[shard];
    vib_manifest manifest;
    vib_index index;
    if (!vib_manifest_read(&manifest, folder, scratch, error) ||
        !vib_index_create(&index, &manifest, scratch, error)) {
        return false;
    }
    if (vib_index_identity(&index) != vib_index_identity(&all->index)) {
        const char *change = vib_manifest_change(&all->manifest, &manifest, scratch);
        return vib_fail(error, VIB_ERROR_INPUT, "%s is a shard of another study than %s: %s",
                        folder, all->merge->shards[0],
                        change ? change : "the problems, algorithms or starts differ");
    }
    vib_runs *runs = vib_rows_open_to_reuse(vib_path(scratch, folder, VIB_RUNS_FILE), &manifest,
                                            false, scratch, error)
                         ? vib_runs_open(folder, &index, scratch, error)
                         : NULL;
    vib_read read = VIB_READ_FAILED;
    vib_run_key key;
    vib_row row;
    while (runs && (read = vib_runs_next(runs, &key, &row, error)) == VIB_READ_ROW) {
        if (!count_row(all, shard, &index, key, error)) {
            return false;
        }
    }
    return read == VIB_READ_END;
}

static bool check_gaps(const inventory *all, vib_error *error)
{
    int named[MOST_NAMED_SHARDS];
    int count = 0;
    int missing = 0;
    char list[MOST_NAMED_SHARDS * 13] = "";
    for (int run = 0; run < all->index.run_count; run++) {
        const int shard = vib_index_shard(&all->index, vib_index_key(&all->index, run));
        bool listed = all->found[run] || count == MOST_NAMED_SHARDS;
        for (int i = 0; !listed && i < count; i++) {
            listed = named[i] == shard;
        }
        if (!listed) {
            (void)sprintf(strchr(list, '\0'), "%s%d", count ? ", " : "", shard);
            named[count++] = shard;
        }
        missing += !all->found[run];
    }
    return missing == 0 ||
           vib_fail(
               error, VIB_ERROR_INPUT,
               "a gap: %d of %d runs are missing, from shard%s %s%s of %d; run what is missing, "
               "or give --partial",
               missing, all->index.run_count, count > 1 ? "s" : "", list,
               count == MOST_NAMED_SHARDS ? ", ..." : "", all->manifest.shard_count);
}

static bool take_inventory(inventory *all, vib_arena *arena, vib_error *error)
{
    if (!vib_manifest_read(&all->manifest, all->merge->shards[0], arena, error) ||
        !vib_index_create(&all->index, &all->manifest, arena, error)) {
        return false;
    }
    all->owners = vib_alloc_ints(arena, all->index.run_count);
    all->found = vib_alloc(arena, all->index.run_count, sizeof(bool));
    if (!all->owners || !all->found) {
        return vib_fail_memory(error);
    }
    bool valid = true;
    for (int i = 0; valid && i < all->merge->shard_count; i++) {
        vib_arena *scratch = vib_arena_create();
        valid = scratch ? count_shard(all, i, scratch, error) : vib_fail_memory(error);
        vib_arena_destroy(scratch);
    }
    return valid && (all->merge->partial || check_gaps(all, error));
}

vib_store *vib_merge_shards(const vib_merge *merge, vib_arena *arena, vib_error *error)
{
    inventory *all = vib_alloc(arena, 1, sizeof *all);
    if (!all) {
        vib_fail_memory(error);
        return NULL;
    }
    all->merge = merge;
    if (!take_inventory(all, arena, error)) {
        return NULL;
    }
    all->manifest.shard = all->manifest.shard_count = 1;
    vib_store *store = vib_store_open(merge->folder, &all->manifest, arena, error);
    bool merged = store != NULL;
    for (int i = 0; merged && i < merge->shard_count; i++) {
        merged =
            vib_copy_attachments(&all->manifest, merge->shards[i], merge->folder, arena, error) &&
            vib_store_import(store, merge->shards[i], error);
    }
    return merged && vib_store_finish(store, error) ? store : NULL;
}
