/* Recognises a matrix that two rounds of diagonal pivots reduce to a small dense one, as when many
 * small blocks of unknowns meet only through a few dense rows. */
#include "core/linear/direct/storage.h"

#include "core/linear/column.h"
#include "core/linear/structure.h"

#include <stdlib.h>

enum { LONGEST_LEAF = 5 };

/* The trunk's rows and columns are stored in full, in at most this many times K's entries. */
enum { MOST_STORAGE_GROWTH = 2 };

typedef enum role { LEAF = -1, UNDECIDED, BRANCH, TRUNK } role;

typedef struct candidate {
    int length, unknown;
} candidate;

/* Returns the number of the others. */
static int mark_leaves(const vib_sparse *k, int *roles)
{
    for (int j = 0; j < k->cols; j++) {
        const bool is_short = vib_column_length(k, j) <= LONGEST_LEAF;
        roles[j] = is_short && vib_sparse_find(k, j, j) >= 0 ? LEAF : UNDECIDED;
    }
    int others = 0;
    for (int j = 0; j < k->cols; j++) {
        for (int entry = k->start[j]; roles[j] == LEAF && entry < k->start[j + 1]; entry++) {
            if (k->row[entry] != j && roles[k->row[entry]] == LEAF) {
                roles[j] = UNDECIDED;
            }
        }
        others += roles[j] != LEAF;
    }
    return others;
}

/* Gives the trunk the undecided rows of column j, with the leaves eliminated. False on reaching
 * another branch's row. */
static bool claim_rows(const vib_sparse *k, int j, int *roles)
{
    for (int entry = k->start[j]; entry < k->start[j + 1]; entry++) {
        const int row = k->row[entry];
        const int first = roles[row] == LEAF ? k->start[row] : entry;
        const int end = roles[row] == LEAF ? k->start[row + 1] : entry + 1;
        for (int at = first; at < end; at++) {
            const int i = k->row[at];
            if (i != j && roles[i] == BRANCH) {
                return false;
            }
            if (i != j && roles[i] == UNDECIDED) {
                roles[i] = TRUNK;
            }
        }
    }
    return true;
}

static int by_length(const void *a, const void *b)
{
    const candidate *first = a;
    const candidate *second = b;
    return first->length != second->length ? first->length - second->length
                                           : first->unknown - second->unknown;
}

/* Shortest columns first, as minimum degree would take them. Returns the number of branches. */
static int mark_branches(const vib_sparse *k, int *roles, candidate *queue)
{
    int count = 0;
    for (int j = 0; j < k->cols; j++) {
        if (roles[j] != LEAF) {
            queue[count++] = (candidate){vib_column_length(k, j), j};
        }
    }
    qsort(queue, (size_t)count, sizeof *queue, by_length);
    int branches = 0;
    for (const candidate *next = queue; next < queue + count; next++) {
        const int j = next->unknown;
        /* Claiming rows before a branch is met only makes the trunk larger, which is safe. */
        roles[j] = roles[j] == UNDECIDED && claim_rows(k, j, roles) ? BRANCH : TRUNK;
        branches += roles[j] == BRANCH;
    }
    return branches;
}

bool vib_arrow_find(vib_arrow *arrow, const vib_sparse *k, vib_arena *arena)
{
    int *roles = arrow->place = vib_alloc_ints(arena, k->cols);
    const int others = roles ? mark_leaves(k, roles) : 0;
    candidate *queue = vib_alloc(arena, others, sizeof *queue);
    arrow->unknown = vib_alloc_ints(arena, others);
    if (!roles || !queue || !arrow->unknown) {
        return false;
    }
    arrow->branches = mark_branches(k, roles, queue);
    arrow->trunk = others - arrow->branches;
    vib_release(arena, queue);
    for (int j = 0, next_trunk = 0, next_branch = arrow->trunk; j < k->cols; j++) {
        if (roles[j] != LEAF) {
            arrow->place[j] = roles[j] == TRUNK ? next_trunk++ : next_branch++;
            arrow->unknown[arrow->place[j]] = j;
        }
    }
    return (int64_t)arrow->trunk * (others + arrow->branches) <=
           MOST_STORAGE_GROWTH * (int64_t)vib_sparse_count(k);
}
