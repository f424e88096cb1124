#include "harness/store/folder/archive.h"

#include "core/base/arena_limits.h"
#include "harness/store/rows/trace.h"

bool vib_copy_attachments(const vib_manifest *manifest, const char *from, const char *to,
                          vib_arena *arena, vib_error *error)
{
    bool copied =
        !manifest->published || vib_copy_if_there(vib_path(arena, from, VIB_PUBLISHED_FILE),
                                                  vib_path(arena, to, VIB_PUBLISHED_FILE), error);
    for (int i = 0; copied && i < manifest->problems.count; i++) {
        const vib_member *problem = &manifest->problems.members[i];
        copied = problem->variables != 2 ||
                 (vib_make_folder(vib_path(arena, to, VIB_OUTLINES_FOLDER), error) &&
                  vib_copy_if_there(vib_outline_path(from, problem, arena),
                                    vib_outline_path(to, problem, arena), error));
    }
    return copied;
}

/* A folder without runs.csv is one that an interrupted attempt left, and is used again. */
static bool begin(vib_archive *archive, vib_error *error)
{
    vib_arena *arena = archive->arena;
    const char *rows = NULL;
    for (int number = 1; number == 1 || vib_path_exists(rows); number++) {
        archive->folder =
            vib_path(arena, archive->from, vib_format(arena, VIB_EARLIER_FOLDER "/%d", number));
        rows = vib_path(arena, archive->folder, VIB_RUNS_FILE);
    }
    if (!vib_make_folder(archive->folder, error) ||
        !vib_make_run_folders(&archive->manifest, archive->folder, arena, error) ||
        !vib_manifest_write(&archive->manifest, archive->folder, arena, error) ||
        !vib_copy_attachments(&archive->manifest, archive->from, archive->folder, arena, error) ||
        !(archive->rows = vib_output_replace(rows, arena, error))) {
        return false;
    }
    vib_rows_put_header(&(vib_csv_writer){.file = archive->rows->file});
    return true;
}

/* A copy, since the row is still in runs.csv and stays there if we are killed. */
static bool copy_files(vib_archive *archive, const vib_row *row, vib_error *error)
{
    vib_arena *arena = archive->arena;
    for (vib_run_file kind = 0; kind < VIB_RUN_FILE_KINDS; kind++) {
        if (vib_keeps(&archive->manifest, kind, row->start)) {
            char *from =
                vib_run_file_path(kind, archive->from, row->fingerprint, row->start, arena);
            if (!from || !VIB_APPEND(arena, archive->files, archive->file_count, from)) {
                return vib_fail_memory(error);
            }
        }
    }
    return vib_copy_run_files(&archive->manifest, archive->from, archive->folder, row->fingerprint,
                              row->start, arena, error);
}

bool vib_archive_add(vib_archive *archive, const vib_row *row, bool with_files, vib_error *error)
{
    if (!archive->rows && !begin(archive, error)) {
        return false;
    }
    vib_rows_put(&(vib_csv_writer){.file = archive->rows->file}, row);
    archive->count++;
    return !with_files || copy_files(archive, row, error);
}

bool vib_archive_commit(vib_archive *archive, vib_error *error)
{
    return !archive->rows || vib_output_commit(archive->rows, error);
}

void vib_archive_clear_up(const vib_archive *archive)
{
    for (int i = 0; i < archive->file_count; i++) {
        (void)remove(archive->files[i]);
    }
}
