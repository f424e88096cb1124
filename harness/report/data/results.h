/* A results folder in memory, and the rules for counting its failures. */
#ifndef VIB_HARNESS_REPORT_DATA_RESULTS_H
#define VIB_HARNESS_REPORT_DATA_RESULTS_H

#include "harness/store/manifest/manifest.h"

typedef struct vib_record {
    double value[VIB_MEASURE_COUNT]; /* NaN where the cell is empty */
    int note;                        /* an index into `notes`: why it failed, or is doubted */
    unsigned char status;
    bool made, doubted;
} vib_record;

/* What a run had spent when it first met a tolerance. */
typedef struct vib_passage {
    double cost[VIB_COST_COUNT];
    bool met;
} vib_passage;

/* The runs of one algorithm on one problem. */
typedef struct vib_batch {
    vib_record *records;   /* one per start; NULL if none was made */
    vib_passage *passages; /* per start, one for each tolerance but the tightest */
    int made, solved, doubted;
} vib_batch;

/* One problem and start: the most that a run that solved it spent, and that any did; or NaN. */
typedef struct vib_cost_range {
    double worst[VIB_COST_COUNT], most[VIB_COST_COUNT];
} vib_cost_range;

typedef struct vib_results {
    const char *folder;
    vib_manifest manifest; /* its labels are printable */
    const vib_member *problems, *algorithms;
    int problem_count, algorithm_count;
    double tol;       /* at which these records count as solved */
    vib_measure stop; /* what a tolerance bounds */
    bool has_manifest, has_seeds;
    bool measured[VIB_MEASURE_COUNT]; /* whether any run has it */
    int unlisted;                     /* runs that the manifest had to be extended for */

    vib_batch *batches;
    vib_cost_range **cost_ranges; /* per problem and start; NULL for a problem without runs */
    const char **notes;
    int note_count;
    int made, solved, doubted;
    int instances;  /* problems and starts with at least one run */
    double *sample; /* scratch: a number for each start of each problem */
} vib_results;

/* Rows that manifest.json does not list, or all if there is none, are taken as they come. */
bool vib_results_load(vib_results *results, const char *folder, vib_arena *arena, vib_error *error);

/* "2.5e-04", and "Ψ ≤ 1e-10". */
const char *vib_tolerance_phrase(double tol, vib_arena *arena);
const char *vib_goal_phrase(const vib_results *results, vib_arena *arena);

/* The same as labels, which are set with a power of ten. */
const char *vib_tolerance_label(double tol, vib_arena *arena);
const char *vib_goal_label(const vib_results *results, vib_arena *arena);

/* The place of `tol` in a study's list; or −1, and an error that gives the list. */
int vib_tolerance_index(const double *tolerances, int count, double tol, vib_arena *arena,
                        vib_error *error);

/* The results as if the study had stopped at `tol`, which must be one of its tolerances. At a
 * looser one than the study's own, records have their costs and no other measure. */
bool vib_results_at(vib_results *view, const vib_results *results, double tol, vib_arena *arena,
                    vib_error *error);

/* Works out the counts, `measured` and the cost ranges from the records. False without memory. */
bool vib_results_tally(vib_results *results, vib_arena *arena);

const vib_batch *vib_batch_of(const vib_results *results, int problem, int algorithm);

/* NULL for a run that was not made. Starts count from 1. */
const vib_record *vib_record_of(const vib_results *results, int problem, int algorithm, int start);

/* Infinite unless the run was made, solved and measured. */
double vib_cost(const vib_record *record, vib_measure cost);

/* For means that count failures: a failure costs what it spent, or twice the dearest success on
 * that instance if that is more. A run whose cost is unknown counts as a failure that spent as much
 * as any run there. NaN if the run was not made or nobody solved the instance. */
double vib_charged_cost(const vib_results *results, int problem, int algorithm, int start,
                        vib_measure cost);

#define VIB_SHIFTS "shifted by 1 for counts and by 10 µs for seconds"
#define VIB_FAILURES_CHARGED                                                                       \
    "charged their own cost or twice the dearest success on the instance, whichever is more; "     \
    "instances that nobody solved are left out"

typedef enum vib_selection { VIB_SOLVED_RUNS, VIB_ALL_RUNS } vib_selection;

/* Copies a batch's finite values of a measure to `sample`, and returns how many there are. */
int vib_gather(const vib_results *results, int problem, int algorithm, vib_measure measure,
               vib_selection selection);

/* Extends a manifest to cover every row of the folder's runs.csv, and counts the rows it lacked. */
bool vib_list_all_rows(vib_manifest *manifest, const char *folder, int *unlisted, vib_arena *arena,
                       vib_error *error);

/* A parameter of a problem or an algorithm, or NULL. */
const vib_value *vib_member_value(const vib_member *member, const char *name);

#endif
