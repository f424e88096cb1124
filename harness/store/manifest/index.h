/* Numbering a study's runs in the order of a finished runs.csv: problems as the study lists
 * them, then algorithms sorted by spec, then starts. */
#ifndef VIB_HARNESS_STORE_MANIFEST_INDEX_H
#define VIB_HARNESS_STORE_MANIFEST_INDEX_H

#include "harness/store/manifest/manifest.h"

enum { VIB_MOST_PAIRS = 1000000, VIB_MOST_RUNS = 50000000 };

/* Indices into the manifest's member lists, and a start number from 1. */
typedef struct vib_run_key {
    int problem, algorithm, start;
} vib_run_key;

typedef struct vib_index {
    const vib_manifest *manifest;
    int run_count; /* of all shards */

    /* Private. */
    int instance_count, shard_stride;
    int *first_run; /* per problem and rank of algorithm, and one more */
    int *rank;      /* per algorithm */
    struct vib_indexed_spec *problems, *algorithms;
    struct vib_marked *pairs;
    int pair_count;
} vib_index;

/* These refuse a study beyond the limits above; creating an index checks both. */
bool vib_index_check_pairs(const vib_manifest *manifest, vib_error *error);
bool vib_index_check_runs(const vib_manifest *manifest, vib_error *error);

bool vib_index_create(vib_index *index, const vib_manifest *manifest, vib_arena *arena,
                      vib_error *error);

/* A run's number, from 0; -1 if the study has no such run. */
int vib_index_run(const vib_index *index, vib_run_key key);
vib_run_key vib_index_key(const vib_index *index, int run);

/* A member by its spec; -1 if there is none. */
int vib_index_problem(const vib_index *index, const char *spec);
int vib_index_algorithm(const vib_index *index, const char *spec);

/* The algorithm whose rows on a problem have this spec, which may be a tuned one; or -1. */
int vib_index_algorithm_on(const vib_index *index, int problem, const char *spec);

/* The run that a row with this fingerprint and start belongs to, or -1. */
int vib_index_find(const vib_index *index, uint64_t fingerprint, int start);

/* Which of the manifest's `shard_count` shards has the run, from 1. */
int vib_index_shard(const vib_index *index, vib_run_key key);

/* How many runs the manifest's own shard has. */
int vib_index_shard_size(const vib_index *index);

/* Equal for two manifests that ask for the same runs, whatever their shard. */
uint64_t vib_index_identity(const vib_index *index);

#endif
