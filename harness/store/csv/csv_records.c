#include "harness/store/csv/csv_records.h"

#include "core/base/arena_limits.h"
#include "core/base/text_file.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_RECORD = 1 << 22, LARGEST_WIDE_FILE = 1 << 30 };

static void close_records(void *object)
{
    vib_records *records = object;
    csv_free(&records->parser);
    if (records->file) {
        (void)fclose(records->file);
    }
}

static void present(vib_records *records, const char *text, size_t length)
{
    records->next = text;
    records->end = text + length;
    while (records->end - records->next >= 3 && memcmp(records->next, "\xef\xbb\xbf", 3) == 0) {
        records->next += 3;
    }
}

static bool may_be_wide(const char *start, size_t length)
{
    return length >= 2 && (!start[0] || !start[1] || (unsigned char)start[0] >= 0xfe);
}

/* UTF-16 comes only from spreadsheets, whose files are small enough to decode in one piece. */
static bool decode_whole(vib_records *records, const char *path, vib_error *error)
{
    vib_text text;
    (void)fclose(records->file);
    records->file = NULL;
    if (!vib_read_text(&text, path, LARGEST_WIDE_FILE, records->arena, error)) {
        return false;
    }
    present(records, text.bytes, text.length);
    return true;
}

bool vib_records_open_file(vib_records *records, const char *path, vib_arena *arena,
                           vib_error *error)
{
    *records = (vib_records){.arena = arena};
    (void)csv_init(&records->parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_blk_size(&records->parser, 4096);
    if (!vib_defer(arena, close_records, records)) {
        return vib_fail_memory(error);
    }
    records->file = fopen(path, "rbe");
    const size_t length =
        records->file ? fread(records->block, 1, VIB_CSV_BLOCK, records->file) : 0;
    if (!records->file || ferror(records->file)) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s", path, strerror(errno));
    }
    present(records, records->block, length);
    return !may_be_wide(records->block, length) || decode_whole(records, path, error);
}

static void take_cell(void *bytes, size_t length, void *object)
{
    vib_records *records = object;
    records->cells =
        vib_grow(records->arena, records->cells, (int64_t)(records->length + length + 1), 1);
    records->offsets = vib_grow(records->arena, records->offsets, records->count + 1, sizeof(int));
    if (!records->cells || !records->offsets) {
        records->out_of_memory = true;
        return;
    }
    if (length > 0) {
        memcpy(records->cells + records->length, bytes, length);
    }
    records->offsets[records->count++] = (int)records->length;
    records->length += length;
    records->cells[records->length++] = '\0';
}

static void end_record(int terminator, void *object)
{
    vib_records *records = object;
    (void)terminator;
    records->complete = records->length > (size_t)records->count;
    if (!records->complete) {
        records->length = 0;
        records->count = 0;
    }
}

/* Up to and with the next line end, so that the parser never finishes two records in one call. */
size_t vib_records_take_line(vib_records *records)
{
    const char *start = records->next;
    const char *c = start;
    while (c < records->end && *c != '\n' && *c != '\r') {
        c++;
    }
    const bool ended = c < records->end;
    records->lines_ended += ended && !(records->after_return && c == start && *c == '\n');
    records->after_return = ended && *c == '\r';
    records->next = c + ended;
    return (size_t)(records->next - start);
}

static bool refill(vib_records *records)
{
    if (records->next == records->end && records->file) {
        records->next = records->block;
        records->end = records->block + fread(records->block, 1, VIB_CSV_BLOCK, records->file);
    }
    return records->next < records->end;
}

static bool parse_line(vib_records *records, size_t *consumed, vib_error *error)
{
    const char *line = records->next;
    if (*consumed == 0) {
        records->line = records->lines_ended + 1;
    }
    const size_t length = vib_records_take_line(records);
    *consumed += length;
    if (*consumed > LONGEST_RECORD) {
        return vib_fail(error, VIB_ERROR_INPUT, "a row of over %d bytes; is a quote left open?",
                        LONGEST_RECORD);
    }
    if (csv_parse(&records->parser, line, length, take_cell, end_record, records) != length) {
        return csv_error(&records->parser) == CSV_EPARSE
                   ? vib_fail(error, VIB_ERROR_INPUT, "a quote (\") is out of place")
                   : vib_fail_memory(error);
    }
    if (records->count == 0 && records->parser.entry_pos == 0) {
        *consumed = 0;
    }
    return true;
}

static bool parse_record(vib_records *records, vib_error *error)
{
    size_t consumed = 0;
    while (!records->complete && refill(records)) {
        if (!parse_line(records, &consumed, error)) {
            return false;
        }
    }
    if (records->file && ferror(records->file)) {
        return vib_fail(error, VIB_ERROR_SYSTEM, "%s", strerror(errno));
    }
    records->open = !records->complete;
    return records->complete || csv_fini(&records->parser, take_cell, end_record, records) == 0 ||
           vib_fail(error, VIB_ERROR_INPUT, "a quote (\") is never closed");
}

vib_read vib_records_next(vib_records *records, vib_error *error)
{
    records->length = 0;
    records->count = 0;
    records->complete = false;
    if (!parse_record(records, error) || (records->out_of_memory && !vib_fail_memory(error))) {
        return VIB_READ_FAILED;
    }
    return records->complete ? VIB_READ_ROW : VIB_READ_END;
}
