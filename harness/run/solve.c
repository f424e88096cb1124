/* The referee for a program of the user's. */
#include "harness/run/solve.h"

#include "harness/run/referee.h"

#include <math.h>
#include <string.h>

vib_options vib_default_options(void)
{
    return (vib_options){.tol = 1e-10, .max_iter = VIB_DEFAULT_MAX_ITER, .time_limit = INFINITY};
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
                  const vib_options *options, const char *stop, const char *budget,
                  bool estimates_error, double *w, vib_row *row)
{
    vib_stopping rule = vib_default_stopping();
    const vib_rules rules = {.stopping = &rule,
                             .observe = options->observe,
                             .observer = options->observer,
                             .estimates_error = estimates_error};
    vib_error error;
    rule.tolerances[0] = options->tol;
    rule.max_iter = options->max_iter > 0 ? options->max_iter : 0;
    rule.time_limit = options->time_limit;
    if (!vib_stopping_set(&rule, "stop", stop, &error)) {
        vib_fail_within(&error, "there is no such stopping measure");
        vib_row_unmeasured(row, VIB_ERROR, error.message);
    } else if (budget && !vib_stopping_set(&rule, "budget", budget, &error)) {
        vib_fail_within(&error, "budget");
        vib_row_unmeasured(row, VIB_ERROR, error.message);
    } else {
        vib_referee_run(instance, algorithm, &rules, NULL, w, row);
    }
}

vib_result vib_solve_by_name(const vib_instance *instance, const vib_spec *algorithm,
                             const vib_options *options, const char *stop, const char *budget,
                             double *w, const char *const *names, double *values)
{
    vib_row row;
    solve(instance, algorithm, options, stop, budget, true, w, &row);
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
    solve(instance, algorithm, options, vib_stop_name(stop), NULL, accuracy != NULL, w, &row);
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
