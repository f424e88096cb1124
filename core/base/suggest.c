#include "core/base/suggest.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

enum { LONGEST_COMPARED = 64 };

/* Levenshtein's, blind to letter case. */
static int edit_distance(const char *a, const char *b)
{
    const int a_length = (int)strnlen(a, LONGEST_COMPARED);
    const int b_length = (int)strnlen(b, LONGEST_COMPARED);
    int row[LONGEST_COMPARED + 1] = {0};
    for (int j = 0; j <= b_length; j++) {
        row[j] = j;
    }
    for (int i = 1; i <= a_length; i++) {
        int diagonal = row[0];
        row[0] = i;
        for (int j = 1; j <= b_length; j++) {
            const bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
            const int by_gap = MIN(row[j], row[j - 1]) + 1;
            const int best = MIN(diagonal + !same, by_gap);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[b_length];
}

void vib_suggestion_offer(vib_suggestion *suggestion, const char *known)
{
    /* Half-points, so that a name which holds the typed text ranks just behind one slip. */
    int distance = 2 * edit_distance(suggestion->typed, known);
    if (strlen(suggestion->typed) >= 3 && strcasestr(known, suggestion->typed)) {
        distance = MIN(distance, 3);
    }
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

int vib_suggestion_find(vib_suggestion *suggestion, const char *const *words)
{
    for (int i = 0; words[i]; i++) {
        if (strcmp(suggestion->typed, words[i]) == 0) {
            return i;
        }
        vib_suggestion_offer(suggestion, words[i]);
    }
    return -1;
}

bool vib_fail_unknown(vib_error *error, const char *what, const vib_suggestion *suggestion)
{
    if (!suggestion->nearest) {
        return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; there are none", what,
                        suggestion->typed);
    }
    return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; did you mean '%s'?", what,
                    suggestion->typed, suggestion->nearest);
}
