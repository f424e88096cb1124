/* A libFuzzer target for .nl files, which are also built and evaluated, and for matrix files. */
#include "core/model/model.h"
#include "problems/formats/matrix_file.h"
#include "problems/formats/nl/nl.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void evaluate(const vib_nl_file *file, const vib_nl_function *function, vib_arena *arena)
{
    vib_nl_row row = {.function = function, .sign = 1};
    vib_triplets jacobian = {0};
    vib_triplets hessian = {0};
    vib_nl_map *map =
        vib_nl_map_create(&(vib_nl_rows){file, &row, 1}, &jacobian, &hessian, arena, NULL);
    double *values = vib_alloc_reals(arena, 1 + jacobian.count + hessian.count);
    if (map && values) {
        vib_nl_map_values(map, file->start, values);
        vib_nl_map_jacobian(map, file->start, values);
        vib_nl_map_hessian(map, file->start, &row.sign, values);
    }
}

static void build(vib_nl_file *file, vib_arena *arena)
{
    vib_model model = {.arena = arena, .start_number = 1};
    vib_error error;
    if (!vib_nl_build(&model, file, arena, &error) || !vib_model_validate(&model, &error)) {
        return;
    }
    double *values = vib_alloc_reals(arena, model.n + model.jacobian_entries.count);
    if (values && !model.offset) {
        model.function(model.data, model.start, values);
        model.jacobian(model.data, model.start, values);
    }
    for (int j = 0; j < file->n; j++) {
        if (model.original->recipes[j].i >= model.n) {
            __builtin_trap();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vib_arena *arena = vib_arena_create();
    vib_text text = {vib_alloc(arena, (int64_t)size + 1, 1), size};
    memcpy(text.bytes, data, size);
    vib_file_matrix matrix;
    vib_nl_file file;
    const bool unpacked = vib_unpack(&text, 1 << 20, arena, NULL);
    if (unpacked && !strchr("gGbB", text.bytes[0])) {
        (void)(vib_decode_text(&text, arena, NULL) &&
               vib_matrix_parse(&matrix, &text, arena, NULL));
    } else if (unpacked && vib_nl_read(&file, &text, arena, NULL)) {
        for (int i = 0; i < file.constraint_count; i++) {
            evaluate(&file, &file.constraints[i].body, arena);
        }
        if (file.has_objective) {
            evaluate(&file, &file.objective, arena);
        }
        build(&file, arena);
    }
    vib_arena_destroy(arena);
    return 0;
}
