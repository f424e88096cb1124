#include "harness/store/io/files.h"

#include "core/base/hash.h"
#include "core/base/text_file.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_COPY = 1 << 28 };

char *vib_path(vib_arena *arena, const char *folder, const char *name)
{
    if (!folder || !name) {
        return NULL;
    }
    const bool closed = !*folder || folder[strlen(folder) - 1] == '/';
    return vib_format(arena, "%s%s%s", folder, closed ? "" : "/", name);
}

bool vib_path_exists(const char *path)
{
    return path && access(path, F_OK) == 0;
}

bool vib_is_folder(const char *path)
{
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool vib_fail_system(vib_error *error, const char *path)
{
    return vib_fail(error, VIB_ERROR_SYSTEM, "%s: %s", path, strerror(errno));
}

bool vib_make_folder(const char *path, vib_error *error)
{
    char prefix[PATH_MAX];
    if (!path) {
        return vib_fail_memory(error);
    }
    const size_t length = strlen(path);
    if (length == 0 || length >= sizeof prefix) {
        return vib_fail(error, VIB_ERROR_INPUT, "'%.200s' cannot be the name of a folder", path);
    }
    for (size_t end = 1; end <= length; end++) {
        if (end == length || path[end] == '/') {
            memcpy(prefix, path, end);
            prefix[end] = '\0';
            if (mkdir(prefix, 0777) != 0 && errno != EEXIST) {
                return vib_fail_system(error, prefix);
            }
        }
    }
    return vib_is_folder(path) || vib_fail(error, VIB_ERROR_INPUT, "%s: not a folder", path);
}

static void discard(void *object)
{
    vib_output *output = object;
    if (output->file) {
        (void)fclose(output->file);
    }
    if (output->temporary) {
        (void)unlink(output->temporary);
    }
    *output = (vib_output){.path = output->path};
}

/* Renaming onto /dev/stdout, a pipe or a link would replace it instead of writing to it. */
static bool can_be_replaced(const char *path)
{
    struct stat status;
    return lstat(path, &status) != 0 || S_ISREG(status.st_mode);
}

static vib_output *open_output(const char *path, bool replace, vib_arena *arena, vib_error *error)
{
    vib_output *output = vib_alloc(arena, 1, sizeof *output);
    const char *kept = path ? vib_format(arena, "%s", path) : NULL;
    const char *temporary = path ? vib_format(arena, "%s.tmp", path) : NULL;
    if (!output || !kept || !temporary || !vib_defer(arena, discard, output)) {
        vib_fail_memory(error);
        return NULL;
    }
    *output = (vib_output){.path = kept, .temporary = replace ? temporary : NULL};
    output->file = fopen(output->temporary ? temporary : path, "we");
    if (!output->file) {
        vib_fail_system(error, path);
        return NULL;
    }
    return output;
}

vib_output *vib_output_open(const char *path, vib_arena *arena, vib_error *error)
{
    return open_output(path, path && can_be_replaced(path), arena, error);
}

vib_output *vib_output_replace(const char *path, vib_arena *arena, vib_error *error)
{
    vib_output *output = open_output(path, true, arena, error);
    if (output) {
        output->durable = true;
    }
    return output;
}

static bool finish_writing(vib_output *output)
{
    FILE *file = output->file;
    if (fflush(file) != 0 || ferror(file) ||
        (output->durable && output->temporary && fsync(fileno(file)) != 0)) {
        return false;
    }
    output->file = NULL;
    return fclose(file) == 0;
}

bool vib_output_commit(vib_output *output, vib_error *error)
{
    if (!finish_writing(output) ||
        (output->temporary && rename(output->temporary, output->path) != 0)) {
        vib_fail_system(error, output->path);
        discard(output);
        return false;
    }
    output->temporary = NULL;
    return true;
}

size_t vib_write_all(int descriptor, const char *bytes, size_t length)
{
    size_t done = 0;
    while (done < length) {
        const ssize_t written = write(descriptor, bytes + done, length - done);
        if (written < 0 && errno != EINTR) {
            break;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return done;
}

bool vib_write_file(const char *path, const char *bytes, size_t length, vib_arena *arena,
                    vib_error *error)
{
    vib_output *output = vib_output_open(path, arena, error);
    if (output) {
        (void)fwrite(bytes, 1, length, output->file);
    }
    return output && vib_output_commit(output, error);
}

bool vib_copy_if_there(const char *from, const char *to, vib_error *error)
{
    if (from && !vib_path_exists(from)) {
        return true;
    }
    vib_arena *arena = from ? vib_arena_create() : NULL;
    if (!arena) {
        return vib_fail_memory(error);
    }
    vib_text text;
    const bool copied = vib_read_bytes(&text, from, LARGEST_COPY, arena, error) &&
                        vib_write_file(to, text.bytes, text.length, arena, error);
    vib_arena_destroy(arena);
    return copied;
}

bool vib_hash_file(const char *path, uint64_t *hash, vib_error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: not an ordinary file", path);
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s", path, strerror(errno));
    }
    char block[1 << 14];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
        *hash = vib_hash_bytes(*hash, block, length);
    }
    const bool read = !ferror(file) || vib_fail_system(error, path);
    (void)fclose(file);
    return read;
}
