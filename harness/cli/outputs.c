/* A model's outputs, on their way from the worker to the user. */
#include "harness/cli/solution.h"

#include "core/linear/vector.h"
#include "harness/store/csv/csv.h"

#include <math.h>

static int count_names(const char *const *names)
{
    int count = 0;
    while (names && names[count]) {
        count++;
    }
    return count;
}

json_t *cli_outputs_compute(const vib_model *model, const double *x, vib_arena *arena)
{
    const vib_outputs *outputs = &model->outputs;
    const int scalars = count_names(outputs->scalars);
    const int columns = count_names(outputs->columns);
    const int64_t count = scalars + (int64_t)columns * outputs->rows;
    double *values = vib_alloc_reals(arena, count);
    if (!values) {
        return NULL;
    }
    for (int64_t k = 0; k < count; k++) {
        values[k] = NAN;
    }
    if (outputs->compute && vib_all_finite(model->n, x)) {
        outputs->compute(model->data, x, values, values + scalars);
    }
    json_t *object = json_object();
    for (int k = 0; k < scalars; k++) {
        object = vib_json_set(object, outputs->scalars[k], vib_json_real(values[k]));
    }
    for (int k = 0; k < columns; k++) {
        json_t *column = json_array();
        for (int64_t row = 0; row < outputs->rows; row++) {
            column = vib_json_append(column, vib_json_real(values[scalars + row * columns + k]));
        }
        object = vib_json_set(object, outputs->columns[k], column);
    }
    return object;
}

void cli_outputs_print(json_t *outputs)
{
    const char *name;
    json_t *value;
    json_object_foreach(outputs, name, value)
    {
        if (json_is_number(value)) {
            printf("%-18s %.10g\n", name, json_number_value(value));
        }
    }
}

void cli_outputs_write(json_t *outputs, FILE *file)
{
    vib_csv_writer writer = {.file = file};
    const char *name;
    json_t *column;
    size_t rows = 0;
    json_object_foreach(outputs, name, column)
    {
        if (json_is_array(column)) {
            vib_csv_put_text(&writer, name);
            rows = json_array_size(column);
        }
    }
    vib_csv_end_row(&writer);
    for (size_t row = 0; row < rows; row++) {
        json_object_foreach(outputs, name, column)
        {
            const json_t *cell = json_array_get(column, row);
            if (cell) {
                vib_csv_put_real(&writer, json_is_null(cell) ? (double)NAN : json_real_value(cell));
            }
        }
        vib_csv_end_row(&writer);
    }
}
