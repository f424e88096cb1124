/* Memory that is freed all at once, so that every function has one clean-up path. */
#ifndef VIBENCH_ARENA_H
#define VIBENCH_ARENA_H

#include <vibench/base.h>

VIB_BEGIN_DECLS

typedef struct vib_arena vib_arena;

/* NULL without memory. An arena refuses to grow past the machine's memory. */
vib_arena *vib_arena_create(void);

/* Runs the deferred calls, last first, and frees everything. Accepts NULL. */
void vib_arena_destroy(vib_arena *arena);

/* True once an allocation has failed: allocate several arrays, then ask once. */
bool vib_arena_failed(const vib_arena *arena);

/* `count` zeroed items, or NULL. A count of 0 succeeds. */
void *vib_alloc(vib_arena *arena, int64_t count, size_t size);
double *vib_alloc_reals(vib_arena *arena, int64_t count);
int *vib_alloc_ints(vib_arena *arena, int64_t count);

/* Like realloc, with any growth zeroed. On failure `memory` stays valid. */
void *vib_resize(vib_arena *arena, void *memory, int64_t count, size_t size);

/* Frees one allocation early. Accepts NULL. */
void vib_release(vib_arena *arena, void *memory);

/* A formatted string, or NULL. */
char *vib_format(vib_arena *arena, const char *format, ...) VIB_PRINTF(2, 3);

/* Has the arena call `cleanup(object)` when destroyed. On failure, calls it now. */
bool vib_defer(vib_arena *arena, void (*cleanup)(void *), void *object);

VIB_END_DECLS
#endif
