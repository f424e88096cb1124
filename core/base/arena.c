#include "core/base/arena_limits.h"
#include "core/base/machine.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

/* Below this, asking the system how much memory it has would cost more than the allocations. */
#define ALWAYS_FITS 64e6

/* Each allocation is its own malloc block, so that sanitizers see its ends. */
typedef struct block {
    alignas(max_align_t) struct block *previous;
    struct block *next;
    size_t size;
} block;

typedef struct deferred {
    struct deferred *earlier;
    void (*cleanup)(void *);
    void *object;
} deferred;

struct vib_arena {
    block ring;
    deferred *last_deferred;
    size_t bytes;
    int64_t allocations_left;
    bool failed;
};

vib_arena *vib_arena_create(void)
{
    vib_arena *arena = calloc(1, sizeof *arena);
    if (arena) {
        arena->ring.previous = arena->ring.next = &arena->ring;
        arena->allocations_left = INT64_MAX;
    }
    return arena;
}

void vib_arena_destroy(vib_arena *arena)
{
    if (!arena) {
        return;
    }
    for (const deferred *call = arena->last_deferred; call; call = call->earlier) {
        call->cleanup(call->object);
    }
    for (block *current = arena->ring.next; current != &arena->ring;) {
        block *next = current->next;
        free(current);
        current = next;
    }
    free(arena);
}

bool vib_arena_failed(const vib_arena *arena)
{
    return arena->failed;
}

void vib_arena_fail_after(vib_arena *arena, int64_t count)
{
    arena->allocations_left = count;
}

void vib_arena_mark_failed(vib_arena *arena)
{
    arena->failed = true;
}

/* Linux grants more than it has and kills later, so the arena keeps its own account. */
static bool may_grow(vib_arena *arena, int64_t count, size_t size)
{
    const double total = (double)arena->bytes + (double)count * (double)size;
    return arena->allocations_left-- > 0 && count >= 0 &&
           (total <= ALWAYS_FITS || total <= vib_memory_bytes());
}

static void *link_block(vib_arena *arena, block *fresh, size_t size)
{
    *fresh = (block){.previous = &arena->ring, .next = arena->ring.next, .size = size};
    fresh->previous->next = fresh->next->previous = fresh;
    arena->bytes += size;
    return fresh + 1;
}

static block *disown(vib_arena *arena, void *memory)
{
    block *old = (block *)memory - 1;
    old->previous->next = old->next;
    old->next->previous = old->previous;
    arena->bytes -= old->size;
    return old;
}

static void *allocate(vib_arena *arena, int64_t count, size_t size, bool is_zeroed)
{
    const size_t bytes = (size_t)count * size;
    block *fresh = !may_grow(arena, count, size) ? NULL
                   : is_zeroed                   ? calloc(1, sizeof(block) + bytes)
                                                 : malloc(sizeof(block) + bytes);
    if (!fresh) {
        arena->failed = true;
        return NULL;
    }
    return link_block(arena, fresh, bytes);
}

void *vib_alloc(vib_arena *arena, int64_t count, size_t size)
{
    return allocate(arena, count, size, true);
}

void *vib_alloc_unset(vib_arena *arena, int64_t count, size_t size)
{
    return allocate(arena, count, size, false);
}

double *vib_alloc_reals(vib_arena *arena, int64_t count)
{
    return vib_alloc(arena, count, sizeof(double));
}

int *vib_alloc_ints(vib_arena *arena, int64_t count)
{
    return vib_alloc(arena, count, sizeof(int));
}

void *vib_resize(vib_arena *arena, void *memory, int64_t count, size_t size)
{
    if (!memory) {
        return vib_alloc(arena, count, size);
    }
    block *old = disown(arena, memory);
    const size_t old_bytes = old->size;
    const size_t bytes = (size_t)count * size;
    block *fresh = may_grow(arena, count, size) ? realloc(old, sizeof(block) + bytes) : NULL;
    if (!fresh) {
        arena->failed = true;
        link_block(arena, old, old_bytes);
        return NULL;
    }
    if (bytes > old_bytes) {
        memset((char *)(fresh + 1) + old_bytes, 0, bytes - old_bytes);
    }
    return link_block(arena, fresh, bytes);
}

void *vib_grow(vib_arena *arena, void *memory, int64_t count, size_t size)
{
    const bool fits = memory && ((block *)memory - 1)->size >= (size_t)count * size;
    return fits ? memory : vib_resize(arena, memory, 2 * count, size);
}

bool vib_append(vib_arena *arena, void *items, int *count, const void *item, size_t size)
{
    char *array;
    memcpy(&array, items, sizeof array);
    array = vib_grow(arena, array, (int64_t)*count + 1, size);
    if (array) {
        memcpy(array + (size_t)(*count)++ * size, item, size);
        memcpy(items, &array, sizeof array);
    }
    return array != NULL;
}

void *vib_alloc_copy(vib_arena *arena, const void *object, size_t size)
{
    void *copy = arena->failed ? NULL : vib_alloc_unset(arena, 1, size);
    return copy ? memcpy(copy, object, size) : NULL;
}

void vib_release(vib_arena *arena, void *memory)
{
    if (memory) {
        free(disown(arena, memory));
    }
}

bool vib_defer(vib_arena *arena, void (*cleanup)(void *), void *object)
{
    deferred *call = vib_alloc(arena, 1, sizeof *call);
    if (!call) {
        cleanup(object);
        return false;
    }
    *call = (deferred){.earlier = arena->last_deferred, .cleanup = cleanup, .object = object};
    arena->last_deferred = call;
    return true;
}
