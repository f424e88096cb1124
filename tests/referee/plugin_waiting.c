/* A method and a problem that wait, as they would on a busy machine. */
#include <vibench/vibench.h>

#include <unistd.h>

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    static int calls;
    const int once = calls++ == 0 ? vib_arg_int(args, "once") : 0;
    const double factor = vib_arg_int(args, "learns") && calls > 1 ? 0.25 : 0.5;
    (void)usleep(1000 * once);
    while (vib_run_continues_x(run, w, NULL)) {
        (void)usleep(1000 * vib_arg_int(args, "each"));
        w[0] *= factor;
    }
    return run->verdict;
}

static bool identity(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = x[0];
    return true;
}

static bool slowly(void *data, int which, const double *x, double *value)
{
    (void)which;
    (void)usleep(1000 * *(const int *)data);
    *value = x[0];
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    static const vib_problem_measure measure = {"slow", slowly};
    int *pause = vib_alloc_ints(model->arena, 1);
    if (!pause || !vib_model_resize(model, 1, 1, error)) {
        return false;
    }
    *pause = vib_arg_int(args, "measure");
    model->data = pause;
    model->start[0] = 1;
    model->function = identity;
    model->measures = &measure;
    model->measure_count = 1;
    return true;
}

static const vib_param params[] = {
    {"each", VIB_PARAM_INT, "0", "[0,inf)", "milliseconds in each iteration"},
    {"once", VIB_PARAM_INT, "0", "[0,inf)", "milliseconds in its first run in a process"},
    {"learns", VIB_PARAM_INT, "0", "[0,1]", "its later runs are shorter"},
    {0}};
static const vib_param problem_params[] = {
    {"measure", VIB_PARAM_INT, "0", "[0,inf)", "milliseconds that its measure takes"}, {0}};
static const vib_algorithm waiting = {
    .info = {"waiting", "halves x", params}, .solve = solve, .f_only = true};
static const vib_problem_type line = {.info = {"line", "F(x) = x", problem_params}, .build = build};

const vib_plugin vib_plugin_entry = {.version = VIB_PLUGIN_VERSION,
                                     .algorithms = (const vib_algorithm *const[]){&waiting, NULL},
                                     .problems = (const vib_problem_type *const[]){&line, NULL}};
