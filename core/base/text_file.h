/* The one place where text from outside is decoded. */
#ifndef VIB_CORE_BASE_TEXT_FILE_H
#define VIB_CORE_BASE_TEXT_FILE_H

#include <vibench/arena.h>

typedef struct vib_text {
    char *bytes; /* with a NUL after the last */
    size_t length;
} vib_text;

enum { VIB_LARGEST_MODEL_FILE = INT32_MAX }; /* in bytes */

/* The warning about a file that ends in a number. */
#define VIB_MAY_BE_CUT "ends without a line end, so check that its last number is whole"

/* False if the file is known, without reading it, to be over `limit` bytes. */
bool vib_file_fits(const char *path, size_t limit, vib_error *error);

/* A file's bytes as they are. A file over `limit` bytes is refused. Errors name the path. */
bool vib_read_bytes(vib_text *text, const char *path, size_t limit, vib_arena *arena,
                    vib_error *error);

/* Unpacks bytes from vib_read_bytes if they are gzip's. More than `limit` bytes are refused. */
bool vib_unpack(vib_text *text, size_t limit, vib_arena *arena, vib_error *error);

/* Turns bytes from vib_read_bytes into text: UTF-16 and UTF-32 become UTF-8, a byte-order mark
 * goes, and CRLF and CR become LF. Other bytes stay, since their code page is unknown. */
bool vib_decode_text(vib_text *text, vib_arena *arena, vib_error *error);

/* All three of the above. */
bool vib_read_text(vib_text *text, const char *path, size_t limit, vib_arena *arena,
                   vib_error *error);

enum { VIB_REPLACEMENT = 0xFFFD };

typedef struct vib_character {
    uint32_t code;
    int length; /* in bytes */
} vib_character;

/* The first character. A stray byte, which starts no valid one, reads as U+FFFD. */
vib_character vib_decode_utf8(const char *text);

static inline bool vib_is_stray(vib_character c)
{
    return c.code == VIB_REPLACEMENT && c.length == 1;
}

/* The first line, from 1, that is not UTF-8; 0 if there is none. A NUL follows the text. */
int vib_first_line_not_utf8(const char *text, size_t length);

#endif
