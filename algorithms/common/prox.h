/* For a method with no proximal form, which would solve another problem if it went on. */
#ifndef VIB_ALGORITHMS_COMMON_PROX_H
#define VIB_ALGORITHMS_COMMON_PROX_H

#include <vibench/algorithm.h>

/* True if the problem has a prox. The run then has its note, and is to end as `unsupported`. */
static inline bool vib_refuses_prox(vib_run *run)
{
    const bool has_prox = vib_problem_has_prox(run->problem);
    if (has_prox) {
        vib_run_end(run, VIB_UNSUPPORTED, "the problem has a prox, which this method does not use");
    }
    return has_prox;
}

#endif
