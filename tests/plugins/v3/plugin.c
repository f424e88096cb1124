/* A plug-in of version 3 that uses all that this version added. Never edit it. */
#include <vibench/vibench.h>

#include <math.h>
#include <string.h>

/* F = 2x − 6 and g = 2|x|, so the solution is 2. */
typedef struct state {
    uint64_t seed;
    int draws; /* in this run */
} state;

static bool function(void *data, const double *x, double *f)
{
    (void)data;
    *f = 2 * *x - 6;
    return true;
}

static bool component(void *data, int i, const double *x, double *f)
{
    function(data, x, f);
    *f += i - 1.5;
    return true;
}

static bool sample(void *data, vib_rng *rng, const double *x, double *f)
{
    ((state *)data)->draws++;
    function(data, x, f);
    *f += vib_rng_uniform(rng, -1, 1);
    return true;
}

static bool prox(void *data, double step, double *x)
{
    (void)data;
    *x = copysign(fmax(0, fabs(*x) - 2 * step), *x);
    return true;
}

static void begin_run(void *data)
{
    ((state *)data)->draws = 0;
}

static bool measure(void *data, int which, const double *x, double *value)
{
    const state *own = data;
    const double values[] = {fabs(*x - 2), own->draws, (double)(own->seed % 1000000)};
    *value = values[which];
    return true;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    static const char *const labels[] = {"near", "far"};
    static const vib_problem_measure measures[] = {
        {"miss", measure, false}, {"draws", measure, true}, {"problem_seed", measure, false}};
    (void)args;
    state *own = model->data = vib_alloc(model->arena, 1, sizeof *own);
    if (!own || !vib_model_resize(model, 1, 1, error)) {
        return false;
    }
    own->seed = model->run_seed;
    model->start[0] = model->start_number == 1 ? 3 : 30;
    model->start_labels = labels;
    model->start_count = 2;
    model->function = function;
    model->begin_run = begin_run;
    model->lipschitz = 2;
    model->components = 4;
    model->component = component;
    model->sample = sample;
    model->prox = prox;
    model->measures = measures;
    model->measure_count = 3;
    return true;
}

/* One proximal step of length 1/L solves the problem above. */
static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    const vib_problem *problem = run->problem;
    vib_projector *projector = vib_projector_create(problem, VIB_KEEP_ALL, run->arena);
    vib_rng *rng = vib_run_rng(run);
    (void)args;
    if (!projector || !rng || !vib_problem_has_prox(problem) || !vib_problem_can_sample(problem) ||
        strcmp(run->stop_name, "miss") != 0) {
        return vib_run_end(run, VIB_UNSUPPORTED, "not the expected run");
    }
    const int count = vib_problem_components(problem);
    const double step = 1 / vib_problem_lipschitz(problem);
    while (vib_run_continues_x(run, w, NULL)) {
        double f = 0;
        double sum = 0;
        for (int i = 0; i < count && vib_problem_component(problem, i, w, &f); i++) {
            sum += f;
        }
        *w -= step * sum / count;
        if (!vib_prox_x(projector, step, w) || !vib_problem_sample(problem, rng, w, &f)) {
            return VIB_DOMAIN_ERROR;
        }
        vib_run_record(run, "noisy", f);
        vib_run_record(run, "method_seed", (double)(run->seed % 1000000));
    }
    return run->verdict;
}

static const vib_algorithm algorithm = {
    .info = {"v3-algorithm", "of version 3"}, .solve = solve, .f_only = true};
static const vib_problem_type problem = {.info = {"v3-problem", "of version 3"}, .build = build};

const vib_plugin vib_plugin_entry = {.version = VIB_PLUGIN_VERSION,
                                     .algorithms = (const vib_algorithm *const[]){&algorithm, NULL},
                                     .problems = (const vib_problem_type *const[]){&problem, NULL}};
