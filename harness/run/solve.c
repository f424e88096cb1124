/* The referee for a program of the user's. */
#include "harness/run/solve.h"

#include "harness/run/referee.h"

#include <math.h>
#include <string.h>

vib_options vib_default_options(void)
{
    return (vib_options){.tol = 1e-10, .max_iter = 1000, .time_limit = INFINITY};
}

static int64_t count_of(double value)
{
    return isnan(value) ? -1 : (int64_t)value;
}

vib_iterate vib_iterate_of(const vib_values *values, const double *w)
{
    const double *value = values->of;
    vib_iterate iterate = {.iter = (int)value[VIB_ITER],
                           .nf = count_of(value[VIB_NF]),
                           .psi = value[VIB_PSI],
                           .grad_norm = value[VIB_GRAD_NORM],
                           .infeasibility = value[VIB_INFEASIBILITY],
                           .seconds = value[VIB_SECONDS],
                           .step = {value[VIB_T], value[VIB_DELTA]},
                           .w = w,
                           .values = values};
    memcpy(iterate.measures, &value[VIB_PSI], sizeof iterate.measures);
    return iterate;
}

double vib_iterate_value(const vib_iterate *iterate, const char *name)
{
    return vib_value_named(iterate->values, name);
}

static vib_result result_of(const vib_row *row)
{
    const double *value = row->values.of;
    vib_result result = {.status = row->status,
                         .iter = (int)count_of(value[VIB_ITER]),
                         .nf = count_of(value[VIB_NF]),
                         .nj = count_of(value[VIB_NJ]),
                         .outside = count_of(value[VIB_OUTSIDE]),
                         .projections = count_of(value[VIB_PROJECTIONS]),
                         .psi = value[VIB_PSI],
                         .grad_norm = value[VIB_GRAD_NORM],
                         .t_avg = value[VIB_T_AVG],
                         .infeasibility = value[VIB_INFEASIBILITY],
                         .seconds = value[VIB_SECONDS],
                         .objective = value[VIB_OBJECTIVE],
                         .natural_residual = value[VIB_NATURAL_RESIDUAL],
                         .projection_seconds = value[VIB_PROJECTION_SECONDS]};
    memcpy(result.note, row->note, sizeof result.note);
    return result;
}

static void solve(const vib_instance *instance, const vib_spec *algorithm,
                  const vib_options *options, const char *stop, bool estimates_error, double *w,
                  vib_row *row)
{
    vib_rules rules = {.options = *options,
                       .tolerances = &options->tol,
                       .tolerance_count = 1,
                       .estimates_error = estimates_error};
    vib_error error;
    if (vib_stop_parse(stop, &rules.stop, &error)) {
        vib_referee_run(instance, algorithm, &rules, NULL, w, row);
    } else {
        vib_fail_within(&error, "there is no such stopping measure");
        vib_row_unmeasured(row, VIB_ERROR, error.message);
    }
}

vib_result vib_solve_by_name(const vib_instance *instance, const vib_spec *algorithm,
                             const vib_options *options, const char *stop, double *w,
                             const char *const *names, double *values)
{
    vib_row row;
    solve(instance, algorithm, options, stop, true, w, &row);
    for (int i = 0; names && names[i]; i++) {
        values[i] = vib_value_named(&row.values, names[i]);
    }
    return result_of(&row);
}

vib_result vib_solve_until(const vib_instance *instance, const vib_spec *algorithm,
                           const vib_options *options, vib_stop stop, double *w,
                           vib_accuracy *accuracy)
{
    vib_row row;
    solve(instance, algorithm, options, vib_stop_name(stop), accuracy != NULL, w, &row);
    if (accuracy) {
        *accuracy = (vib_accuracy){.relative_residual = row.values.of[VIB_RELATIVE_RESIDUAL],
                                   .gap = row.values.of[VIB_GAP],
                                   .distance = row.values.of[VIB_DISTANCE],
                                   .error = row.values.of[VIB_ERROR_ESTIMATE]};
        memcpy(accuracy->doubt, row.doubt, sizeof accuracy->doubt);
    }
    return result_of(&row);
}

vib_result vib_solve(const vib_instance *instance, const vib_spec *algorithm,
                     const vib_options *options, double *w)
{
    return vib_solve_until(instance, algorithm, options, VIB_STOP_PSI, w, NULL);
}
