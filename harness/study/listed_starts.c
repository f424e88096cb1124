#include "harness/study/listed_starts.h"

#include "core/base/format.h"
#include "core/base/hash.h"
#include "core/linear/vector.h"
#include "harness/store/io/clean_text.h"
#include "harness/study/variables.h"
#include "problems/formats/matrix_file.h"

#include <jansson.h>
#include <string.h>

static bool parse_start(vib_listed_start *start, const char *label, const json_t *given,
                        vib_arena *arena, vib_error *error)
{
    *start =
        (vib_listed_start){.label = vib_printable(label, arena), .fills = json_is_number(given)};
    if (!*label || strlen(start->label) >= VIB_START_LABEL_SIZE) {
        return vib_fail(error, VIB_ERROR_INPUT, "a start's label has 1 to %d bytes",
                        VIB_START_LABEL_SIZE - 1);
    }
    if (json_is_string(given)) {
        start->path = vib_phrase(arena, "%s", json_string_value(given));
        return true;
    }
    start->count = start->fills ? 1 : (int)json_array_size(given);
    start->values = vib_alloc_reals(arena, start->count);
    bool valid = start->count > 0;
    for (int i = 0; start->values && i < start->count; i++) {
        const json_t *entry = start->fills ? given : json_array_get(given, (size_t)i);
        start->values[i] = json_number_value(entry);
        valid = valid && json_is_number(entry);
    }
    return valid ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "%s: a start is a list of numbers, one number, or a file", start->label);
}

bool vib_listed_starts_parse(vib_listed_starts *starts, const char *text, vib_arena *arena,
                             vib_error *error)
{
    json_error_t cause;
    json_t *object = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &cause);
    const char *label;
    const json_t *given;
    *starts = (vib_listed_starts){
        .items = vib_alloc(arena, (int64_t)json_object_size(object), sizeof *starts->items)};
    bool valid =
        json_object_size(object) > 0 ||
        vib_fail(error, VIB_ERROR_INPUT, "listed starts are such as {\"Case I\": [1, 2]}: %s",
                 object ? "there is none" : cause.text);
    json_object_foreach(object, label, given)
    {
        valid = valid && starts->items &&
                parse_start(&starts->items[starts->count++], label, given, arena, error);
    }
    json_decref(object);
    return vib_arena_failed(arena) ? vib_fail_memory(error) : valid;
}

static bool load(vib_listed_start *start, vib_arena *arena, vib_error *error)
{
    vib_file_matrix matrix;
    if (!vib_matrix_read(&matrix, start->path, arena, error)) {
        return false;
    }
    const vib_triplets *entries = &matrix.entries;
    if (matrix.rows > 1 && matrix.cols > 1) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s has %d rows of %d numbers, but a start is one row or one column",
                        start->path, matrix.rows, matrix.cols);
    }
    start->count = matrix.rows * matrix.cols;
    if (!(start->values = vib_alloc_reals(arena, start->count))) {
        return vib_fail_memory(error);
    }
    for (int k = 0; k < entries->count; k++) {
        start->values[entries->row[k] + entries->col[k]] += entries->value[k];
    }
    return vib_all_finite(start->count, start->values) ||
           vib_fail(error, VIB_ERROR_INPUT, "%s has a number that is not finite", start->path);
}

bool vib_listed_starts_load(const vib_listed_starts *starts, vib_arena *arena, vib_error *error)
{
    for (int i = 0; i < starts->count; i++) {
        if (!starts->items[i].values && !load(&starts->items[i], arena, error)) {
            return vib_fail_within(error, "start '%s'", starts->items[i].label);
        }
    }
    return true;
}

uint64_t vib_listed_starts_hash(uint64_t hash, const vib_listed_starts *starts)
{
    for (int i = 0; i < starts->count; i++) {
        const vib_listed_start *start = &starts->items[i];
        hash = vib_hash_word(vib_hash_text(hash, start->label), (uint64_t)start->count);
        for (int k = 0; k < start->count; k++) {
            hash = vib_hash_real(hash, start->values[k]);
        }
    }
    return hash;
}

bool vib_listed_starts_apply(const vib_listed_starts *starts, const vib_instance *instance,
                             vib_error *error)
{
    const int n = vib_variable_count(instance);
    const int number = instance->model->start_number;
    for (int i = 0; i < starts->count; i++) {
        const vib_listed_start *start = &starts->items[i];
        if (!start->fills && start->count != n) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "start '%s' has %d value%s, but the problem has %d variable%s",
                            start->label, start->count, start->count == 1 ? "" : "s", n,
                            n == 1 ? "" : "s");
        }
    }
    if (number > starts->count) {
        return vib_fail(error, VIB_ERROR_INPUT, "%d starts are listed, so there is no start %d",
                        starts->count, number);
    }
    const vib_listed_start *start = &starts->items[number - 1];
    double *x = start->fills ? vib_alloc_reals(instance->model->arena, n) : start->values;
    if (!x) {
        return vib_fail_memory(error);
    }
    vib_fill(start->fills ? n : 0, start->values[0], x);
    vib_variables_set_start(instance, x);
    return true;
}
