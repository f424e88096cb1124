#include "harness/run/checkpoint.h"

#include "core/linear/vector.h"

#include <math.h>
#include <stdatomic.h>

/* Saves alternate between two places. */
struct vib_checkpoint {
    atomic_int last;
    int size;
    double refereeing_since;
    struct {
        vib_progress progress;
        int length, trace_count;
    } saved[2];
    int trace_count;
    vib_named named;  /* for its names */
    double numbers[]; /* the two points, then the trace */
};

static size_t bytes_for(int size, int trace_count)
{
    return sizeof(vib_checkpoint) + 2 * (size_t)size * sizeof(double) +
           (size_t)trace_count * sizeof(vib_trace_point);
}

static vib_trace_point *trace_points(vib_checkpoint *checkpoint)
{
    return (vib_trace_point *)(checkpoint->numbers + 2 * (size_t)checkpoint->size);
}

vib_checkpoint *vib_checkpoint_begin(vib_worker *worker, int size)
{
    vib_checkpoint *checkpoint = vib_worker_memory(worker, bytes_for(size, 0));
    if (checkpoint) {
        checkpoint->size = size;
        checkpoint->refereeing_since = NAN;
        checkpoint->trace_count = checkpoint->named.count = 0;
    }
    return checkpoint;
}

vib_checkpoint *vib_checkpoint_reopen(vib_worker *worker, int size)
{
    vib_checkpoint *checkpoint = vib_worker_memory(worker, sizeof *checkpoint);
    if (!checkpoint || checkpoint->size != size) {
        return NULL;
    }
    checkpoint->trace_count = checkpoint->saved[checkpoint->last].trace_count;
    return vib_worker_memory(worker, bytes_for(checkpoint->size, checkpoint->trace_count));
}

vib_checkpoint *vib_checkpoint_add_to_trace(vib_checkpoint *checkpoint, vib_worker *worker,
                                            const vib_values *values)
{
    checkpoint =
        vib_worker_memory(worker, bytes_for(checkpoint->size, checkpoint->trace_count + 1));
    if (checkpoint) {
        double *point = trace_points(checkpoint)[checkpoint->trace_count++].value;
        checkpoint->named = values->named;
        vib_copy(VIB_MEASURE_COUNT, values->of, point);
        vib_fill(VIB_MOST_NAMED, NAN, point + VIB_MEASURE_COUNT);
        vib_copy(values->named.count, values->named.values, point + VIB_MEASURE_COUNT);
    }
    return checkpoint;
}

void vib_checkpoint_save(vib_checkpoint *checkpoint, const vib_progress *progress, const double *w,
                         int length)
{
    const int place = !atomic_load_explicit(&checkpoint->last, memory_order_relaxed);
    checkpoint->saved[place].progress = *progress;
    checkpoint->saved[place].length = length;
    checkpoint->saved[place].trace_count = checkpoint->trace_count;
    vib_copy(length, w, checkpoint->numbers + place * checkpoint->size);
    atomic_store_explicit(&checkpoint->last, place, memory_order_release);
}

double *vib_checkpoint_refereeing_since(vib_checkpoint *checkpoint)
{
    return &checkpoint->refereeing_since;
}

vib_progress vib_checkpoint_load(const vib_checkpoint *checkpoint, double *w)
{
    const int place = checkpoint->last;
    vib_copy(w ? checkpoint->saved[place].length : 0,
             checkpoint->numbers + place * checkpoint->size, w);
    return checkpoint->saved[place].progress;
}

vib_trace vib_checkpoint_trace(vib_checkpoint *checkpoint)
{
    vib_trace trace = {.points = trace_points(checkpoint),
                       .count = checkpoint->trace_count,
                       .recorded_count = checkpoint->named.count};
    for (int i = 0; i < trace.recorded_count; i++) {
        trace.recorded[i] = checkpoint->named.names[i];
    }
    return trace;
}
