/* An algorithm's side of a run. */
#include "core/model/run.h"

#include "core/model/meter.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *const status_names[VIB_STATUS_LIMIT] = {"solved",
                                                           "stationary",
                                                           "stalled",
                                                           "max_iter",
                                                           "time_limit",
                                                           "domain_error",
                                                           "unsupported",
                                                           "false_claim",
                                                           "crashed",
                                                           "error",
                                                           [VIB_FINISHED] = "finished"};

const char *vib_status_name(vib_status status)
{
    const bool known = (unsigned)status < VIB_STATUS_LIMIT && status_names[status];
    return status_names[known ? status : VIB_ERROR];
}

vib_status vib_status_from_name(const char *name)
{
    for (vib_status status = 0; status < VIB_STATUS_LIMIT; status++) {
        if (status_names[status] && strcasecmp(name, status_names[status]) == 0) {
            return status;
        }
    }
    return VIB_STATUS_COUNT;
}

bool vib_run_continues(vib_run *run, const double *w, const vib_step *step)
{
    return run->referee->continues(run, w, step);
}

bool vib_run_continues_x(vib_run *run, const double *x, const vib_step *step)
{
    return run->referee->continues_x(run, x, step);
}

bool vib_run_continues_reduced(vib_run *run, const double *reduced, double *w)
{
    return run->referee->continues_reduced(run, reduced, w);
}

void vib_run_record(vib_run *run, const char *name, double value)
{
    run->referee->record(run, name, value);
}

vib_rng *vib_run_rng(vib_run *run)
{
    return run->referee->rng(run);
}

bool vib_run_out_of_time(const vib_run *run)
{
    return vib_time_is_up(run->problem);
}

vib_status vib_run_end(vib_run *run, vib_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    (void)vsnprintf(run->note, sizeof run->note, format, values);
    va_end(values);
    return status;
}

vib_status vib_run_out_of_memory(vib_run *run)
{
    return vib_run_end(run, VIB_ERROR, "out of memory");
}
