/* Each mirrored pair of entries says that two rows have the same sign, or opposite ones. A
 * union–find forest collects this; until the end, sign[i] is relative to parent[i]. */
#include "core/linear/direct/symmetry.h"

#include "core/linear/structure.h"

#include <math.h>

bool vib_symmetry_init(vib_symmetry *symmetry, int size, vib_arena *arena)
{
    *symmetry = (vib_symmetry){.sign = vib_alloc(arena, size, sizeof *symmetry->sign),
                               .parent = vib_alloc_ints(arena, size),
                               .cursor = vib_alloc_ints(arena, size)};
    return symmetry->sign && symmetry->parent && symmetry->cursor;
}

/* Multiplies `sign` by row i's, relative to its root, and halves the path. */
static inline int root_of(const vib_symmetry *forest, int i, int *sign)
{
    while (forest->parent[i] != i) {
        const int parent = forest->parent[i];
        forest->sign[i] = (signed char)(forest->sign[i] * forest->sign[parent]);
        forest->parent[i] = forest->parent[parent];
        *sign *= forest->sign[i];
        i = forest->parent[i];
    }
    return i;
}

static inline bool relate(const vib_symmetry *forest, int i, int j, double entry, double mirror)
{
    if (fabs(fabs(entry) - fabs(mirror)) > VIB_MIRROR_TOLERANCE * fabs(entry)) {
        return false;
    }
    if (entry == 0) {
        return true;
    }
    int sign = (entry > 0) == (mirror > 0) ? 1 : -1;
    const int a = root_of(forest, i, &sign);
    const int b = root_of(forest, j, &sign);
    if (a == b) {
        return sign == 1;
    }
    forest->parent[a > b ? a : b] = a > b ? b : a;
    forest->sign[a > b ? a : b] = (signed char)sign;
    return true;
}

static bool search(vib_symmetry *symmetry, const vib_sparse *k)
{
    for (int j = 0; j < k->cols; j++) {
        symmetry->sign[j] = 1;
        symmetry->parent[j] = j;
        symmetry->cursor[j] = k->start[j];
    }
    for (int j = 0; j < k->cols; j++) {
        /* Earlier columns have passed the cursor over all of this one's mirrored entries. */
        for (int entry = symmetry->cursor[j]; entry < k->start[j + 1]; entry++) {
            const int i = k->row[entry];
            const int mirror = i > j ? symmetry->cursor[i]++ : 0;
            if (i < j || (i > j && (mirror == k->start[i + 1] || k->row[mirror] != j ||
                                    !relate(symmetry, i, j, k->value[entry], k->value[mirror])))) {
                return false;
            }
        }
    }
    symmetry->all_positive = true;
    for (int j = 0; j < k->cols; j++) { /* a parent comes before its children */
        symmetry->sign[j] = (signed char)(symmetry->sign[j] * symmetry->sign[symmetry->parent[j]]);
        symmetry->all_positive &= symmetry->sign[j] > 0;
    }
    return true;
}

bool vib_symmetry_find(vib_symmetry *symmetry, const vib_sparse *k)
{
    if (!symmetry->is_current) {
        symmetry->exists = search(symmetry, k);
        symmetry->is_current = true;
    }
    return symmetry->exists;
}
