/* A study as its file and the command line give it, before any name is looked up. */
#ifndef VIB_HARNESS_STUDY_STUDY_H
#define VIB_HARNESS_STUDY_STUDY_H

#include <vibench/registry.h>

#include "core/base/suggest.h"
#include "harness/store/manifest/manifest.h"
#include "harness/study/yaml.h"

enum { VIB_MOST_MEMBERS = 10000 }; /* problems, algorithms, or values of one parameter */
enum { VIB_STUDY_NAME_SIZE = 64 };

/* Text with its place, such as "study.yaml:7"; "" on the command line. */
typedef struct vib_placed {
    const char *text, *place;
} vib_placed;

typedef struct vib_placed_list {
    vib_placed *items;
    int count;
} vib_placed_list;

typedef enum vib_value_spacing { VIB_FIXED, VIB_LISTED, VIB_LINEAR, VIB_LOG } vib_value_spacing;

/* The value or values of one parameter. */
typedef struct vib_param_choice {
    const char *key, *place;
    const char *folder; /* where relative paths start */
    vib_value_spacing spacing;
    vib_placed_list values; /* of a range: its two ends */
    int steps;              /* of a range: how many values */
    const char *comma;      /* optional: items such as 0,5 that may be one real */
} vib_param_choice;

typedef struct vib_study_entry {
    vib_placed spec;
    const char *folder;
    const char *label; /* may be NULL */
    bool one_at_a_time;
    vib_param_choice *choices;
    int choice_count;

    /* Of a problem only; zero where the study's hold. */
    int starts;
    const char *start_rule;
    vib_placed_list algorithms;
    const vib_node *map; /* for the keys that a parameter of the same name takes over; or NULL */
} vib_study_entry;

typedef struct vib_entries {
    vib_study_entry *items;
    int count;
} vib_entries;

typedef struct vib_study {
    vib_arena *arena;
    vib_manifest manifest; /* the name, settings and requests; `traces` is -1 until it is set */
    const char *source;    /* the file, for messages; "" without one */
    vib_entries entries[VIB_PROBLEM + 1]; /* by vib_kind */
    vib_placed_list plugins;              /* as --plugin takes them */
    vib_placed published;                 /* a path; NULL text for none */
    bool shipped;                         /* `published` is then built in */
    vib_param_choice *variations;         /* from --vary */
    int variation_count;
    bool one_at_a_time; /* for the entries that those apply to */
    int starts;
    bool has_starts;        /* they were given */
    const char *start_rule; /* canonical */
    vib_request overrides;  /* settings from the command line, which hold for every problem */
} vib_study;

/* An empty study with the default settings. */
vib_study vib_study_create(const char *name, vib_arena *arena);

/* The studies that are built into the program: harness/studies/NAME.yaml. This gives the name of
 * number `index`, from 0, and NULL past the last. */
const char *vib_shipped_name(int index, vib_arena *arena);

/* NULL if no shipped study has the name. */
const char *vib_shipped_text(const char *name);

void vib_shipped_offer(vib_suggestion *suggestion, vib_arena *arena);

/* A shipped study, or else a file, or a folder with a study.yaml. Errors give file, line and cause.
 */
bool vib_study_read(vib_study *study, const char *name_or_path, vib_arena *arena, vib_error *error);
bool vib_study_read_shipped(vib_study *study, const char *name, vib_arena *arena, vib_error *error);

/* Fills a fresh study from decoded text, as if it were the file `source`. */
bool vib_study_parse(vib_study *study, const char *text, const char *source, vib_error *error);

/* The keys that are one value each, such as "tol" and "start_rule"; ends with NULL. */
extern const char *const vib_study_settings[];
bool vib_study_set(vib_study *study, const char *key, const char *value, vib_error *error);

bool vib_is_stopping_key(const char *key);

/* Fails for a setting's key that was given as a parameter. */
bool vib_check_not_setting(const char *key, vib_error *error);

/* NULL without memory. The pointer holds until the next entry of the kind is added. */
vib_study_entry *vib_study_add(vib_study *study, vib_kind kind, const char *spec);

/* KEY=V,V,…, KEY=log:FROM:TO:COUNT or KEY=linear:FROM:TO:COUNT; KEY may be NAME.KEY. */
bool vib_study_vary(vib_study *study, const char *text, vib_error *error);

/* Puts a place, if there is one, before the message in `error`. Returns false. */
bool vib_fail_at(vib_error *error, const char *place);

/* `path` as seen from the working folder, where it was given from `folder`; NULL without memory. */
const char *vib_path_from(const char *folder, const char *path, vib_arena *arena);

#endif
