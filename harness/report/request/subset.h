/* The problems or the algorithms that a request names, in its order and under its labels. */
#ifndef VIB_HARNESS_REPORT_REQUEST_SUBSET_H
#define VIB_HARNESS_REPORT_REQUEST_SUBSET_H

#include "harness/report/write/document.h"
#include "harness/store/manifest/manifest.h"
#include "harness/store/manifest/request.h"

typedef struct vib_subset {
    int *members;        /* indices into the manifest's list */
    const char **labels; /* for vib_put_label */
    int count;
} vib_subset;

/* Reads the options "problem" and "algorithm", and each "label" that follows one. A value is a
 * spec, a label, a file's name, or a name with some parameters, which takes every member that has
 * them. It needs the manifest alone, and so can check a study before it runs. */
bool vib_subsets_read(vib_subset *problems, vib_subset *algorithms, const vib_request *request,
                      const vib_manifest *manifest, vib_arena *arena, vib_error *error);

/* Reads the option "tol": none, or some of the tolerances that all these problems have. */
bool vib_tolerances_read(double tolerances[VIB_MOST_TOLERANCES], int *count,
                         const vib_request *request, const vib_manifest *manifest,
                         const vib_subset *problems, vib_arena *arena, vib_error *error);

/* An option that is a flag on the command line, and true or false in a study. */
bool vib_flag_read(bool *flag, const vib_request *request, const char *option, vib_error *error);

/* A start's label, or NULL. */
const char *vib_start_label(const vib_member *problem, int start);

/* Whether each of its starts is a case with a label, and none a random draw. */
bool vib_has_listed_starts(const vib_member *problem);

/* The start with that label, or else with that number; 0 if the problem has none. */
int vib_start_named(const vib_member *problem, const char *text);

/* Before a study runs, fails for a name that looks like a slip for one that it is known to have. A
 * method may record any other. */
bool vib_check_quantity_name(const char *name, const char *what, const vib_manifest *manifest,
                             vib_error *error);

/* Adds a sentence for each label whose mathematics would be shown as typed: of the members, and of
 * the request's titles. */
void vib_warn_of_labels(vib_lines *warnings, const vib_subset *problems,
                        const vib_subset *algorithms, const vib_request *request, vib_arena *arena);

/* The same for all the labels of a study, with those of its figures and tables. */
void vib_warn_of_study_labels(vib_lines *warnings, const vib_manifest *manifest, vib_arena *arena);

/* Every member of a list. False without memory. */
bool vib_subset_all(vib_subset *subset, const vib_member_list *list, vib_arena *arena);

/* A subset has room for every member once. */
void vib_subset_add(vib_subset *subset, const vib_member_list *list, int member, vib_arena *arena);

/* The member with that spec or label. Parameters may come in any order and spelling of their
 * numbers, and defaults may be left out. −1 if there is none. */
int vib_member_list_match(const vib_member_list *list, const char *text, vib_arena *arena);

bool vib_is_default(const vib_value *value);

/* A member's own label, for vib_put_label: mathematics only if the study gave it. */
const char *vib_member_label(const vib_member *member, vib_arena *arena);

#endif
