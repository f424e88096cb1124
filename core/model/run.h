/* What stands behind the calls that a method makes to the referee. */
#ifndef VIB_CORE_MODEL_RUN_H
#define VIB_CORE_MODEL_RUN_H

#include <vibench/algorithm.h>

struct vib_referee_calls {
    bool (*continues)(vib_run *run, const double *w, const vib_step *step);
    bool (*continues_x)(vib_run *run, const double *x, const vib_step *step);
    bool (*continues_reduced)(vib_run *run, const double *reduced, double *w);
    void (*record)(vib_run *run, const char *name, double value);
    vib_rng *(*rng)(vib_run *run);
};

/* Whether the referee ended the run at an iterate that met its rule, and so is the answer. */
static inline bool vib_ends_at_answer(vib_status verdict)
{
    return verdict == VIB_SOLVED || verdict == VIB_FINISHED;
}

#endif
