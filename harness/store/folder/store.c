#include "harness/store/folder/store.h"

#include "harness/store/manifest/provenance.h"
#include "harness/store/rows/run_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void vib_store_unlock(vib_store *store)
{
    if (store->lock >= 0) {
        (void)close(store->lock);
    }
    store->lock = -1;
}

static void unlock(void *store)
{
    vib_store_unlock(store);
}

/* A POSIX lock goes with its process, is not passed on to workers, and holds over NFS. Some
 * cluster file systems have no locks; a study must still run there. */
static bool lock_folder(vib_store *store, vib_error *error)
{
    const char *path = vib_path(store->arena, store->folder, ".lock");
    struct flock whole = {.l_type = F_WRLCK};
    if (!path) {
        return vib_fail_memory(error);
    }
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (store->lock < 0) {
        return vib_fail_system(error, store->folder);
    }
    if (!vib_defer(store->arena, unlock, store)) {
        return vib_fail_memory(error);
    }
    return fcntl(store->lock, F_SETLK, &whole) == 0 || (errno != EACCES && errno != EAGAIN) ||
           vib_fail(error, VIB_ERROR_INPUT, "%s is in use by another vibench process",
                    store->folder);
}

char *vib_shard_path(const char *folder, const vib_manifest *manifest, vib_arena *arena)
{
    return vib_path(
        arena, folder,
        vib_format(arena, VIB_SHARDS_FOLDER "/%d-of-%d", manifest->shard, manifest->shard_count));
}

static bool is_wanted(const vib_store *store, vib_run_key key)
{
    return vib_index_shard(&store->index, key) == store->manifest->shard;
}

bool vib_store_lacks(const vib_store *store, vib_run_key key)
{
    const int run = vib_index_run(&store->index, key);
    return run >= 0 && !vib_journal_has(store->journal, run) && is_wanted(store, key);
}

vib_row vib_row_of(const vib_manifest *manifest, vib_run_key key)
{
    const vib_member *problem = &manifest->problems.members[key.problem];
    vib_row row = {.problem = problem->spec,
                   .algorithm = vib_algorithm_on(manifest, key.problem, key.algorithm)->spec,
                   .start = key.start,
                   .seed = manifest->seed,
                   .unknowns = -1,
                   .fingerprint = vib_manifest_fingerprint(manifest, key.problem, key.algorithm)};
    if (key.start <= problem->label_count) {
        (void)snprintf(row.start_label, sizeof row.start_label, "%s",
                       problem->start_labels[key.start - 1]);
    }
    return row;
}

/* With the manifest's specs, since a row is known by its fingerprint and its files may have moved.
 */
bool vib_store_add_row(vib_store *store, vib_run_key key, const vib_row *row, vib_error *error)
{
    const vib_row named = vib_row_of(store->manifest, key);
    vib_row current = *row;
    current.problem = named.problem;
    current.algorithm = named.algorithm;
    current.start = named.start;
    current.seed = named.seed;
    current.fingerprint = named.fingerprint;
    memcpy(current.start_label, named.start_label, sizeof current.start_label);
    if (is_wanted(store, key)) {
        store->missing--;
        store->by_status[row->status]++;
    }
    return vib_journal_add_row(store->journal, vib_index_run(&store->index, key), &current, error);
}

bool vib_store_add_line(vib_store *store, int run, vib_status status, const char *line,
                        size_t length, vib_error *error)
{
    store->missing--;
    store->by_status[status]++;
    return vib_journal_add_line(store->journal, run, line, length, error);
}

/* The run that a stored row stands for; -1 if there is none, or it must be made again for a file.
 */
static int run_for(const vib_store *store, const vib_row *row, const char *folder,
                   const vib_manifest *made)
{
    const int run = vib_index_find(&store->index, row->fingerprint, row->start);
    return run < 0 || vib_lacks_run_file(made, store->manifest, folder, row->fingerprint,
                                         row->start, store->arena)
               ? -1
               : run;
}

static bool keep_or_set_aside(vib_store *store, const char *path, vib_error *error)
{
    vib_row_reader *reader =
        vib_rows_open_to_reuse(path, &store->archive.manifest, true, store->arena, error);
    vib_read read = VIB_READ_FAILED;
    vib_row row;
    while (reader && (read = vib_rows_next(reader, &row, error)) == VIB_READ_ROW) {
        const int run = run_for(store, &row, store->folder, &store->archive.manifest);
        if (!(run >= 0 && !vib_journal_has(store->journal, run)
                  ? vib_store_add_row(store, vib_index_key(&store->index, run), &row, error)
                  : vib_archive_add(&store->archive, &row, run < 0, error))) {
            return false;
        }
    }
    return read == VIB_READ_END && vib_archive_commit(&store->archive, error);
}

