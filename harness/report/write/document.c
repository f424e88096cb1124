#include "harness/report/write/document.h"
#include "core/base/suggest.h"

#include "core/base/arena_limits.h"
#include "core/base/text_file.h"
#include "harness/report/write/label.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FILE_LIST ".report-files"

enum { LARGEST_FILE_LIST = 1 << 26 };

void vib_lines_add(vib_lines *list, vib_arena *arena, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *line = vib_vformat(arena, format, values);
    va_end(values);
    line = line ? line : "";
    (void)VIB_APPEND(arena, list->lines, list->count, line);
}

bool vib_lines_have(const vib_lines *list, const char *line)
{
    for (int i = 0; i < list->count; i++) {
        if (strcmp(list->lines[i], line) == 0) {
            return true;
        }
    }
    return false;
}

bool vib_lines_add_new(vib_lines *list, vib_arena *arena, const char *line)
{
    const bool is_new = !vib_lines_have(list, line);
    if (is_new) {
        vib_lines_add(list, arena, "%s", line);
    }
    return is_new;
}

/* A folder may come from anyone, so its file list is believed only about these two subfolders. */
static bool is_report_file(const char *line)
{
    const char *name = strchr(line, '/');
    return (strncmp(line, "tables/", 7) == 0 || strncmp(line, "figures/", 8) == 0) &&
           !strchr(name + 1, '/');
}

static bool remove_last_report(const vib_document *document, const char *file_list_path)
{
    vib_text text;
    if (!vib_path_exists(file_list_path)) {
        return true;
    }
    if (!vib_read_text(&text, file_list_path, LARGEST_FILE_LIST, document->arena,
                       document->error)) {
        return false;
    }
    for (char *rest = text.bytes; rest;) {
        const char *line = strsep(&rest, "\n");
        if (is_report_file(line)) {
            unlink(vib_phrase(document->arena, "%s/%s", document->folder, line));
        }
    }
    unlink(file_list_path);
    return true;
}

static void close_document(void *object)
{
    vib_document *document = object;
    if (document->file_list) {
        fclose(document->file_list);
    }
    for (int part = 0; part < VIB_PART_COUNT; part++) {
        if (document->parts[part].stream) {
            fclose(document->parts[part].stream);
            free(document->parts[part].text);
        }
    }
}

static vib_document *create(const char *folder, FILE *terminal, vib_arena *arena, vib_error *error)
{
    vib_document *document = vib_alloc(arena, 1, sizeof *document);
    bool opened = document && vib_defer(arena, close_document, document);
    for (int part = 0; opened && part < VIB_PART_COUNT; part++) {
        vib_fragment *fragment = &document->parts[part];
        fragment->stream = open_memstream(&fragment->text, &fragment->length);
        opened = fragment->stream != NULL;
    }
    if (!opened) {
        vib_fail_memory(error);
        return NULL;
    }
    document->folder = folder;
    document->arena = arena;
    document->error = error;
    document->terminal = terminal;
    return document;
}

vib_document *vib_document_open(const char *folder, FILE *terminal, vib_arena *arena,
                                vib_error *error)
{
    const char *file_list_path = vib_phrase(arena, "%s/" FILE_LIST, folder);
    vib_document *document = create(folder, terminal, arena, error);
    if (!document || !vib_make_folder(vib_path(arena, folder, "tables"), error) ||
        !vib_make_folder(vib_path(arena, folder, "figures"), error) ||
        !remove_last_report(document, file_list_path)) {
        return NULL;
    }
    document->file_list = fopen(file_list_path, "we");
    return document->file_list || vib_fail_system(error, file_list_path) ? document : NULL;
}

/* `path` without an extension that the document would add itself. */
static const char *stem_of(const char *path, vib_arena *arena)
{
    static const char *const extensions[] = {".csv", ".md",  ".tex", ".pdf",
                                             ".svg", ".png", ".gp",  NULL};
    const char *dot = strrchr(path, '.');
    return dot && vib_word_place(extensions, dot) >= 0
               ? vib_phrase(arena, "%.*s", (int)(dot - path), path)
               : path;
}

