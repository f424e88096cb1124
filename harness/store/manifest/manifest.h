/* manifest.json: a resolved study as plain data, readable without the plug-ins that ran it.
 * No text here is NULL unless its comment says so. */
#ifndef VIB_HARNESS_STORE_MANIFEST_MANIFEST_H
#define VIB_HARNESS_STORE_MANIFEST_MANIFEST_H

#include "harness/quantities/stopping.h"
#include "harness/store/manifest/request.h"

enum { VIB_RESULTS_FORMAT = 3 };

#define VIB_MANIFEST_FILE "manifest.json"
#define VIB_PUBLISHED_FILE "published.csv"

typedef struct vib_value {
    const char *name;
    const char *value;         /* canonical, as in a spec */
    const char *default_value; /* likewise; NULL where there is none */
    bool numeric;
} vib_value;

typedef struct vib_fact {
    const char *name, *value;
} vib_fact;

typedef struct vib_facts {
    vib_fact *items;
    int count;
} vib_facts;

/* One problem or one algorithm of a study. */
typedef struct vib_member {
    const char *spec;     /* canonical, as in runs.csv */
    const char *name;     /* of its descriptor */
    const char *label;    /* for legends, unique: the study's label, or else the spec */
    const char *plugin;   /* as --plugin takes it; "" for a built-in */
    const char *language; /* of its plug-in, such as "Python"; NULL for compiled code */
    bool f_only;          /* an algorithm that uses F alone */
    vib_value *values;    /* every parameter, in table order */
    int value_count;
    uint64_t fingerprint; /* of the spec, its plug-in, its input files and its start rule */

    /* Of a problem only. */
    int starts;
    const char *start_rule;       /* as --start-rule takes it; "" for the problem's own starts */
    int variables, unknowns;      /* n and n + p + m at start 1; 0 where it could not be built */
    bool *skips;                  /* per algorithm: not run on this problem; NULL where all are */
    const vib_stopping *stopping; /* NULL where the study's holds */
    const char **start_labels;    /* of the first `label_count` starts */
    int label_count, tuning_count;
    struct vib_tuning *tunings;
    vib_facts measures; /* its own: each name with "lower" or "higher", whichever is better */
} vib_member;

/* An algorithm as it runs on one problem, under its usual label. */
typedef struct vib_tuning {
    int algorithm;
    vib_member member;
} vib_tuning;

typedef enum vib_scale_kind { VIB_SCALE_LINEAR, VIB_SCALE_LOG, VIB_SCALE_CATEGORY } vib_scale_kind;

/* A parameter that a study varies. */
typedef struct vib_axis {
    const char *parameter;
    vib_scale_kind scale;
    const char **values; /* canonical, in the study's order */
    int value_count;
} vib_axis;

/* An entry of a study that varies parameters. `members` index the problems or the algorithms.
 * A grid has one for each combination, with the last axis running fastest. One at a time has the
 * base first, then one for each value of each axis; the base may come again among those. */
typedef struct vib_sweep {
    const char *label; /* the entry's label, or else its name */
    bool one_at_a_time;
    vib_axis *axes;
    int axis_count;
    int *members;
    int member_count;
} vib_sweep;

/* As study files and manifests have them, by vib_scale_kind and `one_at_a_time`; end with NULL. */
extern const char *const vib_scale_names[], *const vib_sweep_names[];

/* How many members its axes call for. */
double vib_sweep_size(const vib_sweep *sweep);

/* The problems or the algorithms of a study, in its order. */
typedef struct vib_member_list {
    vib_member *members;
    int count;
    vib_sweep *sweeps;
    int sweep_count;
} vib_member_list;

typedef struct vib_names {
    const char **items;
    int count;
} vib_names;

typedef struct vib_manifest {
    const char *name;        /* of the study */
    const char *description; /* may be "" */
    vib_member_list problems, algorithms;
    int seed;
    int repeat; /* how often each run is timed */
    vib_stopping stopping;
    double memory_limit;    /* gigabytes; INFINITY for none */
    int traces, keep_x;     /* starts 1 to these have a trace, and their answer kept */
    int shard, shard_count; /* 1 of 1 for a whole study */
    bool published;         /* the folder holds VIB_PUBLISHED_FILE */
    const char *directory;  /* where relative paths in specs start; "" if there are none */
    uint64_t build;         /* fingerprint of the library and those it uses */
    vib_facts provenance;   /* version, revision, compiler, cpu and so on */
    vib_facts libraries;    /* name and version */
    vib_facts plugins;      /* as --plugin takes it, and the fingerprint of its contents */
    vib_facts refused;      /* files of a problem set that were left out, and why */
    vib_names named; /* the columns of a finished runs.csv for quantities that came by name */
    vib_requests figures, tables; /* that the study asks for */
} vib_manifest;

bool vib_manifest_read(vib_manifest *manifest, const char *folder, vib_arena *arena,
                       vib_error *error);
bool vib_manifest_write(const vib_manifest *manifest, const char *folder, vib_arena *arena,
                        vib_error *error);

/* Whether the study runs an algorithm on a problem, both by index. */
bool vib_manifest_pairs(const vib_manifest *manifest, int problem, int algorithm);

const vib_stopping *vib_stopping_on(const vib_manifest *manifest, int problem);

/* The algorithm with any tuning for the problem: its spec is that of the pair's rows. */
const vib_member *vib_algorithm_on(const vib_manifest *manifest, int problem, int algorithm);

/* The place of an algorithm's tuning; `tuning_count` if it has none. */
int vib_tuning_of(const vib_member *problem, int algorithm);

/* The algorithm that is tuned to run under that spec on the problem, or −1. */
int vib_tuned_as(const vib_member *problem, const char *spec);

/* The `fingerprint` of a pair's rows: all that their numbers depend on, but for the start. */
uint64_t vib_manifest_fingerprint(const vib_manifest *manifest, int problem, int algorithm);

/* Why rows made under one manifest do not hold under another, such as "the seed differs"; NULL
 * if the two differ at most in which runs they ask for. */
const char *vib_manifest_change(const vib_manifest *before, const vib_manifest *now,
                                vib_arena *arena);

/* "f" and 16 hexadecimal digits; the letter keeps spreadsheets from reading a number. */
enum { VIB_FINGERPRINT_SIZE = 18 };
char *vib_fingerprint_write(uint64_t fingerprint, char text[VIB_FINGERPRINT_SIZE]);
bool vib_fingerprint_read(const char *text, uint64_t *fingerprint);

bool vib_facts_add(vib_facts *facts, const char *name, const char *value, vib_arena *arena);

#endif
