/* A run's last iterate and its trace, kept where they outlive the worker. */
#ifndef VIB_HARNESS_RUN_CHECKPOINT_H
#define VIB_HARNESS_RUN_CHECKPOINT_H

#include "harness/pool/pool.h"
#include "harness/run/referee.h"

typedef struct vib_checkpoint vib_checkpoint;

/* Each of these returns the checkpoint, which may have moved, or NULL without memory. */

/* An empty one, for points of `size` entries. */
vib_checkpoint *vib_checkpoint_begin(vib_worker *worker, int size);

/* The one that a lost task left; NULL too if its points have another size. */
vib_checkpoint *vib_checkpoint_reopen(vib_worker *worker, int size);

vib_checkpoint *vib_checkpoint_add_to_trace(vib_checkpoint *checkpoint, vib_worker *worker,
                                            const vib_values *values);

/* A kill at any moment leaves either this iterate or the one before. */
void vib_checkpoint_save(vib_checkpoint *checkpoint, const vib_progress *progress, const double *w,
                         int length);

/* For the watch's value of that name, which tells whose work a kill has cut short. */
double *vib_checkpoint_refereeing_since(vib_checkpoint *checkpoint);

/* The last that was saved. `w` may be NULL. */
vib_progress vib_checkpoint_load(const vib_checkpoint *checkpoint, double *w);

/* It points into the checkpoint. */
vib_trace vib_checkpoint_trace(vib_checkpoint *checkpoint);

#endif
