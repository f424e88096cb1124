#include "harness/store/manifest/manifest.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/hash.h"
#include "core/base/number.h"
#include "harness/store/io/clean_text.h"

#include <endian.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const vib_scale_names[] = {"linear", "log", "category", NULL};
const char *const vib_sweep_names[] = {"grid", "one-at-a-time", NULL};

double vib_sweep_size(const vib_sweep *sweep)
{
    double size = 1;
    for (int i = 0; i < sweep->axis_count; i++) {
        const int values = sweep->axes[i].value_count;
        size = sweep->one_at_a_time ? size + values : size * values;
    }
    return size;
}

bool vib_manifest_pairs(const vib_manifest *manifest, int problem, int algorithm)
{
    const bool *skips = manifest->problems.members[problem].skips;
    return !skips || !skips[algorithm];
}

static uint64_t hash_word(uint64_t hash, uint64_t word)
{
    const uint64_t little_endian = htole64(word);
    return vib_hash_bytes(hash, &little_endian, sizeof word);
}

static uint64_t hash_real(uint64_t hash, double value)
{
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    return hash_word(hash, word);
}

/* One tolerance on Ψ hashes as in format 1, whose traces are named by their fingerprints. */
static uint64_t hash_stopping_rule(uint64_t hash, const vib_manifest *manifest)
{
    hash = hash_real(hash, manifest->tol);
    for (int i = 0; i < manifest->tolerance_count - 1; i++) {
        hash = hash_real(hash, manifest->tolerances[i]);
    }
    return manifest->stop == VIB_PSI ? hash : vib_hash_text(hash, vib_about(manifest->stop)->stop);
}

const char *vib_tolerances_text(const vib_manifest *manifest, vib_arena *arena)
{
    const char *text = "";
    for (int i = 0; i < manifest->tolerance_count; i++) {
        char number[VIB_NUMBER_SIZE];
        text = vib_phrase(arena, "%s%s%s", text, i > 0 ? "," : "",
                          vib_write_real(manifest->tolerances[i], number));
    }
    return text;
}

uint64_t vib_manifest_fingerprint(const vib_manifest *manifest, int problem, int algorithm)
{
    uint64_t hash = hash_word(VIB_HASH_START, manifest->build);
    hash = hash_word(hash, (uint64_t)manifest->seed);
    hash = hash_word(hash, (uint64_t)manifest->max_iter);
    hash = hash_stopping_rule(hash, manifest);
    hash = hash_real(hash, manifest->time_limit);
    hash = hash_real(hash, manifest->memory_limit);
    hash = hash_word(hash, manifest->problems.members[problem].fingerprint);
    return hash_word(hash, manifest->algorithms.members[algorithm].fingerprint);
}

char *vib_fingerprint_write(uint64_t fingerprint, char text[VIB_FINGERPRINT_SIZE])
{
    (void)snprintf(text, VIB_FINGERPRINT_SIZE, "f%016" PRIx64, fingerprint);
    return text;
}

bool vib_fingerprint_read(const char *text, uint64_t *fingerprint)
{
    const size_t length = VIB_FINGERPRINT_SIZE - 1;
    if (strlen(text) != length || strspn(text, "0123456789abcdefABCDEF") != length) {
        return false;
    }
    *fingerprint = strtoull(text + 1, NULL, 16);
    return true;
}

bool vib_facts_add(vib_facts *facts, const char *name, const char *value, vib_arena *arena)
{
    if (!name || !value) {
        return false;
    }
    const vib_fact fact = {vib_printable(name, arena), vib_printable(value, arena)};
    return !vib_arena_failed(arena) && VIB_APPEND(arena, facts->items, facts->count, fact);
}

/* Why some spec that is in both member lists has another fingerprint; NULL if none has. */
static const char *change_in(const vib_member_list *before, const vib_member_list *now)
{
    for (const vib_member *was = before->members; was < before->members + before->count; was++) {
        for (const vib_member *is = now->members; is < now->members + now->count; is++) {
            if (was->fingerprint != is->fingerprint && strcmp(was->spec, is->spec) == 0) {
                return strcmp(was->start_rule, is->start_rule) != 0
                           ? "the start rule differs"
                           : "a plug-in or an input file differs";
            }
        }
    }
    return NULL;
}

const char *vib_manifest_change(const vib_manifest *before, const vib_manifest *now)
{
    const struct {
        bool differs;
        const char *reason;
    } settings[] = {{before->seed != now->seed, "the seed differs"},
                    {before->stop != now->stop, "stop differs"},
                    {hash_stopping_rule(0, before) != hash_stopping_rule(0, now), "tol differs"},
                    {before->max_iter != now->max_iter, "max_iter differs"},
                    {before->time_limit != now->time_limit, "time_limit differs"},
                    {before->memory_limit != now->memory_limit, "memory_limit differs"},
                    {before->build != now->build, "the build differs"}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        if (settings[i].differs) {
            return settings[i].reason;
        }
    }
    const char *reason = change_in(&before->problems, &now->problems);
    return reason ? reason : change_in(&before->algorithms, &now->algorithms);
}
