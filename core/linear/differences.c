/* Columns that share no row are differenced together, as Curtis, Powell and Reid proposed. GSL
 * differentiates one entry at a time and steps both ways, which would cost far more and leave X. */
#include "core/linear/differences.h"

#include "core/base/arena_limits.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

struct vib_differences {
    vib_sparse pattern;
    vib_sparse groups; /* column g lists the variables of group g */
    double *moved, *here, *there;
};

/* The first group, from 1, that has no column with a row of column j. `taken` is scratch. */
static int first_free_group(const vib_sparse *pattern, const vib_sparse *rows, int j,
                            const int *group_of, int group_count, int *taken)
{
    int taken_count = 0;
    for (int k = pattern->start[j]; k < pattern->start[j + 1] && taken_count < group_count; k++) {
        const int first = rows->start[pattern->row[k]];
        if (rows->start[pattern->row[k] + 1] - first == pattern->cols) {
            return group_count + 1; /* a full row, which it would take n² steps to go through */
        }
        for (int l = first; rows->row[l] < j; l++) {
            const int group = group_of[rows->row[l]];
            taken_count += taken[group] != j + 1;
            taken[group] = j + 1;
        }
    }
    int group = 1;
    while (group <= group_count && taken[group] == j + 1) {
        group++;
    }
    return group;
}

vib_differences *vib_differences_create(const vib_sparse *pattern, vib_arena *arena)
{
    const int n = pattern->cols;
    vib_differences d = {.pattern = *pattern,
                         .moved = vib_alloc_reals(arena, n),
                         .here = vib_alloc_reals(arena, n),
                         .there = vib_alloc_reals(arena, n)};
    int *group_of = vib_alloc_ints(arena, n);
    int *taken = vib_alloc_ints(arena, n + 1);
    vib_sparse rows;
    if (!group_of || !taken || !vib_sparse_transpose(&rows, pattern, NULL, arena)) {
        return NULL;
    }
    vib_triplets members = {0};
    int count = 0;
    for (int j = 0; j < n; j++) {
        if (pattern->start[j] < pattern->start[j + 1]) {
            group_of[j] = first_free_group(pattern, &rows, j, group_of, count, taken);
            count += group_of[j] > count;
            vib_triplets_add(&members, j, group_of[j] - 1, 0, arena);
        }
    }
    vib_sparse_release(&rows, arena);
    vib_sparse_compress(&d.groups, n, count, &members, NULL, arena);
    return vib_alloc_copy(arena, &d, sizeof d);
}

typedef struct group {
    const int *first, *end;
} group;

/* x_j after a small step to this side, 1 or −1, or else to the other if a bound is in the way.
 * Between close bounds it goes to the farther, so a fixed variable does not move. */
static double stepped(const vib_differenced_map *map, const double *x, int j, int side)
{
    const double step = sqrt(DBL_EPSILON) * fmax(1, fabs(x[j]));
    if (!map->contains) {
        return x[j] + side * step;
    }
    const double lower = map->lower[j];
    const double upper = map->upper[j];
    const bool passes_upper = x[j] + step > upper;
    if ((side < 0 || passes_upper) && x[j] - step >= lower) {
        return x[j] - step;
    }
    if (passes_upper && x[j] >= lower && x[j] <= upper) {
        return upper - x[j] > x[j] - lower ? upper : lower;
    }
    return x[j] + step;
}

/* False if no variable moves. */
static bool move(const vib_differenced_map *map, const double *x, group columns, int side,
                 double *moved)
{
    bool moves = false;
    for (const int *j = columns.first; j < columns.end; j++) {
        moved[*j] = stepped(map, x, *j, side);
        moves |= moved[*j] != x[*j];
    }
    return moves;
}

/* Where a forward step leaves the set, each variable in turn takes the side that stays in it. */
static void move_inside(const vib_differenced_map *map, const double *x, group columns,
                        double *moved)
{
    if (!map->contains(map->data, x)) {
        move(map, x, columns, -1, moved);
        return;
    }
    for (const int *j = columns.first; j < columns.end; j++) {
        moved[*j] = x[*j];
    }
    for (const int *j = columns.first; j < columns.end; j++) {
        moved[*j] = stepped(map, x, *j, 1);
        moved[*j] = stepped(map, x, *j, map->contains(map->data, moved) ? 1 : -1);
    }
}

static bool evaluate_nearby(const vib_differences *d, const vib_differenced_map *map,
                            const double *x, group columns)
{
    if (!move(map, x, columns, 1, d->moved)) {
        return true;
    }
    if (map->contains && !map->contains(map->data, d->moved)) {
        move_inside(map, x, columns, d->moved);
    }
    return map->evaluate(map->data, d->moved, d->there) ||
           (!map->contains && move(map, x, columns, -1, d->moved) &&
            map->evaluate(map->data, d->moved, d->there));
}

static bool fill_columns(const vib_differences *d, const vib_differenced_map *map, const double *x,
                         group columns, double *values)
{
    const bool defined = evaluate_nearby(d, map, x, columns);
    for (const int *j = columns.first; j < columns.end; j++) {
        const double step = d->moved[*j] - x[*j];
        for (int k = d->pattern.start[*j]; defined && k < d->pattern.start[*j + 1]; k++) {
            const int i = d->pattern.row[k];
            values[k] = step == 0 ? 0 : (d->there[i] - d->here[i]) / step;
        }
        d->moved[*j] = x[*j];
    }
    return defined;
}

bool vib_difference(const vib_differences *d, const vib_differenced_map *map, const double *x,
                    double *values)
{
    vib_copy(d->pattern.cols, x, d->moved);
    bool defined = map->evaluate(map->data, x, d->here);
    for (int g = 0; defined && g < d->groups.cols; g++) {
        const group all = {d->groups.row + d->groups.start[g],
                           d->groups.row + d->groups.start[g + 1]};
        /* Two variables of a group may be at opposite edges of the domain. */
        const bool together = all.end - all.first > 1 && fill_columns(d, map, x, all, values);
        for (const int *j = all.first; defined && !together && j < all.end; j++) {
            defined = fill_columns(d, map, x, (group){j, j + 1}, values);
        }
    }
    return defined;
}
