/* A worker's side of a run: the instance, the start rule, the deadlines and the trace. */
#ifndef VIB_HARNESS_RUN_EXECUTOR_H
#define VIB_HARNESS_RUN_EXECUTOR_H

#include "harness/pool/pool.h"
#include "harness/pool/process_state.h"
#include "harness/run/checkpoint.h"
#include "harness/study/plan.h"

/* Start with {.plan = plan}. It keeps the last instance for the next algorithm, and lasts as long
 * as the worker. */
typedef struct vib_executor {
    const vib_plan *plan;
    vib_worker *worker;
    vib_arena *arena;
    vib_run_key key;
    vib_instance *instance;                  /* NULL where it could not be built */
    bool startable;                          /* the start rule gave a start */
    vib_error fault;                         /* why not, for either */
    const vib_entry *last_plugin_entries[2]; /* the last problem and algorithm from a plug-in */
    bool mixed;                              /* something else has run after one of those */
    vib_process_state process_state;         /* as the worker found them */
    vib_watch watch;
    vib_checkpoint *checkpoint; /* NULL where there is none */
    vib_trace kept;             /* of the fastest of several repeats */
    char kept_names[VIB_MOST_NAMED][VIB_NAME_SIZE];
} vib_executor;

/* Makes `instance` that of the key's problem and start. */
void vib_executor_prepare(vib_executor *executor, vib_run_key key, vib_worker *worker);

typedef enum vib_tracing { VIB_TRACE_NOTHING, VIB_TRACE_THINNED, VIB_TRACE_ALL } vib_tracing;

/* Runs the prepared key or, if the worker is to recover it, concludes it from its last iterate.
 * Fills the row's measurements, and `w`, which may be NULL. False if that gives no point. */
bool vib_executor_run(vib_executor *executor, vib_tracing tracing, double *w, vib_row *row);

/* Of that run, and valid until the next. */
vib_trace vib_executor_trace(const vib_executor *executor);

#endif
