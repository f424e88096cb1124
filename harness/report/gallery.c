#include "harness/report/gallery.h"

#include "core/base/text_file.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_PICTURE = 1 << 26, LEADING_FIGURES = 3, WIDEST_IN_ONE_COLUMN = 360 };

static void put_base64(FILE *out, const vib_text *text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < text->length; i += 3) {
        const size_t left = text->length - i;
        unsigned bits = 0;
        for (size_t byte = 0; byte < 3; byte++) {
            bits = bits << 8 | (byte < left ? (unsigned char)text->bytes[i + byte] : 0U);
        }
        for (size_t digit = 0; digit < 4; digit++) {
            putc(digit <= left ? digits[bits >> (18 - 6 * digit) & 63] : '=', out);
        }
    }
}

/* In points; 0 if the picture does not say. */
static double width_of(const vib_text *picture)
{
    static const char mark[] = "viewBox=\"0 0 ";
    const char *box = strstr(picture->bytes, mark);
    return box ? strtod(box + strlen(mark), NULL) : 0;
}

/* As an image, an SVG keeps its ids and styles to itself. A figure that leads and comes again in
 * its own place has its id there. */
static void put_figure(const vib_section *section, const vib_figure_entry *figure, bool with_id,
                       FILE *out)
{
    const char *path =
        vib_phrase(section->arena, "%s/figures/%s.svg", section->document->folder, figure->name);
    vib_text picture;
    fputs("<figure", out);
    if (with_id) {
        fprintf(out, " id=\"figure-%s\"", figure->name);
    }
    if (vib_read_bytes(&picture, path, LARGEST_PICTURE, section->arena, NULL)) {
        fputs(width_of(&picture) > WIDEST_IN_ONE_COLUMN ? " class=\"wide\"" : "", out);
        fprintf(out, "><img alt=\"%s\" src=\"data:image/svg+xml;base64,", figure->name);
        put_base64(out, &picture);
        fputs("\">", out);
        vib_release(section->arena, picture.bytes);
    } else {
        fputs("><p class=\"note\">Not drawn.</p>", out);
    }
    fputs("<figcaption>", out);
    vib_put_label(out, figure->caption, VIB_MARKUP_HTML);
    fprintf(out, " <code>figures/%s</code></figcaption></figure>\n", figure->name);
}

static const vib_figure_entry *first_named(const vib_document *document, const char *prefix)
{
    for (int i = 0; i < document->figure_count; i++) {
        if (strncmp(document->figures[i].name, prefix, strlen(prefix)) == 0) {
            return &document->figures[i];
        }
    }
    return NULL;
}

static bool all_use_f_alone(const vib_results *results)
{
    bool all = true;
    for (int a = 0; a < results->algorithm_count; a++) {
        all &= vib_may_win(results, a, VIB_NF);
    }
    return all;
}

void vib_gallery_put_leading(const vib_section *section, FILE *out)
{
    const vib_measure lead = section->results->rule.lead;
    const char *const for_several[] = {
        "ablation-ranking-",
        lead != VIB_NF || all_use_f_alone(section->results)
            ? vib_phrase(section->arena, "profile-%s", vib_quantity(section->results, lead)->key)
            : "profile-iter",
        "profile-seconds",
        "convergence-",
        "success",
        NULL};
    static const char *const for_one[] = {"success", "convergence-", "scaling-", "distribution-",
                                          NULL};
    const vib_document *document = section->document;
    int shown = 0;
    fputs("<div class=\"gallery\">\n", out);
    for (int i = 0; i < document->figure_count; i++) {
        if (document->figures[i].leads) {
            put_figure(section, &document->figures[i], true, out);
            shown = LEADING_FIGURES;
        }
    }
    for (const char *const *prefix = section->results->algorithm_count > 1 ? for_several : for_one;
         *prefix && shown < LEADING_FIGURES; prefix++) {
        const vib_figure_entry *figure = first_named(document, *prefix);
        if (figure) {
            put_figure(section, figure, false, out);
            shown++;
        }
    }
    fputs("</div>\n", out);
}

/* The problem or the topic that a figure goes under, or NULL if it belongs to the other list. */
static const char *heading_of(const vib_figure_entry *figure, bool by_problem)
{
    return figure->leads     ? NULL
           : by_problem      ? figure->problem
           : figure->problem ? NULL
                             : figure->topic;
}

void vib_gallery_put_folds(const vib_section *section, bool by_problem, FILE *out)
{
    const vib_figure_entry *figures = section->document->figures;
    const int count = section->document->figure_count;
    vib_lines headings = {0};
    for (int i = 0; i < count; i++) {
        const char *heading = heading_of(&figures[i], by_problem);
        if (!heading || !vib_lines_add_new(&headings, section->arena, heading)) {
            continue;
        }
        fputs("<details><summary>", out);
        vib_put_html(out, heading);
        fputs("</summary><div class=\"gallery\">\n", out);
        for (int later = i; later < count; later++) {
            const char *own = heading_of(&figures[later], by_problem);
            if (own && strcmp(own, heading) == 0) {
                put_figure(section, &figures[later], true, out);
            }
        }
        fputs("</div></details>\n", out);
    }
}

bool vib_gallery_has_problems(const vib_document *document)
{
    bool found = false;
    for (int i = 0; i < document->figure_count; i++) {
        found |= heading_of(&document->figures[i], true) != NULL;
    }
    return found;
}