/* Rows leave runs.csv only once they are safe elsewhere, and the old manifest stays until then. */
static bool reopen(vib_store *store, const char *rows, vib_error *error)
{
    store->archive = (vib_archive){.from = store->folder, .arena = store->arena};
    vib_manifest *before = &store->archive.manifest;
    if (!vib_manifest_read(before, store->folder, store->arena, error) ||
        (vib_path_exists(rows) && !keep_or_set_aside(store, rows, error))) {
        return false;
    }
    if (store->missing < store->wanted &&
        !vib_provenance_join(store->manifest, before, store->arena)) {
        return vib_fail_memory(error);
    }
    if (!vib_journal_install(store->journal, error)) {
        return false;
    }
    vib_archive_clear_up(&store->archive);
    const char *reached = vib_path(store->arena, store->folder, VIB_REACHED_FILE);
    if (reached) {
        (void)remove(reached); /* vib_store_finish renews it */
    }
    return vib_manifest_write(store->manifest, store->folder, store->arena, error);
}

static bool open_folder(vib_store *store, vib_error *error)
{
    const char *rows = vib_path(store->arena, store->folder, VIB_RUNS_FILE);
    const char *manifest = vib_path(store->arena, store->folder, VIB_MANIFEST_FILE);
    if (!rows || !manifest) {
        return vib_fail_memory(error);
    }
    if (!vib_make_folder(store->folder, error) || !lock_folder(store, error) ||
        !(store->journal = vib_journal_create(rows, store->index.run_count, store->arena, error))) {
        return false;
    }
    if (vib_path_exists(manifest) || vib_path_exists(rows)) {
        return reopen(store, rows, error);
    }
    return vib_manifest_write(store->manifest, store->folder, store->arena, error) &&
           vib_journal_install(store->journal, error);
}

vib_store *vib_store_open(const char *folder, vib_manifest *manifest, vib_arena *arena,
                          vib_error *error)
{
    vib_store *store = vib_alloc(arena, 1, sizeof *store);
    if (!store || !folder) {
        vib_fail_memory(error);
        return NULL;
    }
    *store = (vib_store){.folder = folder, .manifest = manifest, .arena = arena};
    if (!vib_index_create(&store->index, manifest, arena, error)) {
        return NULL;
    }
    store->wanted = store->missing = vib_index_shard_size(&store->index);
    const bool opened =
        open_folder(store, error) && vib_make_run_folders(manifest, folder, arena, error);
    return opened ? store : NULL;
}

static bool import_row(vib_store *store, const char *folder, const vib_manifest *theirs,
                       const vib_row *row, vib_arena *scratch, vib_error *error)
{
    const int run = run_for(store, row, folder, theirs);
    if (run < 0 || !vib_store_lacks(store, vib_index_key(&store->index, run))) {
        return true;
    }
    return vib_copy_run_files(store->manifest, folder, store->folder, row->fingerprint, row->start,
                              scratch, error) &&
           vib_store_add_row(store, vib_index_key(&store->index, run), row, error);
}

static bool import_rows(vib_store *store, const char *folder, vib_arena *scratch, vib_error *error)
{
    const int missing = store->missing;
    vib_manifest theirs;
    vib_row_reader *reader = vib_manifest_read(&theirs, folder, scratch, error)
                                 ? vib_rows_open_to_reuse(vib_path(scratch, folder, VIB_RUNS_FILE),
                                                          &theirs, false, scratch, error)
                                 : NULL;
    vib_read read = reader ? VIB_READ_END : VIB_READ_FAILED;
    vib_row row;
    while (reader && theirs.build == store->manifest->build && store->missing > 0 &&
           (read = vib_rows_next(reader, &row, error)) == VIB_READ_ROW) {
        if (!import_row(store, folder, &theirs, &row, scratch, error)) {
            return false;
        }
    }
    if (read == VIB_READ_FAILED || store->missing == missing) {
        return read != VIB_READ_FAILED;
    }
    return (vib_provenance_join(store->manifest, &theirs, store->arena) ||
            vib_fail_memory(error)) &&
           vib_manifest_write(store->manifest, store->folder, store->arena, error) &&
           vib_journal_flush(store->journal, error);
}

bool vib_store_import(vib_store *store, const char *folder, vib_error *error)
{
    vib_arena *scratch = vib_arena_create();
    const bool imported =
        scratch ? import_rows(store, folder, scratch, error) : vib_fail_memory(error);
    vib_arena_destroy(scratch);
    return imported;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* The last first: of earlier/, it is the newest. */
static bool import_all_in(vib_store *store, const char *name, vib_error *error)
{
    const char *parent = vib_path(store->arena, store->folder, name);
    struct dirent **entries = NULL;
    bool imported = true;
    for (int i = parent ? scandir(parent, &entries, is_visible, versionsort) : 0; i-- > 0;) {
        const char *folder = vib_path(store->arena, parent, entries[i]->d_name);
        if (imported && store->missing > 0 &&
            vib_path_exists(vib_path(store->arena, folder, VIB_RUNS_FILE))) {
            imported = vib_store_import(store, folder, error);
        }
        free(entries[i]);
    }
    free(entries);
    return imported && (!vib_arena_failed(store->arena) || vib_fail_memory(error));
}

bool vib_store_gather(vib_store *store, vib_error *error)
{
    return import_all_in(store, VIB_SHARDS_FOLDER, error) &&
           import_all_in(store, VIB_EARLIER_FOLDER, error);
}
