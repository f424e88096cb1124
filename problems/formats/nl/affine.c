#include "problems/formats/nl/map.h"

static bool read_off(const vib_nl_rows *rows, vib_triplets *entries, double *offset,
                     vib_arena *scratch, vib_error *error)
{
    const double *origin = vib_alloc_reals(scratch, rows->file->n);
    vib_nl_map *map = vib_nl_map_create(rows, entries, NULL, scratch, error);
    if (!map) {
        return false;
    }
    return (vib_nl_map_values(map, origin, offset) &&
            vib_nl_map_jacobian(map, origin, entries->value)) ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "a linear constraint has an undefined coefficient: look for a division by 0 in "
                    "the data");
}

bool vib_nl_affine_form(const vib_nl_rows *rows, vib_triplets *matrix, double **offset,
                        vib_arena *arena, vib_error *error)
{
    *offset = vib_alloc_reals(arena, rows->count);
    vib_arena *scratch = *offset ? vib_arena_create() : NULL;
    if (!scratch) {
        return vib_fail_memory(error);
    }
    vib_triplets entries = {0};
    const bool read = read_off(rows, &entries, *offset, scratch, error);
    for (int k = 0; read && k < entries.count; k++) {
        if (entries.value[k] != 0) {
            vib_triplets_add(matrix, entries.row[k], entries.col[k], entries.value[k], arena);
        }
    }
    vib_arena_destroy(scratch);
    return read && (!vib_arena_failed(arena) || vib_fail_memory(error));
}
