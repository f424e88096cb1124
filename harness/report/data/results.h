/* A results folder in memory, and the rules for counting its failures. */
#ifndef VIB_HARNESS_REPORT_DATA_RESULTS_H
#define VIB_HARNESS_REPORT_DATA_RESULTS_H

#include "harness/report/request/subset.h"

/* The table's last quantities are in traces alone. */
enum { VIB_ROW_QUANTITIES = VIB_T };

/* The quantities that a folder has by name are numbered on from here. */
enum { VIB_FIRST_NAMED = VIB_MEASURE_COUNT + 1 };

/* A run is *completed* if it ended as its rule asks: solved, or finished where that is the aim. */
typedef struct vib_record {
    double value[VIB_ROW_QUANTITIES]; /* NaN where the cell is empty */
    int note;                         /* an index into `notes`: why it failed, or is doubted */
    unsigned char status;
    bool made, completed, doubted;
    bool early;     /* finished before its budget was spent */
    bool unchecked; /* solved, with neither an error estimate nor a doubt */
} vib_record;

/* What a run had spent when it first met a tolerance. */
typedef struct vib_passage {
    double cost[VIB_ALL_COSTS];
    bool met;
} vib_passage;

/* The runs of one algorithm on one problem. */
typedef struct vib_batch {
    vib_record *records;   /* one per start; NULL if none was made */
    vib_passage *passages; /* per start, one for each tolerance but the tightest */
    double **named;        /* per named quantity: one value per start, or NULL */
    int named_count;
    const char *choice; /* where it stands for a sweep: which member it is, and why; or NULL */
    int first, end;     /* the records that count, from 0 */
    int made, completed, finished, early, doubted;
    int unsupported, errors, capped; /* the last ended at max_iter */
} vib_batch;

/* What the runs on a problem are judged by. Both lists end with VIB_MEASURE_COUNT. */
typedef struct vib_rule {
    const vib_stopping *stopping;
    vib_ending ending;
    vib_measure stop;
    double tol;          /* at which these records are completed; NaN under a budget */
    vib_measure measure; /* of the last x: `stop`, or the referee's own under a method's rule */
    int sign;            /* −1 if more of `measure` is better, and else 1 */
    bool sampled;        /* some run drew samples of F */
    vib_measure lead;    /* the foremost criterion */
    vib_measure costs[VIB_COST_COUNT + 1];    /* iter, nf or epochs, and seconds */
    vib_measure criteria[VIB_COST_COUNT + 1]; /* the costs, or under a budget `measure` alone */
} vib_rule;

/* The place of a rule's cost or criterion in an array. */
enum { VIB_FINAL_SLOT = VIB_COST_COUNT, VIB_SLOT_COUNT };
int vib_slot(vib_measure quantity);

/* One problem and start: the worst of a run that completed it, and the most that any spent. */
typedef struct vib_cost_range {
    double worst[VIB_SLOT_COUNT], most[VIB_COST_COUNT]; /* NaN where there is none */
    double least; /* of the final measure; its least positive value unless it has a sign */
} vib_cost_range;

typedef struct vib_timing {
    bool waited;       /* for the processor, long enough to tell */
    double busy_share; /* of all seconds */
    int limited;       /* runs that met the time limit while waiting */
    int compilations;  /* runs whose first iteration seems to have compiled code */
} vib_timing;

typedef struct vib_results {
    const char *folder;
    vib_manifest manifest; /* its labels are printable */
    const vib_member *problems, *algorithms;
    int problem_count, algorithm_count;
    vib_subset all_problems, all_algorithms; /* for their labels too */
    vib_rule *rules;                         /* per problem */
    vib_rule rule;                           /* that of them all, in one of vib_results_parts */
    vib_measure_info *named;
    int quantity_count;                          /* one more than the last named one's number */
    bool has_manifest, has_seeds, has_own_rules; /* the last if any problem has one */
    bool has_checks;                             /* runs.csv has the column `error` */
    vib_timing timing;
    bool *measured;   /* per quantity: whether any run has it */
    bool *samplers;   /* per algorithm: whether it drew samples of F */
    unsigned *misses; /* per algorithm: a bit for each cost whose budget missed most of its work */
    int *early;       /* per algorithm: its runs that finished before the budget was spent */
    int unlisted;     /* runs that the manifest had to be extended for */

    vib_batch *batches;
    vib_cost_range **cost_ranges; /* per problem and start; NULL for a problem without runs */
    const char **notes;
    int note_count;
    int made, completed, finished, doubted, unchecked;
    int instances;  /* problems and starts with at least one run */
    double *sample; /* scratch: a number for each start of each problem */
} vib_results;

