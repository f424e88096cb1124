/* The report while it is being written: its files, and what report.html will gather. */
#ifndef VIB_HARNESS_REPORT_WRITE_DOCUMENT_H
#define VIB_HARNESS_REPORT_WRITE_DOCUMENT_H

#include "harness/store/io/files.h"

typedef struct vib_lines {
    const char **lines;
    int count;
} vib_lines;

/* A failed allocation shows in the arena. */
void vib_lines_add(vib_lines *list, vib_arena *arena, const char *format, ...) VIB_PRINTF(3, 4);
bool vib_lines_have(const vib_lines *list, const char *line);

/* False if the list has it already. */
bool vib_lines_add_new(vib_lines *list, vib_arena *arena, const char *line);

/* A part of report.html that is written ahead of its turn. */
typedef struct vib_fragment {
    FILE *stream;
    char *text; /* valid after fflush */
    size_t length;
} vib_fragment;

typedef enum vib_page_part {
    VIB_PART_ASKED,   /* the tables that the study names */
    VIB_PART_LEADING, /* those that sum it up */
    VIB_PART_TABLES,  /* all others */
    VIB_PART_FAILURES,
    VIB_PART_COUNT
} vib_page_part;

typedef struct vib_figure_entry {
    const char *name, *topic, *caption;
    const char *problem; /* the label of the one problem that it shows, or NULL */
    bool leads;          /* belongs on the first screens of report.html */
} vib_figure_entry;

typedef struct vib_document {
    const char *folder;
    vib_arena *arena;
    vib_error *error;
    FILE *terminal;  /* for the main tables; may be NULL */
    FILE *file_list; /* names the files written, so that the next report removes those alone */

    const char *only_name; /* of a document that is one table or figure, and no report */

    bool all_solved; /* so that no table need say how it counts failures */
    bool any_asked;  /* a table that the study names has taken the terminal */

    /* While sections write about a looser tolerance: "1e-04", and the goal as a label. Or NULL. */
    const char *tolerance, *goal;

    /* While sections write about the problems of one rule among several: "rule-2", and those
     * problems as a label. Or NULL. */
    const char *part, *problems;
    const char *remark; /* a label that ends each note and caption meanwhile, or NULL */

    vib_figure_entry *figures;
    int figure_count;
    vib_lines findings;
    vib_lines omissions; /* what is missing */
    vib_fragment parts[VIB_PART_COUNT];
    vib_lines taken; /* subfolder/name */
} vib_document;

/* Removes the tables and figures of the folder's last report. `arena` closes the document. */
vib_document *vib_document_open(const char *folder, FILE *terminal, vib_arena *arena,
                                vib_error *error);

/* One table or figure, as the files `path`.csv and so on. It lists and removes no others. */
vib_document *vib_document_open_plain(const char *path, FILE *terminal, vib_arena *arena,
                                      vib_error *error);

/* Where the files of a subfolder go. */
const char *vib_document_folder(const vib_document *document, const char *subfolder);

/* Copies the entry's text. */
void vib_document_add_figure(vib_document *document, vib_figure_entry entry);

/* `wanted` as a file name that no table or figure in `subfolder` has yet. */
const char *vib_document_name(vib_document *document, const char *subfolder, const char *wanted);

/* Enters subfolder/name.extension in the file list, and returns its path with no file there. */
const char *vib_document_claim(vib_document *document, const char *subfolder, const char *name,
                               const char *extension);

/* A new file of the report, for vib_output_commit; `subfolder` is "tables", "figures" or ".". */
vib_output *vib_document_create(vib_document *document, const char *subfolder, const char *name,
                                const char *extension);

#endif
