/* The private side of an arena: failures from elsewhere, and more ways to allocate. */
#ifndef VIB_CORE_BASE_ARENA_LIMITS_H
#define VIB_CORE_BASE_ARENA_LIMITS_H

#include <vibench/arena.h>

/* Lets `count` more allocations succeed, and no more. */
void vib_arena_fail_after(vib_arena *arena, int64_t count);

/* Records that another library ran out of memory while working for the arena's owner. */
void vib_arena_mark_failed(vib_arena *arena);

/* vib_alloc without the zeros, for a large workspace of which a part may never be used. */
void *vib_alloc_unset(vib_arena *arena, int64_t count, size_t size);

/* vib_resize to at least `count`, in strides, for an array that grows bit by bit. */
void *vib_grow(vib_arena *arena, void *memory, int64_t count, size_t size);

/* Adds the variable `item` to the array `items` of `count`, which may move. False without memory,
 * and the array is then as it was. The conditional has the compiler compare the two types. */
#define VIB_APPEND(arena, items, count, item)                                                      \
    vib_append(arena, &(items), &(count), true ? &(item) : (items), sizeof *(items))
bool vib_append(vib_arena *arena, void *items, int *count, const void *item, size_t size);

/* A copy of an object whose parts were just allocated. NULL if any allocation has failed. */
void *vib_alloc_copy(vib_arena *arena, const void *object, size_t size);

#endif