/* Rows that manifest.json does not list, or all if there is none, are taken as they come. */
bool vib_results_load(vib_results *results, const char *folder, vib_arena *arena, vib_error *error);

/* The results as if each problem that has `tol` among its tolerances had stopped there. At a looser
 * one than its own, records have no final measures. */
bool vib_results_at(vib_results *view, const vib_results *results, double tol, vib_arena *arena,
                    vib_error *error);

/* Parts the problems so that those of each part have one rule, and their runs may be pooled. A part
 * numbers its problems anew. NULL without memory. */
vib_results *vib_results_parts(const vib_results *results, int *count, vib_arena *arena);

/* One of the table's quantities, or of the folder's. */
const vib_measure_info *vib_quantity(const vib_results *results, vib_measure quantity);

/* By its column, or as it was recorded; VIB_MEASURE_COUNT if rows have no such quantity. */
vib_measure vib_quantity_named(const vib_results *results, const char *name);

/* Returns `column`. */
const char *vib_column_of_recorded(const char *name, char column[VIB_NAME_SIZE]);

/* The named quantity with that column, which may be new. VIB_MEASURE_COUNT without memory. */
vib_measure vib_quantity_add(vib_results *results, const char *column, vib_arena *arena);

/* Works out the labels, the counts, `measured`, the rules' criteria and the cost ranges. False
 * without memory. */
bool vib_results_tally(vib_results *results, vib_arena *arena);

const vib_batch *vib_batch_of(const vib_results *results, int problem, int algorithm);

/* NULL for a run that was not made. Starts count from 1. */
const vib_record *vib_record_of(const vib_results *results, int problem, int algorithm, int start);

/* The batch's run from one start alone, if it has one. */
vib_batch vib_batch_from(const vib_batch *batch, int start);

/* NaN where the run was not made or lacks it. */
double vib_value_in(const vib_batch *batch, int start, vib_measure quantity);

/* A cost or a final measure, signed so that less is better. Infinite unless the run was completed
 * and has a finite value; NaN if it was not made. */
double vib_outcome(const vib_results *results, int problem, int algorithm, int start,
                   vib_measure quantity);

/* For means that count failures: a failure costs what it spent, or twice the dearest success on
 * that instance if that is more. A run whose cost is unknown counts as a failure that spent as much
 * as any run there. NaN if the run was not made or nobody solved the instance. A final measure is
 * charged likewise, and half the least positive value stands in for 0; one with a sign is charged
 * the worst on the instance plus the range. */
double vib_charged_cost(const vib_results *results, int problem, int algorithm, int start,
                        vib_measure cost);

#define VIB_SHIFTS "shifted by 1 for counts and by 10 µs for seconds"

typedef enum vib_selection { VIB_COMPLETED_RUNS, VIB_ALL_RUNS } vib_selection;

/* Copies a batch's known values of a quantity to `sample`, and returns how many there are. A final
 * value may be infinite. One that is undefined, where a run failed or finished, is the worst. */
int vib_gather_from(const vib_results *results, int problem, const vib_batch *batch,
                    vib_measure quantity, vib_selection selection);
int vib_gather(const vib_results *results, int problem, int algorithm, vib_measure measure,
               vib_selection selection);

/* Extends a manifest to cover every row of the folder's runs.csv, and counts the rows it lacked. */
bool vib_list_all_rows(vib_manifest *manifest, const char *folder, int *unlisted, vib_arena *arena,
                       vib_error *error);

/* A parameter of a problem or an algorithm, or NULL. */
const vib_value *vib_member_value(const vib_member *member, const char *name);

#endif
