/* The pattern of a Hessian, from the expressions alone. */
#include "problems/formats/nl/map.h"

#include "core/linear/triplets.h"
#include "core/model/model.h"

typedef struct walk {
    const vib_nl_file *file;
    vib_nl_search summed; /* the symbols that are terms of a row, or of such a symbol */
    vib_nl_search inside; /* those of one element */
    vib_triplets members; /* a variable, and an element that it is in */
    int element_count;
    double most_members;
    vib_arena *scratch;
} walk;

static void add_element(walk *w)
{
    for (int k = 0; k < w->inside.count; k++) {
        if (w->inside.found[k] < w->file->n) {
            vib_triplets_add(&w->members, w->inside.found[k], w->element_count, 0, w->scratch);
        }
    }
    w->element_count++;
    vib_nl_search_clear(&w->inside);
}

static void add_elements_of(walk *w, const vib_nl_function *function)
{
    const int end = function->first_use + function->use_count;
    for (int k = function->first_use; k < end && w->members.count <= w->most_members;) {
        const vib_nl_use *use = &w->file->uses[k];
        if (use->element_uses > 0) {
            const vib_nl_function element = {.first_use = k, .use_count = use->element_uses};
            vib_nl_search_add(&w->inside, w->file, &element);
            add_element(w);
            k += use->element_uses;
        } else {
            vib_nl_search_reach(&w->summed, use->symbol);
            k++;
        }
    }
}

/* Where many elements share large definitions, their lists would outgrow a dense matrix. Then all
 * the variables count as one element. */
static void find_elements(walk *w, const vib_nl_rows *rows)
{
    w->most_members = (double)w->file->n * w->file->n + w->file->use_count;
    for (int i = 0; i < rows->count; i++) {
        add_elements_of(w, rows->row[i].function);
    }
    for (int k = 0; k < w->summed.count; k++) {
        if (w->summed.found[k] >= w->file->n) {
            add_elements_of(w, &w->file->definitions[w->summed.found[k] - w->file->n]);
        }
    }
    if (w->members.count > w->most_members) {
        w->members.count = w->element_count = 0;
        vib_nl_search_rows(&w->inside, rows);
        add_element(w);
    }
}

/* Finds the variables that share an element with variable j, of `most` that are in any. */
static void find_neighbours(vib_nl_search *search, const vib_sparse *variables,
                            const vib_sparse *elements, int j, int most)
{
    vib_nl_search_clear(search);
    for (int k = elements->start[j]; k < elements->start[j + 1] && search->count < most; k++) {
        const int e = elements->row[k];
        for (int l = variables->start[e]; l < variables->start[e + 1]; l++) {
            vib_nl_search_reach(search, variables->row[l]);
        }
    }
}

static bool join_elements(walk *w, vib_sparse *pattern, vib_arena *arena, vib_error *error)
{
    const int n = w->file->n;
    vib_sparse variables; /* of each element */
    vib_sparse elements;  /* of each variable */
    if (!vib_triplets_finish(&w->members, n, w->element_count, &variables, NULL, w->scratch) ||
        !vib_sparse_transpose(&elements, &variables, NULL, w->scratch)) {
        return vib_fail_memory(error);
    }
    int nonlinear = 0;
    double least_entries = 0;
    for (int j = 0; j < n; j++) {
        nonlinear += elements.start[j] < elements.start[j + 1];
    }
    for (int e = 0; e < w->element_count; e++) {
        const double size = variables.start[e + 1] - variables.start[e];
        least_entries = size * size > least_entries ? size * size : least_entries;
    }
    if (!vib_check_size(n, least_entries, error)) {
        return false;
    }
    vib_triplets places = {0};
    for (int j = 0; j < n && !vib_arena_failed(w->scratch); j++) {
        find_neighbours(&w->inside, &variables, &elements, j, nonlinear);
        for (int k = 0; k < w->inside.count; k++) {
            vib_triplets_add(&places, w->inside.found[k], j, 0, w->scratch);
        }
    }
    return (!vib_arena_failed(w->scratch) &&
            vib_sparse_compress(pattern, n, n, &places, NULL, arena)) ||
           vib_fail_memory(error);
}

bool vib_nl_element_pattern(const vib_nl_rows *rows, vib_sparse *pattern, vib_arena *arena,
                            vib_error *error)
{
    walk w = {.file = rows->file, .scratch = vib_arena_create()};
    bool found = w.scratch && vib_nl_search_create(&w.summed, w.file, w.scratch) &&
                 vib_nl_search_create(&w.inside, w.file, w.scratch);
    if (found) {
        find_elements(&w, rows);
        found = join_elements(&w, pattern, arena, error);
    } else {
        vib_fail_memory(error);
    }
    vib_arena_destroy(w.scratch);
    return found;
}