static bool spares_results(const char *folder, const char *name, vib_arena *arena, vib_error *error)
{
    static const char *const kept[] = {"runs", "reached", "summary", "published", NULL};
    if (vib_word_place(kept, name) >= 0 && vib_path_exists(vib_path(arena, folder, "runs.csv"))) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s.csv belongs to the results in %s; choose another name", name, folder);
    }
    return true;
}

vib_document *vib_document_open_plain(const char *path, FILE *terminal, vib_arena *arena,
                                      vib_error *error)
{
    path = stem_of(path, arena);
    const char *name = vib_base_name(path);
    if (!name[strspn(name, ".")]) {
        vib_fail(error, VIB_ERROR_INPUT, "'%s' does not end in a name for the files", path);
        return NULL;
    }
    const char *folder = name > path ? vib_phrase(arena, "%.*s", (int)(name - path), path) : ".";
    vib_document *document = create(folder, terminal, arena, error);
    if (!document || !spares_results(folder, name, arena, error) ||
        !vib_make_folder(folder, error)) {
        return NULL;
    }
    document->only_name = name;
    return document;
}

const char *vib_document_folder(const vib_document *document, const char *subfolder)
{
    return document->only_name ? document->folder
                               : vib_phrase(document->arena, "%s/%s", document->folder, subfolder);
}

void vib_document_add_figure(vib_document *document, vib_figure_entry entry)
{
    vib_arena *arena = document->arena;
    entry.name = vib_phrase(arena, "%s", entry.name);
    entry.topic = vib_phrase(arena, "%s", entry.topic);
    entry.caption = vib_phrase(arena, "%s", entry.caption);
    entry.problem = entry.problem ? vib_phrase(arena, "%s", entry.problem) : NULL;
    if (document->goal) {
        const char *goal = vib_label_as(document->goal, VIB_MARKUP_PLAIN, arena);
        entry.topic = vib_phrase(arena, "At %s", goal);
        entry.caption = document->remark ? entry.caption
                                         : vib_phrase(arena, "%s Solved means %s.", entry.caption,
                                                      document->goal);
        entry.leads = false;
    }
    if (document->problems && !entry.problem) {
        entry.caption = vib_phrase(arena, "On %s. %s", document->problems, entry.caption);
    }
    if (document->remark) {
        entry.caption = vib_phrase(arena, "%s%s", entry.caption, document->remark);
    }
    (void)VIB_APPEND(arena, document->figures, document->figure_count, entry);
}

const char *vib_document_name(vib_document *document, const char *subfolder, const char *wanted)
{
    if (document->only_name) {
        return document->only_name;
    }
    vib_arena *arena = document->arena;
    wanted = document->part ? vib_phrase(arena, "%s-%s", wanted, document->part) : wanted;
    const char *slug = vib_slug(
        document->tolerance ? vib_phrase(arena, "%s-tol-%s", wanted, document->tolerance) : wanted,
        arena);
    const char *stem = *slug ? slug : "unnamed";
    const char *name = stem;
    for (int copy = 2;
         !vib_arena_failed(arena) &&
         !vib_lines_add_new(&document->taken, arena, vib_phrase(arena, "%s/%s", subfolder, name));
         copy++) {
        name = vib_phrase(arena, "%s-%d", stem, copy);
    }
    return name;
}

const char *vib_document_claim(vib_document *document, const char *subfolder, const char *name,
                               const char *extension)
{
    const char *path = vib_format(document->arena, "%s/%s.%s",
                                  vib_document_folder(document, subfolder), name, extension);
    if (!path || vib_arena_failed(document->arena)) {
        vib_fail_memory(document->error);
        return NULL;
    }
    /* The file list comes first, so that a report that is killed leaves no file unlisted. */
    if (document->file_list &&
        (fprintf(document->file_list, "%s/%s.%s\n", subfolder, name, extension) < 0 ||
         fflush(document->file_list) != 0)) {
        vib_fail_system(document->error, document->folder);
        return NULL;
    }
    unlink(path);
    return path;
}

vib_output *vib_document_create(vib_document *document, const char *subfolder, const char *name,
                                const char *extension)
{
    const char *path = vib_document_claim(document, subfolder, name, extension);
    return path ? vib_output_open(path, document->arena, document->error) : NULL;
}
