#include "core/model/meter.h"

#include "core/base/machine.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>

/* The processor's clock takes a system call, so it is read only after this long. Any longer wait
 * then falls within the last stretch, whether that was the method's or the referee's. */
#define READING_INTERVAL 1e-4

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

void vib_meter_note_processor(vib_meter *meter, double now, double cpu, double off_clock)
{
    const double waited = (now - meter->read_at) - (cpu - meter->cpu_read);
    meter->waited += off_clock > 0 ? fmax(0, waited - off_clock) : waited;
    meter->read_at = now;
    meter->cpu_read = cpu;
}

void vib_meter_begin(vib_meter *meter)
{
    meter->cpu_read = vib_processor_seconds(0);
    meter->began = meter->read_at = vib_now();
}

double vib_meter_stop(vib_meter *meter)
{
    const double now = vib_now();
    if (now - meter->read_at > READING_INTERVAL) {
        vib_meter_note_processor(meter, now, vib_processor_seconds(0), 0);
    }
    return now;
}

void vib_meter_restart(vib_meter *meter, double stopped_at)
{
    double now = vib_now();
    if (now - meter->read_at > READING_INTERVAL) {
        const double cpu = vib_processor_seconds(0);
        now = vib_now();
        vib_meter_note_processor(meter, now, cpu, now - stopped_at);
    }
    meter->off_clock_seconds += now - stopped_at;
}

void vib_meter_read(vib_meter *meter, double stopped_at)
{
    const double cpu_seconds = vib_meter_seconds(meter, stopped_at) - meter->waited;
    meter->seconds = vib_meter_seconds(meter, stopped_at);
    meter->cpu_seconds = cpu_seconds < meter->cpu_seconds ? meter->cpu_seconds : cpu_seconds;
}

bool vib_time_is_up(const vib_problem *problem)
{
    const vib_meter *meter = problem->parts->meter;
    return meter && isfinite(meter->time_limit) &&
           vib_meter_seconds(meter, vib_now()) > meter->time_limit;
}

double *vib_work_counter(const vib_problem *problem)
{
    return problem->parts->meter ? &problem->parts->meter->work : NULL;
}

double vib_clock_stop(const vib_problem *problem)
{
    return problem->parts->meter ? vib_meter_stop(problem->parts->meter) : 0;
}

void vib_clock_restart(const vib_problem *problem, double stopped_at)
{
    if (problem->parts->meter) {
        vib_meter_restart(problem->parts->meter, stopped_at);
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
