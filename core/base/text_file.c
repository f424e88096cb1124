#include "core/base/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* 0 for what is not an ordinary file. */
static size_t size_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
}

bool vib_file_fits(const char *path, size_t limit, vib_error *error)
{
    return size_of(path) <= limit ||
           vib_fail(error, VIB_ERROR_INPUT, "%s: larger than the limit of %zu bytes", path, limit);
}

static bool read_stream(vib_text *text, FILE *file, size_t expected, size_t limit, vib_arena *arena,
                        vib_error *error)
{
    *text = (vib_text){0};
    for (size_t capacity = expected + (1 << 14); !text->bytes || !feof(file); capacity *= 2) {
        char *bytes = vib_resize(arena, text->bytes, (int64_t)capacity + 1, 1);
        if (!bytes) {
            return vib_fail_memory(error);
        }
        text->bytes = bytes;
        text->length += fread(bytes + text->length, 1, capacity - text->length, file);
        if (ferror(file)) {
            return vib_fail(error, VIB_ERROR_INPUT, "%s", strerror(errno));
        }
        if (text->length > limit) {
            return vib_fail(error, VIB_ERROR_INPUT, "larger than the limit of %zu bytes", limit);
        }
    }
    return true;
}

bool vib_read_bytes(vib_text *text, const char *path, size_t limit, vib_arena *arena,
                    vib_error *error)
{
    if (!vib_file_fits(path, limit, error)) {
        return false;
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s", path, strerror(errno));
    }
    const bool read = read_stream(text, file, size_of(path), limit, arena, error);
    (void)fclose(file);
    return read || vib_fail_within(error, "%s", path);
}

static bool starts_with(const vib_text *text, const char *mark, size_t length)
{
    return text->length >= length && memcmp(text->bytes, mark, length) == 0;
}

/* By the byte-order mark or, without one, by the zero half of a leading ASCII character. */
static const char *wide_encoding(const vib_text *text)
{
    if (starts_with(text, "\xff\xfe\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(text, "\0\0\xfe\xff", 4)) {
        return "UTF-32BE";
    }
    const char *b = text->bytes;
    if (starts_with(text, "\xff\xfe", 2) || (text->length >= 2 && b[0] && !b[1])) {
        return "UTF-16LE";
    }
    if (starts_with(text, "\xfe\xff", 2) || (text->length >= 2 && !b[0] && b[1])) {
        return "UTF-16BE";
    }
    return NULL;
}

static bool convert(vib_text *text, const char *encoding, vib_arena *arena, vib_error *error)
{
    size_t room = 2 * text->length;
    char *converted = vib_alloc(arena, (int64_t)room + 1, 1);
    if (!converted) {
        return vib_fail_memory(error);
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return vib_fail(error, VIB_ERROR_SYSTEM, "cannot convert %s: save it as UTF-8", encoding);
    }
    char *in = text->bytes;
    char *out = converted;
    size_t left = text->length;
    const bool valid = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    (void)iconv_close(converter);
    if (!valid) {
        return vib_fail(error, VIB_ERROR_INPUT, "looks like %s, but is cut short or damaged",
                        encoding);
    }
    vib_release(arena, text->bytes);
    *text = (vib_text){.bytes = converted, .length = (size_t)(out - converted)};
    return true;
}

static void drop_mark_and_returns(vib_text *text)
{
    size_t from = 0;
    size_t to = 0;
    while (text->length - from >= 3 && memcmp(text->bytes + from, "\xef\xbb\xbf", 3) == 0) {
        from += 3;
    }
    for (; from < text->length; from++) {
        if (text->bytes[from] != '\r') {
            text->bytes[to++] = text->bytes[from];
        } else if (text->bytes[from + 1] != '\n') {
            text->bytes[to++] = '\n';
        }
    }
    text->bytes[to] = '\0';
    text->length = to;
}

/* Binary files that people pass for text. */
static const char *binary_kind(const vib_text *text)
{
    static const char *const kinds[][2] = {
        {"\x93NUMPY", "NumPy's binary format: write it with savetxt"},
        {"MATLAB 5", "a MAT-file: write it with writematrix"},
        {"MATLAB 7", "a MAT-file: write it with writematrix"},
        {"PK\3\4", "a workbook or a zip archive: save it as CSV, or unpack it"},
        {"BZh9", "packed by bzip2: unpack it, or use gzip"},
        {"\3757zXZ", "packed by xz: unpack it, or use gzip"}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        if (starts_with(text, kinds[k][0], strlen(kinds[k][0]))) {
            return kinds[k][1];
        }
    }
    return NULL;
}

bool vib_decode_text(vib_text *text, vib_arena *arena, vib_error *error)
{
    if (binary_kind(text)) {
        return vib_fail(error, VIB_ERROR_INPUT, "not a text file, but %s", binary_kind(text));
    }
    const char *encoding = wide_encoding(text);
    if (encoding && !convert(text, encoding, arena, error)) {
        return false;
    }
    if (memchr(text->bytes, '\0', text->length)) {
        return vib_fail(error, VIB_ERROR_INPUT, "not a text file: it holds a zero byte");
    }
    drop_mark_and_returns(text);
    return true;
}

bool vib_read_text(vib_text *text, const char *path, size_t limit, vib_arena *arena,
                   vib_error *error)
{
    return vib_read_bytes(text, path, limit, arena, error) &&
           ((vib_unpack(text, limit, arena, error) && vib_decode_text(text, arena, error)) ||
            vib_fail_within(error, "%s", path));
}

vib_character vib_decode_utf8(const char *text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const vib_character stray = {VIB_REPLACEMENT, 1};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80) {
        return (vib_character){bytes[0], 1};
    }
    const int length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return stray;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool valid = bytes[0] >= 0xC0 && bytes[0] < 0xF8 && code >= smallest[length] &&
                       code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? (vib_character){code, length} : stray;
}

int vib_first_line_not_utf8(const char *text, size_t length)
{
    int line = 1;
    for (const char *at = text; at < text + length;) {
        const vib_character c = vib_decode_utf8(at);
        if (vib_is_stray(c)) {
            return line;
        }
        line += c.code == '\n';
        at += c.length;
    }
    return 0;
}
