#include "harness/store/manifest/index.h"

#include "core/base/hash.h"

#include <stdlib.h>
#include <string.h>

typedef struct vib_indexed_spec {
    const char *spec;
    int member;
} named;

typedef struct vib_marked {
    uint64_t fingerprint;
    int problem, algorithm;
} marked;

static int by_spec(const void *a, const void *b)
{
    return strcmp(((const named *)a)->spec, ((const named *)b)->spec);
}

static int by_fingerprint(const void *a, const void *b)
{
    const uint64_t left = ((const marked *)a)->fingerprint;
    const uint64_t right = ((const marked *)b)->fingerprint;
    return (left > right) - (left < right);
}

static named *sorted_by_spec(const vib_member_list *member_list, vib_arena *arena)
{
    named *names = vib_alloc(arena, member_list->count, sizeof *names);
    for (int i = 0; names && i < member_list->count; i++) {
        names[i] = (named){.spec = member_list->members[i].spec, .member = i};
    }
    if (names) {
        qsort(names, (size_t)member_list->count, sizeof *names, by_spec);
    }
    return names;
}

bool vib_index_check_pairs(const vib_manifest *manifest, vib_error *error)
{
    return (double)manifest->problems.count * manifest->algorithms.count <= VIB_MOST_PAIRS ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "%d problems times %d algorithms is over the limit of %d pairs",
                    manifest->problems.count, manifest->algorithms.count, VIB_MOST_PAIRS);
}

bool vib_index_check_runs(const vib_manifest *manifest, vib_error *error)
{
    double runs = 0;
    for (int p = 0; p < manifest->problems.count; p++) {
        for (int a = 0; a < manifest->algorithms.count; a++) {
            runs += vib_manifest_pairs(manifest, p, a) ? manifest->problems.members[p].starts : 0;
        }
    }
    return runs <= VIB_MOST_RUNS ||
           vib_fail(error, VIB_ERROR_INPUT, "%.0f runs are over the limit of %d", runs,
                    VIB_MOST_RUNS);
}

static void number_runs(vib_index *index)
{
    const vib_manifest *manifest = index->manifest;
    int *first = index->first_run;
    for (int p = 0; p < manifest->problems.count; p++) {
        const int earlier_runs = index->run_count;
        for (int rank = 0; rank < manifest->algorithms.count; rank++) {
            const int a = index->algorithms[rank].member;
            index->rank[a] = rank;
            *first++ = index->run_count;
            if (vib_manifest_pairs(manifest, p, a)) {
                index->run_count += manifest->problems.members[p].starts;
                index->pairs[index->pair_count++] =
                    (marked){vib_manifest_fingerprint(manifest, p, a), p, a};
            }
        }
        index->instance_count +=
            index->run_count > earlier_runs ? manifest->problems.members[p].starts : 0;
    }
    *first = index->run_count;
    qsort(index->pairs, (size_t)index->pair_count, sizeof *index->pairs, by_fingerprint);
}

static int common_divisor(int a, int b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Steps of the golden section spread the problems' first starts evenly over the shards. */
static int golden_stride(int count)
{
    int stride = (int)(0.618 * count);
    while (common_divisor(count, stride) != 1) {
        stride++;
    }
    return stride;
}

bool vib_index_create(vib_index *index, const vib_manifest *manifest, vib_arena *arena,
                      vib_error *error)
{
    if (!vib_index_check_pairs(manifest, error) || !vib_index_check_runs(manifest, error)) {
        return false;
    }
    const int pairs = manifest->problems.count * manifest->algorithms.count;
    *index = (vib_index){.manifest = manifest,
                         .shard_stride = golden_stride(manifest->shard_count),
                         .first_run = vib_alloc_ints(arena, pairs + 1),
                         .rank = vib_alloc_ints(arena, manifest->algorithms.count),
                         .problems = sorted_by_spec(&manifest->problems, arena),
                         .algorithms = sorted_by_spec(&manifest->algorithms, arena),
                         .pairs = vib_alloc(arena, pairs, sizeof(marked))};
    if (vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    number_runs(index);
    return true;
}

int vib_index_run(const vib_index *index, vib_run_key key)
{
    if (key.problem < 0 || key.algorithm < 0) {
        return -1;
    }
    const int *first = index->first_run + key.problem * index->manifest->algorithms.count +
                       index->rank[key.algorithm];
    return key.start >= 1 && key.start <= first[1] - first[0] ? first[0] + key.start - 1 : -1;
}

vib_run_key vib_index_key(const vib_index *index, int run)
{
    const int algorithms = index->manifest->algorithms.count;
    int low = 0;
    int high = index->manifest->problems.count * algorithms;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(index->first_run[middle] <= run ? &low : &high) = middle;
    }
    return (vib_run_key){.problem = low / algorithms,
                         .algorithm = index->algorithms[low % algorithms].member,
                         .start = run - index->first_run[low] + 1};
}

static int member_named(const named *names, int count, const char *spec)
{
    const named key = {.spec = spec};
    const named *found = bsearch(&key, names, (size_t)count, sizeof key, by_spec);
    return found ? found->member : -1;
}

int vib_index_problem(const vib_index *index, const char *spec)
{
    return member_named(index->problems, index->manifest->problems.count, spec);
}

int vib_index_algorithm(const vib_index *index, const char *spec)
{
    return member_named(index->algorithms, index->manifest->algorithms.count, spec);
}

int vib_index_algorithm_on(const vib_index *index, int problem, const char *spec)
{
    const int tuned =
        problem < 0 ? -1 : vib_tuned_as(&index->manifest->problems.members[problem], spec);
    return tuned >= 0 ? tuned : vib_index_algorithm(index, spec);
}

int vib_index_find(const vib_index *index, uint64_t fingerprint, int start)
{
    const marked key = {.fingerprint = fingerprint};
    const marked *pair =
        bsearch(&key, index->pairs, (size_t)index->pair_count, sizeof key, by_fingerprint);
    return pair ? vib_index_run(index, (vib_run_key){pair->problem, pair->algorithm, start}) : -1;
}

/* All algorithms meet an instance on one machine, so that their times compare, and more starts or
 * algorithms move no run. Only where instances are too few do their runs part. */
int vib_index_shard(const vib_index *index, vib_run_key key)
{
    const int count = index->manifest->shard_count;
    if (index->instance_count < count) {
        return 1 + vib_index_run(index, key) % count;
    }
    return 1 + (int)(((int64_t)key.problem * index->shard_stride + key.start - 1) % count);
}

int vib_index_shard_size(const vib_index *index)
{
    int size = 0;
    for (int run = 0; run < index->run_count; run++) {
        size += vib_index_shard(index, vib_index_key(index, run)) == index->manifest->shard;
    }
    return size;
}

uint64_t vib_index_identity(const vib_index *index)
{
    uint64_t hash = VIB_HASH_START;
    for (int i = 0; i < index->pair_count; i++) {
        const marked *pair = &index->pairs[i];
        const int starts = index->manifest->problems.members[pair->problem].starts;
        hash = vib_hash_bytes(hash, &pair->fingerprint, sizeof pair->fingerprint);
        hash = vib_hash_bytes(hash, &starts, sizeof starts);
    }
    return hash;
}
