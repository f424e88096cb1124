#include <vibench/random.h>

#include "core/base/hash.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

struct vib_rng {
    gsl_rng generator;
};

/* GSL takes 32 bits of seed, and reads 0 as its default. Within a key, numbers step through
 * 1 … 2³² − 1 by a stride that shares no factor with that count, so none repeats. */
static unsigned long stream_seed(uint64_t seed, const char *key, int number)
{
    const uint64_t hash = vib_hash_text(vib_hash_word(VIB_HASH_START, seed), key);
    const uint64_t stride = 2654435761U;
    return 1 + (hash % UINT32_MAX + stride * (uint32_t)number) % UINT32_MAX;
}

vib_rng *vib_rng_create(uint64_t seed, const char *key, int number, vib_arena *arena)
{
    /* Not gsl_rng_alloc, which aborts without memory. */
    vib_rng *rng = vib_alloc(arena, 1, sizeof *rng);
    void *state = vib_alloc(arena, 1, gsl_rng_mt19937->size);
    if (!rng || !state) {
        return NULL;
    }
    rng->generator = (gsl_rng){.type = gsl_rng_mt19937, .state = state};
    gsl_rng_set(&rng->generator, stream_seed(seed, key, number));
    return rng;
}

double vib_rng_uniform(vib_rng *rng, double low, double high)
{
    return low + (high - low) * gsl_rng_uniform_pos(&rng->generator);
}

double vib_rng_normal(vib_rng *rng)
{
    return gsl_ran_ugaussian(&rng->generator);
}

int vib_rng_below(vib_rng *rng, int count)
{
    return count > 1 ? (int)gsl_rng_uniform_int(&rng->generator, (unsigned long)count) : 0;
}

void vib_rng_fill(vib_rng *rng, int count, double low, double high, double *values)
{
    for (int i = 0; i < count; i++) {
        values[i] = vib_rng_uniform(rng, low, high);
    }
}
