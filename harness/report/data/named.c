/* The quantities that a folder has by name, beside those of the table. */
#include "core/base/arena_limits.h"
#include "harness/report/data/results.h"
#include "harness/report/write/label.h"
#include "harness/store/rows/rows.h"

const vib_measure_info *vib_quantity(const vib_results *results, vib_measure quantity)
{
    return quantity < VIB_MEASURE_COUNT ? vib_about(quantity)
                                        : &results->named[quantity - VIB_FIRST_NAMED];
}

static vib_measure with_column(const vib_results *results, const char *column)
{
    for (vib_measure each = (vib_measure)VIB_FIRST_NAMED; (int)each < results->quantity_count;
         each++) {
        if (vib_same_name(vib_quantity(results, each)->key, column)) {
            return each;
        }
    }
    return VIB_MEASURE_COUNT;
}

const char *vib_column_of_recorded(const char *name, char column[VIB_NAME_SIZE])
{
    vib_row row = {0};
    vib_named named = {0};
    (void)vib_named_set(&named, name, 0);
    vib_row_add_named(&row, &named);
    snprintf(column, VIB_NAME_SIZE, "%s", row.values.named.names[0]);
    return column;
}

vib_measure vib_quantity_named(const vib_results *results, const char *name)
{
    char column[VIB_NAME_SIZE];
    vib_measure found = vib_measure_named(name);
    found = vib_is_in_rows(found) ? found : with_column(results, name);
    return found != VIB_MEASURE_COUNT || vib_is_column_name(name)
               ? found
               : with_column(results, vib_column_of_recorded(name, column));
}

vib_measure vib_quantity_add(vib_results *results, const char *column, vib_arena *arena)
{
    const vib_measure known = with_column(results, column);
    if (known != VIB_MEASURE_COUNT) {
        return known;
    }
    int count = results->quantity_count - VIB_FIRST_NAMED;
    const char *key = vib_printable(column, arena);
    const vib_measure_info about = {.key = key,
                                    .title = vib_label_literal(key, arena),
                                    .words = vib_label_literal(key, arena),
                                    .kind = VIB_KIND_VALUE,
                                    .notation = VIB_AS_VALUE};
    return VIB_APPEND(arena, results->named, count, about) ? (vib_measure)results->quantity_count++
                                                           : VIB_MEASURE_COUNT;
}
