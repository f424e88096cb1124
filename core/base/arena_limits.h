/* The private side of an arena: failures that it does not cause itself, and memory without zeros.
 */
#ifndef VIB_CORE_BASE_ARENA_LIMITS_H
#define VIB_CORE_BASE_ARENA_LIMITS_H

#include <vibench/arena.h>

/* Lets `count` more allocations succeed, and no more. */
void vib_arena_fail_after(vib_arena *arena, int64_t count);

/* Records that another library ran out of memory while working for the arena's owner. */
void vib_arena_mark_failed(vib_arena *arena);

/* vib_alloc without the zeros, for a large workspace of which a part may never be used. */
void *vib_alloc_unset(vib_arena *arena, int64_t count, size_t size);

/* A copy of an object whose parts were just allocated. NULL if any allocation has failed. */
void *vib_alloc_copy(vib_arena *arena, const void *object, size_t size);

#endif
