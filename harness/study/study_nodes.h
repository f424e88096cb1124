/* The kinds of value in a study file. Most of these take a map's key, whose value is key[1].
 * Text that could not be allocated is "", and vib_study_parse asks the arena at its end. */
#ifndef VIB_HARNESS_STUDY_STUDY_NODES_H
#define VIB_HARNESS_STUDY_STUDY_NODES_H

#include "harness/study/study.h"
#include "harness/study/yaml.h"

typedef struct vib_study_reading {
    vib_study *study;
    const char *folder; /* of the file */
    vib_error *error;
} vib_study_reading;

/* Fails unless the value is text, and not empty. */
bool vib_expect_text(const vib_study_reading *in, const vib_node *key);

/* The place of a node's text in `words`, which ends with NULL; -1 with an error about a `what`. */
int vib_read_word(const vib_study_reading *in, const vib_node *node, const char *what,
                  const char *const *words);

/* A list of specs or other items. One item alone needs no brackets. */
bool vib_read_list(const vib_study_reading *in, const vib_node *key, vib_node *list);
bool vib_read_texts(const vib_study_reading *in, const vib_node *key, vib_placed_list *texts);

/* A map of starts, as a start rule; NULL on an error. */
const char *vib_read_listed_starts(const vib_study_reading *in, const vib_node *map);

/* One of vib_study_settings. */
bool vib_read_setting(const vib_study_reading *in, const vib_node *key, vib_study *into);

/* The keys of a problem's entry that mean a parameter, where the problem has one of that name. */
bool vib_is_experiment_key(const char *key);

/* A parameter's value, list or range. */
bool vib_read_choice(const vib_study_reading *in, const vib_node *key, vib_param_choice *choice);

/* The list of `figures` or of `tables`. */
bool vib_read_requests(const vib_study_reading *in, const vib_node *key, vib_requests *requests);

#endif
