#include "harness/store/manifest/manifest.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/hash.h"
#include "harness/store/io/clean_text.h"

#include <inttypes.h>
#include <math.h>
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

const vib_stopping *vib_stopping_on(const vib_manifest *manifest, int problem)
{
    const vib_stopping *own = manifest->problems.members[problem].stopping;
    return own ? own : &manifest->stopping;
}

int vib_tuning_of(const vib_member *problem, int algorithm)
{
    int place = 0;
    while (place < problem->tuning_count && problem->tunings[place].algorithm != algorithm) {
        place++;
    }
    return place;
}

int vib_tuned_as(const vib_member *problem, const char *spec)
{
    for (int i = 0; i < problem->tuning_count; i++) {
        if (strcmp(problem->tunings[i].member.spec, spec) == 0) {
            return problem->tunings[i].algorithm;
        }
    }
    return -1;
}

const vib_member *vib_algorithm_on(const vib_manifest *manifest, int problem, int algorithm)
{
    const vib_member *member = &manifest->problems.members[problem];
    const int place = vib_tuning_of(member, algorithm);
    return place < member->tuning_count ? &member->tunings[place].member
                                        : &manifest->algorithms.members[algorithm];
}

/* Earlier formats' rules hash as they did, since traces are named by their fingerprints. */
static uint64_t hash_stopping(uint64_t hash, const vib_stopping *rule)
{
    hash = vib_hash_word(hash, (uint64_t)vib_iteration_limit(rule));
    if (isfinite(rule->budget)) {
        hash = vib_hash_real(vib_hash_text(hash, vib_about(rule->budget_cost)->key), rule->budget);
    } else {
        hash = vib_hash_real(hash, vib_tightest(rule));
        for (int i = 0; i < rule->tolerance_count - 1; i++) {
            hash = vib_hash_real(hash, rule->tolerances[i]);
        }
    }
    hash = rule->stop == VIB_PSI ? hash : vib_hash_text(hash, rule->stop_name);
    return vib_hash_real(hash, rule->time_limit);
}

uint64_t vib_manifest_fingerprint(const vib_manifest *manifest, int problem, int algorithm)
{
    uint64_t hash = vib_hash_word(VIB_HASH_START, manifest->build);
    hash = vib_hash_word(hash, (uint64_t)manifest->seed);
    hash = hash_stopping(hash, vib_stopping_on(manifest, problem));
    hash = vib_hash_real(hash, manifest->memory_limit);
    hash = manifest->repeat > 1 ? vib_hash_word(hash, (uint64_t)manifest->repeat) : hash;
    hash = vib_hash_word(hash, manifest->problems.members[problem].fingerprint);
    return vib_hash_word(hash, vib_algorithm_on(manifest, problem, algorithm)->fingerprint);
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

static bool same_tunings(const vib_member *was, const vib_member *is)
{
    bool same = was->tuning_count == is->tuning_count;
    for (int i = 0; same && i < is->tuning_count; i++) {
        same = strcmp(was->tunings[i].member.spec, is->tunings[i].member.spec) == 0;
    }
    return same;
}

/* What differs between two members with one spec; NULL if nothing does. */
static const char *member_change(const vib_member *was, const vib_member *is)
{
    if (was->fingerprint != is->fingerprint) {
        return strcmp(was->start_rule, is->start_rule) != 0 ? "the start rule"
                                                            : "a plug-in or an input file";
    }
    return same_tunings(was, is) ? NULL : "a tuned parameter";
}

static const char *change_in(const vib_manifest *before, const vib_manifest *now, bool of_problems,
                             vib_arena *arena)
{
    const vib_member_list *was = of_problems ? &before->problems : &before->algorithms;
    const vib_member_list *is = of_problems ? &now->problems : &now->algorithms;
    const char *what = NULL;
    for (int i = 0; !what && i < was->count; i++) {
        for (int j = 0; !what && j < is->count; j++) {
            if (strcmp(was->members[i].spec, is->members[j].spec) == 0) {
                what = of_problems ? vib_stopping_change(vib_stopping_on(before, i),
                                                         vib_stopping_on(now, j), arena)
                                   : NULL;
                what = what ? what : member_change(&was->members[i], &is->members[j]);
            }
        }
    }
    return what;
}

const char *vib_manifest_change(const vib_manifest *before, const vib_manifest *now,
                                vib_arena *arena)
{
    const char *const differing[] = {before->seed != now->seed ? "the seed" : NULL,
                                     vib_stopping_change(&before->stopping, &now->stopping, arena),
                                     before->memory_limit != now->memory_limit ? "memory_limit"
                                                                               : NULL,
                                     before->repeat != now->repeat ? "repeat" : NULL,
                                     before->build != now->build ? "the build" : NULL,
                                     change_in(before, now, true, arena),
                                     change_in(before, now, false, arena)};
    for (size_t i = 0; i < sizeof differing / sizeof *differing; i++) {
        if (differing[i]) {
            return vib_phrase(arena, "%s differs", differing[i]);
        }
    }
    return NULL;
}
