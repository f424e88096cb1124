/* A random zero-sum game: x minimises and y maximises xᵀAy, each over a unit simplex. Then
 * F = (Ay, −Aᵀx) is skew, and the measure `gap` is the game's duality gap. */
#include "core/base/arena_limits.h"
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <vibench/sets.h>

enum { UNIFORM, NORMAL };

typedef struct game {
    int m, n;
    double *a;                      /* by rows */
    double *row_sums, *column_sums; /* entry k: the squared norms of the first k, added up */
} game;

/* F as if y were `y_j` in place j, x were `x_i` in place i, and both 0 elsewhere. */
static void play(const game *g, int i, double x_i, int j, double y_j, double *f)
{
    for (int k = 0; k < g->m; k++) {
        f[k] = y_j * g->a[k * g->n + j];
    }
    for (int k = 0; k < g->n; k++) {
        f[g->m + k] = -x_i * g->a[i * g->n + k];
    }
}

/* Row k and column k, as far as A has them. */
static bool component(void *data, int k, const double *x, double *f)
{
    const game *g = data;
    const double count = fmax(g->m, g->n);
    play(g, k % g->m, k < g->m ? count * x[k] : 0, k % g->n, k < g->n ? count * x[g->m + k] : 0, f);
    return true;
}

static int draw_line(vib_rng *rng, int count, const double *sums, double *probability)
{
    const size_t k =
        gsl_interp_bsearch(sums, vib_rng_uniform(rng, 0, sums[count]), 0, (size_t)count);
    *probability = (sums[k + 1] - sums[k]) / sums[count];
    return (int)k;
}

/* A row and a column, each with a probability in proportion to its squared norm, as in Alacaoglu
 * and Malitsky (COLT 2022). */
static bool sample(void *data, vib_rng *rng, const double *x, double *f)
{
    const game *g = data;
    double p;
    double q;
    const int i = draw_line(rng, g->m, g->row_sums, &p);
    const int j = draw_line(rng, g->n, g->column_sums, &q);
    play(g, i, x[i] / p, j, x[g->m + j] / q, f);
    return true;
}

static void draw_payoffs(vib_model *model, bool normal, const game *g)
{
    for (int i = 0; i < g->m; i++) {
        g->row_sums[i + 1] = g->row_sums[i];
        for (int j = 0; j < g->n; j++) {
            const double payoff =
                normal ? vib_rng_normal(model->rng) : vib_rng_uniform(model->rng, -1, 1);
            vib_triplets_add(&model->jacobian_entries, i, g->m + j, payoff, model->arena);
            vib_triplets_add(&model->jacobian_entries, g->m + j, i, -payoff, model->arena);
            g->a[i * g->n + j] = payoff;
            g->row_sums[i + 1] += payoff * payoff;
            g->column_sums[j + 1] += payoff * payoff;
        }
    }
    for (int j = 0; j < g->n; j++) {
        g->column_sums[j + 1] += g->column_sums[j];
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int n = vib_arg_int(args, "n");
    if (!vib_model_resize_affine(model, (double)m + n, 2.0 * m * n, error)) {
        return false;
    }
    const game blank = {m, n, vib_alloc_reals(model->arena, m * n),
                        vib_alloc_reals(model->arena, m + 1), vib_alloc_reals(model->arena, n + 1)};
    model->data = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (vib_arena_failed(model->arena)) {
        return vib_fail_memory(error);
    }
    draw_payoffs(model, vib_arg_int(args, "entries") == NORMAL, model->data);
    model->components = m > n ? m : n;
    model->component = component;
    model->sample = sample;
    vib_draw_on_simplex(model->rng, m, 1, model->start);
    vib_draw_on_simplex(model->rng, n, 1, model->start + m);
    return vib_add_simplex(model, 0, m, 1, error) && vib_add_simplex(model, m, n, 1, error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "20", "[1,inf)", "strategies of the minimising player"},
    {"n", VIB_PARAM_INT, "20", "[1,inf)", "strategies of the maximising player"},
    {"entries", VIB_PARAM_CHOICE, "uniform", "uniform|normal",
     "payoffs: uniform on (−1, 1), or standard normal"},
    {0},
};

const vib_problem_type vib_matrix_game = {
    .info = {.name = "matrix-game",
             .summary = "A random zero-sum game on two simplices",
             .params = params},
    .build = build,
};
