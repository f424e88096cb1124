#include "problems/formats/nl/file.h"

bool vib_nl_search_create(vib_nl_search *search, const vib_nl_file *file, vib_arena *arena)
{
    const int symbols = file->n + file->definition_count;
    *search = (vib_nl_search){.reached = vib_alloc(arena, symbols, sizeof *search->reached),
                              .found = vib_alloc_ints(arena, symbols)};
    return search->reached && search->found;
}

void vib_nl_search_reach(vib_nl_search *search, int symbol)
{
    if (!search->reached[symbol]) {
        search->reached[symbol] = true;
        search->found[search->count++] = symbol;
    }
}

static void reach_uses(vib_nl_search *search, const vib_nl_file *file,
                       const vib_nl_function *function)
{
    for (int k = 0; k < function->use_count; k++) {
        vib_nl_search_reach(search, file->uses[function->first_use + k].symbol);
    }
}

void vib_nl_search_add(vib_nl_search *search, const vib_nl_file *file,
                       const vib_nl_function *function)
{
    int next = search->count;
    reach_uses(search, file, function);
    for (; next < search->count; next++) {
        if (search->found[next] >= file->n) {
            reach_uses(search, file, &file->definitions[search->found[next] - file->n]);
        }
    }
}

void vib_nl_search_clear(vib_nl_search *search)
{
    while (search->count > 0) {
        search->reached[search->found[--search->count]] = false;
    }
}

void vib_nl_search_rows(vib_nl_search *search, const vib_nl_rows *rows)
{
    for (int i = 0; i < rows->count; i++) {
        vib_nl_search_add(search, rows->file, rows->row[i].function);
    }
}
