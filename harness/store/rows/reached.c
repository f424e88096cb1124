#include "harness/store/rows/reached.h"

#include "core/base/number.h"
#include "core/linear/vector.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

char *vib_reached_write(const vib_reached *reached, char text[VIB_REACHED_TEXT_SIZE])
{
    char *end = stpcpy(text, "");
    for (const vib_milestone *each = reached->items; each < reached->items + reached->count;
         each++) {
        char tol[VIB_NUMBER_SIZE];
        char seconds[VIB_NUMBER_SIZE];
        end +=
            sprintf(end, "%s%s/%.0f/%.0f/%s", end > text ? " " : "", vib_write_real(each->tol, tol),
                    fmax(each->cost[VIB_ITER], -1), fmax(each->cost[VIB_NF], -1),
                    vib_write_real(each->cost[VIB_SECONDS], seconds));
    }
    return text;
}

char *vib_reached_costs_write(const vib_reached *reached, char text[VIB_REACHED_TEXT_SIZE])
{
    char *end = stpcpy(text, "");
    for (int i = 0; i < reached->count; i++) {
        const char *separator = i > 0 ? " " : "";
        for (vib_measure cost = VIB_COST_COUNT; cost < VIB_ALL_COSTS; cost++) {
            char number[VIB_NUMBER_SIZE];
            if (!isnan(reached->items[i].cost[cost])) {
                end += sprintf(end, "%s%s=%s", separator, vib_about(cost)->key,
                               vib_write_real(reached->items[i].cost[cost], number));
                separator = "/";
            }
        }
    }
    return text;
}

static bool read_milestone(char *text, vib_milestone *milestone)
{
    vib_fill(VIB_ALL_COSTS, NAN, milestone->cost);
    bool valid = vib_read_real(strsep(&text, "/"), &milestone->tol) && milestone->tol >= 0;
    for (vib_measure cost = 0; valid && cost < VIB_COST_COUNT; cost++) {
        double amount = NAN;
        valid =
            text && vib_read_real(strsep(&text, "/"), &amount) && amount >= -1 && amount <= 1e18;
        milestone->cost[cost] = amount < 0 ? (double)NAN : amount;
    }
    return valid && !text;
}

/* A cost that the table lacks is from a later release. */
static bool read_costs(char *text, vib_milestone *milestone)
{
    while (text) {
        char *number = strsep(&text, "/");
        const vib_measure cost = vib_measure_named(strsep(&number, "="));
        if (!number || (vib_is_cost(cost) && !vib_read_real(number, &milestone->cost[cost]))) {
            return false;
        }
    }
    return true;
}

/* Returns how many items there are, or −1. */
static int read_items(const char *text, bool (*read)(char *, vib_milestone *), vib_milestone *items)
{
    char copy[VIB_REACHED_TEXT_SIZE];
    const size_t length = strlen(text);
    int count = 0;
    if (length >= sizeof copy) {
        return -1;
    }
    for (char *rest = length > 0 ? memcpy(copy, text, length + 1) : NULL; rest;) {
        if (count == VIB_MOST_TOLERANCES || !read(strsep(&rest, " "), &items[count++])) {
            return -1;
        }
    }
    return count;
}

bool vib_reached_read(const char *text, vib_reached *reached)
{
    const int count = read_items(text, read_milestone, reached->items);
    reached->count = count < 0 ? 0 : count;
    return count >= 0;
}

bool vib_reached_costs_read(const char *text, vib_reached *reached)
{
    return read_items(text, read_costs, reached->items) >= 0;
}
