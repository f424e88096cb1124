#include "harness/store/csv/csv.h"

#include <csv.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static void begin_cell(vib_csv_writer *writer)
{
    if (writer->within_row) {
        (void)putc_unlocked(',', writer->file);
    }
    writer->within_row = true;
}

/* Semicolons and tabs too, since spreadsheets may split at them. */
static bool needs_quotes(const char *text)
{
    return *text && (strpbrk(text, ",\"\r\n;\t|") || text[0] == ' ' || text[0] == '#' ||
                     text[strlen(text) - 1] == ' ');
}

/* It looks past apostrophes, so that text which already has the guard gets another. */
bool vib_looks_like_formula(const char *text)
{
    const char first = text[strspn(text, "' ")];
    return first && strchr("=+-@\t\r", first);
}

static void put_guarded(FILE *file, const char *text)
{
    (void)fputs("\"'", file);
    for (; *text; text++) {
        if (*text == '"') {
            (void)putc('"', file);
        }
        (void)putc(*text, file);
    }
    (void)putc('"', file);
}

void vib_csv_put_text(vib_csv_writer *writer, const char *text)
{
    begin_cell(writer);
    if (vib_looks_like_formula(text)) {
        put_guarded(writer->file, text);
    } else if (needs_quotes(text)) {
        (void)csv_fwrite(writer->file, text, strlen(text));
    } else {
        (void)fputs_unlocked(text, writer->file);
    }
}

void vib_csv_put_real(vib_csv_writer *writer, double value)
{
    begin_cell(writer);
    if (isnan(value)) {
        return;
    }
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    struct vib_csv_recent *recent =
        &writer->recent[(bits ^ bits >> 32) * 0x9E3779B97F4A7C15U >> (64 - VIB_CSV_RECENT_BITS)];
    if (recent->bits != bits || !*recent->text) {
        recent->bits = bits;
        vib_write_real(value, recent->text);
    }
    (void)fputs_unlocked(recent->text, writer->file);
}

void vib_csv_put_reals(vib_csv_writer *writer, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        vib_csv_put_real(writer, values[i]);
    }
}

void vib_csv_put_int(vib_csv_writer *writer, int64_t value)
{
    begin_cell(writer);
    (void)fprintf(writer->file, "%" PRId64, value);
}

void vib_csv_end_row(vib_csv_writer *writer)
{
    (void)putc_unlocked('\n', writer->file);
    writer->within_row = false;
}

void vib_csv_put_row(vib_csv_writer *writer, const char *const *cells)
{
    for (; *cells; cells++) {
        vib_csv_put_text(writer, *cells);
    }
    vib_csv_end_row(writer);
}
