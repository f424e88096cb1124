/* Juditsky, Nemirovski and Tauvel's stochastic mirror-prox (Stoch. Syst. 1, 2011) in the Euclidean
 * norm. With F_ξ the mean of a batch of samples, and P the prox of λg where there is one,
 *
 *     y = P(x − λF_ξ(x)),   x⁺ = P(x − λF_η(y)),   ȳ = Σλy/Σλ.
 *
 * Mishchenko et al. (AISTATS 2020) take η = ξ. The shared driver needs F itself, so is no use here.
 */
#include "algorithms/first_order/driver.h"
#include "core/base/args.h"

enum { SCHEDULE_SQRT, SCHEDULE_CONSTANT };
enum { ITERATE_AVERAGE, ITERATE_LAST };
enum { SECOND_INDEPENDENT, SECOND_SAME };

/* Samples of a batch between two looks at the clock. */
enum { CLOCK_PERIOD = 1024 };

typedef struct stochastic {
    vib_run *run;
    vib_rng *rng;
    vib_projector *projector;
    int n, batch;
    int *drawn; /* the batch's components, if both steps use the same */
    double *x, *y, *sum, *f;
    vib_status ending;
} stochastic;

static bool end(stochastic *s, vib_status ending)
{
    s->ending = ending;
    return false;
}

static bool add_up_batch(stochastic *s, const double *at)
{
    const vib_problem *problem = s->run->problem;
    vib_fill(s->n, 0, s->sum);
    for (int b = 0; b < s->batch; b++) {
        if (!(s->drawn ? vib_problem_component(problem, s->drawn[b], at, s->f)
                       : vib_problem_sample(problem, s->rng, at, s->f))) {
            return end(s, vib_run_end(s->run, VIB_DOMAIN_ERROR, "a sample of F is undefined"));
        }
        vib_axpy(s->n, 1, s->f, s->sum);
        if ((b + 1) % CLOCK_PERIOD == 0 && vib_run_out_of_time(s->run)) {
            return end(s, VIB_TIME_LIMIT);
        }
    }
    return true;
}

/* to = P(x − λF_ξ(at)). */
static bool step(stochastic *s, double length, const double *at, double *to)
{
    if (!add_up_batch(s, at)) {
        return false;
    }
    vib_add_scaled(s->n, s->x, -length / s->batch, s->sum, to);
    if (!vib_all_finite(s->n, to)) {
        return end(s, vib_run_end(s->run, VIB_STALLED, "the iterates diverge"));
    }
    return vib_prox_x(s->projector, length, to) || end(s, vib_projector_end(s->projector, s->run));
}

/* `w` holds the iterate that is shown. */
static vib_status iterate(stochastic *s, const vib_args *args, double first_step, double *w)
{
    const bool decays = vib_arg_int(args, "schedule") == SCHEDULE_SQRT;
    const bool averages = vib_arg_int(args, "iterate") == ITERATE_AVERAGE;
    double weight = 0;
    vib_copy(s->n, w, s->x);
    for (int64_t k = 1; vib_run_continues_x(s->run, w, NULL); k++) {
        const double length = decays ? first_step / sqrt((double)k) : first_step;
        for (int b = 0; s->drawn && b < s->batch; b++) {
            s->drawn[b] = vib_rng_below(s->rng, vib_problem_components(s->run->problem));
        }
        if (!step(s, length, s->x, s->y) || !step(s, length, s->y, s->x)) {
            return s->ending;
        }
        weight += length;
        if (averages && k > 1) {
            vib_axpy(s->n, -1, w, s->y);
            vib_axpy(s->n, length / weight, s->y, w);
        } else {
            vib_copy(s->n, averages ? s->y : s->x, w);
        }
        vib_run_record(s->run, "step", length);
    }
    return s->run->verdict;
}

/* The longest step of their theorem, 1/(√3·L), unless one is given. NaN without an L. */
static double choose_first_step(const vib_problem *problem, const vib_args *args)
{
    const double given = vib_arg_real(args, "step");
    const double lipschitz = vib_arg_real(args, "lipschitz");
    return given > 0 ? given
                     : 1 / (sqrt(3) * (lipschitz > 0 ? lipschitz : vib_problem_lipschitz(problem)));
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    const vib_problem *problem = run->problem;
    const bool same = vib_arg_int(args, "second") == SECOND_SAME;
    if (!vib_problem_can_sample(problem)) {
        return vib_run_end(run, VIB_UNSUPPORTED, "the problem gives no samples or components of F");
    }
    if (same && vib_problem_components(problem) == 0) {
        return vib_run_end(run, VIB_UNSUPPORTED, "second=same needs a problem with components");
    }
    const double first_step = choose_first_step(problem, args);
    if (!isfinite(first_step)) {
        return vib_run_end(run, VIB_UNSUPPORTED,
                           "the problem has no Lipschitz constant: give step or lipschitz");
    }
    const int batch = vib_arg_int(args, "batch");
    stochastic s = {.run = run,
                    .rng = vib_run_rng(run),
                    .projector = vib_projector_create(problem, VIB_KEEP_ALL, run->arena),
                    .n = problem->n,
                    .batch = batch,
                    .drawn = same ? vib_alloc_ints(run->arena, batch) : NULL,
                    .x = vib_alloc_reals(run->arena, problem->n),
                    .y = vib_alloc_reals(run->arena, problem->n),
                    .sum = vib_alloc_reals(run->arena, problem->n),
                    .f = vib_alloc_reals(run->arena, problem->n)};
    if (!s.rng || vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    if (vib_arg_is_on(args, "project_start") && !vib_project_x(s.projector, w)) {
        return vib_projector_end(s.projector, run);
    }
    return iterate(&s, args, first_step, w);
}

static const vib_param params[] = {
    {"step", VIB_PARAM_REAL, "0", "[0,inf)", "the first step length; 0: 1/(√3·L)"},
    {"lipschitz", VIB_PARAM_REAL, "0", "[0,inf)", "that L; 0: the problem's Lipschitz constant"},
    {"schedule", VIB_PARAM_CHOICE, "sqrt", "sqrt|constant",
     "step k is the first over √k, or the same as the first"},
    {"iterate", VIB_PARAM_CHOICE, "average", "average|last",
     "the answer: the mean of the midpoints, weighted by their steps, or the last point"},
    {"batch", VIB_PARAM_INT, "1", "[1,inf)",
     "samples in each of an iteration's two estimates of F"},
    {"second", VIB_PARAM_CHOICE, "independent", "independent|same",
     "the second estimate has new samples, or both have the same components"},
    VIB_PROJECT_START_PARAM,
    {0}};

const vib_algorithm vib_stochastic_extragradient = {
    .info = {"stochastic-extragradient", "Extragradient on samples of F, with an averaged iterate",
             params, NULL},
    .solve = solve,
    .f_only = true,
};
