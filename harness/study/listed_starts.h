/* Starts that are given one by one. As a start rule they are a JSON object from each label to a
 * list of numbers, one number for every entry, or the path of a file. */
#ifndef VIB_HARNESS_STUDY_LISTED_STARTS_H
#define VIB_HARNESS_STUDY_LISTED_STARTS_H

#include <vibench/solve.h>

typedef struct vib_listed_start {
    const char *label;
    const char *path; /* NULL unless the values are in a file */
    double *values;   /* NULL until that is read */
    int count;
    bool fills; /* its one value is that of every entry */
} vib_listed_start;

typedef struct vib_listed_starts {
    vib_listed_start *items;
    int count;
} vib_listed_starts;

bool vib_listed_starts_parse(vib_listed_starts *starts, const char *text, vib_arena *arena,
                             vib_error *error);

/* Reads the files. */
bool vib_listed_starts_load(const vib_listed_starts *starts, vib_arena *arena, vib_error *error);

/* Of the labels and values, and not of where they came from. */
uint64_t vib_listed_starts_hash(uint64_t hash, const vib_listed_starts *starts);

/* Sets x⁰ to the one with the instance's start number. Fails if any does not fit the problem. */
bool vib_listed_starts_apply(const vib_listed_starts *starts, const vib_instance *instance,
                             vib_error *error);

#endif
