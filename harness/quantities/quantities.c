/* Finding quantities by name. */
#include "harness/quantities/quantities.h"

#include "core/linear/vector.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

_Static_assert(VIB_ERROR_ESTIMATE - VIB_PSI == VIB_STOP_ERROR, "in the order of vib_stop");

bool vib_same_name(const char *a, const char *b)
{
    while (*a && *b && (*a == *b || (strchr("-_", *a) && strchr("-_", *b)))) {
        a++;
        b++;
    }
    return !*a && !*b;
}

bool vib_is_measure_name(const char *name)
{
    bool plain = *name && strlen(name) < VIB_RECORDED_NAME_SIZE;
    for (const char *c = name; plain && *c; c++) {
        plain = isalnum((unsigned char)*c) || (c > name && strchr("-_", *c));
    }
    return plain && vib_measure_named(name) == VIB_MEASURE_COUNT;
}

vib_measure vib_measure_named(const char *name)
{
    vib_measure quantity = 0;
    while (quantity < VIB_MEASURE_COUNT && !vib_same_name(vib_about(quantity)->key, name)) {
        quantity++;
    }
    return quantity;
}

bool vib_is_cost(vib_measure quantity)
{
    return quantity < VIB_ALL_COSTS;
}

bool vib_is_time(vib_measure quantity)
{
    return vib_is_cost(quantity) && strstr(vib_about(quantity)->key, "seconds");
}

bool vib_can_stop(vib_measure quantity)
{
    return quantity < VIB_MEASURE_COUNT && vib_about(quantity)->stop;
}

bool vib_is_in_rows(vib_measure quantity)
{
    return quantity < VIB_MEASURE_COUNT && vib_about(quantity)->kept != VIB_KEPT_IN_TRACES;
}

bool vib_is_in_traces(vib_measure quantity)
{
    return quantity < VIB_MEASURE_COUNT && vib_about(quantity)->kept != VIB_KEPT_IN_ROWS;
}

int vib_quantities_from(const vib_measure *first, vib_quantity_test *test,
                        vib_measure all[VIB_MEASURE_COUNT])
{
    bool listed[VIB_MEASURE_COUNT] = {false};
    int count = 0;
    for (; first && *first != VIB_MEASURE_COUNT; first++) {
        listed[*first] = true;
        all[count++] = *first;
    }
    for (vib_measure quantity = 0; quantity < VIB_MEASURE_COUNT; quantity++) {
        if (!listed[quantity] && test(quantity)) {
            all[count++] = quantity;
        }
    }
    return count;
}

char *vib_quantity_names(vib_quantity_test *test, char text[VIB_NAMES_SIZE])
{
    vib_measure all[VIB_MEASURE_COUNT];
    const int count = vib_quantities_from(NULL, test, all);
    char *end = stpcpy(text, "");
    for (int i = 0; i < count; i++) {
        const vib_measure_info *about = vib_about(all[i]);
        end = stpcpy(end, i == 0 ? "" : i == count - 1 ? " or " : ", ");
        end = stpcpy(end, test == vib_can_stop ? about->stop : about->key);
    }
    return text;
}

vib_measure vib_quantity_of_stop(vib_stop stop)
{
    return (unsigned)stop < VIB_STOP_COUNT ? VIB_PSI + (vib_measure)stop : VIB_MEASURE_COUNT;
}

vib_stop vib_stop_of_quantity(vib_measure quantity)
{
    return quantity - VIB_PSI < VIB_STOP_COUNT ? (vib_stop)(quantity - VIB_PSI) : VIB_STOP_COUNT;
}

const char *vib_stop_name(vib_stop stop)
{
    return (unsigned)stop < VIB_STOP_COUNT ? vib_about(vib_quantity_of_stop(stop))->stop : "";
}

const char *vib_stop_column(vib_stop stop)
{
    return (unsigned)stop < VIB_STOP_COUNT ? vib_about(vib_quantity_of_stop(stop))->key : "";
}

int vib_named_place(const vib_named *named, const char *name)
{
    int place = 0;
    while (place < named->count && strcmp(named->names[place], name) != 0) {
        place++;
    }
    return place;
}

double vib_named_value(const vib_named *named, const char *name)
{
    int place = vib_named_place(named, name);
    for (int i = 0; place == named->count && i < named->count; i++) {
        place = vib_same_name(named->names[i], name) ? i : place;
    }
    return place < named->count ? named->values[place] : (double)NAN;
}

bool vib_named_set(vib_named *named, const char *name, double value)
{
    const int place = vib_named_place(named, name);
    if (place == named->count) {
        if (place == VIB_MOST_NAMED || strlen(name) >= VIB_NAME_SIZE) {
            return false;
        }
        memcpy(named->names[named->count++], name, strlen(name) + 1);
    }
    named->values[place] = value;
    return true;
}

void vib_values_clear(vib_values *values)
{
    vib_fill(VIB_MEASURE_COUNT, NAN, values->of);
    values->named.count = 0;
}

double vib_value_named(const vib_values *values, const char *name)
{
    const vib_measure quantity = vib_measure_named(name);
    return quantity < VIB_MEASURE_COUNT ? values->of[quantity]
                                        : vib_named_value(&values->named, name);
}
