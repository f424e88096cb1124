#include "harness/store/rows/run_files.h"

#include "harness/store/io/files.h"

static const char *const folders[VIB_RUN_FILE_KINDS] = {VIB_TRACES_FOLDER, "answers"};

bool vib_keeps(const vib_manifest *manifest, vib_run_file kind, int start)
{
    return start <= (kind == VIB_TRACE_FILE ? manifest->traces : manifest->keep_x);
}

char *vib_run_file_path(vib_run_file kind, const char *folder, uint64_t fingerprint, int start,
                        vib_arena *arena)
{
    char text[VIB_FINGERPRINT_SIZE];
    return vib_format(arena, "%s/%s/%s-%d.csv", folder, folders[kind],
                      vib_fingerprint_write(fingerprint, text), start);
}

bool vib_make_run_folders(const vib_manifest *manifest, const char *folder, vib_arena *arena,
                          vib_error *error)
{
    bool made = true;
    for (vib_run_file kind = 0; made && kind < VIB_RUN_FILE_KINDS; kind++) {
        made = !vib_keeps(manifest, kind, 1) ||
               vib_make_folder(vib_path(arena, folder, folders[kind]), error);
    }
    return made;
}

bool vib_copy_run_files(const vib_manifest *manifest, const char *from, const char *to,
                        uint64_t fingerprint, int start, vib_arena *arena, vib_error *error)
{
    bool copied = true;
    for (vib_run_file kind = 0; copied && kind < VIB_RUN_FILE_KINDS; kind++) {
        copied = !vib_keeps(manifest, kind, start) ||
                 vib_copy_if_there(vib_run_file_path(kind, from, fingerprint, start, arena),
                                   vib_run_file_path(kind, to, fingerprint, start, arena), error);
    }
    return copied;
}

bool vib_lacks_run_file(const vib_manifest *made, const vib_manifest *wanted, const char *folder,
                        uint64_t fingerprint, int start, vib_arena *arena)
{
    bool lacks = false;
    for (vib_run_file kind = 0; kind < VIB_RUN_FILE_KINDS; kind++) {
        lacks =
            lacks || (vib_keeps(wanted, kind, start) && !vib_keeps(made, kind, start) &&
                      !vib_path_exists(vib_run_file_path(kind, folder, fingerprint, start, arena)));
    }
    return lacks;
}
