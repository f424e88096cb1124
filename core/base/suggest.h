/* "Did you mean": the known name nearest to a mistyped one. */
#ifndef VIB_CORE_BASE_SUGGEST_H
#define VIB_CORE_BASE_SUGGEST_H

#include <vibench/base.h>

enum { VIB_CHOICES_SIZE = 400 };

/* Start with {.typed = name}, offer every known name, then fail. */
typedef struct vib_suggestion {
    const char *typed;
    const char *listed_by; /* optional: a command to point to, in place of a list of the names */

    const char *nearest; /* however far */
    int distance;
    const char *meant; /* the nearest of those that could be taken for it, or NULL */
    int meant_distance;
    char choices[VIB_CHOICES_SIZE]; /* as many as fit */
    bool has_more;
} vib_suggestion;

void vib_suggestion_offer(vib_suggestion *suggestion, const char *known);

/* The place of `word` in `words`, which ends with NULL; or -1. */
int vib_word_place(const char *const *words, const char *word);

/* The same for the typed name. If it is not there, they are all offered. */
int vib_suggestion_find(vib_suggestion *suggestion, const char *const *words);

/* Fails with "unknown WHAT 'typed'; did you mean 'meant'?", or else with the choices. */
bool vib_fail_unknown(vib_error *error, const char *what, const vib_suggestion *suggestion);

#endif
