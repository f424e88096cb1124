/* Seeded random numbers that are the same on every machine. */
#ifndef VIBENCH_RANDOM_H
#define VIBENCH_RANDOM_H

#include <vibench/arena.h>

VIB_BEGIN_DECLS

typedef struct vib_rng vib_rng;

/* The stream for (seed, key, number); streams that differ only in `number` never coincide.
 * NULL without memory. */
vib_rng *vib_rng_create(uint64_t seed, const char *key, int number, vib_arena *arena);

double vib_rng_uniform(vib_rng *rng, double low, double high); /* on the open interval */
double vib_rng_normal(vib_rng *rng);
int vib_rng_below(vib_rng *rng, int count); /* 0 to count - 1 */

/* Fills `values` with vib_rng_uniform. */
void vib_rng_fill(vib_rng *rng, int count, double low, double high, double *values);

VIB_END_DECLS
#endif
