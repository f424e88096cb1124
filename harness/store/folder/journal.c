#include "harness/store/folder/journal.h"

#include "core/base/arena_limits.h"
#include "harness/store/rows/named.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH_BYTES = 1 << 16 };

struct vib_journal {
    const char *path;
    vib_arena *arena;
    vib_output *fresh;
    int descriptor;
    int64_t written;

    FILE *batch; /* in memory */
    char *batch_bytes;
    size_t batch_length;

    int run_count;
    int64_t *offsets;
    int *lengths; /* 0 for a run without a row */
    int header_length;
    char *line;
};

static void close_journal(void *object)
{
    vib_journal *journal = object;
    if (journal->batch) {
        (void)fclose(journal->batch);
        free(journal->batch_bytes);
    }
    if (journal->descriptor >= 0) {
        (void)close(journal->descriptor);
    }
}

static bool begin(vib_journal *journal, vib_error *error)
{
    journal->batch = open_memstream(&journal->batch_bytes, &journal->batch_length);
    if (!vib_defer(journal->arena, close_journal, journal) || !journal->batch) {
        return vib_fail_memory(error);
    }
    journal->fresh = vib_output_replace(journal->path, journal->arena, error);
    if (!journal->fresh) {
        return false;
    }
    journal->descriptor = open(journal->fresh->temporary, O_RDWR | O_CLOEXEC);
    vib_rows_put_header(&(vib_csv_writer){.file = journal->batch});
    journal->header_length = (int)ftell(journal->batch);
    return journal->descriptor >= 0 || vib_fail_system(error, journal->path);
}

vib_journal *vib_journal_create(const char *path, int run_count, vib_arena *arena, vib_error *error)
{
    const vib_journal parts = {.path = path,
                               .arena = arena,
                               .descriptor = -1,
                               .run_count = run_count,
                               .offsets = vib_alloc(arena, run_count, sizeof(int64_t)),
                               .lengths = vib_alloc_ints(arena, run_count)};
    vib_journal *journal = vib_alloc_copy(arena, &parts, sizeof parts);
    const bool begun = journal ? begin(journal, error) : vib_fail_memory(error);
    return begun ? journal : NULL;
}

bool vib_journal_install(vib_journal *journal, vib_error *error)
{
    return vib_journal_flush(journal, error) && vib_output_commit(journal->fresh, error);
}

bool vib_journal_has(const vib_journal *journal, int run)
{
    return journal->lengths[run] > 0;
}

/* Records that the batch holds a run's line from `start` to its end. */
static bool note_line(vib_journal *journal, int run, long start, vib_error *error)
{
    const long end = ftell(journal->batch);
    journal->offsets[run] = journal->written + start;
    journal->lengths[run] = (int)(end - start);
    return end < BATCH_BYTES || vib_journal_flush(journal, error);
}

bool vib_journal_add_row(vib_journal *journal, int run, const vib_row *row, vib_error *error)
{
    const long start = ftell(journal->batch);
    vib_rows_put(&(vib_csv_writer){.file = journal->batch}, row);
    return note_line(journal, run, start, error);
}

bool vib_journal_add_line(vib_journal *journal, int run, const char *line, size_t length,
                          vib_error *error)
{
    const long start = ftell(journal->batch);
    (void)fwrite(line, 1, length, journal->batch);
    return note_line(journal, run, start, error);
}

static void keep_whole_rows(const vib_journal *journal, size_t written)
{
    const char *last = memrchr(journal->batch_bytes, '\n', written);
    (void)!ftruncate(journal->descriptor,
                     journal->written + (last ? last + 1 - journal->batch_bytes : 0));
}

bool vib_journal_flush(vib_journal *journal, vib_error *error)
{
    if (fflush(journal->batch) != 0 || ferror(journal->batch)) {
        return vib_fail_memory(error);
    }
    const size_t length = journal->batch_length;
    const size_t written = vib_write_all(journal->descriptor, journal->batch_bytes, length);
    if (written < length) {
        vib_fail_system(error, journal->path);
        keep_whole_rows(journal, written);
        return false;
    }
    journal->written += (int64_t)length;
    rewind(journal->batch);
    return true;
}

/* Reads a line into `line`, as a string. */
static bool read_line(vib_journal *journal, int64_t offset, int length, vib_error *error)
{
    if (!(journal->line = vib_grow(journal->arena, journal->line, length + 1, 1))) {
        return vib_fail_memory(error);
    }
    const ssize_t got = pread(journal->descriptor, journal->line, (size_t)length, offset);
    journal->line[length] = '\0';
    return got == length || vib_fail(error, VIB_ERROR_SYSTEM, "%s: %s", journal->path,
                                     got < 0 ? strerror(errno) : "another program cut it short");
}

bool vib_journal_find_names(vib_journal *journal, vib_names *columns, vib_error *error)
{
    bool read = vib_journal_flush(journal, error);
    *columns = (vib_names){0};
    for (int run = 0; read && run < journal->run_count; run++) {
        read = read_line(journal, journal->offsets[run], journal->lengths[run], error) &&
               (vib_named_columns_add(columns, journal->line, journal->arena) ||
                vib_fail_memory(error));
    }
    return read;
}

bool vib_journal_finish(vib_journal *journal, const vib_names *columns, vib_error *error)
{
    vib_output *sorted = read_line(journal, 0, journal->header_length, error)
                             ? vib_output_replace(journal->path, journal->arena, error)
                             : NULL;
    if (!sorted) {
        return false;
    }
    vib_named_columns_put(columns, journal->line, true, sorted->file);
    for (int run = 0; run < journal->run_count; run++) {
        if (!read_line(journal, journal->offsets[run], journal->lengths[run], error)) {
            return false;
        }
        if (vib_journal_has(journal, run)) {
            vib_named_columns_put(columns, journal->line, false, sorted->file);
        }
    }
    return vib_output_commit(sorted, error);
}
