#include "core/model/meter.h"

#include "core/base/machine.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

vib_meter vib_meter_for(const vib_problem *problem)
{
    return (vib_meter){.samples = vib_problem_can_sample(problem) ? 0 : (double)NAN,
                       .epochs = vib_problem_components(problem) > 0 ? 0 : (double)NAN,
                       .time_limit = INFINITY};
}

double vib_meter_seconds(const vib_meter *meter, double now)
{
    return now - meter->began - meter->off_clock_seconds;
}

bool vib_time_is_up(const vib_problem *problem)
{
    const vib_meter *meter = problem->parts->meter;
    return meter && isfinite(meter->time_limit) &&
           vib_meter_seconds(meter, vib_now()) > meter->time_limit;
}

double vib_clock_stop(const vib_problem *problem)
{
    return problem->parts->meter ? vib_now() : 0;
}

void vib_clock_restart(const vib_problem *problem, double stopped_at)
{
    if (problem->parts->meter) {
        problem->parts->meter->off_clock_seconds += vib_now() - stopped_at;
    }
}

double vib_projection_begin(const vib_problem *problem)
{
    vib_meter *meter = problem->parts->meter;
    return meter && meter->projection_depth++ == 0 ? vib_meter_seconds(meter, vib_now()) : 0;
}

void vib_projection_end(const vib_problem *problem, int count, double began)
{
    vib_meter *meter = problem->parts->meter;
    if (meter && --meter->projection_depth == 0) {
        meter->projections += count;
        meter->projection_seconds += vib_meter_seconds(meter, vib_now()) - began;
    }
}

bool vib_constraints_withheld(const vib_problem *problem)
{
    vib_meter *meter = problem->parts->meter;
    const bool withheld = problem->parts->built->implicit;
    if (meter && withheld) {
        meter->was_refused_constraints = true;
    }
    return withheld;
}

double *vib_blank(const vib_problem *problem, int count, double *values)
{
    const double stopped_at = vib_clock_stop(problem);
    vib_fill(count, NAN, values);
    vib_clock_restart(problem, stopped_at);
    return values;
}
