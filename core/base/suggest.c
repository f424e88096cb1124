#include "core/base/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

enum { LONGEST_COMPARED = 64, SHORTEST_PART = 3, LETTERS_PER_SLIP = 3, MOST_SLIPS = 3 };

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

static bool swaps_two_letters(const char *a, const char *b)
{
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return a[0] && b[0] && a[0] == b[1] && a[1] == b[0] && strcmp(a + 2, b + 2) == 0;
}

/* A few slips for its length, a part of the name, or the name spelt out, as tolerance for tol. */
static bool could_be_meant(const char *typed, const char *known, int slips)
{
    const int length = (int)strlen(typed);
    const int known_length = (int)strlen(known);
    return slips <= MIN(MAX(length, known_length) / LETTERS_PER_SLIP, MOST_SLIPS) ||
           swaps_two_letters(typed, known) ||
           (length >= SHORTEST_PART && strcasestr(known, typed)) ||
           (known_length >= SHORTEST_PART && strncasecmp(typed, known, (size_t)known_length) == 0);
}

static void add_choice(vib_suggestion *suggestion, const char *known)
{
    char item[VIB_CHOICES_SIZE];
    const size_t length = (size_t)snprintf(item, sizeof item, "'%s'", known);
    const size_t used = strlen(suggestion->choices);
    if (suggestion->has_more || strstr(suggestion->choices, item)) {
        return;
    }
    suggestion->has_more = used + strlen(", ") + length >= VIB_CHOICES_SIZE;
    if (!suggestion->has_more) {
        memcpy(stpcpy(suggestion->choices + used, used ? ", " : ""), item, length + 1);
    }
}

void vib_suggestion_offer(vib_suggestion *suggestion, const char *known)
{
    /* Half-points, so that a name which holds the typed text ranks just behind one slip. */
    const int slips = edit_distance(suggestion->typed, known);
    int distance = 2 * slips;
    if (strlen(suggestion->typed) >= SHORTEST_PART && strcasestr(known, suggestion->typed)) {
        distance = MIN(distance, 3);
    }
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
    if ((!suggestion->meant || distance < suggestion->meant_distance) &&
        could_be_meant(suggestion->typed, known, slips)) {
        suggestion->meant = known;
        suggestion->meant_distance = distance;
    }
    add_choice(suggestion, known);
}

int vib_word_place(const char *const *words, const char *word)
{
    for (int i = 0; words[i]; i++) {
        if (strcmp(word, words[i]) == 0) {
            return i;
        }
    }
    return -1;
}

int vib_suggestion_find(vib_suggestion *suggestion, const char *const *words)
{
    const int place = vib_word_place(words, suggestion->typed);
    for (int i = 0; place < 0 && words[i]; i++) {
        vib_suggestion_offer(suggestion, words[i]);
    }
    return place;
}

bool vib_fail_unknown(vib_error *error, const char *what, const vib_suggestion *suggestion)
{
    if (!suggestion->nearest) {
        return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; there are none", what,
                        suggestion->typed);
    }
    if (suggestion->meant) {
        return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; did you mean '%s'?", what,
                        suggestion->typed, suggestion->meant);
    }
    if (suggestion->listed_by) {
        return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; '%s' shows the choices", what,
                        suggestion->typed, suggestion->listed_by);
    }
    return vib_fail(error, VIB_ERROR_INPUT, "unknown %s '%.200s'; the choices %s %s", what,
                    suggestion->typed, suggestion->has_more ? "include" : "are",
                    suggestion->choices);
}
